//! Logical operations on registers and on single bytes.

use super::{Cpu, Step, condition_of};

impl Cpu {
    #[inline(always)]
    pub(super) fn compare_logical(&mut self, r1: u8, value: u32) -> Step {
        self.condition = condition_of(self.register(r1), value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn compare_immediate(&mut self, address: u32, immediate: u8) -> Step {
        let [byte] = self.fetch(address)?;
        self.condition = condition_of(byte, immediate);
        Ok(())
    }

    /// AND, OR or exclusive OR. The condition code is 1 if the result is not zero.
    #[inline(always)]
    pub(super) fn connect(
        connective: impl FnOnce(u32, u32) -> u32,
    ) -> impl FnOnce(&mut Self, u8, u32) -> Step {
        #[inline(always)]
        |cpu, r1, value| {
            let result = connective(cpu.register(r1), value);
            cpu.condition = u8::from(result != 0);
            cpu.load(r1, result)
        }
    }

    /// The same on a byte of storage.
    #[inline(always)]
    pub(super) fn connect_immediate(
        connective: impl FnOnce(u8, u8) -> u8,
    ) -> impl FnOnce(&mut Self, u32, u8) -> Step {
        #[inline(always)]
        |cpu, address, immediate| {
            let [byte] = cpu.storage.get(address);
            let result = connective(byte, immediate);
            cpu.store(address, [result])?;
            cpu.condition = u8::from(result != 0);
            Ok(())
        }
    }

    #[inline(always)]
    pub(super) fn move_immediate(&mut self, address: u32, immediate: u8) -> Step {
        self.store(address, [immediate])
    }

    /// The condition code is 0 if the selected bits are all zero, 3 if all one, else 1.
    #[inline(always)]
    pub(super) fn test_under_mask(&mut self, address: u32, mask: u8) -> Step {
        let [byte] = self.fetch(address)?;
        self.condition = match byte & mask {
            0 => 0,
            selected if selected == mask => 3,
            _ => 1,
        };
        Ok(())
    }

    /// Sets a byte to all ones. The condition code is its leftmost bit before.
    pub(super) fn test_and_set(&mut self, address: u32, _: u8) -> Step {
        let byte = i8::from_be_bytes(self.storage.get(address));
        self.store(address, [u8::MAX])?;
        self.condition = u8::from(byte < 0);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn insert_character(&mut self, r1: u8, address: u32) -> Step {
        let [byte] = self.fetch(address)?;
        self.set_last_byte(r1, byte);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn set_last_byte(&mut self, register: u8, byte: u8) {
        let kept = self.register(register) & !u32::from(u8::MAX);
        self.set_register(register, kept | u32::from(byte));
    }

    #[inline(always)]
    pub(super) fn store_character(&mut self, r1: u8, address: u32) -> Step {
        self.store(address, [self.register(r1) as u8])
    }

    #[inline(always)]
    pub(super) fn shift_left_logical(&mut self, r1: u8, amount: u32) -> Step {
        self.load(r1, (u64::from(self.register(r1)) << amount) as u32)
    }

    #[inline(always)]
    pub(super) fn shift_right_logical(&mut self, r1: u8, amount: u32) -> Step {
        self.load(r1, (u64::from(self.register(r1)) >> amount) as u32)
    }

    #[inline(always)]
    pub(super) fn shift_left_double_logical(&mut self, r1: u8, amount: u32) -> Step {
        self.set_pair(r1, self.pair(r1)? << amount);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn shift_right_double_logical(&mut self, r1: u8, amount: u32) -> Step {
        self.set_pair(r1, self.pair(r1)? >> amount);
        Ok(())
    }
}
