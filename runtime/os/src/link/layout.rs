//! Promotes common areas, and gives every section its address.

use std::collections::HashMap;

use lommon_specs::os::{ADDRESSABLE_BYTES, SECTION_BOUNDARY};

use super::Fault;
use super::program::{Global, Index, Program};
use super::tree::Tree;
use crate::module::SymbolKind;

pub(super) struct Layout {
    /// The sections of each segment, in the order of their addresses.
    pub(super) segments: Vec<Vec<Index>>,
    pub(super) size: u32,
}

/// Moves each common area to the lowest segment that is in storage whenever one that uses it is.
/// A section that presets a common area moves in the same way.
pub(super) fn promote_common(program: &mut Program, tree: &Tree) {
    let mut homes = HashMap::new();
    for reference in &program.references {
        let common = &program.symbols[reference.target];
        let is_common = common.kind == SymbolKind::COMMON;
        if is_common || (common.kind == SymbolKind::SECTION && common.common_length > 0) {
            let user = program.symbols[reference.section].segment;
            let is_placed = common.is_inserted || !is_common;
            let first = if is_placed { common.segment } else { user };
            let home = homes.entry(reference.target).or_insert(first);
            *home = tree.shared(*home, user);
        }
    }
    for (common, home) in homes {
        program.symbols[common].segment = home;
    }
}

/// A segment starts where its parent ends, and a region where the longest path before it does.
pub(super) fn assign_addresses(program: &mut Program, tree: &Tree) -> Result<Layout, Fault> {
    let mut segments = vec![Vec::new(); tree.last().into()];
    for (index, symbol) in program.symbols.iter().enumerate() {
        if symbol.has_text() || symbol.kind == SymbolKind::COMMON {
            segments[usize::from(symbol.segment) - 1].push(index);
        }
    }
    let mut ends: Vec<u32> = Vec::new();
    let (mut size, mut region, mut region_origin) = (0, 0, 0);
    for ((_, origin), sections) in tree.segments().zip(&mut segments) {
        if origin.region != region {
            (region, region_origin) = (origin.region, size);
        }
        let parent = usize::from(origin.parent).checked_sub(1);
        let mut address = parent.map_or(region_origin, |parent| ends[parent]);
        sections.sort_by_key(|&index| order(&program.symbols[index]));
        for &index in sections.iter() {
            let section = &mut program.symbols[index];
            section.address = address;
            address = (address + section.length()).next_multiple_of(SECTION_BOUNDARY);
            if address >= ADDRESSABLE_BYTES {
                return Err(Fault::TooLarge);
            }
        }
        ends.push(address);
        size = size.max(address);
    }
    Ok(Layout { segments, size })
}

/// The SEGTAB, whose rank is 0, then control sections, common areas, and last the ENTAB.
fn order(section: &Global) -> (bool, bool, usize) {
    let is_entab = section.is_table && section.rank > 0;
    (is_entab, section.kind == SymbolKind::COMMON, section.rank)
}
