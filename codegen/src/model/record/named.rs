//! Names for a number's values and for its bits.

use std::sync::Arc;

use super::Usage;
use crate::model::Notes;

#[derive(Debug)]
pub(crate) struct Enum {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    /// The bytes that hold every value and every field that uses it.
    pub(crate) size: usize,
    pub(crate) values: Vec<EnumValue>,
}

#[derive(Debug)]
pub(crate) struct EnumValue {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) notes: Notes,
    pub(crate) value: u64,
    /// The text whose code the value is, if it was given so.
    pub(crate) text: Option<String>,
}

impl Enum {
    pub(crate) fn by_value(&self, value: u64) -> Option<&EnumValue> {
        self.values.iter().find(|known| known.value == value)
    }

    pub(crate) fn by_name(&self, name: &str) -> Option<&EnumValue> {
        self.values.iter().find(|known| known.name == name)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(|known| known.name.as_str())
    }
}

#[derive(Debug)]
pub(crate) struct Flags {
    /// For a field's own bits, `record_field`.
    pub(crate) name: String,
    pub(crate) notes: Notes,
    /// Whether it is declared under `flags`, not in a field.
    pub(crate) shared: bool,
    pub(crate) size: usize,
    pub(crate) bits: Vec<Bits>,
}

#[derive(Debug)]
pub(crate) struct Bits {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) usage: Usage,
    pub(crate) mask: u64,
    pub(crate) enumeration: Option<Arc<Enum>>,
}

impl Bits {
    /// Whether it is true or false, not a number.
    pub(crate) fn is_flag(&self) -> bool {
        self.mask.count_ones() == 1 && self.enumeration.is_none()
    }
}
