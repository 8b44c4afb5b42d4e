//! What tells the kinds of a record apart.

use std::sync::Arc;

use super::{Enum, Field, Number, Record};

#[derive(Debug)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) record: Record,
}

#[derive(Clone, Debug)]
pub(crate) enum Codes {
    Only(Vec<u64>),
    AllBut(Vec<u64>),
}

impl Codes {
    pub(crate) fn contains(&self, code: u64) -> bool {
        match self {
            Self::Only(codes) => codes.contains(&code),
            Self::AllBut(codes) => !codes.contains(&code),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) code: Option<u64>,
    pub(crate) fields: Vec<Field>,
}

/// The number that tells a record's kind.
#[derive(Clone, Debug)]
pub(crate) struct Selector {
    pub(crate) number: Number,
    pub(crate) enumeration: Option<Arc<Enum>>,
}

impl Selector {
    /// The code of a record that has at least the selecting field.
    #[inline]
    pub(crate) fn code(&self, record: &[u8]) -> u64 {
        let bytes = &record[self.number.offset.plus..][..self.number.size];
        self.number.read(bytes).unwrap_or_default() as u64
    }

    /// `module (X'00')`, or the number alone.
    pub(crate) fn describe(&self, code: u64) -> String {
        let known = self.enumeration.as_ref().and_then(|e| e.by_value(code));
        let width = 2 * self.number.size;
        known.map_or(code.to_string(), |known| {
            format!("{} (X'{code:0width$X}')", known.name)
        })
    }

    /// What a message says was expected.
    pub(crate) fn expected(&self, codes: &Codes) -> String {
        let (Codes::Only(listed) | Codes::AllBut(listed)) = codes;
        let listed: Vec<_> = listed.iter().map(|&code| self.describe(code)).collect();
        match codes {
            Codes::Only(_) => listed.join(" or "),
            Codes::AllBut(_) => format!("any code but {}", listed.join(" or ")),
        }
    }
}
