//! How many bytes a field takes, as far as its own keys tell.

use lommon_field::layout::formula::Step;

use super::formula::{self, Parsed};
use crate::check::facts;
use crate::fault::{Faults, Place};
use crate::model::record::{Element, LARGEST};
use crate::syntax::Scalar;
use crate::syntax::record::{self as syntax, Kind as Type};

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

/// The offset and the size of one value, as far as the field gives them.
pub(super) fn position(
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

/// The whole field's elements and end, given the shape of `one` value.
pub(super) fn shape(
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
