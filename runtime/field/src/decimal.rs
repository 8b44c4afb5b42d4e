//! Exact decimal numbers.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::{Error, Result};

/// A whole number of units, each a power of ten: 1234.50 is 123450 units at scale 2.
///
/// Numbers compare by value, whatever their scales. Nothing is ever rounded.
#[derive(Clone, Copy, Default)]
pub struct Decimal {
    units: i128,
    scale: u8,
}

impl Decimal {
    /// `units` divided by ten `scale` times.
    #[inline]
    pub const fn new(units: i128, scale: u8) -> Self {
        Self { units, scale }
    }

    /// The number without its point.
    #[inline]
    pub const fn units(self) -> i128 {
        self.units
    }

    /// The number of digits after the point.
    #[inline]
    pub const fn scale(self) -> u8 {
        self.scale
    }

    /// The same number at another scale, unless that would round it or overflow.
    #[inline]
    pub fn rescale(self, scale: u8) -> Option<Self> {
        if scale == self.scale || self.units == 0 {
            return Some(Self::new(self.units, scale));
        }
        let factor = 10i128.checked_pow(scale.abs_diff(self.scale).into())?;
        let units = if scale > self.scale {
            self.units.checked_mul(factor)?
        } else {
            (self.units % factor == 0).then(|| self.units / factor)?
        };
        Some(Self::new(units, scale))
    }

    /// Appends the number's text, as it prints.
    #[inline]
    #[doc(hidden)]
    pub fn append_to(self, out: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let size = self.units.unsigned_abs();
        let digits = match u64::try_from(size) {
            Ok(small) => buffer.format(small).as_bytes(),
            Err(_) => buffer.format(size).as_bytes(),
        };
        let scale = usize::from(self.scale);
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(scale));
        if self.units < 0 {
            out.push(b'-');
        }
        out.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
        if scale > 0 {
            out.push(b'.');
            out.resize(out.len() + scale - fraction.len(), b'0');
            out.extend_from_slice(fraction);
        }
    }
}

impl<T: Into<i128>> From<T> for Decimal {
    #[inline]
    fn from(whole: T) -> Self {
        Self::new(whole.into(), 0)
    }
}

impl Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.append_to(&mut text);
        let text = String::from_utf8_lossy(&text);
        f.pad_integral(self.units >= 0, "", text.trim_start_matches('-'))
    }
}

impl Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl FromStr for Decimal {
    type Err = Error;

    /// Reads `-12.50` or `1.25e3`.
    fn from_str(text: &str) -> Result<Self> {
        parse(text).ok_or_else(|| {
            let shown: String = text.chars().take(60).collect();
            Error::new("a decimal number of up to 38 digits", shown)
        })
    }
}

fn parse(text: &str) -> Option<Decimal> {
    let (number, exponent) = match text.split_once(['e', 'E']) {
        Some((number, exponent)) => (number, exponent.parse::<i16>().ok()?),
        None => (text, 0),
    };
    let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut units = 0i128;
    for digit in whole.chars().chain(fraction.chars()) {
        units = units.checked_mul(10)?;
        units = units.checked_add(digit.to_digit(10)?.into())?;
    }
    if number.starts_with('-') {
        units = -units;
    }
    let scale = i64::try_from(fraction.len()).ok()? - i64::from(exponent);
    match u32::try_from(-scale) {
        Ok(zeros) => Some(units.checked_mul(10i128.checked_pow(zeros)?)?.into()),
        Err(_) => Some(Decimal::new(units, scale.try_into().ok()?)),
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        // A number that overflows at the common scale is the one further from zero.
        match (self.rescale(scale), other.rescale(scale)) {
            (Some(left), Some(right)) => left.units.cmp(&right.units),
            (None, _) => self.units.cmp(&0),
            (_, None) => 0.cmp(&other.units),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let shortest = (0..self.scale).find_map(|scale| self.rescale(scale));
        let shortest = shortest.unwrap_or(*self);
        (shortest.units, shortest.scale).hash(state);
    }
}
