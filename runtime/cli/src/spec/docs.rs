//! `lommon spec docs`.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use lommon_codegen::Specs;
use lommon_codegen::docs::{self, Page, Templates};
use lommon_field::saved;
use lommon_media::store;

use crate::failure::{Failure, Outcome};
use crate::{files, output};

const BUILT_IN_FOLDER: &str = "docs/formats";
const OWN_FOLDER: &str = "spec-docs";

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Write Markdown and HTML pages that document some specs
    Docs(Arguments),
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Spec files or folders [default: the built-in specs]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where the pages go [default: spec-docs, or docs/formats for the built-in specs]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write nothing, and fail if a page there is stale, missing or left over
    #[arg(long)]
    check: bool,
    /// Only pages with these extensions, such as md or html
    #[arg(long, value_name = "EXT", value_delimiter = ',')]
    only: Vec<String>,
    /// A folder of tera templates, which add to the built-in ones or replace them by name
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Copy the built-in templates into a folder, as a start for your own
    #[arg(long, value_name = "DIR", exclusive = true)]
    write_templates: Option<PathBuf>,
    /// Print the data that templates are given, as JSON
    #[arg(long, conflicts_with_all = ["out", "check", "only", "templates"])]
    print_context: bool,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Docs(arguments) = self;
        if let Some(folder) = &arguments.write_templates {
            return write_templates(folder);
        }
        let specs = super::load(None, &arguments.paths)?;
        if arguments.print_context {
            return output::line(docs::context(&specs));
        }
        let default = if arguments.paths.is_empty() {
            BUILT_IN_FOLDER
        } else {
            OWN_FOLDER
        };
        let folder = arguments.out.as_deref().unwrap_or(Path::new(default));
        let pages = arguments.render(&specs)?;
        let changes = Changes::find(folder, &pages, |it| arguments.wants(it))?;
        match arguments.check {
            true => changes.report(pages.len()),
            false => changes.apply(pages.len()),
        }
    }
}

impl Arguments {
    fn wants(&self, extension: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|it| it == extension)
    }

    fn render(&self, specs: &Specs) -> Outcome<Vec<Page>> {
        let mut templates = Templates::default();
        if let Some(folder) = &self.templates {
            read_templates(folder, &mut templates)?;
        }
        let extensions = templates.extensions();
        if let Some(unknown) = self
            .only
            .iter()
            .find(|it| !extensions.contains(&it.as_str()))
        {
            let known = extensions.join(", ");
            let message = format!("no template makes `{unknown}` pages; --only takes {known}");
            return Err(Failure::Usage(message));
        }
        let mut pages = Vec::new();
        for extension in extensions.into_iter().filter(|it| self.wants(it)) {
            pages.extend(templates.render(specs, extension)?);
        }
        Ok(pages)
    }
}

fn read_templates(folder: &Path, templates: &mut Templates) -> Outcome {
    let paths = files_in(folder).map_err(|error| Failure::in_file(folder.display(), error))?;
    let mut names = Vec::new();
    for path in paths {
        let input = files::read(Some(&path))?;
        let text =
            saved::decode(&input.bytes).map_err(|error| Failure::in_file(input.name, error))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let name = name.strip_suffix(".tera").unwrap_or(&name).to_owned();
        templates.insert(&name, text);
        names.push(name);
    }
    let built_in = Templates::default();
    let is_used = |name: &String| {
        name.starts_with("page.")
            || name.starts_with("index.")
            || built_in.iter().any(|it| it.0 == name)
    };
    if !names.iter().any(is_used) {
        let cause = "no template here is named page.EXT, index.EXT or as a built-in one is";
        return Err(Failure::in_file(folder.display(), cause));
    }
    Ok(())
}

fn write_templates(folder: &Path) -> Outcome {
    let templates = Templates::default();
    let mut paths = templates.iter().map(|(name, _)| folder.join(name));
    if let Some(path) = paths.find(|path| path.exists()) {
        return Err(Failure::in_file(
            path.display(),
            "already exists, so no template was written",
        ));
    }
    fs::create_dir_all(folder).map_err(|error| Failure::in_file(folder.display(), error))?;
    for (name, text) in templates.iter() {
        store::create(folder.join(name), text.as_bytes())?;
    }
    output::line(format_args!(
        "{}: wrote {} templates",
        folder.display(),
        templates.iter().count()
    ))
}

/// The files directly in a folder, in order of name, without hidden ones.
fn files_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_file() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// How a folder differs from the pages that belong in it.
struct Changes<'a> {
    folder: &'a Path,
    missing: Vec<&'a Page>,
    stale: Vec<&'a Page>,
    /// Generated pages that no spec gives any more.
    left_over: Vec<PathBuf>,
    /// Whether any page there was generated. If not, a stale page is someone's own file.
    has_generated: bool,
}

impl<'a> Changes<'a> {
    fn find(folder: &'a Path, pages: &'a [Page], wants: impl Fn(&str) -> bool) -> Outcome<Self> {
        let present = match files_in(folder) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            found => found.map_err(|error| Failure::in_file(folder.display(), error))?,
        };
        let mut changes = Self {
            folder,
            missing: pages.iter().collect(),
            stale: Vec::new(),
            left_over: Vec::new(),
            has_generated: false,
        };
        for path in present {
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            let page = changes
                .missing
                .iter()
                .position(|it| path.ends_with(&it.file_name));
            if page.is_none() && !docs::is_marked_extension(&extension) {
                continue;
            }
            // Git may have checked a page out with CRLF.
            let text =
                String::from_utf8_lossy(&files::read(Some(&path))?.bytes).replace("\r\n", "\n");
            let generated = docs::is_generated(&text);
            changes.has_generated |= generated;
            match page.map(|index| changes.missing.remove(index)) {
                Some(page) if page.text != text => changes.stale.push(page),
                None if generated && wants(&extension) => changes.left_over.push(path),
                _ => {}
            }
        }
        Ok(changes)
    }

    fn path(&self, page: &Page) -> PathBuf {
        self.folder.join(&page.file_name)
    }

    fn report(&self, count: usize) -> Outcome {
        let stale = self
            .stale
            .iter()
            .map(|page| (self.path(page), "is out of date"));
        let missing = self
            .missing
            .iter()
            .map(|page| (self.path(page), "is missing"));
        let left_over = self
            .left_over
            .iter()
            .map(|path| (path.clone(), "is left over"));
        let faults: Vec<_> = stale.chain(missing).chain(left_over).collect();
        if faults.is_empty() {
            return output::line(format_args!(
                "{}: {count} pages are up to date",
                self.folder.display()
            ));
        }
        for (path, fault) in faults {
            output::diagnostic(format_args!("{} {fault}", path.display()));
        }
        let cause = "the pages differ from the specs; run this without --check to write them";
        Err(Failure::in_file(self.folder.display(), cause))
    }

    fn apply(&self, count: usize) -> Outcome {
        let is_marked = |page: &&&Page| docs::is_generated(&page.text);
        if let Some(page) = self
            .stale
            .iter()
            .find(is_marked)
            .filter(|_| !self.has_generated)
        {
            let cause = "exists, and is not a generated page; move it, or choose another --out";
            return Err(Failure::in_file(self.path(page).display(), cause));
        }
        let folder = self.folder.display();
        fs::create_dir_all(self.folder).map_err(|error| Failure::in_file(&folder, error))?;
        for page in self.missing.iter().chain(&self.stale) {
            store::write(self.path(page), page.text.as_bytes())?;
        }
        for path in &self.left_over {
            fs::remove_file(path).map_err(|error| Failure::in_file(path.display(), error))?;
            output::diagnostic(format_args!(
                "removed {}, which no spec gives any more",
                path.display()
            ));
        }
        let written = self.missing.len() + self.stale.len();
        output::line(format_args!("{folder}: wrote {written} of {count} pages"))
    }
}
