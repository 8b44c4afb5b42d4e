//! Task selection (Figure 33): F1 before F2, and F2 before the background.

use lommon_s360::machine::{Event, Stop};
use lommon_specs::dos::jcl::Area;

use super::partitions::{Bound, enabled_psw};
use super::tables::program_key;
use super::{Ending, Outcome, Supervisor, Trouble};

/// What came of letting the machine run.
pub enum Progress {
    Busy,
    /// The program of this name has ended.
    Ended(Area, String, Ending),
    /// Nothing can happen but by the timer or the operator.
    Idle,
}

impl Supervisor<'_> {
    /// Runs the most urgent program, or waits, up to the next interruption.
    pub fn dispatch(&mut self) -> Result<Progress, Stop> {
        let selected = self.select();
        self.switch_to(selected);
        if let Some(area) = selected {
            if self.program(area).is_some_and(|it| it.ending.is_some()) {
                return self.terminate(area);
            }
            self.enter_due_exit(area);
        }
        match self.machine.run(&mut self.desk) {
            Event::Stop(stop) => return Err(stop),
            Event::Wait => return self.nothing_to_wait_for(selected),
            event => self.interrupt(selected, &event)?,
        }
        let context = self.machine.context();
        if let Some(program) = selected.and_then(|area| self.program_mut(area)) {
            program.context = context;
        }
        Ok(Progress::Busy)
    }

    /// Whether job control, which runs in the background, must give way.
    pub fn has_ready_program(&self) -> bool {
        self.select().is_some() || self.seized.is_some()
    }

    fn select(&self) -> Option<Area> {
        let is_ready = |&area: &Area| match self.program(area) {
            None => false,
            Some(program) if program.ending.is_some() => !self.has_queued_io(area),
            Some(program) => program.bound.is_none() && self.seized.is_none_or(|it| it == area),
        };
        Area::ALL.iter().copied().rfind(is_ready)
    }

    fn switch_to(&mut self, selected: Option<Area>) {
        let previous = std::mem::replace(&mut self.running, selected);
        if previous != selected {
            if let Some(area) = previous {
                self.put_aside(area);
            }
            self.comreg_mut()
                .set_running_key(selected.map_or(0, program_key));
            selected.into_iter().for_each(|area| self.show_state(area));
        }
        match selected
            .and_then(|area| self.program(area))
            .map(|it| it.context)
        {
            Some(context) => self.machine.set_context(&context),
            None => {
                let key = self.machine.psw().key();
                self.machine
                    .set_psw(enabled_psw().with_wait(true).with_key_wrapping(key));
            }
        }
    }

    pub(super) fn put_aside(&mut self, area: Area) {
        if let Some(context) = self.program(area).map(|program| program.context) {
            let save_area = match self.is_in_transient(area) {
                true => self.tables.transient_save_area,
                false => self.save_area(area),
            };
            self.store_context(save_area, &context);
        }
        self.show_state(area);
    }

    fn interrupt(&mut self, running: Option<Area>, event: &Event) -> Result<(), Stop> {
        self.machine.store_old_psw(event);
        match (event, running) {
            (&Event::SupervisorCall(number), Some(area)) => {
                let outcome = self.serve(area, number);
                self.cancel_on_error(area, outcome)?;
            }
            (&Event::ProgramCheck(check), Some(area)) => {
                let outcome = self.program_check(area, check);
                self.cancel_on_error(area, outcome)?;
            }
            (Event::Io { device, csw }, _) => self.io_interruption(*device, csw)?,
            (Event::Timer, _) => self.timer_interruption(),
            _ => {}
        }
        Ok(())
    }

    /// With the channels quiet, an ending program has no more to wait for, whatever the queue says.
    fn nothing_to_wait_for(&mut self, running: Option<Area>) -> Result<Progress, Stop> {
        if running.is_some() {
            return Err(Stop::DisabledWait);
        }
        let is_ending = |&area: &Area| self.program(area).is_some_and(|it| it.ending.is_some());
        match Area::ALL.iter().copied().find(is_ending) {
            Some(area) => self.terminate(area),
            None => Ok(Progress::Idle),
        }
    }

    pub(super) fn cancel_on_error(&mut self, area: Area, outcome: Outcome) -> Result<(), Stop> {
        match outcome {
            Ok(()) => {}
            Err(Trouble::Cancel(code, message)) => {
                self.end_program(area, Ending::cancel(code, message))
            }
            Err(Trouble::Stop(stop)) => return Err(stop),
        }
        Ok(())
    }

    /// The address of the instruction that caused the latest interruption.
    pub(super) fn interrupted_at(&self) -> u32 {
        let psw = self.machine.psw();
        psw.with_address_wrapping(psw.address().wrapping_sub(2 * u32::from(psw.length_code())))
            .address()
    }

    pub(super) fn branch(&mut self, address: u32) {
        self.machine
            .set_psw(self.machine.psw().with_address_wrapping(address));
    }

    /// Makes the running program wait, and then give its SVC again.
    pub(super) fn bind(&mut self, area: Area, bound: Bound) {
        self.branch(self.interrupted_at());
        if let Some(program) = self.program_mut(area) {
            program.bound = Some(bound);
        }
    }

    /// Lets a waiting program see whether it can go on.
    pub(super) fn wake(&mut self, area: Area) {
        if self
            .program_mut(area)
            .and_then(|program| program.bound.take())
            .is_some()
        {
            self.show_state(area);
        }
    }

    pub(super) fn wake_all(&mut self) {
        Area::ALL.iter().for_each(|&area| self.wake(area));
    }
}
