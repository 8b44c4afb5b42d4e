//! Instructions that switch the CPU's state or call on a channel.

use lommon_specs::s360::instructions::Operation;
use lommon_specs::s360::{ADDRESS_MASK, KEY_ADDRESS_ZEROS, ProgramCheck, Psw, StorageKey};

use super::{Cpu, Step, Trap, require};

impl Cpu {
    /// Takes the condition code and the program mask from where BALR puts them.
    pub(super) fn set_program_mask(&mut self, r1: u8, _: u32) -> Step {
        let given = Psw(self.register(r1).into());
        self.condition = given.condition_code();
        self.status = self.status.with_program_mask_wrapping(given.program_mask());
        Ok(())
    }

    pub(super) fn set_system_mask(&mut self, address: u32, _: u8) -> Step {
        self.require_privilege()?;
        let [mask] = self.fetch(address)?;
        self.status = self.status.with_system_mask_wrapping(mask);
        Err(Trap::NewState)
    }

    pub(super) fn load_psw(&mut self, address: u32, _: u8) -> Step {
        self.require_privilege()?;
        self.status = Psw(u64::from_be_bytes(self.fetch(address)?));
        Err(Trap::NewPsw)
    }

    pub(super) fn set_storage_key(&mut self, r1: u8, address: u32) -> Step {
        self.addressed_key(address)?;
        let given = StorageKey(self.register(r1) as u8);
        let key = StorageKey::default().with_key_wrapping(given.key());
        let key = key.with_fetch_protected(given.fetch_protected());
        self.storage.set_key(address & ADDRESS_MASK, key);
        Err(Trap::NewState)
    }

    pub(super) fn insert_storage_key(&mut self, r1: u8, address: u32) -> Step {
        self.set_last_byte(r1, self.addressed_key(address)?.0);
        Ok(())
    }

    fn addressed_key(&self, address: u32) -> Step<StorageKey> {
        self.require_privilege()?;
        require(
            address & KEY_ADDRESS_ZEROS == 0,
            ProgramCheck::SPECIFICATION,
        )?;
        Ok(self
            .storage
            .key(address & ADDRESS_MASK)
            .ok_or(ProgramCheck::ADDRESSING)?)
    }

    pub(super) fn call_channel(operation: Operation) -> impl FnOnce(&mut Self, u32, u8) -> Step {
        move |cpu, address, _| {
            cpu.require_privilege()?;
            Err(Trap::Io(operation, address as u16))
        }
    }

    /// Diagnose differs from model to model, and there is nothing to control directly.
    pub(super) fn not_installed(&mut self, _: u32, _: u8) -> Step {
        self.require_privilege()?;
        Err(ProgramCheck::OPERATION.into())
    }

    fn require_privilege(&self) -> Step {
        require(
            !self.status.problem_state(),
            ProgramCheck::PRIVILEGED_OPERATION,
        )
    }
}
