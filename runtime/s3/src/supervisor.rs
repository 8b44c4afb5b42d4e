//! The disk system's supervisor: it loads a program, and serves its calls to the general entry.

mod checkpoint;
mod checkpoint_area;
mod dump;
mod halts;
mod requests;
mod symbols;

use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{
    self, GENERAL_ENTRY, ProgramRegionValue, STORAGE_SIZE, SupervisorPage, SupervisorPageMut,
    SupervisorPageStopped,
};

pub use self::dump::{DumpError, Findings, OverlayState, find_overlays};
pub use self::halts::{Replies, Reply, ReplyRule, ReplyRuleError};
pub use self::symbols::{Symbol, Symbols};
use crate::library;
use crate::load_module::{self, LoadModule};
use crate::machine::{self, Machine, Operator, Registers, Stop};

/// The end of the supervisor, and so the lowest address of a program.
pub const PROGRAM_START: u16 = s3::SUPERVISOR_SIZE;

/// The name under which a job asks for [`System::restart`].
pub(crate) const RESTART_PROGRAM: &str = s3::RESTART_PROGRAM;

/// Why a program could not be loaded, checkpointed or restarted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are explained with their variants")]
pub enum Error {
    /// The load address is too low.
    #[error("{name} cannot be loaded at {address:04X}: the supervisor ends at {PROGRAM_START:04X}")]
    InSupervisor { name: String, address: u16 },
    /// The program would pass the end of storage.
    #[error("{name} needs {size} bytes, which do not fit in storage from {address:04X}")]
    TooLarge {
        name: String,
        address: u16,
        size: usize,
    },
    /// There is nothing to restart.
    #[error("the pack on {0} has no active checkpoint")]
    NoCheckpoint(Unit),
    /// The checkpoint is not as it was written.
    #[error("the checkpoint on {unit}, from sector C/S {disk_address:04X}, is damaged")]
    DamagedCheckpoint { unit: Unit, disk_address: u16 },
    /// The overlays of the checkpointed program are not to be had.
    #[error("the restart needs the load module {0}, just as it was at the checkpoint")]
    ProgramChanged(String),
    /// A device's file could not be written.
    #[error(transparent)]
    Device(#[from] machine::Error),
    /// A pack could not be read or written.
    #[error(transparent)]
    Pack(#[from] library::Error),
    /// A library member is damaged.
    #[error(transparent)]
    Module(#[from] load_module::Error),
    /// A value does not fit its place in a control block.
    #[error(transparent)]
    Field(#[from] lommon_field::Error),
}

/// Where a program comes from and where it goes. Start from the default.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Placement {
    /// Its first byte. Without one it goes where it was linked, or to [`PROGRAM_START`] if that
    /// is higher.
    pub address: Option<u16>,
    /// The pack whose library holds it. A restart looks for its overlays there.
    pub unit: Option<Unit>,
}

impl Placement {
    /// What to tell the user if this moves a program that has no relocation data. That is no error:
    /// a program with no addresses in it has none either.
    pub fn warning(self, module: &LoadModule) -> Option<String> {
        let (linked, loaded) = (module.link_address(), load_address(module, self).ok()?);
        let mut segments = std::iter::once(module.root()).chain(module.overlays());
        let is_fixed = segments.all(|segment| segment.relocations.is_empty());
        (is_fixed && linked != loaded).then(|| {
            format!(
                "{} is linked at {linked:04X} and loaded at {loaded:04X}, but has no relocation \
                 data; if it was linked with RLD-NO, its addresses are wrong",
                module.name()
            )
        })
    }
}

/// A machine with the supervisor in it.
pub struct System {
    /// The machine.
    pub machine: Machine,
    /// The operator's replies to halts.
    pub replies: Replies,
    /// The job's date, as mmddyy.
    pub date: String,
    /// The eight external indicators, the first in the leftmost bit.
    pub switches: u8,
    /// The unit of the system pack, which holds the transients and the checkpoint.
    pub system_unit: Unit,
    /// The modules of the next program, as linked, for the trace.
    pub symbols: Symbols,
    program: Program,
}

/// The program in storage.
#[derive(Default)]
struct Program {
    /// Absent after the restart of a program that has no overlays to fetch.
    module: Option<LoadModule>,
    unit: Option<Unit>,
    /// Its load address less its link address.
    relocation: u16,
    may_checkpoint: bool,
    /// The number of its last request for a checkpoint.
    checkpoint_number: u8,
    /// Whether the system pack's active checkpoint is its own.
    has_checkpoint: bool,
}

impl System {
    /// A system whose system pack is F1.
    pub fn new(machine: Machine) -> Self {
        Self {
            machine,
            replies: Replies::default(),
            date: String::new(),
            switches: 0,
            system_unit: Unit::F1,
            symbols: Symbols::default(),
            program: Program::default(),
        }
    }

    /// Loads a program and runs it until it stops. The caller then saves the devices.
    pub fn run(
        &mut self,
        module: &LoadModule,
        placement: Placement,
        operator: &mut dyn Operator,
    ) -> Result<Stop, Error> {
        self.load(module, placement)?;
        self.resume(operator)
    }

    /// Clears storage, and puts in it the supervisor and a program's root, ready to start.
    pub fn load(&mut self, module: &LoadModule, placement: Placement) -> Result<(), Error> {
        let address = load_address(module, placement)?;
        let relocation = address.wrapping_sub(module.link_address());
        self.clear_storage();
        let region = ProgramRegionValue {
            name: module.name().to_owned(),
            unit: placement
                .unit
                .map(|unit| unit.to_string())
                .unwrap_or_default(),
            load_address: address,
            attributes: module.attributes(),
            date: self.date.clone(),
            switches: self.switches,
            checksum: checksum(0, module.sectors()),
        };
        self.page_mut()?.set_program(&region)?;
        self.store(address, &module.root().relocated(relocation));
        self.machine.set_registers(Registers::default());
        (self.machine).start_at(module.start_address().wrapping_add(relocation));
        self.machine.devices.begin_program();
        self.program = Program {
            module: Some(module.clone()),
            unit: placement.unit,
            relocation,
            may_checkpoint: module.attributes().checkpoint(),
            ..Program::default()
        };
        Ok(())
    }

    /// Runs the loaded program until it stops.
    pub fn resume(&mut self, operator: &mut dyn Operator) -> Result<Stop, Error> {
        let stop = loop {
            let stop = match self.run_machine(operator) {
                Stop::Halt {
                    address: GENERAL_ENTRY,
                    ..
                } => self.serve(operator)?,
                Stop::Halt { address, code } => self.program_halt(address, &code, operator)?,
                stop => Some(stop),
            };
            if let Some(stop) = stop {
                break stop;
            }
        };
        self.machine.devices.finish_lines(operator);
        self.note_stop(&stop)?;
        Ok(stop)
    }

    fn run_machine(&mut self, operator: &mut dyn Operator) -> Stop {
        if !self.machine.is_tracing() {
            return self.machine.run_named(operator, &|_, _| None);
        }
        let (symbols, program) = (&self.symbols, &self.program);
        let namer = |storage: &[u8], address| symbols.name(program, storage, address);
        self.machine.run_named(operator, &namer)
    }

    /// Ends the job in good order, after which there is no restart.
    fn end_job(&mut self) -> Result<(), Error> {
        self.machine.devices.run_out();
        self.switches = self.page()?.program().switches();
        if std::mem::take(&mut self.program.has_checkpoint) {
            self.drop_checkpoint(self.system_unit)?;
        }
        Ok(())
    }

    /// Leaves where the program stopped in storage, so that a dump shows it.
    fn note_stop(&mut self, stop: &Stop) -> Result<(), Error> {
        let registers = self.machine.registers();
        let address = match *stop {
            Stop::ProcessCheck { address, .. } => address,
            _ => registers.iar,
        };
        let mut page = self.page_mut()?;
        page.set_stopped(SupervisorPageStopped::default().with_saved(true));
        page.set_stop_address(address);
        page.set_stop_arr(registers.arr);
        Ok(())
    }

    fn clear_storage(&mut self) {
        self.machine.cpu_mut().leave_interrupt();
        self.machine.devices.reset_console();
        self.machine.storage_mut().fill(0);
        self.store(0, &SupervisorPage::BLANK);
    }

    fn page(&self) -> Result<SupervisorPage<'_>, Error> {
        Ok(SupervisorPage::new(self.machine.storage())?)
    }

    fn page_mut(&mut self) -> Result<SupervisorPageMut<'_>, Error> {
        Ok(SupervisorPageMut::new(self.machine.storage_mut())?)
    }

    fn fetch(&self, address: u16, length: usize) -> Vec<u8> {
        self.machine.cpu().storage.read(address, length)
    }

    fn store(&mut self, address: u16, bytes: &[u8]) {
        self.machine.cpu_mut().storage.write(address, bytes);
    }
}

fn load_address(module: &LoadModule, placement: Placement) -> Result<u16, Error> {
    let address = (placement.address).unwrap_or(module.link_address().max(PROGRAM_START));
    let name = module.name().to_owned();
    if address < PROGRAM_START {
        return Err(Error::InSupervisor { name, address });
    }
    let segments = std::iter::once(module.root()).chain(module.overlays());
    let ends = segments.map(|segment| {
        usize::from(segment.address.wrapping_sub(module.link_address())) + segment.text.len()
    });
    let size = ends.max().unwrap_or_default();
    if usize::from(address) + size > STORAGE_SIZE {
        return Err(Error::TooLarge {
            name,
            address,
            size,
        });
    }
    Ok(address)
}

/// Carries a checksum on over more bytes. It is 32-bit FNV-1a, from a sum that may start at 0.
pub(crate) fn checksum(sum: u32, bytes: &[u8]) -> u32 {
    const OFFSET: u32 = 0x811C_9DC5;
    const PRIME: u32 = 0x0100_0193;
    let mix = |sum: u32, &byte| (sum ^ u32::from(byte)).wrapping_mul(PRIME);
    bytes.iter().fold(sum.wrapping_add(OFFSET), mix)
}
