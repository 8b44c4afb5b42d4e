//! How one instruction leads to the next.
//!
//! Each operation has a function that ends by calling the function of the next instruction. An
//! optimised build makes that call a jump, which the host predicts for each operation apart. A chain
//! is kept short, so that it also fits the stack where the calls stay calls.

use lommon_specs::s360::instructions::MAX_SIZE;
use lommon_specs::s360::{ADDRESS_MASK, ProgramCheck};

use super::decoded::{Slot, instruction_size};
use super::{Cpu, Exit, Step, Trap};

/// The most instructions in one chain.
pub(super) const LONGEST_CHAIN: u32 = if cfg!(debug_assertions) { 32 } else { 512 };

/// Runs the instruction at a site and those after it, up to a number of them, taking them from a
/// table. It leaves `Cpu::address` and `Cpu::exit` set, and tells how many more it could have run.
pub(super) type Handler = fn(&mut Cpu, &Slot, &[Slot], Site, u32) -> u32;

/// The next instruction, or the reason to end the chain.
pub(super) type Flow = Result<Site, Exit>;

/// An instruction's address as its place in the table. An odd address is beyond every table.
#[derive(Clone, Copy)]
pub(super) struct Site(usize);

impl Site {
    #[inline(always)]
    pub fn at(address: u32) -> Self {
        Self((address & ADDRESS_MASK).rotate_right(1) as usize)
    }

    #[inline(always)]
    pub fn address(self) -> u32 {
        (self.0 as u32).rotate_left(1) & ADDRESS_MASK
    }

    #[inline(always)]
    pub fn next(self, size: u8) -> Self {
        Self(self.0 + usize::from(size / 2))
    }

    /// Ends an instruction that does not branch.
    #[inline(always)]
    pub fn end(self, size: u8, step: Step) -> Flow {
        match step {
            Ok(()) => Ok(self.next(size)),
            Err(trap) => Err(Exit { trap, size }),
        }
    }
}

impl Cpu {
    /// Goes on from the instruction at `site`, which has just given `flow`.
    #[inline(always)]
    pub(super) fn go_on(&mut self, flow: Flow, table: &[Slot], site: Site, left: u32) -> u32 {
        match flow {
            Ok(next) => self.enter(table, next, left - 1),
            Err(exit) => self.leave(Some(exit), site, left),
        }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, table: &[Slot], site: Site, left: u32) -> u32 {
        if left == 0 {
            return self.leave(None, site, 0);
        }
        match table.get(site.0) {
            Some(slot) => (slot.run)(self, slot, table, site, left),
            None => self.leave(Some(UNDECODED), site, left),
        }
    }

    #[inline(always)]
    fn leave(&mut self, exit: Option<Exit>, site: Site, left: u32) -> u32 {
        std::hint::cold_path();
        (self.exit, self.address) = (exit, site.address());
        left
    }

    /// Runs one instruction as if it stood at `site`.
    #[inline(never)]
    pub(super) fn execute(&mut self, bytes: [u8; MAX_SIZE], site: Site) -> Flow {
        let slot = Slot::new(&bytes);
        let left = (slot.run)(self, &slot, &[], site, 1);
        if left > 0
            && let Some(exit) = self.exit
        {
            return Err(exit);
        }
        Ok(Site::at(self.address))
    }

    #[inline(always)]
    pub(super) fn fetch_at(&self, site: Site) -> Result<[u8; MAX_SIZE], Exit> {
        // With no instruction, any length will do if the PSW's address moves on by it.
        self.fetch_instruction(site.address())
            .map_err(|trap| Exit { trap, size: 2 })
    }

    #[inline(always)]
    pub(super) fn fetch_instruction(&self, address: u32) -> Step<[u8; MAX_SIZE]> {
        let [op_code, _] = self.fetch(address)?;
        if !self.storage.is_readable(address + MAX_SIZE as u32 - 1) {
            self.check_fetch(address, instruction_size(op_code).into())?;
        }
        Ok(self.storage.get(address))
    }
}

const UNDECODED: Exit = Exit {
    trap: Trap::Undecoded,
    size: 0,
};

pub(super) fn undecoded(cpu: &mut Cpu, _: &Slot, _: &[Slot], site: Site, left: u32) -> u32 {
    cpu.leave(Some(UNDECODED), site, left)
}

pub(super) fn rewritten(cpu: &mut Cpu, slot: &Slot, table: &[Slot], site: Site, left: u32) -> u32 {
    // The table is in use only where all of storage may be fetched, so only its end is in the way.
    let address = site.address();
    if !cpu.storage.is_readable(address + MAX_SIZE as u32 - 1) {
        return cpu.leave(Some(UNDECODED), site, left);
    }
    // A wide load of bytes that were just stored singly would stall the host.
    let bytes = std::array::from_fn(|at| {
        std::hint::black_box(());
        cpu.storage.bytes[address as usize + at]
    });
    slot.renew(&bytes)(cpu, slot, table, site, left)
}

pub(super) fn unassigned(cpu: &mut Cpu, _: &Slot, _: &[Slot], site: Site, left: u32) -> u32 {
    let [op_code] = cpu.storage.get(site.address());
    let flow = site.end(
        instruction_size(op_code),
        Err(ProgramCheck::OPERATION.into()),
    );
    cpu.leave(flow.err(), site, left)
}
