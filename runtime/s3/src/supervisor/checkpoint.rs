//! Checkpoint ($$STKP) and Restart ($$RSTR): SY21-0530 Part II.

use std::ops::Range;

use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{
    CHAIN_IMAGE, CHAIN_IMAGE_SIZE, CHECKPOINT_HALT, CheckpointCompletion,
    CheckpointParametersValue, CheckpointReturn, CheckpointWorkAreaValue, Condition,
    LAST_CHECKPOINT_NUMBER, RESTART_HALT, SupervisorPage, WRONG_MEDIUM_HALT,
};

use super::checkpoint_area::{Checkpoint, area_address};
use super::halts::cancelled;
use super::{Error, PROGRAM_START, Program, Reply, System, checksum};
use crate::library::{Library, Pack};
use crate::load_module::LoadModule;
use crate::machine::{Operator, Registers, Stop};

impl System {
    /// $$STKP. `after` is the address of the program's `checkpoint_return`.
    pub(super) fn checkpoint(
        &mut self,
        after: u16,
        operator: &mut dyn Operator,
    ) -> Result<(), Error> {
        let number = self.program.checkpoint_number % LAST_CHECKPOINT_NUMBER + 1;
        self.program.checkpoint_number = number;
        let completion = after.wrapping_add(CheckpointReturn::COMPLETION.start as u16);
        if let Some(reason) = self.reason_to_ignore() {
            self.store(completion, &[CheckpointCompletion::IGNORED.0]);
            operator.line(&format!("CHECKPOINT {number:02} IGNORED: {reason}"));
            return Ok(());
        }
        self.store(completion, &[CheckpointCompletion::TAKEN.0]);
        self.machine.devices.finish_lines(operator);
        let checkpoint = self.capture(after)?;
        let unit = self.system_unit;
        self.save_with(unit, |pack| {
            checkpoint.write(pack, unit)?;
            pack.set_checkpoint(Some(number));
            Ok(())
        })?;
        self.program.has_checkpoint = true;
        self.halt(CHECKPOINT_HALT, &format!("number {number:02}"), operator);
        Ok(())
    }

    /// $$RSTR: resumes from the checkpoint on a pack, which becomes the system pack. The hoppers
    /// hold the program's cards from the start.
    pub fn restart(&mut self, unit: Unit, operator: &mut dyn Operator) -> Result<Stop, Error> {
        self.restart_from(unit, None, operator)
    }

    /// Like [`restart`](Self::restart), for a program that is in no library.
    pub fn restart_module(
        &mut self,
        unit: Unit,
        module: &LoadModule,
        operator: &mut dyn Operator,
    ) -> Result<Stop, Error> {
        self.restart_from(unit, Some(module.clone()), operator)
    }

    pub(super) fn drop_checkpoint(&mut self, unit: Unit) -> Result<(), Error> {
        self.save_with(unit, |pack| {
            pack.set_checkpoint(None);
            Ok(())
        })
    }

    /// Saves every other file, and then a pack with a change to its checkpoint. Until that last
    /// write the old checkpoint holds, with the pack's data as it was then.
    fn save_with(
        &mut self,
        unit: Unit,
        change: impl FnOnce(&mut Pack) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let devices = &mut self.machine.devices;
        let mut pack = devices.packs.take(unit).ok_or(Error::NoCheckpoint(unit))?;
        let others = devices.save().map_err(Error::from);
        let saved = others
            .and_then(|()| change(&mut pack))
            .and_then(|()| Ok(pack.save()?));
        devices.packs.mount(unit, pack);
        saved
    }

    fn reason_to_ignore(&self) -> Option<String> {
        let (devices, unit) = (&self.machine.devices, self.system_unit);
        let Some(pack) = devices.packs.get(unit) else {
            return Some(format!("no pack is mounted on {unit}"));
        };
        if !self.program.may_checkpoint {
            Some("the program was not linked with ATTR-CPR".to_owned())
        } else if devices.has_error() {
            Some("an I/O error is outstanding".to_owned())
        } else if area_address(pack).is_none() {
            Some(format!("the pack on {unit} has no checkpoint area"))
        } else {
            None
        }
    }

    fn capture(&mut self, after: u16) -> Result<Checkpoint, Error> {
        let devices = &self.machine.devices;
        let (page_size, table) = (devices.page_size(), devices.packs.get(self.system_unit));
        let table = table
            .and_then(area_address)
            .map_or(0, |address| address.cs());
        let mut page = self.page_mut()?;
        page.set_page_size(page_size);
        page.set_checkpoint_table(table);

        let saved =
            |range: Range<usize>| (range.start as u16, self.machine.storage()[range].to_vec());
        let regions = [
            SupervisorPage::PROGRAM,
            SupervisorPage::SWITCHES_5445,
            SupervisorPage::SWITCHES_5444,
            SupervisorPage::PAGE_SIZE,
            usize::from(CHAIN_IMAGE)..usize::from(CHAIN_IMAGE) + CHAIN_IMAGE_SIZE,
        ];
        let Registers {
            xr1,
            xr2,
            condition,
            ..
        } = self.machine.registers();
        let devices = &self.machine.devices;
        Ok(Checkpoint {
            regions: regions.map(saved).into(),
            packs: self.pack_names(),
            parameters: CheckpointParametersValue {
                arr: after,
                xr1,
                xr2,
                ..devices.mfcu_parameters()
            },
            tapes: devices.tape_list(),
            program: (
                PROGRAM_START,
                self.machine.storage()[PROGRAM_START.into()..].to_vec(),
            ),
            work_area: CheckpointWorkAreaValue {
                condition: Condition(condition),
                interrupt_address: self.machine.cpu().interrupt_address(),
                devices: self.machine.devices.state(),
                ..Default::default()
            },
        })
    }

    /// The mounted packs, in the order of Figure 26.
    fn pack_names(&self) -> Vec<(Unit, String)> {
        let units = [Unit::R1, Unit::F1, Unit::F2, Unit::R2].into_iter();
        let units = units.filter(|&unit| unit != Unit::F1 || unit != self.system_unit);
        let name = |unit| Some((unit, self.machine.devices.packs.get(unit)?.name()));
        units.filter_map(name).collect()
    }

    fn restart_from(
        &mut self,
        unit: Unit,
        module: Option<LoadModule>,
        operator: &mut dyn Operator,
    ) -> Result<Stop, Error> {
        let pack = self.machine.devices.packs.pack(unit)?;
        let number = pack.checkpoint().ok_or(Error::NoCheckpoint(unit))?;
        let detail = format!("checkpoint {number:02}");
        // A controlled cancel is the way to be rid of a checkpoint, even a damaged one.
        let reply = self.halt(RESTART_HALT, &detail, operator);
        if reply == Reply::ControlledCancel {
            self.drop_checkpoint(unit)?;
        }
        if reply.cancels() {
            return Ok(cancelled(RESTART_HALT, &detail));
        }
        let checkpoint = Checkpoint::read(self.machine.devices.packs.pack(unit)?, unit)?;
        self.clear_storage();
        if let Err(reason) = self.restore_devices(&checkpoint) {
            if self.halt(WRONG_MEDIUM_HALT, &reason, operator) == Reply::ControlledCancel {
                self.drop_checkpoint(unit)?;
            }
            return Ok(cancelled(WRONG_MEDIUM_HALT, &reason));
        }
        self.system_unit = unit;
        self.restore_storage(&checkpoint)?;
        self.program = Program {
            checkpoint_number: number,
            ..self.restored_program(module)?
        };
        self.resume(operator)
    }

    fn restore_devices(&mut self, checkpoint: &Checkpoint) -> Result<(), String> {
        let devices = &mut self.machine.devices;
        for (unit, name) in &checkpoint.packs {
            if devices
                .packs
                .get(*unit)
                .is_none_or(|pack| pack.name() != *name)
            {
                return Err(format!("{unit} needs the pack {name}"));
            }
        }
        devices.restore(&checkpoint.work_area.devices, &checkpoint.parameters)
    }

    fn restore_storage(&mut self, checkpoint: &Checkpoint) -> Result<(), Error> {
        for (address, bytes) in checkpoint.regions.iter().chain([&checkpoint.program]) {
            self.store(*address, bytes);
        }
        let page_size = self.page()?.page_size();
        self.machine.devices.set_page_size(page_size);
        let CheckpointParametersValue { arr, xr1, xr2, .. } = checkpoint.parameters;
        let iar = arr.wrapping_add(CheckpointReturn::SIZE as u16);
        let condition = checkpoint.work_area.condition.0;
        self.machine.set_registers(Registers {
            iar,
            arr,
            xr1,
            xr2,
            condition,
        });
        (self.machine.cpu_mut()).set_interrupt_address(checkpoint.work_area.interrupt_address);
        Ok(())
    }

    /// The program that the restored communication region describes.
    fn restored_program(&self, given: Option<LoadModule>) -> Result<Program, Error> {
        let region = self.page()?.program().to_value()?;
        let unit = Unit::from_word(&region.unit);
        let was_given = given.is_some();
        let module = match given {
            None => self.library_module(unit, &region.name)?,
            given => given,
        };
        let module = module.filter(|module| checksum(0, module.sectors()) == region.checksum);
        if module.is_none() && (was_given || region.attributes.overlay()) {
            return Err(Error::ProgramChanged(region.name));
        }
        let link_address = module
            .as_ref()
            .map_or(region.load_address, LoadModule::link_address);
        Ok(Program {
            module,
            unit,
            relocation: region.load_address.wrapping_sub(link_address),
            may_checkpoint: true,
            has_checkpoint: true,
            ..Program::default()
        })
    }

    fn library_module(&self, unit: Option<Unit>, name: &str) -> Result<Option<LoadModule>, Error> {
        let Some(pack) = self
            .machine
            .devices
            .packs
            .get(unit.unwrap_or(self.system_unit))
        else {
            return Ok(None);
        };
        let member = pack.module(Library::Load, name)?;
        Ok(member
            .map(|it| LoadModule::from_member(it.entry, it.data))
            .transpose()?)
    }
}
