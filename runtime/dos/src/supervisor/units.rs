//! Symbolic units and their devices: the LUB, PUB and JIB tables (Figures 17 to 19 and 24).
//!
//! A temporary assignment keeps the standard one in the LUB's first JIB. Alternates follow it.

use lommon_media::ckd::Volume;
use lommon_media::tape::{Format, Tape};
use lommon_s360::machine::{CardPunch, CardReader, Console, Device, DiskDrive, Printer, TapeDrive};
use lommon_specs::dos::jcl::{Area, SystemUnit, Unit};
use lommon_specs::dos::{IGNORED_UNIT, JibKind, NO_ENTRY, Owners, job_messages};
use lommon_specs::s360::DeviceAddress;

use super::{Outcome, Supervisor};
use crate::ipl::{Class, shown};

pub type LubNumber = u8;
pub type PubNumber = u8;

// The system's LUBs lie in the order of their names in the spec.
pub const SYSRDR: LubNumber = SystemUnit::Sysrdr as u8;
pub const SYSIPT: LubNumber = SystemUnit::Sysipt as u8;
pub const SYSPCH: LubNumber = SystemUnit::Syspch as u8;
pub const SYSLST: LubNumber = SystemUnit::Syslst as u8;
pub const SYSLOG: LubNumber = SystemUnit::Syslog as u8;
pub const SYSRES: LubNumber = SystemUnit::Sysres as u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Unassigned,
    Ignored,
    Device(PubNumber),
}

/// A partition's bit in a PUB, a JIB or a PIB.
pub fn owner_bit(area: Area) -> u8 {
    match area {
        Area::Bg => Owners::BACKGROUND,
        Area::F2 => Owners::FOREGROUND_2,
        Area::F1 => Owners::FOREGROUND_1,
        _ => 0,
    }
}

impl Supervisor<'_> {
    /// The LUBs that a statement for this partition means by `unit`.
    pub fn lubs_named(&self, area: Area, unit: &Unit) -> Outcome<Vec<LubNumber>> {
        let invalid = |cause: String| job_messages::invalid_unit(cause).into();
        match *unit {
            Unit::Programmer { number } => {
                let mut lubs = self.programmer_lubs(area);
                let cause = format!("{area} has {} programmer units, from SYS000", lubs.len());
                lubs.nth(number.into())
                    .map(|lub| vec![lub])
                    .ok_or_else(|| invalid(cause))
            }
            _ if area != Area::Bg => Err(invalid(format!("{area} has only the units SYSnnn"))),
            Unit::System { unit } => Ok(vec![unit as u8]),
            Unit::Sysin => Ok(vec![SYSRDR, SYSIPT]),
            Unit::Sysout => Ok(vec![SYSPCH, SYSLST]),
            _ => Err(invalid("this kind of unit is not supported".into())),
        }
    }

    /// The first of those.
    pub fn lub_named(&self, area: Area, unit: &Unit) -> Outcome<LubNumber> {
        Ok(self.lubs_named(area, unit)?[0])
    }

    pub fn system_lubs(&self) -> std::ops::Range<LubNumber> {
        0..SystemUnit::ALL.len() as u8
    }

    /// The partition whose programmer unit this is.
    pub fn lub_area(&self, lub: LubNumber) -> Option<Area> {
        Area::ALL
            .iter()
            .copied()
            .find(|&area| self.programmer_lubs(area).contains(&lub))
    }

    pub fn unit_name(&self, lub: LubNumber) -> String {
        match self.lub_area(lub) {
            Some(area) => format!("SYS{:03}", lub - self.programmer_lubs(area).start),
            None => SystemUnit::ALL
                .get(usize::from(lub))
                .map_or("SYSUSE", |it| it.word())
                .into(),
        }
    }

    pub fn assignment(&self, lub: LubNumber) -> Assignment {
        self.pointer_meaning(self.lub(lub).device())
    }

    fn pointer_meaning(&self, pointer: u8) -> Assignment {
        match pointer {
            IGNORED_UNIT => Assignment::Ignored,
            number if self.pub_numbers().contains(&number) => Assignment::Device(number),
            _ => Assignment::Unassigned,
        }
    }

    pub fn device_of(&self, lub: LubNumber) -> Option<PubNumber> {
        match self.assignment(lub) {
            Assignment::Device(number) => Some(number),
            _ => None,
        }
    }

    pub fn address(&self, device: PubNumber) -> u16 {
        let entry = self.device(device);
        let address = DeviceAddress::default().with_channel_wrapping(entry.channel());
        address.with_unit_wrapping(entry.unit()).0
    }

    pub fn class(&self, device: PubNumber) -> Class {
        self.device(device).device_type().into()
    }

    pub fn device_at(&self, address: u16) -> Outcome<PubNumber> {
        let found = self
            .pub_numbers()
            .find(|&device| self.address(device) == address);
        found.ok_or_else(|| job_messages::device_not_defined(shown(address)).into())
    }

    /// A device's address, once something is attached there: an empty medium, if nothing else.
    pub fn mounted(&mut self, device: PubNumber) -> u16 {
        let address = self.address(device);
        if self.machine.device(address).is_none() {
            let empty: Device = match self.class(device) {
                Class::Reader => CardReader::default().into(),
                Class::Punch => CardPunch::default().into(),
                Class::Printer => Printer::new(self.code_page).into(),
                Class::Console => Console::new(self.code_page).into(),
                Class::Tape => TapeDrive::new(Tape::new(Format::Aws)).into(),
                Class::Disk => DiskDrive::new(Volume::new()).into(),
                Class::Other => return address,
            };
            self.machine.attach(address, empty);
            self.files.unsaved.push(address);
        }
        address
    }

    pub fn is_down(&self, device: PubNumber) -> bool {
        self.device(device).owners().mode() == 0
    }

    pub fn set_up(&mut self, device: PubNumber, is_up: bool) {
        let entry = self.device(device);
        let mode = match self.class(device) {
            _ if !is_up => 0,
            Class::Tape => Owners(entry.mode()).mode().max(1),
            _ => u8::MAX,
        };
        let owners = entry.owners().with_mode_wrapping(mode);
        self.device_mut(device).set_owners(owners);
    }

    /// The standard assignment, if a temporary one hides it.
    pub fn hidden_standard(&self, lub: LubNumber) -> Option<Assignment> {
        let jib = self.jib(*self.chain(self.lub(lub).jib()).first()?);
        jib.kind()
            .stored_standard()
            .then(|| self.pointer_meaning(jib.device()))
    }

    pub fn alternates(&self, lub: LubNumber) -> Vec<PubNumber> {
        let jibs = self
            .chain(self.lub(lub).jib())
            .into_iter()
            .map(|jib| self.jib(jib));
        jibs.filter(|jib| jib.kind().alternate())
            .map(|jib| jib.device())
            .collect()
    }

    pub fn assign(&mut self, lub: LubNumber, to: Assignment, is_temporary: bool) -> Outcome {
        self.restore_standard(lub);
        if is_temporary {
            self.store_standard(lub)?;
        } else {
            self.free_chain(lub);
        }
        self.lub_mut(lub).set_device(match to {
            Assignment::Unassigned => NO_ENTRY,
            Assignment::Ignored => IGNORED_UNIT,
            Assignment::Device(number) => number,
        });
        self.mark_owners();
        Ok(())
    }

    pub fn add_alternate(
        &mut self,
        lub: LubNumber,
        device: PubNumber,
        is_temporary: bool,
    ) -> Outcome {
        if is_temporary && self.hidden_standard(lub).is_none() {
            self.store_standard(lub)?;
        }
        let kind = JibKind::default()
            .with_alternate(true)
            .with_standard(!is_temporary);
        let jib = self.take_jib(lub, kind)?;
        self.jib_mut(jib).set_device(device);
        match self.chain(self.lub(lub).jib()).last() {
            Some(&last) => self.jib_mut(last).set_chain(jib),
            None => self.lub_mut(lub).set_jib(jib),
        }
        self.mark_owners();
        Ok(())
    }

    /// Makes the first alternate the unit's device, and that device its last alternate.
    pub fn switch_to_alternate(&mut self, lub: LubNumber) {
        let mut displaced = self.lub(lub).device();
        for jib in self.chain(self.lub(lub).jib()).into_iter().rev() {
            if self.jib(jib).kind().alternate() {
                let device = self.jib(jib).device();
                self.jib_mut(jib)
                    .set_device(std::mem::replace(&mut displaced, device));
            }
        }
        self.lub_mut(lub).set_device(displaced);
    }

    /// Ends the temporary assignments of these units.
    pub fn reset(&mut self, lubs: impl IntoIterator<Item = LubNumber>) {
        lubs.into_iter().for_each(|lub| self.restore_standard(lub));
        self.mark_owners();
    }

    /// Takes every device from a partition's programmer units.
    pub fn unassign(&mut self, area: Area) {
        for lub in self.programmer_lubs(area) {
            self.restore_standard(lub);
            self.free_chain(lub);
            self.lub_mut(lub).set_device(NO_ENTRY);
        }
        self.mark_owners();
    }

    /// The partitions that have a device.
    pub fn owners(&self, device: PubNumber) -> Vec<Area> {
        let owners = self.device(device).owners().0;
        Area::ALL
            .iter()
            .copied()
            .filter(|&area| owners & owner_bit(area) != 0)
            .collect()
    }

    fn mark_owners(&mut self) {
        let mut owners = vec![0; self.pub_numbers().len()];
        let programmers = Area::ALL
            .iter()
            .map(|&area| (area, self.programmer_lubs(area)));
        for (area, lubs) in programmers.chain([(Area::Bg, self.system_lubs())]) {
            for lub in lubs.map(|lub| self.lub(lub)) {
                let kept = self
                    .chain(lub.jib())
                    .into_iter()
                    .map(|jib| self.jib(jib).device());
                for device in kept.chain([lub.device()]) {
                    if let Some(bits) = owners.get_mut(usize::from(device)) {
                        *bits |= owner_bit(area);
                    }
                }
            }
        }
        for (device, bits) in self.pub_numbers().zip(owners) {
            let mode = self.device(device).owners().mode();
            self.device_mut(device)
                .set_owners(Owners(bits).with_mode_wrapping(mode));
        }
    }

    fn chain(&self, first: u8) -> Vec<u8> {
        let count = self.generation.iotab.jib;
        let exists = |jib: u8| (jib < count).then_some(jib);
        let jibs = std::iter::successors(exists(first), |&jib| exists(self.jib(jib).chain()));
        jibs.take(count.into()).collect()
    }

    fn store_standard(&mut self, lub: LubNumber) -> Outcome {
        let jib = self.take_jib(lub, JibKind::default().with_stored_standard(true))?;
        let (device, alternates) = (self.lub(lub).device(), self.lub(lub).jib());
        self.jib_mut(jib).set_device(device);
        self.jib_mut(jib).set_saved_jib(alternates);
        self.lub_mut(lub).set_jib(jib);
        Ok(())
    }

    fn restore_standard(&mut self, lub: LubNumber) {
        if self.hidden_standard(lub).is_some() {
            let stored = self.jib(self.lub(lub).jib());
            let (device, alternates) = (stored.device(), stored.saved_jib());
            self.free_chain(lub);
            self.lub_mut(lub).set_device(device);
            self.lub_mut(lub).set_jib(alternates);
        }
    }

    fn take_jib(&mut self, lub: LubNumber, kind: JibKind) -> Outcome<u8> {
        let free = self.chain(self.byte(self.tables.favp));
        let jib = *free.first().ok_or_else(job_messages::no_free_jib)?;
        self.set_byte(self.tables.favp, self.jib(jib).chain());
        let owner = owner_bit(self.lub_area(lub).unwrap_or(Area::Bg));
        self.jib_mut(jib).set_kind(JibKind(kind.0 | owner));
        self.jib_mut(jib).set_chain(NO_ENTRY);
        Ok(jib)
    }

    fn free_chain(&mut self, lub: LubNumber) {
        for jib in self.chain(self.lub(lub).jib()) {
            self.free_jib(jib);
        }
        self.lub_mut(lub).set_jib(NO_ENTRY);
    }

    pub(super) fn free_jib(&mut self, jib: u8) {
        let free = self.byte(self.tables.favp);
        self.jib_mut(jib).set_kind(JibKind::default());
        self.jib_mut(jib).set_chain(free);
        self.set_byte(self.tables.favp, jib);
    }
}
