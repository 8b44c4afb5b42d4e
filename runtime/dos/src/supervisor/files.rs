//! The system's own reading, printing and punching, on whatever device a unit has.

mod disk;

use std::collections::BTreeMap;

use lommon_field::CodePage;
use lommon_media::cards::{Card, Place};
use lommon_s360::machine::{CardReader, Device, Response};
use lommon_s360::object::CARD_SIZE;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    END_OF_DATA_CARD, END_OF_JOB_CARD, LIST_RECORD_SIZE, NEW_PAGE_CODE, NEXT_LINE_CODE,
    STACKER_CODE, VOLUME_TRAILER, job_messages,
};
use lommon_specs::s360::{PRINT_POSITIONS, PrinterCommand, PunchCommand, TapeCommand};

use super::{
    Assignment, LubNumber, Outcome, PubNumber, SYSLOG, SYSLST, SYSPCH, Supervisor, Trouble,
};
use crate::ipl::{Class, shown};
use crate::printout::{NEW_PAGE, image, numbered};
pub use disk::Extent;

/// What the system reads from one device at most. Statements on a tape can rewind it for ever.
const MOST_RECORDS: usize = 1_000_000;

#[derive(Default)]
pub struct Files {
    /// The job deck, which tells where each card in its reader came from.
    deck: Vec<Card>,
    deck_reader: u16,
    /// How many records the system has read from each other device.
    counts: BTreeMap<u16, usize>,
    /// How many lines the system has put on the present page of SYSLST.
    listed: u8,
    /// The printers whose paper is not the console's too.
    pub separate_printers: Vec<u16>,
    /// The devices that were given an empty medium, which no file keeps.
    pub unsaved: Vec<u16>,
    /// What XTENT statements have given the units.
    pub extents: Vec<Extent>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    EndOfData,
    EndOfJob,
}

impl Delimiter {
    pub fn of(card: &[u8]) -> Option<Self> {
        match CodePage::Cp037
            .decode_text(card.get(..END_OF_JOB_CARD.len())?)
            .as_str()
        {
            END_OF_DATA_CARD => Some(Self::EndOfData),
            END_OF_JOB_CARD => Some(Self::EndOfJob),
            _ => None,
        }
    }
}

impl Supervisor<'_> {
    /// Puts the job deck in a reader, ahead of any cards that it holds.
    pub fn load_deck(&mut self, reader: u16, mut deck: Vec<Card>) {
        if let Some(hopper) = self.machine.reader_mut(reader) {
            let images: Vec<_> = std::iter::from_fn(|| hopper.next_card()).collect();
            deck.extend(numbered(&shown(reader), &images));
        }
        let images = deck.iter().map(|card| image(card.bytes())).collect();
        self.machine.attach(reader, CardReader::new(images));
        (self.files.deck, self.files.deck_reader) = (deck, reader);
    }

    pub fn deck_reader(&self) -> u16 {
        self.files.deck_reader
    }

    pub fn set_end_of_job(&mut self, device: PubNumber, has_ended: bool) {
        let state = self.device(device).state().with_end_of_job(has_ended);
        self.device_mut(device).set_state(state);
    }

    /// The next card, if the device is a reader.
    pub fn peek_card(&mut self, device: PubNumber) -> Option<String> {
        let card = self.machine.reader_mut(self.address(device))?.peek()?;
        Some(self.code_page.decode_text(card))
    }

    /// The next card of a reader, a tape or SYSIN on disk.
    pub fn read_card(&mut self, lub: LubNumber, device: PubNumber) -> Outcome<Option<Card>> {
        let address = self.mounted(device);
        let record = match self.class(device) {
            Class::Tape => Some(self.order(lub, TapeCommand::READ.0, &[])?.data),
            Class::Disk => self.read_disk_record(address)?,
            _ => {
                let Some(reader) = self.machine.reader_mut(address) else {
                    return Ok(None);
                };
                let (left, card) = (reader.remaining(), reader.next_card());
                if address == self.files.deck_reader {
                    return Ok(self
                        .files
                        .deck
                        .get(self.files.deck.len().wrapping_sub(left))
                        .cloned());
                }
                card.map(Vec::from)
            }
        };
        let count = self.files.counts.entry(address).or_default();
        *count += 1;
        if *count > MOST_RECORDS {
            let device = shown(address);
            return Err(Trouble::io_error(format_args!(
                "{device} has passed the limit of {MOST_RECORDS} cards"
            )));
        }
        let place = Place::record(shown(address), *count);
        Ok(record.filter(|bytes| !bytes.is_empty()).map(|bytes| {
            let stacker_code = usize::from(bytes.len() == CARD_SIZE + STACKER_CODE.len());
            Card::new(image(&bytes[stacker_code..]).into(), place)
        }))
    }

    /// Gives a unit's device one command.
    pub fn order(&mut self, lub: LubNumber, command: u8, data: &[u8]) -> Outcome<Response> {
        let device = self.device_of(lub);
        let device = device.ok_or_else(|| job_messages::please_assign(self.unit_name(lub)))?;
        self.order_device(&self.unit_name(lub), device, command, data)
    }

    pub fn order_device(
        &mut self,
        unit: &str,
        device: PubNumber,
        command: u8,
        data: &[u8],
    ) -> Outcome<Response> {
        let address = self.mounted(device);
        let response = self
            .machine
            .command(address, command, data, &mut self.desk)?;
        if response.status.unit_check() {
            let sense = self.sense(address)?;
            return Err(super::recovery::device_failure(
                unit,
                address,
                &self.diagnose(device, &sense),
            ));
        }
        Ok(response)
    }

    /// Ends an output tape with a mark, a trailer label and two more marks.
    pub fn write_trailer(&mut self, lub: LubNumber) -> Outcome {
        let mut label = self.encode(VOLUME_TRAILER);
        label.resize(CARD_SIZE, self.code_page.blank());
        let mark = (TapeCommand::WRITE_TAPE_MARK, &[][..]);
        for (command, data) in [mark, (TapeCommand::WRITE, &label[..]), mark, mark] {
            self.order(lub, command.0, data)?;
        }
        Ok(())
    }

    /// Readies a drive whose tape was unloaded.
    pub fn load_tape(&mut self, device: PubNumber) {
        if let Some(Device::Tape(drive)) = self.machine.device_mut(self.address(device)) {
            drive.set_position(drive.position());
        }
    }

    /// Fails unless a unit is assigned or ignored.
    pub fn require(&self, lub: LubNumber) -> Outcome {
        match self.assignment(lub) {
            Assignment::Unassigned => Err(job_messages::please_assign(self.unit_name(lub)).into()),
            _ => Ok(()),
        }
    }

    /// Prints a line, which a form feed may lead, unless the unit has no device.
    pub fn print(&mut self, lub: LubNumber, line: &str) -> Outcome {
        let Some(device) = self.device_of(lub) else {
            return Ok(());
        };
        let text = line.trim_start_matches(NEW_PAGE);
        let mut is_new_page = text.len() < line.len();
        if lub == SYSLST {
            is_new_page |= self.files.listed >= self.comreg().lines();
            self.files.listed = 1 + if is_new_page { 0 } else { self.files.listed };
        }
        if self.class(device) == Class::Printer {
            if is_new_page {
                self.order(lub, PrinterCommand::NEW_PAGE.0, &[])?;
            }
            let mut bytes = self.encode(text);
            bytes.resize(bytes.len().max(1), self.code_page.blank());
            for part in bytes.chunks(PRINT_POSITIONS) {
                self.order(lub, PrinterCommand::WRITE_SPACE_1.0, part)?;
            }
            return Ok(());
        }
        let code = if is_new_page {
            NEW_PAGE_CODE
        } else {
            NEXT_LINE_CODE
        };
        let mut record = self.encode(&format!("{code}{text}"));
        record.resize(LIST_RECORD_SIZE, self.code_page.blank());
        self.write_record(lub, device, &record)
    }

    pub fn punch(&mut self, card: &[u8]) -> Outcome {
        self.require(SYSPCH)?;
        match self.device_of(SYSPCH) {
            Some(device) if self.class(device) == Class::Punch => {
                self.order(SYSPCH, PunchCommand::PUNCH.0, card).map(drop)
            }
            Some(device) => {
                let record = [self.encode(STACKER_CODE).as_slice(), card].concat();
                self.write_record(SYSPCH, device, &record)
            }
            None => Ok(()),
        }
    }

    fn write_record(&mut self, lub: LubNumber, device: PubNumber, record: &[u8]) -> Outcome {
        match self.class(device) {
            Class::Disk => self.write_disk_record(lub, device, record),
            _ => self.order(lub, TapeCommand::WRITE.0, record).map(drop),
        }
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        let code = |character| {
            self.code_page
                .encode(character)
                .unwrap_or(self.code_page.blank())
        };
        text.chars().map(code).collect()
    }

    /// What leads a partition's lines on the console.
    pub fn speaker(&self, area: Area) -> Option<&'static str> {
        self.generation.supvr.mps.then(|| area.word())
    }

    /// Writes a line on SYSLOG.
    pub fn log(&mut self, area: Area, line: &str) -> Outcome {
        if self
            .device_of(SYSLOG)
            .is_some_and(|device| self.class(device) == Class::Printer)
        {
            return self.print(SYSLOG, line);
        }
        let speaker = self.speaker(area);
        self.desk.say(speaker, line.trim_start_matches(NEW_PAGE));
        Ok(())
    }

    /// Writes a line on SYSLOG and, for the background, on SYSLST: once if they share their paper.
    pub fn announce(&mut self, area: Area, line: &str) -> Outcome {
        let shares_paper = self.device_of(SYSLST).is_some_and(|device| {
            let is_separate = self.files.separate_printers.contains(&self.address(device));
            self.class(device) == Class::Printer && !is_separate
                || self.device_of(SYSLOG) == Some(device)
        });
        if area != Area::Bg || !shares_paper {
            self.log(area, line)?;
        }
        if area == Area::Bg {
            self.print(SYSLST, line)?;
        }
        Ok(())
    }
}
