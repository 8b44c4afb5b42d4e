//! The statements that set something for the steps to come.

use lommon_field::hex;
use lommon_media::cards::{Card, Format, Place};
use lommon_specs::s3::ocl::{self, CardDevice, ImageFormat, LogDevice, Statement};
use lommon_specs::s3::{CHAIN_IMAGE_SIZE, JobHalt};

use super::halt::Flow;
use super::{Runner, stream};
use crate::library::Library;
use crate::machine::{Hopper, Stacker};

pub(super) struct Settings {
    pub(super) logging: bool,
    pub(super) halt_at_end: bool,
    /// Where a program finds the data cards of its step.
    pub(super) reader: Hopper,
    /// Where the cards go that the system's programs punch.
    pub(super) punch: Stacker,
    pub(super) chain_image: Vec<u8>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            logging: true,
            halt_at_end: true,
            reader: Hopper::Primary,
            punch: Stacker::Four,
            chain_image: Vec::new(),
        }
    }
}

pub(super) fn mmddyy(day: &ocl::Day) -> String {
    format!("{:02}{:02}{:02}", day.month, day.day, day.year)
}

/// The indicators after a SWITCH statement.
pub(super) fn switched(old: u8, settings: &str) -> u8 {
    let set = |switches: u8, (bit, setting): (u32, char)| match setting {
        '0' => switches & !(1 << bit),
        '1' => switches | 1 << bit,
        _ => switches,
    };
    (0..u8::BITS).rev().zip(settings.chars()).fold(old, set)
}

impl Runner<'_> {
    pub(super) fn apply(&mut self, statement: Statement, place: &Place) -> Flow {
        match statement {
            Statement::Date(date) => {
                self.check_day(&date.date, JobHalt::BAD_DATE, place)?;
                self.system.date = mmddyy(&date.date);
            }
            Statement::Switch(switch) => {
                self.system.switches = switched(self.system.switches, &switch.settings)
            }
            Statement::Log(log) => self.settings.logging = log.device != LogDevice::Off,
            Statement::Halt => self.settings.halt_at_end = true,
            Statement::NoHalt => self.settings.halt_at_end = false,
            Statement::Forms(forms) => {
                let lines = forms.lines.or(forms.length).unwrap_or_default();
                self.system
                    .machine
                    .devices
                    .set_page_size(u16::from_be_bytes([lines, lines]));
            }
            Statement::Image(image) => self.read_image(&image, place)?,
            Statement::Reader(reader) => self.change_reader(reader.device, place)?,
            Statement::Punch(punch) => self.change_punch(punch.device, place)?,
            Statement::Partition(_) => self.halt(JobHalt::ONE_PROGRAM_LEVEL, place)?,
            // Between statements, `/*` and `/&` have nothing to end.
            _ => {}
        }
        Ok(())
    }

    pub(super) fn check_day(&mut self, date: &ocl::Day, halt: JobHalt, place: &Place) -> Flow {
        let &ocl::Day {
            month, day, year, ..
        } = date;
        if lommon_media::date::is_day(month, day, year) {
            return Ok(());
        }
        self.fail(
            halt,
            format_args!("{place}: month {month} of year {year:02} has no day {day}"),
        )
    }

    /// Goes on with the cards of another device, and when they run out, with the job deck again.
    fn change_reader(&mut self, device: CardDevice, place: &Place) -> Flow {
        let hopper = match device {
            CardDevice::Console => return self.read_console(),
            CardDevice::Mfcu | CardDevice::Mfcu1 => Hopper::Primary,
            CardDevice::Mfcu2 => Hopper::Secondary,
            CardDevice::ReadPunch => Hopper::Reader1442,
            _ => {
                return self.halt(
                    JobHalt::BAD_STATEMENT,
                    format_args!("{place}: {device} cannot read"),
                );
            }
        };
        if std::mem::replace(&mut self.settings.reader, hopper) != hopper {
            let deck = self.system.machine.devices.hopper(hopper);
            let wide =
                |card: Card| Card::new(crate::punched::image(&card).to_vec(), card.place().clone());
            self.stream
                .insert(std::iter::from_fn(|| deck.take()).map(wide).collect());
        }
        Ok(())
    }

    /// A card goes to the stacker that the 5424 chooses for its hopper.
    fn change_punch(&mut self, device: CardDevice, place: &Place) -> Flow {
        match device {
            CardDevice::Mfcu1 => self.settings.punch = Stacker::One,
            CardDevice::Mfcu | CardDevice::Mfcu2 => self.settings.punch = Stacker::Four,
            CardDevice::ReadPunch => self.report.warn(
                place,
                "the layout of 80-column decks is unknown, so the 5424 stays the punch",
            ),
            CardDevice::Console => self.halt(
                JobHalt::BAD_STATEMENT,
                format_args!("{place}: the console cannot punch"),
            )?,
            _ => self.halt(
                JobHalt::BAD_STATEMENT,
                format_args!("{place}: {device} cannot punch"),
            )?,
        }
        Ok(())
    }

    fn read_console(&mut self) -> Flow {
        let mut cards = Vec::new();
        while let Some(line) = self.operator.console_line() {
            let card = Format::COLUMNS_96.card(&line, Place::line("the console", cards.len() + 1));
            let card = card.or_else(|error| self.fail(JobHalt::BAD_STATEMENT, error))?;
            let is_last = matches!(stream::statement(&card), Some(Statement::Reader(_)));
            cards.push(card);
            if is_last {
                break;
            }
        }
        self.stream.insert(cards);
        Ok(())
    }

    fn read_image(&mut self, image: &ocl::Image, place: &Place) -> Flow {
        let image = match (image.format, image.count, &image.member) {
            (ImageFormat::Member, _, Some(name)) => {
                let unit = image.unit.unwrap_or(self.system.system_unit);
                let cards = self.source_cards(Library::Source, name, unit, place)?;
                image_member(&cards.unwrap_or_default())
            }
            (format, Some(count), _) => {
                let cards = self
                    .stream
                    .take(usize::from(count).div_ceil(Format::COLUMNS_96.columns()));
                image_cards(format, count, &cards)
            }
            _ => None,
        };
        match image.filter(|image| image.len() <= CHAIN_IMAGE_SIZE) {
            Some(image) => self.settings.chain_image = image,
            None => self.fail(JobHalt::BAD_IMAGE, place)?,
        }
        Ok(())
    }
}

fn image_cards(format: ImageFormat, count: u8, cards: &[Card]) -> Option<Vec<u8>> {
    let columns: Vec<u8> = cards
        .iter()
        .flat_map(|card| card.bytes())
        .copied()
        .collect();
    let columns = columns.get(..count.into())?;
    match format {
        ImageFormat::Characters => Some(columns.to_vec()),
        ImageFormat::Hex => hex::decode(&lommon_field::CodePage::Cp037.decode_text(columns)).ok(),
        _ => None,
    }
}

/// A member holds an IMAGE statement and its cards.
fn image_member(cards: &[Card]) -> Option<Vec<u8>> {
    let (first, rest) = cards.split_first()?;
    let Statement::Image(image) = stream::statement(first)? else {
        return None;
    };
    image_cards(image.format, image.count?, rest)
}
