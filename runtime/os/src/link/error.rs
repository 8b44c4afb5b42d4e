//! What stops a link.

use std::fmt::Display;

use lommon_s360::object;
use lommon_specs::os::{MOST_ENTAB_ENTRIES, MOST_REGIONS, MOST_SEGMENTS};

use super::{MOST_SYMBOLS, MOST_TEXT_BYTES};
use crate::library;

/// Why no module was made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An object deck cannot be read.
    #[error(transparent)]
    Deck(#[from] object::Error),
    /// A library or one of its members cannot be read.
    #[error(transparent)]
    Library(#[from] library::Error),
    /// A statement or a module is at fault.
    #[error("{place}: {fault}")]
    Input {
        /// The card, or the module.
        place: String,
        /// What is wrong.
        fault: Fault,
    },
}

/// What is wrong with a statement or a module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A statement is miswritten.
    #[error("{0}")]
    Statement(String),
    /// An input has no cards, as when whatever was to write it failed.
    #[error("the file is empty")]
    Empty,
    /// A library was given as an input.
    #[error("this is a library; give it with --library, and INCLUDE its members")]
    LibraryAsInput,
    /// A file of a library is of no use as one.
    #[error("not an object deck, an XMIT file, an IEBCOPY unload or a tape image")]
    NotALibrary,
    /// INCLUDE names a library that was not given.
    #[error("no library is called {0}; give one as --library {0}=FILE")]
    NoLibrary(String),
    /// INCLUDE names a member that is not there.
    #[error("no library holds {0}")]
    NoMember(String),
    /// INCLUDE names a whole deck that holds more than modules.
    #[error("{0} holds control statements; give it as an input")]
    StatementsInLibrary(String),
    /// A load module cannot be linked again.
    #[error("the module is marked not editable, or has no symbol dictionary")]
    NotEditable,
    /// A module has an external dummy section.
    #[error("{0} needs pseudo-registers, which are not supported")]
    PseudoRegister(String),
    /// A module uses a number that none of its symbols has.
    #[error("ESID {0} is that of no symbol that can be used there")]
    UnknownId(u16),
    /// Text, a constant or an entry lies outside its section.
    #[error("{what} at X'{address:06X}' lies outside its section")]
    Outside {
        /// Which of them.
        what: String,
        /// Its assembled address.
        address: u32,
    },
    /// CHANGE or REPLACE names something that the next module lacks.
    #[error("the next module has no symbol {0}")]
    NothingToEdit(String),
    /// There is nothing to make a module of.
    #[error("there is no object module or load module to link")]
    NoText,
    /// There is nothing in the root to start at.
    #[error("the root segment holds no control section")]
    EmptyRoot,
    /// An origin was used again after the tree had left it.
    #[error(
        "the origin {0} is not on the current path; give segments from top to bottom and left to right"
    )]
    OriginLeft(String),
    /// A region starts at a name that is already an origin.
    #[error("{0} is already an origin, so it cannot start a region")]
    OriginTaken(String),
    /// There are too many regions.
    #[error("a module has at most {MOST_REGIONS} regions")]
    TooManyRegions,
    /// There are too many segments.
    #[error("a module has at most {MOST_SEGMENTS} segments")]
    TooManySegments,
    /// A segment calls too many symbols through its entry table.
    #[error("segment {0} calls more than {MOST_ENTAB_ENTRIES} symbols in other segments")]
    TooManyCalls(u8),
    /// There are too many symbols.
    #[error("a module has at most {MOST_SYMBOLS} external symbols")]
    TooManySymbols,
    /// The module cannot be addressed.
    #[error("the module needs 16 MB of storage or more")]
    TooLarge,
    /// The run passes its limit.
    #[error("one run links at most {} MB of text", MOST_TEXT_BYTES >> 20)]
    TooMuchText,
    /// INSERT puts a section into two segments.
    #[error("{name} was already inserted into segment {segment}")]
    InsertedTwice {
        /// The section.
        name: String,
        /// Where it was put first.
        segment: u8,
    },
    /// INSERT names an entry.
    #[error("{name} is an entry; INSERT takes its section, {section}")]
    InsertedEntry {
        /// The entry.
        name: String,
        /// Its section.
        section: String,
    },
    /// The entry point is not defined.
    #[error("the entry point {0} is no section or entry")]
    NoEntry(String),
    /// An entry point would not be in storage when the module starts.
    #[error("the entry point {name} lies in segment {segment}, and must lie in the root")]
    EntryNotInRoot {
        /// The entry point or its section.
        name: String,
        /// Where it lies.
        segment: u8,
    },
    /// An overlay module was asked to be what it cannot.
    #[error("an overlay module cannot be reenterable, reusable, refreshable or scatter-loaded")]
    OverlayAttributes,
    /// A value does not fit a record of the load module.
    #[error("the module cannot be written: {0}")]
    Unwritable(#[from] lommon_field::Error),
}

impl Fault {
    pub(super) fn at(self, place: impl Display) -> Error {
        Error::Input {
            place: place.to_string(),
            fault: self,
        }
    }
}
