//! A field's type, and the sizes that it allows.

use std::sync::Arc;

use lommon_field::layout::Signing;

use super::shape::Shape;
use super::{Defaults, Owner, Records, flags, unknown};
use crate::check::Checker;
use crate::fault::{Faults, Place};
use crate::model::record::{DecimalForm, Flags, Kind, largest};
use crate::names;
use crate::syntax::record::{self as syntax, Kind as Type};

/// The field's type. A nested record or shared flags give `size` if the field does not.
pub(super) fn kind(
    syntax: &syntax::Field,
    place: &Place,
    size: &mut Option<Shape>,
    owner: &Owner<'_>,
    records: &mut Records<'_>,
    checker: &mut Checker<'_>,
) -> Option<Kind> {
    let defaults = owner.defaults.with(&syntax.encoding, place, checker.faults);
    match (syntax.kind, &syntax.record, &syntax.flags, &syntax.bits) {
        (Type::Record, None, ..) => {
            checker
                .faults
                .refuse("missing-key", place, "the key `record` is missing")
        }
        (Type::Record, Some(name), ..) => {
            let record = records.nested(name, place, checker)?;
            adopt_size(size, record.size.fixed(), name, place, checker.faults);
            Some(Kind::Record(record))
        }
        (Type::Flags, _, Some(name), None) => {
            let Some(shared) = records.flags.get(name.as_str()) else {
                let message = unknown("shared flags", name, records.flags.keys().copied());
                return checker
                    .faults
                    .refuse("unknown-name", &place.at("flags"), message);
            };
            let shared = shared.clone()?;
            adopt_size(size, Some(shared.size), name, place, checker.faults);
            Some(Kind::Flags(defaults.endian, shared))
        }
        (Type::Flags, _, None, Some(bits)) => {
            let size = checked_size(syntax, size, place, checker.faults)?;
            let field = syntax.name.as_deref().unwrap_or_default();
            let name = format!("{}_{field}", owner.name);
            let title = format!("{}.{field}", owner.name);
            checker
                .module
                .claim(&title, &[names::type_name(&name)], place, checker.faults);
            let flags = Flags {
                name,
                notes: syntax.notes.clone(),
                shared: false,
                size,
                bits: flags::all_bits(bits, size, place, Some(owner), records.enums, checker),
            };
            Some(Kind::Flags(defaults.endian, Arc::new(flags)))
        }
        (Type::Flags, ..) => checker
            .faults
            .refuse("keys", place, "give one of `bits` and `flags`"),
        _ => {
            let size = checked_size(syntax, size, place, checker.faults)?;
            let find = |name| {
                records
                    .enums
                    .find(name, largest(size), place, checker.faults)
            };
            let enumeration = syntax.enumeration.as_deref().and_then(find);
            Some(match syntax.kind {
                Type::Uint => Kind::Uint(defaults.endian, enumeration),
                _ => simple_kind(syntax, defaults),
            })
        }
    }
}

fn simple_kind(syntax: &syntax::Field, defaults: Defaults) -> Kind {
    let packed = syntax.kind == Type::Packed;
    match syntax.kind {
        Type::Int => Kind::Int(defaults.endian),
        Type::Packed | Type::Zoned => Kind::Decimal(DecimalForm {
            packed,
            scale: syntax.scale.unwrap_or_default(),
            signing: match syntax.signed {
                Some(false) => Signing::Unsigned,
                None if !packed => Signing::MinusOnly,
                _ => Signing::Signed,
            },
        }),
        Type::HexFloat => Kind::HexFloat,
        Type::Text => Kind::Text(defaults.code_page),
        Type::Reserved => Kind::Reserved {
            fill: syntax.fill.unwrap_or(defaults.fill),
        },
        _ => Kind::Bytes,
    }
}

/// Gives a field the size of the thing that it holds, called `name`.
fn adopt_size(
    size: &mut Option<Shape>,
    own: Option<usize>,
    name: &str,
    place: &Place,
    faults: &mut Faults,
) {
    let message = match (&*size, own) {
        (None, _) => None,
        (Some(Shape::Fixed(given)), Some(own)) if *given == own => None,
        (_, Some(own)) => Some(format!("`{name}` has {own} bytes")),
        (_, None) => Some(format!("`{name}` tells its own size; leave this out")),
    };
    if let Some(message) = message {
        faults.report("size", &place.at("size"), message);
    }
    *size = Some(own.map_or(Shape::Times(1), Shape::Fixed));
}

/// Checks that the type can have this size. Gives 0 for a size that varies.
fn checked_size(
    syntax: &syntax::Field,
    size: &Option<Shape>,
    place: &Place,
    faults: &mut Faults,
) -> Option<usize> {
    let size = match size {
        None => return faults.refuse("missing-key", place, "give `size` or `columns`"),
        Some(Shape::Fixed(size)) => *size,
        Some(_) => 0,
    };
    let (fits, rule) = match syntax.kind {
        Type::Uint | Type::Int | Type::Flags => {
            ((1..=8).contains(&size), "a binary field has 1 to 8")
        }
        Type::Packed => ((1..=16).contains(&size), "a packed field has 1 to 16"),
        Type::Zoned => ((1..=31).contains(&size), "a zoned field has 1 to 31"),
        Type::HexFloat => (size == 4 || size == 8, "a hex float has 4 or 8"),
        Type::Text | Type::Bytes | Type::Record | Type::Reserved => (true, ""),
    };
    if fits {
        return Some(size);
    }
    let key = if syntax.size.is_some() {
        "size"
    } else {
        "columns"
    };
    faults.refuse("size", &place.at(key), format_args!("{rule} bytes"))
}
