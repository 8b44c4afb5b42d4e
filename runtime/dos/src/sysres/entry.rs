//! The entries of the three kinds of directory (Figures 6, 8 and 10).

use lommon_media::ckd::{Address, Volume};
use lommon_specs::dos::{
    BookEntry, BookEntryValue, DIRECTORY_END, ModuleEntry, ModuleEntryValue, PhaseEntry,
    PhaseEntryValue,
};

use super::{Area, Error, Library, book};

/// What a directory says of one member.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// A book's name starts with its sublibrary, as in `A.READ`.
    pub name: String,
    /// Of its first block.
    pub disk_address: Address,
    /// How many blocks it has.
    pub blocks: usize,
    /// A phase's load address.
    pub address: u32,
    /// A phase's entry point.
    pub entry: u32,
    /// How much of its last block a phase fills.
    pub last_block_bytes: u16,
}

/// A member apart from any pack: its entry, which has no disk address yet, and its blocks.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) entry: Entry,
    pub(super) data: Vec<u8>,
}

impl Member {
    /// Checks that `entry` can be written in the library's directory.
    pub(super) fn new(library: Library, mut entry: Entry, data: Vec<u8>) -> Result<Self, Error> {
        entry.blocks = data.len().div_ceil(library.shape().block_size.into());
        let refuse = |cause| Error::BadMember {
            name: entry.name.clone(),
            cause,
        };
        if entry.name.trim().is_empty() || entry.name.starts_with([' ']) {
            return Err(refuse("it has no name".to_owned()));
        }
        if entry.name.starts_with(DIRECTORY_END) {
            return Err(refuse(format!("{DIRECTORY_END} would end the directory")));
        }
        encode(library, &entry).map_err(|error| refuse(error.to_string()))?;
        Ok(Self { entry, data })
    }
}

impl Entry {
    pub(super) fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..Self::default()
        }
    }

    /// The blocks of the member, which lies in `members`.
    pub(super) fn read(&self, volume: &Volume, members: &Area) -> Result<Member, Error> {
        let first = members.block(self.disk_address);
        let first = first.filter(|first| first + self.blocks <= members.blocks());
        let first = first
            .ok_or_else(|| Error::Damaged(format!("{} lies outside its library", self.name)))?;
        let mut data = Vec::with_capacity(self.blocks * members.block_size);
        for block in first..first + self.blocks {
            data.extend(members.read(volume, block)?);
        }
        let entry = self.clone();
        Ok(Member { entry, data })
    }
}

pub(super) fn size(library: Library) -> usize {
    match library {
        Library::CoreImage => PhaseEntry::SIZE,
        Library::Relocatable => ModuleEntry::SIZE,
        Library::Source => BookEntry::SIZE,
    }
}

/// A directory's entries up to its end. A deleted one is `None`.
pub(super) fn read_all(
    volume: &Volume,
    area: &Area,
    library: Library,
) -> Result<Vec<Option<Entry>>, Error> {
    let mut slots = Vec::new();
    for block in 0..area.blocks() {
        for bytes in area.read(volume, block)?.chunks(size(library)) {
            let entry = decode(library, bytes)?;
            if entry.name.starts_with(DIRECTORY_END) {
                return Ok(slots);
            }
            let is_deleted = entry.name.starts_with([' ', '\0']) || entry.name.is_empty();
            slots.push(Some(entry).filter(|_| !is_deleted));
        }
    }
    Ok(slots)
}

/// Writes as many entries as the directory holds, and its end if there is room.
pub(super) fn write_all<'a>(
    volume: &mut Volume,
    area: &Area,
    library: Library,
    slots: impl Iterator<Item = Option<&'a Entry>>,
) -> Result<(), Error> {
    let (deleted, end) = (Entry::default(), Entry::named(DIRECTORY_END));
    let mut data = Vec::new();
    for slot in slots {
        data.extend(encode(library, slot.unwrap_or(&deleted))?);
    }
    data.extend(encode(library, &end)?);
    data.truncate(area.blocks() * area.block_size);
    area.erase(volume)?;
    area.write(volume, 0, &data)
}

fn decode(library: Library, bytes: &[u8]) -> Result<Entry, Error> {
    let at = |cylinder: u8, head, record| Address {
        cylinder: cylinder.into(),
        head,
        record,
    };
    Ok(match library {
        Library::CoreImage => {
            let it = PhaseEntry::new(bytes)?;
            Entry {
                name: it.name().to_string(),
                disk_address: at(it.cylinder(), it.head().into(), it.record()),
                blocks: it.blocks().into(),
                address: it.address(),
                entry: it.entry(),
                last_block_bytes: it.last_block_bytes(),
            }
        }
        Library::Relocatable => {
            let it = ModuleEntry::new(bytes)?;
            Entry {
                disk_address: at(it.cylinder(), it.head(), it.record()),
                blocks: it.blocks().into(),
                ..Entry::named(&it.name().to_string())
            }
        }
        Library::Source => {
            let it = BookEntry::new(bytes)?;
            let sublibrary = it.sublibrary().chars().next().unwrap_or(' ');
            Entry {
                disk_address: at(it.cylinder(), it.head().into(), it.record()),
                blocks: it.blocks().into(),
                ..Entry::named(&book::full_name(sublibrary, &it.name().to_string()))
            }
        }
    })
}

fn encode(library: Library, entry: &Entry) -> Result<Vec<u8>, lommon_field::Error> {
    let Address { head, record, .. } = entry.disk_address;
    let cylinder = entry.disk_address.cylinder as u8;
    // No library has room for a member whose count does not fit.
    let blocks = entry.blocks as u16;
    match library {
        Library::CoreImage => PhaseEntryValue {
            name: entry.name.clone(),
            address: entry.address,
            blocks: blocks as u8,
            entry: entry.entry,
            cylinder,
            head: head as u8,
            record,
            last_block_bytes: entry.last_block_bytes,
        }
        .to_bytes(),
        Library::Relocatable => ModuleEntryValue {
            name: entry.name.clone(),
            blocks,
            cylinder,
            head,
            record,
        }
        .to_bytes(),
        Library::Source => BookEntryValue {
            sublibrary: entry.name.chars().take(1).collect(),
            name: entry.name.chars().skip(2).collect(),
            cylinder,
            head: head as u8,
            record,
            blocks,
        }
        .to_bytes(),
    }
}
