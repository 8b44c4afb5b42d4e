//! Reading and writing the numbers that a model describes.

use lommon_field::Decimal;
use lommon_field::layout::{Endian, Signing, binary, decimal};

use super::{Kind, Offset};

/// The largest unsigned number of `size` bytes.
pub(crate) fn largest(size: usize) -> u64 {
    u64::MAX >> (64 - 8 * size.clamp(1, 8))
}

/// A field or some bits, as a formula or `select` reads them.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    pub(crate) field: String,
    /// The name and mask of the bits, if it is not the whole field.
    pub(crate) bits: Option<(String, u64)>,
    pub(crate) offset: Offset,
    pub(crate) size: usize,
    pub(crate) kind: Kind,
}

impl Number {
    /// The largest value that it holds, if it is binary and unsigned.
    pub(crate) fn most(&self) -> u64 {
        match self.bits {
            Some((_, mask)) => mask >> mask.trailing_zeros(),
            None => largest(self.size),
        }
    }

    /// `length` or `status.count`.
    pub(crate) fn path(&self) -> String {
        match &self.bits {
            Some((bits, _)) => format!("{}.{bits}", self.field),
            None => self.field.clone(),
        }
    }

    /// Its value, from its field's bytes.
    #[inline]
    pub(crate) fn read(&self, bytes: &[u8]) -> lommon_field::Result<i128> {
        Ok(match (&self.kind, &self.bits) {
            (Kind::Decimal(form), _) => form.read(bytes)?.units(),
            (Kind::Int(endian), _) => binary::int(bytes, *endian).into(),
            (_, Some((_, mask))) => binary::bits(binary::uint(bytes, self.endian()), *mask).into(),
            _ => binary::uint(bytes, self.endian()).into(),
        })
    }

    pub(crate) fn write(&self, bytes: &mut [u8], value: i128) -> lommon_field::Result<()> {
        match (&self.kind, &self.bits) {
            (Kind::Decimal(form), _) => form.write(bytes, value.into()),
            (Kind::Int(endian), _) => binary::set_int(bytes, value, *endian),
            (_, Some((_, mask))) => binary::set_bits(bytes, *mask, value, self.endian()),
            _ => binary::set_uint(bytes, value, self.endian()),
        }
    }

    pub(crate) fn endian(&self) -> Endian {
        match self.kind {
            Kind::Uint(endian, _) | Kind::Int(endian) | Kind::Flags(endian, _) => endian,
            _ => Endian::Big,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DecimalForm {
    /// Packed, or else zoned.
    pub(crate) packed: bool,
    pub(crate) scale: u8,
    pub(crate) signing: Signing,
}

impl DecimalForm {
    #[inline]
    pub(crate) fn read(self, bytes: &[u8]) -> lommon_field::Result<Decimal> {
        match self.packed {
            true => decimal::packed(bytes, self.scale),
            false => decimal::zoned(bytes, self.scale),
        }
    }

    pub(crate) fn write(self, bytes: &mut [u8], value: Decimal) -> lommon_field::Result<()> {
        match self.packed {
            true => decimal::set_packed(bytes, value, self.scale, self.signing),
            false => decimal::set_zoned(bytes, value, self.scale, self.signing),
        }
    }

    /// How far the sign lies from the right of the last byte, in bits.
    pub(crate) fn sign_shift(self) -> u8 {
        if self.packed { 0 } else { 4 }
    }
}
