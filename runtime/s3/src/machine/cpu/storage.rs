//! Main storage, and the operations on its fields.
//!
//! A field is named by its rightmost byte, and addresses wrap at 64K. The machine works a byte at a
//! time from the right. These functions work in words wherever that gives the same result.

use std::cmp::Ordering;

use lommon_specs::s3::STORAGE_SIZE;
use lommon_specs::s3::instructions::MAX_SIZE;

/// The longest field that fits one host word.
pub(super) const WORD: usize = size_of::<u64>();

/// Zeros follow storage, so that looking at the next instruction needs no check of its own.
pub(crate) struct Storage([u8; STORAGE_SIZE + MAX_SIZE]);

impl Storage {
    pub(super) fn new() -> Self {
        Self([0; _])
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0[..STORAGE_SIZE]
    }

    pub(crate) fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.0[..STORAGE_SIZE]
    }

    /// The bytes from `start` rightwards.
    pub(crate) fn read(&self, start: u16, length: usize) -> Vec<u8> {
        let byte = |offset| self.byte(start.wrapping_add(offset as u16));
        (0..length).map(byte).collect()
    }

    /// Stores bytes from `start` rightwards, and gives the address after them.
    pub(crate) fn write(&mut self, start: u16, bytes: &[u8]) -> u16 {
        bytes.iter().fold(start, |address, &byte| {
            *self.byte_mut(address) = byte;
            address.wrapping_add(1)
        })
    }

    #[inline(always)]
    pub(crate) fn byte(&self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    #[inline(always)]
    pub(crate) fn byte_mut(&mut self, address: u16) -> &mut u8 {
        &mut self.0[usize::from(address)]
    }

    /// Bytes from `start` rightwards, which may be the zeros after storage.
    #[inline(always)]
    pub(super) fn fetch<const N: usize>(&self, start: usize) -> [u8; N] {
        let mut bytes = [0; N];
        bytes.copy_from_slice(&self.0[start..start + N]);
        bytes
    }

    /// A field of up to a word, touching only its own bytes. `None` if it wraps.
    #[inline(always)]
    pub(super) fn short(&self, end: u16, length: usize) -> Option<u64> {
        let start = start_of(end, length)?;
        Some(match length {
            1 => self.0[start].into(),
            2 => u16::from_be_bytes(self.fetch(start)).into(),
            4 => u32::from_be_bytes(self.fetch(start)).into(),
            _ => {
                let mut word = [0; WORD];
                word[WORD - length..].copy_from_slice(&self.0[start..start + length]);
                u64::from_be_bytes(word)
            }
        })
    }

    /// The reverse of [`short`](Self::short). Higher bytes of the value are dropped.
    #[inline(always)]
    pub(super) fn set_short(&mut self, end: u16, length: usize, value: u64) -> Option<()> {
        let start = start_of(end, length)?;
        self.0[start..start + length].copy_from_slice(&value.to_be_bytes()[WORD - length..]);
        Some(())
    }

    /// Any field of 1 to 8 bytes.
    #[inline]
    pub(crate) fn number(&self, end: u16, length: usize) -> u64 {
        match self.short(end, WORD) {
            Some(word) => word & mask(length),
            None => self.wrapped_number(end, length),
        }
    }

    #[inline]
    pub(crate) fn set_number(&mut self, end: u16, length: usize, value: u64) {
        let Some(word) = self.short(end, WORD) else {
            return self.set_wrapped_number(end, length, value);
        };
        self.set_short(end, WORD, word & !mask(length) | value & mask(length));
    }

    #[cold]
    fn wrapped_number(&self, end: u16, length: usize) -> u64 {
        let byte = |offset: usize| u64::from(self.byte(left_of(end, offset))) << (8 * offset);
        (0..length).map(byte).sum()
    }

    #[cold]
    fn set_wrapped_number(&mut self, end: u16, length: usize, value: u64) {
        for (offset, &byte) in value.to_le_bytes()[..length].iter().enumerate() {
            *self.byte_mut(left_of(end, offset)) = byte;
        }
    }

    /// MVC.
    #[inline]
    pub(super) fn move_field(&mut self, first: u16, second: u16, length: usize) {
        match (start_of(first, length), start_of(second, length)) {
            (Some(to), Some(from)) if !feeds_itself(first, second, length) => {
                self.0.copy_within(from..from + length, to);
            }
            (Some(to), Some(from)) if from == to + 1 => {
                let filler = self.byte(second);
                self.0[to..to + length].fill(filler);
            }
            _ => self.move_bytes(first, second, length),
        }
    }

    #[inline(never)]
    fn move_bytes(&mut self, first: u16, second: u16, length: usize) {
        for offset in 0..length {
            *self.byte_mut(left_of(first, offset)) = self.byte(left_of(second, offset));
        }
    }

    /// CLC.
    #[inline]
    pub(super) fn compare_fields(&self, first: u16, second: u16, length: usize) -> Ordering {
        let pair = |offset, size| {
            let number = |end| self.number(left_of(end, offset), size);
            (number(first), number(second))
        };
        let mut rest = length;
        while rest > WORD {
            rest -= WORD;
            let (first, second) = pair(rest, WORD);
            if first != second {
                return first.cmp(&second);
            }
        }
        let (first, second) = pair(0, rest);
        first.cmp(&second)
    }

    /// ALC, or SLC, which adds the complement. Gives whether the result is zero, and the carry.
    #[inline]
    pub(super) fn add_fields(
        &mut self,
        (first, second): (u16, u16),
        length: usize,
        subtract: bool,
    ) -> (bool, bool) {
        let step = if feeds_itself(first, second, length) {
            1
        } else {
            WORD
        };
        let (mut zero, mut carry, mut offset) = (true, subtract, 0);
        while offset < length {
            let size = step.min(length - offset);
            let end = left_of(first, offset);
            let addend = self.number(left_of(second, offset), size);
            let addend = if subtract {
                addend ^ mask(size)
            } else {
                addend
            };
            let (sum, carry_out) = self.number(end, size).carrying_add(addend, carry);
            self.set_number(end, size, sum);
            zero &= sum & mask(size) == 0;
            carry = carry_out || sum > mask(size);
            offset += size;
        }
        (zero, carry)
    }
}

/// Ones in the rightmost 1 to 8 bytes.
#[inline(always)]
pub(super) fn mask(length: usize) -> u64 {
    u64::MAX >> (8 * (WORD - length))
}

/// Whether bytes stored in the first field are later read as the second.
#[inline(always)]
pub(super) fn feeds_itself(first: u16, second: u16, length: usize) -> bool {
    usize::from(second.wrapping_sub(first).wrapping_sub(1)) < length - 1
}

#[inline(always)]
pub(super) fn left_of(address: u16, distance: usize) -> u16 {
    address.wrapping_sub(distance as u16)
}

/// A field's leftmost byte, unless the field wraps.
#[inline(always)]
fn start_of(end: u16, length: usize) -> Option<usize> {
    if usize::from(end) < length - 1 {
        std::hint::cold_path();
        return None;
    }
    Some(usize::from(end) - (length - 1))
}
