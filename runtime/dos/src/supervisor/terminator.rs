//! Ends a program (Figures 50 and 52).

use lommon_field::Message;
use lommon_s360::machine::Stop;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{CancelCode, supervisor_messages};

use super::exits::Exit;
use super::partitions::Program;
use super::{Outcome, Progress, Supervisor, Trouble};

/// How a program ended.
#[derive(Clone, Debug)]
pub struct Ending {
    pub code: CancelCode,
    /// Why it was cancelled, if it was.
    pub cause: Option<Message>,
}

impl Ending {
    pub fn normal(code: CancelCode) -> Self {
        Self { code, cause: None }
    }

    pub fn cancel(code: CancelCode, cause: Message) -> Self {
        Self {
            code,
            cause: Some(cause),
        }
    }
}

impl Supervisor<'_> {
    /// Has a program end once its input and output have. The first cause of a cancel is the one kept.
    pub fn end_program(&mut self, area: Area, ending: Ending) {
        if let Some(program) = self.program_mut(area) {
            program.ending = program
                .ending
                .take()
                .filter(|it| it.cause.is_some())
                .or(Some(ending));
        }
    }

    pub(super) fn terminate(&mut self, area: Area) -> Result<Progress, Stop> {
        self.put_aside(area);
        self.machine.finish_output(&mut self.desk);
        let Some(mut program) = self.partitions[area as usize].program.take() else {
            return Ok(Progress::Busy);
        };
        let ending = program
            .ending
            .take()
            .unwrap_or(Ending::normal(CancelCode::NORMAL));
        self.pib_mut(area).set_cancel_code(ending.code);
        // A printer that fails now can no longer cancel anything.
        if let Err(Trouble::Stop(stop)) = self.report(area, &program, &ending) {
            return Err(stop);
        }
        self.release(area);
        Ok(Progress::Ended(area, program.name, ending))
    }

    fn report(&mut self, area: Area, program: &Program, ending: &Ending) -> Outcome {
        if let Some(cause) = &ending.cause {
            self.announce(area, &cause.to_string())?;
            if let Some(transient) = self.transient.as_ref().filter(|_| self.has_transient(area)) {
                let message = supervisor_messages::transient_cancelled(&transient.name);
                self.announce(area, &message.to_string())?;
            }
            let psw = supervisor_messages::psw(format!("{:016X}", program.context.psw.0));
            self.announce(area, &psw.to_string())?;
            self.announce_cancel(area, &program.name)?;
        }
        let is_asked_for = ending.code == CancelCode::PROGRAM_REQUEST;
        let has_option = area != Area::Bg || self.comreg().job().dump();
        if ending.code == CancelCode::DUMP || ending.cause.is_some() && has_option && !is_asked_for
        {
            self.dump(area, &program.name, &program.context)?;
        }
        self.log_tape_errors(area)?;
        if area != Area::Bg {
            self.log(
                area,
                &supervisor_messages::completed(&program.name).to_string(),
            )?;
        }
        Ok(())
    }

    pub fn announce_cancel(&mut self, area: Area, program: &str) -> Outcome {
        let message = match area {
            Area::Bg => supervisor_messages::cancelled("JOB", self.comreg().job_name()),
            _ => supervisor_messages::cancelled("PROGRAM", program),
        };
        self.announce(area, &message.to_string())
    }

    fn release(&mut self, area: Area) {
        self.running = self.running.filter(|&it| it != area);
        self.seized = self.seized.filter(|&it| it != area);
        if self.has_transient(area) {
            self.free_transient_area();
        }
        self.set_option(area, Exit::Check, 0, 0);
        self.set_option(area, Exit::Operator, 0, 0);
        if self.timer_owner() == Some(area) {
            self.set_option(area, Exit::Timer, 0, 0);
            self.clear_timer();
        }
        if area != Area::Bg {
            self.release_foreground_units(area);
        }
        self.show_state(area);
    }

    /// Frees a foreground partition's extents and, unless HOLD was given, its devices.
    pub fn release_foreground_units(&mut self, area: Area) {
        let lubs = self.programmer_lubs(area);
        self.files
            .extents
            .retain(|extent| !lubs.contains(&extent.lub));
        if !self.pib(area).assign().hold() {
            self.unassign(area);
        }
    }
}
