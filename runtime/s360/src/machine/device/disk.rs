//! The 2311 disk drive and its 2841 control unit: where the head is, and the commands that move it.
//!
//! The pack does not turn by itself: each channel program and each seek starts at the index point.

mod read;
mod write;

use lommon_media::ckd::{Record, Track, Volume};
use lommon_specs::s360::{
    DISK_SENSE_LENGTH, DiskCode, DiskCommand, DiskSense, FileMask, SeekAddress, SeekPermission,
    Sense, UnitStatus,
};

use super::{Call, ENDED, LastSense, REJECTED};

/// The first two sense bytes.
#[derive(Debug, Clone, Copy)]
struct Fault(Sense, DiskSense);

type Outcome<T = UnitStatus> = Result<T, Fault>;

const BAD_COMMAND: Fault = Fault(REJECTED, DiskSense(0));
const BAD_SEEK: Fault = Fault(Sense(REJECTED.0 | Sense::SEEK_CHECK), DiskSense(0));
const BAD_SEQUENCE: Fault = Fault(REJECTED, DiskSense(DiskSense::INVALID_SEQUENCE));
const WRITE_FORBIDDEN: Fault = Fault(REJECTED, DiskSense(DiskSense::FILE_PROTECTED));
const SEEK_FORBIDDEN: Fault = Fault(Sense(0), DiskSense(DiskSense::FILE_PROTECTED));
const END_OF_CYLINDER: Fault = Fault(Sense(0), DiskSense(DiskSense::END_OF_CYLINDER));
const NO_RECORD: Fault = Fault(Sense(0), DiskSense(DiskSense::NO_RECORD_FOUND));
const TRACK_OVERRUN: Fault = Fault(Sense(0), DiskSense(DiskSense::TRACK_OVERRUN));

/// What has just passed under the head. Records count from record 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Passed {
    #[default]
    Index,
    HomeAddress,
    Count(usize),
    Key(usize),
    Data(usize),
}

/// What the last command found or wrote, which decides the writes that may follow.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Found {
    #[default]
    Nothing,
    HomeAddress,
    Identifier(usize),
    Key(usize),
    /// A record that was found and then read, or just written.
    Whole(usize),
}

/// What the control unit remembers during one channel program.
#[derive(Debug, Default)]
struct Chain {
    mask: Option<FileMask>,
    passed: Passed,
    found: Found,
    /// The index point has come round since data was last read or written.
    seen_index: bool,
}

/// A drive with a pack on it.
#[derive(Debug)]
pub struct DiskDrive {
    volume: Volume,
    cylinder: u16,
    head: u16,
    chain: Chain,
    protected: bool,
    changed: bool,
    sense: LastSense,
    detail: DiskSense,
}

impl DiskDrive {
    /// A drive with this pack, at its first track.
    pub fn new(volume: Volume) -> Self {
        Self {
            volume,
            cylinder: 0,
            head: 0,
            chain: Chain::default(),
            protected: false,
            changed: false,
            sense: LastSense::default(),
            detail: DiskSense::default(),
        }
    }

    /// Makes the drive reject every write command.
    pub fn protect(&mut self) {
        self.protected = true;
    }

    /// The pack.
    pub fn volume(&self) -> &Volume {
        &self.volume
    }

    /// The pack, to write on. The drive then counts as changed.
    pub fn volume_mut(&mut self) -> &mut Volume {
        (self.changed, self.chain) = (true, Chain::default());
        &mut self.volume
    }

    /// Whether the pack has been written on.
    pub fn is_changed(&self) -> bool {
        self.changed
    }

    pub(super) fn execute(&mut self, call: &mut Call<'_>) -> UnitStatus {
        if !call.chained {
            self.chain = Chain::default();
        }
        let found = std::mem::take(&mut self.chain.found);
        let mut more = [0; DISK_SENSE_LENGTH - 1];
        more[0] = self.detail.0;
        self.sense.answer(call, &more).unwrap_or_else(|| {
            let outcome = self.operate(found, call);
            self.detail = outcome.err().map(|fault| fault.1).unwrap_or_default();
            self.sense.conclude(outcome.map_err(|fault| fault.0))
        })
    }

    fn operate(&mut self, found: Found, call: &mut Call<'_>) -> Outcome {
        match DiskCommand(call.command) {
            DiskCommand::SEEK => self.seek(SeekPermission::EVERYTHING, call),
            DiskCommand::SEEK_CYLINDER => self.seek(SeekPermission::CYLINDER, call),
            DiskCommand::SEEK_HEAD => self.seek(SeekPermission::HEAD, call),
            DiskCommand::RESTORE => self.restore(),
            DiskCommand::RELEASE => Ok(ENDED),
            DiskCommand::SET_FILE_MASK => self.set_file_mask(call),
            DiskCommand::SPACE_RECORD => {
                self.next_record(false)?;
                Ok(ENDED)
            }
            DiskCommand::READ_IPL => {
                self.restore()?;
                self.read_data(found, false, call)
            }
            DiskCommand::WRITE_HOME_ADDRESS => self.write_home_address(call),
            DiskCommand::WRITE_RECORD_ZERO => self.write_record_zero(found, call),
            DiskCommand::WRITE_COUNT_KEY_DATA => self.write_record(found, false, call),
            DiskCommand::WRITE_SPECIAL_COUNT_KEY_DATA => self.write_record(found, true, call),
            DiskCommand::ERASE => self.erase(found, call),
            DiskCommand::WRITE_KEY_DATA => self.write_key_data(found, call),
            DiskCommand::WRITE_DATA => self.write_data(found, call),
            _ => self.read_or_search(DiskCode(call.command), found, call),
        }
    }

    fn set_file_mask(&mut self, call: &mut Call<'_>) -> Outcome {
        if self.chain.mask.is_some() {
            return Err(BAD_SEQUENCE);
        }
        self.chain.mask = call.data.receive(1).pop().map(FileMask);
        Ok(ENDED)
    }

    fn mask(&self) -> FileMask {
        self.chain.mask.unwrap_or_default()
    }

    /// The permissions are in order, from the widest.
    fn permit_seek(&self, narrowest: SeekPermission) -> Outcome<()> {
        (self.mask().seeks().0 <= narrowest.0)
            .then_some(())
            .ok_or(SEEK_FORBIDDEN)
    }

    fn seek(&mut self, kind: SeekPermission, call: &mut Call<'_>) -> Outcome {
        self.permit_seek(kind)?;
        let bytes = call.data.receive(SeekAddress::SIZE);
        let address = SeekAddress::new(&bytes)
            .ok()
            .filter(|it| it.bin() == 0)
            .ok_or(BAD_SEEK)?;
        let cylinder = if kind == SeekPermission::HEAD {
            self.cylinder
        } else {
            address.cylinder()
        };
        self.move_to(cylinder, address.head(), BAD_SEEK)
    }

    fn restore(&mut self) -> Outcome {
        self.permit_seek(SeekPermission::EVERYTHING)?;
        self.move_to(0, 0, BAD_SEEK)
    }

    fn next_head(&mut self) -> Outcome {
        self.permit_seek(SeekPermission::HEAD)?;
        self.move_to(self.cylinder, self.head + 1, END_OF_CYLINDER)
    }

    fn move_to(&mut self, cylinder: u16, head: u16, otherwise: Fault) -> Outcome {
        self.volume.track(cylinder, head).map_err(|_| otherwise)?;
        (self.cylinder, self.head) = (cylinder, head);
        (self.chain.passed, self.chain.seen_index) = (Passed::Index, false);
        Ok(ENDED)
    }

    /// Waits for the index point, where a multiple-track command goes on to the next head.
    fn pass_index(&mut self, multiple_track: bool) -> Outcome {
        if multiple_track {
            return self.next_head();
        }
        self.chain.passed = Passed::Index;
        let again = std::mem::replace(&mut self.chain.seen_index, true);
        if again { Err(NO_RECORD) } else { Ok(ENDED) }
    }

    /// Passes the next count area, which may be that of record 0.
    fn next_count(&mut self, multiple_track: bool) -> Outcome<usize> {
        loop {
            let next = match self.chain.passed {
                Passed::Index | Passed::HomeAddress => 0,
                Passed::Count(index) | Passed::Key(index) | Passed::Data(index) => index + 1,
            };
            if next < self.track()?.records().len() {
                self.chain.passed = Passed::Count(next);
                return Ok(next);
            }
            self.pass_index(multiple_track)?;
        }
    }

    /// Passes the next count area that has an address marker, which record 0 lacks.
    fn next_record(&mut self, multiple_track: bool) -> Outcome<usize> {
        loop {
            if let index @ 1.. = self.next_count(multiple_track)? {
                return Ok(index);
            }
        }
    }

    fn pass_data(&mut self, index: usize) {
        (self.chain.passed, self.chain.seen_index) = (Passed::Data(index), false);
    }

    fn track(&self) -> Outcome<&Track> {
        self.volume
            .track(self.cylinder, self.head)
            .map_err(|_| BAD_SEEK)
    }

    fn record(&self, index: usize) -> Outcome<&Record> {
        self.track()?.records().get(index).ok_or(NO_RECORD)
    }

    /// Moves to the next part of a record that overflows its track, if it does.
    fn continuation(&mut self, index: usize) -> Outcome<Option<usize>> {
        if self.record(index)?.id.cylinder & lommon_specs::s360::OVERFLOW_RECORD == 0 {
            return Ok(None);
        }
        self.next_head()?;
        self.next_record(false).map(Some)
    }
}
