//! `lommon os list`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use lommon_os::library::{Cause, DataSet, Error, Library};
use lommon_os::module::LoadModule;
use lommon_s360::object;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Show a load library's members, with their attributes, sections and overlay trees
    List(List),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::List(list) = self;
        output::json_on_failure(list.json, json!({"members": []}), list.run())
    }
}

#[derive(clap::Args)]
pub(crate) struct List {
    /// An XMIT file, an IEBCOPY unload, or a tape that holds either
    library: PathBuf,
    /// Show only these members or aliases
    members: Vec<String>,
    /// Show one line for each name
    #[arg(long, short)]
    brief: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

/// Modules to show, and the data set that they are from if it is shown whole.
type Group<'a> = (Option<&'a DataSet>, Vec<LoadModule>);

impl List {
    /// Shows as much as can be read, and then any damage.
    fn run(&self) -> Outcome {
        let library = read(&self.library)?;
        let mut errors = Vec::new();
        let groups = self.select(&library, &mut errors);
        if self.json {
            output::json(&to_json(&groups, &errors))?;
        } else {
            let texts = Vec::from_iter(groups.iter().map(|group| self.to_text(group)));
            output::text(texts.join("\n"))?;
        }
        errors.iter().for_each(output::error);
        errors.is_empty().then_some(()).ok_or(Failure::Reported)
    }

    fn select<'a>(&self, library: &'a Library, errors: &mut Vec<Error>) -> Vec<Group<'a>> {
        let damage = if self.members.is_empty() {
            library.damage()
        } else {
            &[]
        };
        errors.extend_from_slice(damage);
        let mut sound = |module: Result<LoadModule, Error>| {
            module
                .map_err(|error| errors.extend((!damage.contains(&error)).then_some(error)))
                .ok()
        };
        if !self.members.is_empty() {
            let modules = self.members.iter().map(|name| library.require(name));
            return vec![(None, modules.filter_map(sound).collect())];
        }
        let data_sets = library.data_sets().iter();
        data_sets
            .map(|it| (Some(it), it.modules().filter_map(&mut sound).collect()))
            .collect()
    }

    fn to_text(&self, (data_set, modules): &Group) -> String {
        let mut parts = Vec::from_iter(data_set.map(|it| format!("{}\n", it.place())));
        match self.brief {
            true => parts.push(table(modules)),
            false => parts.extend(modules.iter().map(|module| module.map().to_string())),
        }
        parts.join("\n")
    }
}

/// Reads the library in a file.
pub(super) fn read(path: &Path) -> Outcome<Library> {
    let input = files::read(Some(path))?;
    Library::read(&input.name, &input.bytes).map_err(|error| {
        match error.cause == Cause::Unrecognised && object::is_deck(&input.bytes) {
            true => Failure::in_file(
                &input.name,
                "this is an object deck; `lommon os link` makes a library of it",
            ),
            false => error.into(),
        }
    })
}

fn table(modules: &[LoadModule]) -> String {
    let mut text = "NAME      SIZE    ENTRY   ATTRIBUTES\n".to_owned();
    for module in modules {
        let (name, size) = (module.name(), module.size());
        let mut row = |name: &str, entry: u32, note: &str| {
            let row = format!("{name:8}  {size:06X}  {entry:06X}  {note}");
            let _ = writeln!(text, "{}", row.trim_end());
        };
        row(
            name,
            module.entry(),
            &module.attribute_names().join(", ").replace('_', " "),
        );
        for alias in module.aliases().iter().filter(|alias| alias.name != name) {
            row(
                &alias.name,
                alias.entry,
                &format!("alias of {}", module.member_name()),
            );
        }
    }
    text
}

fn to_json(groups: &[Group], errors: &[Error]) -> Value {
    let members = groups.iter().flat_map(|(data_set, modules)| {
        modules.iter().map(move |module| {
            let mut value = module_json(module);
            if let Some(data_set) = data_set {
                value["data_set"] = data_set.place().into();
            }
            value
        })
    });
    let mut value = json!({"members": Vec::from_iter(members)});
    if !errors.is_empty() {
        let errors = Vec::from_iter(errors.iter().map(Error::to_string));
        value["error"] = errors.join("\n").into();
    }
    value
}

pub(super) fn module_json(module: &LoadModule) -> Value {
    let aliases = module.aliases().iter();
    let aliases = aliases.map(|alias| json!({"name": alias.name, "entry": alias.entry}));
    let segments = module.segments().iter().zip(1..).map(|(it, number)| {
        json!({"number": number, "address": it.address, "length": it.length, "parent": it.parent, "region": it.region})
    });
    let sections = module
        .sections_with_entries()
        .into_iter()
        .map(|(section, entries)| {
            let entries = entries
                .iter()
                .map(|it| json!({"name": it.name, "address": it.address}));
            json!({
                "name": section.label(),
                "kind": section.kind.name(),
                "address": section.address,
                "length": section.length,
                "segment": section.segment,
                "entries": Vec::from_iter(entries),
            })
        });
    json!({
        "name": module.name(),
        "member": module.member_name(),
        "aliases": Vec::from_iter(aliases),
        "attributes": module.attribute_names(),
        "size": module.size(),
        "entry": module.entry(),
        "segments": Vec::from_iter(segments),
        "sections": Vec::from_iter(sections),
        "unresolved": Vec::from_iter(module.unresolved().map(|it| it.name.as_str())),
    })
}
