//! Instruction tables as plain data.

use serde_json::{Value, json};

use super::context::{each, noted};
use crate::model::instruction::{Inner, InstructionSet, Layout, Operand};

pub(super) fn instruction_set(model: &InstructionSet) -> Value {
    let formats = each(&model.formats, |it| {
        let layouts: Vec<&str> = it.layouts.iter().map(|it| it.name.as_str()).collect();
        let format = json!({"name": it.name, "operands": operands(&it.operands), "layouts": layouts.join(", ")});
        noted(format, &it.notes)
    });
    let operations = each(&model.operations, |it| {
        let mut codes: Vec<_> = it
            .codes
            .iter()
            .map(|(code, _)| format!("{code:02X}"))
            .collect();
        codes.sort();
        let operation = json!({
            "mnemonic": it.mnemonic,
            "codes": codes.join(" "),
            "format": it.format.name,
            "operands": operands(&it.format.operands),
            "flags": it.flags.join(", "),
            "alignment": it.alignment,
        });
        noted(operation, &it.notes)
    });
    let extended = each(&model.extended, |it| {
        let set: Vec<_> = it
            .set
            .iter()
            .map(|(field, value)| format!("{field} = X'{value:X}'"))
            .collect();
        let extended = json!({
            "mnemonic": it.mnemonic,
            "operands": operands(&it.operands),
            "operation": it.operation.mnemonic,
            "set": set.join(", "),
        });
        noted(extended, &it.notes)
    });
    let set = json!({
        "name": model.name,
        "flags": each(&model.flags, |it| noted(json!({"name": it.name}), &it.notes)),
        "layouts": each(&model.layouts, |it| layout(it)),
        "formats": formats,
        "operations": operations,
        "extended": extended,
    });
    noted(set, &model.notes)
}

fn layout(model: &Layout) -> Value {
    let fields = each(
        &model.fields,
        |it| json!({"name": it.name, "first": it.first, "last": it.last}),
    );
    let modes: Vec<_> = model
        .modes
        .iter()
        .map(|mode| format!("{mode:02X}"))
        .collect();
    let modes = if model.modes == [0] {
        String::new()
    } else {
        modes.join(" ")
    };
    let layout = json!({"name": model.name, "size": model.size, "modes": modes, "fields": fields});
    noted(layout, &model.notes)
}

/// `r1,d2(x2,b2)`.
fn operands(operands: &[Operand]) -> String {
    let written = operands.iter().map(|operand| match operand {
        Operand::Value(field) | Operand::Jump(field) => field.clone(),
        Operand::Address {
            displacement,
            inner: Inner::Absent,
            base,
        } => format!("{displacement}({base})"),
        Operand::Address {
            displacement,
            inner,
            base,
        } => {
            format!(
                "{displacement}({},{base})",
                inner.field().unwrap_or_default()
            )
        }
    });
    written.collect::<Vec<_>>().join(",")
}
