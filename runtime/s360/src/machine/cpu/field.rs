//! Logical operations on fields. They act as if a byte at a time from the left, which shows when
//! the fields overlap, but take eight bytes at a time where that gives the same.

use lommon_specs::s360::ADDRESS_MASK;

use super::access::Field;
use super::{Cpu, Step, condition_of};

const WORD: usize = size_of::<u64>();

/// The right half of each byte.
const NUMERICS: u64 = u64::from_ne_bytes([0x0F; WORD]);

/// How far the target starts after the source: if it is near, it feeds on its own results.
#[inline(always)]
fn lead(target: Field, source: Field) -> usize {
    target.address.wrapping_sub(source.address) as usize
}

impl Cpu {
    #[inline(always)]
    pub(super) fn move_characters(&mut self, target: Field, source: Field) -> Step {
        self.check_fields(target, source)?;
        let bytes = &mut self.storage.bytes;
        match lead(target, source) {
            lead if lead >= target.length => {
                bytes.copy_within(source.range(), target.range().start)
            }
            1 => {
                let first = bytes[source.range().start];
                bytes[target.range()].fill(first);
            }
            _ => _ = self.combine(target, source, |_, source| source),
        }
        Ok(())
    }

    pub(super) fn move_numerics(&mut self, target: Field, source: Field) -> Step {
        self.move_bits(target, source, NUMERICS)
    }

    pub(super) fn move_zones(&mut self, target: Field, source: Field) -> Step {
        self.move_bits(target, source, !NUMERICS)
    }

    fn move_bits(&mut self, target: Field, source: Field, moved: u64) -> Step {
        self.check_fields(target, source)?;
        self.combine(target, source, |target, source| {
            target & !moved | source & moved
        });
        Ok(())
    }

    pub(super) fn and_characters(&mut self, target: Field, source: Field) -> Step {
        self.connect_characters(target, source, |target, source| target & source)
    }

    pub(super) fn or_characters(&mut self, target: Field, source: Field) -> Step {
        self.connect_characters(target, source, |target, source| target | source)
    }

    pub(super) fn exclusive_or_characters(&mut self, target: Field, source: Field) -> Step {
        self.connect_characters(target, source, |target, source| target ^ source)
    }

    /// The condition code is 1 if the result is not zero.
    #[inline(always)]
    fn connect_characters(
        &mut self,
        target: Field,
        source: Field,
        connective: impl Fn(u64, u64) -> u64,
    ) -> Step {
        self.check_fields(target, source)?;
        self.condition = u8::from(self.combine(target, source, connective));
        Ok(())
    }

    /// Applies a bitwise function to two checked fields, and tells whether any result bit is one.
    #[inline(always)]
    fn combine(&mut self, target: Field, source: Field, bitwise: impl Fn(u64, u64) -> u64) -> bool {
        let storage = &mut self.storage;
        let (mut done, mut ones) = (0, 0);
        if !(1..WORD).contains(&lead(target, source)) {
            while done + WORD <= target.length {
                let word =
                    |field: Field| u64::from_ne_bytes(storage.get(field.address + done as u32));
                let result = bitwise(word(target), word(source));
                storage.put(target.address + done as u32, result.to_ne_bytes());
                ones |= result;
                done += WORD;
            }
        }
        for (to, from) in target.range().zip(source.range()).skip(done) {
            let result = bitwise(storage.bytes[to].into(), storage.bytes[from].into()) as u8;
            storage.bytes[to] = result;
            ones |= u64::from(result);
        }
        ones != 0
    }

    #[inline(always)]
    pub(super) fn compare_characters(&mut self, first: Field, second: Field) -> Step {
        if !self.is_readable(first) || !self.is_readable(second) {
            return self.compare_byte_by_byte(first, second);
        }
        let mut done = 0;
        self.condition = loop {
            let word = |field: Field| u64::from_be_bytes(self.storage.get(field.address + done));
            let (one, other) = (word(first), word(second));
            let left = first.length - done as usize;
            if left <= WORD {
                let beyond = 8 * (WORD - left);
                break condition_of(one >> beyond, other >> beyond);
            }
            if one != other {
                break condition_of(one, other);
            }
            done += WORD as u32;
        };
        Ok(())
    }

    /// The bytes after the first that differ need not be readable.
    #[cold]
    fn compare_byte_by_byte(&mut self, first: Field, second: Field) -> Step {
        let mut condition = 0;
        for at in 0..first.length as u32 {
            let byte = |field: Field| self.fetch::<1>((field.address + at) & ADDRESS_MASK);
            condition = condition_of(byte(first)?, byte(second)?);
            if condition != 0 {
                break;
            }
        }
        self.condition = condition;
        Ok(())
    }

    #[inline(always)]
    fn is_readable(&self, field: Field) -> bool {
        self.check_fetch(field.address, field.length).is_ok()
    }

    /// Only the bytes of the table that are used need exist.
    pub(super) fn translate(&mut self, target: Field, table: Field) -> Step {
        self.check_store(target)?;
        let whole_table = Field {
            length: 256,
            ..table
        };
        if self.is_readable(whole_table)
            && let Ok([text, table]) = self
                .storage
                .bytes
                .get_disjoint_mut([target.range(), whole_table.range()])
        {
            text.iter_mut()
                .for_each(|byte| *byte = table[usize::from(*byte)]);
            return Ok(());
        }
        for at in target.range() {
            self.look_up(table, self.storage.bytes[at])?;
        }
        for at in target.range() {
            self.storage.bytes[at] = self.look_up(table, self.storage.bytes[at])?;
        }
        Ok(())
    }

    /// Stops at the first byte whose table entry is not zero, with its address in register 1 and
    /// the entry in register 2. The condition code is 0 for none, 2 for the last byte, else 1.
    pub(super) fn translate_and_test(&mut self, text: Field, table: Field) -> Step {
        for at in self.zero_prefix(text, table)..text.length {
            let address = (text.address + at as u32) & ADDRESS_MASK;
            let [byte] = self.fetch(address)?;
            let entry = self.look_up(table, byte)?;
            if entry != 0 {
                self.mark(address);
                self.set_last_byte(2, entry);
                self.condition = if at + 1 == text.length { 2 } else { 1 };
                return Ok(());
            }
        }
        self.condition = 0;
        Ok(())
    }

    /// How many bytes TRT can pass over with no check of each.
    #[inline(always)]
    fn zero_prefix(&self, text: Field, table: Field) -> usize {
        let table = Field {
            length: 256,
            ..table
        };
        if !self.is_readable(text) || !self.is_readable(table) {
            return 0;
        }
        let table = &self.storage.bytes[table.range()];
        let (groups, _) = self.storage.bytes[text.range()].as_chunks::<4>();
        let entries = |group: &[u8; 4]| {
            group
                .iter()
                .fold(0, |all, &byte| all | table[usize::from(byte)])
        };
        4 * groups
            .iter()
            .take_while(|group| entries(group) == 0)
            .count()
    }

    #[inline(always)]
    fn look_up(&self, table: Field, byte: u8) -> Step<u8> {
        let [entry] = self.fetch((table.address + u32::from(byte)) & ADDRESS_MASK)?;
        Ok(entry)
    }

    /// Puts an address in register 1, whose first byte stays.
    pub(super) fn mark(&mut self, address: u32) {
        self.set_register(1, self.register(1) & !ADDRESS_MASK | address);
    }
}
