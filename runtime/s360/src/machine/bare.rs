//! The machine with no supervisor but the program in it: what the operator does when it waits, and
//! how a run is known to be over.

use lommon_specs::s360::{ProgramCheck, Psw};

use super::clock::SECOND;
use super::{Event, Machine, Operator, Stop};

/// How long the operator lets the timer run before pressing the request key.
const PATIENCE: u64 = 60 * SECOND;

/// A machine that does nothing but wait for its timer this often is idle.
const MOST_TIMER_WAITS: u32 = 100_000;

/// What has happened since the last I/O.
#[derive(Default)]
struct Lull {
    /// The CCWs that had been used when it began.
    ccws: u64,
    start: u64,
    timer_waits: u32,
    requested: bool,
}

/// Program checks with no instruction completed between them.
struct CheckRun {
    first: Psw,
    last: Psw,
    instructions: u64,
}

impl Machine {
    /// Runs, delivering every interruption, until the machine stops.
    pub fn run_to_stop(&mut self, operator: &mut dyn Operator) -> Stop {
        let (mut lull, mut checks) = (Lull::default(), None);
        let stop = loop {
            let event = self.run(operator);
            let outcome = match &event {
                Event::Stop(stop) => Err(stop.clone()),
                Event::Wait => self.end_wait(&mut lull, operator),
                Event::ProgramCheck(check) => self.watch_checks(*check, &mut checks),
                _ => Ok(()),
            };
            match outcome {
                Ok(()) => self.deliver(&event),
                Err(stop) => break stop,
            }
        };
        self.finish_output(operator);
        stop
    }

    /// Wakes the CPU with the timer if that is due soon, else with the request key, else with the
    /// timer however late.
    fn end_wait(&mut self, lull: &mut Lull, operator: &mut dyn Operator) -> Result<(), Stop> {
        if self.psw().system_mask() == 0 {
            return Err(Stop::DisabledWait);
        }
        let ccws = self
            .subchannels
            .iter()
            .map(|subchannel| subchannel.commands)
            .sum();
        if ccws != lull.ccws {
            *lull = Lull {
                ccws,
                start: self.time(),
                ..Lull::default()
            };
        }
        let timer_is_near = self
            .timer_due()
            .is_some_and(|due| due - lull.start < PATIENCE);
        if !timer_is_near && !lull.requested && self.request_console(operator) {
            lull.requested = true;
            return Ok(());
        }
        lull.timer_waits += 1;
        let woken = lull.timer_waits <= MOST_TIMER_WAITS && self.skip_to_timer();
        woken.then_some(()).ok_or(Stop::Idle)
    }

    fn request_console(&mut self, operator: &mut dyn Operator) -> bool {
        let Some(console) = self.listening_console() else {
            return false;
        };
        self.finish_console_lines(operator);
        operator.has_reply() && self.press_request_key(console)
    }

    fn watch_checks(&self, check: ProgramCheck, run: &mut Option<CheckRun>) -> Result<(), Stop> {
        let (psw, instructions) = (self.psw(), self.instructions);
        let earlier = run
            .take()
            .filter(|run| run.instructions + 1 == instructions);
        // An overflow or the like leaves a result, so the next round may differ.
        let changes_nothing = check.0 <= ProgramCheck::DATA.0;
        let first = match earlier {
            Some(run) if run.last == psw && changes_nothing => {
                return Err(Stop::ProgramCheckLoop(run.first));
            }
            Some(run) => run.first,
            None => psw,
        };
        *run = Some(CheckRun {
            first,
            last: psw,
            instructions,
        });
        Ok(())
    }
}
