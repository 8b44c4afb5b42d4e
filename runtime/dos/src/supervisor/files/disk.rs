//! SYSIN, SYSPCH and SYSLST on a 2311, each followed by its DIB (Figure 23).

use lommon_media::ckd::{Address, Record, records_per_track};
use lommon_s360::machine::Stop;
use lommon_s360::object::CARD_SIZE;
use lommon_specs::dos::generation::FoptSysfil;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{LIST_RECORD_SIZE, STACKER_CODE, USUAL_WARNING_COUNT, job_messages};

use crate::ipl::Class;
use crate::supervisor::{
    LubNumber, Outcome, PubNumber, SYSIPT, SYSLST, SYSPCH, SYSRDR, Supervisor, Trouble,
};

/// A unit's tracks, from one cylinder and head to another.
#[derive(Clone, Copy)]
pub struct Extent {
    pub lub: LubNumber,
    pub first: (u16, u16),
    pub last: (u16, u16),
}

/// SYSRDR and SYSIPT share a DIB, and the others' have their LUBs' numbers.
fn dib_number(lub: LubNumber) -> u8 {
    lub.max(SYSIPT)
}

impl Supervisor<'_> {
    /// Starts a system file at the extent that XTENT last gave its unit.
    pub fn open_disk_file(&mut self, lub: LubNumber) -> Outcome {
        let failure = |cause: String| Trouble::from(job_messages::open_failure(cause));
        if !self.comreg().system().disk_system_files() {
            return Err(failure("the supervisor lacks SYSFIL".into()));
        }
        let is_its_own = |extent: &&Extent| dib_number(extent.lub) == dib_number(lub);
        let extent = self.files.extents.iter().rfind(is_its_own).copied();
        let extent =
            extent.ok_or_else(|| failure(format!("no XTENT names {}", self.unit_name(lub))))?;
        let length = match lub {
            SYSLST => LIST_RECORD_SIZE,
            SYSPCH => CARD_SIZE + STACKER_CODE.len(),
            _ => CARD_SIZE,
        };
        let heads = self.sysres()?.volume().heads();
        let mut dib = self.dib_mut(dib_number(lub));
        dib.set_cylinder(extent.first.0);
        dib.set_head(extent.first.1);
        dib.set_record(1);
        dib.set_data_length(length as u16);
        dib.set_end_cylinder(extent.last.0);
        dib.set_end_head(extent.last.1);
        dib.set_end_record(records_per_track(0, length) as u8);
        dib.set_upper_head((heads - 1) as u8);
        Ok(())
    }

    /// Writes the record that ends an output file.
    pub fn close_disk_file(&mut self, lub: LubNumber, device: PubNumber) -> Outcome {
        if [SYSPCH, SYSLST].contains(&lub) && self.next_record(lub).is_some() {
            self.write_disk_record(lub, device, &[])?;
        }
        if lub <= SYSLST {
            self.dib_mut(dib_number(lub)).set_record(0);
        }
        Ok(())
    }

    /// Gives SYSLST and SYSPCH the warning counts of SYSFIL.
    pub(in crate::supervisor) fn set_warning_counts(&mut self) {
        let counts = match self.generation.fopt.sysfil {
            FoptSysfil::Counts { list, punch } => [list, punch],
            _ => [None, None],
        };
        for (lub, count) in [SYSLST, SYSPCH].into_iter().zip(counts) {
            let count = count.map_or(USUAL_WARNING_COUNT, |it| it.try_into().unwrap_or(u16::MAX));
            self.dib_mut(lub).set_warning_count(count);
        }
    }

    /// Tells the operator of each output file that has come down to its warning count (Figure 23).
    pub fn warn_of_little_room(&mut self) -> Outcome {
        for lub in [SYSLST, SYSPCH] {
            let limit = self.dib(lub).warning_count().into();
            if let Some(room) = self.room_left(lub).filter(|&room| room <= limit) {
                let message = job_messages::little_room(self.unit_name(lub), room);
                self.log(Area::Bg, &message.to_string())?;
            }
        }
        Ok(())
    }

    /// The records that still fit, if the unit has a file open on disk.
    fn room_left(&self, lub: LubNumber) -> Option<u64> {
        let (device, dib) = (self.device_of(lub)?, self.dib(lub));
        let records_before = |cylinder: u16, head: u16| {
            let heads = u64::from(dib.upper_head()) + 1;
            (u64::from(cylinder) * heads + u64::from(head)) * u64::from(dib.end_record())
        };
        let written = u64::from(dib.record().checked_sub(1)?);
        let next = records_before(dib.cylinder(), dib.head()) + written;
        let end = records_before(dib.end_cylinder(), dib.end_head()) + u64::from(dib.end_record());
        (self.class(device) == Class::Disk).then(|| end.saturating_sub(next))
    }

    /// None if the file is closed or its extent is used up.
    fn next_record(&self, lub: LubNumber) -> Option<Address> {
        let dib = self.dib(dib_number(lub));
        let (cylinder, head, record) = (dib.cylinder(), dib.head(), dib.record());
        let is_inside = (cylinder, head) <= (dib.end_cylinder(), dib.end_head());
        (record > 0 && is_inside).then_some(Address {
            cylinder,
            head,
            record,
        })
    }

    fn pass_record(&mut self, lub: LubNumber, id: Address, is_last_on_track: bool) {
        let mut dib = self.dib_mut(dib_number(lub));
        if !is_last_on_track {
            return dib.set_record(id.record.wrapping_add(1));
        }
        dib.set_record(1);
        if id.head < dib.view().upper_head().into() {
            dib.set_head(id.head + 1);
        } else {
            dib.set_head(0);
            dib.set_cylinder(id.cylinder.saturating_add(1));
        }
    }

    pub(super) fn read_disk_record(&mut self, address: u16) -> Outcome<Option<Vec<u8>>> {
        let Some(id) = self.next_record(SYSRDR) else {
            return Ok(None);
        };
        let volume = self
            .machine
            .volume(address)
            .ok_or(Stop::NoDevice(address))?;
        let data = volume.read(id).map_err(Trouble::io_error)?.data.clone();
        let next = Address {
            record: id.record.wrapping_add(1),
            ..id
        };
        let is_last_on_track = volume.read(next).is_err();
        if !data.is_empty() {
            self.pass_record(SYSRDR, id, is_last_on_track);
        }
        Ok(Some(data))
    }

    pub(super) fn write_disk_record(
        &mut self,
        lub: LubNumber,
        device: PubNumber,
        data: &[u8],
    ) -> Outcome {
        let id = self
            .next_record(lub)
            .ok_or_else(|| job_messages::end_of_extent(self.unit_name(lub)))?;
        let address = self.mounted(device);
        self.sysres_changed |= address == self.sysres;
        let volume = self
            .machine
            .volume_mut(address)
            .ok_or(Stop::NoDevice(address))?;
        volume
            .write(Record {
                id,
                key: Vec::new(),
                data: data.to_vec(),
            })
            .map_err(Trouble::io_error)?;
        self.pass_record(lub, id, id.record >= self.dib(dib_number(lub)).end_record());
        Ok(())
    }
}
