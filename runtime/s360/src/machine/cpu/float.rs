//! Hexadecimal floating point, as IBM revised it in 1968: sums keep a guard digit in both lengths,
//! halving normalizes, and an exponent out of range wraps round. Results are truncated.

use lommon_specs::s360::{FLOAT_BIAS, LongFloat, ProgramCheck};

use super::decoded::Decoded;
use super::dispatch::FloatOperation;
use super::{Cpu, Step, condition_of, require};

/// The bits of a register that an operation uses.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Precision(u64);

pub(super) const LONG: Precision = Precision(u64::MAX);
pub(super) const SHORT: Precision = Precision(u64::MAX << 32);

const DIGIT: u32 = 4;

/// The width of a long fraction with its guard digit.
const WIDTH: u32 = 15 * DIGIT;

/// A number being worked on, whose fraction has a guard digit and whose exponent has no bounds.
#[derive(Clone, Copy)]
struct Number {
    negative: bool,
    characteristic: i32,
    fraction: u64,
}

impl Number {
    #[inline(always)]
    fn new(bits: u64) -> Self {
        let float = LongFloat(bits);
        Self {
            negative: float.negative(),
            characteristic: float.characteristic().into(),
            fraction: float.fraction() << DIGIT,
        }
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        let float = LongFloat::default().with_negative(self.negative);
        let float = float.with_characteristic_wrapping(self.characteristic as u8);
        float.with_fraction_wrapping(self.fraction >> DIGIT).0
    }

    /// Its first digit is made nonzero, if it has such a digit.
    #[inline(always)]
    fn normalized(mut self) -> Self {
        if self.fraction != 0 {
            let zeros = (self.fraction.leading_zeros() - (u64::BITS - WIDTH)) / DIGIT;
            self.fraction <<= zeros * DIGIT;
            self.characteristic -= zeros as i32;
        }
        self
    }

    /// A carry out of the first digit is taken in.
    #[inline(always)]
    fn carried(mut self) -> Self {
        if self.fraction >> WIDTH != 0 {
            self.fraction >>= DIGIT;
            self.characteristic += 1;
        }
        self
    }

    /// The smaller operand keeps one digit beyond the precision as it is lined up.
    #[inline(always)]
    fn plus(self, other: Self, precision: Precision) -> Self {
        let characteristic = self.characteristic.max(other.characteristic);
        let lined_up = |number: Self| {
            let shift = (characteristic - number.characteristic) as u32 * DIGIT;
            let fraction = (number.fraction.unbounded_shr(shift) & precision.0) as i64;
            if number.negative { -fraction } else { fraction }
        };
        let sum = lined_up(self) + lined_up(other);
        Self {
            negative: sum < 0,
            characteristic,
            fraction: sum.unsigned_abs(),
        }
        .carried()
    }

    #[inline(always)]
    fn condition(self) -> u8 {
        let fraction = self.fraction as i64;
        condition_of(if self.negative { -fraction } else { fraction }, 0)
    }
}

#[inline(always)]
fn negated(bits: u64) -> u64 {
    bits ^ LongFloat::NEGATIVE
}

impl Cpu {
    /// Where register 0, 2, 4 or 6 is kept.
    #[inline(always)]
    fn float_index(&self, register: u8) -> Step<usize> {
        let index = usize::from(register.rotate_right(1));
        require(index < self.floats.len(), ProgramCheck::SPECIFICATION)?;
        Ok(index)
    }

    #[inline(always)]
    pub(super) fn with_float_register(
        &mut self,
        precision: Precision,
        decoded: &Decoded,
        run: impl FloatOperation,
    ) -> Step {
        let (first, second) = (self.float_index(decoded.r1)?, self.float_index(decoded.r2)?);
        let operand = self.floats[second] & precision.0;
        run(self, precision, first, operand)
    }

    #[inline(always)]
    pub(super) fn with_float_in_storage(
        &mut self,
        precision: Precision,
        decoded: &Decoded,
        run: impl FloatOperation,
    ) -> Step {
        let (first, address) = (self.float_index(decoded.r1)?, self.indexed_address(decoded));
        let operand = match precision {
            SHORT => u64::from(u32::from_be_bytes(self.fetch(address)?)) << 32,
            _ => u64::from_be_bytes(self.fetch(address)?),
        };
        run(self, precision, first, operand)
    }

    #[inline(always)]
    fn float(&self, precision: Precision, index: usize) -> Number {
        Number::new(self.floats[index] & precision.0)
    }

    #[inline(always)]
    pub(super) fn load_float(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        self.floats[index] = self.floats[index] & !precision.0 | bits & precision.0;
        Ok(())
    }

    /// The loads that choose a sign and set the condition code.
    #[inline(always)]
    pub(super) fn load_signed(is_negative: impl FnOnce(bool) -> bool) -> impl FloatOperation {
        |cpu: &mut Self, precision, index, bits| {
            let mut number = Number::new(bits);
            number.negative = is_negative(number.negative);
            cpu.condition = number.condition();
            cpu.load_float(precision, index, number.bits())
        }
    }

    #[inline(always)]
    pub(super) fn store_short(&mut self, r1: u8, address: u32) -> Step {
        let bits = self.floats[self.float_index(r1)?];
        self.store(address, ((bits >> 32) as u32).to_be_bytes())
    }

    #[inline(always)]
    pub(super) fn store_long(&mut self, r1: u8, address: u32) -> Step {
        self.store(address, self.floats[self.float_index(r1)?].to_be_bytes())
    }

    pub(super) fn add_float(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        let sum = self
            .float(precision, index)
            .plus(Number::new(bits), precision);
        self.sum_result(precision, index, sum.normalized())
    }

    pub(super) fn subtract_float(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        self.add_float(precision, index, negated(bits))
    }

    pub(super) fn add_unnormalized(
        &mut self,
        precision: Precision,
        index: usize,
        bits: u64,
    ) -> Step {
        let mut sum = self
            .float(precision, index)
            .plus(Number::new(bits), precision);
        sum.fraction &= precision.0 << DIGIT;
        self.sum_result(precision, index, sum)
    }

    pub(super) fn subtract_unnormalized(
        &mut self,
        precision: Precision,
        index: usize,
        bits: u64,
    ) -> Step {
        self.add_unnormalized(precision, index, negated(bits))
    }

    pub(super) fn compare_float(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        let difference = self
            .float(precision, index)
            .plus(Number::new(negated(bits)), precision);
        self.condition = difference.condition();
        Ok(())
    }

    /// The product of short numbers is long.
    pub(super) fn multiply_float(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        let (one, other) = (
            self.float(precision, index).normalized(),
            Number::new(bits).normalized(),
        );
        let product = Number {
            negative: one.negative != other.negative,
            characteristic: one.characteristic + other.characteristic - i32::from(FLOAT_BIAS),
            fraction: ((u128::from(one.fraction) * u128::from(other.fraction)) >> WIDTH) as u64,
        };
        self.float_result(LONG, index, product.normalized())
    }

    pub(super) fn divide_float(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        let (one, other) = (
            self.float(precision, index).normalized(),
            Number::new(bits).normalized(),
        );
        require(other.fraction != 0, ProgramCheck::FLOATING_POINT_DIVIDE)?;
        let quotient = Number {
            negative: one.negative != other.negative,
            characteristic: one.characteristic - other.characteristic + i32::from(FLOAT_BIAS),
            fraction: ((u128::from(one.fraction) << WIDTH) / u128::from(other.fraction)) as u64,
        };
        self.float_result(precision, index, quotient.carried())
    }

    pub(super) fn halve(&mut self, precision: Precision, index: usize, bits: u64) -> Step {
        let mut half = Number::new(bits);
        half.fraction /= 2;
        self.float_result(precision, index, half.normalized())
    }

    /// Sets the condition code too. A zero sum keeps its exponent if that is to interrupt.
    #[inline(always)]
    fn sum_result(&mut self, precision: Precision, index: usize, sum: Number) -> Step {
        let step = if sum.fraction == 0 && self.status.significance_mask() {
            self.load_float(
                precision,
                index,
                Number {
                    negative: false,
                    ..sum
                }
                .bits(),
            )?;
            Err(ProgramCheck::SIGNIFICANCE.into())
        } else {
            self.float_result(precision, index, sum)
        };
        self.condition = self.float(precision, index).condition();
        step
    }

    /// A zero fraction, or an underflow that is not to interrupt, gives all zeros.
    #[inline(always)]
    fn float_result(&mut self, precision: Precision, index: usize, result: Number) -> Step {
        let underflow = result.characteristic < 0;
        if result.fraction == 0 || underflow && !self.status.exponent_underflow_mask() {
            return self.load_float(precision, index, 0);
        }
        self.load_float(precision, index, result.bits())?;
        require(!underflow, ProgramCheck::EXPONENT_UNDERFLOW)?;
        let in_range = result.characteristic < 2 * i32::from(FLOAT_BIAS);
        require(in_range, ProgramCheck::EXPONENT_OVERFLOW)
    }
}
