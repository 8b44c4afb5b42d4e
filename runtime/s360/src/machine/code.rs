//! Decoded instructions, kept by address so that each is decoded once.
//!
//! Every halfword of a kept instruction is marked, and every store looks at the marks. An
//! instruction that the program itself changes is decoded afresh each time from then on, so a loop
//! that modifies itself pays for invalidation only once.

use std::ops::Range;

use lommon_specs::s360::instructions::MAX_SIZE;

use super::cpu::{Slot, instruction_size};
use super::storage::{SPAN, zeroed};

/// The mark of each halfword of a kept instruction.
const PART: u8 = 1;

/// The further mark of its first halfword.
const START: u8 = 2;

/// The halfwords that hold any of these bytes.
#[inline(always)]
fn halfwords(address: u32, length: usize) -> Range<usize> {
    address as usize / 2..(address as usize + length).div_ceil(2)
}

pub(super) struct Code {
    /// One for each halfword, up to the highest that was run. The CPU takes them while it runs.
    pub slots: Vec<Slot>,
    /// Not zero for each halfword that may belong to an instruction in `slots`.
    marks: Box<[u8; SPAN / 2]>,
}

impl Code {
    pub fn new() -> Self {
        Self {
            slots: Vec::new(),
            marks: zeroed(),
        }
    }

    pub fn keep(&mut self, address: u32, bytes: &[u8; MAX_SIZE]) {
        let halfwords = halfwords(address, instruction_size(bytes[0]).into());
        if self.slots.len() < halfwords.end {
            self.slots.resize(halfwords.end, Slot::empty());
        }
        self.slots[halfwords.start] = Slot::new(bytes);
        self.marks[halfwords.start] |= START;
        self.marks[halfwords]
            .iter_mut()
            .for_each(|mark| *mark |= PART);
    }

    /// Whether an operand of `N` bytes on its boundary touches a kept instruction.
    #[inline(always)]
    pub fn touches_aligned<const N: usize>(&self, address: u32) -> bool {
        let mut marks = [0; 4];
        let count = N.div_ceil(2);
        marks[..count].copy_from_slice(&self.marks[address as usize / 2..][..count]);
        marks != [0; 4]
    }

    /// Whether a field is so near a kept instruction that [`touches`](Self::touches) must tell.
    #[inline(always)]
    pub fn is_near(&self, address: u32, length: usize) -> bool {
        let Range { mut start, end } = halfwords(address, length);
        loop {
            if self.marks[start..][..8] != [0; 8] {
                return true;
            }
            start += 8;
            if start >= end {
                return false;
            }
        }
    }

    pub fn touches(&self, address: u32, length: usize) -> bool {
        self.marks[halfwords(address, length)]
            .iter()
            .any(|&mark| mark != 0)
    }

    /// Drops the instructions in bytes that the program is about to change, and keeps them no more.
    /// `storage` still holds them.
    pub fn mark_rewritten(&mut self, storage: &[u8], address: u32, length: usize) {
        let changed = halfwords(address, length);
        for slot in self.slots_reaching(&changed) {
            let end = slot + usize::from(instruction_size(storage[slot * 2])) / 2;
            if end > changed.start && self.marks[slot] & START != 0 {
                self.slots[slot] = Slot::rewritten();
                self.marks[slot] = PART;
            }
        }
        self.marks[changed].fill(0);
    }

    /// Drops the instructions in bytes that a channel or a supervisor is about to change.
    pub fn forget(&mut self, address: u32, length: usize) {
        let changed = halfwords(address, length);
        let slots = self.slots_reaching(&changed);
        if !slots.is_empty() {
            self.marks[changed.start.min(slots.end)..slots.end].fill(0);
            self.slots[slots].fill(Slot::empty());
        }
    }

    /// The slots of the instructions that could reach into these halfwords.
    fn slots_reaching(&self, halfwords: &Range<usize>) -> Range<usize> {
        halfwords.start.saturating_sub(MAX_SIZE / 2 - 1)..halfwords.end.min(self.slots.len())
    }
}
