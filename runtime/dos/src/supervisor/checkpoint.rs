//! Checkpoints of a background program on tape, and RSTRT.

use lommon_s360::machine::{Device, Operator};
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    CHECKPOINT_BLOCK_SIZE, COMREG_ADDRESS, CheckpointHeader, CheckpointHeaderValue,
    CheckpointRequest, CheckpointTapeValue, Comreg, LAST_CHECKPOINT_NUMBER, PartitionSaveArea,
    supervisor_messages,
};
use lommon_specs::s360::{ADDRESS_MASK, TapeCommand};

use super::exits::Exit;
use super::partitions::{store_context, stored_context};
use super::{LubNumber, Outcome, Supervisor, Trouble};
use crate::ipl::Class;

impl Supervisor<'_> {
    /// Leaves the checkpoint's number in register 0 as four digits, or zero if none was taken.
    pub(super) fn checkpoint(&mut self, area: Area, request: u32) -> Outcome {
        let request = CheckpointRequest::new(self.machine.read(request, CheckpointRequest::SIZE)?)?;
        let (restart, last) = (request.restart(), request.end() & ADDRESS_MASK);
        let storage = self.storage_of(area);
        let last = if last == 0 { storage.end - 1 } else { last };
        let tape = self
            .programmer_lubs(area)
            .nth(request.unit().into())
            .filter(|&lub| self.is_tape(lub));
        let lub = match tape {
            _ if area != Area::Bg => {
                return self.ignore_checkpoint(area, "it is only for the background");
            }
            _ if !storage.contains(&last) => {
                return self.ignore_checkpoint(area, "its end address is outside the partition");
            }
            None => return self.ignore_checkpoint(area, "its unit is not assigned to a tape"),
            Some(lub) => lub,
        };
        let number = self.comreg().last_checkpoint() % LAST_CHECKPOINT_NUMBER + 1;
        self.comreg_mut().set_last_checkpoint(number);
        let digits = self.code_page.encode_text(&format!("{number:04}"))?;
        self.machine
            .set_register(0, u32::from_be_bytes(digits.try_into().unwrap_or_default()));

        let header = self.header(number, lub, restart, last);
        self.order(lub, TapeCommand::WRITE.0, &header.to_bytes()?)?;
        let bytes = self
            .machine
            .read(header.start, header.length as usize)?
            .to_vec();
        for block in bytes.chunks(CHECKPOINT_BLOCK_SIZE) {
            self.order(lub, TapeCommand::WRITE.0, block)?;
        }
        self.desk.save_volumes(self.machine);
        let message =
            supervisor_messages::checkpoint_taken(format!("{number:04}"), self.unit_name(lub));
        self.log(area, &message.to_string())
    }

    fn ignore_checkpoint(&mut self, area: Area, cause: &str) -> Outcome {
        self.machine.set_register(0, 0);
        self.log(
            area,
            &supervisor_messages::checkpoint_ignored(cause).to_string(),
        )
    }

    pub fn is_tape(&self, lub: LubNumber) -> bool {
        self.device_of(lub)
            .is_some_and(|device| self.class(device) == Class::Tape)
    }

    fn header(
        &self,
        number: u16,
        lub: LubNumber,
        restart: u32,
        last: u32,
    ) -> CheckpointHeaderValue {
        let mut context = self.machine.context();
        context.psw = context.psw.with_address_wrapping(restart);
        let mut program = *self.block(self.save_area(Area::Bg));
        store_context(&mut program, &context);
        let position = |(other, unit): (LubNumber, u8)| {
            let device = self
                .device_of(other)
                .filter(|&it| Some(it) != self.device_of(lub))?;
            match self.machine.device(self.address(device))? {
                Device::Tape(drive) => Some(CheckpointTapeValue {
                    unit,
                    position: drive.position() as u32,
                }),
                _ => None,
            }
        };
        CheckpointHeaderValue {
            number,
            start: self.end(),
            length: last + 1 - self.end(),
            program,
            comreg: *self.block(COMREG_ADDRESS),
            check_exit: *self.block(self.option_address(Area::Bg, Exit::Check)),
            operator_exit: *self.block(self.option_address(Area::Bg, Exit::Operator)),
            tapes: self
                .programmer_lubs(Area::Bg)
                .zip(0..)
                .filter_map(position)
                .collect(),
        }
    }

    /// Puts the background as it was at a checkpoint. The tape is left just after that.
    pub fn restart(&mut self, lub: LubNumber, number: u16) -> Outcome {
        let header = self.find_checkpoint(lub, number)?;
        let storage = self.storage_of(Area::Bg);
        if header.start != storage.start || header.length as usize > storage.len() {
            return Err(refusal(
                "it was taken in a background of another place or size",
            ));
        }
        let mut bytes = Vec::new();
        while bytes.len() < header.length as usize {
            match self.order(lub, TapeCommand::READ.0, &[]) {
                Ok(block) if !block.data.is_empty() => bytes.extend(block.data),
                _ => return Err(refusal("the checkpoint is cut short")),
            }
        }
        self.clear(Area::Bg)?;
        self.machine
            .write(header.start, &bytes[..header.length as usize])?;
        for field in [
            Comreg::USER_AREA,
            Comreg::UPSI,
            Comreg::PHASE_END,
            Comreg::LONGEST_PHASE_END,
            Comreg::LAST_CHECKPOINT,
        ] {
            self.machine
                .write(COMREG_ADDRESS + field.start as u32, &header.comreg[field])?;
        }
        header
            .tapes
            .iter()
            .try_for_each(|tape| self.reposition(tape))?;
        let name = PartitionSaveArea::from_array(&header.program)
            .name()
            .to_string();
        self.sysres_mut()?.select_program(&name)?;
        *self.block_mut(self.option_address(Area::Bg, Exit::Check)) = header.check_exit;
        *self.block_mut(self.option_address(Area::Bg, Exit::Operator)) = header.operator_exit;
        let mut context = stored_context(&header.program);
        context.psw = self.resumed_psw(Area::Bg, context.psw);
        self.begin(Area::Bg, &name, context)
    }

    fn find_checkpoint(&mut self, lub: LubNumber, number: u16) -> Outcome<CheckpointHeaderValue> {
        let unit = self.unit_name(lub);
        if !self.is_tape(lub) {
            return Err(refusal(&format!("{unit} is not assigned to a tape")));
        }
        self.order(lub, TapeCommand::REWIND.0, &[])?;
        while let Ok(block) = self.order(lub, TapeCommand::READ.0, &[]) {
            match CheckpointHeader::new(&block.data) {
                Ok(header) if header.number() == number => return Ok(header.to_value()?),
                _ => {}
            }
        }
        Err(refusal(&format!(
            "the tape on {unit} has no checkpoint {number:04}"
        )))
    }

    fn reposition(&mut self, tape: &CheckpointTapeValue) -> Outcome {
        let lub = self.programmer_lubs(Area::Bg).nth(tape.unit.into());
        let address = lub
            .and_then(|lub| self.device_of(lub))
            .map(|device| self.mounted(device));
        let position = tape.position as usize;
        match address.and_then(|address| self.machine.device_mut(address)) {
            Some(Device::Tape(drive)) if position <= drive.tape().records().len() => {
                drive.set_position(position);
                Ok(())
            }
            _ => Err(refusal(&format!(
                "SYS{:03} needs its tape of {position} blocks or more",
                tape.unit
            ))),
        }
    }
}

fn refusal(cause: &str) -> Trouble {
    supervisor_messages::no_restart(cause).into()
}
