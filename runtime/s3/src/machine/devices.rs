//! The devices, and which of them an I/O instruction reaches.

mod card_1442;
mod cards;
mod console;
mod disk;
mod mfcu;
mod printer;
mod state;
mod tape;

use std::path::{Path, PathBuf};

use lommon_media::store;
use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{Device, DeviceQ, DeviceTest};

use self::card_1442::Card1442;
use self::cards::Stacks;
pub use self::cards::{Deck, Hopper, Stacker};
use self::console::Console;
use self::disk::Drive;
use self::mfcu::Mfcu;
use self::printer::Printer;
use self::tape::TapeDrive;
pub use self::tape::TapeUnit;
use super::cpu::Storage;
use super::{IplSource, Operator};
use crate::library::{self, Drives};

/// Why the devices could not be made ready, or their files not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A device lacks the cards, pack or tape that it needs.
    #[error("{0}")]
    NotReady(String),
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] store::Error),
    /// A pack could not be read or written.
    #[error(transparent)]
    Pack(#[from] library::Error),
    /// A file is not what the device needs.
    #[error("{}: {cause}", .path.display())]
    Content {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
}

/// Why a device could not do an instruction.
pub(crate) enum Trouble {
    NoSuchFunction,
    NotReady(String),
    OutputClosed,
}

/// Everything that is attached to the processing unit.
#[derive(Default)]
pub struct Devices {
    /// The packs of the two 5444 drives.
    pub packs: Drives,
    /// The four data switches, which SNS reads.
    pub data_switches: u16,
    pub(super) console: Console,
    /// How many times SIO was done.
    pub(super) started: u64,
    card_1442: Card1442,
    mfcu: Mfcu,
    stacks: Stacks,
    printer: Printer,
    drives: [Drive; 2],
    tapes: [TapeDrive; TapeUnit::ALL.len()],
}

impl Devices {
    /// The cards that a hopper has yet to feed.
    pub fn hopper(&mut self, hopper: Hopper) -> &mut Deck {
        match hopper {
            Hopper::Primary => &mut self.mfcu.feeds[0].deck,
            Hopper::Secondary => &mut self.mfcu.feeds[1].deck,
            Hopper::Reader1442 => &mut self.card_1442.feed.deck,
        }
    }

    /// Puts a card in a stacker, as the system does when it punches one.
    pub(crate) fn stack(&mut self, stacker: Stacker, card: &[u8]) {
        self.stacks.add(stacker, card);
    }

    /// The cards in a stacker, as the lines of a `.cards` file.
    pub fn stacked(&self, stacker: Stacker) -> &[String] {
        self.stacks.lines(stacker)
    }

    /// Makes [`save`](Self::save) write each stacker that has cards to a file in this folder.
    pub fn keep_stackers_in(&mut self, folder: &Path) {
        self.stacks.folder = Some(folder.to_owned());
    }

    /// Mounts a tape file. One that does not exist yet is a blank tape.
    pub fn mount_tape(&mut self, unit: TapeUnit, path: &Path) -> Result<(), Error> {
        self.tapes[unit as usize].mount(path)
    }

    /// Sends the cards that are still inside the card machines to their stackers.
    pub fn run_out(&mut self) {
        self.mfcu.run_out(&mut self.stacks);
        self.card_1442.run_out(&mut self.stacks);
    }

    /// Writes the stackers, tapes and packs that have changed, each completely or not at all.
    pub fn save(&mut self) -> Result<(), Error> {
        self.stacks.save()?;
        self.tapes.iter_mut().try_for_each(TapeDrive::save)?;
        Ok(self.packs.save()?)
    }

    /// Gives the operator any line that is printed but not yet ended.
    pub(crate) fn finish_lines(&mut self, operator: &mut dyn Operator) {
        self.printer.finish_line(operator);
        self.console.finish_line(operator);
    }

    /// Turns off the console's lights and interrupts, which a new program does not expect.
    pub(crate) fn reset_console(&mut self) {
        self.console = Console::default();
    }

    /// Whether a device has an error that the program has not cleared by starting it again.
    pub(crate) fn has_error(&self) -> bool {
        self.mfcu.punch_check || self.drives.iter().any(Drive::has_error)
    }

    pub(super) fn ipl(&mut self, source: IplSource, storage: &mut Storage) -> Result<(), Error> {
        let loaded = match source {
            IplSource::Cards(Hopper::Reader1442) => self.card_1442.ipl(storage, &mut self.stacks),
            IplSource::Cards(hopper) => self.mfcu.ipl(hopper, storage, &mut self.stacks),
            IplSource::Disk(unit) => disk::ipl(&self.packs, unit, storage),
        };
        loaded.map_err(|trouble| match trouble {
            Trouble::NotReady(reason) => Error::NotReady(format!("cannot IPL: {reason}")),
            _ => Error::NotReady("cannot IPL from that device".to_owned()),
        })
    }

    /// SIO.
    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        storage: &mut Storage,
        operator: &mut dyn Operator,
    ) -> Result<(), Trouble> {
        self.started += 1;
        match q.device() {
            // On a machine with two program levels, this sets them going.
            Device::SWITCHES => Ok(()),
            Device::CONSOLE => self.console.start(q, r, operator),
            Device::CARD_1442 => self.card_1442.start(q, r, storage, &mut self.stacks),
            Device::MFCU => self.mfcu.start(q, r, storage, &mut self.stacks),
            Device::PRINTER => self.printer.start(q, r, storage, operator),
            Device::DISK_1 | Device::DISK_2 => {
                let unit = disk::unit(q);
                let pack = self.packs.get_mut(unit).ok_or_else(|| no_pack(unit))?;
                self.drives[disk::drive(q)].start(q, r, storage, pack)
            }
            Device::TAPES_1_2 | Device::TAPES_3_4 => {
                self.tapes[tape::drive(q)].start(q, r, storage)
            }
            _ => Err(Trouble::NoSuchFunction),
        }
    }

    /// LIO. As in SIMH, a device that the machine lacks ignores it.
    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Result<(), Trouble> {
        match q.device() {
            Device::CONSOLE => self.console.load(q, value),
            Device::CARD_1442 => self.card_1442.load(q, value),
            Device::MFCU => self.mfcu.load(q, value),
            Device::PRINTER => self.printer.load(q, value),
            Device::DISK_1 | Device::DISK_2 => self.drives[disk::drive(q)].load(q, value),
            Device::TAPES_1_2 | Device::TAPES_3_4 => self.tapes[tape::drive(q)].load(q, value),
            _ => Some(()),
        }
        .ok_or(Trouble::NoSuchFunction)
    }

    /// SNS.
    pub(super) fn sense(&self, q: DeviceQ) -> Result<u16, Trouble> {
        match q.device() {
            Device::SWITCHES => Some(self.data_switches),
            Device::CONSOLE => self.console.sense(q),
            Device::CARD_1442 => self.card_1442.sense(q),
            Device::MFCU => self.mfcu.sense(q),
            Device::PRINTER => self.printer.sense(q),
            Device::DISK_1 | Device::DISK_2 => {
                self.drives[disk::drive(q)].sense(q, self.packs.get(disk::unit(q)).is_some())
            }
            Device::TAPES_1_2 | Device::TAPES_3_4 => self.tapes[tape::drive(q)].sense(q),
            _ => None,
        }
        .ok_or(Trouble::NoSuchFunction)
    }

    /// TIO and APL. No device is ever busy.
    pub(super) fn test(&self, q: DeviceQ) -> Result<bool, Trouble> {
        let problem = self.problem(q)?;
        Ok(match (DeviceTest(q.n()), q.device()) {
            (DeviceTest::NOT_READY, _) => problem.is_some(),
            (DeviceTest::SCAN_FOUND, Device::DISK_1 | Device::DISK_2) => {
                self.drives[disk::drive(q)].found
            }
            _ => false,
        })
    }

    /// Why a test that is true will stay so.
    pub(super) fn endless_wait(&self, q: DeviceQ) -> Trouble {
        let problem = self.problem(q).ok().flatten();
        Trouble::NotReady(problem.unwrap_or_else(|| "the program waits on a scan's result".into()))
    }

    /// Why a device is not ready, or the error that it has.
    fn problem(&self, q: DeviceQ) -> Result<Option<String>, Trouble> {
        Ok(match q.device() {
            Device::SWITCHES | Device::PRINTER => None,
            Device::CARD_1442 => self.card_1442.problem(),
            Device::MFCU => self.mfcu.problem(q),
            Device::DISK_1 | Device::DISK_2 => match self.packs.get(disk::unit(q)) {
                Some(_) => self.drives[disk::drive(q)].problem(disk::unit(q)),
                None => Some(no_pack_reason(disk::unit(q))),
            },
            Device::TAPES_1_2 | Device::TAPES_3_4 => self.tapes[tape::drive(q)].problem(q),
            _ => return Err(Trouble::NoSuchFunction),
        })
    }
}

fn no_pack_reason(unit: Unit) -> String {
    format!("no pack is mounted on {unit}")
}

fn no_pack(unit: Unit) -> Trouble {
    Trouble::NotReady(no_pack_reason(unit))
}

/// What a typewriter or a print chain makes of a byte: a blank, unless it is a visible character.
fn printed(byte: u8) -> char {
    match lommon_field::CodePage::Cp037.decode(byte) {
        character if character.is_control() => ' ',
        character => character,
    }
}

fn blank() -> u8 {
    lommon_field::CodePage::Cp037.blank()
}

fn send(operator: &mut dyn Operator, line: &str) -> Result<(), Trouble> {
    let taken = operator.line(line.trim_end_matches(' '));
    taken.then_some(()).ok_or(Trouble::OutputClosed)
}
