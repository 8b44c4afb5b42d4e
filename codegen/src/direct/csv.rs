//! Records as rows of a table.

use std::collections::HashMap;

use lommon_field::Result;

use super::explain::Path;
use super::sink::{Group, Key, Origin, Sink, Value};
use super::{Format, json};
use crate::model::record::{Field, Kind, Record};

/// A list with more elements than this, or with a varying number, is one cell of JSON.
const MOST_SPREAD: usize = 256;

/// Writes records as CSV, with a column for each value that any kind of the record has.
pub struct Csv<'a> {
    format: Format<'a>,
    table: Table,
}

#[derive(Default)]
struct Table {
    names: Vec<String>,
    columns: HashMap<String, usize>,
    cells: Vec<Vec<u8>>,
    path: Path,
    /// How many groups are open in the list that is being written as JSON.
    json_depth: usize,
}

impl<'a> Csv<'a> {
    /// Works out the columns.
    pub fn new(format: Format<'a>) -> Self {
        let mut table = Table::default();
        table.add_record(format.record);
        Self { format, table }
    }

    /// Appends the line of column names.
    pub fn header(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.table.names.join(",").as_bytes());
        out.push(b'\n');
    }

    /// Appends a record's line. On an error, `out` is left as it was.
    pub fn row(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let table = &mut self.table;
        table.cells.iter_mut().for_each(Vec::clear);
        let walked = self.format.walk(bytes, table);
        walked.inspect_err(|_| (table.path, table.json_depth) = Default::default())?;
        for (index, cell) in table.cells.iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            // Readers pass over an empty line, so a lone empty cell is quoted.
            write_cell(cell, cell.is_empty() && table.cells.len() == 1, out);
        }
        out.push(b'\n');
        Ok(())
    }
}

fn write_cell(cell: &[u8], always_quote: bool, out: &mut Vec<u8>) {
    let is_special = |byte: &u8| b",;\"".contains(byte) || byte.is_ascii_control();
    if !always_quote && !cell.iter().any(is_special) {
        return out.extend_from_slice(cell);
    }
    out.push(b'"');
    for &byte in cell {
        out.extend((byte == b'"').then_some(b'"'));
        out.push(byte);
    }
    out.push(b'"');
}

fn is_spread(count: Option<usize>) -> bool {
    count.is_some_and(|count| count <= MOST_SPREAD)
}

impl Table {
    fn add_record(&mut self, record: &Record) {
        let fields = record.layouts().flat_map(|layout| &layout.fields);
        for field in fields.filter(|field| !field.is_reserved()) {
            self.path.push(Key::Name(&field.name));
            match field.fixed_count() {
                _ if field.list.is_none() => self.add_value(field),
                Some(count) if is_spread(Some(count)) => {
                    for index in 0..count {
                        self.path.push(Key::Index(index));
                        self.add_value(field);
                        self.path.pop();
                    }
                }
                _ => self.add_column(),
            }
            self.path.pop();
        }
    }

    fn add_value(&mut self, field: &Field) {
        match &field.kind {
            Kind::Record(record) => self.add_record(record),
            Kind::Flags(_, flags) => {
                for bits in &flags.bits {
                    self.path.push(Key::Name(&bits.name));
                    self.add_column();
                    self.path.pop();
                }
            }
            _ => self.add_column(),
        }
    }

    fn add_column(&mut self) {
        let name = self.path.as_str();
        if !self.columns.contains_key(name) {
            self.columns.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.cells.push(Vec::new());
        }
    }

    /// The cell of the current path. A null record has none.
    fn cell(&mut self) -> Option<&mut Vec<u8>> {
        self.cells.get_mut(*self.columns.get(self.path.as_str())?)
    }

    /// The writer of the list that is being written as JSON, if one is.
    fn json(&mut self) -> Option<json::Writer<'_>> {
        (self.json_depth > 0).then(|| self.cell().map(json::Writer::resume))?
    }
}

impl<'m> Sink<'m> for Table {
    fn open(&mut self, mut key: Key<'m>, group: Group) {
        if self.json_depth == 0 {
            self.path.push(key);
            if !matches!(group, Group::List(count) if !is_spread(count)) {
                return;
            }
            key = Key::Index(0);
        }
        self.json_depth += 1;
        if let Some(mut json) = self.json() {
            json.open(key, group);
        }
    }

    fn close(&mut self, group: Group) {
        if let Some(mut json) = self.json() {
            json.close(group);
        }
        self.json_depth = self.json_depth.saturating_sub(1);
        if self.json_depth == 0 {
            self.path.pop();
        }
    }

    fn value(&mut self, key: Key<'m>, value: Value<'_>, origin: Origin<'m>) {
        if let Some(mut json) = self.json() {
            return json.value(key, value, origin);
        }
        self.path.push(key);
        if let Some(cell) = self.cell() {
            if matches!(value, Value::Text(text, _) if is_formula(text.chars())) {
                cell.push(b'\'');
            }
            json::write_bare(value, cell);
        }
        self.path.pop();
    }
}

/// Whether a spreadsheet would work the text out instead of showing it.
fn is_formula(text: impl Iterator<Item = char> + Clone) -> bool {
    let is_shown = |c: &char| !c.is_whitespace() && !c.is_control();
    matches!(text.clone().next(), Some('\t' | '\r'))
        || matches!({ text }.find(is_shown), Some('=' | '+' | '-' | '@'))
}
