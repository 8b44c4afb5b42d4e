//! A channel program: fetching and chaining CCWs, and moving their data (Y24-5017 Figure 37).

use lommon_specs::s360::{
    Ccw, CcwFlags, ChannelProtection, ChannelStatus, CommandClass, CommandCode, CswValue, IPL_CCW,
    LowStorage, ProgramCheck, UnitStatus,
};

use crate::machine::device::{Call, Data, ENDED};
use crate::machine::storage::Storage;
use crate::machine::{Device, Operator, Stop};

/// A channel program that uses more CCWs than this is taken to be looping.
pub(in crate::machine) const MOST_CCWS: u32 = 1_000_000;

/// So is one that moves more bytes than this.
pub(in crate::machine) const MOST_DATA: usize = 1 << 30;

const CCW_SIZE: u32 = Ccw::SIZE as u32;

#[derive(Default)]
pub(in crate::machine) struct Program {
    protection: ChannelProtection,
    /// The address after the current CCW.
    next: u32,
    command: u8,
    /// What is left of the current CCW's data area.
    address: u32,
    count: u16,
    flags: CcwFlags,
    status: ChannelStatus,
    /// The device has had a command of this program before.
    chained: bool,
    ccws_used: u32,
    bytes_moved: usize,
}

impl Program {
    /// Fetches the first CCW. A fault in it or in the CAW gives the status to store.
    pub fn start(
        protection: ChannelProtection,
        address: u32,
        storage: &Storage,
    ) -> Result<Self, CswValue> {
        let mut program = Self {
            protection,
            next: address,
            ..Self::default()
        };
        let first = program.fetch(storage).and_then(|ccw| {
            require(protection.unassigned() == 0 && !is_transfer(ccw))?;
            program.begin_command(ccw)
        });
        match first {
            Ok(()) => Ok(program),
            Err(fault) => {
                program.fail(fault);
                Err(program.csw(UnitStatus::default()))
            }
        }
    }

    /// What the load key starts.
    pub fn ipl() -> Self {
        let ccw = Ccw::from_array(IPL_CCW.first_chunk().expect("a whole CCW"));
        Self {
            next: LowStorage::IPL_CCWS.start as u32,
            command: ccw.command(),
            address: ccw.address(),
            count: ccw.count(),
            flags: ccw.flags(),
            ..Self::default()
        }
    }

    /// Runs the current command and chains to the next. Gives the CSW if the program ends instead.
    pub fn run_command(
        &mut self,
        address: u16,
        device: &mut Device,
        storage: &mut Storage,
        operator: &mut dyn Operator,
    ) -> Result<Option<CswValue>, Stop> {
        let (command, chained) = (self.command, std::mem::replace(&mut self.chained, true));
        let mut transfer = Transfer {
            program: self,
            storage,
            used: false,
            overran: false,
        };
        let unit = device.execute(Call {
            address,
            command,
            chained,
            data: &mut transfer,
            operator,
        })?;
        transfer.check_length();
        if self.ccws_used > MOST_CCWS || self.bytes_moved > MOST_DATA {
            return Err(Stop::ChannelLoop(address));
        }
        let ended_well = unit.with_status_modifier(false) == ENDED && !self.has_failed();
        if ended_well && self.flags.chain_command() && !self.flags.chain_data() {
            if unit.status_modifier() {
                self.next += CCW_SIZE;
            }
            match self.follow(storage).and_then(|ccw| self.begin_command(ccw)) {
                Ok(()) => return Ok(None),
                Err(fault) => self.fail(fault),
            }
        }
        Ok(Some(self.csw(unit)))
    }

    /// The current command, as an assembler's CCW statement.
    pub fn trace_line(&self, device: u16) -> String {
        let Self {
            command,
            address,
            flags: CcwFlags(flags),
            count,
            ..
        } = self;
        format!(
            "        device {device:03X}: CCW X'{command:02X}',X'{address:06X}',X'{flags:02X}',{count}"
        )
    }

    pub fn wants_interruption(&self) -> bool {
        self.status.program_controlled_interruption()
    }

    pub fn take_interruption(&mut self) -> Option<CswValue> {
        let csw = self
            .wants_interruption()
            .then(|| self.csw(UnitStatus::default()));
        self.status = self.status.with_program_controlled_interruption(false);
        csw
    }

    pub fn csw(&self, unit_status: UnitStatus) -> CswValue {
        CswValue {
            protection: self.protection,
            address: self.next & lommon_specs::s360::ADDRESS_MASK,
            unit_status,
            channel_status: self.status,
            count: self.count,
        }
    }

    fn fetch<'a>(&mut self, storage: &'a Storage) -> Result<Ccw<'a>, ProgramCheck> {
        let address = self.next;
        self.next = address.saturating_add(CCW_SIZE);
        self.ccws_used += 1;
        require(address.is_multiple_of(CCW_SIZE))?;
        storage.check_fetch(self.protection.key(), address, Ccw::SIZE)?;
        Ccw::new(&storage.all()[address as usize..]).map_err(|_| ProgramCheck::ADDRESSING)
    }

    /// The next CCW, by way of at most one TIC.
    fn follow<'a>(&mut self, storage: &'a Storage) -> Result<Ccw<'a>, ProgramCheck> {
        let mut ccw = self.fetch(storage)?;
        if is_transfer(ccw) {
            self.next = ccw.address();
            ccw = self.fetch(storage)?;
            require(!is_transfer(ccw))?;
        }
        Ok(ccw)
    }

    fn begin_command(&mut self, ccw: Ccw<'_>) -> Result<(), ProgramCheck> {
        self.command = ccw.command();
        require(CommandCode(self.command).class() != CommandClass::INVALID)?;
        self.begin_area(ccw)
    }

    fn begin_area(&mut self, ccw: Ccw<'_>) -> Result<(), ProgramCheck> {
        (self.address, self.count, self.flags) = (ccw.address(), ccw.count(), ccw.flags());
        require(self.count != 0 && self.flags.unassigned() == 0)?;
        if self.flags.interrupt() {
            self.status = self.status.with_program_controlled_interruption(true);
        }
        Ok(())
    }

    /// The channel reports as a program check whatever is no matter of protection.
    fn fail(&mut self, fault: ProgramCheck) {
        self.status = match fault {
            ProgramCheck::PROTECTION => self.status.with_protection_check(true),
            _ => self.status.with_program_check(true),
        };
    }

    fn has_failed(&self) -> bool {
        self.status.with_program_controlled_interruption(false) != ChannelStatus::default()
    }
}

fn is_transfer(ccw: Ccw<'_>) -> bool {
    CommandCode(ccw.command()).class() == CommandClass::TRANSFER_IN_CHANNEL
}

fn require(valid: bool) -> Result<(), ProgramCheck> {
    valid.then_some(()).ok_or(ProgramCheck::SPECIFICATION)
}

/// The data of one command, on its way between a device and storage.
struct Transfer<'a> {
    program: &'a mut Program,
    storage: &'a mut Storage,
    /// A command that moves no data has no length to be wrong.
    used: bool,
    /// The device had more than the CCWs had room for.
    overran: bool,
}

impl Transfer<'_> {
    fn is_backward(&self) -> bool {
        CommandCode(self.program.command).class() == CommandClass::READ_BACKWARD
    }

    /// Moves up to `wanted` bytes. `piece` gets the lowest address and the length of each stretch
    /// that lies in one CCW's area and one protected block. Returns how many bytes were left.
    fn pieces(
        &mut self,
        mut wanted: usize,
        mut piece: impl FnMut(&Program, &mut Storage, u32, usize) -> Result<(), ProgramCheck>,
    ) -> usize {
        const BLOCK: usize = lommon_specs::s360::PROTECTED_BLOCK_SIZE;
        self.used = true;
        let backward = self.is_backward();
        let program = &mut *self.program;
        while wanted > 0 && program.count > 0 && !program.has_failed() {
            let offset = program.address as usize % BLOCK;
            let room = if backward { offset + 1 } else { BLOCK - offset };
            let length = wanted.min(room).min(program.count.into());
            let (lowest, after) = if backward {
                let after = program.address.wrapping_sub(length as u32);
                (after.wrapping_add(1), after)
            } else {
                (program.address, program.address + length as u32)
            };
            let moved = piece(program, self.storage, lowest, length).and_then(|()| {
                wanted -= length;
                program.bytes_moved += length;
                (program.address, program.count) = (after, program.count - length as u16);
                if program.count > 0 || !program.flags.chain_data() {
                    return Ok(());
                }
                program
                    .follow(self.storage)
                    .and_then(|ccw| program.begin_area(ccw))
            });
            moved.unwrap_or_else(|fault| program.fail(fault));
        }
        wanted
    }

    fn check_length(self) {
        let program = self.program;
        let is_wrong = self.used && (self.overran || program.count > 0);
        let suppressed = program.flags.suppress_length() && !program.flags.chain_data();
        if is_wrong && !suppressed && !program.has_failed() {
            program.status = program.status.with_incorrect_length(true);
        }
    }
}

impl Data for Transfer<'_> {
    fn send(&mut self, mut bytes: &[u8]) {
        let backward = self.is_backward();
        let left = self.pieces(bytes.len(), |program, storage, address, length| {
            let piece = if backward {
                bytes.split_off(bytes.len() - length..)
            } else {
                bytes.split_off(..length)
            };
            if let Some(piece) = piece.filter(|_| !program.flags.skip()) {
                storage.check_store(program.protection.key(), address, length)?;
                let area = storage.bytes_mut(address, length);
                area.map_err(|_| ProgramCheck::ADDRESSING)?
                    .copy_from_slice(piece);
            }
            Ok(())
        });
        self.overran |= left > 0;
    }

    fn receive(&mut self, most: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.pieces(most, |program, storage, address, length| {
            storage.check_fetch(program.protection.key(), address, length)?;
            bytes.extend_from_slice(&storage.all()[address as usize..][..length]);
            Ok(())
        });
        bytes
    }
}
