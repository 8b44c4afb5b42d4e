//! The 2400 tape drive, nine-track.

use lommon_media::tape::{MOST_BLOCK_BYTES, Record, Tape};
use lommon_specs::s360::{
    DeviceCommand, Sense, TAPE_SENSE_LENGTH, TapeCode, TapeCommand, TapeSense, UnitStatus,
};

use super::{Call, ENDED, EXCEPTION, LastSense, NOT_READY, REJECTED};

/// What a drive reports when it runs on into blank tape.
const BLANK_TAPE: Sense = Sense(Sense::DATA_CHECK);

/// A drive with a tape on it.
#[derive(Debug)]
pub struct TapeDrive {
    tape: Tape,
    position: usize,
    unloaded: bool,
    protected: bool,
    writing: bool,
    changed: bool,
    sense: LastSense,
}

impl TapeDrive {
    /// A drive with this tape at its load point.
    pub fn new(tape: Tape) -> Self {
        Self {
            tape,
            position: 0,
            unloaded: false,
            protected: false,
            writing: false,
            changed: false,
            sense: LastSense::default(),
        }
    }

    /// Takes the write ring out, so that writes are rejected.
    pub fn protect(&mut self) {
        self.protected = true;
    }

    /// The tape.
    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// How many blocks and marks lie behind the head.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Loads the tape if need be, and winds it to a [`position`](Self::position) or to its end.
    #[doc(hidden)]
    pub fn set_position(&mut self, position: usize) {
        self.position = position.min(self.tape.records().len());
        self.unloaded = false;
    }

    /// Whether the tape has been written on.
    pub fn is_changed(&self) -> bool {
        self.changed
    }

    pub(super) fn execute(&mut self, call: &mut Call<'_>) -> UnitStatus {
        let mut more = [0; TAPE_SENSE_LENGTH - 1];
        more[0] = self.state().0;
        self.sense.answer(call, &more).unwrap_or_else(|| {
            let outcome = self.operate(call);
            self.sense.conclude(outcome)
        })
    }

    fn state(&self) -> TapeSense {
        if self.unloaded {
            return TapeSense::default().with_not_ready(true);
        }
        let state = TapeSense::default()
            .with_ready(true)
            .with_load_point(self.position == 0);
        state
            .with_writing(self.writing)
            .with_file_protected(self.protected)
    }

    fn operate(&mut self, call: &mut Call<'_>) -> Result<UnitStatus, Sense> {
        if self.unloaded {
            return Err(NOT_READY);
        }
        if TapeCode(call.command).with_mode_wrapping(0).0 == DeviceCommand::NO_OPERATION.0 {
            return Ok(ENDED);
        }
        self.writing = false;
        match TapeCommand(call.command) {
            TapeCommand::READ => return Ok(read(self.forward()?, call)),
            TapeCommand::READ_BACKWARD => return Ok(read(self.backward()?, call)),
            TapeCommand::FORWARD_SPACE_RECORD => return Ok(status_after(self.forward()?)),
            TapeCommand::BACKSPACE_RECORD => return Ok(status_after(self.backward()?)),
            TapeCommand::FORWARD_SPACE_FILE => while *self.forward()? != Record::Mark {},
            TapeCommand::BACKSPACE_FILE => while *self.backward()? != Record::Mark {},
            TapeCommand::REWIND => self.position = 0,
            TapeCommand::REWIND_AND_UNLOAD => (self.position, self.unloaded) = (0, true),
            TapeCommand::WRITE if !self.protected => {
                let block = call.data.receive(MOST_BLOCK_BYTES);
                if !block.is_empty() {
                    self.write(Record::Block(block))?;
                }
            }
            TapeCommand::WRITE_TAPE_MARK if !self.protected => self.write(Record::Mark)?,
            TapeCommand::ERASE_GAP if !self.protected => {}
            _ => return Err(REJECTED),
        }
        Ok(ENDED)
    }

    fn forward(&mut self) -> Result<&Record, Sense> {
        let record = self.tape.records().get(self.position).ok_or(BLANK_TAPE)?;
        self.position += 1;
        Ok(record)
    }

    /// Backing into the load point is a unit check that only the second sense byte explains.
    fn backward(&mut self) -> Result<&Record, Sense> {
        self.position = self.position.checked_sub(1).ok_or(Sense::default())?;
        Ok(&self.tape.records()[self.position])
    }

    fn write(&mut self, record: Record) -> Result<(), Sense> {
        (self.writing, self.changed) = (true, true);
        self.tape.truncate(self.position);
        self.tape
            .push(record)
            .map_err(|_| Sense(Sense::EQUIPMENT_CHECK))?;
        self.position += 1;
        Ok(())
    }
}

fn read(record: &Record, call: &mut Call<'_>) -> UnitStatus {
    call.data.send(match record {
        Record::Block(block) => block,
        Record::Mark => &[],
    });
    status_after(record)
}

fn status_after(record: &Record) -> UnitStatus {
    if *record == Record::Mark {
        EXCEPTION
    } else {
        ENDED
    }
}
