//! GETMAIN and FREEMAIN in their list and register forms (chapter 3). Subpools are ignored.

use lommon_specs::os::{
    DECLINED_CODE, LaterStorageRequest, ListWord, StorageForm, StorageList, StorageListValue,
    SystemCode,
};
use lommon_specs::s360::ADDRESS_MASK;

use super::access::WORD;
use super::storage::{Refusals, Side, no_room, rounded};
use super::{Halt, Service, Supervisor};

const LIST_FORM: Refusals = Refusals {
    boundary: SystemCode::FREEMAIN_BOUNDARY,
    outside: SystemCode::FREEMAIN_ADDRESS,
    overlap: SystemCode::FREEMAIN_OVERLAP,
};

const REGISTER_FORM: Refusals = Refusals {
    boundary: SystemCode::REGMAIN_BOUNDARY,
    outside: SystemCode::REGMAIN_ADDRESS,
    overlap: SystemCode::REGMAIN_OVERLAP,
};

const LATER_FORM: Refusals = Refusals {
    boundary: SystemCode::LATER_BOUNDARY,
    outside: SystemCode::LATER_NOT_OBTAINED,
    overlap: SystemCode::LATER_NOT_OBTAINED,
};

impl Supervisor<'_> {
    pub(super) fn getmain(&mut self) -> Service {
        let list = self.storage_list()?;
        let is_variable = list.mode.form() == StorageForm::VARIABLE;
        let lengths = match is_variable {
            true => vec![self.length_between(list.length)?],
            false => self.lengths(&list)?,
        };
        let Some(mut answers) = self.take_all(&lengths)? else {
            let total = lengths.iter().copied().fold(0, u32::saturating_add);
            return self.decline(list.mode.conditional(), SystemCode::GETMAIN_NO_ROOM, total);
        };
        if is_variable {
            answers.extend(lengths);
        }
        for (index, answer) in (0..).zip(answers) {
            self.set_own_word(list.addresses + WORD * index, answer)?;
        }
        self.answer(0u8)
    }

    pub(super) fn freemain(&mut self) -> Service {
        let list = self.storage_list()?;
        let lengths = match list.mode.form() {
            StorageForm::VARIABLE => vec![self.value_at(list.addresses + WORD)?],
            _ => self.lengths(&list)?,
        };
        // The lists may lie in the storage that is freed.
        let addresses =
            (0..lengths.len() as u32).map(|it| self.value_at(list.addresses + WORD * it));
        let addresses = addresses.collect::<Service<Vec<_>>>()?;
        for (address, length) in addresses.into_iter().zip(lengths) {
            self.give_back(address, length, &LIST_FORM)?;
        }
        self.answer(0u8)
    }

    pub(super) fn regmain(&mut self) -> Service {
        let length = self.address_in(0);
        match self.machine.register(1).cast_signed() < 0 {
            true => self.get_by_registers(length, false, SystemCode::REGMAIN_NO_ROOM),
            false => self.free_by_registers(length, &REGISTER_FORM),
        }
    }

    pub(super) fn later_regmain(&mut self) -> Service {
        let request = LaterStorageRequest(self.machine.register(15));
        // Register 0 holds no subpool here. No storage is longer than an address can count.
        let length = self.machine.register(0).min(ADDRESS_MASK);
        let is_conditional = !request.unconditional();
        match request.free() {
            true => match self.free_by_registers(length, &LATER_FORM) {
                Err(Halt::Abend(code, _))
                    if is_conditional && code.system() == LATER_FORM.overlap =>
                {
                    self.answer(DECLINED_CODE)
                }
                outcome => outcome,
            },
            false => self.get_by_registers(length, is_conditional, SystemCode::LATER_NO_ROOM),
        }
    }

    fn get_by_registers(&mut self, length: u32, is_conditional: bool, code: SystemCode) -> Service {
        let Some(address) = self.take(length, Side::High)? else {
            return self.decline(is_conditional, code, length);
        };
        self.machine.set_register(1, address & ADDRESS_MASK);
        self.answer(0u8)
    }

    fn free_by_registers(&mut self, length: u32, refusals: &Refusals) -> Service {
        self.give_back(self.address_in(1), length, refusals)?;
        self.answer(0u8)
    }

    fn decline(&mut self, is_conditional: bool, code: SystemCode, length: u32) -> Service {
        match is_conditional {
            true => self.answer(DECLINED_CODE),
            false => Err(no_room(code, length)),
        }
    }

    fn storage_list(&self) -> Service<StorageListValue> {
        Ok(StorageList::from_array(self.block(self.address_in(1))?).to_value()?)
    }

    fn lengths(&self, list: &StorageListValue) -> Service<Vec<u32>> {
        match list.mode.form() {
            StorageForm::ELEMENT => Ok(vec![list.length]),
            StorageForm::LIST => self.list_at(list.length),
            _ => Err(Halt::Invalid("its mode is not known".to_owned())),
        }
    }

    /// As much as the largest free area holds, within the two lengths at an address.
    fn length_between(&self, address: u32) -> Service<u32> {
        let (least, most) = (self.value_at(address)?, self.value_at(address + WORD)?);
        let areas = self.free_areas()?;
        let largest = areas.iter().map(|area| area.end - area.start).max();
        Ok(rounded(largest.unwrap_or_default().min(most).max(least)))
    }

    /// Takes all the areas or none.
    fn take_all(&mut self, lengths: &[u32]) -> Service<Option<Vec<u32>>> {
        let mut addresses = Vec::new();
        for &length in lengths {
            let Some(address) = self.take(length, Side::High)? else {
                for (&address, &length) in addresses.iter().zip(lengths) {
                    self.release(address, length)?;
                }
                return Ok(None);
            };
            addresses.push(address);
        }
        Ok(Some(addresses))
    }

    fn value_at(&self, address: u32) -> Service<u32> {
        Ok(ListWord(self.word(address)?).value())
    }
}
