//! The System/3 Model 10: a 5410 processing unit with 64K of storage, and its devices.
//!
//! Every device finishes its work at once, so a run gives the same result each time.

mod cpu;
mod devices;
mod stop;

use lommon_specs::s3::instructions::{MAX_SIZE, Operation, TABLE};
use lommon_specs::s3::{HALT_CHARACTERS, ocl::Unit};

pub use self::cpu::Registers;
use self::cpu::{Cpu, Event, IoInstruction};
use self::devices::Trouble;
pub use self::devices::{Deck, Devices, Error, Hopper, Stacker, TapeUnit};
pub use self::stop::{Fault, Stop};

/// Where a program that never ends is stopped, unless [`Machine::set_limit`] says otherwise.
pub const DEFAULT_LIMIT: u64 = 1_000_000_000;

/// The instructions between two looks at the console, while the program listens to it.
const KEY_INTERVAL: u64 = 1000;
/// The looks between two checks for an idle program, which are costly.
const LOOKS_PER_IDLE_CHECK: u64 = 32;
/// The most instructions in a loop that counts as idle.
const LONGEST_IDLE_LOOP: usize = 64;

/// Whoever reads the machine's output and types at its console.
pub trait Operator {
    /// Takes a line from the printer, the console or the log. A form feed leads a new page.
    /// Returning false stops the run.
    fn line(&mut self, line: &str) -> bool;

    /// Takes a line of the trace.
    fn trace(&mut self, _line: &str) {}

    /// The next line to type, if there is one.
    fn console_line(&mut self) -> Option<String> {
        None
    }
}

/// Gathers the output, and types nothing.
impl Operator for Vec<String> {
    fn line(&mut self, line: &str) -> bool {
        self.push(line.to_owned());
        true
    }
}

/// Where the first program comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IplSource {
    /// The next card of a hopper. The 5424 reads it in IPL mode.
    Cards(Hopper),
    /// The first sector of a pack.
    Disk(Unit),
}

/// Names the code at an address of storage, for the trace.
pub(crate) type Namer<'a> = &'a dyn Fn(&[u8], u16) -> Option<String>;

/// A processing unit, its storage and its devices.
pub struct Machine {
    /// The cards, packs and tapes.
    pub devices: Devices,
    cpu: Box<Cpu>,
    instructions: u64,
    limit: u64,
    trace: bool,
}

impl Default for Machine {
    fn default() -> Self {
        Self::new()
    }
}

impl Machine {
    /// A machine whose storage and registers are zero, with nothing in its devices.
    pub fn new() -> Self {
        Self {
            devices: Devices::default(),
            cpu: Cpu::new(),
            instructions: 0,
            limit: DEFAULT_LIMIT,
            trace: false,
        }
    }

    /// All 64K of storage.
    pub fn storage(&self) -> &[u8] {
        self.cpu.storage.bytes()
    }

    /// All 64K of storage, to change.
    pub fn storage_mut(&mut self) -> &mut [u8] {
        self.cpu.storage.bytes_mut()
    }

    /// The registers of the running level.
    pub fn registers(&self) -> Registers {
        self.cpu.registers()
    }

    /// Sets the registers of the running level.
    pub fn set_registers(&mut self, registers: Registers) {
        self.cpu.set_registers(registers);
    }

    /// Makes this the address of the next instruction.
    pub fn start_at(&mut self, address: u16) {
        self.cpu.jump(address);
    }

    /// The instructions done so far, in all runs.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// Makes runs stop when [`instructions`](Self::instructions) reaches `limit`.
    pub fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
    }

    /// Whether the operator is told of each instruction.
    pub fn set_trace(&mut self, trace: bool) {
        self.trace = trace;
    }

    /// Reads the first program to address 0, where the next run starts.
    pub fn ipl(&mut self, source: IplSource) -> Result<(), Error> {
        self.devices.ipl(source, &mut self.cpu.storage)?;
        self.start_at(0);
        Ok(())
    }

    /// Runs the bare machine until it stops. After a halt, another run is the start key.
    pub fn run(&mut self, operator: &mut dyn Operator) -> Stop {
        let stop = self.run_named(operator, &|_, _| None);
        self.devices.finish_lines(operator);
        stop
    }

    pub(crate) fn is_tracing(&self) -> bool {
        self.trace
    }

    pub(crate) fn cpu(&self) -> &Cpu {
        &self.cpu
    }

    pub(crate) fn cpu_mut(&mut self) -> &mut Cpu {
        &mut self.cpu
    }

    /// Runs until the machine stops, and leaves a half-printed line in its printer.
    pub(crate) fn run_named(&mut self, operator: &mut dyn Operator, namer: Namer) -> Stop {
        loop {
            let result = if self.devices.console.is_listening() {
                self.run_and_type(operator, namer)
            } else {
                self.advance(u64::MAX, operator, namer)
            };
            if let Err(stop) = result {
                return stop;
            }
        }
    }

    /// Runs up to the next look at the console, and there does what an operator would.
    fn run_and_type(&mut self, operator: &mut dyn Operator, namer: Namer) -> Result<(), Stop> {
        let look = (self.instructions / KEY_INTERVAL + 1) * KEY_INTERVAL;
        self.advance(look - self.instructions, operator, namer)?;
        if self.instructions < look {
            return Ok(());
        }
        let typed = self.devices.console.type_key(operator);
        if !typed
            && look.is_multiple_of(KEY_INTERVAL * LOOKS_PER_IDLE_CHECK)
            && self.sits_idle(operator, namer)?
            && !self.devices.console.wake(operator)
        {
            let address = self.registers().iar;
            return Err(Stop::Idle { address });
        }
        self.take_interrupt();
        Ok(())
    }

    /// Whether the program comes back to where it is with nothing changed and no device started.
    fn sits_idle(&mut self, operator: &mut dyn Operator, namer: Namer) -> Result<bool, Stop> {
        let (registers, storage) = (self.registers(), self.storage().to_vec());
        let started = self.devices.started;
        for _ in 0..LONGEST_IDLE_LOOP {
            self.advance(1, operator, namer)?;
            if self.registers() == registers {
                return Ok(self.devices.started == started && self.storage() == storage);
            }
        }
        Ok(false)
    }

    /// Does up to `most` instructions, stopping early after one that uses a device.
    fn advance(
        &mut self,
        most: u64,
        operator: &mut dyn Operator,
        namer: Namer,
    ) -> Result<(), Stop> {
        let mut most = most.min(self.limit.saturating_sub(self.instructions));
        if most == 0 {
            let (address, limit) = (self.registers().iar, self.limit);
            return Err(Stop::Limit { address, limit });
        }
        if self.trace {
            operator.trace(&self.trace_line(namer));
            most = 1;
        }
        let (done, event) = self.cpu.run(most);
        self.instructions += done;
        match event {
            None => Ok(()),
            Some((Event::Halt(display), address)) => {
                let code = halt_code(display);
                Err(Stop::Halt { address, code })
            }
            Some((Event::Check(fault), address)) => Err(Stop::ProcessCheck { address, fault }),
            Some((Event::Io(instruction), address)) => {
                (self.use_device(instruction, address, operator))
                    .map_err(|trouble| self.stop_for(trouble, instruction, address))
            }
        }
    }

    fn use_device(
        &mut self,
        instruction: IoInstruction,
        at: u16,
        operator: &mut dyn Operator,
    ) -> Result<(), Trouble> {
        let IoInstruction { q, r, address, .. } = instruction;
        let storage = &mut self.cpu.storage;
        match instruction.operation {
            Operation::Lio => (self.devices).load(q, storage.number(address, 2) as u16)?,
            Operation::Sns => storage.set_number(address, 2, self.devices.sense(q)?.into()),
            Operation::Sio => {
                self.devices.start(q, r, storage, operator)?;
                if self.devices.console.take_reset() {
                    self.cpu.leave_interrupt();
                }
                self.take_interrupt();
            }
            _ if !self.devices.test(q)? => {}
            Operation::Tio if address != at => self.cpu.branch(address),
            // With no second program to advance to, APL waits, as does a TIO to itself.
            _ => return Err(self.devices.endless_wait(q)),
        }
        Ok(())
    }

    fn stop_for(&mut self, trouble: Trouble, instruction: IoInstruction, address: u16) -> Stop {
        self.cpu.jump(address);
        self.instructions -= 1;
        match trouble {
            Trouble::NoSuchFunction => {
                let fault = Fault::Device(instruction.q.0);
                Stop::ProcessCheck { address, fault }
            }
            Trouble::NotReady(reason) => Stop::NotReady { address, reason },
            Trouble::OutputClosed => Stop::OutputClosed,
        }
    }

    fn take_interrupt(&mut self) {
        if self.devices.console.interrupts() {
            self.cpu.enter_interrupt();
        }
    }

    fn trace_line(&self, namer: Namer) -> String {
        let Registers {
            iar,
            arr,
            xr1,
            xr2,
            condition,
        } = self.registers();
        let bytes = self.cpu.storage.read(iar, MAX_SIZE);
        let (size, source) = match TABLE.disassemble(&bytes) {
            Some(instruction) => (instruction.size, instruction.to_string()),
            None => (1, "?".to_owned()),
        };
        let name = namer(self.storage(), iar).map(|name| format!("{name:<12} "));
        format!(
            "{iar:04X} {}{:<12}  {source:<28} XR1={xr1:04X} XR2={xr2:04X} ARR={arr:04X} CR={condition:02X}",
            name.unwrap_or_default(),
            lommon_field::hex::encode(&bytes[..size]),
        )
    }
}

/// The two characters that HPL shows. A pattern that is no character is given in hex.
fn halt_code(display: [u8; 2]) -> String {
    let character = |segments| {
        let row = HALT_CHARACTERS.iter().find(|row| row.segments == segments);
        row.map(|row| row.character)
    };
    match display.map(character) {
        [Some(left), Some(right)] => format!("{left}{right}"),
        _ => lommon_field::hex::encode(&display),
    }
}
