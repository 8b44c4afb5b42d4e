//! An instruction with its fields taken apart, and the function that runs it.

use std::cell::Cell;

use lommon_specs::s360::instructions::{MAX_SIZE, Operation, layout};
use lommon_specs::s360::{INSTRUCTION_LENGTHS, OpCode};

use super::chain::{self, Handler};
use super::dispatch::handler;

/// The register number that stands for no base or no index. That register is always zero.
const NO_REGISTER: u8 = 16;

static HANDLERS: [Handler; 256] = {
    let mut handlers = [chain::unassigned as Handler; 256];
    let mut code = 0;
    while code < handlers.len() {
        if let Some(operation) = Operation::from_code(code as u8) {
            handlers[code] = handler(operation);
        }
        code += 1;
    }
    handlers
};

/// The length of any instruction with this op code.
#[inline]
pub(in crate::machine) fn instruction_size(op_code: u8) -> u8 {
    INSTRUCTION_LENGTHS[usize::from(OpCode(op_code).length_class())]
}

/// A base register and a displacement.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub base: u8,
    pub displacement: u16,
}

/// What the table of instructions holds for each halfword of storage.
#[derive(Clone)]
pub(in crate::machine) struct Slot {
    pub(super) run: Handler,
    /// A rewritten instruction renews its fields while the table is in use. Each has its own cell,
    /// so that the host loads it alone and need not shift it out of a word.
    r1: Cell<u8>,
    r2: Cell<u8>,
    bases: [Cell<u8>; 2],
    displacements: [Cell<u16>; 2],
}

impl Slot {
    #[inline(always)]
    pub fn new(bytes: &[u8; MAX_SIZE]) -> Self {
        let mut slot = Self::empty();
        slot.run = slot.renew(bytes);
        slot
    }

    /// Takes an instruction's fields, and gives the function that runs it.
    #[inline(always)]
    pub(super) fn renew(&self, bytes: &[u8; MAX_SIZE]) -> Handler {
        let decoded = Decoded::new(bytes);
        self.r1.set(decoded.r1);
        self.r2.set(decoded.r2);
        for (index, operand) in [decoded.first, decoded.second].into_iter().enumerate() {
            self.bases[index].set(operand.base);
            self.displacements[index].set(operand.displacement);
        }
        HANDLERS[usize::from(bytes[0])]
    }

    #[inline(always)]
    pub(super) fn decoded(&self) -> Decoded {
        let operand = |index: usize| Operand {
            base: self.bases[index].get(),
            displacement: self.displacements[index].get(),
        };
        Decoded {
            r1: self.r1.get(),
            r2: self.r2.get(),
            first: operand(0),
            second: operand(1),
        }
    }

    /// Stands where nothing has been decoded.
    pub fn empty() -> Self {
        Self {
            run: chain::undecoded,
            r1: Cell::default(),
            r2: Cell::default(),
            bases: Default::default(),
            displacements: Default::default(),
        }
    }

    /// Stands for an instruction that the program changes, and decodes it each time it is run.
    pub fn rewritten() -> Self {
        Self {
            run: chain::rewritten,
            ..Self::empty()
        }
    }
}

/// An instruction's fields. One form serves every layout, as they lie in the same places.
#[derive(Clone, Copy)]
pub(super) struct Decoded {
    /// Also a mask, or the first of two lengths.
    pub r1: u8,
    /// Also R3, or the second of two lengths.
    pub r2: u8,
    pub first: Operand,
    /// In a shorter instruction, its base is the index register.
    pub second: Operand,
}

impl Decoded {
    #[inline(always)]
    fn new(bytes: &[u8; MAX_SIZE]) -> Self {
        let operand = |base, displacement| Operand {
            base: if base == 0 { NO_REGISTER } else { base },
            displacement,
        };
        let (rx, ss) = (layout::Rx::from_front(bytes), layout::Ss::from_front(bytes));
        let is_ss = usize::from(instruction_size(bytes[0])) == layout::Ss::SIZE;
        Self {
            r1: ss.l1(),
            r2: ss.l2(),
            first: operand(ss.b1(), ss.d1()),
            second: operand(if is_ss { ss.b2() } else { rx.x2() }, ss.d2()),
        }
    }

    /// The second byte whole: an immediate operand, or a single length.
    #[inline(always)]
    pub fn immediate(&self) -> u8 {
        self.r1 << 4 | self.r2
    }

    #[inline(always)]
    pub fn index(&self) -> u8 {
        self.second.base
    }
}
