//! `lommon dos run` and `lommon dos supervisor`.

use std::path::{Path, PathBuf};

use lommon_dos::generation::{self, Generation};
use lommon_dos::job::{self, Report as JobReport, Settings, Summary};
use lommon_dos::sysres::{self, Layout};
use lommon_media::cards::{Card, Format, Place};
use lommon_media::ckd::Volume;
use lommon_media::{date, store};
use lommon_s360::machine::{Machine, Operator, Stop};
use lommon_s360::object;
use lommon_specs::dos::jcl::Area;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::machine::{Ending, MachineFlags, Report};
use crate::s360::boot::parse_storage_size;
use crate::s360::devices::DeviceFlags;
use crate::s360::room::{self, Room};
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run job decks under job control and the supervisor
    Run(Box<Run>),
    /// Print the macros of the default supervisor, to edit for `dos run --supervisor`
    Supervisor,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Run(run) => run.machine.run(|report| run.run(report)),
            Self::Supervisor => output::text(generation::DEFAULT),
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Run {
    /// Text or EBCDIC cards, stacked in the reader in this order [default: standard input]
    #[arg(value_name = "JOB")]
    jobs: Vec<PathBuf>,
    /// The system's pack, which keeps what the jobs catalog [default: a new one in memory]
    #[arg(long, value_name = "FILE")]
    sysres: Option<PathBuf>,
    /// The macros SUPVR to SEND [default: those cataloged on the pack, or else the built-in ones]
    #[arg(long, value_name = "FILE")]
    supervisor: Option<PathBuf>,
    /// The size of storage, up to 16M
    #[arg(long, value_name = "SIZE", default_value = "512K", value_parser = parse_storage_size)]
    storage: u32,
    #[command(flatten)]
    devices: DeviceFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

impl Run {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        if self.machine.start.is_some() {
            return Err(Failure::Usage(
                "--start has no meaning here: each phase has its own entry".into(),
            ));
        }
        if self
            .sysres
            .as_deref()
            .is_some_and(|path| self.devices.attaches_file(path))
        {
            let cause = "--attach names the file of --sysres, which has a drive already";
            return Err(Failure::Usage(cause.into()));
        }
        let jobs = self.read_jobs()?;
        let mut pack = self.sysres.as_deref().map(Pack::open).transpose()?;
        let settings = self.settings(pack.as_ref())?;
        let mut machine = Machine::new(self.storage);
        room::prepare(&mut machine, &self.machine)?;
        let mut room = self.devices.mount(&mut machine, report)?;
        let deck = [typed_ipl_commands(&mut room)?, jobs].concat();
        let summary = job::run(&mut machine, &mut room, deck, settings)?;

        let changed = summary
            .changed_sysres
            .and_then(|address| machine.volume(address));
        let saved = pack
            .as_mut()
            .zip(changed)
            .map_or(Ok(()), |(pack, volume)| pack.save(volume));
        room.finish(&mut machine).and(saved)?;
        summary.warnings.iter().for_each(output::warning);
        Ok(ending(&machine, &summary))
    }

    fn read_jobs(&self) -> Outcome<Vec<Card>> {
        let named = self.jobs.iter().map(|path| Some(path.as_path()));
        let mut cards = Vec::new();
        for path in named.chain(self.jobs.is_empty().then_some(None)) {
            let input = files::read(path)?;
            let deck = self.cards(&input.name, &input.bytes)?;
            if deck.iter().all(Card::is_blank) && !self.devices.has_console_file() {
                return Err(Failure::in_file(input.name, "it holds no cards"));
            }
            cards.extend(deck);
        }
        Ok(cards)
    }

    fn cards(&self, file: &str, bytes: &[u8]) -> Outcome<Vec<Card>> {
        Ok(match self.devices.code_page() {
            page if page == Default::default() => object::read_cards(file, bytes)?,
            page => Format::COLUMNS_80.code_page(page).read(file, bytes)?,
        })
    }

    fn settings(&self, pack: Option<&Pack>) -> Outcome<Settings> {
        let volume = match pack {
            Some(pack) => pack.volume()?,
            None => sysres::format(&Layout::default())?,
        };
        let generation = match &self.supervisor {
            Some(path) => {
                let input = files::read(Some(path))?;
                Generation::read(&self.cards(&input.name, &input.bytes)?)?
            }
            None => Generation::of_sysres(&volume)?.unwrap_or_default(),
        };
        let mut settings = Settings::new(generation, volume, date::now()?);
        settings.code_page = self.devices.code_page();
        settings.is_attended = self.devices.has_console_file();
        settings.separate_printers = self.devices.printers_with_files();
        Ok(settings)
    }
}

/// The file of `--sysres`, locked for the whole run.
struct Pack {
    file: store::Locked,
    image: Vec<u8>,
}

impl Pack {
    fn open(path: &Path) -> Outcome<Self> {
        if !path.exists() {
            let cause = "there is no such file; `lommon dos sysres init` makes one";
            return Err(Failure::in_file(path.display(), cause));
        }
        let file = store::Locked::open(path)?;
        Ok(Self {
            image: file.read()?,
            file,
        })
    }

    fn volume(&self) -> Outcome<Volume> {
        let in_file = |cause: String| Failure::in_file(self.file.path().display(), cause);
        let volume = Volume::parse(&self.image).map_err(|error| in_file(error.to_string()))?;
        sysres::Sysres::open(&volume).map_err(|error| in_file(error.to_string()))?;
        Ok(volume)
    }

    fn save(&mut self, volume: &Volume) -> Outcome {
        let image = volume.to_bytes();
        if image != self.image {
            self.file.replace(&image)?;
        }
        Ok(())
    }
}

/// The ADD, DEL and SET commands that the file of `--console` starts with.
fn typed_ipl_commands(room: &mut Room<'_>) -> Outcome<Vec<Card>> {
    let mut cards = Vec::new();
    while room.next_line().is_some_and(job::is_ipl_command)
        && let Some(line) = room.reply()
    {
        cards.push(Format::COLUMNS_80.card(&line, Place::line("console", cards.len() + 1))?);
    }
    Ok(cards)
}

fn ending(machine: &Machine, summary: &Summary) -> Ending {
    let cancel = |job: &JobReport| {
        let (cause, name) = (job.cancel.as_ref()?, &job.name);
        let what = if job.partition == Area::Bg.word() {
            "job"
        } else {
            "program"
        };
        Some(format!("{cause}; the {what} {name} is cancelled"))
    };
    let mut reasons: Vec<String> = summary.jobs.iter().filter_map(cancel).collect();
    let mut ending = room::ending(machine, summary.stop.as_ref().unwrap_or(&Stop::Idle));
    match &summary.stop {
        Some(Stop::Idle) => {
            reasons.push("a job is unfinished: it waits, and the operator has no more lines".into())
        }
        Some(_) => reasons.push(ending.reason),
        None if reasons.is_empty() => ending.stop = "end_of_job",
        None => ending.stop = "cancelled",
    }
    let faulty = summary
        .jobs
        .iter()
        .filter(|job| job.has_link_errors && job.cancel.is_none());
    reasons.extend(
        faulty.map(|job| format!("the linkage editor found errors in the job {}", job.name)),
    );
    ending.failed = !reasons.is_empty();
    ending.reason = reasons.join("\n");
    ending
        .more
        .insert("jobs".into(), summary.jobs.iter().map(job_value).collect());
    ending
        .more
        .insert("warnings".into(), json!(summary.warnings));
    ending
}

fn job_value(job: &JobReport) -> Value {
    json!({
        "name": job.name,
        "partition": job.partition,
        "cancelled": job.cancel.is_some(),
        "cancel_code": job.cancel_code,
        "message": job.cancel.as_ref().map(|it| json!({"id": it.id, "text": it.text})),
    })
}
