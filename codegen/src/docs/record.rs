//! Records and flags as plain data.

use lommon_field::CodePage;
use lommon_field::framing::Framing;
use lommon_field::layout::{Endian, Signing};
use serde_json::{Value, json};

use super::context::{Site, counted, each, hex, noted, prose};
use super::diagram;
use super::escape::one_line;
use crate::model::File;
use crate::model::record::{
    Codes, Element, End, Extent, Field, Flags, Kind, Record, Selector, Size, Usage,
};

pub(super) fn record(model: &Record, site: &Site) -> Value {
    let selector = model.selector.as_ref();
    let variants = model
        .variants
        .iter()
        .map(|it| (it.name.as_str(), &it.record));
    let whole = model.variants.is_empty().then_some(("", model));
    let layouts = each(variants.chain(whole), |(name, it)| {
        layout(name, it, selector, site)
    });
    let record = json!({
        "name": model.name,
        "format": site.qualified(&model.name),
        "size": model.size.fixed(),
        "length": length(model.size),
        "framing": framing(model.framing),
        "select": selector.map(|it| it.number.path()).unwrap_or_default(),
        "layouts": layouts,
    });
    noted(record, &model.notes)
}

fn length(size: Size) -> String {
    match size {
        Size::Fixed(size) => counted(size, "byte"),
        Size::Measured(0) | Size::Open(0) => "any length".to_owned(),
        _ => format!("{} or more", counted(size.least(), "byte")),
    }
}

fn framing(framing: Framing) -> &'static str {
    match framing {
        Framing::Rdw => "each behind a record descriptor word",
        Framing::Bdw => "in blocks, behind block and record descriptor words",
        Framing::Cards => "card images, as records or lines of text",
        Framing::TextCards => "card images, as lines of text",
        _ => "",
    }
}

/// A record without variants, or one variant.
fn layout(name: &str, model: &Record, selector: Option<&Selector>, site: &Site) -> Value {
    let when = match (&model.codes, selector) {
        (Some(Codes::Only(codes)), Some(selector)) => kinds(codes, selector).join(", "),
        (Some(Codes::AllBut(_)), _) => "anything else".to_owned(),
        _ => String::new(),
    };
    let fields = each(&model.fields, |it| field(it, model, selector, site));
    let layout = json!({
        "name": name,
        "when": when,
        "size": model.size.fixed(),
        "length": length(model.size),
        "has_labels": has(&fields, "label"),
        "has_set_by": has(&fields, "set_by"),
        "diagrams": diagrams(model, selector),
        "fields": fields,
    });
    match name {
        "" => noted(layout, &Default::default()),
        _ => noted(layout, &model.notes),
    }
}

/// Whether any field, or any of its bits, has text under `key`.
fn has(rows: &Value, key: &str) -> bool {
    let mut rows = rows.as_array().into_iter().flatten();
    rows.any(|row| row[key] != "" || has(&row["bits"], key))
}

fn kinds(codes: &[u64], selector: &Selector) -> Vec<String> {
    codes.iter().map(|&code| selector.describe(code)).collect()
}

/// One diagram, or one for each set of kinds that have the same fields.
fn diagrams(model: &Record, selector: Option<&Selector>) -> Value {
    let Some(selector) = selector.filter(|_| !model.cases.is_empty()) else {
        return json!([diagram::diagram(&model.fields, "")]);
    };
    let names = |fields: &[Field]| fields.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
    let mut groups: Vec<(&[Field], Vec<u64>)> = Vec::new();
    for case in &model.cases {
        let Some(code) = case.code else { continue };
        match groups
            .iter_mut()
            .find(|(fields, _)| names(fields) == names(&case.fields))
        {
            Some((_, codes)) => codes.push(code),
            None => groups.push((&case.fields, vec![code])),
        }
    }
    match &groups[..] {
        [] => json!([diagram::diagram(&model.fields, "")]),
        _ => each(groups, |(fields, codes)| {
            diagram::diagram(fields, &kinds(&codes, selector).join(", "))
        }),
    }
}

fn field(model: &Field, record: &Record, selector: Option<&Selector>, site: &Site) -> Value {
    let offset = model.offset.fixed();
    let link = match &model.kind {
        Kind::Uint(_, Some(enumeration)) => site.enum_link(&enumeration.name),
        Kind::Record(inner) => {
            let declares = |file: &File| file.records.iter().any(|it| it.name == inner.name);
            site.link(&inner.name, format!("record-{}", inner.name), declares)
        }
        _ => Value::Null,
    };
    let field = json!({
        "name": model.name,
        "offset": offset,
        "hex": offset.map(|offset| format!("{offset:02X}")).unwrap_or_default(),
        "place": place(model, record),
        "size": model.extent.fixed(),
        "length": extent(model),
        "type": type_name(&model.kind),
        "holds": holds(model),
        "link": link,
        "constant": model.constant.as_ref().map(|it| one_line(&it.shown())).unwrap_or_default(),
        "default": model.default.as_ref().map(|it| one_line(&it.shown())).unwrap_or_default(),
        "bits": match &model.kind {
            Kind::Flags(_, flags) => bits(flags, selector, site),
            _ => json!([]),
        },
    });
    noted(used(field, &model.usage, selector), &model.notes)
}

fn used(mut object: Value, usage: &Usage, selector: Option<&Selector>) -> Value {
    let when = selector.map(|selector| kinds(&usage.when, selector));
    object["label"] = prose(&usage.label).into();
    object["set_by"] = prose(&usage.set_by.join(", ")).into();
    object["redefines"] = usage.redefines.clone().unwrap_or_default().into();
    object["when"] = when.unwrap_or_default().join(", ").into();
    object
}

/// The displacement in decimal, or how it follows a field of varying size.
fn place(field: &Field, record: &Record) -> String {
    let Some(after) = field.offset.after else {
        return field.offset.plus.to_string();
    };
    let is_before = |it: &&Field| it.extent.varying().is_some_and(|it| it.index == after);
    let before = record
        .fields
        .iter()
        .find(is_before)
        .map(|it| it.name.as_str());
    let before = before.filter(|name| !name.is_empty()).unwrap_or("reserved");
    match field.offset.plus {
        0 => format!("after {before}"),
        plus => format!("{plus} after {before}"),
    }
}

fn extent(field: &Field) -> String {
    let times = |count: String| match field.list {
        Some(Element::Fixed(size)) => format!("{count} × {size}"),
        _ => format!("{count} × varying"),
    };
    let in_steps = |length: String| match field.list {
        Some(Element::Fixed(size)) => format!("{length}, {size} each"),
        _ => length,
    };
    match (&field.extent, field.list) {
        (Extent::Fixed(all), Some(Element::Fixed(size))) => times((all / size.max(1)).to_string()),
        (Extent::Fixed(size), _) => size.to_string(),
        (Extent::Varying(varying), _) => match &varying.end {
            End::Sized(formula) => in_steps(prose(&formula.text)),
            End::Counted(formula) if formula.steps.is_empty() => times(prose(&formula.text)),
            End::Counted(formula) => times(format!("({})", prose(&formula.text))),
            End::Times(1) => "varying".to_owned(),
            End::Times(count) => times(count.to_string()),
            End::Until(end) => in_steps(format!("up to {}", lommon_field::hex::quoted(end))),
            End::Rest => in_steps("the rest".to_owned()),
        },
    }
}

/// The `type` of the spec language.
pub(super) fn type_name(kind: &Kind) -> &'static str {
    match kind {
        Kind::Uint(..) => "uint",
        Kind::Int(_) => "int",
        Kind::Flags(..) => "flags",
        Kind::Decimal(form) if form.packed => "packed",
        Kind::Decimal(_) => "zoned",
        Kind::HexFloat => "hex_float",
        Kind::Text(_) => "text",
        Kind::Bytes => "bytes",
        Kind::Record(_) => "record",
        Kind::Reserved { .. } => "reserved",
    }
}

/// The type, and whatever about it is not the default.
fn holds(field: &Field) -> String {
    let kind = &field.kind;
    let mut words = vec![type_name(kind).replace('_', " ")];
    match *kind {
        Kind::Uint(Endian::Little, _)
        | Kind::Int(Endian::Little)
        | Kind::Flags(Endian::Little, _) => {
            words.push("little-endian".to_owned());
        }
        Kind::Decimal(form) => {
            words.extend((form.scale > 0).then(|| counted(form.scale, "decimal")));
            words.extend(matches!(form.signing, Signing::Unsigned).then(|| "unsigned".to_owned()));
        }
        Kind::Text(code_page) if code_page != CodePage::Cp037 => words.push(code_page.to_string()),
        Kind::Reserved { fill } if fill != 0 => words.push(hex(fill.into(), 1)),
        _ => {}
    }
    if field.may_be_null() {
        let fillers: Vec<_> = field.null_if.iter().map(|&it| hex(it.into(), 1)).collect();
        words.push(format!("null if all {}", fillers.join(" or ")));
    }
    words.join(", ")
}

pub(super) fn flags(model: &Flags, site: &Site) -> Value {
    let flags = json!({"name": model.name, "size": model.size, "bits": bits(model, None, site)});
    noted(flags, &model.notes)
}

fn bits(model: &Flags, selector: Option<&Selector>, site: &Site) -> Value {
    let width = 8 * model.size as u32;
    each(&model.bits, |it| {
        let (first, last) = (
            it.mask.leading_zeros() + width - 64,
            width - 1 - it.mask.trailing_zeros(),
        );
        let bits = json!({
            "name": it.name,
            "mask": it.mask,
            "hex": hex(it.mask, model.size),
            "numbers": if first == last { first.to_string() } else { format!("{first}-{last}") },
            "pattern": pattern(it.mask, width, if it.is_flag() { '1' } else { 'x' }),
            "link": it.enumeration.as_ref().map(|it| site.enum_link(&it.name)),
        });
        noted(used(bits, &it.usage, selector), &it.notes)
    })
}

/// `1... ....`, as the manuals draw a bit.
fn pattern(mask: u64, width: u32, mark: char) -> String {
    let mut pattern = String::new();
    for bit in (0..width).rev() {
        pattern.push(if mask >> bit & 1 == 1 { mark } else { '.' });
        pattern.extend((bit % 4 == 0 && bit > 0).then_some(' '));
    }
    pattern
}
