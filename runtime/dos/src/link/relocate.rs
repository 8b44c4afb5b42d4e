//! Pass 2: places COMMON, moves the phases above it and relocates their constants (Chart 37).

use std::collections::HashMap;

use lommon_field::Message;
use lommon_specs::dos::{SECTION_ALIGNMENT, link_messages, link_warnings};

use super::Linked;
use super::dictionary::{Dictionary, Kind, Number};
use super::map::{Map, MappedCommon, MappedLabel, MappedPhase, MappedSection};
use super::phase::{ADDRESS_LIMIT, Draft, Program, Start, Target};
use crate::sysres::Phase;

/// Final addresses.
struct Addresses<'a> {
    dictionary: &'a Dictionary,
    commons: HashMap<Number, u32>,
    /// The length of COMMON, by which every phase moves up.
    shift: u32,
}

#[derive(Default)]
struct Counts {
    unresolved: usize,
    outside: usize,
}

/// Gives `linked` its phases, map and warnings. `entry` is the ENTRY statement's symbol.
pub(super) fn finish(
    mut program: Program,
    entry: Option<String>,
    linked: &mut Linked,
) -> Result<(), Message> {
    if program
        .phases
        .last()
        .is_none_or(|last| last.text.is_empty())
    {
        return Err(link_messages::no_phase());
    }
    program.end_phase();
    let mut drafts = std::mem::take(&mut program.phases);
    let dictionary = &program.dictionary;
    let addresses = Addresses::new(dictionary, program.base, &drafts)?;

    let mut has_bad_start = drafts
        .iter()
        .any(|it| matches!(it.start, Some(Start::Name(_))));
    if let Some(name) = entry {
        let number = dictionary
            .in_phase(0, &name)
            .or(dictionary.latest_loaded(&name));
        match number.and_then(|number| dictionary.address(number)) {
            Some(address) => drafts[0].start = Some(Start::Address(address)),
            None => has_bad_start = true,
        }
    }
    let mut counts = Counts::default();
    let relocate = |draft| addresses.relocate(draft, &mut counts);
    linked.phases = drafts.into_iter().map(relocate).collect();
    linked.map = addresses.map(&linked.phases);
    let unresolved = dictionary
        .entries()
        .filter(|(_, it)| matches!(it.kind, Kind::External));
    linked.unresolved = unresolved.map(|(_, entry)| entry.name.clone()).collect();

    let overlays_root = linked.map.phases.iter().any(|phase| phase.overlays_root);
    let counted =
        |count, warning: fn(String) -> Message| (count > 0, warning(format!("{count:03}")));
    let warnings = [
        (overlays_root, link_warnings::root_overlaid()),
        (
            dictionary.has_duplicate_label,
            link_warnings::duplicate_entry(),
        ),
        (has_bad_start, link_warnings::bad_transfer()),
        (program.has_zero_length, link_warnings::zero_length()),
        counted(counts.unresolved, link_warnings::unresolved),
        counted(counts.outside, link_warnings::constants_outside),
        counted(program.texts_outside, link_warnings::text_outside),
        counted(program.repaired_cards, link_warnings::repaired),
    ];
    let drawn = warnings.into_iter().filter(|(applies, _)| *applies);
    linked.warnings = drawn.map(|(_, warning)| warning.text).collect();
    Ok(())
}

impl<'a> Addresses<'a> {
    fn new(dictionary: &'a Dictionary, base: u32, drafts: &[Draft]) -> Result<Self, Message> {
        let base = base.next_multiple_of(SECTION_ALIGNMENT);
        let top = drafts.iter().map(Draft::end).fold(base, u32::max);
        let (mut commons, mut shift) = (HashMap::new(), 0);
        for (number, entry) in dictionary.entries() {
            if let Kind::Common { length } = entry.kind {
                commons.insert(number, base + shift);
                shift += length.next_multiple_of(SECTION_ALIGNMENT);
            }
            if top + shift > ADDRESS_LIMIT {
                return Err(link_messages::no_room(
                    "the program reaches above X'FFFFFF'",
                ));
            }
        }
        Ok(Self {
            dictionary,
            commons,
            shift,
        })
    }

    fn of(&self, number: Number) -> Option<u32> {
        match self.dictionary[number].kind {
            Kind::Common { .. } => self.commons.get(&number).copied(),
            Kind::Label(label) if self.commons.contains_key(&label.owner) => {
                Some(self.of(label.owner)? + label.assembled)
            }
            _ => Some(self.dictionary.address(number)?.wrapping_add(self.shift)),
        }
    }

    fn factor(&self, number: Number) -> Option<u32> {
        Some(
            self.dictionary
                .section(number)?
                .factor()
                .wrapping_add(self.shift),
        )
    }

    /// What is added to a constant, if its target is defined.
    ///
    /// A section that was left out has the factor of the copy that was taken, as in IBM's editor.
    fn amount(&self, target: Target) -> Option<u32> {
        match target {
            Target::Included(number) | Target::Skipped(number) => self.factor(number),
            Target::Common(number) | Target::External(number) => self.of(number),
            Target::Weak(number) => self.of(number).or(Some(0)),
        }
    }

    fn relocate(&self, mut draft: Draft, counts: &mut Counts) -> Phase {
        for constant in std::mem::take(&mut draft.constants) {
            let bytes = draft.bytes_mut(constant.address, constant.item.length.into());
            match (self.amount(constant.target), bytes) {
                (None, _) => counts.unresolved += 1,
                (_, None) => counts.outside += 1,
                (Some(amount), Some(bytes)) => constant.item.apply(bytes, amount),
            }
        }
        let entry = match draft.start {
            Some(Start::Address(address)) => address,
            _ => draft.origin,
        };
        Phase {
            name: draft.name,
            address: draft.origin + self.shift,
            entry: entry.wrapping_add(self.shift) % ADDRESS_LIMIT,
            text: draft.text,
        }
    }

    fn map(&self, phases: &[Phase]) -> Map {
        let end = |phase: &Phase| phase.address + phase.text.len() as u32;
        let root = phases.first().filter(|_| self.dictionary.has_root);
        let mapped = |(index, phase): (usize, &Phase)| MappedPhase {
            is_root: root.is_some() && index == 0,
            overlays_root: index > 0
                && root.is_some_and(|root| phase.address < end(root) && root.address < end(phase)),
            sections: Vec::new(),
        };
        let mut map = Map {
            commons: Vec::new(),
            phases: phases.iter().enumerate().map(mapped).collect(),
        };
        let mut labels = self.labels();
        for (number, entry) in self.dictionary.entries() {
            let (name, address) = (entry.name.clone(), self.of(number).unwrap_or_default());
            let labels = labels.remove(&number).unwrap_or_default();
            match entry.kind {
                Kind::Common { length } => map.commons.push(MappedCommon {
                    name,
                    address,
                    length,
                    labels,
                }),
                Kind::Section(section) => map.phases[section.phase].sections.push(MappedSection {
                    name,
                    address,
                    factor: self.factor(number).unwrap_or_default().cast_signed(),
                    labels,
                }),
                Kind::Label(_) | Kind::External => {}
            }
        }
        map
    }

    /// The entry points of each section and common area.
    fn labels(&self) -> HashMap<Number, Vec<MappedLabel>> {
        let mut labels: HashMap<_, Vec<_>> = HashMap::new();
        for (number, entry) in self.dictionary.entries() {
            if let Kind::Label(label) = entry.kind {
                labels.entry(label.owner).or_default().push(MappedLabel {
                    name: entry.name.clone(),
                    address: self.of(number).unwrap_or_default() % ADDRESS_LIMIT,
                    is_referenced: label.is_referenced,
                });
            }
        }
        labels
    }
}
