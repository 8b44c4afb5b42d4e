//! Enums, constants, tables and messages as plain data.

use serde_json::{Value, json};

use super::context::{each, hex, noted, prose};
use super::escape::one_line;
use crate::model::facts::{Cell, Constant, Kind, Messages, Table};
use crate::model::record::Enum;

pub(super) fn enumeration(model: &Enum) -> Value {
    let values = each(&model.values, |it| {
        let value = json!({
            "name": it.name,
            "label": prose(&it.label),
            "value": it.value,
            "hex": hex(it.value, model.size),
            "text": one_line(it.text.as_deref().unwrap_or_default()),
        });
        noted(value, &it.notes)
    });
    noted(json!({"name": model.name, "values": values}), &model.notes)
}

pub(super) fn constant(model: &Constant) -> Value {
    let value = cell(&model.value, &model.kind);
    let constant = json!({"name": model.name, "label": prose(&model.label), "value": value});
    noted(constant, &model.notes)
}

pub(super) fn table(model: &Table) -> Value {
    let columns = each(&model.columns, |it| {
        noted(json!({"name": it.name}), &it.notes)
    });
    let rows = each(&model.rows, |row| {
        each(row.iter().zip(&model.columns), |(it, column)| {
            cell(it, &column.kind).into()
        })
    });
    noted(
        json!({"name": model.name, "columns": columns, "rows": rows}),
        &model.notes,
    )
}

fn cell(cell: &Cell, kind: &Kind) -> String {
    match (cell, kind) {
        (&Cell::Number(number), Kind::Enum(model)) => {
            let known = model.by_value(number as u64);
            known.map_or(number.to_string(), |known| known.name.clone())
        }
        (&Cell::Number(number), &Kind::Uint(size)) if number > 9 => {
            format!("{number} ({})", hex(number as u64, size.unwrap_or(1)))
        }
        (Cell::Number(number), _) => number.to_string(),
        (Cell::Text(text), _) => one_line(text),
        (Cell::Bytes(bytes), _) => format!("X'{}'", lommon_field::hex::encode(bytes)),
        (Cell::Truth(truth), _) => if *truth { "yes" } else { "no" }.to_owned(),
    }
}

pub(super) fn messages(model: &Messages) -> Value {
    let entries = each(&model.entries, |it| {
        let message = json!({
            "name": it.name,
            "id": one_line(&it.id),
            "severity": prose(&it.severity),
            "text": one_line(&it.text),
        });
        noted(message, &it.notes)
    });
    noted(
        json!({"name": model.name, "entries": entries}),
        &model.notes,
    )
}
