//! The items of RLD cards, and the faults of the 1966 librarian (RSERV) in punching them.
//!
//! That program cuts a library record of up to 136 bytes into cards. It may stop a card after a
//! run's ESIDs or inside a run, and go on in the next with no ESIDs. After a full card it may also
//! put in a word that it takes for the run's ESIDs, but that is some earlier word of the record.

use std::collections::{BTreeMap, HashMap};

use lommon_specs::s360::{OBJECT_CARD_DATA, RldIds, RldItem};

use super::{EsdKind, Fault, Relocation, Symbol};

type Word = [u8; RldItem::SIZE];
type Symbols = BTreeMap<u16, Symbol>;

/// What one RLD card leaves to the next.
#[derive(Debug, Default)]
pub(super) struct Runs {
    /// The ESIDs of the last run.
    last: Option<Word>,
    /// Whether that run wants another item.
    is_open: bool,
    was_full: bool,
    is_from_library: bool,
    /// Each pair of ESIDs so far, and whether all its constants were V-type.
    seen: HashMap<Word, bool>,
}

impl Runs {
    pub(super) fn note_library(&mut self, is_from_library: bool) {
        self.is_from_library |= is_from_library;
    }

    /// A card's items, and whether its first word was set aside as wrong.
    pub(super) fn read(
        &mut self,
        data: &[u8],
        symbols: &Symbols,
    ) -> Result<(Vec<Relocation>, bool), Fault> {
        let (words, []) = data.as_chunks() else {
            return Err(Fault::RelocationCount(data.len()));
        };
        let is_repaired = self.start(words, symbols);
        self.was_full = data.len() == OBJECT_CARD_DATA;
        let mut relocations = Vec::new();
        for word in &words[usize::from(is_repaired)..] {
            match self.last.filter(|_| self.is_open) {
                Some(ids) => relocations.push(self.item(ids, word)?),
                None => (self.last, self.is_open) = (Some(*word), true),
            }
        }
        Ok((relocations, is_repaired))
    }

    fn item(&mut self, ids: Word, word: &Word) -> Result<Relocation, Fault> {
        let item = RldItem::from_array(word);
        let flags = item.flags();
        self.is_open = flags.continued();
        if flags.special() != 0 {
            return Err(Fault::RelocationKind(flags.0));
        }
        *self.seen.entry(ids).or_insert(true) &= flags.branch();
        Ok(Relocation::from_item(RldIds::from_array(&ids), item))
    }

    /// Settles whether a card starts inside a run. Gives whether its first word is to be ignored.
    fn start(&mut self, words: &[Word], symbols: &Symbols) -> bool {
        let ([first, second, ..], Some(last)) = (words, self.last) else {
            return false;
        };
        let may_be_faulty = self.is_from_library && self.was_full;
        if may_be_faulty && !self.is_open && are_ids(second, symbols) {
            return true;
        }
        if !may_be_faulty || *first == last {
            self.is_open &= !are_ids(first, symbols);
            return false;
        }
        if self.is_open {
            return are_ids(first, symbols);
        }
        self.is_open = !are_ids(first, symbols) || self.are_stale(first, second, symbols);
        self.is_open
    }

    /// Whether `ids` are those of an external name's earlier run, which `item` does not suit: it is
    /// A-type, and either all before were V-type or it starts a run of several.
    fn are_stale(&self, ids: &Word, item: &Word, symbols: &Symbols) -> bool {
        let target = symbols.get(&RldIds::from_array(ids).target());
        let is_external = target.is_some_and(|symbol| symbol.kind == EsdKind::EXTERNAL);
        let flags = RldItem::from_array(item).flags();
        let misfits =
            |&were_branches: &bool| !flags.branch() && (were_branches || flags.continued());
        is_external && self.seen.get(ids).is_some_and(misfits)
    }
}

/// An item cannot pass this test unless its module has hundreds of symbols or it is one byte long.
fn are_ids(word: &Word, symbols: &Symbols) -> bool {
    let ids = RldIds::from_array(word);
    symbols.contains_key(&ids.target())
        && symbols.get(&ids.section()).is_some_and(Symbol::is_section)
}
