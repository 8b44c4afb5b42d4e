//! The SEGTAB and the ENTABs (GY28-6612, Appendix F).

use std::collections::BTreeMap;
use std::ops::Range;

use lommon_s360::object::Relocation;
use lommon_specs::os::{
    EntabEntry, EntabEntryBranch, EntabEntryValue, EntabLast, EntabLastValue, SegmentState,
    SegmentStatus, SegtabEntryValue, SegtabValue,
};

use super::Fault;
use super::calls::{Callee, Calls, Door};
use super::program::{Global, Index, Program};
use super::relocate::id;
use super::tree::{ROOT, Tree};
use crate::module::{Constant, SymbolKind};

/// The section of each segment's entry table.
pub(super) struct Entabs(BTreeMap<u8, Index>);

impl Entabs {
    /// Adds an overlay module's tables as sections. The ENTABs are blank until [`Self::fill`].
    pub(super) fn reserve(
        program: &mut Program,
        tree: &Tree,
        calls: &Calls,
    ) -> Result<Self, Fault> {
        let table = |segment, rank, text| Global {
            kind: SymbolKind::PRIVATE,
            is_table: true,
            segment,
            rank,
            text,
            ..Global::default()
        };
        if tree.is_overlay() {
            program.push(table(ROOT, 0, segtab(tree)?))?;
        }
        let mut entabs = BTreeMap::new();
        for (segment, _) in tree.segments() {
            if let Some(callees) = calls.tables.get(&segment) {
                let text = vec![0; callees.len() * EntabEntry::SIZE + EntabLast::SIZE];
                entabs.insert(segment, program.push(table(segment, 1, text))?);
            }
        }
        Ok(Self(entabs))
    }

    pub(super) fn address(&self, program: &Program, door: Door) -> u32 {
        program.address(self.0[&door.segment]) + (door.position * EntabEntry::SIZE) as u32
    }

    /// Writes the ENTABs, and gives their constants, each with its segment.
    pub(super) fn fill(
        &self,
        program: &mut Program,
        calls: &Calls,
    ) -> Result<Vec<(u8, Constant)>, Fault> {
        let mut constants = Vec::new();
        for (&segment, &table) in &self.0 {
            let callees = &calls.tables[&segment];
            program.symbols[table].text = entab(program, segment, callees)?;
            let constant = |position, field: Range<usize>| {
                let address =
                    self.address(program, Door { segment, position }) + field.start as u32;
                let mut relocation = Relocation::new(0, id(table), address, field.len() as u8);
                relocation.branch = true;
                (
                    segment,
                    Constant {
                        relocation,
                        is_resolved: true,
                    },
                )
            };
            constants.extend((0..callees.len()).map(|it| constant(it, EntabEntry::ADDRESS)));
            constants.push(constant(callees.len(), EntabLast::SEGTAB));
        }
        Ok(constants)
    }
}

fn segtab(tree: &Tree) -> lommon_field::Result<Vec<u8>> {
    let mut head = SegtabValue::default();
    head.regions[0].highest_in_storage = ROOT;
    let mut entries = Vec::new();
    for (segment, origin) in tree.segments() {
        head.regions[usize::from(origin.region) - 1].last_segment = segment;
        let status = match segment {
            ROOT => SegmentStatus::LOADED,
            _ => SegmentStatus::ABSENT,
        };
        let entry = SegtabEntryValue {
            previous: origin.parent,
            state: SegmentState::default().with_status(status)?,
        };
        entry.append_to(&mut entries)?;
    }
    Ok([head.to_bytes()?, entries].concat())
}

fn entab(program: &Program, segment: u8, callees: &[Callee]) -> lommon_field::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for (position, callee) in callees.iter().enumerate() {
        let distance = (callees.len() - position) * EntabEntry::SIZE;
        let entry = EntabEntryValue {
            branch: EntabEntryBranch::default().with_displacement(distance as u16)?,
            address: program.address(callee.symbol).wrapping_add(callee.offset),
            segment: program.holder(callee.symbol).segment,
            ..Default::default()
        };
        entry.append_to(&mut bytes)?;
    }
    let last = EntabLastValue {
        segment,
        ..Default::default()
    };
    last.append_to(&mut bytes)?;
    Ok(bytes)
}
