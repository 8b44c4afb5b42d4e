//! Names, numbers and text.

use std::ops::RangeInclusive;

use lommon_field::statement::table::{Bounds, Characters, Notation, Number, Type};

use super::Builder;
use crate::fault::Place;
use crate::syntax::{Scalar, grammar as syntax};

const DEFAULT_CHARACTERS: &str = "A-Z0-9$#@";
/// Enough for any 64-bit number, with zeros before it.
const MOST_DIGITS: u64 = 32;
const MOST_RANGES: usize = 100;

impl Builder<'_, '_> {
    pub(super) fn name_type(&mut self, value: &syntax::Value, place: &Place) -> Option<Type> {
        self.forbid_value_keys(
            value,
            &["type", "length", "characters", "first"],
            "for a name",
            place,
        );
        let length = self.bounds(value.length.as_ref(), 1..=u64::MAX, &place.at("length"));
        let characters = value.characters.as_deref().unwrap_or(DEFAULT_CHARACTERS);
        let characters = self.characters(characters, &place.at("characters"));
        let first = match &value.first {
            Some(first) => Some(self.characters(first, &place.at("first"))?),
            None => None,
        };
        Some(Type::Name {
            length: length?,
            characters: characters?,
            first,
        })
    }

    pub(super) fn text_type(&mut self, value: &syntax::Value, place: &Place) -> Option<Type> {
        self.forbid_value_keys(value, &["type", "length"], "for text", place);
        let length = self.bounds(value.length.as_ref(), 0..=u64::MAX, &place.at("length"))?;
        Some(Type::Text { length })
    }

    pub(super) fn number_type(&mut self, value: &syntax::Value, place: &Place) -> Option<Type> {
        let keys = [
            "type",
            "range",
            "notation",
            "digits",
            "signed",
            "multiple_of",
        ];
        self.forbid_value_keys(value, &keys, "for a number", place);
        let signed = value.signed.unwrap_or_default();
        let greatest = if signed {
            i64::MAX.unsigned_abs()
        } else {
            u64::MAX
        };
        let range = match &value.range {
            None => Some((0, u32::MAX.into())),
            range => self.bounds(range.as_ref(), 0..=greatest, &place.at("range")),
        };
        let notations = self.notations(value, &place.at("notation"));
        let digits = match &value.digits {
            None => None,
            digits => Some(self.bounds(digits.as_ref(), 1..=MOST_DIGITS, &place.at("digits"))?),
        };
        Some(Type::Number(Number {
            range: range?,
            digits,
            notations: notations?.into(),
            signed,
            multiple_of: value.multiple_of.unwrap_or(1).max(1),
        }))
    }

    fn notations(&mut self, value: &syntax::Value, place: &Place) -> Option<Vec<Notation>> {
        let written = value
            .notation
            .as_deref()
            .unwrap_or(&[syntax::Notation::Decimal]);
        let notations = written.iter().map(|notation| match notation {
            syntax::Notation::Decimal => Notation::Decimal,
            syntax::Notation::Hex => Notation::Hex,
            syntax::Notation::QuotedHex => Notation::QuotedHex,
            syntax::Notation::K => Notation::K,
        });
        let notations: Vec<_> = notations.collect();
        let message = if notations.is_empty() {
            "name at least one notation"
        } else if notations.contains(&Notation::Decimal) && notations.contains(&Notation::Hex) {
            "`10` could be either `decimal` or `hex`; `quoted_hex` can be told apart"
        } else {
            return Some(notations);
        };
        self.checker.faults.refuse("bad-value", place, message)
    }

    /// Reads `8`, `1-8` or `0-0xFFFF`. Nothing written means all that is `allowed`.
    pub(super) fn bounds(
        &mut self,
        written: Option<&Scalar>,
        allowed: RangeInclusive<u64>,
        place: &Place,
    ) -> Option<Bounds> {
        let (least, most) = (*allowed.start(), *allowed.end());
        let Some(text) = written.map(Scalar::to_string) else {
            return Some((least, most));
        };
        let number = |text: &str| match text.trim().strip_prefix("0x") {
            Some(hex) => u64::from_str_radix(hex, 16).ok(),
            None => text.trim().parse().ok(),
        };
        let (low, high) = text.split_once(['-', '–']).unwrap_or((&text, &text));
        let message = match number(low).zip(number(high)) {
            None => format!("expected a number or a range such as `1-8`, found `{text}`"),
            Some((low, high)) if low > high => "a range starts with its lower end".to_owned(),
            Some((low, _)) if low < least => format!("the least that this may be is {least}"),
            Some((_, high)) if high > most => format!("the most that this may be is {most}"),
            bounds => return bounds,
        };
        self.checker.faults.refuse("bad-value", place, message)
    }

    /// Reads `A-Z0-9$` or `^.`.
    fn characters(&mut self, written: &str, place: &Place) -> Option<Characters> {
        let listed = written.strip_prefix('^');
        let negated = listed.is_some();
        let listed: Vec<char> = listed
            .unwrap_or(written)
            .to_ascii_uppercase()
            .chars()
            .collect();
        let mut ranges = Vec::new();
        let mut rest = &listed[..];
        while let &[low, '-', high, ref after @ ..] | &[low @ high, ref after @ ..] = rest {
            ranges.push((low, high));
            rest = after;
        }
        let message = if listed.iter().any(|c| c.is_control()) {
            "a control character cannot stand on a card"
        } else if ranges.iter().any(|(low, high)| low > high) {
            "a range of characters starts with its lower end, as in `A-Z`"
        } else if ranges.len() > MOST_RANGES {
            "this list is too long; use ranges such as `A-Z`"
        } else if ranges.is_empty() && !negated {
            "list at least one character"
        } else {
            let ranges = ranges.into();
            return Some(Characters { ranges, negated });
        };
        self.checker.faults.refuse("bad-value", place, message)
    }
}
