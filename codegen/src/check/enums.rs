//! Enums, and the names and numbers that stand for their values.

use std::collections::HashMap;
use std::sync::Arc;

use lommon_field::layout::{Endian, binary};
use lommon_field::{CodePage, suggest};

use super::{Checker, Scope};
use crate::fault::{Faults, Place};
use crate::load::File;
use crate::model::record::{Enum, EnumValue};
use crate::names;
use crate::syntax::{self, Scalar};

/// The enums of a spec, by name.
pub(super) struct Enums(HashMap<String, Arc<Enum>>);

impl Enums {
    pub(super) fn check(files: &[&File<'_>], checker: &mut Checker<'_>) -> Self {
        let widths = widest_uses(files);
        let mut enums = HashMap::new();
        for file in files {
            let code_page = code_page(&file.syntax.encoding, &file.place, checker.faults);
            for (place, syntax) in file.place.items("enums", &file.syntax.enums) {
                checker.declare(&syntax.name, &[names::type_name(&syntax.name)], &place);
                let values = values(syntax, &place, code_page.unwrap_or_default(), checker);
                let sizes = values.iter().map(|it| bytes_for(it.value));
                let used = widths.get(syntax.name.as_str()).copied();
                enums.entry(syntax.name.clone()).or_insert(Arc::new(Enum {
                    name: syntax.name.clone(),
                    notes: syntax.notes.clone(),
                    size: sizes.chain(used).max().unwrap_or(1).clamp(1, 8),
                    values,
                }));
            }
        }
        Self(enums)
    }

    pub(super) fn get(&self, name: &str) -> Option<Arc<Enum>> {
        self.0.get(name).cloned()
    }

    /// The enum that the `enum` key at `place` names, for a number whose largest value is `most`.
    pub(super) fn find(
        &self,
        name: &str,
        most: u64,
        place: &Place,
        faults: &mut Faults,
    ) -> Option<Arc<Enum>> {
        let place = place.at("enum");
        let Some(found) = self.get(name) else {
            let mut known: Vec<&str> = self.0.keys().map(String::as_str).collect();
            known.sort_unstable();
            let message = format!("there is no enum `{name}`{}", suggest::hint(name, known));
            return faults.refuse("unknown-name", &place, message);
        };
        if let Some(EnumValue { name, value, .. }) = found.values.iter().find(|v| v.value > most) {
            let message = format!("its value `{name}` is {value}, and only 0 to {most} fit here");
            faults.report("size", &place, message);
        }
        Some(found)
    }
}

/// The code page that an `Encoding` at `place` gives, if any.
pub(super) fn code_page(
    encoding: &syntax::record::Encoding,
    place: &Place,
    faults: &mut Faults,
) -> Option<CodePage> {
    let parsed = encoding.code_page.as_ref()?.to_string().parse();
    parsed.map_or_else(
        |e| faults.refuse("bad-value", &place.at("code_page"), e),
        Some,
    )
}

/// The number that a scalar stands for: itself, or a name of the enum.
pub(super) fn code(scalar: &Scalar, enumeration: Option<&Enum>) -> Result<u64, String> {
    match (scalar, enumeration) {
        (Scalar::Number(number), _) => Ok(*number),
        (Scalar::Text(name), Some(known)) => {
            known.by_name(name).map(|it| it.value).ok_or_else(|| {
                let hint = suggest::hint(name, known.names());
                format!("the enum `{}` has no value `{name}`{hint}", known.name)
            })
        }
        _ => Err(format!("expected a whole number from 0, found `{scalar}`")),
    }
}

fn values(
    syntax: &syntax::record::Enum,
    place: &Place,
    code_page: CodePage,
    checker: &mut Checker<'_>,
) -> Vec<EnumValue> {
    let mut scope = Scope::default();
    let mut seen: HashMap<u64, (&str, Place)> = HashMap::new();
    let mut values = Vec::new();
    for (place, it) in place.items("values", &syntax.values) {
        if checker.name(&it.name, &place) {
            scope.claim(
                &it.name,
                &[names::constant(&it.name)],
                &place,
                checker.faults,
            );
        }
        let Some(value) = number(it, &place, code_page, checker.faults) else {
            continue;
        };
        if let Some((first, there)) = seen.insert(value, (&it.name, place.clone())) {
            let message = format!("`{}` and `{first}` have the same value, {value}", it.name);
            let label = "first given here";
            (checker.faults).clash("duplicate-value", &place, message, &there, label);
        }
        values.push(EnumValue {
            name: it.name.clone(),
            label: it.label.clone(),
            notes: it.notes.clone(),
            value,
            text: it.text.clone(),
        });
    }
    values
}

fn number(
    syntax: &syntax::record::EnumValue,
    place: &Place,
    code_page: CodePage,
    faults: &mut Faults,
) -> Option<u64> {
    let text = match (syntax.value, &syntax.text) {
        (Some(value), None) => return Some(value),
        (None, Some(text)) => text,
        _ => return faults.refuse("keys", place, "give one of `value` and `text`"),
    };
    match code_page.encode_text(text) {
        Ok(codes) if (1..=8).contains(&codes.len()) => Some(binary::uint(&codes, Endian::Big)),
        Ok(_) => faults.refuse("size", &place.at("text"), "this needs 1 to 8 characters"),
        Err(error) => faults.refuse("bad-value", &place.at("text"), error),
    }
}

fn bytes_for(value: u64) -> usize {
    (u64::BITS - value.leading_zeros()).div_ceil(8) as usize
}

/// For each enum, the bytes of the widest field that uses it. Its Rust type has to hold them all.
fn widest_uses<'a>(files: &[&'a File<'_>]) -> HashMap<&'a str, usize> {
    let files = files.iter().map(|file| &file.syntax);
    let records = files.clone().flat_map(|file| &file.records);
    let fields = records.flat_map(|record| {
        let own = record.variants.iter().flat_map(|variant| &variant.fields);
        record.fields.iter().chain(own)
    });
    let shared_bits = files.flat_map(|file| &file.flags).flat_map(|it| &it.bits);
    let bits = fields.clone().flat_map(|field| field.bits.iter().flatten());
    let span = |range: &Option<Scalar>| {
        let (first, last) = range.as_ref()?.range()?;
        Some((last - first).saturating_add(1))
    };
    let of_fields = fields.map(|field| {
        let size = field.size.as_ref().and_then(Scalar::range);
        let size = size.map(|(size, _)| size).or(span(&field.columns));
        (&field.enumeration, size)
    });
    let of_bits = bits.chain(shared_bits).map(|bits| {
        let width = span(&bits.bits).or(bits.mask.map(|mask| mask.count_ones() as usize));
        (&bits.enumeration, width.map(|width| width.div_ceil(8)))
    });
    let mut widths = HashMap::new();
    for used in of_fields.chain(of_bits) {
        if let (Some(name), Some(size)) = used {
            let widest = widths.entry(name.as_str()).or_default();
            *widest = size.max(*widest);
        }
    }
    widths
}
