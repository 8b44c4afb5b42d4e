//! The 5410 processing unit.
//!
//! [`execute`] says what every instruction does, and [`quick`] and [`long`] do the commonest ones in
//! fewer steps. [`dispatch`] wraps them in handlers, and [`table`] picks one for each instruction.

mod condition;
mod dispatch;
mod execute;
mod long;
mod operands;
mod quick;
mod storage;
mod table;
#[cfg(test)]
mod tests;
mod zoned;

use lommon_specs::s3::instructions::Operation;
use lommon_specs::s3::{DeviceQ, Register, STORAGE_SIZE};

use self::condition::Conditions;
pub(crate) use self::storage::Storage;
use super::stop::Fault;

/// The levels, each named by the Q byte of its instruction address register.
const LEVELS: [Register; 7] = [
    Register::PROGRAM_1_IAR,
    Register::PROGRAM_2_IAR,
    Register::INTERRUPT_0_IAR,
    Register::INTERRUPT_1_IAR,
    Register::INTERRUPT_2_IAR,
    Register::INTERRUPT_3_IAR,
    Register::INTERRUPT_4_IAR,
];
const PROGRAM_LEVEL: usize = 0;
const CONSOLE_LEVEL: usize = 3;

/// The registers of the running level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// The address of the next instruction.
    pub iar: u16,
    /// The address recall register.
    pub arr: u16,
    /// Index register 1.
    pub xr1: u16,
    /// Index register 2.
    pub xr2: u16,
    /// The condition register.
    pub condition: u8,
}

/// An instruction that the processing unit cannot finish alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// HPL, with the two displays.
    Halt([u8; 2]),
    Io(IoInstruction),
    /// The instruction was not done, and the IAR still points at it.
    Check(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IoInstruction {
    pub(crate) operation: Operation,
    pub(crate) q: DeviceQ,
    pub(crate) r: u8,
    /// The operand of LIO and SNS, or where TIO branches.
    pub(crate) address: u16,
}

/// The two registers that each level has to itself.
#[derive(Clone, Copy, Default)]
struct Level {
    iar: u16,
    arr: u16,
}

pub(crate) struct Cpu {
    xr1: u16,
    xr2: u16,
    arr: u16,
    iar: u16,
    conditions: Conditions,
    level: usize,
    waiting: [Level; LEVELS.len()],
    /// The last event, and the address of its instruction.
    event: Option<(Event, u16)>,
    pub(crate) storage: Storage,
    /// Where the call or return at each address went last time. It is only ever a guess.
    targets: [u16; STORAGE_SIZE],
}

impl Cpu {
    pub(crate) fn new() -> Box<Self> {
        Box::new(Self {
            xr1: 0,
            xr2: 0,
            arr: 0,
            iar: 0,
            conditions: Conditions::default(),
            level: PROGRAM_LEVEL,
            waiting: Default::default(),
            event: None,
            storage: Storage::new(),
            targets: [0; _],
        })
    }

    /// Runs until an event, or for `most` instructions. Gives the number done, and the event with
    /// its instruction's address.
    pub(crate) fn run(&mut self, most: u64) -> (u64, Option<(Event, u16)>) {
        let mut done = 0;
        while done < most && self.event.is_none() {
            done += dispatch::run(self, most - done);
        }
        (done, self.event.take())
    }

    pub(crate) fn registers(&self) -> Registers {
        Registers {
            iar: self.iar,
            arr: self.arr,
            xr1: self.xr1,
            xr2: self.xr2,
            condition: self.conditions.byte(),
        }
    }

    pub(crate) fn set_registers(&mut self, registers: Registers) {
        (self.iar, self.arr) = (registers.iar, registers.arr);
        (self.xr1, self.xr2) = (registers.xr1, registers.xr2);
        self.conditions = Conditions::from_byte(registers.condition);
    }

    pub(crate) fn jump(&mut self, address: u16) {
        self.iar = address;
    }

    /// Branches, leaving the return address in the ARR.
    pub(crate) fn branch(&mut self, address: u16) {
        self.arr = std::mem::replace(&mut self.iar, address);
    }

    pub(crate) fn enter_interrupt(&mut self) {
        self.switch_to(CONSOLE_LEVEL);
    }

    pub(crate) fn leave_interrupt(&mut self) {
        self.switch_to(PROGRAM_LEVEL);
    }

    /// Where the console's interrupt level goes on.
    pub(crate) fn interrupt_address(&self) -> u16 {
        self.waiting[CONSOLE_LEVEL].iar
    }

    pub(crate) fn set_interrupt_address(&mut self, address: u16) {
        self.waiting[CONSOLE_LEVEL].iar = address;
    }

    fn switch_to(&mut self, level: usize) {
        let (iar, arr) = (self.iar, self.arr);
        self.waiting[self.level] = Level { iar, arr };
        self.level = level;
        (self.iar, self.arr) = (self.waiting[level].iar, self.waiting[level].arr);
    }

    /// The register that a Q byte names, other than the PSR.
    fn register_mut(&mut self, register: Register) -> Result<&mut u16, Fault> {
        Ok(match register {
            Register::XR1 => &mut self.xr1,
            Register::XR2 => &mut self.xr2,
            Register::ARR => &mut self.arr,
            Register::IAR => &mut self.iar,
            _ => match LEVELS.iter().position(|&level| level == register) {
                Some(level) if level == self.level => &mut self.iar,
                Some(level) => &mut self.waiting[level].iar,
                None => return Err(Fault::QByte(register.0)),
            },
        })
    }
}
