//! "How to Find an Overlay" (SY21-0530 Part I): what a storage dump says of a program.

use lommon_specs::s3::{FETCH_TABLE_END, FetchTableEntry, SupervisorPage};

use super::{Symbol, Symbols};
use crate::load_module::{LoadModule, Segment};

/// Why a dump says nothing of a program.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DumpError {
    /// It ends before the last byte of the root.
    #[error("the dump has {length} bytes, but the program's root ends at {:04X}", needed.saturating_sub(1))]
    TooShort {
        /// The bytes in the dump.
        length: usize,
        /// The bytes up to the root's end.
        needed: usize,
    },
    /// Its supervisor had loaded the program of this name.
    #[error("the dump is of another program, {0}")]
    OtherProgram(String),
    /// The program's fetch table is not at this address.
    #[error("the program's fetch table is not at {0:04X}: it was loaded elsewhere, or overwritten")]
    NoFetchTable(u16),
}

/// The root or an overlay, as a dump shows it. Addresses are those of the dump.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OverlayState {
    /// Its number, or 0 for the root.
    pub number: u8,
    /// Its first byte.
    pub address: u16,
    /// Its length.
    pub length: usize,
    /// Whether it is in storage.
    pub in_storage: bool,
    /// Its modules, if the map is known.
    pub modules: Vec<Symbol>,
}

/// What a dump shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The program's first byte.
    pub load_address: u16,
    /// The fetch table's first byte, if the program has overlays.
    pub fetch_table: Option<u16>,
    /// The root, then the overlays.
    pub segments: Vec<OverlayState>,
    /// The instruction at which the program stopped, if the supervisor noted it.
    pub stop_address: Option<u16>,
    /// The address recall register then.
    pub stop_arr: Option<u16>,
}

impl Findings {
    /// The segment in storage that holds an address, and the module if it is known.
    pub fn locate(&self, address: u16) -> Option<(&OverlayState, Option<&Symbol>)> {
        let holds = |start: u16, length| {
            address
                .checked_sub(start)
                .is_some_and(|it| usize::from(it) < length)
        };
        let mut segments = self.segments.iter().filter(|segment| segment.in_storage);
        let segment = segments.find(|segment| holds(segment.address, segment.length))?;
        let module = segment
            .modules
            .iter()
            .find(|module| holds(module.address, module.length));
        Some((segment, module))
    }
}

/// Reads the fetch table in a dump of storage from address 0. Without `load_address`, the program
/// is where the dump's supervisor put it, or else where it was linked.
pub fn find_overlays(
    dump: &[u8],
    module: &LoadModule,
    symbols: &Symbols,
    load_address: Option<u16>,
) -> Result<Findings, DumpError> {
    let page = supervisor_page(dump);
    if let Some(name) = page.map(|page| page.program().name().to_string())
        && name != module.name()
    {
        return Err(DumpError::OtherProgram(name));
    }
    let noted = page.map(|page| page.program().load_address());
    let load_address = load_address.or(noted).unwrap_or(module.link_address());
    let (length, needed) = (
        dump.len(),
        usize::from(load_address) + module.root().text.len(),
    );
    if length < needed {
        return Err(DumpError::TooShort { length, needed });
    }
    let relocation = load_address.wrapping_sub(module.link_address());
    let fetch_table = table_address(module, relocation);
    if let Some(address) = fetch_table.filter(|&at| !is_fetch_table(module, dump, at)) {
        return Err(DumpError::NoFetchTable(address));
    }
    let present = overlays_in_storage(module, dump, relocation);
    let moved = |symbol: &Symbol| Symbol {
        address: symbol.address.wrapping_add(relocation),
        ..symbol.clone()
    };
    let state = |(number, segment): (u8, &Segment)| OverlayState {
        number,
        address: segment.address.wrapping_add(relocation),
        length: segment.text.len(),
        in_storage: number == 0 || present.contains(&number),
        modules: symbols.in_overlay(number).map(moved).collect(),
    };
    let stopped = page.filter(|page| page.stopped().saved());
    Ok(Findings {
        load_address,
        fetch_table,
        segments: segments(module).map(state).collect(),
        stop_address: stopped.map(|page| page.stop_address()),
        stop_arr: stopped.map(|page| page.stop_arr()),
    })
}

/// The overlays whose fetch table entries have their first flag on.
pub(super) fn overlays_in_storage(module: &LoadModule, storage: &[u8], relocation: u16) -> Vec<u8> {
    let Some(table) = table_address(module, relocation) else {
        return Vec::new();
    };
    let entries = (1..=u8::MAX)
        .zip(entries(storage, table))
        .take(module.overlays().len());
    let present = entries.filter(|(_, entry)| entry.flags().in_storage());
    present.map(|(number, _)| number).collect()
}

/// The root or the overlay in storage that holds a linked address, and the offset in it.
pub(super) fn segment_at(module: &LoadModule, address: u16, overlays: &[u8]) -> Option<(u8, u16)> {
    let mut present = segments(module).filter(|it| it.0 == 0 || overlays.contains(&it.0));
    present.find_map(|(number, segment)| {
        let offset = address.checked_sub(segment.address)?;
        (usize::from(offset) < segment.text.len()).then_some((number, offset))
    })
}

/// The first page of a dump, if this supervisor wrote it.
fn supervisor_page(dump: &[u8]) -> Option<SupervisorPage<'_>> {
    let same = |range: std::ops::Range<usize>| {
        dump.get(range.clone()) == Some(&SupervisorPage::BLANK[range])
    };
    let ours = same(SupervisorPage::ENTRY) && same(SupervisorPage::PROGRAM_REGION_ADDRESS);
    SupervisorPage::new(dump).ok().filter(|_| ours)
}

fn segments(module: &LoadModule) -> impl Iterator<Item = (u8, &Segment)> {
    (0..=u8::MAX).zip(std::iter::once(module.root()).chain(module.overlays()))
}

fn table_address(module: &LoadModule, relocation: u16) -> Option<u16> {
    let start = module.link_address().wrapping_add(relocation);
    Some(start.wrapping_add(module.fetch_table_offset()?))
}

fn entries(storage: &[u8], table: u16) -> impl Iterator<Item = FetchTableEntry<'_>> {
    let bytes = storage.get(table.into()..).unwrap_or_default();
    bytes.as_chunks().0.iter().map(FetchTableEntry::from_array)
}

fn is_fetch_table(module: &LoadModule, dump: &[u8], table: u16) -> bool {
    let count = module.overlays().len();
    let number = |entry: FetchTableEntry| {
        module
            .overlay_at(entry.disk_address())
            .map(|it| usize::from(it.0))
    };
    entries(dump, table)
        .take(count)
        .map(number)
        .eq((1..=count).map(Some))
        && dump.get(usize::from(table) + count * FetchTableEntry::SIZE) == Some(&FETCH_TABLE_END)
}
