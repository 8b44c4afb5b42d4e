//! Loads phases: EXEC, FETCH and LOAD.

use std::ops::Range;

use lommon_s360::machine::Context;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{CancelCode, PhaseName, supervisor_messages};

use super::{Outcome, Supervisor, Trouble};
use crate::sysres::Phase;

impl Supervisor<'_> {
    /// Starts a program. One that was linked at address 0 relocates itself, and goes at `origin`.
    pub fn start(&mut self, area: Area, phase: &Phase, origin: u32) -> Outcome {
        self.clear(area)?;
        if area == Area::Bg {
            self.comreg_mut().set_longest_phase_end(0);
        }
        let entry = self.place(area, phase, if phase.address == 0 { origin } else { 0 })?;
        let mut context = Context {
            psw: self.problem_psw(area, entry),
            ..Context::default()
        };
        context.registers[2] = self.storage_of(area).end - 1;
        context.registers[15] = entry;
        self.begin(area, &phase.name, context)
    }

    /// A transient that fetches a phase gives up its area.
    pub(super) fn fetch(&mut self, area: Area, name: u32, entry: u32) -> Outcome {
        let phase = self.phase_named_at(name)?;
        let linked_entry = self.place(area, &phase, 0)?;
        if self.is_in_transient(area) {
            self.return_from_transient(area);
        }
        self.machine.set_register(1, linked_entry);
        self.branch(if entry == 0 { linked_entry } else { entry });
        Ok(())
    }

    pub(super) fn load_phase(&mut self, area: Area, name: u32, address: u32) -> Outcome {
        let phase = self.phase_named_at(name)?;
        let entry = match self.is_in_transient(area) && address < self.end() && address > 0 {
            true => self.put_phase(&phase, address, self.logical_area())?,
            false => self.place(area, &phase, address)?,
        };
        self.machine.set_register(1, entry);
        Ok(())
    }

    pub(super) fn load_header(&mut self, name: u32, to: u32) -> Outcome {
        if let Some(phase) = self.sysres()?.phase(&self.name_at(name)?)? {
            self.machine.write(to, &phase.address.to_be_bytes()[1..])?;
        }
        Ok(())
    }

    pub(super) fn name_at(&self, address: u32) -> Outcome<String> {
        Ok(
            PhaseName::new(self.machine.read(address, PhaseName::SIZE)?)?
                .name()
                .to_string(),
        )
    }

    pub(super) fn phase_named_at(&self, address: u32) -> Outcome<Phase> {
        self.phase(&self.name_at(address)?)
    }

    pub fn phase(&self, name: &str) -> Outcome<Phase> {
        self.sysres()?.phase(name)?.ok_or_else(|| {
            let message = supervisor_messages::phase_not_found(name.replace(char::is_control, "."));
            Trouble::Cancel(CancelCode::PHASE_NOT_FOUND, message)
        })
    }

    /// Loads a phase at `address`, or where it was linked if that is 0, and gives its entry.
    fn place(&mut self, area: Area, phase: &Phase, address: u32) -> Outcome<u32> {
        let address = if address == 0 { phase.address } else { address };
        let entry = self.put_phase(phase, address, self.program_storage(area))?;
        if area == Area::Bg {
            let last = address + phase.text.len() as u32 - 1;
            let highest = last.max(self.comreg().longest_phase_end());
            self.comreg_mut().set_phase_end(last);
            self.comreg_mut().set_longest_phase_end(highest);
        }
        Ok(entry)
    }

    pub(super) fn put_phase(
        &mut self,
        phase: &Phase,
        address: u32,
        room: Range<u32>,
    ) -> Outcome<u32> {
        let end = address + phase.text.len() as u32;
        if address < room.start || end > room.end {
            return Err(Trouble::invalid_address(format_args!(
                "PHASE {} AT {address:06X}-{:06X} IS NOT WITHIN {:06X}-{:06X}",
                phase.name,
                end.saturating_sub(1),
                room.start,
                room.end - 1
            )));
        }
        self.machine.write(address, &phase.text)?;
        Ok(address
            .wrapping_add(phase.entry)
            .wrapping_sub(phase.address))
    }
}
