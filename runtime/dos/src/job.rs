//! Job control (Y24-5017, section 4): runs a job deck under the supervisor.
//!
//! `stream` reads the statements and keeps track of the job, `statements` obeys them, `step` runs
//! programs, and `console` talks with the operator.

mod assembly;
mod assign;
mod clock;
mod console;
mod labels;
mod later;
mod listio;
mod statements;
mod step;
mod stream;

use lommon_field::{CodePage, Message};
use lommon_media::cards::{Card, Place};
use lommon_media::ckd::Volume;
use lommon_media::date::Moment;
use lommon_s360::machine::{Device, DiskDrive, Machine, Operator, Stop};
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::job_messages;

use crate::Notice;
use crate::generation::Generation;
use crate::ipl::{self, shown};
use crate::supervisor::{Outcome, Progress, Supervisor, Trouble};
use labels::Labels;
pub(crate) use later::explain;

/// What a run starts from, besides the machine and the deck.
#[derive(Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The supervisor.
    pub generation: Generation,
    /// The system residence pack. The run puts it on a free drive.
    pub sysres: Volume,
    /// The date and the time, until SET gives others.
    pub now: Moment,
    /// The characters of the printers and of the console.
    pub code_page: CodePage,
    /// Whether the operator's lines were given beforehand. If not, the operator is asked for one
    /// only while a job cannot go on without it.
    pub is_attended: bool,
    /// The printers whose lines the operator keeps apart from the console's. What goes to both SYSLOG
    /// and any other printer is printed once.
    pub separate_printers: Vec<u16>,
}

impl Settings {
    /// An unattended run.
    pub fn new(generation: Generation, sysres: Volume, now: Moment) -> Self {
        Self {
            generation,
            sysres,
            now,
            code_page: CodePage::Cp037,
            is_attended: false,
            separate_printers: Vec::new(),
        }
    }
}

/// What came of a run.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// Each job and each foreground program, in the order in which they ended.
    pub jobs: Vec<Report>,
    /// The errors and warnings of the programs that job control has built in, and its own.
    pub warnings: Vec<String>,
    /// What ended the run before its work was done.
    pub stop: Option<Stop>,
    /// The drive that holds SYSRES, if a job has changed its libraries or its standard labels.
    pub changed_sysres: Option<u16>,
}

/// How a job or a foreground program ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// From the JOB statement, or the program's.
    pub name: String,
    /// `BG`, `F1` or `F2`.
    pub partition: &'static str,
    /// Why it was cancelled, if it was.
    pub cancel: Option<Notice>,
    /// The code of Figure 52 that its last program ended with.
    pub cancel_code: Option<u8>,
    /// Whether the linkage editor gave a numbered message, after which a job may go on.
    pub has_link_errors: bool,
}

/// The system cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct IplError(String);

impl From<Trouble> for IplError {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Cancel(_, message) => {
                Self(format!("the supervisor cannot be loaded: {message}"))
            }
            Trouble::Stop(stop) => Self(stop.to_string()),
        }
    }
}

/// Whether a line is ADD, DEL or SET, with which a deck or the operator may start.
#[doc(hidden)]
pub fn is_ipl_command(line: &str) -> bool {
    ipl::is_command(line)
}

/// Loads the system, and runs the jobs of `deck` and whatever the operator starts.
///
/// The system has the machine's devices, and an empty one for each other that it was generated with.
pub fn run(
    machine: &mut Machine,
    operator: &mut dyn Operator,
    mut deck: Vec<Card>,
    settings: Settings,
) -> Result<Summary, IplError> {
    let generation = &settings.generation;
    let installation = ipl::load(generation, machine, &mut deck);
    let installation = installation.map_err(|notice| IplError(notice.to_string()))?;
    machine.attach(installation.sysres, DiskDrive::new(settings.sysres));
    let mut system = Supervisor::load(
        machine,
        operator,
        generation,
        &installation,
        settings.code_page,
    )?;
    system.desk.is_attended = settings.is_attended;
    system.files.separate_printers = settings.separate_printers;
    system.load_deck(installation.reader, deck);

    let mut control = Control::new(system);
    control.set_moment(&settings.now)?;
    for (unit, address) in &installation.assignments {
        control.assign_at_ipl(unit, *address)?;
    }
    control.reset_job()?;
    let stop = control.run().err();
    Ok(control.finish(stop))
}

/// What job control is doing between programs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reading,
    /// STOP has been given.
    Stopped,
    OutOfCards,
}

/// The job under way.
#[derive(Default)]
struct Job {
    /// From its JOB statement, or from its first EXEC.
    name: Option<String>,
    /// When it started, in seconds since midnight.
    start: u32,
    /// Once this is set, its other cards are skipped.
    cancel: Option<Notice>,
    cancel_code: Option<u8>,
    /// The linkage editor's input.
    syslnk: Vec<Card>,
    /// The program that ran last, while cards that it did not read may follow.
    last_program: Option<String>,
    has_skipped_data: bool,
    has_link_errors: bool,
}

struct Control<'a> {
    system: Supervisor<'a>,
    state: State,
    job: Job,
    /// The card of the statement being obeyed.
    place: Option<Place>,
    /// In the order of [`Area`].
    labels: [Labels; 3],
    /// When the operator last had a turn, in the machine's microseconds.
    last_attention: u64,
    /// Whether the operator is having one now.
    is_talking: bool,
    summary: Summary,
}

impl<'a> Control<'a> {
    fn new(system: Supervisor<'a>) -> Self {
        Self {
            system,
            state: State::Reading,
            job: Job::default(),
            place: None,
            labels: Default::default(),
            last_attention: 0,
            is_talking: false,
            summary: Summary::default(),
        }
    }

    fn run(&mut self) -> Result<(), Stop> {
        loop {
            let has_turn = self.state == State::Reading
                && self.system.program_name(Area::Bg).is_none()
                && !self.system.has_ready_program();
            let outcome = match has_turn {
                true if self.system.desk.has_left() => return Err(Stop::Abandoned),
                true => self.next_statement(),
                false => match self.system.dispatch()? {
                    Progress::Busy => continue,
                    Progress::Ended(area, name, ending) => self.program_ended(area, name, ending),
                    Progress::Idle if self.pass_idle_time()? => continue,
                    Progress::Idle if self.has_work_left() => return Err(Stop::Idle),
                    // The operator has begun a job after the deck's last.
                    Progress::Idle if self.job.name.is_some() => self.end_job(),
                    Progress::Idle => return Ok(()),
                },
            };
            self.cancel_job_on_error(outcome)?;
        }
    }

    fn has_work_left(&self) -> bool {
        self.state != State::OutOfCards || self.system.program_name(Area::Bg).is_some()
    }

    fn cancel_job_on_error(&mut self, outcome: Outcome) -> Result<(), Stop> {
        let cause = match outcome {
            Ok(()) => return Ok(()),
            Err(Trouble::Stop(stop)) => return Err(stop),
            Err(Trouble::Cancel(_, cause)) => cause,
        };
        let told = self.system.announce(Area::Bg, &cause.to_string());
        let told = told.and(self.system.announce_cancel(Area::Bg, ""));
        self.cancel_job(cause);
        match told {
            Err(Trouble::Stop(stop)) => Err(stop),
            _ => Ok(()),
        }
    }

    fn cancel_job(&mut self, cause: Message) {
        let notice = self.notice(cause);
        self.job.cancel.get_or_insert(notice);
        let control = self.system.comreg().control().with_cancelled(true);
        self.system.comreg_mut().set_control(control);
    }

    fn notice(&self, message: Message) -> Notice {
        Notice {
            place: self.place.clone(),
            ..Notice::new(message, None)
        }
    }

    fn finish(mut self, stop: Option<Stop>) -> Summary {
        self.system.machine.finish_output(&mut self.system.desk);
        for &area in &[Area::F2, Area::F1] {
            if let Some(name) = self.system.program_name(area) {
                self.summary
                    .warnings
                    .push(format!("the program {name} in {area} has not ended"));
            }
        }
        for &address in &self.system.files.unsaved {
            if let Some(Device::Punch(punch)) = self.system.machine.device(address) {
                self.summary.warnings.push(format!(
                    "{} cards were punched on {}, which has no file; --attach {address:03X}=2540P:FILE keeps them",
                    punch.cards().len(),
                    shown(address)
                ));
            }
        }
        Summary {
            stop,
            changed_sysres: self.system.sysres_changed.then_some(self.system.sysres),
            ..self.summary
        }
    }
}

/// For an operand that the grammar has and job control does not.
fn unsupported_operand() -> Trouble {
    job_messages::invalid_statement("this operand is not supported").into()
}
