//! What each instruction does.

use lommon_specs::s3::instructions::Operation;
use lommon_specs::s3::{DIGIT_PLACE, DeviceQ, HalfMove, PLUS_ZONE, Register};

use super::condition::Conditions;
use super::operands::{Operands, known};
use super::storage::left_of;
use super::zoned::{self, Arithmetic, Field};
use super::{Cpu, Event, IoInstruction};
use crate::machine::stop::Fault;

const ZONE: u8 = 0xF0;
const DIGIT: u8 = 0x0F;

impl Cpu {
    /// Does the instruction with op code `CODE`, and gives the address of the next.
    #[inline(always)]
    pub(super) fn execute<const CODE: u8>(&mut self, operands: Operands) -> Result<usize, Event> {
        let Operands { first, second, .. } = operands;
        let (q, r, length) = (operands.q, operands.r, operands.length());
        let operation = const { known(CODE).operation };
        let io = |address| {
            let q = DeviceQ(q);
            Event::Io(IoInstruction {
                operation,
                q,
                r,
                address,
            })
        };
        match const { known(CODE).operation } {
            Operation::Zaz => self.zoned(Arithmetic::Replace, &operands),
            Operation::Az => self.zoned(Arithmetic::Add, &operands),
            Operation::Sz => self.zoned(Arithmetic::Subtract, &operands),
            Operation::Mvx => self.move_half(first, second, HalfMove(q))?,
            Operation::Ed => self.edit(first, second, length),
            Operation::Itc => self.insert_and_test(first, second, length),
            Operation::Mvc => self.storage.move_field(first, second, length),
            Operation::Clc => {
                let order = self.storage.compare_fields(first, second, length);
                self.conditions.set_order(order);
            }
            Operation::Alc => self.add_logical(first, second, length),
            Operation::Slc => self.subtract_logical(first, second, length),
            Operation::St | Operation::L | Operation::A => {
                self.iar = operands.next as u16;
                self.with_register(operation, Register(q), first)?;
                return Ok(self.iar.into());
            }
            Operation::Tbn => self.conditions.test_false |= self.storage.byte(first) & q != q,
            Operation::Tbf => self.conditions.test_false |= self.storage.byte(first) & q != 0,
            Operation::Sbn => *self.storage.byte_mut(first) |= q,
            Operation::Sbf => *self.storage.byte_mut(first) &= !q,
            Operation::Mvi => *self.storage.byte_mut(first) = q,
            Operation::Cli => (self.conditions).compare(self.storage.byte(first).into(), q.into()),
            Operation::Bc | Operation::Jc => {
                if let Some(target) = self.branch_target::<CODE>(&operands) {
                    return Ok(target.into());
                }
            }
            Operation::La => self.load_address(Register(q), second)?,
            Operation::Hpl => return Err(Event::Halt([q, r])),
            Operation::Sns | Operation::Lio => return Err(io(first)),
            Operation::Tio | Operation::Apl | Operation::Sio => return Err(io(second)),
            _ => return Err(Fault::OpCode(CODE).into()),
        }
        Ok(operands.next)
    }

    /// BC and JC: where to go, if the condition is met. BC leaves the address that is not used in
    /// the ARR.
    #[inline(always)]
    pub(super) fn branch_target<const CODE: u8>(&mut self, operands: &Operands) -> Option<u16> {
        let (met, next) = (self.conditions.test(operands.q), operands.next as u16);
        if const { matches!(known(CODE).operation, Operation::Jc) } {
            return met.then_some(next.wrapping_add(operands.r.into()));
        }
        if !met {
            self.arr = operands.second;
            return None;
        }
        self.arr = next;
        Some(operands.second)
    }

    /// LA. No condition changes.
    #[inline(always)]
    pub(super) fn load_address(&mut self, register: Register, address: u16) -> Result<(), Fault> {
        match register {
            Register::XR1 => self.xr1 = address,
            Register::XR2 => self.xr2 = address,
            Register::BOTH_INDEX => (self.xr1, self.xr2) = (address, address),
            _ => return Err(Fault::QByte(register.0)),
        }
        Ok(())
    }

    /// ST, L and A. Only A sets the conditions, as ALC does.
    fn with_register(
        &mut self,
        operation: Operation,
        name: Register,
        end: u16,
    ) -> Result<(), Fault> {
        let old = match name {
            Register::PSR => self.conditions.byte().into(),
            _ => *self.register_mut(name)?,
        };
        if operation == Operation::St {
            self.storage.set_number(end, size_of::<u16>(), old.into());
            return Ok(());
        }
        let operand = self.storage.number(end, size_of::<u16>()) as u16;
        let (sum, carry) = old.overflowing_add(operand);
        let new = if operation == Operation::A {
            sum
        } else {
            operand
        };
        match name {
            Register::PSR => self.conditions = Conditions::from_byte(new as u8),
            _ => *self.register_mut(name)? = new,
        }
        if operation == Operation::A {
            self.conditions.set_sum(sum == 0, carry);
        }
        Ok(())
    }

    /// ALC. Equal for zero, or else high with a carry and low without; binary overflow is the carry.
    fn add_logical(&mut self, first: u16, second: u16, length: usize) {
        let (zero, carry) =
            (self.storage).combine_fields((first, second), length, u8::carrying_add);
        self.conditions.set_sum(zero, carry);
    }

    /// SLC. Sets high, low or equal as CLC would have.
    fn subtract_logical(&mut self, first: u16, second: u16, length: usize) {
        let (zero, borrow) =
            (self.storage).combine_fields((first, second), length, u8::borrowing_sub);
        self.conditions.set_difference(zero, borrow);
    }

    /// ZAZ, AZ and SZ. Sets the result's sign, or decimal overflow.
    #[inline]
    fn zoned(&mut self, arithmetic: Arithmetic, operands: &Operands) {
        let lengths = operands.lengths();
        let first = Field {
            end: operands.first,
            length: lengths.0,
        };
        let second = Field {
            end: operands.second,
            length: lengths.1,
        };
        match zoned::calculate(&mut self.storage, arithmetic, first, second) {
            Some(sign) => self.conditions.set_order(sign),
            None => self.conditions.set_decimal_overflow(),
        }
    }

    /// MVX. No condition changes.
    #[inline(always)]
    pub(super) fn move_half(&mut self, first: u16, second: u16, q: HalfMove) -> Result<(), Fault> {
        let (old, source) = (self.storage.byte(first), self.storage.byte(second));
        *self.storage.byte_mut(first) = match q {
            HalfMove::ZONE_TO_ZONE => old & DIGIT | source & ZONE,
            HalfMove::DIGIT_TO_ZONE => old & DIGIT | source << 4,
            HalfMove::ZONE_TO_DIGIT => old & ZONE | source >> 4,
            HalfMove::DIGIT_TO_DIGIT => old & ZONE | source & DIGIT,
            _ => return Err(Fault::QByte(q.0)),
        };
        Ok(())
    }

    /// ED. Sets equal if the digits used are all zero, or else the number's sign.
    fn edit(&mut self, pattern: u16, mut number: u16, length: usize) {
        let negative = zoned::is_negative(self.storage.byte(number));
        let mut digits = 0;
        for offset in 0..length {
            let place = left_of(pattern, offset);
            if self.storage.byte(place) == DIGIT_PLACE {
                let digit = self.storage.byte(number) & DIGIT;
                *self.storage.byte_mut(place) = PLUS_ZONE | digit;
                digits |= digit;
                number = number.wrapping_sub(1);
            }
        }
        let order = digits.cmp(&0);
        let order = if negative { order.reverse() } else { order };
        self.conditions.set_order(order);
    }

    /// ITC. Leaves the address of the first significant digit in the ARR. No condition changes.
    fn insert_and_test(&mut self, mut place: u16, filler: u16, length: usize) {
        let filler = self.storage.byte(filler);
        for _ in 0..length {
            let byte = self.storage.byte_mut(place);
            if (PLUS_ZONE + 1..=PLUS_ZONE + 9).contains(byte) {
                break;
            }
            *byte = filler;
            place = place.wrapping_add(1);
        }
        self.arr = place;
    }
}

impl From<Fault> for Event {
    fn from(fault: Fault) -> Self {
        Self::Check(fault)
    }
}
