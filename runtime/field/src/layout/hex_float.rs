//! IBM hexadecimal floating point: a sign, a power of 16 in excess 64, and a fraction.

use super::binary::{Endian, put, uint};
use crate::{Error, Result};

const EXCESS: i32 = 64;

/// The nearest `f64`. A long fraction has up to three bits more than that holds.
#[inline]
pub fn read(bytes: &[u8]) -> f64 {
    let fraction = uint(&bytes[1..], Endian::Big) as f64;
    let exponent = i32::from(bytes[0] & 0x7F) - EXCESS;
    let size = fraction * power_of_two(4 * exponent - fraction_bits(bytes));
    if bytes[0] & 0x80 == 0 { size } else { -size }
}

/// Writes the nearest normalised number. Beyond the format's range there is none.
pub fn write(bytes: &mut [u8], value: f64) -> Result<()> {
    let (characteristic, fraction) = split(value.abs(), fraction_bits(bytes)).ok_or_else(|| {
        let expected = "0, or a size from 5.4e-79 to 7.2e75";
        Error::new(expected, format_args!("{value:e}"))
    })?;
    bytes[0] = u8::from(value.is_sign_negative()) << 7 | characteristic;
    put(&mut bytes[1..], fraction, Endian::Big);
    Ok(())
}

fn split(size: f64, bits: i32) -> Option<(u8, u64)> {
    if size == 0.0 {
        return Some((0, 0));
    }
    let fraction_at = |exponent: i32| (size * power_of_two(bits - 4 * exponent)).round_ties_even();
    let full = power_of_two(bits);
    let binary_exponent = (size.to_bits() >> 52) as i32 - 1023;
    let mut exponent = (binary_exponent.div_euclid(4) + 1).clamp(-EXCESS, EXCESS - 1);
    if fraction_at(exponent) == full && exponent < EXCESS - 1 {
        exponent += 1;
    }
    let fraction = fraction_at(exponent);
    // The largest long numbers read as 16 to the 63rd, so that has to be written too; and below
    // the normal range only an exact fraction will do.
    let exact = fraction * power_of_two(4 * exponent - bits) == size;
    let fits = (full / 16.0..full).contains(&fraction) || (exact && fraction <= full);
    let largest = (1 << bits) - 1;
    fits.then(|| ((exponent + EXCESS) as u8, (fraction as u64).min(largest)))
}

#[inline]
fn fraction_bits(bytes: &[u8]) -> i32 {
    8 * (bytes.len() as i32 - 1)
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
