//! `lommon s3 link`.

use std::fs;
use std::path::{Path, PathBuf};

use lommon_media::{date, store};
use lommon_s3::link::{self, Diagnostic, Link, MapModule, Request, Shelf};
use lommon_s3::supervisor::PROGRAM_START;
use serde_json::{Value, json};

use super::devices::parse_storage_address;
use crate::failure::{Failure, Outcome};
use crate::{files, output};

/// A library's file that is larger than this holds no modules that could be linked.
const LARGEST_LIBRARY_FILE: u64 = 16 << 20;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Link object modules into a program, with overlays if it needs them
    Link(Arguments),
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Control statements, object modules or a job deck. The first module is the mainline
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Search this folder's modules for INCLUDE and for unresolved names; the first has priority
    #[arg(long, value_name = "DIR")]
    library: Vec<PathBuf>,
    /// The end of the supervisor, where the program is linked [default: 0500]
    #[arg(long, value_name = "HEX", value_parser = parse_storage_address)]
    origin: Option<u16>,
    /// Write the load module here
    #[arg(short, long, value_name = "OUT.load")]
    output: Option<PathBuf>,
    /// Write $WORK, the five segment lists and LOMMON to this folder
    #[arg(long, value_name = "DIR")]
    work: Option<PathBuf>,
    /// Print the map as one JSON value
    #[arg(long)]
    json: bool,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Link(arguments) = self;
        let empty = json!({"modules": [], "segments": [], "messages": []});
        output::json_on_failure(arguments.json, empty, arguments.run())
    }
}

impl Arguments {
    fn run(&self) -> Outcome {
        let module_is_output = self.output.as_deref() == Some(Path::new("-"));
        if module_is_output && self.json {
            return Err(Failure::Usage(
                "--json and `-o -` both want standard output".to_owned(),
            ));
        }
        self.refuse_overwrite()?;
        let date = date::now()?.slashed();
        let link = link::link(self.request()?, &self.shelf()?)?;
        if let Some(folder) = &self.work {
            write_work(&link, folder)?;
        }
        if let (Some(path), Some(module)) = (&self.output, link.load_module()) {
            store::write(path, &module.to_bytes())?;
        }
        let printed = match self.json {
            true => output::json(&to_json(&link)),
            false if module_is_output => Ok(()),
            false => output::text(
                link.listing(&date)
                    .iter()
                    .map(|line| format!("{line}\n"))
                    .collect::<String>(),
            ),
        };
        link.messages().iter().for_each(diagnose);
        link.load_module().ok_or(Failure::Reported).and(printed)
    }

    fn refuse_overwrite(&self) -> Outcome {
        let Some(output) = self
            .output
            .as_ref()
            .and_then(|path| path.canonicalize().ok())
        else {
            return Ok(());
        };
        match self
            .inputs
            .iter()
            .find(|input| input.canonicalize().is_ok_and(|path| path == output))
        {
            Some(input) => Err(Failure::Usage(format!(
                "-o would overwrite the input {}",
                input.display()
            ))),
            None => Ok(()),
        }
    }

    fn request(&self) -> Outcome<Request> {
        let mut request = Request::new(self.origin.unwrap_or(PROGRAM_START));
        let paths = self.inputs.iter().map(|path| Some(path.as_path()));
        for path in paths.chain(self.inputs.is_empty().then_some(None)) {
            let input = files::read(path)?;
            request.read_file(&input.name, &input.bytes)?;
        }
        Ok(request)
    }

    fn shelf(&self) -> Outcome<Shelf> {
        let mut shelf = Shelf::default();
        for library in &self.library {
            for path in library_files(library)
                .map_err(|error| Failure::in_file(library.display(), error))?
            {
                let input = files::read_bytes(&path)?;
                shelf.add_file(&input.name, &input.bytes);
            }
        }
        Ok(shelf)
    }
}

/// The files of a folder in the order of their names, or one file that holds a whole library.
fn library_files(library: &Path) -> std::io::Result<Vec<PathBuf>> {
    if library.is_file() {
        return Ok(vec![library.to_owned()]);
    }
    let mut paths = Vec::new();
    for entry in fs::read_dir(library)? {
        let path = entry?.path();
        let is_candidate =
            |file: fs::Metadata| file.is_file() && file.len() <= LARGEST_LIBRARY_FILE;
        paths.extend(path.metadata().is_ok_and(is_candidate).then_some(path));
    }
    paths.sort();
    Ok(paths)
}

fn write_work(link: &Link, folder: &Path) -> Outcome {
    fs::create_dir_all(folder).map_err(|error| Failure::in_file(folder.display(), error))?;
    for file in link.work_files()? {
        store::write(folder.join(file.name), &file.bytes)?;
    }
    Ok(())
}

fn diagnose(diagnostic: &Diagnostic) {
    if diagnostic.is_terminal() {
        output::error(diagnostic);
    } else if diagnostic.is_warning() {
        output::warning(diagnostic);
    }
}

fn to_json(link: &Link) -> Value {
    let (module, messages) = (link.load_module(), link.messages());
    let segments = module
        .iter()
        .flat_map(|module| std::iter::once(module.root()).chain(module.overlays()));
    let segments = segments.enumerate().map(|(overlay, segment)| {
        json!({"overlay": overlay, "address": segment.address, "text": lommon_field::hex::encode(&segment.text)})
    });
    let mut value = json!({
        "name": module.map(|module| module.name()),
        "origin": module.map(|module| module.link_address()),
        "entry": module.map(|module| module.start_address()),
        "core_used": link.core_used(),
        "non_overlay_size": link.non_overlay_size(),
        "sectors": module.map(|module| module.entry().total_sectors),
        "commons": Vec::from_iter(link.commons().iter().map(common_json)),
        "modules": Vec::from_iter(link.modules().iter().map(module_json)),
        "segments": Vec::from_iter(segments),
        "messages": Vec::from_iter(messages.iter().map(message_json)),
    });
    if let Some(first) = messages.iter().find(|message| message.is_terminal()) {
        value["error"] = first.to_string().into();
    }
    value
}

fn common_json(common: &MapModule) -> Value {
    json!({"name": common.name, "address": common.address, "length": common.length})
}

fn module_json(module: &MapModule) -> Value {
    let entries = module.entries.iter().map(|entry| {
        json!({"name": entry.name, "address": entry.address, "referenced_by": entry.referenced_by})
    });
    json!({
        "name": module.name,
        "address": module.address,
        "length": module.length,
        "category": module.category.unwrap_or(0),
        "overlay": module.overlay,
        "area": module.area,
        "referenced_by": module.referenced_by,
        "entries": Vec::from_iter(entries),
    })
}

fn message_json(
    Diagnostic {
        message,
        place,
        hint,
        ..
    }: &Diagnostic,
) -> Value {
    json!({"id": message.id, "severity": message.severity, "text": message.text, "place": place, "hint": hint})
}
