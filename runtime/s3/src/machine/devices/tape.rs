//! The 3410 tape drives.

use std::fmt;
use std::path::Path;

use lommon_media::store;
use lommon_media::tape::{Format, Record, Tape};
use lommon_specs::s3::{Device, DeviceQ, TapeCommand, TapeControl, TapeRegister, TapeStatus};

use super::{Error, Storage, Trouble};

/// A tape drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names are IBM's, and say it all")]
pub enum TapeUnit {
    T1,
    T2,
    T3,
    T4,
}

impl TapeUnit {
    /// The four drives.
    pub const ALL: [Self; 4] = [Self::T1, Self::T2, Self::T3, Self::T4];

    pub(super) fn q(self) -> DeviceQ {
        let device = [Device::TAPES_1_2, Device::TAPES_3_4][self as usize / 2];
        (DeviceQ::default().with_device_wrapping(device)).with_m(self as usize % 2 == 1)
    }
}

impl fmt::Display for TapeUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

pub(super) fn drive(q: DeviceQ) -> usize {
    2 * usize::from(q.device() == Device::TAPES_3_4) + usize::from(q.m())
}

struct Reel {
    /// A blank tape's file is not made until the tape is written.
    file: store::Locked,
    tape: Tape,
    changed: bool,
}

#[derive(Default)]
pub(super) struct TapeDrive {
    reel: Option<Reel>,
    /// The blocks and marks between the load point and the head.
    pub(super) position: usize,
    pub(super) count: u16,
    pub(super) data_address: u16,
    transferred: u16,
    status: TapeStatus,
}

impl TapeDrive {
    pub(super) fn mount(&mut self, path: &Path) -> Result<(), Error> {
        let file = store::Locked::open_or_reserve(path)?;
        let tape = match file.read()?.as_slice() {
            [] => Tape::new(Format::Aws),
            bytes => Tape::parse(bytes).map_err(|error| content(path, error))?,
        };
        self.reel = Some(Reel {
            file,
            tape,
            changed: false,
        });
        self.position = 0;
        Ok(())
    }

    pub(super) fn save(&mut self) -> Result<(), Error> {
        let Some(reel) = self.reel.as_mut().filter(|reel| reel.changed) else {
            return Ok(());
        };
        let bytes = (reel.tape.to_bytes()).map_err(|error| content(reel.file.path(), error))?;
        reel.file.replace(&bytes)?;
        reel.changed = false;
        Ok(())
    }

    /// What is on the tape, if one is mounted.
    pub(super) fn records(&self) -> Option<&[Record]> {
        self.reel.as_ref().map(|reel| reel.tape.records())
    }

    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        storage: &mut Storage,
    ) -> Result<(), Trouble> {
        if self.reel.is_none() {
            return Err(Trouble::NotReady(no_tape(q)));
        }
        self.status = TapeStatus::default();
        match TapeCommand(q.n()) {
            TapeCommand::CONTROL => self.control(TapeControl(r))?,
            TapeCommand::READ => self.read(storage),
            TapeCommand::WRITE if self.count > 0 => {
                self.write(Record::Block(
                    storage.read(self.data_address, self.count.into()),
                ))?;
                self.transferred = self.count;
                self.data_address = self.data_address.wrapping_add(self.count);
            }
            _ => return Err(Trouble::NoSuchFunction),
        }
        Ok(())
    }

    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Option<()> {
        match TapeRegister(q.n()) {
            TapeRegister::COUNT => self.count = value,
            TapeRegister::DATA_ADDRESS => self.data_address = value,
            _ => return None,
        }
        Some(())
    }

    pub(super) fn sense(&self, q: DeviceQ) -> Option<u16> {
        match TapeRegister(q.n()) {
            TapeRegister::COUNT => Some(self.transferred),
            TapeRegister::STATUS => Some(self.status.with_not_ready(self.reel.is_none()).0),
            TapeRegister::DATA_ADDRESS => Some(self.data_address),
            _ => None,
        }
    }

    pub(super) fn problem(&self, q: DeviceQ) -> Option<String> {
        if self.reel.is_none() {
            return Some(no_tape(q));
        }
        let unit = TapeUnit::ALL[drive(q)];
        (self.status.mark() || self.status.off_the_end())
            .then(|| format!("{unit} is at a tape mark or at the end of its tape"))
    }

    fn control(&mut self, control: TapeControl) -> Result<(), Trouble> {
        match control {
            TapeControl::REWIND | TapeControl::UNLOAD => self.position = 0,
            TapeControl::ERASE_GAP => {}
            TapeControl::WRITE_MARK => self.write(Record::Mark)?,
            TapeControl::FORWARD_BLOCK => drop(self.pass(true)),
            TapeControl::BACK_BLOCK => drop(self.pass(false)),
            TapeControl::FORWARD_FILE | TapeControl::BACK_FILE => {
                while self.pass(control == TapeControl::FORWARD_FILE).is_some() {}
                self.status = self.status.with_mark(false);
            }
            _ => return Err(Trouble::NoSuchFunction),
        }
        Ok(())
    }

    /// Moves over one record, and gives it if it is a block.
    fn pass(&mut self, forward: bool) -> Option<&[u8]> {
        let index = self.position.wrapping_sub(usize::from(!forward));
        let Some(record) = self.reel.as_ref()?.tape.records().get(index) else {
            self.status = self.status.with_off_the_end(true);
            return None;
        };
        self.position = index + usize::from(forward);
        match record {
            Record::Block(block) => Some(block),
            Record::Mark => {
                self.status = self.status.with_mark(true);
                None
            }
        }
    }

    fn read(&mut self, storage: &mut Storage) {
        let (count, address) = (usize::from(self.count), self.data_address);
        self.transferred = 0;
        if let Some(block) = self.pass(true) {
            let (length, wrong_length) = (block.len().min(count), block.len() != count);
            self.data_address = storage.write(address, &block[..length]);
            self.transferred = length as u16;
            self.status = self.status.with_wrong_length(wrong_length);
        }
    }

    /// Writing erases all that follows.
    fn write(&mut self, record: Record) -> Result<(), Trouble> {
        let reel = self.reel.as_mut().ok_or(Trouble::NoSuchFunction)?;
        reel.tape.truncate(self.position);
        reel.changed = true;
        (reel.tape.push(record))
            .map_err(|error| Trouble::NotReady(content(reel.file.path(), error).to_string()))?;
        self.position += 1;
        Ok(())
    }
}

fn no_tape(q: DeviceQ) -> String {
    format!("no tape is mounted on {}", TapeUnit::ALL[drive(q)])
}

fn content(path: &Path, cause: impl fmt::Display) -> Error {
    let (path, cause) = (path.to_owned(), cause.to_string());
    Error::Content { path, cause }
}
