//! Gives each module its address (SY21-0530, Chart AP).

use super::autolink::{Binding, Common, Program, Symbol};
use super::design::Structure;
use super::fetch;

/// A segment is named by its overlay number, which is 0 for the root.
#[derive(Debug)]
pub(super) struct Addresses {
    /// For each segment, its modules and their addresses.
    pub(super) segments: Vec<Vec<(usize, usize)>>,
    /// For each module, the segment and the address of each copy.
    copies: Vec<Vec<(usize, usize)>>,
    /// Each common area, its address and its length.
    pub(super) commons: Vec<(Common, usize, usize)>,
    pub(super) fetch_routine: usize,
}

/// What an EXTRN comes to, seen from one segment.
#[derive(Debug, Clone, Copy)]
pub(super) struct Resolved {
    pub(super) address: u16,
    /// The transfer vector, if the name is in another overlay.
    pub(super) vector: Option<u16>,
}

pub(super) fn assign(program: &Program, structure: &Structure) -> Addresses {
    let (mut commons, mut free) = (Vec::new(), structure.origin);
    for (common, length) in program.commons() {
        commons.push((common, free, length));
        free += length;
    }
    let overlays = structure
        .overlays
        .iter()
        .map(|overlay| (&overlay.modules, overlay.address));
    let (mut segments, mut copies) = (Vec::new(), vec![Vec::new(); program.modules.len()]);
    for (modules, mut free) in std::iter::once((&structure.root, free)).chain(overlays) {
        let mut placed = Vec::new();
        for &index in modules {
            let address = program.modules[index].start_from(free);
            free = address + program.modules[index].length();
            placed.push((index, address));
            copies[index].push((segments.len(), address));
        }
        segments.push(placed);
    }
    let fetch_routine = structure.root_end - structure.fetch_length();
    Addresses {
        segments,
        copies,
        commons,
        fetch_routine,
    }
}

impl Addresses {
    /// The copy of a module that `segment` uses: its own, or else the first.
    pub(super) fn copy_for(&self, module: usize, segment: usize) -> (usize, usize) {
        let copies = &self.copies[module];
        copies[copies
            .binary_search_by_key(&segment, |&(segment, _)| segment)
            .unwrap_or(0)]
    }

    /// Whether some copy of `user` uses the copy of `module` that is in `segment`.
    pub(super) fn serves(&self, module: usize, segment: usize, user: usize) -> bool {
        if self.copies[module][0].0 != segment {
            return self.copy_for(user, segment).0 == segment;
        }
        self.copies[user]
            .iter()
            .any(|&(from, _)| self.copy_for(module, from).0 == segment)
    }

    pub(super) fn of(&self, symbol: Symbol, segment: usize) -> u16 {
        (self.copy_for(symbol.module, segment).1 + symbol.offset) as u16
    }

    /// None for a weak EXTRN that the program lacks.
    pub(super) fn resolve(
        &self,
        structure: &Structure,
        binding: Binding,
        segment: usize,
    ) -> Option<Resolved> {
        match binding {
            Binding::Absent => None,
            Binding::Common(wanted) => {
                let &(_, address, _) =
                    self.commons.iter().find(|(common, ..)| *common == wanted)?;
                Some(Resolved {
                    address: address as u16,
                    vector: None,
                })
            }
            Binding::Symbol(symbol) => {
                let (holder, _) = self.copy_for(symbol.module, segment);
                let outside = holder != 0 && holder != segment;
                let number = outside.then(|| structure.vector_to(symbol)).flatten();
                Some(Resolved {
                    address: self.of(symbol, segment),
                    vector: number.map(|number| self.vector(structure, number)),
                })
            }
        }
    }

    pub(super) fn vector(&self, structure: &Structure, number: usize) -> u16 {
        (self.fetch_routine + fetch::length(structure.overlays.len(), number)) as u16
    }
}
