//! MVC, CLC, ALC and SLC on fields that are longer than a host word, a word at a time.

use lommon_specs::s3::instructions::Operation;

use super::Cpu;
use super::operands::{Operands, known};
use super::storage::{Storage, WORD, feeds_itself, mask, start_of};

/// Where two fields of one length start.
#[derive(Clone, Copy)]
struct Fields {
    first: usize,
    second: usize,
    length: usize,
}

impl Cpu {
    /// Like [`quickly`](Self::quickly), for a long field.
    #[inline(always)]
    pub(super) fn wordwise<const CODE: u8>(&mut self, operands: Operands) -> Option<usize> {
        let length = Some(operands.length()).filter(|&length| length > WORD)?;
        let fields = Fields {
            first: start_of(operands.first, length)?,
            second: start_of(operands.second, length)?,
            length,
        };
        let is_fed = feeds_itself(operands.first, operands.second, length);
        let storage = &mut self.storage;
        match const { known(CODE).operation } {
            Operation::Clc => {
                let (first, second) = fields.deciding_words(storage);
                self.conditions.compare(first, second);
            }
            _ if is_fed => return None,
            Operation::Mvc if length <= 2 * WORD => fields.move_halves::<WORD>(storage),
            Operation::Mvc if length <= 4 * WORD => fields.move_halves::<{ 2 * WORD }>(storage),
            Operation::Alc => {
                let (zero, carry) = fields.combine(storage, u64::carrying_add);
                self.conditions.set_sum(zero, carry);
            }
            Operation::Slc => {
                let (zero, borrow) = fields.combine(storage, u64::borrowing_sub);
                self.conditions.set_difference(zero, borrow);
            }
            _ => return None,
        }
        Some(operands.next)
    }
}

impl Fields {
    #[inline(always)]
    fn words(self, storage: &Storage, offset: usize) -> (u64, u64) {
        // A field has at most 256 bytes. Saying so spares the host a bounds check.
        let word = |start| u64::from_be_bytes(storage.fetch(start + offset % 256));
        (word(self.first), word(self.second))
    }

    /// The first pair of words that differ, or else the last pair.
    #[inline(always)]
    fn deciding_words(self, storage: &Storage) -> (u64, u64) {
        let (mut offset, last) = (0, self.length - WORD);
        while offset < last {
            let (first, second) = self.words(storage, offset);
            if first != second {
                return (first, second);
            }
            offset += WORD;
        }
        self.words(storage, last)
    }

    /// Moves the first and the last `N` bytes, which between them are the whole field.
    #[inline(always)]
    fn move_halves<const N: usize>(self, storage: &mut Storage) {
        let last = (self.length - N) % 256;
        let halves: [[u8; N]; 2] = [0, last].map(|offset| storage.fetch(self.second + offset));
        storage.put(self.first, halves[0]);
        storage.put(self.first + last, halves[1]);
    }

    /// Adds or subtracts from the right. Gives whether the result is zero, and the carry or borrow.
    #[inline(always)]
    fn combine(
        self,
        storage: &mut Storage,
        operation: impl Fn(u64, u64, bool) -> (u64, bool),
    ) -> (bool, bool) {
        // The leftmost word is read first, as it may share bytes with the one after it.
        let leftmost = self.words(storage, 0);
        let (mut rest, mut ones, mut carry) = (self.length, 0, false);
        while rest > WORD {
            rest -= WORD;
            let (first, second) = self.words(storage, rest);
            let result;
            (result, carry) = operation(first, second, carry);
            storage.put(self.first + rest % 256, result.to_be_bytes());
            ones |= result;
        }
        let shared = 8 * (WORD - rest);
        let (result, carry) = operation(leftmost.0 >> shared, leftmost.1 >> shared, carry);
        storage.set_exactly(self.first, rest, result);
        (
            ones | result & mask(rest) == 0,
            carry || result > mask(rest),
        )
    }
}
