//! The condition register.

use std::cmp::Ordering;

use lommon_specs::s3::Condition;

const RESULT: u8 = Condition::HIGH | Condition::LOW | Condition::EQUAL;
const TESTED: u8 =
    RESULT | Condition::DECIMAL_OVERFLOW | Condition::TEST_FALSE | Condition::BINARY_OVERFLOW;

/// The register in parts, so that an instruction sets its own without reading the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Conditions {
    /// High, low and equal.
    result: u8,
    pub(super) decimal_overflow: bool,
    pub(super) test_false: bool,
    binary_overflow: bool,
    /// The two bits that only L, A and ST reach.
    spare: u8,
}

impl Conditions {
    pub(super) fn from_byte(byte: u8) -> Self {
        let condition = Condition(byte);
        Self {
            result: byte & RESULT,
            decimal_overflow: condition.decimal_overflow(),
            test_false: condition.test_false(),
            binary_overflow: condition.binary_overflow(),
            spare: byte & !TESTED,
        }
    }

    #[inline]
    pub(super) fn byte(&self) -> u8 {
        self.result
            | self.spare
            | (u8::from(self.decimal_overflow) * Condition::DECIMAL_OVERFLOW)
            | (u8::from(self.test_false) * Condition::TEST_FALSE)
            | (u8::from(self.binary_overflow) * Condition::BINARY_OVERFLOW)
    }

    #[inline]
    pub(super) fn set_order(&mut self, order: Ordering) {
        self.set_result(order.is_eq(), order.is_gt());
    }

    #[inline]
    pub(super) fn compare(&mut self, first: u64, second: u64) {
        self.set_result(first == second, first > second);
    }

    /// After ALC and A: equal for zero, or else high with a carry and low without.
    #[inline]
    pub(super) fn set_sum(&mut self, zero: bool, carry: bool) {
        self.set_result(zero, carry);
        self.binary_overflow = carry;
    }

    /// After AZ or SZ has lost a digit. As in SIMH, the result is then neither high, low nor equal.
    pub(super) fn set_decimal_overflow(&mut self) {
        self.result = 0;
        self.decimal_overflow = true;
    }

    #[inline]
    fn set_result(&mut self, equal: bool, high: bool) {
        let unequal = std::hint::select_unpredictable(high, Condition::HIGH, Condition::LOW);
        self.result = std::hint::select_unpredictable(equal, Condition::EQUAL, unequal);
    }

    /// Whether BC or JC with this Q byte branches. Turns off the two bits that wait to be tested.
    #[inline(always)]
    pub(super) fn test(&mut self, q: u8) -> bool {
        let selected = Condition(q);
        let mut any_on = q & RESULT == RESULT || q & RESULT & self.result != 0;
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
