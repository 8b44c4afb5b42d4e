//! Decoding, with all that the op code settles done at compile time from the instruction table.

use lommon_specs::s3::Addressing;
use lommon_specs::s3::instructions::{Instruction, Layout, MAX_SIZE, layout};

use super::Cpu;

/// What an op code alone says of its instruction. `None` if it is not in the table.
pub(super) const fn shape(code: u8) -> Option<Instruction> {
    let mut bytes = [0; MAX_SIZE];
    bytes[0] = code;
    Instruction::decode(&bytes)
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
        macro_rules! addresses {
            ($layout:ident, $it:ident => $first:expr, $second:expr) => {{
                let $it = layout::$layout(cpu.storage.fetch(at));
                (u16::from($first), u16::from($second), 0)
            }};
        }
        let (first, second, r) = match const { known(CODE).layout } {
            Layout::DirectDirect => addresses!(DirectDirect, it => it.address1(), it.address2()),
            Layout::DirectIndexed => addresses!(DirectIndexed, it => it.address1(), it.address2()),
            Layout::IndexedDirect => addresses!(IndexedDirect, it => it.address1(), it.address2()),
            Layout::IndexedIndexed => {
                addresses!(IndexedIndexed, it => it.address1(), it.address2())
            }
            Layout::FirstDirect => addresses!(FirstDirect, it => it.address1(), 0u8),
            Layout::FirstIndexed => addresses!(FirstIndexed, it => it.address1(), 0u8),
            Layout::SecondDirect => addresses!(SecondDirect, it => 0u8, it.address2()),
            Layout::SecondIndexed => addresses!(SecondIndexed, it => 0u8, it.address2()),
            Layout::Command => (0, 0, layout::Command(cpu.storage.fetch(at)).r()),
        };
        Self {
            q,
            r,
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

    /// Where JC goes.
    #[inline(always)]
    pub(super) fn jump_target(&self) -> usize {
        usize::from((self.next as u16).wrapping_add(self.r.into()))
    }
}

impl Cpu {
    #[inline(always)]
    fn indexed(&self, address: u16, mode: Addressing) -> u16 {
        match mode {
            Addressing::XR1 => address.wrapping_add(self.xr1),
            Addressing::XR2 => address.wrapping_add(self.xr2),
            _ => address,
        }
    }
}
