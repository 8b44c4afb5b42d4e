//! The object cards of one module (Charts 32 and 33).

use std::collections::{BTreeMap, HashMap};

use lommon_field::Message;
use lommon_s360::object::{Entry, EsdKind, Fault, Reader, Record, Relocation, Symbol, Text};
use lommon_specs::dos::{SECTION_ALIGNMENT, link_messages};
use lommon_specs::s360::ObjectCardType;

use super::dictionary::{Label, Posted, Section};
use super::phase::{Constant, Program, Start, Target};

/// Why a card was refused.
pub(super) enum Trouble {
    /// The link goes on.
    Error(Message),
    /// The link is abandoned.
    Fatal(Message),
}

impl From<Message> for Trouble {
    fn from(message: Message) -> Self {
        Self::Error(message)
    }
}

/// A module that is being read.
#[derive(Default)]
pub(super) struct Module {
    reader: Reader,
    /// The sections that an INCLUDE statement asked for. None means all.
    only: Vec<String>,
    autolink: bool,
    /// The linkage table.
    targets: HashMap<u16, Target>,
    /// Entry points that came before their section, by its ESID.
    early_labels: BTreeMap<u16, Vec<Symbol>>,
    /// Where the last section starts, if it waits for the END card to give its length.
    unsized_section: Option<u32>,
    /// Text that waits with it, and its load address.
    held_text: Vec<(u32, Vec<u8>)>,
}

impl Module {
    pub(super) fn new(only: &[String], autolink: bool) -> Self {
        Self {
            only: only.to_vec(),
            autolink,
            ..Self::default()
        }
    }

    pub(super) fn read(
        &mut self,
        kind: ObjectCardType,
        card: &[u8],
        program: &mut Program,
    ) -> Result<(), Trouble> {
        if kind == ObjectCardType::END
            && let Some(label) = self.early_labels.values().flatten().next()
        {
            return Err(link_messages::entry_without_section(&label.name).into());
        }
        match self
            .reader
            .read(card)
            .map_err(|fault| message(kind, &fault))?
        {
            Record::Symbols(symbols) => symbols.iter().try_for_each(|it| self.symbol(it, program)),
            Record::Text(text) | Record::Replacement(text) => Ok(self.text(text, program)?),
            Record::Relocations(items) => {
                program.repaired_cards += usize::from(self.reader.has_repaired());
                items
                    .into_iter()
                    .for_each(|item| self.constant(item, program));
                Ok(())
            }
            Record::End { entry, length } => self.end(entry, length, program),
            Record::Debugging | Record::Control => Ok(()),
        }
    }

    fn symbol(&mut self, symbol: &Symbol, program: &mut Program) -> Result<(), Trouble> {
        program.current();
        let (dictionary, name) = (&mut program.dictionary, &symbol.name);
        let target = match symbol.kind {
            EsdKind::ENTRY => return Ok(self.label(symbol, program)?),
            EsdKind::PRIVATE if !name.is_empty() => {
                let cause = format!("private code has the name {name}");
                return Err(link_messages::bad_symbol(cause).into());
            }
            EsdKind::SECTION | EsdKind::PRIVATE => self.section(symbol, program)?,
            EsdKind::EXTERNAL => Target::External(dictionary.post_external(name, self.autolink)),
            EsdKind::WEAK_EXTERNAL => match dictionary.latest(name) {
                Some(number) => Target::Weak(number),
                None => Target::Weak(dictionary.post_external(name, false)),
            },
            EsdKind::COMMON => Target::Common(dictionary.post_common(name, symbol.length)?),
            _ => {
                let cause = format!("{name} is a pseudo-register, which DOS does not have");
                return Err(link_messages::bad_symbol(cause).into());
            }
        };
        self.targets.insert(symbol.id, target);
        for label in self.early_labels.remove(&symbol.id).unwrap_or_default() {
            if !matches!(target, Target::Skipped(_)) {
                program.dictionary.assign(&label.name);
            }
            self.label(&label, program)?;
        }
        Ok(())
    }

    fn section(&mut self, symbol: &Symbol, program: &mut Program) -> Result<Target, Trouble> {
        let name = &symbol.name;
        if !symbol.address.is_multiple_of(SECTION_ALIGNMENT) {
            return Err(link_messages::unaligned_section(name).into());
        }
        // Private code has no name for a list to give, so it is always taken.
        if !self.only.is_empty() && !name.is_empty() && !self.only.contains(name) {
            return Ok(Target::Skipped(
                program.dictionary.post_external(name, false),
            ));
        }
        let loaded = program.current().end().next_multiple_of(SECTION_ALIGNMENT);
        let section = Section {
            phase: program.dictionary.phase,
            assembled: symbol.address,
            loaded,
        };
        match program.dictionary.post_section(name, section)? {
            // IBM's editor has moved on to a doubleword before it finds the earlier copy.
            Posted::Present(number) => {
                program.extend_to(loaded).map_err(Trouble::Fatal)?;
                Ok(Target::Skipped(number))
            }
            Posted::New(number) => {
                program
                    .extend_to(loaded + symbol.length)
                    .map_err(Trouble::Fatal)?;
                program.has_zero_length |= self.unsized_section.is_some();
                self.unsized_section = (symbol.length == 0).then_some(loaded);
                Ok(Target::Included(number))
            }
        }
    }

    fn label(&mut self, symbol: &Symbol, program: &mut Program) -> Result<(), Message> {
        match self.targets.get(&symbol.id) {
            Some(&Target::Included(owner)) if program.dictionary[owner].name.is_empty() => {
                Err(link_messages::entry_in_private_code(&symbol.name))
            }
            Some(&(Target::Included(owner) | Target::Common(owner))) => {
                let label = Label {
                    owner,
                    assembled: symbol.address,
                    is_referenced: false,
                };
                program.dictionary.post_label(&symbol.name, label)
            }
            Some(Target::Skipped(_)) => Ok(()),
            Some(Target::External(_) | Target::Weak(_)) => {
                Err(link_messages::entry_in_external(&symbol.name))
            }
            None => {
                program.dictionary.post_unassigned(&symbol.name);
                self.early_labels
                    .entry(symbol.id)
                    .or_default()
                    .push(symbol.clone());
                Ok(())
            }
        }
    }

    /// Where an address of a section is loaded, unless the section is left out.
    fn loaded(&self, section: u16, address: u32, program: &Program) -> Option<u32> {
        let Target::Included(number) = *self.targets.get(&section)? else {
            return None;
        };
        Some(address.wrapping_add(program.dictionary.section(number)?.factor()))
    }

    fn text(&mut self, text: Text, program: &mut Program) -> Result<(), Message> {
        let Some(address) = self.loaded(text.section, text.address, program) else {
            return Ok(());
        };
        if self.unsized_section.is_some() || !self.held_text.is_empty() {
            self.held_text.push((address, text.bytes));
            return Ok(());
        }
        let phase = program.current();
        match phase.bytes_mut(address, text.bytes.len()) {
            Some(bytes) => bytes.copy_from_slice(&text.bytes),
            None => return Err(link_messages::text_outside(&phase.name)),
        }
        Ok(())
    }

    fn constant(&self, item: Relocation, program: &mut Program) {
        let address = self.loaded(item.section, item.address, program);
        if let (Some(address), Some(&target)) = (address, self.targets.get(&item.target)) {
            program.current().constants.push(Constant {
                item,
                address,
                target,
            });
        }
    }

    fn end(
        &mut self,
        entry: Option<Entry>,
        length: Option<u32>,
        program: &mut Program,
    ) -> Result<(), Trouble> {
        let start = match entry {
            Some(Entry::Address { section, address }) => {
                self.loaded(section, address, program).map(Start::Address)
            }
            Some(Entry::Name(name)) => Some(Start::Name(name)),
            None => None,
        };
        if let Some(start) = start {
            program.current().start.get_or_insert(start);
        }
        if let (Some(address), Some(length)) = (self.unsized_section, length) {
            program
                .extend_to(address + length)
                .map_err(Trouble::Fatal)?;
        }
        for (address, text) in std::mem::take(&mut self.held_text) {
            match program.current().bytes_mut(address, text.len()) {
                Some(bytes) => bytes.copy_from_slice(&text),
                None => program.texts_outside += 1,
            }
        }
        program.has_zero_length |= self.unsized_section.is_some() && length.unwrap_or(0) == 0;
        match (self.unsized_section, length) {
            (Some(_), None) => Err(link_messages::no_length().into()),
            _ => Ok(()),
        }
    }
}

fn message(kind: ObjectCardType, fault: &Fault) -> Message {
    match (fault, kind) {
        (Fault::DuplicateId(_), _) => link_messages::duplicate_id(fault),
        (Fault::NoId(_), _) => link_messages::bad_id(fault),
        (Fault::UnknownId(_) | Fault::EntryOutside(_), _) => link_messages::unknown_id(fault),
        (Fault::Replacement { .. }, _) => link_messages::bad_number(fault),
        (_, ObjectCardType::ESD) => link_messages::bad_symbol(fault),
        (_, ObjectCardType::RLD) => link_messages::bad_relocation(fault),
        (_, ObjectCardType::TXT | ObjectCardType::REP) => {
            link_messages::text_without_section(fault)
        }
        (_, ObjectCardType::END) => link_messages::unknown_id(fault),
        _ => link_messages::unknown_card(fault),
    }
}
