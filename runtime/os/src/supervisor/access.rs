//! Control blocks and parameter lists in storage. Every address is checked, since the program can
//! overwrite all that lies in the dynamic area.

use lommon_specs::os::{
    CVT_ADDRESS, Cvt, CvtMut, ListWord, ProgramName, Rb, RbMut, STORAGE_UNIT, SystemCode, TASK_KEY,
    TCB_ADDRESS, Tcb, TcbMut,
};
use lommon_specs::s360::ADDRESS_MASK;

use super::{Halt, Service, Supervisor};

pub(super) const WORD: u32 = size_of::<u32>() as u32;

impl Supervisor<'_> {
    pub(super) fn block<const N: usize>(&self, address: u32) -> Service<&[u8; N]> {
        let bytes = self.machine.read(address & ADDRESS_MASK, N)?;
        Ok(bytes.first_chunk().expect("that many bytes were read"))
    }

    pub(super) fn block_mut<const N: usize>(&mut self, address: u32) -> Service<&mut [u8; N]> {
        let bytes = self.machine.bytes_mut(address & ADDRESS_MASK, N)?;
        Ok(bytes.first_chunk_mut().expect("that many bytes were read"))
    }

    /// A block to change for the program, which must have been able to change it itself.
    pub(super) fn own_mut<const N: usize>(&mut self, address: u32) -> Service<&mut [u8; N]> {
        self.check_own(address, N)?;
        self.block_mut(address)
    }

    pub(super) fn check_own(&self, address: u32, length: usize) -> Service {
        let address = address & ADDRESS_MASK;
        match self.machine.may_store(TASK_KEY, address, length) {
            true => Ok(()),
            false => Err(Halt::Invalid(format!(
                "{address:06X} is outside the task's storage"
            ))),
        }
    }

    pub(super) fn word(&self, address: u32) -> Service<u32> {
        Ok(u32::from_be_bytes(*self.block(address)?))
    }

    pub(super) fn set_own_word(&mut self, address: u32, word: u32) -> Service {
        *self.own_mut(address)? = word.to_be_bytes();
        Ok(())
    }

    pub(super) fn cvt(&self) -> Service<Cvt<'_>> {
        Ok(Cvt::from_array(self.block(CVT_ADDRESS)?))
    }

    pub(super) fn cvt_mut(&mut self) -> Service<CvtMut<'_>> {
        Ok(CvtMut::from_array(self.block_mut(CVT_ADDRESS)?))
    }

    pub(super) fn tcb(&self) -> Service<Tcb<'_>> {
        Ok(Tcb::from_array(self.block(TCB_ADDRESS)?))
    }

    pub(super) fn tcb_mut(&mut self) -> Service<TcbMut<'_>> {
        Ok(TcbMut::from_array(self.block_mut(TCB_ADDRESS)?))
    }

    pub(super) fn rb(&self, address: u32) -> Service<Rb<'_>> {
        Ok(Rb::from_array(self.block(address)?))
    }

    pub(super) fn rb_mut(&mut self, address: u32) -> Service<RbMut<'_>> {
        Ok(RbMut::from_array(self.own_mut(address)?))
    }

    pub(super) fn name_at(&self, address: u32) -> Service<String> {
        Ok(ProgramName::from_array(self.block(address)?).name().into())
    }

    /// The values of a list whose last word is marked.
    pub(super) fn list_at(&self, address: u32) -> Service<Vec<u32>> {
        let mut values = Vec::new();
        for at in (address & ADDRESS_MASK..).step_by(WORD as usize) {
            let word = ListWord(self.machine.word(at)?);
            values.push(word.value());
            if word.last() {
                break;
            }
        }
        Ok(values)
    }

    /// The blocks of a chain that ends with 0 or the TCB's address.
    pub(super) fn chain(
        &self,
        first: u32,
        next: impl Fn(u32) -> Service<u32>,
    ) -> Service<Vec<u32>> {
        let most = (self.machine.storage_size() / STORAGE_UNIT) as usize;
        let damaged = |halt: Halt| halt.blaming(SystemCode::DAMAGED_QUEUE);
        let (mut blocks, mut block) = (Vec::new(), first & ADDRESS_MASK);
        while block != 0 && block != TCB_ADDRESS {
            if blocks.len() > most {
                return Err(Halt::about(SystemCode::DAMAGED_QUEUE, "a chain has no end"));
            }
            blocks.push(block);
            block = next(block).map_err(damaged)? & ADDRESS_MASK;
        }
        Ok(blocks)
    }

    pub(super) fn address_in(&self, register: usize) -> u32 {
        self.machine.register(register) & ADDRESS_MASK
    }

    /// Ends a service with a return code.
    pub(super) fn answer(&mut self, code: impl Into<u32>) -> Service {
        self.machine.set_register(15, code.into());
        Ok(())
    }

    pub(super) fn set_registers(&mut self, values: impl IntoIterator<Item = (usize, u32)>) {
        for (number, value) in values {
            self.machine.set_register(number, value);
        }
    }
}
