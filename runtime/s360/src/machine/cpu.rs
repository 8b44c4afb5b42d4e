//! The CPU: its state, and the loop that runs instructions until something else must happen.
//!
//! An instruction makes all its checks before it changes anything. So it can also give up when it
//! would store into a decoded instruction, and be run again once that one has been dropped.

mod access;
mod branch;
mod chain;
mod control;
mod decimal;
mod decoded;
mod dispatch;
mod edit;
mod field;
mod fixed;
mod float;
mod logical;
mod packed;

use lommon_specs::s360::instructions::Operation;
use lommon_specs::s360::{ADDRESS_MASK, ProgramCheck, Psw};

use self::chain::{LONGEST_CHAIN, Site};
pub(super) use self::decoded::{Slot, instruction_size};
use super::storage::Storage;

/// Why an instruction did not simply lead to the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Trap {
    Check(ProgramCheck),
    SupervisorCall(u8),
    /// SIO, TIO, HIO or TCH, with the end of its operand address.
    Io(Operation, u16),
    /// A mask or a key has changed.
    NewState,
    /// `Cpu::status` holds a whole new PSW, to be loaded.
    NewPsw,
    /// It has not run, as it would change the decoded instructions in `Cpu::contested`.
    StoreIntoCode,
    /// It has not run, as it is not decoded yet.
    Undecoded,
}

impl From<ProgramCheck> for Trap {
    fn from(check: ProgramCheck) -> Self {
        Self::Check(check)
    }
}

/// A trap, and the length of the instruction that raised it.
#[derive(Clone, Copy)]
struct Exit {
    trap: Trap,
    size: u8,
}

/// What an instruction, or a part of one, gives.
type Step<T = ()> = Result<T, Trap>;

pub(super) struct Cpu {
    /// The 16 registers, then zeros. Any byte can index it with no bounds check.
    pub general: [u32; 256],
    pub floats: [u64; 4],
    pub condition: u8,
    address: u32,
    /// The PSW, but for its condition code and its address.
    status: Psw,
    /// The running instruction is the subject of an EX.
    is_subject: bool,
    /// Why the last chain of instructions ended early.
    exit: Option<Exit>,
    /// The address and length of the store that gave [`Trap::StoreIntoCode`].
    contested: (u32, usize),
    pub storage: Storage,
}

impl Cpu {
    pub fn new(storage_size: u32) -> Self {
        Self {
            general: [0; _],
            floats: [0; _],
            condition: 0,
            address: 0,
            status: Psw::default(),
            is_subject: false,
            exit: None,
            contested: (0, 0),
            storage: Storage::new(storage_size),
        }
    }

    pub fn psw(&self) -> Psw {
        let psw = self.status.with_condition_code_wrapping(self.condition);
        psw.with_address_wrapping(self.address)
    }

    pub fn set_psw(&mut self, psw: Psw) {
        self.status = psw;
        self.condition = psw.condition_code();
        self.address = psw.address();
        self.storage.set_cpu_key(psw.key());
    }

    /// Runs instructions and counts them off `budget`, until it is spent or one needs the machine.
    pub fn run(&mut self, budget: &mut u64) -> Option<Trap> {
        while *budget > 0 {
            let Err(exit) = self
                .run_decoded(budget)
                .or_else(|exit| self.recover(exit, budget))
            else {
                continue;
            };
            *budget -= 1;
            if exit.trap == Trap::NewPsw {
                self.set_psw(self.status);
            } else {
                self.address = (self.address + u32::from(exit.size)) & ADDRESS_MASK;
                self.status = self.status.with_length_code_wrapping(exit.size / 2);
            }
            return Some(exit.trap);
        }
        None
    }

    fn run_decoded(&mut self, budget: &mut u64) -> Result<(), Exit> {
        let table = std::mem::take(&mut self.storage.code.slots);
        // Decoded instructions are not fetched, so they would escape fetch protection.
        let usable = if self.storage.is_guarded() {
            &[][..]
        } else {
            &table
        };
        let most = (*budget).min(LONGEST_CHAIN.into()) as u32;
        let left = self.enter(usable, Site::at(self.address), most);
        *budget -= u64::from(most - left);
        self.storage.code.slots = table;
        self.exit.map_or(Ok(()), Err)
    }

    /// Runs an instruction that a chain could not. Any other exit is passed on.
    fn recover(&mut self, mut exit: Exit, budget: &mut u64) -> Result<(), Exit> {
        let site = Site::at(self.address);
        loop {
            match exit.trap {
                Trap::Undecoded => {
                    if let Ok(bytes) = self.fetch_instruction(self.address) {
                        self.storage.code.keep(self.address, &bytes);
                    }
                }
                Trap::StoreIntoCode => {
                    let Storage { code, bytes, .. } = &mut self.storage;
                    code.mark_rewritten(&bytes[..], self.contested.0, self.contested.1);
                }
                _ => return Err(exit),
            }
            let bytes = self.fetch_at(site)?;
            match self.execute(bytes, site) {
                Ok(_) => {
                    *budget -= 1;
                    return Ok(());
                }
                Err(next_exit) => exit = next_exit,
            }
        }
    }
}

/// A program check, unless something holds.
#[inline(always)]
fn require(holds: bool, otherwise: ProgramCheck) -> Step {
    if holds {
        Ok(())
    } else {
        std::hint::cold_path();
        Err(otherwise.into())
    }
}

/// The condition code of a comparison or a signed result: 0 equal or zero, 1 low, 2 high.
#[inline(always)]
fn condition_of<T: PartialOrd>(first: T, second: T) -> u8 {
    u8::from(first != second) + u8::from(first > second)
}

/// The condition code of an overflow.
const OVERFLOW: u8 = 3;
