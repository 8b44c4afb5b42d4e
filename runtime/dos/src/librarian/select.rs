//! What the operands of the librarian's statements stand for.

use lommon_specs::dos::maint::{Book, Books, LibraryId, Members};
use lommon_specs::dos::{MODULE_PREFIX_LENGTH, PHASE_PREFIX_LENGTH};

use crate::sysres::{Directory, Library, book};

const UNSUPPORTED: &str = "this way to name members is not supported";

/// Some members of one library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Selection {
    One(String),
    /// Those whose names start so. With no prefix, all.
    Prefix(String),
}

impl Selection {
    pub(super) fn all() -> Self {
        Self::Prefix(String::new())
    }

    /// Phases or modules. The error is the cause of a refusal.
    pub(super) fn members(library: Library, operands: &[Members]) -> Result<Vec<Self>, String> {
        let length = match library {
            Library::CoreImage => PHASE_PREFIX_LENGTH,
            _ => MODULE_PREFIX_LENGTH,
        };
        let select = |operand: &Members| match operand {
            Members::All => Ok(Self::all()),
            Members::One { name } => Ok(Self::One(name.clone())),
            Members::Program { prefix } if prefix.len() == length => {
                Ok(Self::Prefix(prefix.clone()))
            }
            Members::Program { prefix } => Err(format!(
                "in the {library} library a program is named by {length} characters, not by `{prefix}`"
            )),
            _ => Err(UNSUPPORTED.to_owned()),
        };
        operands.iter().map(select).collect()
    }

    pub(super) fn books(operands: &[Books]) -> Result<Vec<Self>, String> {
        let select = |operand: &Books| match operand {
            Books::All => Ok(Self::all()),
            Books::Sublibrary { letter } => Ok(Self::Prefix(book::full_name(letter, ""))),
            Books::One { book } => Ok(Self::One(book_name(book))),
            Books::Cmprsd => Err("only SSERV's last operand can ask for compression".to_owned()),
            _ => Err(UNSUPPORTED.to_owned()),
        };
        operands.iter().map(select).collect()
    }

    /// The names it stands for. The error is how to name it in saying that there are none.
    pub(super) fn names(&self, directory: &Directory) -> Result<Vec<String>, &str> {
        match self {
            Self::One(name) if directory.contains(name) => Ok(vec![name.clone()]),
            Self::One(name) => Err(name),
            Self::Prefix(prefix) => match directory.names_with(prefix) {
                names if names.is_empty() && !prefix.is_empty() => Err(prefix),
                names => Ok(names),
            },
        }
    }
}

pub(super) fn book_name(book: &Book) -> String {
    book::full_name(&book.sublibrary, &book.name)
}

pub(super) fn library(id: LibraryId) -> Library {
    Library::ALL[id.value() as usize]
}
