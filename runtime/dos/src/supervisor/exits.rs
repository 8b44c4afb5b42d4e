//! The routines that STXIT names, and their option tables (Figure 25).

use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    CancelCode, ExitOption, ExitOptionMut, ExitSaveArea, ExitSaveAreaValue, job_messages,
    supervisor_messages,
};
use lommon_specs::s360::{ProgramCheck, Psw};

use super::{Outcome, Supervisor, Trouble};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Check,
    Timer,
    Operator,
}

impl Supervisor<'_> {
    pub(super) fn option_address(&self, area: Area, exit: Exit) -> u32 {
        let offset = (area as usize * ExitOption::SIZE) as u32;
        match exit {
            Exit::Check => self.tables.check_exits + offset,
            Exit::Timer => self.tables.timer_exit,
            Exit::Operator => self.tables.operator_exits + offset,
        }
    }

    /// The routine and its save area.
    pub(super) fn option(&self, area: Area, exit: Exit) -> (i32, i32) {
        let option = ExitOption::from_array(self.block(self.option_address(area, exit)));
        (option.routine(), option.save_area())
    }

    pub(super) fn set_option(&mut self, area: Area, exit: Exit, routine: i32, save_area: i32) {
        let mut option = ExitOptionMut::from_array(self.block_mut(self.option_address(area, exit)));
        option.set_routine(routine);
        option.set_save_area(save_area);
    }

    pub(super) fn is_in_exit(&self, area: Area, exit: Exit) -> bool {
        self.option(area, exit).0 < 0
    }

    pub(super) fn set_exit(
        &mut self,
        area: Area,
        exit: Exit,
        routine: u32,
        save_area: u32,
    ) -> Outcome {
        if routine != 0 {
            self.check_store("STXIT SAVE AREA", save_area, ExitSaveArea::SIZE)?;
        }
        self.set_option(area, exit, routine as i32, save_area as i32);
        Ok(())
    }

    /// Sends the running program to its routine, if it has one and is not in it.
    fn enter_exit(&mut self, area: Area, exit: Exit) -> Option<()> {
        let (routine, save_area) =
            Some(self.option(area, exit)).filter(|it| it.0 > 0 && it.1 >= 0)?;
        let context = self.machine.context();
        let saved = ExitSaveAreaValue {
            psw: context.psw.0,
            registers: context.registers.into(),
        };
        self.machine
            .write(save_area as u32, &saved.to_bytes().ok()?)
            .ok()?;
        self.set_option(area, exit, -routine, save_area);
        self.branch(routine as u32);
        Some(())
    }

    /// The routine may have changed where the program goes on, but not its key or its state.
    pub(super) fn leave_exit(&mut self, area: Area, exit: Exit) -> Outcome {
        let (routine, save_area) = self.option(area, exit);
        let saved = ExitSaveArea::new(self.machine.read(save_area as u32, ExitSaveArea::SIZE)?)?;
        let mut context = self.machine.context();
        context.psw = self.resumed_psw(area, Psw(saved.psw()));
        context.registers =
            std::array::from_fn(|number| saved.registers_at(number).unwrap_or_default());
        self.machine.set_context(&context);
        self.set_option(area, exit, routine.wrapping_neg(), save_area);
        Ok(())
    }

    /// What a problem program may have of a PSW that it could have written itself.
    pub(super) fn resumed_psw(&self, area: Area, saved: Psw) -> Psw {
        self.problem_psw(area, saved.address())
            .with_condition_code_wrapping(saved.condition_code())
            .with_program_mask_wrapping(saved.program_mask())
    }

    /// A routine waits while its program is in a transient.
    pub(super) fn enter_due_exit(&mut self, area: Area) {
        let is_in_transient = self.has_transient(area);
        let Some(program) = self.program_mut(area).filter(|_| !is_in_transient) else {
            return;
        };
        let due = [
            (Exit::Operator, &mut program.operator_is_due),
            (Exit::Timer, &mut program.timer_is_due),
        ];
        for exit in due
            .map(|(exit, is_due)| std::mem::take(is_due).then_some(exit))
            .into_iter()
            .flatten()
        {
            self.enter_exit(area, exit);
        }
    }

    pub(super) fn program_check(&mut self, area: Area, check: ProgramCheck) -> Outcome {
        if !self.is_in_transient(area) && self.enter_exit(area, Exit::Check).is_some() {
            return Ok(());
        }
        let message = supervisor_messages::program_check(
            format!("{:06X}", self.interrupted_at()),
            self.machine.psw().condition_code(),
            check
                .name()
                .unwrap_or_default()
                .replace('_', " ")
                .to_uppercase(),
        );
        Err(Trouble::Cancel(CancelCode::PROGRAM_CHECK, message))
    }

    /// The MSG command.
    pub fn interrupt_for_operator(&mut self, area: Area) -> Outcome {
        let has_routine = self.option(area, Exit::Operator).0 > 0;
        let program = self.program_mut(area).filter(|_| has_routine);
        program
            .ok_or_else(|| job_messages::no_routine(area))?
            .operator_is_due = true;
        self.wake(area);
        Ok(())
    }
}
