//! The channel scheduler (Figure 35): from a CCB through its LUB, PUB and CHANQ to the device.

use lommon_s360::machine::{Started, Stop};
use lommon_specs::dos::generation::FoptDasdfp;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    CancelCode, Ccb, CcbCommunication, CcbConditions, CcbMut, NO_ENTRY, SYSTEM_UNIT_COUNT,
    UnitClass, device_messages, supervisor_messages,
};
use lommon_specs::s360::{
    CardCode, Ccw, CswValue, DeviceAddress, DiskCommand, ReaderCommand, SeekAddress, UnitStatus,
};

use super::files::Delimiter;
use super::recovery::{Recovery, device_failure};
use super::tables::program_key;
use super::units::SYSRES;
use super::{
    Assignment, LubNumber, Outcome, PubNumber, SYSIPT, SYSLOG, SYSRDR, Supervisor, Trouble,
};
use crate::ipl::Class;

/// The entry at the head of a device's queue.
#[derive(Clone, Copy)]
pub struct Request {
    pub area: Area,
    pub lub: LubNumber,
    pub device: PubNumber,
    pub ccb: u32,
}

impl Supervisor<'_> {
    pub(super) fn queue_is_full(&self) -> bool {
        self.byte(self.tables.flptr) >= self.generation.iotab.chanq
    }

    pub(super) fn has_queued_io(&self, area: Area) -> bool {
        (0..self.generation.iotab.chanq).any(|entry| self.requester(entry) == Some(area))
    }

    fn requester(&self, entry: u8) -> Option<Area> {
        let key = self.byte(self.tables.reqids + u32::from(entry));
        Area::ALL
            .iter()
            .copied()
            .find(|&area| program_key(area) == key.into())
    }

    pub(super) fn ccb(&self, address: u32) -> Ccb<'_> {
        Ccb::from_array(self.block(address))
    }

    pub(super) fn ccb_mut(&mut self, address: u32) -> CcbMut<'_> {
        CcbMut::from_array(self.block_mut(address))
    }

    pub(super) fn excp(&mut self, area: Area, ccb: u32) -> Outcome {
        self.check_store("CCB", ccb, Ccb::SIZE)?;
        let lub = self.lub_of_ccb(area, self.ccb(ccb))?;
        self.unpost(ccb);
        match self.assignment(lub) {
            Assignment::Unassigned => {
                let message = supervisor_messages::not_assigned(self.unit_name(lub));
                Err(Trouble::Cancel(CancelCode::NOT_ASSIGNED, message))
            }
            Assignment::Ignored => {
                let unit_status = UnitStatus(UnitStatus::CHANNEL_END | UnitStatus::DEVICE_END);
                self.post(
                    ccb,
                    &CswValue {
                        unit_status,
                        ..CswValue::default()
                    },
                );
                Ok(())
            }
            Assignment::Device(device) => {
                let request = Request {
                    area,
                    lub,
                    device,
                    ccb,
                };
                self.check_seek(request)?;
                self.enqueue(request);
                Ok(self.start_queue(device)?)
            }
        }
    }

    fn lub_of_ccb(&self, area: Area, ccb: Ccb<'_>) -> Outcome<LubNumber> {
        let unit = ccb.unit();
        let is_allowed =
            unit < SYSTEM_UNIT_COUNT && (area == Area::Bg || [SYSLOG, SYSRES].contains(&unit));
        let name = match ccb.class() {
            UnitClass::SYSTEM if is_allowed => return Ok(unit),
            UnitClass::SYSTEM if self.system_lubs().contains(&unit) => self.unit_name(unit),
            UnitClass::PROGRAMMER => match self.programmer_lubs(area).nth(unit.into()) {
                Some(lub) => return Ok(lub),
                None => format!("SYS{unit:03}"),
            },
            class => format!("X'{:02X}{unit:02X}'", class.0),
        };
        Err(Trouble::Cancel(
            CancelCode::UNDEFINED_UNIT,
            supervisor_messages::undefined_unit(name),
        ))
    }

    /// Clears what the supervisor reports, and keeps what the program asks for.
    fn unpost(&mut self, ccb: u32) {
        let old = self.ccb(ccb);
        let asked = old
            .communication()
            .with_complete(false)
            .with_end_of_file(false)
            .with_unrecoverable_error(false);
        let kept =
            old.conditions().0 & (CcbConditions::RETRY_NO_RECORD | CcbConditions::CHAIN_RETRY);
        let mut ccb = self.ccb_mut(ccb);
        ccb.set_communication(asked);
        ccb.set_conditions(CcbConditions(kept));
        ccb.set_unit_status(0);
        ccb.set_channel_status(0);
    }

    pub(super) fn flag(&mut self, ccb: u32, bits: u8) {
        let communication = CcbCommunication(self.ccb(ccb).communication().0 | bits);
        self.ccb_mut(ccb).set_communication(communication);
    }

    fn post(&mut self, address: u32, csw: &CswValue) {
        let mut ccb = self.ccb_mut(address);
        ccb.set_residual_count(csw.count);
        ccb.set_unit_status(csw.unit_status.0);
        ccb.set_channel_status(csw.channel_status.0);
        ccb.set_csw_address_wrapping(csw.address);
        self.flag(address, CcbCommunication::COMPLETE);
    }

    /// File protection: a disk's program starts with a seek into one of the unit's extents.
    fn check_seek(&self, request: Request) -> Outcome {
        let channel = DeviceAddress(self.address(request.device)).channel();
        let is_protected = matches!(self.generation.fopt.dasdfp, FoptDasdfp::Channels { first, last, .. } if (first..=last).contains(&channel));
        if !is_protected
            || self.class(request.device) != Class::Disk
            || self.is_in_transient(request.area)
        {
            return Ok(());
        }
        let unit = self.unit_name(request.lub);
        let ccw = Ccw::new(
            self.machine
                .read(self.ccb(request.ccb).ccw_address(), Ccw::SIZE)?,
        )?;
        if DiskCommand(ccw.command()) != DiskCommand::SEEK {
            return Err(Trouble::Cancel(
                CancelCode::NO_LONG_SEEK,
                supervisor_messages::no_long_seek(unit),
            ));
        }
        let cylinder =
            SeekAddress::new(self.machine.read(ccw.address(), SeekAddress::SIZE)?)?.cylinder();
        let extents: Vec<_> = self
            .files
            .extents
            .iter()
            .filter(|it| it.lub == request.lub)
            .collect();
        if extents.is_empty()
            || extents
                .iter()
                .any(|it| (it.first.0..=it.last.0).contains(&cylinder))
        {
            return Ok(());
        }
        let message = supervisor_messages::invalid_disk_address(unit, cylinder);
        Err(Trouble::Cancel(CancelCode::INVALID_DISK_ADDRESS, message))
    }

    fn enqueue(&mut self, request: Request) {
        let tables = self.tables;
        let entry = self.byte(tables.flptr);
        self.set_byte(tables.flptr, self.queued(entry).chain());
        self.set_byte(tables.lubids + u32::from(entry), request.lub);
        self.set_byte(
            tables.reqids + u32::from(entry),
            program_key(request.area) as u8,
        );
        self.queued_mut(entry).set_chain(NO_ENTRY);
        self.queued_mut(entry).set_ccb_wrapping(request.ccb);
        let last = self.queue_of(request.device).last();
        match last {
            Some(last) => self.queued_mut(last).set_chain(entry),
            None => self.device_mut(request.device).set_queue(entry),
        }
    }

    /// A device's CHANQ entries, in order. A program may have damaged the chain.
    pub(super) fn queue_of(&self, device: PubNumber) -> impl Iterator<Item = u8> {
        let count = self.generation.iotab.chanq;
        let exists = move |entry: u8| (entry < count).then_some(entry);
        let first = exists(self.device(device).queue());
        std::iter::successors(first, move |&entry| exists(self.queued(entry).chain()))
            .take(count.into())
    }

    fn head(&self, device: PubNumber) -> Option<Request> {
        let entry =
            Some(self.device(device).queue()).filter(|&it| it < self.generation.iotab.chanq)?;
        let ccb = self.queued(entry).ccb();
        self.machine.read(ccb, Ccb::SIZE).ok()?;
        let lub = self.byte(self.tables.lubids + u32::from(entry));
        Some(Request {
            area: self.requester(entry)?,
            lub,
            device,
            ccb,
        })
    }

    fn dequeue(&mut self, device: PubNumber) {
        let entry = self.device(device).queue();
        let next = self.queued(entry).chain();
        self.device_mut(device).set_queue(next);
        self.free_queue_entry(entry);
        self.wake_all();
    }

    pub(super) fn free_queue_entry(&mut self, entry: u8) {
        let free = self.byte(self.tables.flptr);
        self.queued_mut(entry).set_chain(free);
        self.set_byte(self.tables.flptr, entry);
        self.set_byte(self.tables.reqids + u32::from(entry), NO_ENTRY);
    }

    fn set_busy(&mut self, device: PubNumber, is_busy: bool) {
        let state = self.device(device).state().with_busy(is_busy);
        self.device_mut(device).set_state(state);
    }

    /// Starts the first request that will start, unless the device is busy.
    fn start_queue(&mut self, device: PubNumber) -> Result<(), Stop> {
        while !self.device(device).state().busy()
            && let Some(request) = self.head(device)
        {
            match self.start_request(request) {
                Ok(None) => self.set_busy(device, true),
                Ok(Some(csw)) => self.complete(request, &csw)?,
                Err(trouble) => {
                    self.dequeue(device);
                    self.cancel_on_error(request.area, Err(trouble))?;
                }
            }
        }
        Ok(())
    }

    /// Gives the CSW of a program that ends as it starts.
    fn start_request(&mut self, request: Request) -> Outcome<Option<CswValue>> {
        if self.device(request.device).state().end_of_job() {
            return Err(Trouble::Cancel(
                CancelCode::PAST_END_OF_JOB,
                supervisor_messages::past_end_of_job(),
            ));
        }
        let address = self.mounted(request.device);
        self.sysres_changed |= address == self.sysres;
        if address == self.desk.console {
            self.desk.speaker = self.speaker(request.area);
        }
        let (key, program) = (
            self.channel_key(request.area),
            self.ccb(request.ccb).ccw_address(),
        );
        match self.machine.start_io(address, key, program) {
            Started::Running | Started::Busy => Ok(None),
            Started::Ended(csw) => Ok(Some(csw)),
            Started::NoDevice => Err(device_failure(
                &self.unit_name(request.lub),
                address,
                &device_messages::not_operational(),
            )),
        }
    }

    pub(super) fn channel_key(&self, area: Area) -> u8 {
        if self.is_in_transient(area) {
            0
        } else {
            self.key(area)
        }
    }

    pub(super) fn io_interruption(&mut self, address: u16, csw: &CswValue) -> Result<(), Stop> {
        let is_only_progress = csw.unit_status == UnitStatus::default()
            && csw
                .channel_status
                .with_program_controlled_interruption(false)
                .0
                == 0;
        let Some(device) = self.device_at(address).ok().filter(|_| !is_only_progress) else {
            return Ok(());
        };
        self.set_busy(device, false);
        if let Some(request) = self.head(device) {
            self.complete(request, csw)?;
        }
        self.start_queue(device)
    }

    fn complete(&mut self, request: Request, csw: &CswValue) -> Result<(), Stop> {
        let recovery = self.recover(request, csw);
        if let Ok(Recovery::Retry) = recovery {
            return Ok(());
        }
        self.dequeue(request.device);
        self.post(request.ccb, csw);
        self.look_for_end_of_file(request, csw);
        self.cancel_on_error(request.area, recovery.map(drop))
    }

    /// Only SYSRDR and SYSIPT see `/*` as the end of a file, but no unit reads on into the next job.
    fn look_for_end_of_file(&mut self, request: Request, csw: &CswValue) {
        let is_system_input = [SYSRDR, SYSIPT].contains(&request.lub);
        if !is_system_input && self.device_of(SYSRDR) != Some(request.device) {
            return;
        }
        let ccws = [
            csw.address.wrapping_sub(Ccw::SIZE as u32),
            self.ccb(request.ccb).ccw_address(),
        ];
        let has_ended = csw.unit_status.unit_exception();
        let delimiter = ccws
            .into_iter()
            .filter(|_| !has_ended)
            .find_map(|ccw| self.delimiter_read_by(ccw));
        if delimiter == Some(Delimiter::EndOfJob) {
            self.set_end_of_job(request.device, true);
        }
        if is_system_input && (has_ended || delimiter.is_some()) {
            self.flag(request.ccb, CcbCommunication::END_OF_FILE);
            self.ccb_mut(request.ccb)
                .set_unit_status(csw.unit_status.with_unit_exception(true).0);
        }
    }

    fn delimiter_read_by(&self, ccw: u32) -> Option<Delimiter> {
        let ccw = Ccw::new(self.machine.read(ccw, Ccw::SIZE).ok()?).ok()?;
        let is_read = ReaderCommand(CardCode(ccw.command()).command()) == ReaderCommand::READ;
        let data = self.machine.read(ccw.address(), ccw.count().into()).ok()?;
        Delimiter::of(data).filter(|_| is_read && !ccw.flags().skip())
    }
}
