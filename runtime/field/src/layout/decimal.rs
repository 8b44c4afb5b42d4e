//! Packed and zoned decimal fields.

use super::binary::{Endian, uint};
use super::mismatch;
use crate::error::counted;
use crate::{Decimal, Error, Result};

const UNSIGNED: u8 = 0xF;
const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;

/// The signs that a field is written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signing {
    /// C and D.
    Signed,
    /// F and D, as the System/3 and a keypunch write zoned numbers.
    MinusOnly,
    /// F alone.
    Unsigned,
}

impl Signing {
    /// The sign that writing gives a number.
    #[inline]
    pub fn sign(self, negative: bool) -> u8 {
        match (self, negative) {
            (Self::Unsigned, _) | (Self::MinusOnly, false) => UNSIGNED,
            (Self::Signed, false) => PLUS,
            (_, true) => MINUS,
        }
    }
}

#[inline]
pub fn is_minus(sign: u8) -> bool {
    (1u32 << MINUS | 1 << 0xB) >> (sign & 0xF) & 1 != 0
}

#[inline]
pub fn packed_sign(bytes: &[u8]) -> u8 {
    bytes[bytes.len() - 1] & 0xF
}

#[inline]
pub fn zoned_sign(bytes: &[u8]) -> u8 {
    bytes[bytes.len() - 1] >> 4
}

#[inline(always)]
pub fn packed(bytes: &[u8], scale: u8) -> Result<Decimal> {
    let (high, low) = bytes.split_at(bytes.len().saturating_sub(8));
    let (high, low) = (uint(high, Endian::Big), uint(low, Endian::Big) >> 4);
    let sign = packed_sign(bytes);
    if sign <= 9 || !all_digits(high) || !all_digits(low) {
        return Err(mismatch(
            "packed decimal (digits 0-9, then a sign A-F)",
            bytes,
        ));
    }
    let length = bytes.len();
    let size =
        i128::from(binary_of(high, length)) * 10i128.pow(15) + i128::from(binary_of(low, length));
    Ok(signed(size, sign, scale))
}

#[inline(always)]
pub fn zoned(bytes: &[u8], scale: u8) -> Result<Decimal> {
    const ZONES: u64 = 0xF0F0_F0F0_F0F0_F0F0;
    let sign = zoned_sign(bytes);
    let (mut size, mut valid) = (0, sign > 9);
    // Eight digits at a time, from the right. The first byte met has the sign for its zone.
    for (index, chunk) in bytes.rchunks(8).enumerate() {
        let word = uint(chunk, Endian::Big) | if index == 0 { 0xF0 } else { 0 };
        let digits = word & !ZONES;
        valid &= word & ZONES == ZONES >> (64 - 8 * chunk.len()) && all_digits(digits);
        size += i128::from(binary_of_bytes(digits, 10, chunk.len())) * 10i128.pow(8 * index as u32);
    }
    if !valid {
        let expected = "zoned decimal (F0-F9, the last zone a sign A-F)";
        return Err(mismatch(expected, bytes));
    }
    Ok(signed(size, sign, scale))
}

pub fn set_packed(bytes: &mut [u8], value: Decimal, scale: u8, signing: Signing) -> Result<()> {
    let mut digits = digits(value, 2 * bytes.len() - 1, scale, signing)?;
    let mut sign = Some(signing.sign(value.units() < 0));
    for byte in bytes.iter_mut().rev() {
        let low = sign.take().unwrap_or_else(&mut digits);
        *byte = digits() << 4 | low;
    }
    Ok(())
}

pub fn set_zoned(bytes: &mut [u8], value: Decimal, scale: u8, signing: Signing) -> Result<()> {
    let mut digits = digits(value, bytes.len(), scale, signing)?;
    let mut sign = Some(signing.sign(value.units() < 0));
    for byte in bytes.iter_mut().rev() {
        *byte = sign.take().unwrap_or(UNSIGNED) << 4 | digits();
    }
    Ok(())
}

/// Whether a field holds one of `fillers` throughout, and so no value.
#[inline]
pub fn is_null(bytes: &[u8], fillers: &[u8]) -> bool {
    let fills = |filler: &u8| bytes.iter().all(|byte| byte == filler);
    fillers.iter().any(fills)
}

/// Reads a field that may have no value.
#[inline]
pub fn optional(
    bytes: &[u8],
    fillers: &[u8],
    read: impl FnOnce(&[u8]) -> Result<Decimal>,
) -> Result<Option<Decimal>> {
    (!is_null(bytes, fillers)).then(|| read(bytes)).transpose()
}

/// Writes a field that may have no value.
pub fn set_optional(
    bytes: &mut [u8],
    value: Option<Decimal>,
    filler: u8,
    write: impl FnOnce(&mut [u8], Decimal) -> Result<()>,
) -> Result<()> {
    let Some(value) = value else {
        bytes.fill(filler);
        return Ok(());
    };
    write(bytes, value)
}

/// Checks that `value` fits in `room` digits, and gives them from the right, then zeros.
fn digits(value: Decimal, room: usize, scale: u8, signing: Signing) -> Result<impl FnMut() -> u8> {
    if value.units() < 0 && signing == Signing::Unsigned {
        return Err(Error::new("a number that is not negative", value));
    }
    let scaled = value.rescale(scale);
    if scaled.is_none() && value.scale() > scale {
        let expected = match scale {
            0 => "a whole number".to_owned(),
            _ => format!("at most {}", counted(scale.into(), "decimal place")),
        };
        return Err(Error::new(expected, value));
    }
    let most = 10u128.pow(room as u32) - 1;
    let size = scaled.map(|scaled| scaled.units().unsigned_abs());
    let Some(mut size) = size.filter(|&size| size <= most) else {
        let most = Decimal::new(most.cast_signed(), scale);
        let expected = format!("{} at most, up to {most}", counted(room, "digit"));
        return Err(Error::new(expected, value));
    };
    Ok(move || {
        let digit = (size % 10) as u8;
        size /= 10;
        digit
    })
}

#[inline]
fn signed(size: i128, sign: u8, scale: u8) -> Decimal {
    Decimal::new(if is_minus(sign) { -size } else { size }, scale)
}

/// A half-byte is above 9 when its 8 bit is on together with its 4 or its 2.
#[inline]
fn all_digits(word: u64) -> bool {
    word & (word << 1 | word << 2) & 0x8888_8888_8888_8888 == 0
}

/// The value of 16 half-byte digits, of which only the last `length` bytes are not zero.
#[inline]
fn binary_of(digits: u64, length: usize) -> u64 {
    let pairs = digits - (digits >> 4 & 0x0F0F_0F0F_0F0F_0F0F) * (16 - 10);
    binary_of_bytes(pairs, 100, length)
}

/// The value of `length` bytes that are digits in `base`: twos, then fours, then all, each at once.
#[inline]
fn binary_of_bytes(bytes: u64, base: u64, length: usize) -> u64 {
    let twos = bytes - (bytes >> 8 & 0x00FF_00FF_00FF_00FF) * ((1 << 8) - base);
    if length <= 4 {
        return (twos >> 16) * base.pow(2) + (twos & 0xFFFF);
    }
    let fours = twos - (twos >> 16 & 0x0000_FFFF_0000_FFFF) * ((1 << 16) - base.pow(2));
    fours - (fours >> 32) * ((1 << 32) - base.pow(4))
}
