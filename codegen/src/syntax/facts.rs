//! Constants, tables and messages.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Notes, Scalar};

/// A named number, text or string of bytes.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Constant {
    pub(crate) name: String,
    /// A number.
    pub(crate) value: Option<u64>,
    /// The number's size in bytes, which gives its Rust type.
    #[schemars(range(min = 1, max = 8))]
    pub(crate) size: Option<usize>,
    /// Text.
    pub(crate) text: Option<String>,
    /// Bytes, in hex.
    pub(crate) bytes: Option<Scalar>,
    /// The manual's own name for it.
    #[serde(default)]
    pub(crate) label: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

/// A table of facts.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) columns: Vec<Column>,
    /// Each has a value for each column.
    pub(crate) rows: Vec<Vec<Cell>>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Column {
    pub(crate) name: String,
    #[serde(rename = "type")]
    pub(crate) kind: ColumnKind,
    /// A number's size in bytes, which gives its Rust type.
    #[schemars(range(min = 1, max = 8))]
    pub(crate) size: Option<usize>,
    /// Names for a number's values.
    #[serde(rename = "enum")]
    pub(crate) enumeration: Option<String>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ColumnKind {
    Uint,
    Int,
    Text,
    Bytes,
    Bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Cell {
    Truth(bool),
    Scalar(Scalar),
}

/// A program's messages.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Messages {
    pub(crate) name: String,
    pub(crate) entries: Vec<Message>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Message {
    pub(crate) name: String,
    /// Its number, such as OL027.
    #[serde(default)]
    pub(crate) id: String,
    /// Its severity code, such as W.
    #[serde(default)]
    pub(crate) severity: String,
    /// What it says, with `{name}` for each value.
    pub(crate) text: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}
