//! Finds each call that would load an overlay over a module that is waiting for its return.
//!
//! This looks only at the finished structure, so it checks the design's rules as well as the user's
//! GROUP and CATEGORY statements.

use std::collections::HashSet;

use lommon_specs::s3::link_messages as messages;

use super::autolink::Program;
use super::cross_reference::{CrossReference, Usage};
use super::design::Structure;
use super::diagnostic::Diagnostics;

pub(super) struct Hazard {
    pub(super) caller: usize,
    pub(super) callee: usize,
    waiting: usize,
}

pub(super) fn report(
    program: &Program,
    references: &CrossReference,
    structure: &Structure,
    diagnostics: &mut Diagnostics,
) {
    let name = |module: usize| program.modules[module].name();
    for Hazard {
        caller,
        callee,
        waiting,
    } in find(references, structure)
    {
        let message = messages::unsafe_call(name(caller), name(callee), name(waiting));
        diagnostics.add(message).at(&program.modules[caller].place);
    }
}

pub(super) fn find(references: &CrossReference, structure: &Structure) -> Vec<Hazard> {
    let mut holders = vec![Vec::new(); references.uses.len()];
    for (index, overlay) in structure.overlays.iter().enumerate() {
        overlay
            .modules
            .iter()
            .for_each(|&module| holders[module].push(index));
    }
    let (mut hazards, mut reported) = (Vec::new(), HashSet::new());
    let mut met_from = vec![usize::MAX; holders.len()];
    for (index, overlay) in structure.overlays.iter().enumerate() {
        overlay
            .modules
            .iter()
            .for_each(|&module| met_from[module] = index);
        // A running module, the overlay that it runs in, and the module of `overlay` that waits.
        let mut stack: Vec<_> = overlay
            .modules
            .iter()
            .rev()
            .map(|&m| (m, Some(index), m))
            .collect();
        while let Some((caller, segment, waiting)) = stack.pop() {
            let uses = references.uses[caller].iter();
            for found in uses.filter(|u| u.usage.passes_control() && u.usage != Usage::Declared) {
                let (callee, holders) = (found.target.module, &holders[found.target.module]);
                let own = segment.filter(|segment| holders.binary_search(segment).is_ok());
                let runs_in = own.or(holders.first().copied());
                if runs_in.is_some_and(|other| {
                    other != index && structure.overlays[other].displaces(overlay)
                }) {
                    hazards.extend(reported.insert((caller, callee)).then_some(Hazard {
                        caller,
                        callee,
                        waiting,
                    }));
                } else if std::mem::replace(&mut met_from[callee], index) != index {
                    stack.push((callee, runs_in, waiting));
                }
            }
        }
    }
    hazards
}
