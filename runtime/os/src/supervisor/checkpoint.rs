//! CHKPT and restart (chapter 9). All of a task is in storage, but for the CPU and the clock.

use std::path::Path;

use lommon_s360::machine::Context;
use lommon_specs::os::*;
use lommon_specs::s360::Psw;

use super::checkpoint_file::{self, Entry, checksum};
use super::clock::DAY;
use super::{Abend, Error, Halt, Options, Service, Supervisor};
use crate::fetch;
use crate::library::Library;
use crate::module::LoadModule;

impl<'a> Supervisor<'a> {
    /// Takes up a step at its last checkpoint in a file, or the last with this identification.
    pub fn restart(
        library: &'a Library,
        member: &str,
        file: &Path,
        checkid: Option<&str>,
        mut options: Options,
    ) -> Result<Self, Error> {
        let program = library.require(member)?.name().to_owned();
        let entry = checkpoint_file::find(file, &program, checkid)?;
        options.storage = entry.header.storage;
        let mut supervisor = Self::new(library, program, options)?;
        supervisor.restore(&entry).map_err(|halt| {
            checkpoint_file::error(file, halt.into_cause(SystemCode::DAMAGED_QUEUE).1)
        })?;
        supervisor.last_checkpoint = Some(entry);
        Ok(supervisor)
    }

    pub(super) fn chkpt(&mut self) -> Service {
        let list = self.address_in(1);
        let is_suppressed =
            self.options.checkpoint_file.is_none() && self.options.automatic_restarts == 0;
        if list == 0 || is_suppressed {
            self.last_checkpoint = None;
            return self.answer(CheckpointCode::DONE.0);
        }
        let (code, message) = match self.take_checkpoint(list) {
            Ok(checkid) if self.tcb()?.reservations() > 0 => (
                CheckpointCode::RESERVATIONS,
                supervisor_messages::checkpoint_taken(checkid),
            ),
            Ok(checkid) => (
                CheckpointCode::DONE,
                supervisor_messages::checkpoint_taken(checkid),
            ),
            Err((code, cause)) => (code, supervisor_messages::checkpoint_refused(cause)),
        };
        self.log.push(message.to_string());
        self.answer(code.0)
    }

    fn take_checkpoint(&mut self, list: u32) -> Result<String, (CheckpointCode, String)> {
        let entry = self.checkpoint_entry(list).map_err(|halt| match halt {
            Halt::Invalid(cause) | Halt::Abend(_, cause) => (CheckpointCode::REFUSED, cause),
            Halt::End(end) => (CheckpointCode::REFUSED, end.to_string()),
        })?;
        if let Some(path) = &self.options.checkpoint_file {
            let written = checkpoint_file::add(path, &entry);
            written.map_err(|error| (CheckpointCode::NOT_WRITTEN, error.to_string()))?;
        }
        self.checkpoints_taken = entry.header.number;
        Ok(self.last_checkpoint.insert(entry).header.checkid.clone())
    }

    fn checkpoint_entry(&mut self, list: u32) -> Service<Entry> {
        if self.recovering.is_some() {
            return Err(Halt::Invalid("a STAE exit routine is running".to_owned()));
        }
        let number = self.checkpoints_taken.wrapping_add(1);
        let header = CheckpointRecordHeaderValue {
            version: CHECKPOINT_VERSION,
            checkid: self.checkid(list, number)?,
            program: self.program.clone(),
            number,
            storage: self.machine.storage_size(),
        };
        let context = self.machine.context();
        let overlays = self.modules.values().filter(|it| it.attributes().overlay());
        Ok(Entry {
            header,
            images: self.core_images(),
            overlays: overlays.map(|it| overlay_record(it)).collect(),
            supervisor: CheckpointRecordSupervisorValue {
                psw: context.psw.0,
                registers: context.registers.to_vec(),
                floats: context.floats.to_vec(),
                interval: self.interval_left()?,
                checksum: 0,
            },
        })
    }

    /// The program's own identification, or else one made of the checkpoint's number.
    fn checkid(&mut self, list: u32, number: u32) -> Service<String> {
        let list = CheckpointList::from_array(self.block(list)?).to_value()?;
        let made = format!("C{:07}", number % 10_000_000);
        let length = match list.length {
            _ if list.checkid == 0 => return Ok(made),
            MADE_CHECKID => {
                ProgramNameMut::from_array(self.own_mut(list.checkid)?).set_name(&made)?;
                return Ok(made);
            }
            0 => ProgramName::SIZE,
            length => length.into(),
        };
        let text = self.machine.read(list.checkid, length)?;
        let text = lommon_field::CodePage::Cp037.decode_text(text);
        match text.trim_end_matches(' ') {
            text if text.is_empty() || length > MOST_CHECKID_CHARACTERS => Err(Halt::Invalid(
                format!("an identification has 1 to {MOST_CHECKID_CHARACTERS} characters"),
            )),
            text => Ok(text.to_owned()),
        }
    }

    fn core_images(&self) -> Vec<CheckpointRecordCoreImageValue> {
        let blocks = self.machine.storage().chunks(CORE_IMAGE_SIZE).enumerate();
        let used = blocks
            .rev()
            .filter(|(_, data)| **data != [0; CORE_IMAGE_SIZE]);
        let image = |(index, data): (usize, &[u8])| CheckpointRecordCoreImageValue {
            address: (index * CORE_IMAGE_SIZE) as u32,
            data: data.to_vec(),
        };
        used.map(image).collect()
    }

    pub(super) fn restart_automatically(&mut self, abend: &Abend) -> bool {
        let entry = self.last_checkpoint.clone();
        let Some(entry) = entry.filter(|_| self.options.automatic_restarts > 0) else {
            return false;
        };
        self.options.automatic_restarts -= 1;
        self.log.push(abend.to_string());
        self.restore(&entry).is_ok()
    }

    fn restore(&mut self, entry: &Entry) -> Service {
        for overlay in &entry.overlays {
            if overlay_record(&*self.module(&overlay.name)?).checksum != overlay.checksum {
                let cause = format!("{} has changed since the checkpoint", overlay.name);
                return Err(Halt::because(SystemCode::FETCH_FAILED, cause));
            }
        }
        let size = self.machine.storage().len();
        self.machine.bytes_mut(0, size)?.fill(0);
        for image in &entry.images {
            self.machine.write(image.address, &image.data)?;
        }
        self.protect_nucleus();
        self.restore_cpu(&entry.supervisor);
        self.restore_clock(entry.supervisor.interval)?;
        self.recall_modules()?;
        self.recovering = None;
        self.checkpoints_taken = entry.header.number;
        let message = supervisor_messages::restarted(&self.program, &entry.header.checkid);
        self.log.push(message.to_string());
        self.answer(CheckpointCode::RESTARTED.0)
    }

    fn restore_cpu(&mut self, saved: &CheckpointRecordSupervisorValue) {
        self.machine.set_context(&Context {
            registers: saved.registers.clone().try_into().unwrap_or_default(),
            floats: saved.floats.clone().try_into().unwrap_or_default(),
            ..Context::default()
        });
        self.set_task_psw(Psw(saved.psw), Psw(saved.psw).address());
    }

    /// The time of day is the new run's, and the task's interval goes on where it stopped.
    fn restore_clock(&mut self, interval: u32) -> Service {
        let state = self.element(TASK_TIMER_ADDRESS)?.state();
        self.start_clock()?;
        match state.queued() {
            true => self.queue_element(TASK_TIMER_ADDRESS, state.kind(), interval.min(DAY)),
            false => Ok(()),
        }
    }

    /// Lets messages name the sections of the programs in storage, if the library still has them.
    fn recall_modules(&mut self) -> Service {
        for rb in self.programs()? {
            let name = self.rb(rb)?.name().to_string();
            let _ = self.module(&name);
        }
        Ok(())
    }
}

/// Segments are fetched after a restart, so they must be those of the root that was saved.
fn overlay_record(module: &LoadModule) -> CheckpointRecordOverlayValue {
    let mut sum = CHECKSUM_START;
    let mut area = vec![0; module.size() as usize];
    for (number, segment) in (1..=u8::MAX).zip(module.segments()) {
        let start = area.len().min(segment.address as usize);
        let end = area.len().min(start + segment.length as usize);
        area[start..end].fill(0);
        if fetch::segment(module, number, 0, &mut area).is_ok() {
            sum = checksum(sum, &area[start..end]);
        }
    }
    CheckpointRecordOverlayValue {
        name: module.name().to_owned(),
        checksum: sum,
    }
}
