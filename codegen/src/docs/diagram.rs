//! A record's bytes drawn in rows: as cells for HTML, and as text for Markdown.

use serde::Serialize;
use serde_json::{Value, json};

use super::record::type_name;
use crate::model::record::Field;

const BYTES_IN_ROW: usize = 8;
/// The characters that a byte takes in the text, with the line to its left.
const BYTE_WIDTH: usize = 11;
const MARGIN: usize = 6;

#[derive(Serialize)]
struct Row {
    /// In hex. After a field of varying size it counts from there, and starts with `+`.
    offset: String,
    cells: Vec<Cell>,
    /// Whether it stands for several rows, all within one field.
    repeats: bool,
}

#[derive(Clone, Serialize)]
struct Cell {
    name: String,
    #[serde(rename = "type")]
    kind: &'static str,
    bytes: usize,
    /// Whether the field began in an earlier row.
    continued: bool,
    varies: bool,
}

pub(super) fn diagram(fields: &[Field], when: &str) -> Value {
    let rows = rows(fields);
    let bytes = rows.iter().map(Row::bytes).max().unwrap_or(0);
    json!({"when": when, "bytes": bytes, "text": text(&rows, bytes), "rows": rows})
}

impl Row {
    fn bytes(&self) -> usize {
        self.cells.iter().map(|cell| cell.bytes).sum()
    }
}

fn rows(fields: &[Field]) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let mut previous: Option<Cell> = None;
    for field in fields.iter().filter(|it| it.usage.redefines.is_none()) {
        let (start, size) = (field.offset.plus, field.extent.fixed());
        let mut cell = Cell {
            name: field.name.clone(),
            kind: type_name(&field.kind),
            bytes: 0,
            continued: false,
            varies: size.is_none(),
        };
        // A field of varying size is drawn to the end of its row.
        let end = size.map_or((start + 1).next_multiple_of(BYTES_IN_ROW), |size| {
            start + size
        });
        let mut at = start;
        while at < end {
            let column = at % BYTES_IN_ROW;
            if column == 0 || rows.last().is_none_or(|row| row.bytes() != column) {
                let lead = previous.take().filter(|_| column > 0);
                let lead = lead.map(|it| Cell {
                    bytes: column,
                    ..it
                });
                let plus = if field.offset.after.is_some() {
                    "+"
                } else {
                    ""
                };
                rows.push(Row {
                    offset: format!("{plus}{:02X}", at - column),
                    cells: lead.into_iter().collect(),
                    repeats: false,
                });
            }
            cell.bytes = (end - at).min(BYTES_IN_ROW - column);
            let whole_rows = if column == 0 {
                (end - at) / BYTES_IN_ROW
            } else {
                0
            };
            at += cell.bytes * whole_rows.max(1);
            if let Some(row) = rows.last_mut() {
                row.repeats = whole_rows > 1;
                row.cells.push(cell.clone());
            }
            cell.continued = true;
        }
        previous = Some(cell);
    }
    rows
}

fn text(rows: &[Row], bytes: usize) -> String {
    let ruler: String = (0..bytes)
        .map(|byte| format!("{byte:<BYTE_WIDTH$}"))
        .collect();
    let mut lines = vec![format!("{:MARGIN$}  {ruler}", "").trim_end().to_owned()];
    let mut above = None;
    for row in rows {
        lines.push(border(above, Some(row)));
        lines.extend(row_lines(row));
        above = Some(row);
    }
    lines.push(border(above, None));
    lines.join("\n")
}

/// The line between two rows, with a corner wherever either has the edge of a field.
fn border(above: Option<&Row>, below: Option<&Row>) -> String {
    let mut edges = Vec::new();
    for row in [above, below].into_iter().flatten() {
        edges.extend(row.cells.iter().scan(0, |edge, cell| {
            *edge += cell.bytes;
            Some(*edge)
        }));
    }
    let mut line = format!("{:MARGIN$}+", "");
    for byte in 1..=edges.iter().copied().max().unwrap_or(0) {
        line += &"-".repeat(BYTE_WIDTH - 1);
        line.push(if edges.contains(&byte) { '+' } else { '-' });
    }
    line
}

fn row_lines(row: &Row) -> Vec<String> {
    let width = |cell: &Cell| cell.bytes * BYTE_WIDTH - 2;
    let wrapped: Vec<_> = row
        .cells
        .iter()
        .map(|it| wrap(&caption(it), width(it)))
        .collect();
    let height = wrapped
        .iter()
        .map(Vec::len)
        .max()
        .unwrap_or(0)
        .max(1 + usize::from(row.repeats));
    let line = |index: usize| {
        let offset = if index == 0 { &row.offset } else { "" };
        let edge = if row.repeats && index > 0 { ':' } else { '|' };
        let mut line = format!("{offset:>0$} {edge}", MARGIN - 1);
        for (cell, lines) in row.cells.iter().zip(&wrapped) {
            let text = lines.get(index).map_or("", String::as_str);
            let edge = if cell.varies { '~' } else { edge };
            line += &format!(" {text:0$}{edge}", width(cell));
        }
        line
    };
    (0..height).map(line).collect()
}

fn caption(cell: &Cell) -> String {
    match (cell.name.as_str(), cell.continued) {
        ("", _) => "-".to_owned(),
        (name, true) => format!("({name})"),
        (name, false) => name.to_owned(),
    }
}

/// Breaks a name, which is ASCII, after an underscore if it can.
fn wrap(mut name: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while name.len() > width {
        let (line, rest) = name.split_at(name[..width].rfind('_').map_or(width, |at| at + 1));
        lines.push(line.to_owned());
        name = rest;
    }
    lines.push(name.to_owned());
    lines
}
