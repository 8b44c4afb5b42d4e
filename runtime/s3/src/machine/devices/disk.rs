//! The 5444 Disk Storage Drive: a removable pack and a fixed one under one arm.

use std::cmp::Ordering;

use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{
    Device, DeviceQ, DiskCommand, DiskControlField, DiskControlFieldMut, DiskControlFieldPlace,
    DiskRegister, DiskScan, DiskStatus, DiskTransfer, SCAN_WILDCARD, SECTOR_SIZE,
    SECTORS_PER_TRACK,
};

use super::{Storage, Trouble, no_pack};
use crate::library::{Address, Drives, Pack};

const SECTORS_PER_CYLINDER: usize = 2 * SECTORS_PER_TRACK;

pub(super) fn drive(q: DeviceQ) -> usize {
    usize::from(q.device() == Device::DISK_2)
}

pub(super) fn unit(q: DeviceQ) -> Unit {
    [[Unit::R1, Unit::F1], [Unit::R2, Unit::F2]][drive(q)][usize::from(q.m())]
}

pub(super) fn ipl(packs: &Drives, unit: Unit, storage: &mut Storage) -> Result<(), Trouble> {
    let pack = packs.get(unit).ok_or_else(|| no_pack(unit))?;
    storage.write(0, &pack.as_bytes()[..SECTOR_SIZE]);
    Ok(())
}

/// What is done with each sector.
#[derive(Clone, Copy)]
enum Transfer {
    Read,
    Verify,
    Write,
    /// Fills it with one byte.
    Format,
    /// Stops at a sector that is equal, or that compares so with storage.
    Scan(Ordering),
}

#[derive(Default)]
pub(super) struct Drive {
    pub(super) cylinder: u8,
    pub(super) head: bool,
    pub(super) data_address: u16,
    pub(super) control_address: u16,
    pub(super) found: bool,
    scan_equal: bool,
    errors: DiskStatus,
    /// The sector that comes under the head next.
    rotation: usize,
}

impl Drive {
    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        storage: &mut Storage,
        pack: &mut Pack,
    ) -> Result<(), Trouble> {
        let mut bytes = DiskControlField::BLANK;
        bytes.copy_from_slice(&storage.read(self.control_address, DiskControlField::SIZE));
        let mut field = DiskControlFieldMut::from_array(&mut bytes);
        (self.errors, self.found, self.scan_equal) = Default::default();
        match (DiskCommand(q.n()), DiskTransfer(r)) {
            (DiskCommand::SEEK, _) => self.seek(field.view()),
            (DiskCommand::READ, DiskTransfer::IDENTIFIER) => self.read_identifier(&mut field),
            (command, _) => {
                let transfer = transfer(command, r).ok_or(Trouble::NoSuchFunction)?;
                self.transfer(transfer, &mut field, storage, pack);
            }
        }
        storage.write(self.control_address, &bytes);
        Ok(())
    }

    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Option<()> {
        match DiskRegister(q.n()) {
            DiskRegister::DATA_ADDRESS => self.data_address = value,
            DiskRegister::CONTROL_ADDRESS => self.control_address = value,
            _ => return None,
        }
        Some(())
    }

    pub(super) fn sense(&self, q: DeviceQ, mounted: bool) -> Option<u16> {
        let status = (self.errors.with_intervention(!mounted))
            .with_scan_equal(self.scan_equal)
            .with_cylinder_zero(self.cylinder == 0);
        match DiskRegister(q.n()) {
            DiskRegister::STATUS => Some(status.0),
            DiskRegister::MORE_STATUS => Some(0),
            DiskRegister::DATA_ADDRESS => Some(self.data_address),
            DiskRegister::CONTROL_ADDRESS => Some(self.control_address),
            _ => None,
        }
    }

    pub(super) fn has_error(&self) -> bool {
        self.errors != DiskStatus::default()
    }

    pub(super) fn problem(&self, unit: Unit) -> Option<String> {
        let reason = || format!("{unit} has the error status X'{:04X}'", self.errors.0);
        self.has_error().then(reason)
    }

    /// A seek back past cylinder 0 ends there, which is how programs find it.
    fn seek(&mut self, field: DiskControlField) {
        self.head = field.place().head();
        if !field.place().forward() {
            self.cylinder = self.cylinder.saturating_sub(field.count());
            return;
        }
        let target = self.cylinder.checked_add(field.count());
        let target = target.filter(|&cylinder| address(cylinder, 0).is_some());
        self.errors = self.errors.with_seek_check(target.is_none());
        self.cylinder = target.unwrap_or(0);
    }

    fn read_identifier(&mut self, field: &mut DiskControlFieldMut) {
        field.set_flag(0);
        field.set_cylinder(self.cylinder);
        field.set_place(place(self.track_start() + self.rotation));
        self.rotation = (self.rotation + 1) % SECTORS_PER_TRACK;
    }

    fn track_start(&self) -> usize {
        usize::from(self.head) * SECTORS_PER_TRACK
    }

    /// Crosses from the first track to the second, and stops at the cylinder's end.
    fn transfer(
        &mut self,
        transfer: Transfer,
        field: &mut DiskControlFieldMut,
        storage: &mut Storage,
        pack: &mut Pack,
    ) {
        if let Transfer::Format = transfer {
            field.set_cylinder(self.cylinder);
            field.set_place(place(self.track_start()));
            field.set_count(SECTORS_PER_TRACK as u8 - 1);
        }
        let start = field.view().place();
        let sector = usize::from(start.sector());
        if field.view().cylinder() != self.cylinder || sector >= SECTORS_PER_TRACK {
            self.errors = self.errors.with_no_record(true);
            return;
        }
        let first = usize::from(start.head()) * SECTORS_PER_TRACK + sector;
        for sector in first..=first + usize::from(field.view().count()) {
            let Some(address) = address(self.cylinder, sector) else {
                self.errors = self.errors.with_end_of_cylinder(true);
                return;
            };
            self.transfer_sector(transfer, address, storage, pack);
            field.set_place(place(sector));
            field.set_count(field.view().count().wrapping_sub(1));
            if self.found {
                return;
            }
        }
    }

    fn transfer_sector(
        &mut self,
        how: Transfer,
        at: Address,
        storage: &mut Storage,
        pack: &mut Pack,
    ) {
        let data = storage.read(self.data_address, SECTOR_SIZE);
        match how {
            Transfer::Read => self.data_address = storage.write(self.data_address, pack.sector(at)),
            Transfer::Verify => {}
            Transfer::Write => {
                pack.sector_mut(at).copy_from_slice(&data);
                self.data_address = self.data_address.wrapping_add(SECTOR_SIZE as u16);
            }
            Transfer::Format => pack.sector_mut(at).fill(data[0]),
            Transfer::Scan(wanted) => {
                let order = scan(pack.sector(at), &data);
                self.scan_equal = order.is_eq();
                self.found = order.is_eq() || order == wanted;
            }
        }
    }
}

fn transfer(command: DiskCommand, r: u8) -> Option<Transfer> {
    Some(match (command, DiskTransfer(r), DiskScan(r)) {
        (DiskCommand::READ, DiskTransfer::DATA | DiskTransfer::DIAGNOSTIC, _) => Transfer::Read,
        (DiskCommand::READ, DiskTransfer::VERIFY, _) => Transfer::Verify,
        (DiskCommand::WRITE, DiskTransfer::DATA, _) => Transfer::Write,
        (DiskCommand::WRITE, DiskTransfer::IDENTIFIER, _) => Transfer::Format,
        (DiskCommand::SCAN, _, DiskScan::EQUAL) => Transfer::Scan(Ordering::Equal),
        (DiskCommand::SCAN, _, DiskScan::LOW_OR_EQUAL) => Transfer::Scan(Ordering::Less),
        (DiskCommand::SCAN, _, DiskScan::HIGH_OR_EQUAL) => Transfer::Scan(Ordering::Greater),
        _ => return None,
    })
}

fn scan(sector: &[u8], key: &[u8]) -> Ordering {
    let mut pairs = sector.iter().zip(key);
    let difference = pairs.find(|&(byte, key)| *key != SCAN_WILDCARD && byte != key);
    difference.map_or(Ordering::Equal, |(byte, key)| byte.cmp(key))
}

/// A sector counted from the start of its cylinder.
fn address(cylinder: u8, sector: usize) -> Option<Address> {
    let index = usize::from(cylinder) * SECTORS_PER_CYLINDER + sector;
    Address::from_index(index).filter(|_| sector < SECTORS_PER_CYLINDER)
}

fn place(sector: usize) -> DiskControlFieldPlace {
    DiskControlFieldPlace::default()
        .with_head(sector >= SECTORS_PER_TRACK)
        .with_sector_wrapping((sector % SECTORS_PER_TRACK) as u8)
}
