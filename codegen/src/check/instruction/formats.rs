//! Layouts, and the formats that put operands in their fields.

use lommon_field::suggest;

use super::Named;
use crate::fault::{Faults, Place};
use crate::model::instruction::{Field, Format, Inner, Layout, Operand};
use crate::names;
use crate::syntax::{Scalar, instruction as syntax};

/// The generated `Instruction` and layout types have these members already.
const TAKEN: &[&str] = &["operation", "layout", "from_front"];
const LARGEST: usize = 8;
const OP_CODE_BITS: usize = 8;
const WIDEST_FIELD: usize = 32;

pub(super) fn layout(
    syntax: &syntax::InstructionLayout,
    place: &Place,
    faults: &mut Faults,
) -> Option<Layout> {
    let before = faults.count();
    if !(1..=LARGEST).contains(&syntax.size) {
        let message = format!("an instruction has 1 to {LARGEST} bytes");
        return faults.refuse("bad-value", &place.at("size"), message);
    }
    let modes = syntax.modes.clone().unwrap_or(vec![0]);
    if modes.is_empty() {
        faults.report("bad-value", &place.at("modes"), "list at least one mode");
    }
    let mut fields = Vec::new();
    for (name, bits) in &syntax.fields {
        match field(name, bits, syntax.size) {
            Ok(field) => fields.push(field),
            Err((code, message)) => faults.report(code, &place.at("fields").at(name), message),
        }
    }
    fields.sort_by_key(|field| (field.first, usize::MAX - field.last));
    (faults.count() == before).then(|| Layout {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        size: syntax.size,
        modes,
        fields,
    })
}

fn field(name: &str, bits: &Scalar, size: usize) -> Result<Field, (&'static str, String)> {
    if !names::is_valid(name) || TAKEN.contains(&name) {
        let rule = format!("use lower case, and none of {}", TAKEN.join(", "));
        return Err(("bad-name", format!("`{name}` cannot name a field: {rule}")));
    }
    let Some((first, last)) = bits.range() else {
        return Err((
            "bad-value",
            format!("expected bits such as `8-11`, found `{bits}`"),
        ));
    };
    let problem = if last >= size * 8 {
        format!("the layout has only bits 0 to {}", size * 8 - 1)
    } else if last - first >= WIDEST_FIELD {
        format!("a field has up to {WIDEST_FIELD} bits")
    } else if (first + 1..=last).contains(&OP_CODE_BITS) {
        "a field lies either inside the op code or after it".to_owned()
    } else {
        let name = name.to_owned();
        return Ok(Field { name, first, last });
    };
    Err(("size", problem))
}

pub(super) fn format(
    syntax: &syntax::InstructionFormat,
    place: &Place,
    known: &Named<'_, Layout>,
    faults: &mut Faults,
) -> Option<Format> {
    let before = faults.count();
    if syntax.layouts.is_empty() {
        faults.report(
            "bad-value",
            &place.at("layouts"),
            "list at least one layout",
        );
    }
    let layouts = place.items("layouts", &syntax.layouts);
    let layouts: Vec<_> = layouts
        .map(|(place, name)| known.find(name, &place, faults))
        .collect();
    let mut operands = Vec::new();
    for ((place, it), index) in place.items("operands", &syntax.operands).zip(0..) {
        let next = syntax.operands.get(index + 1);
        let operand = match operand(it, next) {
            Ok(operand) => operand,
            Err(message) => {
                faults.report("keys", &place, message);
                continue;
            }
        };
        for layout in layouts.iter().flatten() {
            let mut used: Vec<_> = operands.iter().flat_map(Operand::fields).collect();
            for name in operand.fields() {
                unused_field(name, layout, &used, &place, faults);
                used.push(name);
            }
        }
        operands.push(operand);
    }
    let layouts = layouts.into_iter().collect::<Option<_>>()?;
    (faults.count() == before).then(|| Format {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        layouts,
        operands,
    })
}

/// The field `name` of `layout`, which must share no bit with the `used` ones.
pub(super) fn unused_field<'a>(
    name: &str,
    layout: &'a Layout,
    used: &[&str],
    place: &Place,
    faults: &mut Faults,
) -> Option<&'a Field> {
    let Some(field) = layout.field(name) else {
        let hint = suggest::hint(name, layout.fields.iter().map(|it| it.name.as_str()));
        let message = format!("the layout `{}` has no field `{name}`{hint}", layout.name);
        return faults.refuse("unknown-name", place, message);
    };
    let mut used = used.iter().filter_map(|name| layout.field(name));
    if let Some(other) = used.find(|it| it.first <= field.last && field.first <= it.last) {
        let message = format!("`{name}` would fill bits that `{}` fills", other.name);
        return faults.refuse("overlap", place, message);
    }
    Some(field)
}

fn operand(
    it: &syntax::InstructionOperand,
    next: Option<&syntax::InstructionOperand>,
) -> Result<Operand, &'static str> {
    let inner = match (&it.index, &it.length, &it.excess, it.comma) {
        (None, None, None, false) => Inner::Absent,
        (None, None, None, true) => Inner::Comma,
        (Some(field), None, None, false) => Inner::Index(field.clone()),
        (None, Some(field), None, false) => Inner::Length(field.clone()),
        (None, None, Some(field), false) => match next.is_some_and(|it| it.length.is_some()) {
            true => Inner::Excess(field.clone()),
            false => return Err("with `excess`, the next operand needs a `length`"),
        },
        _ => return Err("give at most one of `index`, `length`, `excess` and `comma`"),
    };
    match (&it.value, &it.jump, &it.address, &it.base, inner) {
        (Some(field), None, None, None, Inner::Absent) => Ok(Operand::Value(field.clone())),
        (None, Some(field), None, None, Inner::Absent) => Ok(Operand::Jump(field.clone())),
        (None, None, Some(displacement), Some(base), inner) => Ok(Operand::Address {
            displacement: displacement.clone(),
            inner,
            base: base.clone(),
        }),
        _ => Err("give `value` alone, `jump` alone, or `address` with `base`"),
    }
}
