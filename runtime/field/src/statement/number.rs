//! Numbers, in the ways that statements write them.

use super::error::{ErrorKind, Fault, quoted};
use super::reader::Span;
use super::table::{Notation, Number, alternatives, describe};

const K: u64 = 1024;

impl Notation {
    /// The digits of a text that is written this way, and their radix.
    fn digits(self, text: &str) -> Option<(&str, u32)> {
        let (digits, radix) = match self {
            Self::Decimal => (text, 10),
            Self::Hex => (text, 16),
            Self::QuotedHex => (text.strip_prefix("X'")?.strip_suffix('\'')?, 16),
            Self::K => (text.strip_suffix('K')?, 10),
        };
        let valid = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
        valid.then_some((digits, radix))
    }

    fn write(self, number: u64) -> String {
        match self {
            Self::Hex => format!("{number:X}"),
            Self::QuotedHex => format!("X'{number:X}'"),
            Self::K if number.is_multiple_of(K) => format!("{}K", number / K),
            Self::Decimal | Self::K => number.to_string(),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Decimal => "a decimal number",
            Self::Hex => "hex digits",
            Self::QuotedHex => "X'hex digits'",
            Self::K => "a number with K after it",
        }
    }
}

impl Number {
    /// How it is written, in words.
    pub fn description(&self) -> String {
        let ways = alternatives(self.notations.iter().map(|it| it.description()));
        if self.signed {
            format!("+ or - and {ways}")
        } else {
            ways
        }
    }

    /// `1 to 9`, in its first notation.
    pub fn range_description(&self) -> String {
        self.range_in(self.notations.first().copied().unwrap_or(Notation::Decimal))
    }

    fn range_in(&self, notation: Notation) -> String {
        format!(
            "{} to {}",
            notation.write(self.range.0),
            notation.write(self.range.1)
        )
    }
}

pub(super) fn read(number: &Number, span: Span) -> Result<i128, Fault> {
    let found = || quoted(span.text);
    let fault = |kind, message: String| Err(Fault::new(kind, span.at, message));
    let unsigned = if number.signed {
        span.text.strip_prefix(['+', '-'])
    } else {
        Some(span.text)
    };
    let mut notations = number.notations.iter();
    let written = notations.find_map(|&it| Some((it, it.digits(unsigned?)?)));
    let Some((notation, (digits, radix))) = written else {
        let message = format!("expected {}, found {}", number.description(), found());
        return fault(ErrorKind::BadNumber, message);
    };
    if let Some((low, high)) = number.digits
        && !(low..=high).contains(&(digits.len() as u64))
    {
        let message = format!("{} must have {} digits", found(), describe((low, high)));
        return fault(ErrorKind::BadNumber, message);
    }
    let unit = if notation == Notation::K { K } else { 1 };
    let value = u64::from_str_radix(digits, radix)
        .ok()
        .and_then(|it| it.checked_mul(unit));
    let Some(value) = value.filter(|it| (number.range.0..=number.range.1).contains(it)) else {
        let message = format!("{} is outside {}", found(), number.range_in(notation));
        return fault(ErrorKind::OutOfRange, message);
    };
    if !value.is_multiple_of(number.multiple_of) {
        let step = notation.write(number.multiple_of);
        return fault(
            ErrorKind::OutOfRange,
            format!("{} is no multiple of {step}", found()),
        );
    }
    Ok(if span.text.starts_with('-') {
        -i128::from(value)
    } else {
        value.into()
    })
}
