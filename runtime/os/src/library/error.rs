//! What can be wrong with a library.

use std::fmt::{self, Display};

use super::open::MOST_NESTING;

/// Why a library or one of its members was not read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file, and the way to the data set inside it.
    pub place: String,
    /// The member at fault.
    pub member: Option<String>,
    /// The record at fault, from 1. It is the member's, if a member is named.
    pub record: Option<usize>,
    /// What is wrong.
    pub cause: Cause,
}

/// What is wrong with a library.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The file is of no known kind.
    #[error("not an XMIT file, an IEBCOPY unload or a tape image")]
    Unrecognised,
    /// The file holds other things only.
    #[error("holds no load library, which is a partitioned data set of record format U")]
    NoLoadLibrary,
    /// Containers lie too deep in one another.
    #[error("containers are nested deeper than the limit of {MOST_NESTING}")]
    TooDeep,
    /// Something is cut short, or is not as its format demands.
    #[error("{0}")]
    Damaged(String),
    /// No member or alias has the name.
    #[error("no member is named {name}{}", hint(nearest.as_deref()))]
    NoMember {
        /// What was asked for.
        name: String,
        /// A name that is nearly the same.
        nearest: Option<String>,
    },
    /// A new member's name or alias is taken.
    #[error("the name {0} is taken; write NAME with (R) to replace what has it")]
    NameTaken(String),
    /// A new alias would hide another member.
    #[error("the alias {0} is the name of another member")]
    AliasIsMember(String),
    /// Rewriting the file would lose what else it holds.
    #[error("only an XMIT file that holds one load library and nothing else can be added to")]
    NotWritable,
    /// The library would have more tracks than a TTR can count.
    #[error("the library would pass the limit of {} tracks", u16::MAX)]
    Full,
}

fn hint(nearest: Option<&str>) -> String {
    nearest.map_or_else(String::new, |name| format!("; did you mean {name}?"))
}

impl Error {
    pub(crate) fn new(place: &str, cause: Cause) -> Self {
        Self {
            place: place.to_owned(),
            member: None,
            record: None,
            cause,
        }
    }

    /// The same damage, as the reason why a name was not found.
    pub(crate) fn hiding(&self, name: &str) -> Self {
        let cause = format!("{}; {name} is not in what could be read", self.cause);
        Self {
            cause: Cause::Damaged(cause),
            ..self.clone()
        }
    }

    pub(crate) fn damaged(place: &str, cause: impl Display) -> Self {
        Self::new(place, Cause::Damaged(cause.to_string()))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.place)?;
        match (&self.member, self.record) {
            (Some(member), Some(record)) => write!(f, "member {member}, record {record}: ")?,
            (Some(member), None) => write!(f, "member {member}: ")?,
            (None, Some(record)) => write!(f, "record {record}: ")?,
            (None, None) => {}
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}

/// What is wrong with a member that is not yet named.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// From 1.
    record: Option<usize>,
    cause: String,
}

impl Fault {
    /// A fault in the record at `index`, from 0.
    pub(crate) fn at(index: usize, cause: impl Display) -> Self {
        Self {
            record: Some(index + 1),
            cause: cause.to_string(),
        }
    }

    pub(crate) fn in_directory(cause: impl Display) -> Self {
        Self {
            record: None,
            cause: format!("directory entry: {cause}"),
        }
    }

    pub(crate) fn in_member(self, place: &str, member: &str) -> Error {
        Error {
            member: Some(member.to_owned()),
            record: self.record,
            ..Error::damaged(place, self.cause)
        }
    }
}
