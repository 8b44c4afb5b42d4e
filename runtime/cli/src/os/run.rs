//! `lommon os run` and `lommon os ipl`.

use std::path::PathBuf;

use lommon_field::{CodePage, hex};
use lommon_media::date;
use lommon_os::supervisor::{
    End, Error, Malfunction, Options, Recording, Supervisor, load_nucleus,
};
use lommon_s360::machine::{Machine, Stop};
use lommon_specs::os::NUCLEUS_NAME;
use serde_json::json;

use super::logrec;
use crate::failure::{Failure, Outcome};
use crate::machine::{Ending, MachineFlags, Report};
use crate::s360::boot::parse_storage_size;
use crate::s360::devices::{DeviceFlags, parse_device_address};
use crate::s360::room::{self, Room};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run a member of a load library under the fixed-task supervisor
    Run(Box<Run>),
    /// Load a scatter module as IPL loads a nucleus, and run it on the bare machine
    Ipl(Box<Ipl>),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Run(run) => run.machine.run(|report| run.run(report)),
            Self::Ipl(ipl) => ipl.machine.run(|report| ipl.run(report)),
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Run {
    /// An XMIT file, an IEBCOPY unload, or a tape that holds either
    library: PathBuf,
    /// The program's name or alias
    member: String,
    /// The PARM field, of up to 100 characters
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        allow_hyphen_values = true
    )]
    parm: String,
    /// The size of storage, from 8K to 16M
    #[arg(long, value_name = "SIZE", default_value = "1M", value_parser = parse_storage_size)]
    storage: u32,
    /// The operator's replies, one for each WTOR [default: standard input]
    #[arg(long, value_name = "FILE")]
    console: Option<PathBuf>,
    /// The EBCDIC of PARM, the log and replies: 037, 273, 500, 1047 or 1140
    #[arg(long, value_name = "PAGE", default_value = "037")]
    code_page: CodePage,
    /// Show all of storage in an ABEND's dump
    #[arg(long)]
    full_dump: bool,
    #[command(flatten)]
    checkpoints: CheckpointFlags,
    #[command(flatten)]
    errors: ErrorFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Checkpoints")]
struct CheckpointFlags {
    /// Add an entry to this file at each CHKPT
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Go on from the program's last checkpoint in this file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["parm", "storage"])]
    restart: Option<PathBuf>,
    /// Restart at the checkpoint that has this identification
    #[arg(long, value_name = "ID", requires = "restart")]
    checkid: Option<String>,
    /// After an ABEND, go back to the last checkpoint, up to N times
    #[arg(long, value_name = "N", default_value_t = 0)]
    auto_restart: u32,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Machine errors")]
struct ErrorFlags {
    /// Make the CPU fail after N instructions
    #[arg(long, value_name = "N")]
    machine_check: Option<u64>,
    /// Make a device's channel fail after N instructions
    #[arg(long, value_name = "N[:CUU]", value_parser = parse_channel_check, conflicts_with = "machine_check")]
    channel_check: Option<(Malfunction, u64)>,
    /// Record the failure with SER0 or SER1
    #[arg(long, value_name = "0|1", default_value_t = 1)]
    ser: u8,
    /// The model in the record: 40, 50, 65 or 75
    #[arg(long, default_value_t = 40)]
    model: u8,
    /// Add the record to this file, which `decode os.ser_record` reads
    #[arg(long, value_name = "FILE")]
    logrec: Option<PathBuf>,
}

impl Run {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        let options = self.options()?;
        let library = super::list::read(&self.library)?;
        if let Some(path) = &self.errors.logrec {
            logrec::check(path)?;
        }
        let mut supervisor = match &self.checkpoints.restart {
            Some(file) => {
                let checkid = self.checkpoints.checkid.as_deref();
                Supervisor::restart(&library, &self.member, file, checkid, options)?
            }
            None => Supervisor::start(&library, &self.member, options).map_err(start_failure)?,
        };
        prepare(supervisor.machine_mut(), &self.machine)?;
        let mut room = Room::with_console(report, self.console.as_deref(), self.code_page)?;
        let end = supervisor.run(&mut room);
        room.finish(supervisor.machine_mut())?;
        if let End::Abend(abend) = &end {
            abend.dump.iter().all(|line| report.line(line));
        }
        if let (Some(path), records @ [_, ..]) = (&self.errors.logrec, supervisor.error_records()) {
            logrec::add(path, records)?;
        }
        Ok(ending(&supervisor, &end))
    }

    fn options(&self) -> Outcome<Options> {
        let errors = &self.errors;
        let mut options = Options::default();
        options.parm = self.parm.clone();
        options.storage = self.storage;
        options.start_time = Some(date::now()?);
        options.code_page = self.code_page;
        options.instruction_limit = self.machine.max_instructions;
        options.full_dump = self.full_dump;
        options.checkpoint_file = self.checkpoints.checkpoint.clone();
        options.automatic_restarts = self.checkpoints.auto_restart;
        let machine_check = errors.machine_check;
        let machine_check = machine_check.map(|after| (Malfunction::MachineCheck, after));
        options.malfunction = machine_check.or(errors.channel_check);
        options.recording = Recording::new(errors.ser, errors.model).ok_or_else(|| {
            Failure::Usage("--ser is 0 or 1, and --model is 40, 50, 65 or 75".to_owned())
        })?;
        Ok(options)
    }
}

/// A flag's value that no program could start with is wrong usage.
fn start_failure(error: Error) -> Failure {
    match error {
        Error::TooLittleStorage => Failure::Usage(format!("--storage: {error}")),
        Error::LongParm(_) | Error::ParmCharacter(_) => Failure::Usage(error.to_string()),
        _ => error.into(),
    }
}

fn prepare(machine: &mut Machine, flags: &MachineFlags) -> Outcome {
    room::prepare(machine, flags)?;
    match flags.start {
        Some(start) if start >= machine.storage_size() => {
            let cause = format!("--start {start:X} passes the end of storage");
            return Err(Failure::Usage(cause));
        }
        Some(start) => {
            machine.set_psw(machine.psw().with_address_wrapping(start));
            machine.set_register(15, start);
        }
        None => {}
    }
    Ok(())
}

fn ending(supervisor: &Supervisor, end: &End) -> Ending {
    let machine = supervisor.machine();
    let mut ending = match end {
        End::Stopped(stop) => room::ending(machine, stop),
        _ => Ending {
            reason: end.to_string(),
            ..room::ending(machine, &Stop::DisabledWait)
        },
    };
    let (stop, detail) = match end {
        End::Returned(code) => ("end_of_job", Some(("return_code", json!(code)))),
        End::Abend(abend) => ("abend", Some(("abend", json!(abend.code_name())))),
        End::AbsentService { name, .. } => ("unsupported", Some(("service", json!(name)))),
        End::MachineError => ("machine_error", None),
        _ => (ending.stop, None),
    };
    ending.stop = stop;
    ending.failed = !matches!(end, End::Returned(_));
    let records = Some(supervisor.error_records()).filter(|it| !it.is_empty());
    let records = records.map(|it| ("logrec", json!(hex::encode(it))));
    let more = detail.into_iter().chain(records);
    ending
        .more
        .extend(more.map(|(key, value)| (key.to_owned(), value)));
    ending
}

fn parse_channel_check(text: &str) -> Result<(Malfunction, u64), String> {
    let (count, device) = text.split_once(':').unwrap_or((text, "190"));
    let count = count.parse().map_err(|_| {
        "give a number of instructions and perhaps a device, such as 5000:180".to_owned()
    })?;
    let device = parse_device_address(device)?;
    Ok((Malfunction::ChannelCheck(device), count))
}

#[derive(clap::Args)]
pub(crate) struct Ipl {
    /// An XMIT file, an IEBCOPY unload, or a tape that holds either
    library: PathBuf,
    /// The nucleus: a scatter module whose first section is its initialization program
    #[arg(default_value = NUCLEUS_NAME)]
    member: String,
    /// The size of storage, from 2K to 16M
    #[arg(long, value_name = "SIZE", default_value = "1M", value_parser = parse_storage_size)]
    storage: u32,
    #[command(flatten)]
    devices: DeviceFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

impl Ipl {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        let nucleus = super::list::read(&self.library)?.require(&self.member)?;
        let mut machine = Machine::new(self.storage);
        load_nucleus(&nucleus, &mut machine)?;
        prepare(&mut machine, &self.machine)?;
        let mut room = self.devices.mount(&mut machine, report)?;
        let stop = machine.run_to_stop(&mut room);
        room.finish(&mut machine)?;
        Ok(room::ending(&machine, &stop))
    }
}
