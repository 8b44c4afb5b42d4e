//! The common cases of the common instructions. Each is compiled for one Q byte, so that a field of
//! up to eight bytes is a host number, and a register is a variable.

use lommon_specs::s3::instructions::Operation;
use lommon_specs::s3::{HalfMove, Register};

use super::Cpu;
use super::operands::{Operands, known};
use super::storage::{feeds_itself, mask};

const ADDRESS: usize = size_of::<u16>();

impl Cpu {
    /// Like [`execute`](Self::execute). Gives `None`, having changed nothing, for a rare case: a
    /// field that wraps round storage or feeds itself.
    #[inline(always)]
    pub(super) fn quickly<const CODE: u8>(&mut self, operands: Operands) -> Option<usize> {
        let Operands { first, second, .. } = operands;
        let (q, length) = (operands.q, operands.length());
        match const { known(CODE).operation } {
            Operation::Mvc => {
                let mut value = self.storage.short(second, length)?;
                if feeds_itself(first, second, length) {
                    std::hint::cold_path();
                    (second.wrapping_sub(first) == 1).then_some(())?;
                    value = u64::from_be_bytes([self.storage.byte(second); _]);
                }
                self.storage.set_short(first, length, value)?;
            }
            Operation::Clc => {
                let first = self.storage.short(first, length)?;
                (self.conditions).compare(first, self.storage.short(second, length)?);
            }
            Operation::Alc => {
                let (old, addend) = self.separate_fields(&operands)?;
                let sum = old.wrapping_add(addend) & mask(length);
                self.storage.set_short(first, length, sum)?;
                self.conditions.set_sum(sum == 0, sum < old);
            }
            Operation::Slc => {
                let (old, subtrahend) = self.separate_fields(&operands)?;
                (self.storage).set_short(first, length, old.wrapping_sub(subtrahend))?;
                self.conditions.compare(old, subtrahend);
            }
            Operation::St => {
                let value = *self.plain_register(Register(q))?;
                self.storage.set_short(first, ADDRESS, value.into())?;
            }
            Operation::L => {
                let value = self.storage.short(first, ADDRESS)? as u16;
                *self.plain_register(Register(q))? = value;
            }
            Operation::A => {
                let addend = self.storage.short(first, ADDRESS)? as u16;
                let register = self.plain_register(Register(q))?;
                let (sum, carry) = register.overflowing_add(addend);
                *register = sum;
                self.conditions.set_sum(sum == 0, carry);
            }
            Operation::Mvx => self.move_half(first, second, HalfMove(q)).ok()?,
            Operation::La => self.load_address(Register(q), second).ok()?,
            _ => return None,
        }
        Some(operands.next)
    }

    #[inline(always)]
    fn separate_fields(&self, operands: &Operands) -> Option<(u64, u64)> {
        let (first, second, length) = (operands.first, operands.second, operands.length());
        if feeds_itself(first, second, length) {
            std::hint::cold_path();
            return None;
        }
        let first = self.storage.short(first, length)?;
        Some((first, self.storage.short(second, length)?))
    }

    #[inline(always)]
    fn plain_register(&mut self, register: Register) -> Option<&mut u16> {
        match register {
            Register::XR1 => Some(&mut self.xr1),
            Register::XR2 => Some(&mut self.xr2),
            Register::ARR => Some(&mut self.arr),
            _ => None,
        }
    }
}
