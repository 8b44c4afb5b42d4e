//! Constants, tables and messages.

use std::sync::Arc;

use super::Notes;
use super::record::Enum;

pub(crate) struct Constant {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) notes: Notes,
    pub(crate) kind: Kind,
    pub(crate) value: Cell,
}

pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) kind: Kind,
}

pub(crate) enum Kind {
    /// Of this many bytes, or a `usize`.
    Uint(Option<usize>),
    Int(usize),
    Enum(Arc<Enum>),
    Text,
    Bytes,
    Truth,
}

pub(crate) enum Cell {
    Number(i128),
    Text(String),
    Bytes(Vec<u8>),
    Truth(bool),
}

pub(crate) struct Messages {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) entries: Vec<Message>,
}

pub(crate) struct Message {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) id: String,
    pub(crate) severity: String,
    /// As the spec has it, with `{name}` for each value and `{{` for a brace.
    pub(crate) text: String,
    /// The names of its values, in order of first use.
    pub(crate) values: Vec<String>,
}
