//! The supervisor (Y24-5017, section 4).
//!
//! It is Rust, entered at each interruption of the emulated machine. Its control blocks lie in
//! emulated storage (`tables`). `dispatch` picks the program to run, `calls` serves its SVCs, and
//! `terminator` ends it.

mod calls;
mod channel;
mod checkpoint;
mod desk;
mod dispatch;
mod dump;
mod exits;
mod fetch;
mod files;
mod partitions;
mod recovery;
mod tables;
mod terminator;
mod timer;
mod transient;
mod units;

use lommon_field::{CodePage, Message};
use lommon_media::ckd::Volume;
use lommon_s360::machine::{Context, Machine, Operator, OutsideStorage, Stop};
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{CancelCode, job_messages, supervisor_messages};

use crate::generation::Generation;
use crate::ipl::Installation;
use crate::sysres::{self, Sysres};
use desk::Desk;
pub use dispatch::Progress;
use files::Files;
pub use files::{Delimiter, Extent};
use partitions::Partition;
use tables::Tables;
pub use terminator::Ending;
use transient::Transient;
pub use units::{Assignment, LubNumber, PubNumber, SYSIPT, SYSLOG, SYSLST, SYSPCH, SYSRDR, SYSRES};

/// What keeps a request from being done.
#[derive(Debug)]
pub(crate) enum Trouble {
    /// The program or the job that asked is to be cancelled.
    Cancel(CancelCode, Message),
    /// The machine cannot go on.
    Stop(Stop),
}

pub type Outcome<T = ()> = Result<T, Trouble>;

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Message> for Trouble {
    fn from(message: Message) -> Self {
        Self::Cancel(CancelCode::UNRECOGNIZED, message)
    }
}

impl From<OutsideStorage> for Trouble {
    fn from(error: OutsideStorage) -> Self {
        Self::invalid_address(error)
    }
}

impl From<sysres::Error> for Trouble {
    fn from(error: sysres::Error) -> Self {
        Self::io_error(error)
    }
}

impl From<lommon_field::Error> for Trouble {
    fn from(error: lommon_field::Error) -> Self {
        job_messages::invalid_statement(error).into()
    }
}

impl Trouble {
    fn invalid_address(what: impl std::fmt::Display) -> Self {
        let message = supervisor_messages::invalid_address(what);
        Self::Cancel(CancelCode::INVALID_ADDRESS, message)
    }

    pub fn io_error(cause: impl std::fmt::Display) -> Self {
        Self::Cancel(CancelCode::IO_ERROR, supervisor_messages::io_error(cause))
    }
}

pub struct Supervisor<'a> {
    pub machine: &'a mut Machine,
    pub desk: Desk<'a>,
    pub generation: &'a Generation,
    pub files: Files,
    /// The drive that holds SYSRES.
    pub sysres: u16,
    /// Whether SYSRES now holds something worth keeping.
    pub sysres_changed: bool,
    code_page: CodePage,
    tables: Tables,
    /// In the order of [`Area`].
    partitions: [Partition; 3],
    /// Whose registers the CPU holds.
    running: Option<Area>,
    /// Who has shut the other partitions out.
    seized: Option<Area>,
    /// An interval that a program set is running down.
    timer_is_set: bool,
    transient: Option<Transient>,
    /// Where the A-transient returns to.
    physical_caller: Option<Context>,
}

impl<'a> Supervisor<'a> {
    /// Builds the tables and the partitions. No unit is assigned yet.
    pub fn load(
        machine: &'a mut Machine,
        operator: &'a mut dyn Operator,
        generation: &'a Generation,
        installation: &Installation,
        code_page: CodePage,
    ) -> Outcome<Self> {
        let tables = Tables::place(generation, installation, machine.storage_size())?;
        let mut supervisor = Self {
            machine,
            desk: Desk::new(operator, installation.console),
            generation,
            files: Files::default(),
            sysres: installation.sysres,
            sysres_changed: false,
            code_page,
            tables,
            partitions: Default::default(),
            running: None,
            seized: None,
            timer_is_set: false,
            transient: None,
            physical_caller: None,
        };
        supervisor.build_tables(installation)?;
        supervisor.set_warning_counts();
        supervisor.allocate(generation.alloc.f1, generation.alloc.f2)?;
        Ok(supervisor)
    }

    pub fn sysres(&self) -> Outcome<Sysres<&Volume>> {
        let volume = self.machine.volume(self.sysres);
        Ok(Sysres::open(volume.ok_or(Stop::NoDevice(self.sysres))?)?)
    }

    pub fn sysres_mut(&mut self) -> Outcome<Sysres<&mut Volume>> {
        let volume = self.machine.volume_mut(self.sysres);
        Ok(Sysres::open(volume.ok_or(Stop::NoDevice(self.sysres))?)?)
    }
}
