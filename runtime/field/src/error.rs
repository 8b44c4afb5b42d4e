//! The error of reading or writing a record.

use std::fmt::{self, Display};

/// What reading or writing a field gives.
pub type Result<T> = std::result::Result<T, Error>;

/// Bytes that are no value of their field, or a value that does not fit its field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// Boxed, so that a getter's `Result` is hardly larger than its value.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    field: String,
    offset: usize,
    expected: String,
    found: String,
}

impl Error {
    /// An error that is not yet placed in a field.
    #[cold]
    pub fn new(expected: impl Display, found: impl Display) -> Self {
        Self(Box::new(Details {
            field: String::new(),
            offset: 0,
            expected: expected.to_string(),
            found: found.to_string(),
        }))
    }

    /// Places the error inside the field `name`, which starts at `offset`.
    #[cold]
    #[must_use]
    #[doc(hidden)]
    pub fn in_field(mut self, name: &str, offset: usize) -> Self {
        let inner = &self.0.field;
        let joined = name.is_empty() || inner.is_empty() || inner.starts_with('[');
        self.0.field = format!("{name}{}{inner}", if joined { "" } else { "." });
        self.moved(offset)
    }

    /// Places the error inside a list's element, counted from 0, which starts at `offset`.
    #[cold]
    #[must_use]
    #[doc(hidden)]
    pub fn in_element(self, index: usize, offset: usize) -> Self {
        self.in_field(&format!("[{index}]"), offset)
    }

    /// Adds to the offset.
    #[must_use]
    #[doc(hidden)]
    pub fn moved(mut self, offset: usize) -> Self {
        self.0.offset = self.0.offset.saturating_add(offset);
        self
    }

    /// The field's path, such as `symbols[2].name`. Empty when the record as a whole is at fault.
    pub fn field(&self) -> &str {
        &self.0.field
    }

    /// Where the field starts in the record.
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// What the spec allows there.
    pub fn expected(&self) -> &str {
        &self.0.expected
    }

    /// What was there.
    pub fn found(&self) -> &str {
        &self.0.found
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.field().is_empty() {
            write!(f, "field `{}`: ", self.field())?;
        }
        write!(f, "expected {}, found {}", self.expected(), self.found())
    }
}

impl std::error::Error for Error {}

/// `1 byte`, `2 bytes`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
