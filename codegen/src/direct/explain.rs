//! The sink that lists each field with its place and meaning.

use std::fmt::Write;
use std::ops::Range;

use lommon_field::Error;

use super::json;
use super::sink::{Group, Key, Origin, Sink, Value};

/// A record taken apart.
#[derive(Debug)]
#[non_exhaustive]
pub struct Explanation<'a> {
    /// In order of place, up to any fault.
    pub rows: Vec<Row<'a>>,
    /// Why the rest cannot be read.
    pub fault: Option<Error>,
}

/// One value of a record.
#[derive(Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// Its bytes in the record. Empty for bits, which follow the row of their field.
    pub range: Range<usize>,
    /// Its path, such as `symbols[2].name`. Empty for bytes that have no name.
    pub field: String,
    /// As `decode` prints it. Empty for flags as a whole, and for bytes that have no name.
    pub value: String,
    /// What the spec says of it.
    pub meaning: &'a str,
}

/// The path of the value that a sink is being given.
#[derive(Default)]
pub(super) struct Path {
    text: String,
    /// The length of `text` outside each open group.
    outer: Vec<usize>,
}

impl Path {
    pub(super) fn push(&mut self, key: Key<'_>) {
        self.outer.push(self.text.len());
        let dot = if self.text.is_empty() { "" } else { "." };
        let written = match key {
            Key::Name(name) => write!(self.text, "{dot}{name}"),
            Key::Index(index) => write!(self.text, "[{index}]"),
        };
        written.expect("a string takes all it is given");
    }

    pub(super) fn pop(&mut self) {
        self.text.truncate(self.outer.pop().unwrap_or_default());
    }

    pub(super) fn as_str(&self) -> &str {
        &self.text
    }
}

#[derive(Default)]
pub(super) struct Rows<'m> {
    path: Path,
    rows: Vec<Row<'m>>,
}

impl<'m> Rows<'m> {
    pub(super) fn finish(self, fault: Option<Error>) -> Explanation<'m> {
        let rows = self.rows;
        Explanation { rows, fault }
    }

    fn add(&mut self, field: String, value: String, Origin { range, meaning }: Origin<'m>) {
        self.rows.push(Row {
            range,
            field,
            value,
            meaning,
        });
    }
}

impl<'m> Sink<'m> for Rows<'m> {
    fn open(&mut self, key: Key<'m>, _: Group) {
        self.path.push(key);
    }

    fn close(&mut self, _: Group) {
        self.path.pop();
    }

    fn value(&mut self, key: Key<'m>, value: Value<'_>, origin: Origin<'m>) {
        let mut text = Vec::new();
        match value {
            // The row shows the bytes already.
            Value::Bytes(_) => {}
            Value::Named(_) => json::write_bare(value, &mut text),
            _ => json::write_value(value, &mut text),
        }
        self.path.push(key);
        self.add(
            self.path.as_str().into(),
            String::from_utf8_lossy(&text).into(),
            origin,
        );
        self.path.pop();
    }

    fn flags(&mut self, origin: Origin<'m>) {
        self.add(self.path.as_str().into(), String::new(), origin);
    }

    fn unnamed(&mut self, _: &'m str, bytes: &[u8], at: usize, doc: &'m str, _: bool) {
        let origin = Origin {
            range: at..at + bytes.len(),
            meaning: if doc.is_empty() { "Reserved" } else { doc },
        };
        if !bytes.is_empty() {
            self.add(String::new(), String::new(), origin);
        }
    }
}
