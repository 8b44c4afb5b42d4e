//! A System/360: CPU, storage, interval timer, channels and devices.
//!
//! Attach devices, IPL or set a PSW, and call [`Machine::run_to_stop`]. Time is virtual: an
//! instruction takes a microsecond, and a wait takes no real time.
//!
//! ```
//! use lommon_s360::machine::{Machine, Script, Stop};
//! use lommon_specs::s360::Psw;
//!
//! let mut machine = Machine::new(8192);
//! machine.write(0x200, &[0x41, 0x10, 0x00, 0x2A, 0x82, 0x00, 0x02, 0x08])?; // LA 1,42 and LPSW
//! machine.write(0x208, &Psw::default().with_wait(true).0.to_be_bytes())?;
//! machine.set_psw(Psw::default().with_address_wrapping(0x200));
//! assert_eq!(machine.run_to_stop(&mut Script::default()), Stop::DisabledWait);
//! assert_eq!(machine.register(1), 42);
//! # Ok::<(), lommon_s360::machine::OutsideStorage>(())
//! ```

mod bare;
mod channel;
mod clock;
mod code;
mod cpu;
mod device;
mod event;
mod io;
mod ipl_deck;
mod operator;
mod run;
mod storage;
mod trace;

use lommon_specs::s360::{LowStorage, LowStorageMut, PROTECTED_BLOCK_SIZE, Psw, StorageKey};

use self::channel::Subchannel;
use self::clock::Clock;
use self::cpu::Cpu;
pub use self::device::{
    CardPunch, CardReader, Console, Device, DiskDrive, Printer, Response, TapeDrive,
};
pub use self::event::{Event, Stop};
pub use self::io::Started;
pub use self::ipl_deck::{IplDeckError, ipl_deck};
pub use self::operator::{Operator, Script};
pub use self::storage::{MOST_STORAGE, OutsideStorage};

/// How many instructions a machine runs, unless [`Machine::set_instruction_limit`] says otherwise.
const DEFAULT_INSTRUCTION_LIMIT: u64 = 1_000_000_000;

/// What the CPU holds of a program: what a task switch or a checkpoint saves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Context {
    /// The program status word.
    pub psw: Psw,
    /// The general registers.
    pub registers: [u32; 16],
    /// The floating-point registers 0, 2, 4 and 6.
    pub floats: [u64; 4],
}

/// The whole machine.
pub struct Machine {
    cpu: Box<Cpu>,
    clock: Clock,
    /// In the order of their addresses, which is that of their interruptions.
    subchannels: Vec<Subchannel>,
    instructions: u64,
    instruction_limit: u64,
    trace: bool,
}

impl Machine {
    /// A machine with no devices and zeroed storage, whose size is rounded up to a multiple of 2K
    /// and cut to [`MOST_STORAGE`].
    pub fn new(storage_size: u32) -> Self {
        Self {
            cpu: Box::new(Cpu::new(storage_size)),
            clock: Clock::default(),
            subchannels: Vec::new(),
            instructions: 0,
            instruction_limit: DEFAULT_INSTRUCTION_LIMIT,
            trace: false,
        }
    }

    /// Bytes of storage.
    pub fn storage_size(&self) -> u32 {
        self.cpu.storage.size()
    }

    /// All of storage.
    pub fn storage(&self) -> &[u8] {
        self.cpu.storage.all()
    }

    /// Bytes of storage, whatever their key.
    pub fn read(&self, address: u32, length: usize) -> Result<&[u8], OutsideStorage> {
        self.cpu.storage.read(address, length)
    }

    /// Bytes of storage to change, whatever their key.
    pub fn bytes_mut(&mut self, address: u32, length: usize) -> Result<&mut [u8], OutsideStorage> {
        self.cpu.storage.bytes_mut(address, length)
    }

    /// Stores bytes, whatever the key.
    pub fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), OutsideStorage> {
        self.bytes_mut(address, bytes.len())?.copy_from_slice(bytes);
        Ok(())
    }

    /// The four bytes at any address.
    pub fn word(&self, address: u32) -> Result<u32, OutsideStorage> {
        self.read(address, size_of::<u32>())?;
        Ok(u32::from_be_bytes(self.cpu.storage.get(address)))
    }

    /// Stores four bytes at any address.
    pub fn set_word(&mut self, address: u32, word: u32) -> Result<(), OutsideStorage> {
        self.write(address, &word.to_be_bytes())
    }

    /// The old and new PSWs, the CSW, the CAW and the timer.
    pub fn low_storage(&self) -> LowStorage<'_> {
        self.cpu.storage.low()
    }

    /// The same, to change.
    pub fn low_storage_mut(&mut self) -> LowStorageMut<'_> {
        self.cpu.storage.low_mut()
    }

    /// The protection key, from 0 to 15, of the block that holds an address.
    pub fn key(&self, address: u32) -> u8 {
        self.cpu.storage.key(address).unwrap_or_default().key()
    }

    /// Gives a protection key to each block that holds any of these bytes.
    pub fn set_key(&mut self, address: u32, length: usize, key: u8) {
        let key = StorageKey::default().with_key_wrapping(key);
        let end = (address as usize)
            .saturating_add(length)
            .min(self.storage().len());
        if length > 0 {
            let first = address as usize / PROTECTED_BLOCK_SIZE * PROTECTED_BLOCK_SIZE;
            for block in (first..end).step_by(PROTECTED_BLOCK_SIZE) {
                self.cpu.storage.set_key(block as u32, key);
            }
        }
    }

    /// Whether these bytes exist and a program with this key may change them.
    #[doc(hidden)]
    pub fn may_store(&self, key: u8, address: u32, length: usize) -> bool {
        self.cpu.storage.check_store(key, address, length).is_ok()
    }

    /// The floating-point registers 0, 2, 4 and 6.
    pub fn floats(&self) -> [u64; 4] {
        self.cpu.floats
    }

    /// A general register. As in an instruction, only the number's last four bits count.
    pub fn register(&self, number: usize) -> u32 {
        self.cpu.general[number % 16]
    }

    /// Sets a general register.
    pub fn set_register(&mut self, number: usize, value: u32) {
        self.cpu.general[number % 16] = value;
    }

    /// The current PSW.
    pub fn psw(&self) -> Psw {
        self.cpu.psw()
    }

    /// Loads a PSW.
    pub fn set_psw(&mut self, psw: Psw) {
        self.cpu.set_psw(psw);
    }

    /// The PSW and the registers.
    #[doc(hidden)]
    pub fn context(&self) -> Context {
        Context {
            psw: self.psw(),
            registers: std::array::from_fn(|number| self.register(number)),
            floats: self.cpu.floats,
        }
    }

    /// Loads the PSW and the registers.
    #[doc(hidden)]
    pub fn set_context(&mut self, context: &Context) {
        self.set_psw(context.psw);
        self.cpu.general[..context.registers.len()].copy_from_slice(&context.registers);
        self.cpu.floats = context.floats;
    }

    /// How many instructions have been run, with those that ended in a program check.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// Stops the machine once [`instructions`](Self::instructions) reaches this total.
    pub fn set_instruction_limit(&mut self, limit: u64) {
        self.instruction_limit = limit;
    }

    /// Whether instructions, channel commands and interruptions go to [`Operator::trace`].
    pub fn set_trace(&mut self, trace: bool) {
        self.trace = trace;
    }
}
