//! Input and output as the CPU and a supervisor ask for them.

use lommon_media::ckd::Volume;
use lommon_specs::s360::instructions::Operation;
use lommon_specs::s360::{ChannelProtection, ChannelStatus, CswValue, DeviceAddress};

use super::channel::{COMMAND_TIME, Program, State, Subchannel};
use super::device::ENDED;
use super::run::earlier;
use super::{CardReader, Device, Event, Machine, Operator, Response, Stop};

/// What came of starting a channel program: the four condition codes of SIO.
#[derive(Debug, Clone, PartialEq)]
#[doc(hidden)]
pub enum Started {
    /// It is under way, and will end with [`Event::Io`].
    Running,
    /// It did not start, for the reason in this CSW.
    Ended(CswValue),
    /// The device is working, or has an ending to report.
    Busy,
    /// Nothing is attached there.
    NoDevice,
}

impl Machine {
    /// Attaches a device, in place of any at that address.
    pub fn attach(&mut self, address: u16, device: impl Into<Device>) {
        self.detach(address);
        let index = self
            .subchannels
            .partition_point(|other| other.address < address);
        self.subchannels
            .insert(index, Subchannel::new(address, device.into()));
    }

    /// Takes a device away.
    pub fn detach(&mut self, address: u16) -> Option<Device> {
        Some(self.subchannels.remove(self.index_of(address)?).device)
    }

    /// Each device with its address, in the order of the addresses.
    pub fn devices(&self) -> impl Iterator<Item = (u16, &Device)> {
        self.subchannels
            .iter()
            .map(|subchannel| (subchannel.address, &subchannel.device))
    }

    /// The device at an address.
    pub fn device(&self, address: u16) -> Option<&Device> {
        Some(&self.subchannels[self.index_of(address)?].device)
    }

    /// The same, to change.
    pub fn device_mut(&mut self, address: u16) -> Option<&mut Device> {
        Some(&mut self.subchannel(address)?.device)
    }

    /// The card reader at an address.
    pub fn reader_mut(&mut self, address: u16) -> Option<&mut CardReader> {
        match self.device_mut(address)? {
            Device::Reader(reader) => Some(reader),
            _ => None,
        }
    }

    /// The pack on the disk drive at an address.
    pub fn volume(&self, address: u16) -> Option<&Volume> {
        match self.device(address)? {
            Device::Disk(drive) => Some(drive.volume()),
            _ => None,
        }
    }

    /// The same, to write on. The drive then counts as changed.
    pub fn volume_mut(&mut self, address: u16) -> Option<&mut Volume> {
        match self.device_mut(address)? {
            Device::Disk(drive) => Some(drive.volume_mut()),
            _ => None,
        }
    }

    /// Presses the load key: reads a program from a device and loads its PSW.
    pub fn ipl(&mut self, address: u16, operator: &mut dyn Operator) -> Result<(), Stop> {
        let csw = self.run_to_end(address, Program::ipl(), operator)?;
        let faults = csw
            .channel_status
            .with_program_controlled_interruption(false);
        if csw.unit_status != ENDED || faults != ChannelStatus::default() {
            return Err(Stop::IplFailed(address, csw));
        }
        let psw = self.low_storage().ipl_psw().with_code_wrapping(address);
        self.low_storage_mut().set_ipl_psw(psw);
        self.set_psw(psw);
        Ok(())
    }

    /// Starts a channel program as SIO does, but without the CAW and the CSW in storage.
    #[doc(hidden)]
    pub fn start_io(&mut self, address: u16, key: u8, ccw_address: u32) -> Started {
        self.start(
            address,
            ChannelProtection::default().with_key_wrapping(key),
            ccw_address,
        )
    }

    /// Runs a channel program to its end, with no interruption. Time passes meanwhile.
    #[doc(hidden)]
    pub fn run_channel_program(
        &mut self,
        address: u16,
        key: u8,
        ccw_address: u32,
        operator: &mut dyn Operator,
    ) -> Result<CswValue, Stop> {
        let protection = ChannelProtection::default().with_key_wrapping(key);
        match Program::start(protection, ccw_address, &self.cpu.storage) {
            Ok(program) => self.run_to_end(address, program, operator),
            Err(csw) => Ok(csw),
        }
    }

    /// Gives a device one command, with no channel program and no storage. `data` is for a write.
    #[doc(hidden)]
    pub fn command(
        &mut self,
        address: u16,
        command: u8,
        data: &[u8],
        operator: &mut dyn Operator,
    ) -> Result<Response, Stop> {
        let device = self.device_mut(address).ok_or(Stop::NoDevice(address))?;
        device.respond(address, command, data, operator)
    }

    /// Presses a console's request key. False if there is no console at that address.
    pub fn press_request_key(&mut self, address: u16) -> bool {
        let console = self
            .subchannel(address)
            .filter(|subchannel| subchannel.device.is_console());
        console.map(|console| console.attention = true).is_some()
    }

    /// Hands over the lines that printers and consoles have begun and not moved on from.
    pub fn finish_output(&mut self, operator: &mut dyn Operator) {
        for subchannel in &mut self.subchannels {
            subchannel.device.finish_line(subchannel.address, operator);
        }
    }

    pub(super) fn finish_console_lines(&mut self, operator: &mut dyn Operator) {
        for console in self
            .subchannels
            .iter_mut()
            .filter(|it| it.device.is_console())
        {
            console.device.finish_line(console.address, operator);
        }
    }

    /// The first console that could interrupt the CPU now.
    pub(super) fn listening_console(&self) -> Option<u16> {
        let listens = |it: &&Subchannel| it.device.is_console() && it.may_interrupt(self.psw());
        self.subchannels
            .iter()
            .find(listens)
            .map(|console| console.address)
    }

    /// Runs the commands that are due, and tells when the next is.
    pub(super) fn run_channels(
        &mut self,
        operator: &mut dyn Operator,
    ) -> Result<Option<u64>, Stop> {
        let (storage, mut next) = (&mut self.cpu.storage, None);
        for subchannel in &mut self.subchannels {
            next = earlier(
                next,
                subchannel.catch_up(self.clock.now, storage, operator, self.trace)?,
            );
        }
        Ok(next)
    }

    pub(super) fn io_interruption(&mut self) -> Option<Event> {
        let psw = self.psw();
        let mut subchannels = self.subchannels.iter_mut();
        let subchannel = subchannels.find(|it| it.has_status() && it.may_interrupt(psw))?;
        Some(Event::Io {
            device: subchannel.address,
            csw: subchannel.take_status()?,
        })
    }

    /// SIO, TIO, HIO or TCH. The condition code is 0 for available, 1 for a stored CSW or a waiting
    /// interruption, 2 for busy and 3 for not attached.
    pub(super) fn io_instruction(&mut self, operation: Operation, operand: u16) {
        let operand = DeviceAddress(operand);
        let address = DeviceAddress::default().with_channel_wrapping(operand.channel());
        let address = address.with_unit_wrapping(operand.unit()).0;
        self.cpu.condition = match operation {
            Operation::Sio => self.start_from_caw(address),
            Operation::Tio => self.test_io(address),
            Operation::Hio => self.halt_io(address),
            _ => self.test_channel(operand.channel()),
        };
    }

    fn start_from_caw(&mut self, address: u16) -> u8 {
        let caw = self.low_storage().caw();
        match self.start(address, caw.protection(), caw.address()) {
            Started::Running => 0,
            Started::Ended(csw) => self.store_status(&csw),
            Started::Busy => 2,
            Started::NoDevice => 3,
        }
    }

    fn test_io(&mut self, address: u16) -> u8 {
        match self.subchannel(address) {
            None => 3,
            Some(Subchannel {
                state: State::Working(..),
                ..
            }) => 2,
            Some(subchannel) => subchannel.take_status().map_or(0, |csw| {
                self.store_csw(&csw);
                1
            }),
        }
    }

    /// A running program ends before its next command, and interrupts as usual.
    fn halt_io(&mut self, address: u16) -> u8 {
        let Some(subchannel) = self.subchannel(address) else {
            return 3;
        };
        match &subchannel.state {
            State::Ended(_) => return 0,
            State::Working(program, _) => subchannel.state = State::Ended(program.csw(ENDED)),
            State::Available => {}
        }
        self.store_status(&CswValue::default())
    }

    fn test_channel(&self, channel: u8) -> u8 {
        let on_channel = || self.subchannels.iter().filter(|it| it.channel() == channel);
        match on_channel().next() {
            None if channel != 0 => 3,
            _ => on_channel().any(Subchannel::has_status).into(),
        }
    }

    pub(super) fn store_csw(&mut self, csw: &CswValue) {
        self.store_status(csw);
        let mut low = self.low_storage_mut();
        let mut stored = low.csw_mut();
        stored.set_protection(csw.protection);
        stored.set_address_wrapping(csw.address);
        stored.set_count(csw.count);
    }

    /// Stores only the status bytes of the CSW, and gives the condition code that says so.
    fn store_status(&mut self, csw: &CswValue) -> u8 {
        let mut low = self.low_storage_mut();
        let mut stored = low.csw_mut();
        stored.set_unit_status(csw.unit_status);
        stored.set_channel_status(csw.channel_status);
        1
    }

    fn start(&mut self, address: u16, protection: ChannelProtection, ccw_address: u32) -> Started {
        let Some(index) = self.index_of(address) else {
            return Started::NoDevice;
        };
        let subchannel = &mut self.subchannels[index];
        if !matches!(subchannel.state, State::Available) {
            return Started::Busy;
        }
        if let Some(mut attention) = subchannel.take_status() {
            attention.unit_status = attention.unit_status.with_busy(true);
            return Started::Ended(attention);
        }
        match Program::start(protection, ccw_address, &self.cpu.storage) {
            Ok(program) => {
                subchannel.state =
                    State::Working(program, self.clock.now.saturating_add(COMMAND_TIME));
                Started::Running
            }
            Err(csw) => Started::Ended(csw),
        }
    }

    fn run_to_end(
        &mut self,
        address: u16,
        mut program: Program,
        operator: &mut dyn Operator,
    ) -> Result<CswValue, Stop> {
        let index = self.index_of(address).ok_or(Stop::NoDevice(address))?;
        loop {
            if self.trace {
                operator.trace(&program.trace_line(address));
            }
            self.advance(COMMAND_TIME);
            let (device, storage) = (&mut self.subchannels[index].device, &mut self.cpu.storage);
            if let Some(csw) = program.run_command(address, device, storage, operator)? {
                return Ok(csw);
            }
        }
    }

    fn index_of(&self, address: u16) -> Option<usize> {
        self.subchannels
            .binary_search_by_key(&address, |subchannel| subchannel.address)
            .ok()
    }

    fn subchannel(&mut self, address: u16) -> Option<&mut Subchannel> {
        self.index_of(address)
            .map(|index| &mut self.subchannels[index])
    }
}
