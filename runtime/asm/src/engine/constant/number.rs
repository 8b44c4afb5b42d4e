//! Fixed and floating-point constants, worked out exactly and then rounded half up.

use super::Modifiers;
use super::bits::Bits;
use super::digits::{digits, split_sign};
use crate::engine::Checked;
use crate::engine::scanner::brief;

const MOST_DIGITS: usize = 100;
const LARGEST_EXPONENT: i32 = 200;
/// Enough to keep every digit that counts of the smallest number that can be written.
const FRACTION_BYTES: usize = 192;

const EXPONENT_BIAS: i32 = 64;
const LONG_BYTES: usize = 8;
const LONG_DIGITS: usize = 14;

/// A number as written, with [`FRACTION_BYTES`] bytes after the point.
struct Exact {
    is_negative: bool,
    /// Most significant first.
    bytes: Vec<u8>,
}

impl Exact {
    fn parse(text: &str, exponent: i32) -> Checked<Self> {
        let malformed = || format!("'{}' is not a number", brief(text));
        let (is_negative, unsigned) = split_sign(text.trim());
        let (mantissa, power) = unsigned.split_once(['E', 'e']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = digits(&format!("{whole}{fraction}"), 10).ok_or_else(malformed)?;
        let power = i32::from(power.parse::<i16>().map_err(|_| malformed())?) + exponent;
        if digits.len() > MOST_DIGITS || power.abs() > LARGEST_EXPONENT {
            return Err(out_of_range(text));
        }
        let mut exact = Self {
            is_negative,
            bytes: Vec::new(),
        };
        for digit in digits {
            exact.multiply_add(10, digit.into());
        }
        exact.bytes.extend([0; FRACTION_BYTES]);
        exact.scale(10, power - fraction.len() as i32);
        Ok(exact)
    }

    /// Multiplies by `radix` to the `power`.
    fn scale(&mut self, radix: u32, power: i32) {
        (0..power).for_each(|_| self.multiply_add(radix, 0));
        (power..0).for_each(|_| self.divide(radix));
    }

    fn multiply_add(&mut self, factor: u32, mut carry: u32) {
        for byte in self.bytes.iter_mut().rev() {
            carry += u32::from(*byte) * factor;
            *byte = carry as u8;
            carry >>= u8::BITS;
        }
        if carry > 0 {
            self.bytes.insert(0, carry as u8);
        }
    }

    fn divide(&mut self, divisor: u32) {
        let mut remainder = 0;
        for byte in &mut self.bytes {
            remainder = remainder << u8::BITS | u32::from(*byte);
            *byte = (remainder / divisor) as u8;
            remainder %= divisor;
        }
    }
}

fn out_of_range(text: &str) -> String {
    format!("'{}' is out of the constant's range", brief(text))
}

/// A two's complement number. A positive one may fill the sign bit too, as in `IL1'200'`.
pub(super) fn fixed(text: &str, modifiers: Modifiers, width: u32) -> Checked<Bits> {
    let mut exact = Exact::parse(text, modifiers.exponent)?;
    exact.scale(2, modifiers.scale);
    let (whole, fraction) = exact.bytes.split_at(exact.bytes.len() - FRACTION_BYTES);
    let append = |number: i128, &byte: &u8| number.checked_mul(256).map(|n| n + i128::from(byte));
    let magnitude = whole.iter().try_fold(0, append);
    let magnitude = magnitude.and_then(|whole| whole.checked_add((fraction[0] >> 7).into()));
    let number = magnitude.map(|number| if exact.is_negative { -number } else { number });
    match number.filter(|number| (-(1 << (width - 1))..1 << width).contains(number)) {
        Some(number) => Ok(Bits::of_number(number, width)),
        None => Err(out_of_range(text)),
    }
}

/// Hexadecimal floating point. The second half of an extended number has a sign and exponent too.
pub(super) fn float(text: &str, modifiers: Modifiers, width: u32) -> Checked<Bits> {
    let exact = Exact::parse(text, modifiers.exponent)?;
    let size = width.div_ceil(u8::BITS) as usize;
    let places = 2 * (size - size.div_ceil(LONG_BYTES));
    let digits = exact.bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let digits: Vec<u8> = digits.skip_while(|&digit| digit == 0).collect();
    let mut exponent = digits.len() as i32 - 2 * FRACTION_BYTES as i32 + modifiers.scale;
    let scaled = std::iter::repeat_n(0, modifiers.scale as usize).chain(digits.iter().copied());
    let kept = scaled.chain(std::iter::repeat(0)).take(places + 1);
    let mut fraction = (kept.fold(0, |all: u128, digit| all << 4 | u128::from(digit)) + 8) >> 4;
    if fraction >> (4 * places) > 0 {
        fraction >>= 4;
        exponent += 1;
    }
    let exponents = match digits.is_empty() {
        true => [0, 0],
        false if (-EXPONENT_BIAS..EXPONENT_BIAS).contains(&exponent) => {
            [exponent, exponent - LONG_DIGITS as i32].map(|e| (e + EXPONENT_BIAS) as u8 & 0x7F)
        }
        false => return Err(out_of_range(text)),
    };
    let mut bytes = fraction.to_be_bytes()[size_of::<u128>() - places / 2..].to_vec();
    for (at, exponent) in (0..size).step_by(LONG_BYTES).zip(exponents) {
        bytes.insert(at, u8::from(exact.is_negative) << 7 | exponent);
    }
    Ok(Bits::leftmost(bytes, width, 0).0)
}
