//! Decoding, with all that the op code settles done at compile time from the instruction table.

use lommon_specs::s3::Addressing;
use lommon_specs::s3::instructions::{Instruction, MAX_SIZE, Operation, layout};

use super::Cpu;

/// What an op code says of its instruction, or `None` if it is not in the table. It is decoded from
/// bytes that hold their own offsets, so each field's value says where that field lies.
pub(super) const fn shape(code: u8) -> Option<Instruction> {
    let offsets: [u8; MAX_SIZE] = [code, 1, 2, 3, 4, 5];
    Instruction::decode(&offsets)
}

/// The [`shape`] of the first op code from `code` on that has one. The compiler asks this of every
/// byte, though no handler is made for an unknown op code.
pub(super) const fn known(code: u8) -> Instruction {
    match shape(code) {
        Some(instruction) => instruction,
        None => known(code.wrapping_add(1)),
    }
}

/// An instruction with its addresses worked out.
#[derive(Clone, Copy)]
pub(super) struct Operands {
    pub(super) q: u8,
    pub(super) r: u8,
    pub(super) first: u16,
    pub(super) second: u16,
    /// The address of the instruction after it.
    pub(super) next: usize,
}

impl Operands {
    /// Reads the instruction at `at`, whose op code is `CODE`.
    #[inline(always)]
    pub(super) fn read<const CODE: u8>(cpu: &Cpu, at: usize, q: u8) -> Self {
        let first = cpu.field::<CODE>(at, const { known(CODE).address1 });
        let second = cpu.field::<CODE>(at, const { known(CODE).address2 });
        Self {
            q,
            r: cpu.field::<CODE>(at, const { known(CODE).r as u16 }) as u8,
            first: cpu.indexed(first, const { Addressing(known(CODE).mode1) }),
            second: cpu.indexed(second, const { Addressing(known(CODE).mode2) }),
            next: at + const { known(CODE).size() },
        }
    }

    /// The length of the fields of MVC and its like.
    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        usize::from(self.q) + 1
    }

    /// The lengths of the two fields of ZAZ, AZ and SZ.
    #[inline(always)]
    pub(super) fn lengths(&self) -> (usize, usize) {
        let halves = layout::IndexedIndexed([0, self.q, 0, 0]);
        let second = usize::from(halves.q_low()) + 1;
        (second + usize::from(halves.q_high()), second)
    }
}

impl Cpu {
    /// Reads a field by its offsets in a [`shape`]. It reads those bytes alone, because a wider
    /// read of bytes that the program has just stored would stall the host.
    #[inline(always)]
    fn field<const CODE: u8>(&self, at: usize, offsets: u16) -> u16 {
        match offsets.to_be_bytes() {
            [0, 0] => 0,
            [0, only] => u8::from_be_bytes(self.storage.fetch(at + usize::from(only))).into(),
            [first, _] if const { matches!(known(CODE).operation, Operation::Bc) } => {
                u16::from_be_bytes(self.storage.fetch(at + usize::from(first)))
            }
            [first, _] => self.storage.address_in_halves(at + usize::from(first)),
        }
    }

    #[inline(always)]
    fn indexed(&self, address: u16, mode: Addressing) -> u16 {
        match mode {
            Addressing::XR1 => address.wrapping_add(self.xr1),
            Addressing::XR2 => address.wrapping_add(self.xr2),
            _ => address,
        }
    }
}
