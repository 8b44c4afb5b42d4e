//! What is wrong with a statement.

/// A statement that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
#[non_exhaustive]
pub struct Error {
    /// The kind of fault.
    pub kind: ErrorKind,
    /// The line of the card at fault.
    pub line: usize,
    /// Its column, from 1.
    pub column: usize,
    /// The cause, in plain words.
    pub message: String,
    /// The cards that the statement used, as they were given.
    pub cards: Vec<String>,
    /// The statement's verb, if it is a known one.
    pub verb: Option<String>,
    /// The operand at fault, by its name in the spec.
    pub operand: Option<String>,
}

/// The kinds of fault, for a system that gives each a message number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A blank, comment or data card, or a prefix that is missing or not allowed.
    NotAStatement,
    /// A verb that the grammar lacks.
    UnknownVerb,
    /// A keyword that the statement lacks.
    UnknownKeyword,
    /// A required operand, a keyword's value, or too few in a list.
    Missing,
    /// A keyword given twice.
    Duplicate,
    /// A name, a text or the whole statement is too long.
    TooLong,
    /// A name or text is too short.
    TooShort,
    /// More operands, or more in a list, than are allowed.
    TooMany,
    /// A miswritten number.
    BadNumber,
    /// A number outside its range.
    OutOfRange,
    /// Any other value that is not of its type.
    BadValue,
    /// Two operands or words that exclude each other.
    Exclusive,
    /// A continued statement whose next card is missing or wrong.
    Continuation,
    /// Operands that run past the last column.
    PastLastColumn,
}

/// A fault in the joined operands, before it is traced to a card.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) kind: ErrorKind,
    /// A byte offset in the operands.
    pub(super) at: usize,
    pub(super) message: String,
    pub(super) operand: Option<String>,
}

impl Fault {
    pub(super) fn new(kind: ErrorKind, at: usize, message: impl Into<String>) -> Self {
        Self {
            kind,
            at,
            message: message.into(),
            operand: None,
        }
    }

    /// Whether the text is something else altogether, rather than a bad value of the right type.
    pub(super) fn is_mismatch(&self) -> bool {
        matches!(self.kind, ErrorKind::BadValue | ErrorKind::BadNumber)
    }
}

/// Users' text as a message shows it: in backquotes, and not at any length.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
