//! One field, checked alone.

use std::sync::Arc;

use lommon_field::layout::Signing;
use lommon_field::layout::formula::Step;

use super::formula::{self, Parsed};
use super::literal::literal;
use super::{Defaults, Owner, Records, flags, unknown};
use crate::check::{Checker, facts};
use crate::fault::{Faults, Place};
use crate::model::record::{
    DecimalForm, Element, Extent, Field, Flags, Kind, LARGEST, Offset, largest,
};
use crate::names;
use crate::syntax::Scalar;
use crate::syntax::record::{self as syntax, Kind as Type};

/// A field whose offset and extent are not yet worked out.
#[derive(Clone)]
pub(super) struct Draft {
    pub(super) place: Place,
    pub(super) field: Field,
    /// Its offset, if the spec gives one.
    pub(super) at: Option<usize>,
    pub(super) shape: Shape,
}

impl Draft {
    pub(super) fn is_fixed(&self) -> bool {
        matches!(self.shape, Shape::Fixed(_))
    }

    /// What a message calls it.
    pub(super) fn title(&self) -> String {
        match self.field.name.as_str() {
            "" => "a reserved field".to_owned(),
            name => format!("`{name}`"),
        }
    }
}

/// How a field ends.
#[derive(Clone)]
pub(super) enum Shape {
    Fixed(usize),
    Sized(Formula),
    Counted(Formula),
    Times(usize),
    Until(Vec<u8>),
    Rest,
}

/// A formula whose field is not yet looked up.
#[derive(Clone)]
pub(super) struct Formula {
    pub(super) place: Place,
    pub(super) text: String,
    pub(super) field: String,
    pub(super) steps: Vec<Step>,
}

pub(super) fn draft(
    syntax: &syntax::Field,
    place: Place,
    owner: &Owner<'_>,
    records: &mut Records<'_>,
    checker: &mut Checker<'_>,
) -> Option<Draft> {
    let name = name(syntax, &place, checker);
    check_keys(syntax, &place, checker.faults);
    let usage = flags::usage(&syntax.usage, &place, Some(owner), checker.faults);
    let (at, mut size) = position(syntax, &place, checker.faults)?;
    let kind = kind(syntax, &place, &mut size, owner, records, checker)?;
    let faults = &mut *checker.faults;
    let (list, shape) = shape(syntax, size?, &place, faults)?;
    let single = match (list, &shape) {
        (None, Shape::Fixed(size)) => Some(*size),
        _ => None,
    };
    let mut literal = |key, given: &Option<Scalar>| {
        literal(given.as_ref()?, &kind, single, &place.at(key), faults)
    };
    let field = Field {
        name,
        notes: syntax.notes.clone(),
        usage: usage?,
        constant: literal("const", &syntax.constant),
        default: literal("default", &syntax.default),
        kind,
        offset: Offset::at(0),
        extent: Extent::Fixed(0),
        list,
        computed: false,
        computed_bits: 0,
        extra_key: String::new(),
    };
    Some(Draft {
        place,
        field,
        at,
        shape,
    })
}

fn name(syntax: &syntax::Field, place: &Place, checker: &mut Checker<'_>) -> String {
    match (&syntax.name, syntax.kind) {
        (None, Type::Reserved) => {}
        (None, _) => checker
            .faults
            .report("missing-key", place, "the key `name` is missing"),
        (Some(_), Type::Reserved) => {
            let message = "a reserved field has no name; give it a `label`, or the type `bytes`";
            checker.faults.report("keys", &place.at("name"), message);
        }
        (Some(name), _) => {
            checker.name(name, place);
            return name.clone();
        }
    }
    String::new()
}

/// Reports each key that the field's type does not take.
fn check_keys(syntax: &syntax::Field, place: &Place, faults: &mut Faults) {
    use Type::{Flags, Int, Packed, Record, Reserved, Text, Uint, Zoned};
    let keys: [(&str, bool, &[Type], &str); 9] = [
        ("enum", syntax.enumeration.is_some(), &[Uint], "uint"),
        ("bits", syntax.bits.is_some(), &[Flags], "flags"),
        ("flags", syntax.flags.is_some(), &[Flags], "flags"),
        ("record", syntax.record.is_some(), &[Record], "record"),
        (
            "scale",
            syntax.scale.is_some(),
            &[Packed, Zoned],
            "packed and zoned",
        ),
        (
            "signed",
            syntax.signed.is_some(),
            &[Packed, Zoned],
            "packed and zoned",
        ),
        ("fill", syntax.fill.is_some(), &[Reserved], "reserved"),
        (
            "code_page",
            syntax.encoding.code_page.is_some(),
            &[Text],
            "text",
        ),
        (
            "endian",
            syntax.encoding.endian.is_some(),
            &[Uint, Int, Flags],
            "uint, int and flags",
        ),
    ];
    for (key, is_given, types, names) in keys {
        if is_given && !types.contains(&syntax.kind) {
            let message = format!("`{key}` is only for {names} fields");
            faults.report("keys", &place.at(key), message);
        }
    }
    let fixes = syntax.constant.is_some() || syntax.default.is_some();
    if syntax.constant.is_some() && syntax.default.is_some() {
        faults.report("keys", &place.at("default"), "a `const` needs no `default`");
    } else if syntax.usage.redefines.is_some() && (fixes || syntax.kind == Reserved) {
        let message = "a redefinition cannot be reserved, or have `const` or `default`";
        faults.report("keys", &place.at("redefines"), message);
    }
}

/// The offset and the size of one value, as far as the field gives them.
fn position(
    syntax: &syntax::Field,
    place: &Place,
    faults: &mut Faults,
) -> Option<(Option<usize>, Option<Shape>)> {
    let size = match &syntax.size {
        Some(size) => Some(amount(size, place.at("size"), Shape::Sized, faults)?),
        None => None,
    };
    let Some(columns) = &syntax.columns else {
        return Some((syntax.at, size));
    };
    let place = &place.at("columns");
    let Some((first @ 1.., last @ ..=LARGEST)) = columns.range() else {
        return faults.refuse(
            "bad-value",
            place,
            "write columns as 4-15 or 4, counting from 1",
        );
    };
    let width = last + 1 - first;
    let count = match syntax.count {
        Some(Scalar::Number(count @ 1..)) => usize::try_from(count).unwrap_or(usize::MAX),
        None if syntax.length.is_none() && syntax.until.is_none() => 1,
        _ => return faults.refuse("keys", place, "a list of varying size takes `at`"),
    };
    let agrees = |size: &Shape| matches!(size, Shape::Fixed(size) if *size == width / count);
    if syntax.at.is_some() {
        return faults.refuse("keys", place, "give `at` or `columns`, not both");
    } else if !width.is_multiple_of(count) || !size.as_ref().is_none_or(agrees) {
        let message = format!("these are {width} columns, which `size` and `count` do not fill");
        return faults.refuse("size", place, message);
    }
    Some((Some(first - 1), Some(Shape::Fixed(width / count))))
}

/// A number, `rest`, or a formula, of which `computed` makes a shape.
fn amount(
    scalar: &Scalar,
    place: Place,
    computed: fn(Formula) -> Shape,
    faults: &mut Faults,
) -> Option<Shape> {
    let text = scalar.to_string();
    let number = match (scalar, formula::parse(&text)) {
        _ if text == "rest" => return Some(Shape::Rest),
        (_, Ok(Parsed::Steps { field, steps })) => {
            return Some(computed(Formula {
                place,
                text,
                field,
                steps,
            }));
        }
        (_, Ok(Parsed::Number(number))) => usize::try_from(number).ok(),
        (Scalar::Text(_), Err(cause)) => return faults.refuse("formula", &place, cause),
        (_, Err(_)) => None,
    };
    match number {
        Some(number @ 1..=LARGEST) => Some(Shape::Fixed(number)),
        _ => faults.refuse(
            "size",
            &place,
            format_args!("this has to be 1 to {LARGEST}"),
        ),
    }
}

/// The field's type. A nested record or shared flags give `size` if the field does not.
fn kind(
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

/// The whole field's elements and end, given the shape of `one` value.
fn shape(
    syntax: &syntax::Field,
    one: Shape,
    place: &Place,
    faults: &mut Faults,
) -> Option<(Option<Element>, Shape)> {
    let element = match (&syntax.count, &syntax.length, &syntax.until, &one) {
        (None, None, None, _) => return Some((None, one)),
        _ if syntax.kind == Type::Reserved => {
            return faults.refuse("keys", place, "a reserved field cannot be a list");
        }
        (.., Shape::Fixed(size)) => Element::Fixed(*size),
        (.., Shape::Times(_)) => Element::Varying,
        _ => return faults.refuse("size", &place.at("size"), "in a list, `size` is a number"),
    };
    let shape = match (&syntax.count, &syntax.length, &syntax.until) {
        (Some(count), None, None) => {
            match (
                amount(count, place.at("count"), Shape::Counted, faults)?,
                element,
            ) {
                (Shape::Fixed(count), Element::Fixed(size)) => {
                    Shape::Fixed(count.saturating_mul(size))
                }
                (Shape::Fixed(count), Element::Varying) => Shape::Times(count),
                (shape, _) => shape,
            }
        }
        (None, Some(length), None) => {
            match amount(length, place.at("length"), Shape::Sized, faults)? {
                Shape::Fixed(_) => {
                    let message = "`length` is a formula; a list of fixed size takes `count`";
                    return faults.refuse("keys", &place.at("length"), message);
                }
                shape => shape,
            }
        }
        (None, None, Some(until)) => match facts::bytes(until) {
            Ok(bytes) if !bytes.is_empty() => Shape::Until(bytes),
            Ok(_) => return faults.refuse("bad-value", &place.at("until"), "give some bytes"),
            Err(cause) => return faults.refuse("bad-value", &place.at("until"), cause),
        },
        _ => return faults.refuse("keys", place, "give one of `count`, `length` and `until`"),
    };
    if matches!(shape, Shape::Fixed(size) if size > LARGEST) {
        let message = format!("the list has more than {LARGEST} bytes");
        return faults.refuse("size", &place.at("count"), message);
    }
    Some((Some(element), shape))
}
