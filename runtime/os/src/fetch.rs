//! Program fetch: loads a module's text and relocates its address constants (GY28-6612, chapter 5).
//!
//! Storage for which a module has no text keeps what it held.

use std::collections::HashMap;

use lommon_specs::os::{ADDRESSABLE_BYTES, Segtab, SegtabMut};

use crate::module::{LoadModule, Symbol};

/// Why a module was not loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A module or a section would lie beyond the storage given.
    #[error(
        "{name} needs X'{length:X}' bytes from X'{address:06X}', which passes the end of storage"
    )]
    NoRoom {
        /// What does not fit.
        name: String,
        /// Where it was to go.
        address: u32,
        /// Its length.
        length: u32,
    },
    /// The module has no segment of this number.
    #[error("{name} has no segment {number}; its last is {count}")]
    NoSegment {
        /// The module.
        name: String,
        /// What was asked for.
        number: u8,
        /// How many it has.
        count: usize,
    },
    /// The module's sections may not be loaded apart.
    #[error("{0} is not a scatter module")]
    NotScatter(String),
    /// Not every section has one address.
    #[error("expected an address for each of {0} sections")]
    SectionCount(usize),
    /// Two sections would share storage.
    #[error("the sections {0} and {1} would overlap")]
    Overlap(String, String),
    /// Text, a constant or the entry point belongs to no section of a scatter module.
    #[error("what {name} holds at X'{address:06X}' belongs to none of its sections")]
    NoSection {
        /// The module.
        name: String,
        /// The address in the module.
        address: u32,
    },
}

/// Loads a whole module, or the root of an overlay module, and gives its entry point.
///
/// `area` is the module's storage, which starts at `address`. The caller fills in the SEGTAB's
/// pointers to the note list and the DCB.
pub fn block(module: &LoadModule, address: u32, area: &mut [u8]) -> Result<u32, Error> {
    segment(module, 1, address, area)?;
    let attributes = module.attributes();
    if let (true, Some(table)) = (attributes.overlay(), area.first_chunk_mut()) {
        let flags = Segtab::from_array(table).flags();
        SegtabMut::from_array(table).set_flags(flags.with_test(attributes.test()));
    }
    Ok(address + module.entry())
}

/// Loads one segment, from 1, of the module whose storage `area` starts at `address`.
pub fn segment(
    module: &LoadModule,
    number: u8,
    address: u32,
    area: &mut [u8],
) -> Result<(), Error> {
    let segment = module.segment(number).ok_or_else(|| Error::NoSegment {
        name: module.name().to_owned(),
        number,
        count: module.segments().len(),
    })?;
    let size = module.size();
    if area.len() < size as usize || address > ADDRESSABLE_BYTES - size {
        return Err(no_room(module.name(), address, size));
    }
    // A last text record may be padded past the module's size.
    let area = &mut area[..size as usize];
    for text in &segment.text {
        copy(clipped(area, text.address, text.end()), &text.bytes);
    }
    for constant in segment.constants.iter().filter(|it| it.is_resolved) {
        let bytes = clipped(area, constant.relocation.address, constant.end());
        constant.relocation.apply(bytes, address);
    }
    Ok(())
}

/// Loads each section of a scatter module at an address of its own, and gives the entry point.
///
/// `addresses` has one for each of [`LoadModule::sections`], and `storage` starts at address 0.
pub fn scatter(module: &LoadModule, addresses: &[u32], storage: &mut [u8]) -> Result<u32, Error> {
    let places = Places::new(module, addresses, storage.len())?;
    let segment = &module.segments()[0];
    for (id, address, bytes) in segment.text.iter().flat_map(|text| text.pieces()) {
        copy(places.of(id, address)?.rest(storage, address), bytes);
    }
    for constant in segment.constants.iter().filter(|it| it.is_resolved) {
        let relocation = constant.relocation;
        let factor = places.of(relocation.target, relocation.address)?.factor();
        let holder = places.of(relocation.section, relocation.address)?;
        let rest = holder.rest(storage, relocation.address);
        let bytes = rest.get_mut(..relocation.length.into());
        relocation.apply(
            bytes.ok_or_else(|| places.stray(relocation.address))?,
            factor,
        );
    }
    let entry = module.entry();
    let holds = |it: &&Symbol| (it.address..it.address + it.length).contains(&entry);
    let section = module
        .sections()
        .find(holds)
        .ok_or_else(|| places.stray(entry))?;
    Ok(entry.wrapping_add(places.of(section.id, entry)?.factor()))
}

/// Where the sections of a scatter module go.
struct Places<'a> {
    module: &'a LoadModule,
    /// By the number of each section, and of each of its entries.
    by_id: HashMap<u16, Place<'a>>,
}

#[derive(Clone, Copy)]
struct Place<'a> {
    section: &'a Symbol,
    address: u32,
}

impl<'a> Places<'a> {
    fn new(module: &'a LoadModule, addresses: &[u32], storage: usize) -> Result<Self, Error> {
        if !module.attributes().scatter() || module.attributes().overlay() {
            return Err(Error::NotScatter(module.name().to_owned()));
        }
        if addresses.len() != module.sections().count() {
            return Err(Error::SectionCount(module.sections().count()));
        }
        let places = module.sections().zip(addresses);
        let places = Vec::from_iter(places.map(|(section, &address)| Place { section, address }));
        check(places.clone(), storage.min(ADDRESSABLE_BYTES as usize))?;
        let sections: HashMap<_, _> = places.iter().map(|it| (it.section.id, *it)).collect();
        let symbols = module.symbols().iter();
        let by_id = symbols.filter_map(|it| Some((it.id, *sections.get(&it.section)?)));
        Ok(Self {
            module,
            by_id: by_id.collect(),
        })
    }

    /// The place of symbol `id`, which is named by what lies at `address`.
    fn of(&self, id: u16, address: u32) -> Result<Place<'a>, Error> {
        self.by_id
            .get(&id)
            .copied()
            .ok_or_else(|| self.stray(address))
    }

    fn stray(&self, address: u32) -> Error {
        let name = self.module.name().to_owned();
        Error::NoSection { name, address }
    }
}

impl Place<'_> {
    fn factor(self) -> u32 {
        self.address.wrapping_sub(self.section.address)
    }

    fn end(self) -> usize {
        self.address as usize + self.section.length as usize
    }

    /// The section's storage from the module's `address` on.
    fn rest(self, storage: &mut [u8], address: u32) -> &mut [u8] {
        let offset = address.wrapping_sub(self.section.address);
        clipped(
            &mut storage[self.address as usize..self.end()],
            offset,
            u32::MAX,
        )
    }
}

fn check(mut places: Vec<Place>, storage: usize) -> Result<(), Error> {
    if let Some(place) = places.iter().find(|place| place.end() > storage) {
        return Err(no_room(
            place.section.label(),
            place.address,
            place.section.length,
        ));
    }
    places.retain(|place| place.section.length > 0);
    places.sort_by_key(|place| place.address);
    let label = |place: Place| place.section.label().to_owned();
    match places
        .windows(2)
        .find(|it| it[0].end() > it[1].address as usize)
    {
        Some(pair) => Err(Error::Overlap(label(pair[0]), label(pair[1]))),
        None => Ok(()),
    }
}

fn no_room(name: &str, address: u32, length: u32) -> Error {
    Error::NoRoom {
        name: name.to_owned(),
        address,
        length,
    }
}

/// What there is of `area` from `start` to `end`.
fn clipped(area: &mut [u8], start: u32, end: u32) -> &mut [u8] {
    let end = area.len().min(end as usize);
    &mut area[end.min(start as usize)..end]
}

/// Copies as much as fits.
fn copy(target: &mut [u8], bytes: &[u8]) {
    let length = target.len().min(bytes.len());
    target[..length].copy_from_slice(&bytes[..length]);
}
