//! The transient areas: SVC 2, 3, 8, 9 and 11.

use std::ops::Range;

use lommon_s360::machine::Context;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    CHECKPOINT_TRANSIENT, CancelCode, DUMP_TRANSIENT, END_TRANSIENT, LOGICAL_TRANSIENT_SIZE,
    PARTIAL_DUMP_TRANSIENT, PHYSICAL_TRANSIENT_SIZE, TRANSIENT_ENTRY,
};
use lommon_specs::s360::Psw;

use super::partitions::{Bound, enabled_psw, stored_context};
use super::tables::program_key;
use super::{Ending, Outcome, Supervisor};

/// The user's B-transient that holds the area. Its caller's state is in the partition's save area.
pub struct Transient {
    area: Area,
    pub name: String,
    /// After SVC 8: the transient's state, and the PSW that its caller will go on with.
    suspended: Option<(Context, Psw)>,
}

impl Supervisor<'_> {
    pub(super) fn logical_area(&self) -> Range<u32> {
        self.tables.logical_area..self.tables.logical_area + LOGICAL_TRANSIENT_SIZE
    }

    pub(super) fn has_transient(&self, area: Area) -> bool {
        self.transient.as_ref().is_some_and(|it| it.area == area)
    }

    pub(super) fn is_in_transient(&self, area: Area) -> bool {
        self.transient
            .as_ref()
            .is_some_and(|it| it.area == area && it.suspended.is_none())
    }

    pub(super) fn call_transient(&mut self, area: Area, name: u32, parameter: u32) -> Outcome {
        if self.transient.is_some() && !self.has_transient(area) {
            self.bind(area, Bound::TransientArea);
            return Ok(());
        }
        let name = self.name_at(name)?;
        let is_reporter = [PARTIAL_DUMP_TRANSIENT, CHECKPOINT_TRANSIENT].contains(&name.as_str());
        if is_reporter && self.has_queued_io(area) {
            self.bind(area, Bound::Event);
            return Ok(());
        }
        match name.as_str() {
            DUMP_TRANSIENT => self.end_program(area, Ending::normal(CancelCode::DUMP)),
            END_TRANSIENT => self.end_program(area, Ending::normal(CancelCode::NORMAL)),
            PARTIAL_DUMP_TRANSIENT => self.partial_dump(area, parameter)?,
            CHECKPOINT_TRANSIENT => self.checkpoint(area, parameter)?,
            _ => self.enter_transient(area, name)?,
        }
        Ok(())
    }

    fn enter_transient(&mut self, area: Area, name: String) -> Outcome {
        let (phase, room) = (self.phase(&name)?, self.logical_area());
        self.put_phase(&phase, room.start, room.clone())?;
        if !self.has_transient(area) {
            self.store_context(self.save_area(area), &self.machine.context());
        }
        self.transient = Some(Transient {
            area,
            name,
            suspended: None,
        });
        self.comreg_mut().set_transient_key(program_key(area));
        self.machine.set_register(15, room.start);
        self.machine
            .set_psw(enabled_psw().with_address_wrapping(room.start + TRANSIENT_ENTRY));
        Ok(())
    }

    pub(super) fn return_from_transient(&mut self, area: Area) {
        self.machine
            .set_context(&stored_context(self.block(self.save_area(area))));
        self.free_transient_area();
    }

    pub(super) fn free_transient_area(&mut self) -> Option<Transient> {
        self.comreg_mut().set_transient_key(0);
        self.wake_all();
        self.physical_caller = None;
        self.transient.take()
    }

    /// The program's routine gets its own registers, but for 15, 0 and 1.
    pub(super) fn leave_transient(&mut self, area: Area) {
        let own = self.machine.context();
        let mut routine = stored_context(self.block(self.save_area(area)));
        if let Some(transient) = &mut self.transient {
            transient.suspended = Some((own, routine.psw));
        }
        routine.psw = routine.psw.with_address_wrapping(own.registers[14]);
        for number in [15, 0, 1] {
            routine.registers[number] = own.registers[number];
        }
        self.machine.set_context(&routine);
    }

    pub(super) fn resume_transient(&mut self, area: Area) {
        let suspended = self.transient.as_mut().and_then(|it| it.suspended.take());
        if let Some((mut own, psw)) = suspended {
            let routine = self.machine.context();
            self.store_context(self.save_area(area), &Context { psw, ..routine });
            own.registers[..2].copy_from_slice(&routine.registers[..2]);
            self.machine.set_context(&own);
        }
    }

    /// A name whose last byte is no character asks for a return.
    pub(super) fn physical_transient(&mut self, name: u32) -> Outcome {
        let name = self.name_at(name)?;
        if let Some(caller) = self
            .physical_caller
            .take_if(|_| name.ends_with(char::is_control))
        {
            self.machine.set_context(&caller);
            return Ok(());
        }
        let (phase, start) = (self.phase(&name)?, self.tables.physical_area);
        self.put_phase(&phase, start, start..start + PHYSICAL_TRANSIENT_SIZE)?;
        self.physical_caller.get_or_insert(self.machine.context());
        self.machine.set_register(11, start);
        self.branch(start + TRANSIENT_ENTRY);
        Ok(())
    }
}
