//! The libraries that INCLUDE and automatic library call read.

use std::collections::HashMap;

use lommon_s360::object::{self, EsdKind};
use lommon_specs::os::OUTPUT_LIBRARY;

use super::read::{Step, read_deck};
use super::unit::Unit;
use super::{Error, Fault};
use crate::library::{self, Library};

/// Load libraries and object decks, in the order in which they are searched.
#[derive(Clone, Debug, Default)]
pub struct Libraries(Vec<Source>);

#[derive(Clone, Debug)]
struct Source {
    /// What INCLUDE calls it.
    label: Option<String>,
    file: String,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    Load(Library),
    Decks(Decks),
}

/// Object decks that follow one another under one label, and are searched as one.
#[derive(Clone, Debug, Default)]
struct Decks {
    units: Vec<Unit>,
    /// The first module that defines each name.
    names: HashMap<String, usize>,
    /// A file that also holds control statements.
    with_statements: Option<String>,
}

impl Libraries {
    /// Whether a file can serve as a library.
    pub fn recognises(content: &[u8]) -> bool {
        library::recognises(content) || object::is_deck(content)
    }

    /// Adds a load library or an object deck, which INCLUDE may call by `label`.
    pub fn add(&mut self, label: Option<&str>, file: &str, content: &[u8]) -> Result<(), Error> {
        let label = label.map(str::to_uppercase);
        let content = if library::recognises(content) {
            Content::Load(Library::read(file, content)?)
        } else if object::is_deck(content) {
            let steps = read_deck(file, content)?;
            let last = self.0.last_mut().filter(|last| last.label == label);
            if let Some(Content::Decks(decks)) = last.map(|last| &mut last.content) {
                decks.add(file, steps);
                return Ok(());
            }
            let mut decks = Decks::default();
            decks.add(file, steps);
            Content::Decks(decks)
        } else {
            return Err(Fault::NotALibrary.at(file));
        };
        let file = file.to_owned();
        self.0.push(Source {
            label,
            file,
            content,
        });
        Ok(())
    }

    /// Adds the library that is being written. INCLUDE calls it SYSLMOD, and nothing else reads it.
    pub fn add_output(&mut self, file: &str, content: &[u8]) -> Result<(), Error> {
        self.add(Some(OUTPUT_LIBRARY), file, content)
    }

    fn labelled(&self, label: &str) -> impl Iterator<Item = &Source> {
        self.0
            .iter()
            .filter(move |it| it.label.as_deref() == Some(label))
    }

    /// A member of the libraries that have this label. If none has, all are searched.
    pub(super) fn member(&self, label: &str, name: &str) -> Result<Option<Unit>, Error> {
        match self.labelled(label).next() {
            Some(_) => search(self.labelled(label), name),
            None => self.call(name),
        }
    }

    /// The module that automatic library call takes for a name.
    pub(super) fn call(&self, name: &str) -> Result<Option<Unit>, Error> {
        let sources = self.0.iter();
        search(
            sources.filter(|it| it.label.as_deref() != Some(OUTPUT_LIBRARY)),
            name,
        )
    }

    /// Every module of the libraries that have this label.
    pub(super) fn whole(&self, label: &str, place: &str) -> Result<Vec<Unit>, Error> {
        if self.labelled(label).next().is_none() {
            return Err(Fault::NoLibrary(label.to_owned()).at(place));
        }
        let mut all = Vec::new();
        for Source { file, content, .. } in self.labelled(label) {
            match content {
                Content::Decks(decks) => match &decks.with_statements {
                    Some(file) => return Err(Fault::StatementsInLibrary(file.clone()).at(place)),
                    None => all.extend(decks.units.clone()),
                },
                Content::Load(library) => {
                    for module in library.data_sets().iter().flat_map(|it| it.modules()) {
                        all.push(Unit::from_load_module(&module?, file)?);
                    }
                }
            }
        }
        Ok(all)
    }
}

fn search<'a>(
    sources: impl Iterator<Item = &'a Source>,
    name: &str,
) -> Result<Option<Unit>, Error> {
    for source in sources {
        let found = match &source.content {
            Content::Decks(decks) => decks.names.get(name).map(|&it| Ok(decks.units[it].clone())),
            Content::Load(library) => {
                let module = library.module(name)?;
                module.map(|module| Unit::from_load_module(&module, &source.file))
            }
        };
        if found.is_some() {
            return found.transpose();
        }
    }
    Ok(None)
}

impl Decks {
    fn add(&mut self, file: &str, steps: Vec<Step>) {
        for step in steps {
            let Step::Module(unit) = step else {
                self.with_statements = Some(file.to_owned());
                continue;
            };
            let symbols = unit.module.symbols.iter();
            for symbol in symbols.filter(|it| matches!(it.kind, EsdKind::SECTION | EsdKind::ENTRY))
            {
                self.names
                    .entry(symbol.name.clone())
                    .or_insert(self.units.len());
            }
            self.units.push(unit);
        }
    }
}
