//! Load (O) modules: linked programs, as a library or a `.load` file holds them.

mod segment;

use lommon_specs::s3::{self, DirectoryEntryValue, FetchTableEntry, LibraryKind, SECTOR_SIZE};

pub use segment::Segment;
pub(crate) use segment::{Extent, relative_disk_address};

use crate::object::{ADDRESS_SIZE, address_at};

/// A program whose segments have all been checked.
#[derive(Debug, Clone, PartialEq)]
pub struct LoadModule {
    entry: DirectoryEntryValue,
    /// The first sector of its `.load` file.
    header: Vec<u8>,
    sectors: Vec<u8>,
    root: Segment,
    overlays: Vec<Segment>,
    /// The relative disk address of each overlay.
    disk_addresses: Vec<u16>,
    fetch_table_offset: Option<u16>,
}

/// Why bytes are no load module.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// They are something else.
    #[error(
        "not a load module: it does not start with the directory entry of one; `lommon s3 link` makes one"
    )]
    NotALoadModule,
    /// The directory entry cannot be read or written.
    #[error("the directory entry: {0}")]
    Entry(#[from] lommon_field::Error),
    /// Sectors are missing.
    #[error("load module {name} is truncated: it has {found} of its {expected} bytes")]
    Truncated {
        /// The module.
        name: String,
        /// What its directory entry promises.
        expected: usize,
        /// What is there.
        found: usize,
    },
    /// A segment is damaged.
    #[error("load module {name}, {segment}: {cause}")]
    Segment {
        /// The module.
        name: String,
        /// `the root`, or `overlay` and its number.
        segment: String,
        /// What is wrong with it.
        cause: String,
    },
}

/// Whether these bytes start as a `.load` file does.
pub fn is_load_module(bytes: &[u8]) -> bool {
    s3::DirectoryEntry::new(bytes).is_ok_and(|entry| entry.library() == LibraryKind::LOAD)
}

impl LoadModule {
    /// Reads a `.load` file: a sector that starts with the directory entry, then the member.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        if !is_load_module(bytes) {
            return Err(Error::NotALoadModule);
        }
        let entry = s3::DirectoryEntry::new(bytes)?.to_value()?;
        Self::from_member(entry, bytes.get(SECTOR_SIZE..).unwrap_or_default().to_vec())
    }

    /// Takes a library member.
    pub fn from_member(entry: DirectoryEntryValue, mut sectors: Vec<u8>) -> Result<Self, Error> {
        if entry.library != LibraryKind::LOAD {
            return Err(Error::NotALoadModule);
        }
        let (expected, found) = (
            usize::from(entry.total_sectors) * SECTOR_SIZE,
            sectors.len(),
        );
        if found < expected {
            let name = entry.name;
            return Err(Error::Truncated {
                name,
                expected,
                found,
            });
        }
        sectors.truncate(expected);
        let mut header = entry.to_bytes()?;
        header.resize(SECTOR_SIZE, 0);
        let mut module = Self {
            entry,
            header,
            sectors,
            root: Segment::default(),
            overlays: Vec::new(),
            disk_addresses: Vec::new(),
            fetch_table_offset: None,
        };
        module
            .read_root()
            .map_err(|cause| module.damaged("the root".to_owned(), cause))?;
        while module.read_next_overlay().map_err(|cause| {
            module.damaged(format!("overlay {}", module.overlays.len() + 1), cause)
        })? {}
        Ok(module)
    }

    /// The content of its `.load` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        [self.header.as_slice(), &self.sectors].concat()
    }

    /// Its directory entry.
    pub fn entry(&self) -> &DirectoryEntryValue {
        &self.entry
    }

    /// The member, as a library holds it.
    pub fn sectors(&self) -> &[u8] {
        &self.sectors
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.entry.name
    }

    /// The address that its first byte is linked to.
    pub fn link_address(&self) -> u16 {
        self.entry.link_address
    }

    /// Where it starts, as linked.
    pub fn start_address(&self) -> u16 {
        self.entry.start_address
    }

    /// The bytes of storage that its directory entry asks for.
    pub fn core_size(&self) -> usize {
        segment::count(self.entry.core_size) * s3::PAGE_SIZE
    }

    /// Its attributes.
    pub fn attributes(&self) -> s3::Attributes {
        self.entry.attributes
    }

    /// What is loaded first and stays in storage.
    pub fn root(&self) -> &Segment {
        &self.root
    }

    /// Its overlays, from number 1.
    pub fn overlays(&self) -> &[Segment] {
        &self.overlays
    }

    /// The number and the segment of the overlay that a fetch table entry's disk address names.
    pub(crate) fn overlay_at(&self, disk_address: u16) -> Option<(u8, &Segment)> {
        let index = self
            .disk_addresses
            .iter()
            .position(|&at| at == disk_address)?;
        Some((index as u8 + 1, &self.overlays[index]))
    }

    /// How far the fetch table is from the root's first byte, if there are overlays.
    pub fn fetch_table_offset(&self) -> Option<u16> {
        self.fetch_table_offset
    }

    fn damaged(&self, segment: String, cause: String) -> Error {
        let name = self.entry.name.clone();
        Error::Segment {
            name,
            segment,
            cause,
        }
    }

    fn read_root(&mut self) -> Result<(), String> {
        let extent = Extent {
            text_sectors: self.entry.text_sectors,
            rld_offset: self.entry.rld_offset,
        };
        let (root, rest) = Segment::read(self.entry.link_address, extent, &self.sectors)?;
        if self.entry.attributes.overlay() {
            let offset = rest
                .get(..ADDRESS_SIZE)
                .ok_or("the fetch table's offset is missing")?;
            self.fetch_table_offset = Some(address_at(offset, 0));
        }
        self.root = root;
        Ok(())
    }

    /// False at the end of the fetch table.
    fn read_next_overlay(&mut self) -> Result<bool, String> {
        let Some(table) = self.fetch_table_offset else {
            return Ok(false);
        };
        let offset = usize::from(table) + self.overlays.len() * FetchTableEntry::SIZE;
        let bytes = self.root.text.get(offset..).unwrap_or_default();
        if bytes.first() == Some(&s3::FETCH_TABLE_END) {
            return Ok(false);
        }
        let entry = FetchTableEntry::new(bytes).ok();
        let entry = entry.filter(|_| self.overlays.len() < s3::MOST_OVERLAYS);
        let entry = entry.ok_or("the fetch table has no end")?;
        let extent = Extent {
            text_sectors: entry.text_sectors(),
            rld_offset: entry.rld_offset(),
        };
        let start = segment::sector_number(entry.disk_address()) * SECTOR_SIZE;
        let sectors = self.sectors.get(start..).unwrap_or_default();
        let (overlay, _) = Segment::read(entry.load_address(), extent, sectors)?;
        self.disk_addresses.push(entry.disk_address());
        self.overlays.push(overlay);
        Ok(true)
    }
}
