//! Binary numbers of one to eight bytes, and the bits in them.

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Endian {
    #[default]
    Big,
    Little,
}

#[inline]
pub fn uint(bytes: &[u8], endian: Endian) -> u64 {
    let big = match *bytes {
        [] => return 0,
        [a] => return a.into(),
        [a, b] => u16::from_be_bytes([a, b]).into(),
        [a, b, c] => u32::from_be_bytes([0, a, b, c]).into(),
        [a, b, c, d] => u32::from_be_bytes([a, b, c, d]).into(),
        [a, b, c, d, e] => u64::from_be_bytes([0, 0, 0, a, b, c, d, e]),
        [a, b, c, d, e, f] => u64::from_be_bytes([0, 0, a, b, c, d, e, f]),
        [a, b, c, d, e, f, g] => u64::from_be_bytes([0, a, b, c, d, e, f, g]),
        [.., a, b, c, d, e, f, g, h] => u64::from_be_bytes([a, b, c, d, e, f, g, h]),
    };
    match endian {
        Endian::Big => big,
        Endian::Little => big.swap_bytes() >> spare_bits(bytes),
    }
}

#[inline]
pub fn int(bytes: &[u8], endian: Endian) -> i64 {
    (uint(bytes, endian) << spare_bits(bytes)).cast_signed() >> spare_bits(bytes)
}

/// Writes the low bytes of `value`.
#[inline]
pub fn put(bytes: &mut [u8], value: u64, endian: Endian) {
    let size = bytes.len();
    match endian {
        Endian::Big => bytes.copy_from_slice(&value.to_be_bytes()[8 - size..]),
        Endian::Little => bytes.copy_from_slice(&value.to_le_bytes()[..size]),
    }
}

#[inline]
pub fn set_uint(bytes: &mut [u8], value: i128, endian: Endian) -> Result<()> {
    within(value, 0, (u64::MAX >> spare_bits(bytes)).into())?;
    put(bytes, value as u64, endian);
    Ok(())
}

#[inline]
pub fn set_int(bytes: &mut [u8], value: i128, endian: Endian) -> Result<()> {
    let most = i128::from(i64::MAX >> spare_bits(bytes));
    within(value, -most - 1, most)?;
    put(bytes, value as u64, endian);
    Ok(())
}

/// The bits of `word` under `mask`, as a number.
#[inline]
pub const fn bits(word: u64, mask: u64) -> u64 {
    (word & mask) >> mask.trailing_zeros()
}

/// `word` with the low bits of `value` under `mask`.
#[inline]
pub const fn with_bits_wrapping(word: u64, mask: u64, value: u64) -> u64 {
    word & !mask | value << mask.trailing_zeros() & mask
}

#[inline]
pub fn with_bits(word: u64, mask: u64, value: i128) -> Result<u64> {
    within(value, 0, bits(mask, mask).into())?;
    Ok(with_bits_wrapping(word, mask, value as u64))
}

#[inline]
pub fn set_bits(bytes: &mut [u8], mask: u64, value: i128, endian: Endian) -> Result<()> {
    put(bytes, with_bits(uint(bytes, endian), mask, value)?, endian);
    Ok(())
}

#[inline]
fn spare_bits(bytes: &[u8]) -> usize {
    64 - 8 * bytes.len()
}

#[inline]
fn within(value: i128, least: i128, most: i128) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    let expected = format_args!("a number from {least} to {most}");
    Err(Error::new(expected, value))
}
