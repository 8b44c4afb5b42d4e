//! Object (R) modules: what a compiler writes and the linkage editor reads (SY21-0530, Figure 2).

mod read;
mod write;

use lommon_specs::s3;

pub(crate) use read::{first_length, first_name};
pub use read::{is_object, read};

/// The bytes in each record of a module.
pub(crate) const RECORD_SIZE: usize = s3::EndOfFileRecord::SIZE;

/// The bytes in an address.
pub(crate) const ADDRESS_SIZE: usize = size_of::<u16>();

/// One module, apart from how it is cut into records. To build one, fill in the default.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ObjectModule {
    /// Up to six characters.
    pub name: String,
    /// The assembled address of its first byte.
    pub start: u16,
    /// Its length, reserved storage included.
    pub length: u16,
    /// 0 for the root, 1-7 for a system overlay, 8-127 for a user overlay. With 128 added, the
    /// module starts on a 256-byte boundary.
    pub category: u8,
    /// Its entry points.
    pub entries: Vec<Entry>,
    /// What it needs from outside.
    pub externals: Vec<External>,
    /// Its bytes. Where two runs overlap, the later one counts.
    pub text: Vec<Text>,
    /// The assembled address where a program starts if this is its mainline.
    pub start_control: Option<u16>,
}

/// A name that other modules may use.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Up to six characters.
    pub name: String,
    /// Its assembled address.
    pub address: u16,
}

impl Entry {
    /// An entry point at this assembled address.
    pub fn new(name: impl Into<String>, address: u16) -> Self {
        Self {
            name: name.into(),
            address,
        }
    }
}

/// Something whose address the linkage editor supplies.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum External {
    /// An EXTRN.
    Name {
        /// Up to six characters.
        name: String,
        /// It is not looked for in libraries, and is 0 if the program lacks it.
        weak: bool,
        /// It is declared to be an entry point, not a module.
        entry_point: bool,
    },
    /// The common area at the start of the program.
    GlobalCommon {
        /// The bytes of it that this module uses.
        length: u16,
    },
    /// The common area after that one.
    LocalCommon {
        /// The bytes of it that this module uses.
        length: u16,
    },
}

/// A run of bytes with no hole.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// The assembled address of the first byte.
    pub address: u16,
    /// Any number of bytes.
    pub bytes: Vec<u8>,
    /// The addresses among them.
    pub relocations: Vec<Relocation>,
}

impl Text {
    /// A run that has no addresses in it yet.
    pub fn new(address: u16, bytes: Vec<u8>) -> Self {
        Self {
            address,
            bytes,
            relocations: Vec::new(),
        }
    }
}

/// Two bytes of text that hold an address.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relocation {
    /// Where the left byte is in [`Text::bytes`].
    pub offset: usize,
    /// What the address is of.
    pub target: Target,
}

impl Relocation {
    /// The address whose left byte is at `offset`.
    pub fn new(offset: usize, target: Target) -> Self {
        Self { offset, target }
    }
}

/// What an address refers to. An index is one into [`ObjectModule::externals`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// This module. The bytes hold the assembled address.
    Local,
    /// An external, for which a transfer vector may stand in. The bytes hold 0.
    External(usize),
    /// The true address of an external, plus the constant that the bytes hold.
    ExternalPlus(usize),
}

/// Why bytes are no module, or a module has no bytes.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A record breaks the format.
    #[error("record {number}: {cause}")]
    Record {
        /// Counted from 1.
        number: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// A module's parts do not agree.
    #[error("module {name}: {cause}")]
    Module {
        /// The module.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// There is no module at all.
    #[error("it holds no object module")]
    Empty,
}

impl ObjectModule {
    /// Checks that its text, entry points and relocations lie within it.
    pub fn check(&self) -> Result<(), Error> {
        let entries = self.entries.iter().map(|entry| self.check_entry(entry));
        let text = self.text.iter().map(|text| self.check_text(text));
        let checked: Result<(), String> = entries.chain(text).collect();
        checked
            .and_then(|()| self.check_start_control())
            .map_err(|cause| self.error(cause))
    }

    /// How far an assembled address is from the module's first byte.
    pub(crate) fn offset_of(&self, address: u16) -> usize {
        address.wrapping_sub(self.start).into()
    }

    /// Its bytes as they lie in storage, with zeros in the holes, and the relocations that no later
    /// text overwrites, in rising order. The module must have passed [`check`](Self::check).
    pub(crate) fn image(&self) -> (Vec<u8>, Vec<Relocation>) {
        let mut bytes = vec![0; self.length.into()];
        let mut relocations = std::collections::BTreeMap::new();
        for text in self.text.iter().filter(|text| !text.bytes.is_empty()) {
            let start = self.offset_of(text.address);
            bytes[start..][..text.bytes.len()].copy_from_slice(&text.bytes);
            let overwritten = start.saturating_sub(1)..start + text.bytes.len();
            relocations
                .extract_if(overwritten, |_, _| true)
                .for_each(drop);
            relocations.extend(
                text.relocations
                    .iter()
                    .map(|r| (start + r.offset, r.target)),
            );
        }
        let relocation = |(offset, target)| Relocation { offset, target };
        (bytes, relocations.into_iter().map(relocation).collect())
    }

    fn error(&self, cause: impl ToString) -> Error {
        Error::Module {
            name: self.name.clone(),
            cause: cause.to_string(),
        }
    }

    fn outside(&self, what: std::fmt::Arguments) -> String {
        let (length, start) = (self.length, self.start);
        format!("{what} lies outside the module's {length} bytes from {start:04X}")
    }

    /// An entry point may stand just past the last byte, as some real ones do.
    fn check_entry(&self, Entry { name, address }: &Entry) -> Result<(), String> {
        if self.offset_of(*address) > self.length.into() {
            return Err(self.outside(format_args!("the entry point {name} at {address:04X}")));
        }
        Ok(())
    }

    fn check_start_control(&self) -> Result<(), String> {
        match self.start_control {
            Some(address) if self.offset_of(address) > self.length.into() => {
                Err(self.outside(format_args!("the start address {address:04X}")))
            }
            _ => Ok(()),
        }
    }

    fn check_text(&self, text: &Text) -> Result<(), String> {
        let address = text.address;
        let end = self.offset_of(address) + text.bytes.len();
        if end > self.length.into() && !text.bytes.is_empty() {
            return Err(self.outside(format_args!("the text at {address:04X}")));
        }
        let mut relocations = text.relocations.clone();
        relocations.sort_by_key(|relocation| relocation.offset);
        let mut free = 0;
        for Relocation { offset, target } in relocations {
            let end = offset.saturating_add(ADDRESS_SIZE);
            if end > text.bytes.len() {
                return Err(format!("an RLD points outside the text at {address:04X}"));
            }
            if offset < free {
                return Err(format!("two RLDs overlap in the text at {address:04X}"));
            }
            if let Target::External(index) | Target::ExternalPlus(index) = target
                && index >= self.externals.len()
            {
                let (number, count) = (index.saturating_add(1), self.externals.len());
                return Err(format!(
                    "an RLD names EXTRN {number}, but there are {count}"
                ));
            }
            free = end;
        }
        Ok(())
    }
}

/// The address whose left byte is at `offset`.
pub(crate) fn address_at(bytes: &[u8], offset: usize) -> u16 {
    u16::from_be_bytes([bytes[offset], bytes[offset + 1]])
}

pub(crate) fn set_address_at(bytes: &mut [u8], offset: usize, address: u16) {
    bytes[offset..][..ADDRESS_SIZE].copy_from_slice(&address.to_be_bytes());
}

#[cfg(test)]
mod tests;
