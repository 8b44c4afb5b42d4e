//! The control dictionary, and the rules by which ESD items enter it (Figures 57 and 85).
//!
//! A name may have several entries, one for each phase that has a copy. An item is matched against
//! the latest, so a reference binds to the copy that precedes it, or else to the first that follows.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Index;

use lommon_field::{CodePage, Message};
use lommon_specs::dos::{PRIVATE_COPY_PREFIX, link_messages};

/// An entry's place in the dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Number(usize);

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Section(Section),
    Label(Label),
    Common { length: u32 },
    External,
}

/// Addresses of pass 1 leave out COMMON, whose length is not yet known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Section {
    pub(super) phase: usize,
    pub(super) assembled: u32,
    pub(super) loaded: u32,
}

impl Section {
    /// Wraps when it is negative.
    pub(super) fn factor(&self) -> u32 {
        self.loaded.wrapping_sub(self.assembled)
    }
}

/// An entry point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    /// A section or a common area.
    pub(super) owner: Number,
    pub(super) assembled: u32,
    pub(super) is_referenced: bool,
}

/// What became of a control section.
pub(super) enum Posted {
    New(Number),
    /// This phase or the root has it already.
    Present(Number),
}

#[derive(Debug, Default)]
pub(super) struct Dictionary {
    entries: Vec<Entry>,
    latest: HashMap<String, Number>,
    latest_loaded: HashMap<String, Number>,
    by_phase: HashMap<(usize, String), Number>,
    /// The references that AUTOLINK has yet to try, in EBCDIC order.
    wanted: BTreeSet<(Vec<u8>, Number)>,
    /// The entry points whose sections have not come, or were left out.
    unassigned: HashSet<String>,
    /// The phase being built, counted from 0.
    pub(super) phase: usize,
    pub(super) has_root: bool,
    pub(super) has_duplicate_label: bool,
}

impl Index<Number> for Dictionary {
    type Output = Entry;

    fn index(&self, number: Number) -> &Entry {
        &self.entries[number.0]
    }
}

impl Dictionary {
    pub(super) fn entries(&self) -> impl Iterator<Item = (Number, &Entry)> {
        (0..).map(Number).zip(&self.entries)
    }

    /// The number that the next new entry will have.
    pub(super) fn next_number(&self) -> Number {
        Number(self.entries.len())
    }

    pub(super) fn latest(&self, name: &str) -> Option<Number> {
        self.latest.get(name).copied()
    }

    /// The latest section or entry point of this name, whatever references have followed it.
    pub(super) fn latest_loaded(&self, name: &str) -> Option<Number> {
        self.latest_loaded.get(name).copied()
    }

    /// A section or an entry point of one phase.
    pub(super) fn in_phase(&self, phase: usize, name: &str) -> Option<Number> {
        self.by_phase.get(&(phase, name.to_owned())).copied()
    }

    /// The section that an entry is, or lies in.
    pub(super) fn section(&self, number: Number) -> Option<Section> {
        match self[number].kind {
            Kind::Section(section) => Some(section),
            Kind::Label(label) => self.section(label.owner),
            Kind::Common { .. } | Kind::External => None,
        }
    }

    /// Of a section, or an entry point in one.
    pub(super) fn address(&self, number: Number) -> Option<u32> {
        let section = self.section(number)?;
        Some(match self[number].kind {
            Kind::Label(label) => label.assembled.wrapping_add(section.factor()),
            _ => section.loaded,
        })
    }

    /// Notes A to C.
    pub(super) fn post_section(&mut self, name: &str, section: Section) -> Result<Posted, Message> {
        let kind = Kind::Section(section);
        if name.is_empty() {
            return Ok(Posted::New(self.push(name, kind)));
        }
        Ok(match self.matching(name) {
            Some((_, Kind::Label(_))) => return Err(link_messages::duplicate_name(name)),
            Some((_, Kind::Common { .. })) => return Err(link_messages::common_clash(name)),
            Some((number, Kind::Section(_))) if self.is_in_storage(number) => {
                Posted::Present(number)
            }
            _ => Posted::New(self.define(name, kind)),
        })
    }

    /// Notes D to F.
    pub(super) fn post_label(&mut self, name: &str, mut label: Label) -> Result<(), Message> {
        self.has_duplicate_label |= self.unassigned.remove(name);
        let clash = || Err(link_messages::duplicate_name(name));
        match self.matching(name) {
            None => {}
            Some((_, Kind::External)) => label.is_referenced = true,
            Some((_, Kind::Common { .. })) => return Err(link_messages::common_clash(name)),
            Some((number, Kind::Section(section))) => {
                let is_same = number == label.owner && section.assembled == label.assembled;
                return if is_same { Ok(()) } else { clash() };
            }
            Some((number, Kind::Label(old))) => {
                let is_alike = self[old.owner].name == self[label.owner].name;
                if old.assembled != label.assembled || !is_alike {
                    return clash();
                }
                if old.owner == label.owner {
                    return Ok(());
                }
                if self
                    .section(number)
                    .is_some_and(|it| it.phase == self.phase)
                {
                    self.has_duplicate_label = true;
                    return Ok(());
                }
            }
        }
        self.define(name, Kind::Label(label));
        Ok(())
    }

    /// Notes D1, D3 and E2: an entry point comes before its section.
    pub(super) fn post_unassigned(&mut self, name: &str) {
        let section = self.latest(name).and_then(|number| self.section(number));
        let is_here = section.is_some_and(|it| it.phase == self.phase);
        self.has_duplicate_label |= is_here || !self.unassigned.insert(name.to_owned());
    }

    /// The section of an unassigned entry point has come, and is loaded.
    pub(super) fn assign(&mut self, name: &str) {
        self.unassigned.remove(name);
    }

    /// Notes G to K.
    pub(super) fn post_external(&mut self, name: &str, autolink: bool) -> Number {
        let wants_own_copy = autolink && name.starts_with(PRIVATE_COPY_PREFIX);
        let is_elsewhere = |number| self.section(number).is_some() && !self.is_in_storage(number);
        let number = match self.latest(name) {
            Some(number) if !(wants_own_copy && is_elsewhere(number)) => number,
            _ => self.define(name, Kind::External),
        };
        match &mut self.entries[number.0].kind {
            Kind::Label(label) => label.is_referenced = true,
            Kind::External => {
                let key = (
                    CodePage::Cp037.encode_text(name).unwrap_or_default(),
                    number,
                );
                match autolink {
                    true => self.wanted.insert(key),
                    false => self.wanted.remove(&key),
                };
            }
            Kind::Section(_) | Kind::Common { .. } => {}
        }
        number
    }

    /// Notes L and M.
    pub(super) fn post_common(&mut self, name: &str, length: u32) -> Result<Number, Message> {
        match self.matching(name) {
            None | Some((_, Kind::External)) => Ok(self.define(name, Kind::Common { length })),
            Some((number, Kind::Common { length: old })) => {
                let length = length.max(old);
                self.entries[number.0].kind = Kind::Common { length };
                Ok(number)
            }
            Some(_) => Err(link_messages::common_clash(name)),
        }
    }

    /// The lowest name that is still unresolved and that AUTOLINK has not tried.
    pub(super) fn next_wanted(&mut self) -> Option<String> {
        let mut numbers = std::iter::from_fn(|| self.wanted.pop_first());
        let is_unresolved = |entry: &&Entry| matches!(entry.kind, Kind::External);
        let entry = numbers.find_map(|(_, it)| self.entries.get(it.0).filter(is_unresolved));
        entry.map(|entry| entry.name.clone())
    }

    fn matching(&self, name: &str) -> Option<(Number, Kind)> {
        self.latest(name).map(|number| (number, self[number].kind))
    }

    /// Whether an entry lies in this phase or in the root.
    fn is_in_storage(&self, number: Number) -> bool {
        let is_loaded = |phase| phase == self.phase || (self.has_root && phase == 0);
        self.section(number).is_some_and(|it| is_loaded(it.phase))
    }

    /// Takes the place of a reference to `name`, or else adds an entry.
    fn define(&mut self, name: &str, kind: Kind) -> Number {
        let number = match self.matching(name) {
            Some((number, Kind::External)) => number,
            _ => self.push(name, kind),
        };
        self.entries[number.0].kind = kind;
        self.latest.insert(name.to_owned(), number);
        if let Some(section) = self.section(number) {
            self.latest_loaded.insert(name.to_owned(), number);
            self.by_phase
                .insert((section.phase, name.to_owned()), number);
        }
        number
    }

    fn push(&mut self, name: &str, kind: Kind) -> Number {
        let (number, name) = (self.next_number(), name.to_owned());
        self.entries.push(Entry { name, kind });
        number
    }
}
