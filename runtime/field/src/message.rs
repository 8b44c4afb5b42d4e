//! A message of a message table.

use std::fmt::{self, Display};

/// A message with its values filled in. It prints as `OL101 I THE START...`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Message {
    /// Its number, such as `OL101`.
    pub id: &'static str,
    /// Its severity code, such as `W`. Empty if its table has none.
    pub severity: &'static str,
    /// What it says.
    pub text: String,
    /// What it means, in plain words.
    pub meaning: &'static str,
}

impl Message {
    #[doc(hidden)]
    pub fn new(
        id: &'static str,
        severity: &'static str,
        text: String,
        meaning: &'static str,
    ) -> Self {
        Self {
            id,
            severity,
            text,
            meaning,
        }
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [self.id, self.severity, &self.text];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        f.write_str(&parts.join(" "))
    }
}
