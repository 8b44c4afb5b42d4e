//! What the channel keeps for each device: its running program, and status not yet reported.
//!
//! Every device has a subchannel of its own, so only the device itself can be busy.

mod program;

use lommon_specs::s360::{CswValue, DeviceAddress, Psw, UnitStatus};

pub(super) use self::program::{MOST_CCWS, MOST_DATA, Program};
use super::storage::Storage;
use super::{Device, Operator, Stop};

/// The microseconds that each command takes.
pub(super) const COMMAND_TIME: u64 = 100;

#[derive(Default)]
pub(super) enum State {
    #[default]
    Available,
    /// The program's next command ends at this time.
    Working(Program, u64),
    /// A program has ended, and the CPU has not been told.
    Ended(CswValue),
}

pub(super) struct Subchannel {
    pub address: u16,
    pub device: Device,
    pub state: State,
    /// The request key has been pressed, and the CPU has not been told.
    pub attention: bool,
    /// How many commands the device has been given.
    pub commands: u64,
}

impl Subchannel {
    pub fn new(address: u16, device: Device) -> Self {
        Self {
            address,
            device,
            state: State::Available,
            attention: false,
            commands: 0,
        }
    }

    pub fn channel(&self) -> u8 {
        DeviceAddress(self.address).channel()
    }

    /// The system mask has a bit for each channel, from the left.
    pub fn may_interrupt(&self, psw: Psw) -> bool {
        ((psw.system_mask() << self.channel()) as i8).is_negative()
    }

    /// Runs the commands that are due, and tells when the next is.
    pub fn catch_up(
        &mut self,
        now: u64,
        storage: &mut Storage,
        operator: &mut dyn Operator,
        trace: bool,
    ) -> Result<Option<u64>, Stop> {
        while let State::Working(program, due) = &mut self.state {
            if *due > now {
                return Ok(Some(*due));
            }
            if trace {
                operator.trace(&program.trace_line(self.address));
            }
            self.commands += 1;
            *due = due.saturating_add(COMMAND_TIME);
            match program.run_command(self.address, &mut self.device, storage, operator) {
                Ok(None) => {}
                Ok(Some(csw)) => self.state = State::Ended(csw),
                Err(stop) => {
                    self.state = State::Available;
                    return Err(stop);
                }
            }
        }
        Ok(None)
    }

    pub fn has_status(&self) -> bool {
        match &self.state {
            State::Available => self.attention,
            State::Working(program, _) => program.wants_interruption(),
            State::Ended(_) => true,
        }
    }

    /// Hands over the status that waits to be reported.
    pub fn take_status(&mut self) -> Option<CswValue> {
        match &mut self.state {
            State::Available => std::mem::take(&mut self.attention).then(|| CswValue {
                unit_status: UnitStatus::default().with_attention(true),
                ..CswValue::default()
            }),
            State::Working(program, _) => program.take_interruption(),
            State::Ended(csw) => {
                let csw = csw.clone();
                self.state = State::Available;
                Some(csw)
            }
        }
    }
}
