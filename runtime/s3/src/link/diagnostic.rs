//! The messages of a link.

use std::fmt;

use lommon_field::Message;

/// A message, and where its cause is.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What the listing shows.
    pub message: Message,
    /// The statement or the module's file, if one is to blame.
    pub place: Option<String>,
    /// What may put it right.
    pub hint: Option<String>,
}

impl Diagnostic {
    /// Whether it leaves the link without a load module.
    pub fn is_terminal(&self) -> bool {
        self.message.severity == "T"
    }

    /// Whether it is a warning.
    pub fn is_warning(&self) -> bool {
        self.message.severity == "W"
    }

    pub(super) fn at(&mut self, place: impl ToString) -> &mut Self {
        self.place = Some(place.to_string());
        self
    }
}

impl From<Message> for Diagnostic {
    fn from(message: Message) -> Self {
        Self {
            message,
            place: None,
            hint: None,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{}", self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub(super) fn add(&mut self, message: Message) -> &mut Diagnostic {
        let index = self.0.len();
        self.0.push(message.into());
        &mut self.0[index]
    }

    pub(super) fn append(&mut self, others: Self) {
        self.0.extend(others.0);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub(super) fn has_terminal(&self) -> bool {
        self.iter().any(Diagnostic::is_terminal)
    }

    /// Whether there is a message with the same number as this one.
    pub(super) fn has(&self, like: &Message) -> bool {
        self.iter().any(|found| found.message.id == like.id)
    }
}
