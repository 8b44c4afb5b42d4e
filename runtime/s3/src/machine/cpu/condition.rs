//! The condition register.

use std::cmp::Ordering;

use lommon_specs::s3::Condition;

const RESULT: u8 = Condition::HIGH | Condition::LOW | Condition::EQUAL;
const TESTED: u8 =
    RESULT | Condition::DECIMAL_OVERFLOW | Condition::TEST_FALSE | Condition::BINARY_OVERFLOW;

/// The register in parts, so that an instruction sets its own without reading the others. The
/// four that ALC and A set share a host word.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
pub(super) struct Conditions {
    high: bool,
    low: bool,
    equal: bool,
    binary_overflow: bool,
    pub(super) decimal_overflow: bool,
    pub(super) test_false: bool,
    /// The two bits that only L, A and ST reach.
    spare: u8,
}

impl Conditions {
    pub(super) fn from_byte(byte: u8) -> Self {
        let condition = Condition(byte);
        Self {
            high: condition.high(),
            low: condition.low(),
            equal: condition.equal(),
            decimal_overflow: condition.decimal_overflow(),
            test_false: condition.test_false(),
            binary_overflow: condition.binary_overflow(),
            spare: byte & !TESTED,
        }
    }

    #[inline]
    pub(super) fn byte(&self) -> u8 {
        let condition = Condition(self.spare)
            .with_high(self.high)
            .with_low(self.low)
            .with_equal(self.equal)
            .with_decimal_overflow(self.decimal_overflow)
            .with_test_false(self.test_false)
            .with_binary_overflow(self.binary_overflow);
        condition.0
    }

    #[inline]
    pub(super) fn set_order(&mut self, order: Ordering) {
        (self.low, self.equal, self.high) = (order.is_lt(), order.is_eq(), order.is_gt());
    }

    #[inline]
    pub(super) fn compare(&mut self, first: u64, second: u64) {
        (self.low, self.equal, self.high) = (first < second, first == second, first > second);
    }

    /// After ALC and A: equal for zero, or else high with a carry and low without.
    #[inline]
    pub(super) fn set_sum(&mut self, zero: bool, carry: bool) {
        (self.low, self.equal, self.high) = (!carry, false, carry);
        if zero {
            std::hint::cold_path();
            self.set_order(Ordering::Equal);
        }
        self.binary_overflow = carry;
    }

    /// After SLC: as CLC would have set them.
    #[inline]
    pub(super) fn set_difference(&mut self, zero: bool, borrow: bool) {
        (self.low, self.equal, self.high) = (borrow && !zero, zero, !borrow && !zero);
    }

    /// After AZ or SZ has lost a digit. As in SIMH, the result is then neither high, low nor equal.
    pub(super) fn set_decimal_overflow(&mut self) {
        (self.low, self.equal, self.high) = (false, false, false);
        self.decimal_overflow = true;
    }

    /// Whether BC or JC with this Q byte branches. Turns off the two bits that wait to be tested.
    #[inline(always)]
    pub(super) fn test(&mut self, q: u8) -> bool {
        let selected = Condition(q);
        let mut any_on = (q & RESULT == RESULT)
            | (selected.high() & self.high)
            | (selected.low() & self.low)
            | (selected.equal() & self.equal);
        if selected.binary_overflow() {
            any_on |= self.binary_overflow;
        }
        if selected.test_false() {
            any_on |= std::mem::take(&mut self.test_false);
        }
        if selected.decimal_overflow() {
            any_on |= std::mem::take(&mut self.decimal_overflow);
        }
        any_on == selected.any()
    }
}
