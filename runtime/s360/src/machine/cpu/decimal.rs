//! Decimal arithmetic, and conversions to and from the packed form.

use lommon_specs::s360::{DECIMAL_CODES, DecimalCodesRow, ProgramCheck};

use super::access::Field;
use super::packed::{Packed, halves};
use super::{Cpu, OVERFLOW, Step, condition_of, require};

/// The longest multiplier or divisor, in bytes.
const LONGEST_FACTOR: usize = 8;

impl Cpu {
    #[inline(always)]
    pub(super) fn decimal_codes(&self) -> &'static DecimalCodesRow {
        &DECIMAL_CODES[usize::from(self.status.ascii())]
    }

    /// The number in a checked field.
    #[inline(always)]
    fn packed(&self, field: Field) -> Step<Packed> {
        let bits = if field.length <= 8 {
            (u64::from_be_bytes(self.storage.get(field.address)) >> (64 - 8 * field.length)).into()
        } else {
            u128::from_be_bytes(self.storage.get(field.address)) >> (128 - 8 * field.length)
        };
        Ok(Packed::parse(bits).ok_or(ProgramCheck::DATA)?)
    }

    /// Stores as much of a number as a checked field holds.
    #[inline(always)]
    fn set_packed(&mut self, field: Field, number: Packed) {
        let bits = number.to_field(self.decimal_codes());
        if field.length <= 8 {
            let beyond = 64 - 8 * field.length;
            let kept = u64::from_be_bytes(self.storage.get(field.address)) & !(u64::MAX << beyond);
            self.storage.put(
                field.address,
                ((bits as u64) << beyond | kept).to_be_bytes(),
            );
        } else {
            let head = (bits >> (8 * field.length - 64)) as u64;
            self.storage.put(field.address, head.to_be_bytes());
            self.storage.put(
                field.address + field.length as u32 - 8,
                (bits as u64).to_be_bytes(),
            );
        }
    }

    pub(super) fn zero_and_add(&mut self, target: Field, source: Field) -> Step {
        self.check_fields(target, source)?;
        self.decimal_result(target, self.packed(source)?)
    }

    pub(super) fn add_decimal(&mut self, target: Field, source: Field) -> Step {
        self.check_fields(target, source)?;
        self.decimal_result(target, self.packed(target)?.plus(self.packed(source)?))
    }

    pub(super) fn subtract_decimal(&mut self, target: Field, source: Field) -> Step {
        self.check_fields(target, source)?;
        self.decimal_result(
            target,
            self.packed(target)?.plus(self.packed(source)?.negated()),
        )
    }

    /// Zero is positive, unless it is what an overflow left. The condition code is as for binary.
    #[inline(always)]
    fn decimal_result(&mut self, target: Field, mut result: Packed) -> Step {
        result.negative &= result.digits != 0;
        self.set_packed(target, result);
        if !result.fits(target.length) {
            self.condition = OVERFLOW;
            return require(
                !self.status.decimal_overflow_mask(),
                ProgramCheck::DECIMAL_OVERFLOW,
            );
        }
        self.condition = condition_of(result.rank(), 0);
        Ok(())
    }

    pub(super) fn compare_decimal(&mut self, first: Field, second: Field) -> Step {
        self.check_fetch(first.address, first.length)?;
        self.check_fetch(second.address, second.length)?;
        self.condition = condition_of(self.packed(first)?.rank(), self.packed(second)?.rank());
        Ok(())
    }

    /// The multiplicand must start with as many bytes of zeros as the multiplier has bytes.
    pub(super) fn multiply_decimal(&mut self, target: Field, source: Field) -> Step {
        let (multiplicand, multiplier) = self.factors(target, source)?;
        require(
            multiplicand.fits(target.length - source.length),
            ProgramCheck::DATA,
        )?;
        let negative = multiplicand.negative != multiplier.negative;
        let product = multiplicand.magnitude() * multiplier.magnitude();
        self.set_packed(target, Packed::from_magnitude(negative, product));
        Ok(())
    }

    /// The quotient goes on the left, and the remainder, as long as the divisor, on the right.
    pub(super) fn divide_decimal(&mut self, target: Field, source: Field) -> Step {
        let (dividend, divisor) = self.factors(target, source)?;
        let (whole, part) = (dividend.magnitude(), divisor.magnitude());
        let times = whole
            .checked_div(part)
            .ok_or(ProgramCheck::DECIMAL_DIVIDE)?;
        let quotient = Packed::from_magnitude(dividend.negative != divisor.negative, times);
        let length = target.length - source.length;
        require(quotient.fits(length), ProgramCheck::DECIMAL_DIVIDE)?;
        self.set_packed(Field { length, ..target }, quotient);
        let right = Field {
            address: target.address + length as u32,
            ..source
        };
        self.set_packed(
            right,
            Packed::from_magnitude(dividend.negative, whole - times * part),
        );
        Ok(())
    }

    #[inline(always)]
    fn factors(&mut self, target: Field, source: Field) -> Step<(Packed, Packed)> {
        let allowed = source.length <= LONGEST_FACTOR && source.length < target.length;
        require(allowed, ProgramCheck::SPECIFICATION)?;
        self.check_fields(target, source)?;
        Ok((self.packed(target)?, self.packed(source)?))
    }

    /// A number too large for the register leaves its last 32 bits there.
    pub(super) fn convert_to_binary(&mut self, r1: u8, address: u32) -> Step {
        let field = u64::from_be_bytes(self.fetch(address)?);
        let number = Packed::parse(field.into()).ok_or(ProgramCheck::DATA)?;
        let value = number.magnitude() as i64 * if number.negative { -1 } else { 1 };
        self.set_register(r1, value as u32);
        require(
            i32::try_from(value).is_ok(),
            ProgramCheck::FIXED_POINT_DIVIDE,
        )
    }

    pub(super) fn convert_to_decimal(&mut self, r1: u8, address: u32) -> Step {
        let value = self.register(r1) as i32;
        let number = Packed::from_magnitude(value < 0, value.unsigned_abs().into());
        self.store(
            address,
            (number.to_field(self.decimal_codes()) as u64).to_be_bytes(),
        )
    }

    pub(super) fn pack(&mut self, target: Field, source: Field) -> Step {
        let mut bytes = self.leftward(target, source)?;
        let last = bytes.take();
        bytes.put(last.rotate_left(4));
        while bytes.has_room() {
            let ((_, right), (_, left)) = (halves(bytes.take()), halves(bytes.take()));
            bytes.put(left << 4 | right);
        }
        Ok(())
    }

    pub(super) fn unpack(&mut self, target: Field, source: Field) -> Step {
        let zone = self.decimal_codes().zone << 4;
        let mut bytes = self.leftward(target, source)?;
        let last = bytes.take();
        bytes.put(last.rotate_left(4));
        while bytes.has_room() {
            let (left, right) = halves(bytes.take());
            bytes.put(zone | right);
            bytes.put(zone | left);
        }
        Ok(())
    }

    /// Puts the source to the left of the target's last four bits.
    pub(super) fn move_with_offset(&mut self, target: Field, source: Field) -> Step {
        let (_, mut carried) = halves(self.storage.bytes[target.range().end - 1]);
        let mut bytes = self.leftward(target, source)?;
        while bytes.has_room() {
            let (left, right) = halves(bytes.take());
            bytes.put(right << 4 | carried);
            carried = left;
        }
        Ok(())
    }

    #[inline(always)]
    fn leftward(&mut self, target: Field, source: Field) -> Step<Leftward<'_>> {
        self.check_fields(target, source)?;
        Ok(Leftward {
            storage: &mut self.storage.bytes[..],
            target: target.range(),
            source: source.range(),
        })
    }
}

/// Two fields, which may overlap, worked through a byte at a time from the right.
struct Leftward<'a> {
    storage: &'a mut [u8],
    target: std::ops::Range<usize>,
    source: std::ops::Range<usize>,
}

impl Leftward<'_> {
    /// The source has as many leading zeros as it needs.
    #[inline(always)]
    fn take(&mut self) -> u8 {
        self.source.next_back().map_or(0, |at| self.storage[at])
    }

    #[inline(always)]
    fn put(&mut self, byte: u8) {
        if let Some(at) = self.target.next_back() {
            self.storage[at] = byte;
        }
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        !self.target.is_empty()
    }
}
