//! Decoded instructions, kept by address so that each is decoded once.
//!
//! Every halfword of a kept instruction is marked, and every store looks at the marks. An
//! instruction that the program itself changes is decoded afresh each time from then on, so a loop
//! that modifies itself pays for invalidation only once.

use std::ops::Range;

use lommon_specs::s360::instructions::{MAX_SIZE, Operation, layout};
use lommon_specs::s360::{INSTRUCTION_LENGTHS, OpCode};

use super::storage::{SPAN, zeroed};

/// The register number that stands for no base or no index. That register is always zero.
const NO_REGISTER: u8 = 16;

/// A base register and a displacement.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub(super) struct Operand {
    pub base: u8,
    pub displacement: u16,
}

/// An instruction read as if it had every layout at once, which takes no branch.
#[derive(Clone, Copy, Default)]
pub(super) struct Decoded {
    /// `None` for an unassigned op code, and in a slot that holds nothing.
    pub operation: Option<Operation>,
    /// The program has changed the instruction at this slot's address.
    pub rewritten: bool,
    /// Also a mask, or the first of two lengths.
    pub r1: u8,
    /// Also R3, or the second of two lengths.
    pub r2: u8,
    pub index: u8,
    /// Also a single length.
    pub immediate: u8,
    pub first: Operand,
    pub second: Operand,
}

impl Decoded {
    #[inline(always)]
    pub fn new(bytes: &[u8; MAX_SIZE]) -> Self {
        let register = |number| if number == 0 { NO_REGISTER } else { number };
        let (rr, ss) = (layout::Rr::from_front(bytes), layout::Ss::from_front(bytes));
        Self {
            operation: OPERATIONS[usize::from(bytes[0])],
            rewritten: false,
            r1: rr.r1(),
            r2: rr.r2(),
            index: register(layout::Rx::from_front(bytes).x2()),
            immediate: layout::Si::from_front(bytes).i2(),
            first: Operand {
                base: register(ss.b1()),
                displacement: ss.d1(),
            },
            second: Operand {
                base: register(ss.b2()),
                displacement: ss.d2(),
            },
        }
    }
}

static OPERATIONS: [Option<Operation>; 256] = {
    let mut operations = [None; 256];
    let mut code = 0;
    while code < operations.len() {
        operations[code] = Operation::from_code(code as u8);
        code += 1;
    }
    operations
};

/// The length of any instruction with this op code.
#[inline]
pub(super) fn instruction_size(op_code: u8) -> u8 {
    INSTRUCTION_LENGTHS[usize::from(OpCode(op_code).length_class())]
}

/// The slot of an address. That of an odd address is beyond every table.
#[inline(always)]
pub(super) fn slot_of(address: u32) -> usize {
    address.rotate_right(1) as usize
}

/// The halfwords that hold any of these bytes.
#[inline(always)]
fn halfwords(address: u32, length: usize) -> Range<usize> {
    address as usize / 2..(address as usize + length).div_ceil(2)
}

pub(super) struct Code {
    /// One for each halfword, up to the highest that was run. The CPU takes them while it runs.
    pub slots: Vec<Decoded>,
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
            self.slots.resize(halfwords.end, Decoded::default());
        }
        self.slots[halfwords.start] = Decoded::new(bytes);
        self.marks[halfwords].fill(1);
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
        self.marks[halfwords(address, length)].contains(&1)
    }

    /// Drops the instructions in bytes that the program is about to change, and keeps them no more.
    /// `storage` still holds them.
    pub fn mark_rewritten(&mut self, storage: &[u8], address: u32, length: usize) {
        let changed = halfwords(address, length);
        for slot in self.slots_reaching(&changed) {
            let end = slot + usize::from(instruction_size(storage[slot * 2])) / 2;
            if end > changed.start && self.slots[slot].operation.take().is_some() {
                self.slots[slot].rewritten = true;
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
            self.slots[slots].fill(Decoded::default());
        }
    }

    /// The slots of the instructions that could reach into these halfwords.
    fn slots_reaching(&self, halfwords: &Range<usize>) -> Range<usize> {
        halfwords.start.saturating_sub(MAX_SIZE / 2 - 1)..halfwords.end.min(self.slots.len())
    }
}
