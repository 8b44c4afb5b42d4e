//! The devices. Each keeps its medium in memory, and does one command at a time.

mod card;
mod console;
mod disk;
mod printer;
mod tape;

use lommon_specs::s360::{DeviceCommand, Sense, UnitStatus};

pub use self::card::{CardPunch, CardReader};
pub use self::console::Console;
pub use self::disk::DiskDrive;
pub use self::printer::Printer;
pub use self::tape::TapeDrive;
use super::{Operator, Stop};

/// The status of a command that went well.
pub(super) const ENDED: UnitStatus = UnitStatus(UnitStatus::CHANNEL_END | UnitStatus::DEVICE_END);

/// The same at the end of a file, a deck or a page.
const EXCEPTION: UnitStatus = UnitStatus(ENDED.0 | UnitStatus::UNIT_EXCEPTION);

const REJECTED: Sense = Sense(Sense::COMMAND_REJECT);
const NOT_READY: Sense = Sense(Sense::INTERVENTION_REQUIRED);

/// Anything that can be attached.
#[derive(Debug)]
#[non_exhaustive]
pub enum Device {
    /// A 2540's reader.
    Reader(CardReader),
    /// A 2540's punch.
    Punch(CardPunch),
    /// A 1403.
    Printer(Printer),
    /// A 1052.
    Console(Console),
    /// A 2400.
    Tape(TapeDrive),
    /// A 2311.
    Disk(DiskDrive),
}

macro_rules! device_from {
    ($($variant:ident($device:ty)),*) => {$(
        impl From<$device> for Device {
            fn from(device: $device) -> Self {
                Self::$variant(device)
            }
        }
    )*};
}

device_from!(
    Reader(CardReader),
    Punch(CardPunch),
    Printer(Printer),
    Console(Console),
    Tape(TapeDrive),
    Disk(DiskDrive)
);

/// What came of [`Machine::command`](super::Machine::command).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Response {
    /// How it ended.
    pub status: UnitStatus,
    /// What it read.
    pub data: Vec<u8>,
}

/// The channel, as a device sees it.
pub(super) trait Data {
    /// Offers bytes that were read, in their order on the medium.
    fn send(&mut self, bytes: &[u8]);

    /// Asks for bytes to write. Fewer come if the channel has no more.
    fn receive(&mut self, most: usize) -> Vec<u8>;
}

/// A command, with all that a device needs to do it.
pub(super) struct Call<'a> {
    pub address: u16,
    pub command: u8,
    /// It follows another command of the same channel program.
    pub chained: bool,
    pub data: &'a mut dyn Data,
    pub operator: &'a mut dyn Operator,
}

/// The first sense byte of a device, kept from one command to the next.
#[derive(Debug, Default)]
struct LastSense(Sense);

impl LastSense {
    /// Answers the commands that all devices take alike. `more` is the other sense bytes.
    fn answer(&mut self, call: &mut Call<'_>, more: &[u8]) -> Option<UnitStatus> {
        match DeviceCommand(call.command) {
            DeviceCommand::SENSE => call.data.send(&[&[self.0.0], more].concat()),
            DeviceCommand::NO_OPERATION => {}
            _ => return None,
        }
        Some(ENDED)
    }

    /// The status of any other command, whose fault is kept.
    fn conclude(&mut self, outcome: Result<UnitStatus, Sense>) -> UnitStatus {
        self.0 = outcome.err().unwrap_or_default();
        outcome.unwrap_or(ENDED.with_unit_check(true))
    }
}

impl Device {
    pub(super) fn execute(&mut self, mut call: Call<'_>) -> Result<UnitStatus, Stop> {
        Ok(match self {
            Self::Reader(reader) => reader.execute(&mut call),
            Self::Punch(punch) => punch.execute(&mut call),
            Self::Printer(printer) => printer.execute(&mut call),
            Self::Console(console) => console.execute(&mut call)?,
            Self::Tape(drive) => drive.execute(&mut call),
            Self::Disk(drive) => drive.execute(&mut call),
        })
    }

    pub(super) fn respond(
        &mut self,
        address: u16,
        command: u8,
        written: &[u8],
        operator: &mut dyn Operator,
    ) -> Result<Response, Stop> {
        let mut data = Buffers {
            written,
            read: Vec::new(),
        };
        let status = self.execute(Call {
            address,
            command,
            chained: false,
            data: &mut data,
            operator,
        })?;
        Ok(Response {
            status,
            data: data.read,
        })
    }

    pub(super) fn is_console(&self) -> bool {
        matches!(self, Self::Console(_))
    }

    pub(super) fn finish_line(&mut self, address: u16, operator: &mut dyn Operator) {
        match self {
            Self::Printer(printer) => printer.finish_line(address, operator),
            Self::Console(console) => console.finish_line(address, operator),
            _ => {}
        }
    }
}

/// Stands in for the channel when a command comes from Rust.
struct Buffers<'a> {
    written: &'a [u8],
    read: Vec<u8>,
}

impl Data for Buffers<'_> {
    fn send(&mut self, bytes: &[u8]) {
        self.read.extend_from_slice(bytes);
    }

    fn receive(&mut self, most: usize) -> Vec<u8> {
        let (taken, rest) = self.written.split_at(most.min(self.written.len()));
        self.written = rest;
        taken.to_vec()
    }
}
