//! The fixed-task supervisor of GY28-6612, which runs one job step from a load library.
//!
//! Its control blocks live in the machine's storage, and its routines are Rust. The machine's PSW
//! and registers always belong to the request block at the head of the active queue.
//!
//! ```no_run
//! use lommon_os::library::Library;
//! use lommon_os::supervisor::{End, Options, Supervisor};
//! use lommon_s360::machine::Script;
//!
//! let library = Library::read("my.xmi", &std::fs::read("my.xmi")?)?;
//! let mut supervisor = Supervisor::start(&library, "REPORT", Options::default())?;
//! assert_eq!(supervisor.run(&mut Script::default()), End::Returned(0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod abend;
mod access;
mod checkpoint;
mod checkpoint_file;
mod clock;
mod console;
mod contents;
mod dump;
mod end;
mod events;
mod getmain;
mod ipl;
mod loaded;
mod nip;
mod overlay;
mod request_blocks;
mod resources;
mod ser;
mod spie;
mod storage;
mod timer;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use lommon_field::CodePage;
use lommon_media::date::Moment;
use lommon_s360::machine::{Event, Machine, Operator, Stop};
use lommon_specs::os::{ABSENT_SERVICES, CompletionCode, Svc, SystemCode};

use self::checkpoint_file::Entry;
pub use self::end::{Abend, End, Error};
use self::end::{Halt, Service};
pub use self::ipl::load_nucleus;
pub use self::ser::{Malfunction, Recording};
use crate::library::Library;
use crate::module::LoadModule;

/// The address that [`Operator::print`] is given with each line of the log.
const CONSOLE: u16 = 0x009;

/// How a step is run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The PARM field, of up to 100 characters.
    pub parm: String,
    /// Bytes of storage, from 8K. A restart takes the checkpoint's.
    pub storage: u32,
    /// The date and the time at which the clock starts. `None` is the start of 1970.
    pub start_time: Option<Moment>,
    /// The EBCDIC of the PARM field, the log and replies.
    pub code_page: CodePage,
    /// The run stops after this many instructions.
    pub instruction_limit: u64,
    /// Whether an ABEND's dump shows storage too.
    pub full_dump: bool,
    /// The file that CHKPT adds its entries to. Without one, checkpoints are suppressed.
    pub checkpoint_file: Option<PathBuf>,
    /// How often an ABEND may lead to a restart from the last checkpoint.
    pub automatic_restarts: u32,
    /// A failure of the hardware, and the number of instructions after which it happens.
    pub malfunction: Option<(Malfunction, u64)>,
    /// How that is recorded.
    pub recording: Recording,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            parm: String::new(),
            storage: 1 << 20,
            start_time: None,
            code_page: CodePage::Cp037,
            instruction_limit: 1_000_000_000,
            full_dump: false,
            checkpoint_file: None,
            automatic_restarts: 0,
            malfunction: None,
            recording: Recording::default(),
        }
    }
}

/// A machine with one task in it.
pub struct Supervisor<'a> {
    machine: Machine,
    library: &'a Library,
    options: Options,
    /// The step's first program.
    program: String,
    /// What has been read from the library, by the name that was asked for.
    modules: BTreeMap<String, Rc<LoadModule>>,
    /// Lines that the operator has yet to be shown.
    log: Vec<String>,
    /// When the present 6-hour period began, in timer units since the machine was made.
    period_start: u64,
    /// The ABEND whose STAE exit routine is running.
    recovering: Option<Box<Abend>>,
    checkpoints_taken: u32,
    /// Where an automatic restart would begin.
    last_checkpoint: Option<Entry>,
    error_records: Vec<u8>,
}

impl<'a> Supervisor<'a> {
    /// Sets up storage and fetches the step's program.
    pub fn start(library: &'a Library, member: &str, options: Options) -> Result<Self, Error> {
        let program = library.require(member)?.name().to_owned();
        let parm = nip::encode_parm(&options)?;
        let mut supervisor = Self::new(library, program, options)?;
        let started = supervisor.start_step(&parm);
        started.map_err(|halt| supervisor.cannot_start(halt))?;
        Ok(supervisor)
    }

    fn new(library: &'a Library, program: String, options: Options) -> Result<Self, Error> {
        if options.storage < nip::LEAST_STORAGE {
            return Err(Error::TooLittleStorage);
        }
        if let Some(path) = &options.checkpoint_file {
            checkpoint_file::read_if_present(path)?;
        }
        Ok(Self {
            machine: Machine::new(options.storage),
            library,
            options,
            program,
            modules: BTreeMap::new(),
            log: Vec::new(),
            period_start: 0,
            recovering: None,
            checkpoints_taken: 0,
            last_checkpoint: None,
            error_records: Vec::new(),
        })
    }

    fn cannot_start(&self, halt: Halt) -> Error {
        let (code, cause) = halt.into_cause(SystemCode::DAMAGED_QUEUE);
        Error::CannotStart {
            program: self.program.clone(),
            cause: format!("{cause} ({})", end::code_name(code)),
        }
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The same, to change before a run. [`Options`] sets its instruction limit.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// What SER has recorded: `os.ser_record`s, each behind a record descriptor word.
    pub fn error_records(&self) -> &[u8] {
        &self.error_records
    }

    /// Runs the task to its end. The operator is shown the log, and answers WTOR.
    pub fn run(&mut self, operator: &mut dyn Operator) -> End {
        loop {
            let end = self.turn(operator).err();
            let end = end.and_then(|halt| self.handle(halt));
            self.show_log(operator);
            if let Some(end) = end {
                return end;
            }
        }
    }

    /// Dispatches the task and serves its next interruption.
    fn turn(&mut self, operator: &mut dyn Operator) -> Service {
        self.await_ready()?;
        let limit = self.options.instruction_limit;
        let failure = self.options.malfunction.filter(|it| it.1 < limit);
        self.machine
            .set_instruction_limit(failure.map_or(limit, |it| it.1));
        let event = self.machine.run(operator);
        self.machine.store_old_psw(&event);
        match (event, failure) {
            (Event::SupervisorCall(number), _) => {
                let outcome = self.serve(Svc(number), operator);
                outcome.map_err(|halt| halt.blaming(address_code(Svc(number))))
            }
            (Event::ProgramCheck(check), _) => self.program_check(check),
            (Event::Alarm, _) => self.expire_intervals(),
            (Event::Timer | Event::Io { .. }, _) => Ok(()),
            (Event::Wait, _) => Err(End::Stopped(Stop::Idle).into()),
            (Event::Stop(Stop::InstructionLimit(_)), Some((malfunction, _))) => {
                self.options.malfunction = None;
                self.record_malfunction(malfunction)
            }
            (Event::Stop(stop), _) => Err(End::Stopped(stop).into()),
        }
    }

    fn serve(&mut self, svc: Svc, operator: &mut dyn Operator) -> Service {
        match svc {
            Svc::WAIT => self.wait(),
            Svc::POST => self.post(self.address_in(1), self.machine.register(0)),
            Svc::EXIT => self.exit(),
            Svc::GETMAIN => self.getmain(),
            Svc::FREEMAIN => self.freemain(),
            Svc::REGMAIN => self.regmain(),
            Svc::LATER_REGMAIN => self.later_regmain(),
            Svc::LINK => self.link(),
            Svc::XCTL => self.xctl(),
            Svc::LOAD => self.load(),
            Svc::DELETE => self.delete(),
            Svc::IDENTIFY => self.identify(),
            Svc::SYNCH => self.synch(),
            Svc::ATTACH => self.attach(),
            Svc::EXTRACT => self.extract(),
            Svc::SPIE => self.spie(),
            Svc::STAE => self.stae(),
            Svc::ABEND => Err(Halt::Abend(
                CompletionCode(self.machine.register(1)),
                "the program issued ABEND".to_owned(),
            )),
            Svc::ENQ => self.enq(),
            Svc::DEQ => self.deq(),
            Svc::TIME => self.time(),
            Svc::STIMER => self.stimer(),
            Svc::TTIMER => self.ttimer(),
            Svc::WTO | Svc::WTL => self.write_to_operator(operator),
            Svc::OVERLAY => self.branch_to_segment(),
            Svc::SEGWT => self.segwt(),
            Svc::CHKPT => self.chkpt(),
            Svc::CHAP | Svc::DETACH => self.answer(0u8),
            Svc(number) => Err(self.refuse(number)),
        }
    }

    fn refuse(&self, number: u8) -> Halt {
        match ABSENT_SERVICES.iter().find(|it| it.number == number) {
            Some(service) => Halt::from(End::AbsentService {
                svc: number,
                name: service.name,
                part: service.part,
                place: self.place_of_interruption(),
            }),
            None => Halt::because(
                SystemCode(SystemCode::UNKNOWN_SVC.0 + u16::from(number)),
                format!("SVC {number} is not defined"),
            ),
        }
    }

    fn show_log(&mut self, operator: &mut dyn Operator) {
        for line in self.log.drain(..) {
            operator.print(CONSOLE, &line);
        }
    }
}

/// The code with which a service ends a task that gave it a bad address.
fn address_code(svc: Svc) -> SystemCode {
    match svc {
        Svc::WAIT => SystemCode::WAIT_ADDRESS,
        Svc::POST => SystemCode::POST_ADDRESS,
        Svc::GETMAIN => SystemCode::GETMAIN_ADDRESS,
        Svc::FREEMAIN => SystemCode::FREEMAIN_ADDRESS,
        Svc::LINK | Svc::XCTL | Svc::LOAD | Svc::DELETE | Svc::ATTACH => SystemCode::NAME_ADDRESS,
        Svc::EXTRACT => SystemCode::EXTRACT_ADDRESS,
        Svc::SPIE => SystemCode::PICA_ADDRESS,
        Svc::ENQ => SystemCode::ENQ_LIST,
        Svc::DEQ => SystemCode::DEQ_LIST,
        Svc::TIME => SystemCode::BAD_TIME_REQUEST,
        Svc::STIMER => SystemCode::BAD_INTERVAL,
        Svc::TTIMER => SystemCode::TTIMER_ADDRESS,
        Svc::WTO | Svc::WTL => SystemCode::MESSAGE_LIST,
        Svc::OVERLAY | Svc::SEGWT => SystemCode::OVERLAY_TABLES,
        Svc::EXIT => SystemCode::DAMAGED_QUEUE,
        _ => SystemCode::PROTECTION,
    }
}
