//! Why a library was not read or changed.

use std::fmt::Display;

use lommon_field::CodePage;
use lommon_media::store;
use lommon_specs::s3::LibraryHalt;

use super::{Address, Library, Unit};
use crate::punched;

/// A fault, with the pack and the statement that it concerns.
#[derive(Debug, thiserror::Error)]
#[error("{places}{fault}")]
pub struct Error {
    places: String,
    fault: Box<Fault>,
}

impl Error {
    /// What went wrong.
    pub fn fault(&self) -> &Fault {
        &self.fault
    }

    /// The two characters that the machine would show, such as `68`.
    pub fn halt(&self) -> String {
        CodePage::Cp037.decode_text(&self.fault.halt().0.to_be_bytes())
    }

    /// Says where it happened.
    pub(super) fn at(mut self, place: impl Display) -> Self {
        self.places = format!("{place}: {}", self.places);
        self
    }
}

impl<F: Into<Fault>> From<F> for Error {
    fn from(fault: F) -> Self {
        Self {
            places: String::new(),
            fault: Box::new(fault.into()),
        }
    }
}

/// What can go wrong with a pack or its libraries.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The file has more bytes than a pack.
    #[error("not a 5444 pack: it has {0} bytes, which is more than one holds")]
    TooLarge(usize),
    /// There is no volume label in this sector.
    #[error("{0} holds no volume label: this is not an initialized 5444 pack")]
    NoLabel(Address),
    /// A sector holds what it cannot.
    #[error("{sector} is damaged: {reason}")]
    Damaged {
        /// The sector.
        sector: Address,
        /// What is wrong in it.
        reason: String,
    },
    /// The pack lacks the library for this kind of member.
    #[error("the pack has no {} library", .0.area())]
    NoLibrary(Library),
    /// The pack is no system pack.
    #[error("the pack has no checkpoint area; allocate it with SYSTEM-YES")]
    NoCheckpointArea,
    /// No free run of sectors is long enough.
    #[error("the {} library is full: {name} needs {needed} sectors, and there is room for {free}", library.area())]
    LibraryFull {
        /// The member's kind.
        library: Library,
        /// The member's name.
        name: String,
        /// Its sectors.
        needed: usize,
        /// The most that a member could have.
        free: usize,
    },
    /// The object directory has only so many entries.
    #[error("the object directory is full, with {0} entries")]
    DirectoryFull(usize),
    /// The libraries cannot have the size that was asked for.
    #[error("{0}")]
    PackFull(String),
    /// A permanent member would replace another.
    #[error("{0} {1} is already a permanent member; RETAIN-R replaces it")]
    Duplicate(Library, String),
    /// A temporary member would replace a permanent one.
    #[error("a temporary member cannot replace the permanent {0} {1}")]
    TemporaryOverPermanent(Library, String),
    /// A member would be renamed to the name of another.
    #[error("there is already a member {0} {1}")]
    NameTaken(Library, String),
    /// No member is described by these words.
    #[error("there is no member {0}")]
    NotFound(String),
    /// A restart would find the libraries changed.
    #[error(
        "checkpoint {0} is active, so the libraries cannot change; restart its job, or give it up with `lommon s3 pack drop-checkpoint`"
    )]
    CheckpointActive(u8),
    /// A pack or a member cannot have this name.
    #[error(
        "{0:?} cannot be a name: it takes 1 to 6 card characters, and no blank, comma, period, apostrophe or bracket"
    )]
    BadName(String),
    /// A member cannot be stored as it is.
    #[error("{0}")]
    BadMember(String),
    /// A control statement is wrong.
    #[error("{0}")]
    BadStatement(String),
    /// The cards ran out in a member.
    #[error("no // CEND follows this COPY statement")]
    NoCend,
    /// A member would be copied onto itself.
    #[error("a copy within one pack needs NEWNAME")]
    NoNewName,
    /// A statement names an empty drive.
    #[error("no pack is mounted on {0}")]
    NotMounted(Unit),
    /// A deck cannot be read or punched.
    #[error(transparent)]
    Deck(#[from] punched::Error),
    /// A value does not fit its field.
    #[error(transparent)]
    Field(#[from] lommon_field::Error),
    /// The pack's file cannot be read or written.
    #[error(transparent)]
    Store(#[from] store::Error),
}

impl Fault {
    pub(super) fn damaged(sector: Address, reason: impl Display) -> Self {
        let reason = reason.to_string();
        Self::Damaged { sector, reason }
    }

    pub(super) fn bad_member(reason: impl Display) -> Self {
        Self::BadMember(reason.to_string())
    }

    pub(super) fn bad_statement(reason: impl Display) -> Self {
        Self::BadStatement(reason.to_string())
    }

    pub(super) fn at(self, place: impl Display) -> Error {
        Error::from(self).at(place)
    }

    fn halt(&self) -> LibraryHalt {
        match self {
            Self::TooLarge(_) | Self::NoLabel(_) => LibraryHalt::NOT_INITIALIZED,
            Self::Damaged { .. } | Self::Store(_) => LibraryHalt::DISK_ERROR,
            Self::NoLibrary(_) | Self::NoCheckpointArea => LibraryHalt::NO_LIBRARY,
            Self::LibraryFull { .. } | Self::DirectoryFull(_) => LibraryHalt::LIBRARY_FULL,
            Self::PackFull(_) => LibraryHalt::PACK_FULL,
            Self::Duplicate(..) => LibraryHalt::DUPLICATE,
            Self::TemporaryOverPermanent(..) | Self::NameTaken(..) => {
                LibraryHalt::TEMPORARY_OVER_PERMANENT
            }
            Self::NotFound(_) => LibraryHalt::NO_SUCH_MEMBER,
            Self::CheckpointActive(_) => LibraryHalt::CHECKPOINT_ACTIVE,
            Self::BadName(_) | Self::BadStatement(_) | Self::NotMounted(_) => {
                LibraryHalt::BAD_STATEMENT
            }
            Self::BadMember(_) | Self::Field(_) => LibraryHalt::BAD_DATA,
            Self::NoCend => LibraryHalt::NO_CEND,
            Self::NoNewName => LibraryHalt::NO_NEW_NAME,
            Self::Deck(_) => LibraryHalt::BAD_DECK,
        }
    }
}
