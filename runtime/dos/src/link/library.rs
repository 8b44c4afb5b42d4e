//! Where INCLUDE and AUTOLINK find modules: a SYSRES, or files.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use lommon_field::suggest;
use lommon_media::cards::{self, Card, Place};
use lommon_media::ckd::Volume;
use lommon_s360::object::{self, EsdKind, Reader, Record};
use lommon_specs::dos::maint;
use lommon_specs::s360::ObjectCardType;

use super::statement::object_type;
use crate::printout::numbered;
use crate::sysres::{self, Directory, Library, Sysres};

/// A relocatable library.
pub(super) trait Source {
    fn module(&self, name: &str) -> Result<Option<Vec<Card>>, sysres::Error>;

    /// Words that suggest a name like `name`, or none.
    fn hint(&self, name: &str) -> String;
}

pub(super) struct OnSysres<'a> {
    volume: &'a Volume,
    directory: Result<Directory, sysres::Error>,
}

impl<'a> OnSysres<'a> {
    pub(super) fn new<V: Borrow<Volume>>(sysres: &'a Sysres<V>) -> Self {
        Self {
            volume: sysres.volume(),
            directory: sysres.directory(Library::Relocatable),
        }
    }
}

impl Source for OnSysres<'_> {
    fn module(&self, name: &str) -> Result<Option<Vec<Card>>, sysres::Error> {
        let directory = self.directory.as_ref().map_err(Clone::clone)?;
        let images = directory.cards(self.volume, name)?;
        Ok(images.map(|images| numbered(&format!("module {name}"), &images)))
    }

    fn hint(&self, name: &str) -> String {
        self.directory.iter().map(|it| it.hint(name)).collect()
    }
}

/// Why a file's modules were not read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LibraryError {
    /// The file is not cards.
    #[error(transparent)]
    Cards(#[from] cards::Error),
    /// The deck stops inside a module.
    #[error("{0}: the deck ends here, and the module has no END card")]
    NoEnd(Place),
}

/// A relocatable library made of files. Of two modules with one name, the first added counts.
#[derive(Clone, Debug, Default)]
pub struct Modules {
    decks: Vec<Vec<Card>>,
    by_name: BTreeMap<String, usize>,
    /// The other sections and the entry points of modules that no CATALR card names.
    by_symbol: BTreeMap<String, usize>,
}

impl Modules {
    /// Adds the modules of a deck. Each has the name on the CATALR card before it, or else those of
    /// its control sections and entry points.
    pub fn add_deck(&mut self, file: &str, content: &[u8]) -> Result<(), LibraryError> {
        let (mut name, mut deck) = (None, Vec::new());
        for card in object::read_cards(file, content)? {
            let kind = object_type(&card);
            if kind.is_none() {
                let text = card.text();
                let statement = maint::GRAMMAR.parse_line(&text).map(|it| it.statement);
                if let Ok(maint::Statement::Catalr(catalr)) = statement {
                    name = Some(catalr.name);
                }
                if !super::is_statement(&text) {
                    continue;
                }
            }
            deck.push(card);
            if kind == Some(ObjectCardType::END) {
                self.add(name.take(), std::mem::take(&mut deck));
            }
        }
        match deck.iter().rfind(|card| object_type(card).is_some()) {
            Some(last) => Err(LibraryError::NoEnd(last.place().clone())),
            None => Ok(()),
        }
    }

    /// Adds the modules of a SYSRES.
    pub fn add_sysres<V: Borrow<Volume>>(
        &mut self,
        sysres: &Sysres<V>,
    ) -> Result<(), sysres::Error> {
        let library = OnSysres::new(sysres);
        for entry in sysres.entries(Library::Relocatable)? {
            let cards = library.module(&entry.name)?.unwrap_or_default();
            self.add(Some(entry.name), cards);
        }
        Ok(())
    }

    /// Each module that has a name, and its cards, in the order they were added.
    pub fn decks(&self) -> impl Iterator<Item = (&str, &[Card])> {
        let mut named: Vec<_> = self.by_name.iter().collect();
        named.sort_by_key(|&(_, index)| index);
        named
            .into_iter()
            .map(|(name, &index)| (name.as_str(), &self.decks[index][..]))
    }

    /// How many modules were added, with those that have no name or an earlier one's.
    pub fn count(&self) -> usize {
        self.decks.len()
    }

    fn add(&mut self, name: Option<String>, deck: Vec<Card>) {
        let mut names = name
            .map_or_else(|| defined_names(&deck), |name| vec![name])
            .into_iter();
        if let Some(first) = names.next() {
            self.by_name.entry(first).or_insert(self.decks.len());
        }
        for name in names {
            self.by_symbol.entry(name).or_insert(self.decks.len());
        }
        self.decks.push(deck);
    }
}

impl Source for Modules {
    fn module(&self, name: &str) -> Result<Option<Vec<Card>>, sysres::Error> {
        let index = self.by_name.get(name).or(self.by_symbol.get(name));
        Ok(index.map(|&index| self.decks[index].clone()))
    }

    fn hint(&self, name: &str) -> String {
        suggest::hint(name, self.by_name.keys().map(String::as_str))
    }
}

/// A module's named control sections, and then its entry points.
fn defined_names(deck: &[Card]) -> Vec<String> {
    let (mut reader, mut symbols) = (Reader::default(), Vec::new());
    for card in deck
        .iter()
        .filter(|card| object_type(card) == Some(ObjectCardType::ESD))
    {
        if let Ok(Record::Symbols(more)) = reader.read(card.bytes()) {
            symbols.extend(more);
        }
    }
    symbols
        .retain(|it| matches!(it.kind, EsdKind::SECTION | EsdKind::ENTRY) && !it.name.is_empty());
    symbols.sort_by_key(|symbol| symbol.kind == EsdKind::ENTRY);
    symbols.into_iter().map(|symbol| symbol.name).collect()
}
