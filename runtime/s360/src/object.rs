//! Object decks: the ESD, TXT, RLD, REP, SYM and END cards that assemblers and compilers punch.
//!
//! [`read`] gives a deck's modules and control statements. All addresses are assembled addresses.

mod deck;
mod reader;
mod relocations;
#[cfg(test)]
mod tests;
mod writer;

use lommon_media::cards::{self, Card, Place};
pub use lommon_specs::s360::EsdKind;
use lommon_specs::s360::{ObjectTxt, RldIds, RldItem};

pub use deck::{is_deck, read, read_cards, split};
pub use reader::{Reader, Record};
pub(crate) use writer::Writer;

/// The bytes in a card.
pub const CARD_SIZE: usize = ObjectTxt::SIZE;

/// What a deck is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    /// The cards up to an END card.
    Module(Module),
    /// Any card that is no object card. One that lay inside a module comes before it.
    Control(Card),
}

/// One object module, apart from how it is cut into cards.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// In the order of the cards.
    pub symbols: Vec<Symbol>,
    /// From TXT and REP cards alike. Where two overlap, the later counts.
    pub text: Vec<Text>,
    /// These apply after all text, so a constant that a REP card patched is still relocated.
    pub relocations: Vec<Relocation>,
    /// Where the END card says to start.
    pub entry: Option<Entry>,
    /// Each RLD card that a faulty librarian punched, and that was read as it must have been meant.
    pub repairs: Vec<Place>,
}

/// An item of the external symbol dictionary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Empty for private code and blank common.
    pub name: String,
    /// One of the named kinds.
    pub kind: EsdKind,
    /// Its number (ESID). An entry has none, and holds that of its section.
    pub id: u16,
    /// Of a section, a common area or an entry. A section need not start at 0.
    pub address: u32,
    /// Of a section, a common area or a pseudo-register.
    pub length: u32,
}

/// A run of bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// The number of its section.
    pub section: u16,
    /// Of its first byte.
    pub address: u32,
    /// The bytes.
    pub bytes: Vec<u8>,
}

impl Text {
    /// These bytes, from an address in a section.
    pub fn new(section: u16, address: u32, bytes: Vec<u8>) -> Self {
        Self {
            section,
            address,
            bytes,
        }
    }
}

/// An address constant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relocation {
    /// The number of the symbol that it refers to.
    pub target: u16,
    /// The number of the section that holds it.
    pub section: u16,
    /// Of its first byte.
    pub address: u32,
    /// 1 to 4 bytes.
    pub length: u8,
    /// Whether it is a V-type constant.
    pub branch: bool,
    /// Whether the symbol's address is subtracted.
    pub subtract: bool,
}

/// Where a program starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    /// In this module.
    Address {
        /// The number of its section. If the card has none, this is the section that holds the address.
        section: u16,
        /// The address.
        address: u32,
    },
    /// At an external name.
    Name(String),
}

/// What is wrong with a card.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It has an object card's mark, and no known type.
    #[error("column 1 marks an object card, but its type is not ESD, TXT, RLD, REP, SYM or END")]
    UnknownCard,
    /// A count or a value does not fit the card.
    #[error(transparent)]
    Layout(#[from] lommon_field::Error),
    /// An ESD item is of no known kind.
    #[error("the symbol `{name}` has the unknown type X'{code:02X}'")]
    SymbolKind {
        /// Its name.
        name: String,
        /// Its type byte.
        code: u8,
    },
    /// An ESD item that needs a number has none.
    #[error("the symbol `{0}` has no ESID")]
    NoId(String),
    /// Two symbols have one number.
    #[error("ESID {0} is given twice")]
    DuplicateId(u16),
    /// A number is that of no symbol.
    #[error("no ESD card has given ESID {0}")]
    UnknownId(u16),
    /// Text, a constant or an entry is said to lie in something that is no section.
    #[error("ESID {0} is not a control section")]
    NoSection(u16),
    /// A field of a REP card is not hex.
    #[error("the REP card's {field} must be {expected}, not `{found}`")]
    Replacement {
        /// Which field.
        field: &'static str,
        /// What belongs there.
        expected: &'static str,
        /// What is there.
        found: String,
    },
    /// An RLD card's items are not whole.
    #[error("the RLD card's count of {0} bytes ends inside an item")]
    RelocationCount(usize),
    /// An RLD item is not for an address.
    #[error("the RLD item with flags X'{0:02X}' is for a pseudo-register, which is not supported")]
    RelocationKind(u8),
    /// An entry address has no section.
    #[error("the entry address X'{0:06X}' lies in no control section")]
    EntryOutside(u32),
    /// The deck stops inside a module.
    #[error("the deck ends here, and the module has no END card")]
    NoEnd,
}

/// Why a file is no object deck.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is not cards.
    #[error(transparent)]
    Cards(#[from] cards::Error),
    /// One card is at fault.
    #[error("{place}: {fault}")]
    Card {
        /// The card.
        place: Place,
        /// What is wrong with it.
        fault: Fault,
    },
}

impl Module {
    /// The symbol that has this number.
    pub fn symbol(&self, id: u16) -> Option<&Symbol> {
        let mut numbered = self.symbols.iter().filter(|it| it.kind != EsdKind::ENTRY);
        numbered.find(|symbol| symbol.id == id)
    }

    /// Its control sections, named or private.
    pub fn sections(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| symbol.is_section())
    }

    /// Its cards, back to back. Symbols that take a number keep the one they have.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Fault> {
        let mut writer = Writer::new("");
        writer.symbols(&self.symbols)?;
        self.text.iter().try_for_each(|text| writer.text(text))?;
        writer.relocations(&self.relocations)?;
        writer.end(self.entry.as_ref())?;
        Ok(writer.into_bytes())
    }
}

impl Symbol {
    /// A symbol at address 0, with no length.
    pub fn new(name: impl Into<String>, kind: EsdKind, id: u16) -> Self {
        Self {
            name: name.into(),
            kind,
            id,
            ..Self::default()
        }
    }

    /// Whether it is a control section, named or private.
    pub fn is_section(&self) -> bool {
        matches!(self.kind, EsdKind::SECTION | EsdKind::PRIVATE)
    }
}

impl Relocation {
    /// An A-type constant, to which the target's address is added.
    pub fn new(target: u16, section: u16, address: u32, length: u8) -> Self {
        Self {
            target,
            section,
            address,
            length,
            ..Self::default()
        }
    }

    /// What an item of an RLD card or of a load module's RLD record says.
    #[doc(hidden)]
    pub fn from_item(ids: RldIds<'_>, item: RldItem<'_>) -> Self {
        let flags = item.flags();
        Self {
            branch: flags.branch(),
            subtract: flags.subtract(),
            ..Self::new(
                ids.target(),
                ids.section(),
                item.address(),
                flags.length() + 1,
            )
        }
    }

    /// Adds `amount` to the constant's bytes, or subtracts it. What does not fit is lost.
    ///
    /// For a section, the amount is its load address less its assembled one, wrapping if negative.
    pub fn apply(&self, constant: &mut [u8], amount: u32) {
        let amount = match self.subtract {
            true => amount.wrapping_neg(),
            false => amount,
        };
        let mut carry = u64::from(amount);
        for byte in constant.iter_mut().rev() {
            carry += u64::from(*byte);
            *byte = carry as u8;
            carry >>= u8::BITS;
        }
    }
}
