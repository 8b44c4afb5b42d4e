//! The phases as pass 1 builds them, and their origins.

use std::collections::HashMap;

use lommon_field::Message;
use lommon_s360::object::Relocation;
use lommon_specs::dos::link::PhaseOrigin;
use lommon_specs::dos::{FOREGROUND_SAVE_AREA, SECTION_ALIGNMENT, UNNAMED_PHASE, link_messages};

use super::dictionary::{Dictionary, Number};
use crate::sysres::LARGEST_PHASE;

/// More than the core image library of any 2311 holds.
const MOST_TEXT: usize = 16 << 20;
/// The first address beyond 24 bits.
pub(super) const ADDRESS_LIMIT: u32 = 1 << 24;

/// A phase whose addresses leave out COMMON.
#[derive(Debug)]
pub(super) struct Draft {
    pub(super) name: String,
    pub(super) origin: u32,
    pub(super) text: Vec<u8>,
    pub(super) start: Option<Start>,
    pub(super) constants: Vec<Constant>,
    /// The dictionary's later entries hide this phase's name.
    number: Number,
}

/// What the first END card with an entry point said.
#[derive(Clone, Debug)]
pub(super) enum Start {
    Address(u32),
    /// Still so after the phase's end, if nothing had defined the name by then.
    Name(String),
}

/// An address constant that waits for pass 2.
#[derive(Debug)]
pub(super) struct Constant {
    pub(super) item: Relocation,
    /// Where it is loaded.
    pub(super) address: u32,
    pub(super) target: Target,
}

/// What an ESID of a module stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    /// A section that is being loaded.
    Included(Number),
    /// A section that is left out, because a list does not name it or it is present already.
    Skipped(Number),
    Common(Number),
    External(Number),
    Weak(Number),
}

impl Draft {
    pub(super) fn end(&self) -> u32 {
        self.origin + self.text.len() as u32
    }

    /// The bytes at `address`, if all lie in the phase.
    pub(super) fn bytes_mut(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        let offset = address.checked_sub(self.origin)? as usize;
        self.text.get_mut(offset..offset + length)
    }
}

/// The state of pass 1 that statements and modules both change.
#[derive(Debug, Default)]
pub(super) struct Program {
    pub(super) dictionary: Dictionary,
    pub(super) phases: Vec<Draft>,
    by_name: HashMap<String, usize>,
    /// The origin `S`.
    pub(super) base: u32,
    total_text: usize,
    pub(super) has_zero_length: bool,
    pub(super) texts_outside: usize,
    pub(super) repaired_cards: usize,
}

impl Program {
    /// The phase being built. Modules that no PHASE statement precedes start one.
    pub(super) fn current(&mut self) -> &mut Draft {
        if self.phases.is_empty() {
            self.push(UNNAMED_PHASE, self.base);
        }
        &mut self.phases[self.dictionary.phase]
    }

    /// Makes the current phase reach to `end`.
    pub(super) fn extend_to(&mut self, end: u32) -> Result<(), Message> {
        let room = MOST_TEXT - self.total_text;
        let phase = self.current();
        let (length, growth) = ((end - phase.origin) as usize, (end - phase.end()) as usize);
        if length > LARGEST_PHASE {
            let cause = format!(
                "the phase {} is longer than {LARGEST_PHASE} bytes",
                phase.name
            );
            return Err(link_messages::no_room(cause));
        }
        if growth > room {
            let cause = format!("the phases are together longer than {MOST_TEXT} bytes");
            return Err(link_messages::no_room(cause));
        }
        phase.text.resize(length, 0);
        self.total_text += growth;
        Ok(())
    }

    /// Ends the current phase and starts another.
    pub(super) fn start_phase(&mut self, name: &str, origin: &PhaseOrigin) -> Result<(), Message> {
        if self.by_name.contains_key(name) {
            return Err(link_messages::duplicate_phase(name));
        }
        let address = u32::try_from(self.origin(origin)?);
        let address = address.map_err(|_| link_messages::negative_origin())?;
        if address >= ADDRESS_LIMIT {
            return Err(link_messages::bad_number("the origin is above X'FFFFFF'"));
        }
        if let Some(empty) = self.phases.last().filter(|phase| phase.text.is_empty()) {
            return Err(link_messages::empty_phase(&empty.name));
        }
        self.end_phase();
        self.dictionary.has_root |= *origin == PhaseOrigin::Root;
        self.push(name, address);
        Ok(())
    }

    /// Looks up the name that an END card of the current phase gave.
    pub(super) fn end_phase(&mut self) {
        let dictionary = &self.dictionary;
        if let Some(phase) = self.phases.last_mut()
            && let Some(Start::Name(name)) = &phase.start
            && let Some(address) = dictionary
                .latest_loaded(name)
                .and_then(|it| dictionary.address(it))
        {
            phase.start = Some(Start::Address(address));
        }
    }

    fn push(&mut self, name: &str, address: u32) {
        self.dictionary.phase = self.phases.len();
        self.by_name.insert(name.to_owned(), self.phases.len());
        self.phases.push(Draft {
            name: name.to_owned(),
            origin: address.next_multiple_of(SECTION_ALIGNMENT),
            text: Vec::new(),
            start: None,
            constants: Vec::new(),
            number: self.dictionary.next_number(),
        });
    }

    fn origin(&self, origin: &PhaseOrigin) -> Result<i64, Message> {
        let (base, offset) = match origin {
            PhaseOrigin::Root if self.phases.is_empty() => (self.base, &0),
            PhaseOrigin::Root => return Err(link_messages::late_root()),
            PhaseOrigin::Next { offset } => {
                (self.phases.last().map_or(self.base, Draft::end), offset)
            }
            PhaseOrigin::Supervisor { offset } => (self.base, offset),
            PhaseOrigin::Foreground { address } => (FOREGROUND_SAVE_AREA, address),
            PhaseOrigin::Absolute { address } => (0, address),
            PhaseOrigin::Symbol {
                symbol,
                phase: None,
                offset,
            } => {
                let address = self.latest_address(symbol);
                (
                    address.ok_or_else(|| link_messages::unknown_origin(symbol))?,
                    offset,
                )
            }
            PhaseOrigin::Symbol {
                symbol,
                phase: Some(phase),
                offset,
            } => {
                let unknown = || link_messages::unknown_origin(format!("{symbol}({phase})"));
                (self.address_in(phase, symbol).ok_or_else(unknown)?, offset)
            }
            _ => return Err(link_messages::unknown_origin("of this form")),
        };
        Ok(i64::from(base) + offset)
    }

    /// Of whichever came later: the phase of this name, or the symbol.
    fn latest_address(&self, name: &str) -> Option<u32> {
        let phase = self.by_name.get(name).map(|&index| &self.phases[index]);
        let is_later = |symbol: &Number| phase.is_none_or(|phase| *symbol >= phase.number);
        let symbol = self.dictionary.latest_loaded(name).filter(is_later);
        let address = symbol.and_then(|symbol| self.dictionary.address(symbol));
        address.or(phase.map(|phase| phase.origin))
    }

    fn address_in(&self, phase: &str, symbol: &str) -> Option<u32> {
        let number = self
            .dictionary
            .in_phase(*self.by_name.get(phase)?, symbol)?;
        self.dictionary.address(number)
    }
}
