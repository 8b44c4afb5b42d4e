//! Decides which V-type constants lead through an entry table (GY28-6612, chapter 6).

use std::collections::{HashMap, HashSet};

use lommon_specs::os::{MOST_ENTAB_ENTRIES, OverlayConstant, link_messages};

use super::Fault;
use super::program::{Index, Program, Reference};
use super::tree::Tree;

/// What is called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Callee {
    pub(super) symbol: Index,
    /// What the constant adds to the symbol, which is nearly always 0.
    pub(super) offset: u32,
}

/// An entry of an entry table.
#[derive(Clone, Copy)]
pub(super) struct Door {
    /// The segment whose table it is in.
    pub(super) segment: u8,
    /// From 0.
    pub(super) position: usize,
}

#[derive(Default)]
pub(super) struct Calls {
    /// The entries of each segment's table.
    pub(super) tables: HashMap<u8, Vec<Callee>>,
    /// By the place of the constant in [`Program::references`].
    pub(super) doors: HashMap<usize, Door>,
}

struct Call {
    reference: usize,
    from: u8,
    to: u8,
    callee: Callee,
}

pub(super) fn plan(program: &mut Program, tree: &Tree) -> Result<Calls, Fault> {
    let references = program.references.iter().enumerate();
    let calls = references.filter_map(|(index, it)| call(program, index, it));
    let mut pending = Vec::from_iter(calls.filter(|it| !tree.holds(it.to, it.from)));
    // A segment uses the entries of those above it, so they come first.
    pending.sort_by_key(|call| call.from);
    let mut calls = Calls::default();
    let mut known: HashMap<Callee, Vec<Door>> = HashMap::new();
    let mut reported = HashSet::new();
    for Call {
        reference,
        from,
        to,
        callee,
    } in pending
    {
        let doors = known.entry(callee).or_default();
        let mut door = doors
            .iter()
            .copied()
            .find(|it| tree.holds(it.segment, from));
        if tree.are_exclusive(from, to) {
            let name = &program.symbols[callee.symbol].name;
            let message = match door {
                Some(_) => link_messages::exclusive_call(from, name, to),
                None => link_messages::invalid_exclusive_call(from, name, to),
            };
            program
                .messages
                .extend(reported.insert((from, callee)).then_some(message));
        } else if door.is_none() {
            door = Some(calls.add_entry(from, callee)?);
            doors.extend(door);
        }
        calls.doors.extend(door.map(|door| (reference, door)));
    }
    Ok(calls)
}

impl Calls {
    fn add_entry(&mut self, segment: u8, callee: Callee) -> Result<Door, Fault> {
        let table = self.tables.entry(segment).or_default();
        let position = table.len();
        if position == MOST_ENTAB_ENTRIES {
            return Err(Fault::TooManyCalls(segment));
        }
        table.push(callee);
        Ok(Door { segment, position })
    }
}

/// Only a V-type constant of four bytes has room for a segment's number.
fn call(program: &Program, index: usize, reference: &Reference) -> Option<Call> {
    let (symbol, relocation) = (reference.target, reference.relocation);
    if !relocation.branch || relocation.subtract || !program.symbols[symbol].is_defined() {
        return None;
    }
    let section = &program.symbols[reference.section];
    let assembled = OverlayConstant::new(&section.text[reference.bytes.clone()]).ok()?;
    let offset = assembled.address().wrapping_sub(reference.origin);
    Some(Call {
        reference: index,
        from: section.segment,
        to: program.holder(symbol).segment,
        callee: Callee { symbol, offset },
    })
}
