//! `lommon s360 boot` and `lommon s360 ipl-deck`.

use std::path::{Path, PathBuf};

use lommon_media::store;
use lommon_s360::machine::{MOST_STORAGE, Machine, Stop, ipl_deck};
use lommon_s360::object::{self, Item};
use lommon_specs::s360::Psw;

use super::devices::{DeviceFlags, parse_device_address};
use super::room::{self, Room};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::machine::{Ending, MachineFlags, Report};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run the bare machine: IPL from a device, or start from the PSW at address 0
    Boot(Boot),
    /// Make an object module into a card deck that loads itself
    IplDeck {
        /// The object deck [default: standard input]
        file: Option<PathBuf>,
        /// Where to write the cards
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Boot(boot) => boot.machine.run(|report| boot.run(report)),
            Self::IplDeck { file, output } => punch_ipl_deck(file.as_deref(), &output),
        }
    }
}

fn punch_ipl_deck(file: Option<&Path>, output: &Path) -> Outcome {
    let source = file.and_then(|file| file.canonicalize().ok());
    if source.is_some_and(|it| it.is_file() && output.canonicalize().is_ok_and(|out| out == it)) {
        return Err(Failure::Usage(
            "-o names the object deck, which would be lost".into(),
        ));
    }
    let input = files::read(file)?;
    let [Item::Module(module)] = &object::read(&input.name, &input.bytes)?[..] else {
        return Err(Failure::in_file(
            input.name,
            "give one object module and nothing else",
        ));
    };
    let deck = ipl_deck(module).map_err(|error| Failure::in_file(&input.name, error))?;
    Ok(store::write(output, deck.as_flattened())?)
}

#[derive(clap::Args)]
pub(crate) struct Boot {
    /// Load a program from the reader, tape or disk at this address
    #[arg(long, value_name = "CUU", value_parser = parse_device_address)]
    ipl: Option<u16>,
    /// The size of storage, from 2K to 16M
    #[arg(long, value_name = "SIZE", default_value = "2M", value_parser = parse_storage_size)]
    storage: u32,
    #[command(flatten)]
    devices: DeviceFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

impl Boot {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        self.check()?;
        let mut machine = Machine::new(self.storage);
        room::prepare(&mut machine, &self.machine)?;
        let mut room = self.devices.mount(&mut machine, report)?;
        let stop = match self.load_psw(&mut machine, &mut room) {
            Ok(()) => machine.run_to_stop(&mut room),
            Err(stop) => stop,
        };
        room.finish(&mut machine)?;
        Ok(room::ending(&machine, &stop))
    }

    fn check(&self) -> Outcome {
        if let Some(ipl) = self.ipl.filter(|&ipl| !self.devices.attaches(ipl)) {
            let hint = format!("add one, such as --attach {ipl:03X}=2540R:FILE");
            return Err(Failure::Usage(format!(
                "--ipl {ipl:03X} names no device: {hint}"
            )));
        }
        if let Some(start) = self.machine.start.filter(|&start| start >= self.storage) {
            let last = self.storage - 1;
            return Err(Failure::Usage(format!(
                "--start {start:X} passes the end of storage, {last:X}"
            )));
        }
        Ok(())
    }

    fn load_psw(&self, machine: &mut Machine, room: &mut Room<'_>) -> Result<(), Stop> {
        match (self.ipl, self.machine.start) {
            (Some(device), _) => machine.ipl(device, room)?,
            (None, Some(_)) => machine.set_psw(Psw::default()),
            (None, None) => machine.set_psw(machine.low_storage().ipl_psw()),
        }
        if let Some(start) = self.machine.start {
            machine.set_psw(machine.psw().with_address_wrapping(start));
        }
        Ok(())
    }
}

/// Reads a size such as `64K` or `2M`.
pub(crate) fn parse_storage_size(text: &str) -> Result<u32, String> {
    let upper = text.trim().to_ascii_uppercase();
    let scaled = |unit, shift: u32| {
        upper
            .strip_suffix(unit)?
            .parse::<u32>()
            .ok()?
            .checked_mul(1 << shift)
    };
    let size = scaled('K', 10).or_else(|| scaled('M', 20));
    size.filter(|size| (1..=MOST_STORAGE).contains(size) && size.is_multiple_of(2048))
        .ok_or_else(|| "give a multiple of 2K up to 16M, such as 64K or 2M".to_owned())
}
