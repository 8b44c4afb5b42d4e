//! One field, checked alone.

use super::literal::literal;
use super::shape::{Shape, position, shape};
use super::types::kind;
use super::{Owner, Records, flags};
use crate::check::Checker;
use crate::fault::{Faults, Place};
use crate::model::record::{Extent, Field, Offset};
use crate::syntax::Scalar;
use crate::syntax::record::{self as syntax, Filler, Kind as Type, Several};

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
        null_if: null_if(syntax, owner),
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

/// No decimal is made of one of these bytes alone, so none is hidden.
fn null_if(syntax: &syntax::Field, owner: &Owner<'_>) -> Vec<u8> {
    let byte = |filler: &Filler| match filler {
        Filler::Blanks => owner.defaults.code_page.blank(),
        Filler::LowValues => u8::MIN,
        Filler::HighValues => u8::MAX,
    };
    let fillers = syntax.null_if.iter().flat_map(Several::as_slice);
    fillers.map(byte).collect()
}

/// Reports each key that the field's type does not take.
fn check_keys(syntax: &syntax::Field, place: &Place, faults: &mut Faults) {
    use Type::{Flags, Int, Packed, Record, Reserved, Text, Uint, Zoned};
    let binary = (&[Uint, Int, Flags][..], "uint, int and flags");
    let decimal = (&[Packed, Zoned][..], "packed and zoned");
    let encoding = &syntax.encoding;
    let mut only_for = |key, is_given: bool, (types, names): (&[Type], &str)| {
        if is_given && !types.contains(&syntax.kind) {
            let message = format!("`{key}` is only for {names} fields");
            faults.report("keys", &place.at(key), message);
        }
    };
    only_for("enum", syntax.enumeration.is_some(), (&[Uint], "uint"));
    only_for("bits", syntax.bits.is_some(), (&[Flags], "flags"));
    only_for("flags", syntax.flags.is_some(), (&[Flags], "flags"));
    only_for("record", syntax.record.is_some(), (&[Record], "record"));
    only_for("scale", syntax.scale.is_some(), decimal);
    only_for("signed", syntax.signed.is_some(), decimal);
    only_for("null_if", syntax.null_if.is_some(), decimal);
    only_for("fill", syntax.fill.is_some(), (&[Reserved], "reserved"));
    only_for("code_page", encoding.code_page.is_some(), (&[Text], "text"));
    only_for("endian", encoding.endian.is_some(), binary);

    let fixes = syntax.constant.is_some() || syntax.default.is_some();
    if syntax.constant.is_some() && syntax.default.is_some() {
        faults.report("keys", &place.at("default"), "a `const` needs no `default`");
    } else if syntax.constant.is_some() && syntax.null_if.is_some() {
        faults.report("keys", &place.at("null_if"), "a `const` cannot be null");
    } else if syntax.usage.redefines.is_some() && (fixes || syntax.kind == Reserved) {
        let message = "a redefinition cannot be reserved, or have `const` or `default`";
        faults.report("keys", &place.at("redefines"), message);
    }
}
