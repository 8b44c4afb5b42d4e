//! What libraries hold.

use std::fmt;
use std::str::FromStr;

use lommon_field::CodePage;
use lommon_specs::s3::{
    DirectoryEntry, DirectoryEntryValue, LibraryKind, NAME_BREAKS, PunchedKind, SECTOR_SIZE,
    SourceKind, maint,
};

use super::{Error, Fault};
use crate::object::{ObjectModule, RECORD_SIZE};
use crate::punched;

/// A kind of member. It prints and parses as its letter.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Library {
    /// S: a source program.
    Source,
    /// P: a procedure.
    Procedure,
    /// O: a load module.
    Load,
    /// R: an object module.
    Object,
}

impl Library {
    /// The four kinds.
    pub const ALL: [Self; 4] = [Self::Source, Self::Procedure, Self::Load, Self::Object];

    /// The byte that starts its directory entries.
    pub(super) fn code(self) -> u8 {
        match self {
            Self::Source => SourceKind::SOURCE.0,
            Self::Procedure => SourceKind::PROCEDURE.0,
            Self::Load => LibraryKind::LOAD.0,
            Self::Object => LibraryKind::OBJECT.0,
        }
    }

    pub(super) fn from_code(code: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.code() == code)
    }

    /// The kind that a LIBRARY keyword names, unless that is ALL.
    pub(crate) fn from_keyword(keyword: maint::Library) -> Option<Self> {
        keyword.word().parse().ok()
    }

    /// Whether it is kept in the source library.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Source | Self::Procedure)
    }

    pub(super) fn area(self) -> &'static str {
        if self.is_text() { "source" } else { "object" }
    }
}

impl fmt::Display for Library {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        CodePage::Cp037.decode(self.code()).fmt(f)
    }
}

impl FromStr for Library {
    type Err = lommon_field::Error;

    fn from_str(letter: &str) -> Result<Self, Self::Err> {
        let named = |kind: &Self| kind.to_string().eq_ignore_ascii_case(letter);
        let unknown = || lommon_field::Error::new("S, P, O or R", format_args!("{letter:?}"));
        Self::ALL.into_iter().find(named).ok_or_else(unknown)
    }
}

/// An O or R member.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Module {
    /// Its directory entry.
    pub entry: DirectoryEntryValue,
    /// The sectors of a load module, or the records of an object module.
    pub data: Vec<u8>,
}

impl Module {
    /// A member with this directory entry and these sectors or records.
    pub fn new(entry: DirectoryEntryValue, data: Vec<u8>) -> Self {
        Self { entry, data }
    }

    /// The R member for the records of one object module.
    pub fn from_records(records: &[u8]) -> Result<Self, Error> {
        let module = ObjectModule::read(records).map_err(Fault::bad_member)?;
        let length = object_length(records).map_err(|(_, reason)| Fault::bad_member(reason))?;
        let entry = DirectoryEntryValue {
            library: LibraryKind::OBJECT,
            name: module.name,
            // An R entry keeps its category in this byte.
            text_sectors: module.category,
            link_address: module.start,
            total_sectors: u16::try_from(length.div_ceil(SECTOR_SIZE)).unwrap_or(u16::MAX),
            ..Default::default()
        };
        let data = records[..length].to_vec();
        Ok(Self { entry, data })
    }

    /// O or R.
    pub fn library(&self) -> Library {
        module_library(&self.entry)
    }
}

pub(super) fn module_library(entry: &DirectoryEntryValue) -> Library {
    match entry.library {
        LibraryKind::LOAD => Library::Load,
        _ => Library::Object,
    }
}

/// The length of the object module that starts `data`, or else the offset of a fault and its cause.
pub(super) fn object_length(data: &[u8]) -> Result<usize, (usize, String)> {
    let offsets = (0..data.len() / RECORD_SIZE).map(|index| index * RECORD_SIZE);
    for offset in offsets {
        match (offset, PunchedKind(data[offset])) {
            (_, PunchedKind::SYMBOLS) | (1.., PunchedKind::TEXT) => {}
            (1.., PunchedKind::END) => return Ok(offset + RECORD_SIZE),
            (_, PunchedKind(code)) => {
                let number = offset / RECORD_SIZE + 1;
                return Err((offset, format!("record {number} starts with X'{code:02X}'")));
            }
        }
    }
    let last = data.len().saturating_sub(1);
    Err((last, "the E record is missing".to_owned()))
}

/// An S or P member.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// Its name.
    pub name: String,
    /// Its lines, each of 96 EBCDIC characters.
    pub lines: Vec<Vec<u8>>,
}

impl Source {
    /// A member with these lines.
    pub fn new(name: impl Into<String>, lines: Vec<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            lines,
        }
    }
}

/// A member of any library.
#[derive(Debug, Clone, PartialEq)]
pub enum Member {
    /// A source program.
    Source(Source),
    /// A procedure.
    Procedure(Source),
    /// A load module or an object module.
    Module(Module),
}

impl Member {
    pub(super) fn text(library: Library, source: Source) -> Self {
        match library {
            Library::Procedure => Self::Procedure(source),
            _ => Self::Source(source),
        }
    }

    /// Its kind.
    pub fn library(&self) -> Library {
        match self {
            Self::Source(_) => Library::Source,
            Self::Procedure(_) => Library::Procedure,
            Self::Module(module) => module.library(),
        }
    }

    /// Its name in a directory.
    pub fn name(&self) -> &str {
        match self {
            Self::Source(source) | Self::Procedure(source) => &source.name,
            Self::Module(module) => &module.entry.name,
        }
    }

    /// The same under another name. The symbols inside an object module stay as they are.
    pub fn named(mut self, name: &str) -> Self {
        name.clone_into(match &mut self {
            Self::Source(source) | Self::Procedure(source) => &mut source.name,
            Self::Module(module) => &mut module.entry.name,
        });
        self
    }
}

/// Whether a directory or a label that holds this name could be sound.
pub(super) fn is_legible(name: &str) -> bool {
    let punchable = |c| CodePage::Cp037.encode(c).and_then(punched::holes).is_some();
    (1..=DirectoryEntry::NAME.len()).contains(&name.chars().count()) && name.chars().all(punchable)
}

/// Refuses a name that no statement could give.
pub(super) fn check_name(name: &str) -> Result<(), Fault> {
    if !is_legible(name) || name.contains(|c| NAME_BREAKS.contains(c) || c == ' ') {
        return Err(Fault::BadName(name.to_owned()));
    }
    Ok(())
}
