//! How instructions reach registers and storage, with the checks that each access needs.

use lommon_specs::s360::{ADDRESS_MASK, ProgramCheck};

use super::decoded::{Decoded, Operand};
use super::{Cpu, Step, Trap, require};

/// An operand of a storage-to-storage instruction.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub address: u32,
    pub length: usize,
}

impl Field {
    #[inline(always)]
    pub fn range(self) -> std::ops::Range<usize> {
        let start = (self.address & ADDRESS_MASK) as usize;
        start..start + self.length
    }
}

impl Cpu {
    #[inline(always)]
    pub(super) fn register(&self, number: u8) -> u32 {
        self.general[usize::from(number)]
    }

    #[inline(always)]
    pub(super) fn set_register(&mut self, number: u8, value: u32) {
        self.general[usize::from(number)] = value;
    }

    /// An even register and the next, as one number.
    #[inline(always)]
    pub(super) fn pair(&self, even: u8) -> Step<u64> {
        require(even.is_multiple_of(2), ProgramCheck::SPECIFICATION)?;
        Ok(u64::from(self.register(even)) << 32 | u64::from(self.register(even | 1)))
    }

    #[inline(always)]
    pub(super) fn set_pair(&mut self, even: u8, value: u64) {
        self.set_register(even, (value >> 32) as u32);
        self.set_register(even | 1, value as u32);
    }

    #[inline(always)]
    pub(super) fn address_of(&self, operand: Operand) -> u32 {
        self.register(operand.base)
            .wrapping_add(operand.displacement.into())
            & ADDRESS_MASK
    }

    #[inline(always)]
    pub(super) fn indexed_address(&self, decoded: &Decoded) -> u32 {
        let base = self
            .register(decoded.first.base)
            .wrapping_add(self.register(decoded.index()));
        base.wrapping_add(decoded.first.displacement.into()) & ADDRESS_MASK
    }

    /// The field whose length, less one, an instruction gives.
    #[inline(always)]
    pub(super) fn field(&self, operand: Operand, length_code: u8) -> Field {
        Field {
            address: self.address_of(operand),
            length: usize::from(length_code) + 1,
        }
    }

    /// An operand that must lie on a boundary of its own size.
    #[inline(always)]
    pub(super) fn fetch<const N: usize>(&self, address: u32) -> Step<[u8; N]> {
        require(
            address.is_multiple_of(N as u32),
            ProgramCheck::SPECIFICATION,
        )?;
        // Being aligned, it cannot reach into another block.
        self.check_fetch(address, 1)?;
        Ok(self.storage.get(address))
    }

    /// Stores an operand that must lie on a boundary of its own size.
    #[inline(always)]
    pub(super) fn store<const N: usize>(&mut self, address: u32, bytes: [u8; N]) -> Step {
        require(
            address.is_multiple_of(N as u32),
            ProgramCheck::SPECIFICATION,
        )?;
        if !self.storage.is_writable(address) {
            return Err(self.refusal(address));
        }
        if self.storage.code.touches_aligned::<N>(address) {
            return Err(self.contest(address, N));
        }
        self.storage.put(address, bytes);
        Ok(())
    }

    /// Checks that up to 256 bytes may be read.
    #[inline(always)]
    pub(super) fn check_fetch(&self, address: u32, length: usize) -> Step {
        let last = address + length as u32 - 1;
        if self.storage.is_readable(address) && self.storage.is_readable(last) {
            return Ok(());
        }
        Err(self.refusal(last))
    }

    /// Checks that up to 256 bytes may be changed.
    #[inline(always)]
    pub(super) fn check_store(&mut self, Field { address, length }: Field) -> Step {
        let last = address + length as u32 - 1;
        if !self.storage.is_writable(address) || !self.storage.is_writable(last) {
            return Err(self.refusal(last));
        }
        let code = &self.storage.code;
        if code.is_near(address, length) && code.touches(address, length) {
            return Err(self.contest(address, length));
        }
        Ok(())
    }

    /// Checks that one field may be changed and another read.
    #[inline(always)]
    pub(super) fn check_fields(&mut self, target: Field, source: Field) -> Step {
        self.check_store(target)?;
        self.check_fetch(source.address, source.length)
    }

    /// Why an operand that ends at `last` is out of reach.
    #[inline(always)]
    fn refusal(&self, last: u32) -> Trap {
        std::hint::cold_path();
        Trap::Check(if last < self.storage.size() {
            ProgramCheck::PROTECTION
        } else {
            ProgramCheck::ADDRESSING
        })
    }

    #[inline(always)]
    fn contest(&mut self, address: u32, length: usize) -> Trap {
        std::hint::cold_path();
        self.contested = (address, length);
        Trap::StoreIntoCode
    }
}
