//! The symbols, text and constants of the module being made.

mod add;

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use lommon_field::Message;
use lommon_s360::object::Relocation;

use super::{Fault, MOST_SYMBOLS};
use crate::module::SymbolKind;

/// A symbol's place in [`Program::symbols`].
pub(super) type Index = usize;

/// An external symbol of the whole program.
#[derive(Default)]
pub(super) struct Global {
    pub(super) name: String,
    pub(super) kind: SymbolKind,
    pub(super) is_table: bool,
    /// The section of an entry. Any other symbol is its own.
    pub(super) section: Index,
    /// Of an entry, in its section.
    pub(super) offset: u32,
    pub(super) text: Vec<u8>,
    /// The most that any module asked of a common area of this name.
    pub(super) common_length: u32,
    /// Of a section or a common area.
    pub(super) segment: u8,
    /// The sections of a segment lie in the order of their ranks.
    pub(super) rank: usize,
    pub(super) is_inserted: bool,
    /// Of a section or a common area, once it is laid out.
    pub(super) address: u32,
}

/// An address constant.
pub(super) struct Reference {
    pub(super) section: Index,
    /// Its bytes in the section.
    pub(super) bytes: Range<usize>,
    pub(super) target: Index,
    /// The address that its module gave the target.
    pub(super) origin: u32,
    pub(super) relocation: Relocation,
}

/// Where a program starts.
pub(super) enum Start {
    At(Index, u32),
    Name(String),
}

#[derive(Default)]
pub(super) struct Program {
    /// In the order in which they were first named.
    pub(super) symbols: Vec<Global>,
    pub(super) references: Vec<Reference>,
    pub(super) messages: Vec<Message>,
    /// How much more text the run may take.
    pub(super) budget: usize,
    names: HashMap<String, Index>,
    /// The names that automatic library call has yet to try.
    wanted: VecDeque<Index>,
    ranks: usize,
}

impl Global {
    pub(super) fn has_text(&self) -> bool {
        matches!(self.kind, SymbolKind::SECTION | SymbolKind::PRIVATE)
    }

    pub(super) fn is_defined(&self) -> bool {
        !matches!(self.kind, SymbolKind::EXTERNAL | SymbolKind::WEAK_EXTERNAL)
    }

    pub(super) fn length(&self) -> u32 {
        match self.kind {
            SymbolKind::COMMON => self.common_length,
            _ => self.text.len() as u32,
        }
    }
}

impl Program {
    pub(super) fn new(budget: usize) -> Self {
        Self {
            budget,
            ..Self::default()
        }
    }

    pub(super) fn find(&self, name: &str) -> Option<Index> {
        self.names.get(name).copied()
    }

    /// The section that holds a symbol.
    pub(super) fn holder(&self, symbol: Index) -> &Global {
        &self.symbols[self.symbols[symbol].section]
    }

    pub(super) fn address(&self, symbol: Index) -> u32 {
        self.holder(symbol).address + self.symbols[symbol].offset
    }

    /// Adds a symbol that no name leads to.
    pub(super) fn push(&mut self, symbol: Global) -> Result<Index, Fault> {
        let section = self.symbols.len();
        if section == MOST_SYMBOLS {
            return Err(Fault::TooManySymbols);
        }
        self.symbols.push(Global { section, ..symbol });
        Ok(section)
    }

    /// The symbol of this name, which is made a weak reference if it is new.
    fn named(&mut self, name: &str) -> Result<Index, Fault> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        }
        let index = self.unnamed(name)?;
        self.names.insert(name.to_owned(), index);
        Ok(index)
    }

    fn unnamed(&mut self, label: &str) -> Result<Index, Fault> {
        self.push(Global {
            name: label.to_owned(),
            kind: SymbolKind::WEAK_EXTERNAL,
            ..Global::default()
        })
    }

    /// The symbol of this name, which must be defined in the end.
    fn required(&mut self, name: &str) -> Result<Index, Fault> {
        let index = self.named(name)?;
        if self.symbols[index].kind == SymbolKind::WEAK_EXTERNAL {
            self.symbols[index].kind = SymbolKind::EXTERNAL;
            self.wanted.push_back(index);
        }
        Ok(index)
    }

    /// The next name that is still undefined. Each is given once.
    pub(super) fn next_wanted(&mut self) -> Option<String> {
        let mut wanted = std::iter::from_fn(|| self.wanted.pop_front());
        let index = wanted.find(|&index| !self.symbols[index].is_defined())?;
        Some(self.symbols[index].name.clone())
    }

    /// Puts a section last in a segment, unless INSERT has placed it.
    fn place(&mut self, index: Index, segment: u8) {
        let symbol = &mut self.symbols[index];
        if !symbol.is_inserted {
            self.ranks += 1;
            (symbol.segment, symbol.rank) = (segment, self.ranks);
        }
    }

    pub(super) fn insert(&mut self, name: &str, segment: u8) -> Result<Index, Fault> {
        let index = self.required(name)?;
        self.place(index, segment);
        let symbol = &mut self.symbols[index];
        symbol.is_inserted = true;
        if symbol.segment == segment {
            return Ok(index);
        }
        let (name, segment) = (name.to_owned(), symbol.segment);
        Err(Fault::InsertedTwice { name, segment })
    }
}
