//! `lommon os link`.

use std::fs;
use std::path::{Path, PathBuf};

use lommon_media::{date, store};
use lommon_os::library::Update;
use lommon_os::link::{self, Input, Libraries, Linked, Options};
use lommon_os::module::Attributes;
use lommon_specs::os::link::GRAMMAR;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Link object decks into load modules, and put them in an XMIT library
    Link(Link),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Link(link) = self;
        output::json_on_failure(
            link.json,
            json!({"modules": [], "messages": []}),
            link.run(),
        )
    }
}

#[derive(clap::Args)]
pub(crate) struct Link {
    /// Object decks, control statements, or files that hold both
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The XMIT library to make or add to. Without it, only the map is printed
    #[arg(long, short, value_name = "LIBRARY")]
    output: Option<PathBuf>,
    /// A load library, an object deck or a folder of them, for INCLUDE and for unresolved names
    #[arg(long, value_name = "[NAME=]PATH")]
    library: Vec<PathBuf>,
    /// The module's name, if no NAME statement gives one [default: its first section's]
    #[arg(long, value_parser = parse_name)]
    name: Option<String>,
    /// Replace members even if NAME has no (R)
    #[arg(long)]
    replace: bool,
    /// The data set name that the XMIT file gives the library
    #[arg(long, value_name = "NAME", value_parser = parse_data_set_name)]
    dsname: Option<String>,
    /// Mark the modules reenterable, and so reusable
    #[arg(long)]
    rent: bool,
    /// Mark the modules reusable
    #[arg(long)]
    reus: bool,
    /// Mark the modules refreshable
    #[arg(long)]
    refr: bool,
    /// Let the sections be loaded apart
    #[arg(long)]
    scatter: bool,
    /// Let only LOAD bring the modules in
    #[arg(long)]
    only_loadable: bool,
    /// Search no library unasked, and only warn of unresolved names
    #[arg(long)]
    ncal: bool,
    /// Store modules as executable even if they have errors
    #[arg(long = "let")]
    allow_errors: bool,
    /// Print no map
    #[arg(long, short)]
    quiet: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

/// The library being written. One that exists is locked from when it is read.
struct Target<'a> {
    path: &'a Path,
    locked: Option<store::Locked>,
    update: Update,
}

impl Link {
    fn run(&self) -> Outcome {
        let is_piped = self.output.as_ref().is_some_and(|it| it.as_os_str() == "-");
        if is_piped && self.json {
            return Err(Failure::Usage(
                "--json and -o - both want standard output".to_owned(),
            ));
        }
        let mut options = self.options()?;
        let inputs = self.inputs.iter().map(|path| {
            let files::Input { name, bytes } = files::read(Some(path))?;
            Ok(Input::new(name, bytes))
        });
        let inputs = inputs.collect::<Outcome<Vec<_>>>()?;
        let target = self
            .output
            .as_deref()
            .map(|path| Target::open(path, &mut options));
        let target = target.transpose()?;
        let linked = link::link(&inputs, &options)?;
        self.diagnose(&linked);
        let stored = self.store(&linked, target);
        if self.json {
            output::json(&to_json(&linked, &stored))?;
            if let Err(Failure::Failed(reason)) = &stored {
                output::error(reason);
            }
            return stored.map_err(|_| Failure::Reported);
        }
        let maps = linked.modules.iter().map(|it| it.module.map().to_string());
        let printed = match self.quiet || is_piped {
            true => Ok(()),
            false => output::text(Vec::from_iter(maps).join("\n")),
        };
        stored.and(printed)
    }

    fn options(&self) -> Outcome<Options> {
        let mut options = Options::default();
        options.name = self.name.clone();
        options.attributes = Attributes::default()
            .with_reenterable(self.rent)
            .with_reusable(self.reus)
            .with_refreshable(self.refr)
            .with_scatter(self.scatter)
            .with_only_loadable(self.only_loadable);
        options.no_call = self.ncal;
        options.allow_errors = self.allow_errors;
        options.replace = self.replace;
        for library in &self.library {
            add_library(&mut options.libraries, library)?;
        }
        Ok(options)
    }

    fn diagnose(&self, linked: &Linked) {
        for module in &linked.modules {
            for message in &module.messages {
                let line = format!("{}: {} {}", module.module.name(), message.id, message.text);
                match link::is_error(message) && !self.allow_errors {
                    true => output::error(line),
                    false => output::warning(line),
                }
            }
        }
    }

    /// Stores every module or none.
    fn store(&self, linked: &Linked, target: Option<Target>) -> Outcome {
        let mut modules = linked.modules.iter().map(|it| &it.module);
        if let Some(module) = modules.find(|it| !it.attributes().executable()) {
            let name = module.name();
            let cause = "has errors, so nothing was stored; --let allows them";
            return Err(Failure::new(format!("{name} {cause}")));
        }
        let Some(Target {
            path,
            locked,
            mut update,
        }) = target
        else {
            return Ok(());
        };
        if let Some(name) = &self.dsname {
            update.set_name(name);
        }
        for module in &linked.modules {
            update.add(module)?;
        }
        let bytes = update.to_bytes(date::now()?)?;
        Ok(match locked {
            Some(mut locked) => locked.replace(&bytes),
            None => store::create(path, &bytes),
        }?)
    }
}

impl<'a> Target<'a> {
    fn open(path: &'a Path, options: &mut Options) -> Outcome<Self> {
        let name = path.display().to_string();
        let exists = name != "-" && path.is_file();
        let locked = exists.then(|| store::Locked::open(path)).transpose()?;
        let content = locked.as_ref().map(store::Locked::read).transpose()?;
        let content = content.unwrap_or_default();
        let update = Update::open(&name, &content)?;
        if !content.is_empty() {
            options.libraries.add_output(&name, &content)?;
        }
        Ok(Self {
            path,
            locked,
            update,
        })
    }
}

/// Adds a file, or each file of a folder that can serve as a library, in the order of their names.
fn add_library(libraries: &mut Libraries, argument: &Path) -> Outcome {
    let labelled = argument.to_str().and_then(|it| it.split_once('='));
    let (label, path) = match labelled.filter(|(label, _)| parse_name(label).is_ok()) {
        Some((label, path)) if !argument.exists() => (Some(label), Path::new(path)),
        _ => (None, argument),
    };
    let mut paths = vec![path.to_owned()];
    if path.is_dir() {
        let entries = fs::read_dir(path).and_then(|it| it.map(|entry| Ok(entry?.path())).collect());
        paths = entries.map_err(|error| Failure::in_file(path.display(), error))?;
        paths.retain(|path| path.is_file());
        paths.sort();
    }
    for file in paths {
        let input = files::read_bytes(&file)?;
        if !path.is_dir() || Libraries::recognises(&input.bytes) {
            libraries.add(label, &input.name, &input.bytes)?;
        }
    }
    Ok(())
}

fn to_json(linked: &Linked, stored: &Outcome) -> Value {
    let modules = linked
        .modules
        .iter()
        .map(|it| super::list::module_json(&it.module));
    let messages = linked.modules.iter().flat_map(|linked| {
        linked.messages.iter().map(|it| {
            json!({"module": linked.module.name(), "id": it.id, "severity": it.severity, "text": it.text})
        })
    });
    let mut value =
        json!({"modules": Vec::from_iter(modules), "messages": Vec::from_iter(messages)});
    if let Err(Failure::Failed(reason)) = stored {
        value["error"] = reason.as_str().into();
    }
    value
}

/// A name is good if a NAME statement takes it.
fn parse_name(text: &str) -> Result<String, String> {
    let is_word = !text.contains([' ', '\t', '(']);
    match GRAMMAR.parse_line(&format!(" NAME {text}")) {
        Ok(_) if is_word => Ok(text.to_uppercase()),
        _ => Err("expected 1 to 8 letters, digits, $, # or @, and no digit first".to_owned()),
    }
}

fn parse_data_set_name(text: &str) -> Result<String, String> {
    const LONGEST: usize = 44;
    if text.len() > LONGEST {
        return Err(format!("expected at most {LONGEST} characters"));
    }
    let parts = text.split('.').map(parse_name);
    Ok(parts.collect::<Result<Vec<_>, _>>()?.join("."))
}
