//! The CPU, the timer and the channels, each given its turn, and their interruptions.

use lommon_specs::s360::TIMER_INTERRUPTION;

use super::cpu::Trap;
use super::trace::{self, Traced};
use super::{Event, Machine, Operator, Stop};

impl Machine {
    /// Runs until there is an interruption to deliver, or nothing more can happen by itself.
    #[doc(hidden)]
    pub fn run(&mut self, operator: &mut dyn Operator) -> Event {
        let event = loop {
            match self.turn(operator) {
                Ok(None) => {}
                Ok(Some(event)) => break event,
                Err(stop) => return Event::Stop(stop),
            }
        };
        let code = match event {
            Event::SupervisorCall(number) => number.into(),
            Event::ProgramCheck(check) => check.0,
            Event::Timer => TIMER_INTERRUPTION,
            Event::Io { device, .. } => device,
            _ => return event,
        };
        self.set_psw(self.psw().with_code_wrapping(code));
        if self.trace
            && let Some(line) = trace::interruption(&event)
        {
            operator.trace(&line);
        }
        event
    }

    /// Stores an interruption's old PSW, and its CSW if it has one.
    #[doc(hidden)]
    pub fn store_old_psw(&mut self, event: &Event) {
        let psw = self.psw();
        let mut low = self.low_storage_mut();
        match event {
            Event::SupervisorCall(_) => low.set_supervisor_call_old_psw(psw),
            Event::ProgramCheck(_) => low.set_program_old_psw(psw),
            Event::Timer => low.set_external_old_psw(psw),
            Event::Io { csw, .. } => {
                low.set_io_old_psw(psw);
                self.store_csw(csw);
            }
            Event::Alarm | Event::Wait | Event::Stop(_) => {}
        }
    }

    /// Takes an interruption as the hardware does: stores the old PSW and loads the new one.
    #[doc(hidden)]
    pub fn deliver(&mut self, event: &Event) {
        self.store_old_psw(event);
        let low = self.low_storage();
        let psw = match event {
            Event::SupervisorCall(_) => low.supervisor_call_new_psw(),
            Event::ProgramCheck(_) => low.program_new_psw(),
            Event::Timer => low.external_new_psw(),
            Event::Io { .. } => low.io_new_psw(),
            Event::Alarm | Event::Wait | Event::Stop(_) => return,
        };
        self.set_psw(psw);
    }

    /// Takes a machine-check interruption, as if the hardware had failed. False if it is masked.
    pub fn machine_check(&mut self) -> bool {
        let psw = self.psw();
        if psw.machine_check_mask() {
            self.low_storage_mut()
                .set_machine_check_old_psw(psw.with_code_wrapping(0));
            self.set_psw(self.low_storage().machine_check_new_psw());
        }
        psw.machine_check_mask()
    }

    /// Does what is due now, then runs or waits until the next thing is.
    fn turn(&mut self, operator: &mut dyn Operator) -> Result<Option<Event>, Stop> {
        let channel_due = self.run_channels(operator)?;
        if operator.has_left() {
            return Err(Stop::Abandoned);
        }
        if let Some(event) = self.pending_event() {
            return Ok(Some(event));
        }
        let due = earlier(channel_due, self.clock.alarm);
        if !self.psw().wait() {
            let until = self.clock.next_tick.min(due.unwrap_or(u64::MAX));
            return self.run_instructions(until.saturating_sub(self.clock.now).max(1), operator);
        }
        let Some(due) = due else {
            return Ok(Some(Event::Wait));
        };
        self.advance_to(due.min(self.timer_due().unwrap_or(u64::MAX)));
        Ok(None)
    }

    fn pending_event(&mut self) -> Option<Event> {
        let now = self.clock.now;
        if self.clock.alarm.take_if(|alarm| *alarm <= now).is_some() {
            return Some(Event::Alarm);
        }
        if self.psw().external_mask() && std::mem::take(&mut self.clock.timer_pending) {
            return Some(Event::Timer);
        }
        self.io_interruption()
    }

    fn run_instructions(
        &mut self,
        most: u64,
        operator: &mut dyn Operator,
    ) -> Result<Option<Event>, Stop> {
        let allowed = self.instruction_limit.saturating_sub(self.instructions);
        if allowed == 0 {
            return Err(Stop::InstructionLimit(self.instruction_limit));
        }
        if !self.trace {
            return Ok(self.run_cpu(most.min(allowed)));
        }
        let traced = Traced::new(self);
        let event = self.run_cpu(1);
        operator.trace(&traced.line(&self.context()));
        Ok(event)
    }

    fn run_cpu(&mut self, most: u64) -> Option<Event> {
        let mut left = most;
        let trap = self.cpu.run(&mut left);
        self.instructions += most - left;
        self.advance(most - left);
        match trap? {
            Trap::Check(check) => return Some(Event::ProgramCheck(check)),
            Trap::SupervisorCall(number) => return Some(Event::SupervisorCall(number)),
            Trap::Io(operation, address) => self.io_instruction(operation, address),
            _ => {}
        }
        None
    }
}

pub(super) fn earlier(one: Option<u64>, other: Option<u64>) -> Option<u64> {
    one.into_iter().chain(other).min()
}
