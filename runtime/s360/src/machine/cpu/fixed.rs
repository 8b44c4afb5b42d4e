//! Fixed-point arithmetic. Signed results set the condition code: 0 zero, 1 negative, 2 positive,
//! 3 overflow.

use lommon_specs::s360::ProgramCheck;

use super::access::Field;
use super::{Cpu, OVERFLOW, Step, condition_of, require};

impl Cpu {
    #[inline(always)]
    pub(super) fn load(&mut self, r1: u8, value: u32) -> Step {
        self.set_register(r1, value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load_and_test(&mut self, r1: u8, value: u32) -> Step {
        self.signed_result(r1, (value as i32, false))
    }

    #[inline(always)]
    pub(super) fn load_complement(&mut self, r1: u8, value: u32) -> Step {
        self.signed_result(r1, (value as i32).overflowing_neg())
    }

    #[inline(always)]
    pub(super) fn load_positive(&mut self, r1: u8, value: u32) -> Step {
        self.signed_result(r1, (value as i32).overflowing_abs())
    }

    #[inline(always)]
    pub(super) fn load_negative(&mut self, r1: u8, value: u32) -> Step {
        self.signed_result(r1, ((value as i32).wrapping_abs().wrapping_neg(), false))
    }

    #[inline(always)]
    pub(super) fn store_word(&mut self, r1: u8, address: u32) -> Step {
        self.store(address, self.register(r1).to_be_bytes())
    }

    #[inline(always)]
    pub(super) fn store_halfword(&mut self, r1: u8, address: u32) -> Step {
        self.store(address, (self.register(r1) as u16).to_be_bytes())
    }

    #[inline(always)]
    pub(super) fn load_multiple(&mut self, r1: u8, r3: u8, address: u32) -> Step {
        let area = register_area(r1, r3, address)?;
        self.check_fetch(address, area.length)?;
        let (words, _) = self.storage.bytes[area.range()].as_chunks();
        for (register, word) in (usize::from(r1)..).zip(words) {
            self.general[register % 16] = u32::from_be_bytes(*word);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store_multiple(&mut self, r1: u8, r3: u8, address: u32) -> Step {
        let area = register_area(r1, r3, address)?;
        self.check_store(area)?;
        let (words, _) = self.storage.bytes[area.range()].as_chunks_mut();
        for (register, word) in (usize::from(r1)..).zip(words) {
            *word = self.general[register % 16].to_be_bytes();
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn add(&mut self, r1: u8, value: u32) -> Step {
        self.signed_result(r1, (self.register(r1) as i32).overflowing_add(value as i32))
    }

    #[inline(always)]
    pub(super) fn subtract(&mut self, r1: u8, value: u32) -> Step {
        self.signed_result(r1, (self.register(r1) as i32).overflowing_sub(value as i32))
    }

    #[inline(always)]
    pub(super) fn add_logical(&mut self, r1: u8, value: u32) -> Step {
        self.unsigned_result(r1, self.register(r1).overflowing_add(value))
    }

    /// There is a carry when there is no borrow.
    #[inline(always)]
    pub(super) fn subtract_logical(&mut self, r1: u8, value: u32) -> Step {
        let (difference, borrow) = self.register(r1).overflowing_sub(value);
        self.unsigned_result(r1, (difference, !borrow))
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, r1: u8, value: u32) -> Step {
        self.condition = condition_of(self.register(r1) as i32, value as i32);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self, r1: u8, value: u32) -> Step {
        let product = i64::from(self.pair(r1)? as i32) * i64::from(value as i32);
        self.set_pair(r1, product as u64);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn multiply_halfword(&mut self, r1: u8, value: u32) -> Step {
        self.load(r1, self.register(r1).wrapping_mul(value))
    }

    /// The remainder goes to the even register and the quotient to the odd one.
    pub(super) fn divide(&mut self, r1: u8, value: u32) -> Step {
        let (dividend, divisor) = (self.pair(r1)? as i64, i64::from(value as i32));
        let quotient = dividend
            .checked_div(divisor)
            .and_then(|wide| i32::try_from(wide).ok());
        let quotient = quotient.ok_or(ProgramCheck::FIXED_POINT_DIVIDE)?;
        self.set_register(r1, (dividend - i64::from(quotient) * divisor) as u32);
        self.load(r1 | 1, quotient as u32)
    }

    #[inline(always)]
    pub(super) fn shift_left(&mut self, r1: u8, amount: u32) -> Step {
        let (result, overflow) = shifted_left(i64::from(self.register(r1)) << 32, amount);
        self.signed_result(r1, ((result >> 32) as i32, overflow))
    }

    #[inline(always)]
    pub(super) fn shift_right(&mut self, r1: u8, amount: u32) -> Step {
        self.load_and_test(r1, (i64::from(self.register(r1) as i32) >> amount) as u32)
    }

    pub(super) fn shift_left_double(&mut self, r1: u8, amount: u32) -> Step {
        let (result, overflow) = shifted_left(self.pair(r1)? as i64, amount);
        self.set_pair(r1, result as u64);
        self.signed_condition(result, overflow)
    }

    #[inline(always)]
    pub(super) fn shift_right_double(&mut self, r1: u8, amount: u32) -> Step {
        let result = self.pair(r1)? as i64 >> amount;
        self.set_pair(r1, result as u64);
        self.signed_condition(result, false)
    }

    #[inline(always)]
    fn signed_result(&mut self, r1: u8, (result, overflow): (i32, bool)) -> Step {
        self.set_register(r1, result as u32);
        self.signed_condition(result.into(), overflow)
    }

    #[inline(always)]
    fn signed_condition(&mut self, result: i64, overflow: bool) -> Step {
        if overflow {
            std::hint::cold_path();
            self.condition = OVERFLOW;
            let masked = !self.status.fixed_point_overflow_mask();
            return require(masked, ProgramCheck::FIXED_POINT_OVERFLOW);
        }
        self.condition = condition_of(result, 0);
        Ok(())
    }

    /// The condition code is 1 if the result is not zero, plus 2 if there was a carry.
    #[inline(always)]
    fn unsigned_result(&mut self, r1: u8, (result, carry): (u32, bool)) -> Step {
        self.condition = u8::from(result != 0) + 2 * u8::from(carry);
        self.load(r1, result)
    }
}

/// Where LM and STM keep the registers from R1 to R3, going round from 15 to 0.
#[inline(always)]
fn register_area(r1: u8, r3: u8, address: u32) -> Step<Field> {
    require(address.is_multiple_of(4), ProgramCheck::SPECIFICATION)?;
    let count = usize::from(r3.wrapping_sub(r1) % 16) + 1;
    Ok(Field {
        address,
        length: count * size_of::<u32>(),
    })
}

/// Shifts all but the sign, and tells whether a bit unlike the sign was lost.
#[inline(always)]
fn shifted_left(value: i64, amount: u32) -> (i64, bool) {
    let shifted = value << amount;
    (
        shifted & i64::MAX | value & i64::MIN,
        shifted >> amount != value,
    )
}
