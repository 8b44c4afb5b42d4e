//! `--attach` and `--console`, for every command that runs a System/360.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lommon_field::CodePage;
use lommon_media::cards::Format;
use lommon_s360::machine::{CardPunch, CardReader, Console, Machine, Printer};
use lommon_s360::object::CARD_SIZE;
use lommon_specs::s360::DeviceAddress;

use super::media::Medium;
use super::room::Room;
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::keyboard::Keyboard;
use crate::machine::{Report, parse_address};

/// The channels that the PSW has masks for are 0 to this.
const LAST_CHANNEL: u8 = 6;

#[derive(clap::Args)]
#[command(next_help_heading = "Devices")]
pub(crate) struct DeviceFlags {
    /// Attach a 2540R, 2540P, 1403, 1052, 2400 or 2311, such as 180=2400:work.aws. A 1052 takes no
    /// file, a 1403 without one prints on standard output, and decks for one reader are stacked
    #[arg(long, value_name = "CUU=TYPE:FILE", value_parser = parse_attachment)]
    attach: Vec<Attachment>,
    /// The operator's lines, one for each console read [default: standard input]
    #[arg(long, value_name = "FILE")]
    console: Option<PathBuf>,
    /// The EBCDIC of text decks, printers and consoles: 037, 273, 500, 1047 or 1140
    #[arg(long, value_name = "PAGE", default_value = "037")]
    code_page: CodePage,
}

#[derive(Clone)]
struct Attachment {
    address: u16,
    unit: Unit,
}

#[derive(Clone)]
enum Unit {
    Reader(PathBuf),
    Punch(PathBuf),
    Printer(Option<PathBuf>),
    Console,
    Tape(PathBuf),
    Disk(PathBuf),
}

impl Unit {
    fn path(&self) -> Option<&Path> {
        match self {
            Self::Reader(path) | Self::Punch(path) | Self::Tape(path) | Self::Disk(path) => {
                Some(path)
            }
            Self::Printer(path) => path.as_deref(),
            Self::Console => None,
        }
    }
}

impl DeviceFlags {
    /// Attaches the devices, each in place of any that the machine has at its address.
    pub(crate) fn mount<'a>(
        &self,
        machine: &mut Machine,
        report: &'a mut Report,
    ) -> Outcome<Room<'a>> {
        self.refuse_repeats()?;
        let keyboard = Keyboard::open(self.console.as_deref(), self.code_page)?;
        let mut room = Room::new(report, keyboard);
        let cards = Format::COLUMNS_80.code_page(self.code_page);
        let mut hoppers = BTreeMap::<_, CardReader>::new();
        for &Attachment { address, ref unit } in &self.attach {
            match unit {
                Unit::Reader(path) => hoppers
                    .entry(address)
                    .or_default()
                    .add(read_deck(path, cards)?),
                Unit::Console => machine.attach(address, Console::new(self.code_page)),
                Unit::Printer(path) => {
                    machine.attach(address, Printer::new(self.code_page));
                    if let Some(path) = path {
                        room.print_to(address, path)?;
                    }
                }
                Unit::Punch(path) => {
                    machine.attach(address, CardPunch::default());
                    room.keep(address, Medium::punched_deck(path, cards)?);
                }
                Unit::Tape(path) => {
                    let (medium, drive) = Medium::tape(path)?;
                    machine.attach(address, drive);
                    room.keep(address, medium);
                }
                Unit::Disk(path) => {
                    let (medium, drive) = Medium::disk(path)?;
                    machine.attach(address, drive);
                    room.keep(address, medium);
                }
            }
        }
        for (address, reader) in hoppers {
            machine.attach(address, reader);
        }
        Ok(room)
    }

    pub(crate) fn code_page(&self) -> CodePage {
        self.code_page
    }

    pub(crate) fn has_console_file(&self) -> bool {
        self.console.is_some()
    }

    pub(crate) fn printers_with_files(&self) -> Vec<u16> {
        let has_file = |it: &&Attachment| matches!(it.unit, Unit::Printer(Some(_)));
        self.attach
            .iter()
            .filter(has_file)
            .map(|it| it.address)
            .collect()
    }

    /// Whether `--attach` names this file, by whatever path.
    pub(crate) fn attaches_file(&self, path: &Path) -> bool {
        let mut files = self
            .attach
            .iter()
            .filter_map(|it| it.unit.path()?.canonicalize().ok());
        path.canonicalize()
            .is_ok_and(|real| files.any(|file| file == real))
    }

    /// Whether `--attach` names this address.
    pub(crate) fn attaches(&self, address: u16) -> bool {
        self.attach
            .iter()
            .any(|attachment| attachment.address == address)
    }

    /// One file on two devices would lose what one of them writes. Decks are only read.
    fn refuse_repeats(&self) -> Outcome {
        let file = |unit: &Unit| {
            let path = unit.path()?;
            let real = path
                .canonicalize()
                .or_else(|_| std::path::absolute(path))
                .ok()?;
            (real.is_file() || !real.exists()).then_some(real)
        };
        for (index, later) in self.attach.iter().enumerate() {
            for earlier in &self.attach[..index] {
                let only_read = matches!(
                    (&earlier.unit, &later.unit),
                    (Unit::Reader(_), Unit::Reader(_))
                );
                let shared =
                    file(&later.unit).filter(|it| Some(it) == file(&earlier.unit).as_ref());
                let repeated = match shared {
                    _ if only_read => continue,
                    _ if earlier.address == later.address => format!("{:03X}", later.address),
                    Some(path) => path.display().to_string(),
                    None => continue,
                };
                return Err(Failure::Usage(format!("--attach names {repeated} twice")));
            }
        }
        Ok(())
    }
}

fn read_deck(path: &Path, format: Format) -> Outcome<Vec<[u8; CARD_SIZE]>> {
    let input = files::read(Some(path))?;
    let cards = format.read(&input.name, &input.bytes)?;
    let columns = cards.iter().map(|card| card.bytes().try_into());
    Ok(columns.collect::<Result<_, _>>()?)
}

/// Reads a channel and a unit, such as `00C`.
pub(crate) fn parse_device_address(text: &str) -> Result<u16, String> {
    let highest = DeviceAddress::default().with_channel_wrapping(LAST_CHANNEL);
    let highest = highest.with_unit_wrapping(u8::MAX).0;
    let address = parse_address(text)
        .ok()
        .and_then(|address| u16::try_from(address).ok());
    address
        .filter(|&address| address <= highest)
        .ok_or_else(|| {
            format!(
                "`{text}` is no device address: give hex from 000 to {highest:03X}, such as 00C"
            )
        })
}

fn parse_attachment(text: &str) -> Result<Attachment, String> {
    let (address, device) = text
        .split_once('=')
        .ok_or("give an address, a type and a file, such as 00C=2540R:job.cards")?;
    let (kind, path) = device.split_once(':').unwrap_or((device, ""));
    let path = (!path.is_empty()).then(|| PathBuf::from(path));
    let needed = || {
        path.clone()
            .ok_or(format!("a {kind} needs a file: {address}={kind}:FILE"))
    };
    let unit = match kind.to_ascii_uppercase().as_str() {
        "2540R" => Unit::Reader(needed()?),
        "2540P" => Unit::Punch(needed()?),
        "1403" => Unit::Printer(path.filter(|path| path != Path::new("-"))),
        "1052" if path.is_none() => Unit::Console,
        "1052" => return Err("a 1052 takes no file: give its lines with --console".into()),
        "2400" => Unit::Tape(needed()?),
        "2311" => Unit::Disk(needed()?),
        _ => {
            let types = "2540R (reader), 2540P (punch), 1403, 1052, 2400 or 2311";
            return Err(format!("`{kind}` is no device type: give {types}"));
        }
    };
    Ok(Attachment {
        address: parse_device_address(address)?,
        unit,
    })
}
