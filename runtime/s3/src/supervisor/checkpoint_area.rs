//! A checkpoint as its pack holds it: SY21-0530 Figures 25 and 26.

use lommon_field::CodePage;
use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{
    CHAIN_IMAGE, CheckpointEntry, CheckpointEntryKind as Kind, CheckpointEntryValue,
    CheckpointParameters, CheckpointParametersValue, CheckpointTape, CheckpointTapeValue,
    CheckpointWorkArea, CheckpointWorkAreaMut, CheckpointWorkAreaValue, SECTOR_SIZE, STORAGE_SIZE,
    VolumeLabel,
};

use super::{Error, PROGRAM_START, checksum};
use crate::library::{Address, Pack};
use crate::machine::TapeUnit;

/// The sectors of the area, after that of the table.
const DATA_SECTOR: usize = 1;
const WORK_SECTOR: usize = 2;
const PROGRAM_SECTOR: usize = 3;
const AREA_SIZE: usize = PROGRAM_SECTOR * SECTOR_SIZE + STORAGE_SIZE - PROGRAM_START as usize;

const PACK_KINDS: [(Unit, Kind); 4] = [
    (Unit::R1, Kind::PACK_R1),
    (Unit::F1, Kind::PACK_F1),
    (Unit::R2, Kind::PACK_R2),
    (Unit::F2, Kind::PACK_F2),
];

/// Bytes, and the address of the first.
type Region = (u16, Vec<u8>);

#[derive(Default)]
pub(super) struct Checkpoint {
    /// Parts of the supervisor's storage.
    pub(super) regions: Vec<Region>,
    pub(super) packs: Vec<(Unit, String)>,
    pub(super) parameters: CheckpointParametersValue,
    /// For whoever reads the table. A restart has the work area's fuller account.
    pub(super) tapes: Vec<CheckpointTapeValue>,
    pub(super) work_area: CheckpointWorkAreaValue,
    pub(super) program: Region,
}

/// The first sector of a pack's checkpoint area, if it has one that is large enough.
pub(super) fn area_address(pack: &Pack) -> Option<Address> {
    let area = pack.checkpoint_area().ok()?;
    Address::from_cs(pack.label().rollout_area()).filter(|_| area.len() >= AREA_SIZE)
}

impl Checkpoint {
    pub(super) fn write(&self, pack: &mut Pack, unit: Unit) -> Result<(), Error> {
        let mut table = Table::new(area_address(pack).ok_or_else(|| damaged(pack, unit))?);
        let (before, after): (Vec<_>, _) = self.regions.iter().partition(|it| it.0 < CHAIN_IMAGE);
        before
            .into_iter()
            .try_for_each(|region| table.add_region(region))?;
        for (unit, name) in &self.packs {
            let kind = PACK_KINDS.iter().find(|kind| kind.0 == *unit);
            table.add(kind.map_or(Kind::NONE, |kind| kind.1), &pack_name(name), 0)?;
        }
        after
            .into_iter()
            .try_for_each(|region| table.add_region(region))?;
        table.add(Kind::PARAMETERS, &self.parameters.to_bytes()?, 0)?;
        table.add(Kind::PARAMETERS, &self.tape_list()?, 0)?;
        table.add_program(&self.program)?;

        let mut area = Vec::with_capacity(AREA_SIZE);
        for sector in [table.entries, table.data, self.work_area.to_bytes()?] {
            area.extend(sector);
            area.resize(area.len().next_multiple_of(SECTOR_SIZE), 0);
        }
        area.extend(&self.program.1);
        let sum = area_checksum(&area);
        CheckpointWorkAreaMut::new(&mut area[WORK_SECTOR * SECTOR_SIZE..])?.set_checksum(sum);
        pack.checkpoint_area_mut()?[..AREA_SIZE].copy_from_slice(&area);
        Ok(())
    }

    pub(super) fn read(pack: &Pack, unit: Unit) -> Result<Self, Error> {
        let area = pack.checkpoint_area()?;
        let read = |start| Self::from_area(&area[..AREA_SIZE], start);
        area_address(pack)
            .and_then(read)
            .ok_or_else(|| damaged(pack, unit))
    }

    fn from_area(area: &[u8], start: Address) -> Option<Self> {
        let work_area = CheckpointWorkArea::new(&area[WORK_SECTOR * SECTOR_SIZE..]).ok()?;
        (work_area.checksum() == area_checksum(area)).then_some(())?;
        let mut checkpoint = Self {
            work_area: work_area.to_value().ok()?,
            ..Self::default()
        };
        let entries = area[..SECTOR_SIZE]
            .as_chunks()
            .0
            .iter()
            .map(CheckpointEntry::from_array);
        for entry in entries.take_while(|entry| entry.kind() != Kind::NONE) {
            let sector = Address::from_cs(entry.disk_address())?
                .index()
                .checked_sub(start.index())?;
            let from = area.get(sector * SECTOR_SIZE + usize::from(entry.displacement())..)?;
            checkpoint.take(entry, from)?;
        }
        Some(checkpoint)
    }

    /// Takes what an entry points at from the front of `from`.
    fn take(&mut self, entry: CheckpointEntry, from: &[u8]) -> Option<()> {
        let data = from.get(..=entry.length().into())?;
        match entry.kind() {
            Kind::PROGRAM => {
                let length = (usize::from(entry.sectors()) + 1) * SECTOR_SIZE;
                self.program = (entry.address(), from.get(..length)?.to_vec());
            }
            Kind::STORAGE => {
                let first = entry.address().checked_sub(entry.length().into())?;
                self.regions.push((first, data.to_vec()));
            }
            Kind::PARAMETERS if data.len() == CheckpointParameters::SIZE => {
                self.parameters = CheckpointParameters::new(data).ok()?.to_value().ok()?;
            }
            Kind::PARAMETERS => {}
            kind => {
                let (unit, _) = PACK_KINDS.into_iter().find(|pack| pack.1 == kind)?;
                let name = CodePage::Cp037.decode_text(data);
                self.packs
                    .push((unit, name.trim_end_matches(' ').to_owned()));
            }
        }
        Some(())
    }

    fn tape_list(&self) -> Result<Vec<u8>, Error> {
        let mut list = Vec::new();
        self.tapes
            .iter()
            .try_for_each(|tape| tape.append_to(&mut list))?;
        list.resize(TapeUnit::ALL.len() * CheckpointTape::SIZE, 0);
        Ok(list)
    }
}

/// The table of entries and the sector that they point into, as they grow.
struct Table {
    start: Address,
    entries: Vec<u8>,
    data: Vec<u8>,
}

impl Table {
    fn new(start: Address) -> Self {
        let (entries, data) = Default::default();
        Self {
            start,
            entries,
            data,
        }
    }

    fn add(&mut self, kind: Kind, data: &[u8], address: u16) -> Result<(), Error> {
        let entry = CheckpointEntryValue {
            kind,
            disk_address: self.disk_address(DATA_SECTOR),
            displacement: self.data.len() as u8,
            length: (data.len() - 1) as u8,
            address,
            ..Default::default()
        };
        self.data.extend(data);
        Ok(entry.append_to(&mut self.entries)?)
    }

    fn add_region(&mut self, (first, bytes): &Region) -> Result<(), Error> {
        self.add(Kind::STORAGE, bytes, first + (bytes.len() - 1) as u16)
    }

    fn add_program(&mut self, (first, bytes): &Region) -> Result<(), Error> {
        let entry = CheckpointEntryValue {
            kind: Kind::PROGRAM,
            disk_address: self.disk_address(PROGRAM_SECTOR),
            sectors: (bytes.len() / SECTOR_SIZE - 1) as u8,
            address: *first,
            ..Default::default()
        };
        Ok(entry.append_to(&mut self.entries)?)
    }

    fn disk_address(&self, sector: usize) -> u16 {
        Address::from_index(self.start.index() + sector).map_or(0, |address| address.cs())
    }
}

fn damaged(pack: &Pack, unit: Unit) -> Error {
    let disk_address = pack.label().rollout_area();
    Error::DamagedCheckpoint { unit, disk_address }
}

fn pack_name(name: &str) -> Vec<u8> {
    let mut bytes = CodePage::Cp037.encode_text(name).unwrap_or_default();
    bytes.resize(VolumeLabel::NAME.len(), CodePage::Cp037.blank());
    bytes
}

/// Of everything but the checksum itself, which leads the work area.
fn area_checksum(area: &[u8]) -> u32 {
    let (front, rest) = area.split_at(WORK_SECTOR * SECTOR_SIZE);
    checksum(
        checksum(0, front),
        &rest[CheckpointWorkArea::CHECKSUM.end..],
    )
}
