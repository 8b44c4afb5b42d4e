//! Main storage, and the operations on its fields.
//!
//! A field is named by its rightmost byte, and addresses wrap at 64K. The machine works a byte at a
//! time from the right. Words may be used wherever they give the same result.

use std::cmp::Ordering;

use lommon_specs::s3::STORAGE_SIZE;

/// The longest field that fits one host word.
pub(super) const WORD: usize = size_of::<u64>();

/// Zeros follow storage, so that the next instruction and the words of a field need no bounds check.
pub(crate) struct Storage([u8; STORAGE_SIZE + 512]);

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

    /// An address, read a byte at a time. Programs often store one half of a data address, and the
    /// host stalls on a read that is wider than a recent store.
    #[inline(always)]
    pub(super) fn address_in_halves(&self, start: usize) -> u16 {
        let high = u32::from(self.0[start]) << 8;
        std::hint::black_box(());
        (high + u32::from(self.0[start + 1])) as u16
    }

    /// The reverse of [`fetch`](Self::fetch), within storage.
    #[inline(always)]
    pub(super) fn put<const N: usize>(&mut self, start: usize, bytes: [u8; N]) {
        self.0[start..start + N].copy_from_slice(&bytes);
    }

    /// A field of up to a word, touching only its own bytes. `None` if it wraps.
    #[inline(always)]
    pub(super) fn short(&self, end: u16, length: usize) -> Option<u64> {
        let mut start = start_of(end, length)?;
        if length == WORD {
            return Some(u64::from_be_bytes(self.fetch(start)));
        }
        let mut value = 0;
        if length & 4 != 0 {
            value = u32::from_be_bytes(self.fetch(start)).into();
            start += 4;
        }
        if length & 2 != 0 {
            value = value << 16 | u64::from(u16::from_be_bytes(self.fetch(start)));
            start += 2;
        }
        if length & 1 != 0 {
            value = value << 8 | u64::from(self.0[start]);
        }
        Some(value)
    }

    /// The reverse of [`short`](Self::short). Higher bytes of the value are dropped.
    #[inline(always)]
    pub(super) fn set_short(&mut self, end: u16, length: usize, value: u64) -> Option<()> {
        self.set_exactly(start_of(end, length)?, length, value);
        Some(())
    }

    /// Stores 1 to 8 bytes, in the pieces in which [`short`](Self::short) reads them.
    #[inline(always)]
    pub(super) fn set_exactly(&mut self, start: usize, length: usize, mut value: u64) {
        if length >= WORD {
            return self.put(start, value.to_be_bytes());
        }
        if length & 1 != 0 {
            self.put(start + (length & 6), [value as u8]);
            value >>= 8;
        }
        if length & 2 != 0 {
            self.put(start + (length & 4), (value as u16).to_be_bytes());
            value >>= 16;
        }
        if length & 4 != 0 {
            self.put(start, (value as u32).to_be_bytes());
        }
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
    pub(super) fn compare_fields(&self, first: u16, second: u16, length: usize) -> Ordering {
        let field = |end| (0..length).rev().map(move |at| self.byte(left_of(end, at)));
        field(first).cmp(field(second))
    }

    /// ALC or SLC. Gives whether the result is zero, and the carry or borrow.
    pub(super) fn combine_fields(
        &mut self,
        (first, second): (u16, u16),
        length: usize,
        operation: impl Fn(u8, u8, bool) -> (u8, bool),
    ) -> (bool, bool) {
        let (mut zero, mut carry) = (true, false);
        for offset in 0..length {
            let operand = self.byte(left_of(second, offset));
            let byte = self.byte_mut(left_of(first, offset));
            (*byte, carry) = operation(*byte, operand, carry);
            zero &= *byte == 0;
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
pub(super) fn start_of(end: u16, length: usize) -> Option<usize> {
    if usize::from(end) < length - 1 {
        std::hint::cold_path();
        return None;
    }
    Some(usize::from(end) - (length - 1))
}
