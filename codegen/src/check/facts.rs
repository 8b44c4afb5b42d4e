//! Constants, tables and messages.

use lommon_field::hex;
use lommon_field::layout::{Endian, binary};

use super::enums::{self, Enums};
use super::{Checker, Scope};
use crate::fault::{Faults, Place};
use crate::model::facts::{Cell, Column, Constant, Kind, Message, Messages, Table};
use crate::names;
use crate::syntax::facts::ColumnKind;
use crate::syntax::{Scalar, facts as syntax};

pub(super) fn constant(
    syntax: &syntax::Constant,
    place: &Place,
    checker: &mut Checker<'_>,
) -> Option<Constant> {
    checker.declare(&syntax.name, &[names::constant(&syntax.name)], place);
    let (kind, scalar) = match (syntax.value, &syntax.text, &syntax.bytes, syntax.size) {
        (Some(value), None, None, size) => (Kind::Uint(size), Scalar::Number(value)),
        (None, Some(text), None, None) => (Kind::Text, Scalar::Text(text.clone())),
        (None, None, Some(bytes), None) => (Kind::Bytes, bytes.clone()),
        _ => {
            let message = "give one of `value` (with `size` if wanted), `text` and `bytes`";
            return checker.faults.refuse("keys", place, message);
        }
    };
    Some(Constant {
        name: syntax.name.clone(),
        label: syntax.label.clone(),
        notes: syntax.notes.clone(),
        value: cell(&syntax::Cell::Scalar(scalar), &kind, place, checker.faults)?,
        kind,
    })
}

pub(super) fn table(
    syntax: &syntax::Table,
    place: &Place,
    enums: &Enums,
    checker: &mut Checker<'_>,
) -> Option<Table> {
    let row_type = names::type_name(&format!("{}_row", syntax.name));
    checker.declare(
        &syntax.name,
        &[names::constant(&syntax.name), row_type],
        place,
    );
    let mut scope = Scope::default();
    let columns = place.items("columns", &syntax.columns).map(|(place, it)| {
        if checker.name(&it.name, &place) {
            scope.claim(&it.name, &[names::member(&it.name)], &place, checker.faults);
        }
        column(it, &place, enums, checker.faults)
    });
    let columns: Vec<Column> = columns
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<Option<_>>()?;
    let rows = place.items("rows", &syntax.rows);
    let rows = rows.filter_map(|(place, cells)| row(cells, &columns, &place, checker.faults));
    Some(Table {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        rows: rows.collect(),
        columns,
    })
}

fn column(
    syntax: &syntax::Column,
    place: &Place,
    enums: &Enums,
    faults: &mut Faults,
) -> Option<Column> {
    let kind = match (syntax.kind, syntax.size, &syntax.enumeration) {
        (ColumnKind::Uint, _, Some(name)) => {
            Kind::Enum(enums.find(name, u64::MAX, place, faults)?)
        }
        (ColumnKind::Uint, size, None) => Kind::Uint(size),
        (ColumnKind::Int, size, None) => Kind::Int(size.unwrap_or(8)),
        (ColumnKind::Text, None, None) => Kind::Text,
        (ColumnKind::Bytes, None, None) => Kind::Bytes,
        (ColumnKind::Bool, None, None) => Kind::Truth,
        _ => {
            return faults.refuse(
                "keys",
                place,
                "`size` is for numbers, and `enum` for `uint`",
            );
        }
    };
    Some(Column {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        kind,
    })
}

fn row(
    cells: &[syntax::Cell],
    columns: &[Column],
    place: &Place,
    faults: &mut Faults,
) -> Option<Vec<Cell>> {
    if cells.len() != columns.len() {
        let (wanted, given) = (columns.len(), cells.len());
        let message = format!("the table has {wanted} columns, and this row has {given} values");
        return faults.refuse("size", place, message);
    }
    let placed = cells.iter().zip(columns).enumerate();
    let cells = placed.filter_map(|(i, (it, of))| cell(it, &of.kind, &place.index(i), faults));
    Some(cells.collect())
}

fn cell(given: &syntax::Cell, kind: &Kind, place: &Place, faults: &mut Faults) -> Option<Cell> {
    let converted = match (given, kind) {
        (syntax::Cell::Truth(truth), Kind::Truth) => Ok(Cell::Truth(*truth)),
        (syntax::Cell::Truth(_), _) => Err("this column is not `bool`; put text in quotes".into()),
        (syntax::Cell::Scalar(scalar), kind) => convert(scalar, kind),
    };
    converted.map_or_else(|cause| faults.refuse("bad-value", place, cause), Some)
}

fn convert(scalar: &Scalar, kind: &Kind) -> Result<Cell, String> {
    let fitted = |number: i128, size: usize, signed: bool| {
        let set = if signed {
            binary::set_int
        } else {
            binary::set_uint
        };
        let fits = set(&mut vec![0; size], number, Endian::Big);
        fits.map(|()| Cell::Number(number))
            .map_err(|e| e.to_string())
    };
    match (kind, scalar) {
        // A `usize` may have only four bytes.
        (Kind::Uint(size), _) => {
            fitted(enums::code(scalar, None)?.into(), size.unwrap_or(4), false)
        }
        (Kind::Enum(of), _) => fitted(enums::code(scalar, Some(of))?.into(), of.size, false),
        (Kind::Int(size), Scalar::Negative(number)) => fitted((*number).into(), *size, true),
        (Kind::Int(size), _) => fitted(enums::code(scalar, None)?.into(), *size, true),
        (Kind::Text, _) => Ok(Cell::Text(scalar.to_string())),
        (Kind::Bytes, _) => bytes(scalar).map(Cell::Bytes),
        (Kind::Truth, _) => Err(format!("expected true or false, found `{scalar}`")),
    }
}

/// Hex bytes. YAML reads both `40` and `0x28` as one number, so a number could mean either.
pub(super) fn bytes(scalar: &Scalar) -> Result<Vec<u8>, String> {
    match scalar {
        Scalar::Text(text) => hex::decode(text).map_err(|error| error.to_string()),
        _ => Err("YAML reads this as a number; write hex bytes in quotes, such as \"40FF\"".into()),
    }
}

pub(super) fn messages(
    syntax: &syntax::Messages,
    place: &Place,
    checker: &mut Checker<'_>,
) -> Option<Messages> {
    let mut scope = Scope::default();
    let entries = place.items("entries", &syntax.entries);
    let entries = entries.filter_map(|(place, it)| {
        if checker.name(&it.name, &place) {
            scope.claim(&it.name, &[names::member(&it.name)], &place, checker.faults);
        }
        Some(Message {
            name: it.name.clone(),
            notes: it.notes.clone(),
            id: it.id.clone(),
            severity: it.severity.clone(),
            text: it.text.clone(),
            values: placeholders(&it.text).or_else(|| {
                let message = "braces hold a value's name, as in {name}; write {{ for a brace";
                checker
                    .faults
                    .refuse("bad-value", &place.at("text"), message)
            })?,
        })
    });
    let messages = Messages {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        entries: entries.collect(),
    };
    let is_new = checker.declare(&syntax.name, &[names::module(&syntax.name)], place);
    is_new.then_some(messages)
}

/// The names in braces, each once. `None` if a brace is out of place.
fn placeholders(mut text: &str) -> Option<Vec<String>> {
    let mut found: Vec<String> = Vec::new();
    while let Some(start) = text.find(['{', '}']) {
        text = &text[start..];
        if let Some(rest) = text.strip_prefix("{{").or(text.strip_prefix("}}")) {
            text = rest;
            continue;
        }
        let (name, rest) = text.strip_prefix('{')?.split_once('}')?;
        if !names::is_valid(name) {
            return None;
        } else if !found.iter().any(|known| known == name) {
            found.push(name.to_owned());
        }
        text = rest;
    }
    Some(found)
}
