//! Error recovery for the devices that the machine has (section 4, physical transients).
//!
//! An emulated device fails the same way each time, so nothing is retried unless the operator asks.

use lommon_field::{Message, hex};
use lommon_s360::machine::Operator;
use lommon_specs::dos::attention::{GRAMMAR, Statement};
use lommon_specs::dos::generation::FoptTeb;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    CancelCode, Ccb, CcbCommunication, CharacterSetCommand, device_messages, supervisor_messages,
};
use lommon_specs::s360::{Ccw, CswValue, DeviceCommand, DiskSense, Sense, TapeSense};

use super::channel::Request;
use super::{Outcome, PubNumber, Supervisor, Trouble};
use crate::ipl::{Class, shown};

pub enum Recovery {
    /// The program gets its CCB back.
    Post,
    Retry,
}

impl Supervisor<'_> {
    pub(super) fn recover(&mut self, request: Request, csw: &CswValue) -> Outcome<Recovery> {
        let asked = self.ccb(request.ccb).communication();
        let address = self.address(request.device);
        let (cause, sense) = if csw.channel_status.program_check() {
            (device_messages::program_check(), Vec::new())
        } else if csw.channel_status.protection_check() {
            (device_messages::protection_check(), Vec::new())
        } else if csw.unit_status.unit_check() {
            if self.ccb(request.ccb).options().sense_ccw() {
                let (key, ccw) = (
                    self.channel_key(request.area),
                    request.ccb + Ccb::SIZE as u32,
                );
                self.machine
                    .run_channel_program(address, key, ccw, &mut self.desk)?;
            }
            if asked.own_error_routine() {
                return Ok(Recovery::Post);
            }
            let sense = self.sense(address)?;
            if self.pass_back(request, &sense) || self.is_harmless(request.device, csw) {
                return Ok(Recovery::Post);
            }
            (self.diagnose(request.device, &sense), sense)
        } else {
            return Ok(Recovery::Post);
        };
        self.count_error(request.device);
        self.require_queue_entry(request)?;
        let line = format!(
            "{cause} {}={address:03X} CSW={:06X}{:02X}{:02X}{:04X} SNS={} CCB={:06X}",
            self.unit_name(request.lub),
            csw.address,
            csw.unit_status.0,
            csw.channel_status.0,
            csw.count,
            hex::encode(&sense),
            request.ccb
        );
        self.log(request.area, &line)?;
        if cause.id == device_messages::intervention_required().id
            && self.desk.is_attended
            && let Some(reply) = self.desk.reply()
        {
            return self.obey_operator(request, &reply);
        }
        if !asked.accept_errors() && !asked.own_error_routine() {
            return Err(device_failure(
                &self.unit_name(request.lub),
                address,
                &cause,
            ));
        }
        self.flag(request.ccb, CcbCommunication::UNRECOVERABLE_ERROR);
        Ok(Recovery::Post)
    }

    /// A program that was written for the universal character set runs on a plain printer.
    fn is_harmless(&self, device: PubNumber, csw: &CswValue) -> bool {
        let last = csw.address.wrapping_sub(Ccw::SIZE as u32);
        let ccw = self.machine.read(last, Ccw::SIZE).ok();
        self.class(device) == Class::Printer
            && ccw
                .and_then(|bytes| Ccw::new(bytes).ok())
                .is_some_and(|ccw| CharacterSetCommand(ccw.command()).name().is_some())
    }

    /// Recovery needs a CHANQ entry, and none can come free if all wait behind the failed one.
    fn require_queue_entry(&self, request: Request) -> Outcome {
        let waiting = self.queue_of(request.device).count();
        if waiting < self.generation.iotab.chanq.into() {
            return Ok(());
        }
        let message = supervisor_messages::error_queue_overflow(self.unit_name(request.lub));
        Err(Trouble::Cancel(CancelCode::ERROR_QUEUE_OVERFLOW, message))
    }

    pub(super) fn sense(&mut self, address: u16) -> Outcome<Vec<u8>> {
        Ok(self
            .machine
            .command(address, DeviceCommand::SENSE.0, &[], &mut self.desk)?
            .data)
    }

    /// Notes in the CCB the conditions that are the program's to deal with, and tells if there are any.
    fn pass_back(&mut self, request: Request, sense: &[u8]) -> bool {
        let (common, more) = first_two(sense);
        let disk = if self.class(request.device) == Class::Disk {
            DiskSense(more)
        } else {
            DiskSense::default()
        };
        let ccb = self.ccb(request.ccb);
        let (asked, old) = (ccb.communication(), ccb.conditions());
        let wants_data_checks = asked.return_data_checks() || asked.return_disk_checks();
        let conditions = old
            .with_track_overrun(disk.track_overrun())
            .with_end_of_cylinder(disk.end_of_cylinder())
            .with_no_record_found(disk.no_record_found() && !old.retry_no_record())
            .with_data_check(common.data_check() && wants_data_checks);
        self.ccb_mut(request.ccb).set_conditions(conditions);
        conditions != old
    }

    pub(super) fn diagnose(&self, device: PubNumber, sense: &[u8]) -> Message {
        let (common, more) = first_two(sense);
        match self.class(device) {
            _ if common.equipment_check() => device_messages::equipment_check(),
            _ if common.intervention_required() => device_messages::intervention_required(),
            _ if common.bus_out_check() => device_messages::bus_out_check(),
            Class::Disk if common.seek_check() => device_messages::invalid_seek(),
            Class::Disk if DiskSense(more).file_protected() => device_messages::file_protected(),
            Class::Disk if DiskSense(more).no_record_found() => device_messages::no_record_found(),
            Class::Tape if common.command_reject() && TapeSense(more).file_protected() => {
                device_messages::file_protected()
            }
            _ if common.command_reject() => device_messages::command_reject(),
            _ if common.data_check() => device_messages::data_check(),
            _ if common.overrun() => device_messages::overrun(),
            Class::Tape if TapeSense(more).load_point() => device_messages::load_point(),
            _ => device_messages::undetermined(),
        }
    }

    /// The operator readies a tape for RETRY by loading it again.
    fn obey_operator(&mut self, request: Request, reply: &str) -> Outcome<Recovery> {
        match GRAMMAR.parse_line(reply).map(|parsed| parsed.statement) {
            Ok(Statement::Retry) => {
                self.load_tape(request.device);
                Ok(Recovery::Retry)
            }
            Ok(Statement::Ignore) => {
                self.flag(request.ccb, CcbCommunication::UNRECOVERABLE_ERROR);
                Ok(Recovery::Post)
            }
            _ => Err(Trouble::Cancel(
                CancelCode::OPERATOR_OPTION,
                supervisor_messages::operator_option(),
            )),
        }
    }

    fn teb_of(&self, device: PubNumber) -> Option<u8> {
        let teb = self.device(device).errors();
        let exists = matches!(self.generation.fopt.teb, FoptTeb::Drives { count } if teb < count);
        (exists && self.class(device) == Class::Tape).then_some(teb)
    }

    fn count_error(&mut self, device: PubNumber) {
        if let Some(teb) = self.teb_of(device) {
            let count = self.teb(teb).permanent_reads().saturating_add(1);
            self.teb_mut(teb).set_permanent_reads(count);
        } else if self.class(device) != Class::Tape {
            let count = self.device(device).errors().saturating_add(1);
            self.device_mut(device).set_errors(count);
        }
    }

    /// Tells the operator of the errors on a partition's tapes, and forgets them.
    pub(super) fn log_tape_errors(&mut self, area: Area) -> Outcome {
        for device in self.pub_numbers() {
            let Some(teb) = self
                .teb_of(device)
                .filter(|_| self.owners(device).contains(&area))
            else {
                continue;
            };
            let count = self.teb(teb).permanent_reads();
            if count > 0 {
                self.teb_mut(teb).set_permanent_reads(0);
                let message = supervisor_messages::tape_errors(shown(self.address(device)), count);
                self.log(area, &message.to_string())?;
            }
        }
        Ok(())
    }
}

fn first_two(sense: &[u8]) -> (Sense, u8) {
    let byte = |index: usize| sense.get(index).copied().unwrap_or_default();
    (Sense(byte(0)), byte(1))
}

pub fn device_failure(unit: &str, address: u16, cause: &Message) -> Trouble {
    let (device, meaning) = (shown(address), cause.meaning);
    Trouble::io_error(format_args!("{} ON {unit}={device}: {meaning}", cause.text))
}
