//! What a pack holds, as data and as a printed directory.

use std::fmt;

use lommon_specs::s3::{DirectoryEntryValue, PAGE_SIZE, olink};

use super::{Address, Error, Library, Pack, Retain};

/// A member as its directory describes it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// Its kind.
    pub library: Library,
    /// Its name.
    pub name: String,
    /// Whether it stays until it is deleted.
    pub permanent: bool,
    /// Its first sector.
    pub address: Address,
    /// How many it has.
    pub sectors: usize,
    /// The whole entry of an O or R member.
    pub module: Option<DirectoryEntryValue>,
}

impl Entry {
    /// The RETAIN code that would catalog it as it is.
    pub fn retain(&self) -> Retain {
        if self.permanent {
            Retain::Permanent
        } else {
            Retain::Temporary
        }
    }

    /// An object module's category.
    pub fn category(&self) -> Option<u8> {
        let module = self
            .module
            .as_ref()
            .filter(|_| self.library == Library::Object)?;
        // The two fields share a byte.
        Some(module.text_sectors)
    }

    /// The bytes of storage that a load module needs.
    pub fn core_size(&self) -> Option<usize> {
        let module = self
            .module
            .as_ref()
            .filter(|_| self.library == Library::Load)?;
        Some(match module.core_size {
            0 => (usize::from(u8::MAX) + 1) * PAGE_SIZE,
            pages => usize::from(pages) * PAGE_SIZE,
        })
    }

    /// A module's attributes, in the words of the ATTR keyword.
    pub fn attributes(&self) -> Vec<&'static str> {
        let bits = self.module.as_ref().map_or(0, |entry| entry.attributes.0);
        let all = olink::Attribute::ALL.iter();
        let set = all.filter(|attribute| attribute.value() & u32::from(bits) != 0);
        set.map(|attribute| attribute.word()).collect()
    }
}

/// How full a library is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Space {
    /// Its sectors, without an object directory's.
    pub sectors: usize,
    /// Those that are unused, gaps included.
    pub free_sectors: usize,
    /// Unused directory entries. The source directory grows as it needs, and has no such figure.
    pub free_entries: Option<usize>,
}

/// The directories of a pack. It prints as a table.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Listing {
    /// The pack's name.
    pub name: String,
    /// The source library, if it has one.
    pub source: Option<Space>,
    /// The object library, if it has one.
    pub object: Option<Space>,
    /// The number of its active checkpoint.
    pub checkpoint: Option<u8>,
    /// The members, in the order of the directories.
    pub entries: Vec<Entry>,
}

impl Pack {
    /// What the pack holds.
    pub fn listing(&self) -> Result<Listing, Error> {
        let libraries = self.libraries()?;
        Ok(Listing {
            name: self.name(),
            entries: libraries.entries(),
            source: libraries.sources.map(|sources| sources.usage()),
            object: libraries.objects.map(|objects| objects.usage()),
            checkpoint: self.checkpoint(),
        })
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "PACK {}", self.name)?;
        for (title, space) in [("SOURCE", self.source), ("OBJECT", self.object)] {
            match space {
                Some(space) => writeln!(f, "{title} LIBRARY: {space}")?,
                None => writeln!(f, "NO {title} LIBRARY")?,
            }
        }
        if let Some(number) = self.checkpoint {
            writeln!(f, "CHECKPOINT {number} IS ACTIVE")?;
        }
        if !self.entries.is_empty() {
            writeln!(
                f,
                "\nTYPE NAME   RETAIN C/S  SECTORS CATEGORY LINK START  CORE LEVEL ATTRIBUTES"
            )?;
        }
        let mut entries = self.entries.iter();
        entries.try_for_each(|entry| writeln!(f, "{}", row(entry).trim_end()))
    }
}

impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} OF {} SECTORS FREE", self.free_sectors, self.sectors)?;
        (self.free_entries).map_or(Ok(()), |entries| write!(f, ", {entries} ENTRIES FREE"))
    }
}

fn row(entry: &Entry) -> String {
    let details = match (&entry.module, entry.core_size(), entry.category()) {
        (Some(module), Some(size), _) => {
            let (link, start, level) = (module.link_address, module.start_address, module.level);
            format!("{:8} {link:04X}  {start:04X} {size:5} {level:5}", "")
        }
        (_, _, Some(category)) => format!("{category:8}"),
        _ => String::new(),
    };
    format!(
        "{:4} {:6} {:6} {:04X} {:7} {details:31} {}",
        entry.library,
        entry.name,
        entry.retain().word(),
        entry.address.cs(),
        entry.sectors,
        entry.attributes().join(","),
    )
}
