//! Overlay design: what stays in the root, and what shares storage (SY21-0530, Chart AK).
//!
//! The fetch routine reloads nothing on a return, so no chain of calls may lead from an overlay to
//! another that shares its storage. Three rules see to that:
//!
//! 1. A user overlay holds a whole substructure: a module and every overlaid user module of its
//!    area that it can reach. A module that several need is copied into each.
//! 2. A root module that an overlay can reach calls no overlaid user module.
//! 3. Calls between areas go one way: from the user area to the other two, and from the
//!    co-resident area to the arithmetic overlay, which ends where that area starts.
//!
//! `plan` says which modules must be in the root for these to hold. `substructures` and `structure`
//! turn a plan into overlays, `shrink` changes a plan that is too large, and `take_back` spends what
//! room is left.

mod plan;
mod shrink;
mod structure;
mod substructures;
mod take_back;

use lommon_specs::s3::{self, link_messages as messages};

pub(super) use structure::{Area, Structure};

use self::plan::{Place, Plan, Policy};
use super::autolink::Program;
use super::cross_reference::CrossReference;
use super::diagnostic::Diagnostics;
use super::request::Settings;

/// What every step of the design reads.
#[derive(Clone, Copy)]
struct Designer<'a> {
    program: &'a Program,
    references: &'a CrossReference,
    /// The modules in storage order.
    order: &'a [usize],
    origin: usize,
    /// The bytes that the program may use.
    storage: usize,
}

/// A plan, and the overlays that it gives.
#[derive(Clone)]
struct Design {
    plan: Plan,
    structure: Structure,
}

/// The structure to link, unless a terminal message says why there is none.
pub(super) fn design(
    program: &Program,
    references: &CrossReference,
    order: &[usize],
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Option<Structure> {
    let designer = Designer {
        program,
        references,
        order,
        origin: settings.link_address,
        storage: settings.storage(),
    };
    let Some(Design {
        plan,
        mut structure,
    }) = designer.choose()
    else {
        diagnostics.add(messages::too_many_overlays(s3::MOST_OVERLAYS));
        return None;
    };
    if structure.end > s3::STORAGE_SIZE {
        structure = Designer {
            origin: 0,
            ..designer
        }
        .build(plan.clone())?
        .structure;
        if structure.end > s3::STORAGE_SIZE {
            let message = messages::too_large(&program.name, structure.size());
            diagnostics.add(message).hint = Some(designer.why_so_large(&structure));
            return None;
        }
        diagnostics.add(messages::linked_at_zero(format_args!(
            "{:04X}",
            designer.origin
        )));
    }
    diagnostics.append(plan.warnings(program, &structure));
    if !designer.fits(&structure) {
        let (size, storage) = (structure.size(), designer.storage);
        let hint = format!(
            "it needs {size} bytes and has {storage}: {}",
            designer.why_so_large(&structure)
        );
        diagnostics.add(messages::does_not_fit()).hint = Some(hint);
    }
    Some(structure)
}

impl Designer<'_> {
    /// The first design that fits, from the plainest on, or else the smallest.
    fn choose(&self) -> Option<Design> {
        let flat = self.build(Plan::flat(self))?;
        let (mut best, mut tried) = (flat, Vec::new());
        for policy in Policy::ALL {
            if self.fits(&best.structure) {
                break;
            }
            let plan = Plan::new(self, policy);
            if tried.contains(&plan.places) {
                continue;
            }
            tried.push(plan.places.clone());
            // A plan that takes the program on trust must earn that by making it usable.
            let unusable = self.origin + best.structure.size() > s3::STORAGE_SIZE;
            let design = self.smallest(plan)?;
            let fits = self.fits(&design.structure);
            if fits
                || design.structure.size() < best.structure.size() && (unusable || !policy.trusting)
            {
                best = if fits { self.take_back(design) } else { design };
            }
        }
        Some(best)
    }

    fn fits(&self, structure: &Structure) -> bool {
        structure.size() <= self.storage
    }

    fn modules(&self) -> std::ops::Range<usize> {
        0..self.program.modules.len()
    }

    fn weight(&self, module: usize) -> usize {
        self.program.modules[module].weight()
    }

    /// The modules whose place in a plan passes a test, in storage order.
    fn placed(&self, plan: &Plan, test: impl Fn(Place) -> bool) -> Vec<usize> {
        self.order
            .iter()
            .copied()
            .filter(|&m| test(plan.places[m]))
            .collect()
    }

    /// The root's size, its largest module, and what keeps modules in it.
    fn why_so_large(&self, structure: &Structure) -> String {
        let mut text = format!("the root takes {}", structure.root_end - structure.origin);
        let modules = structure.root.iter().map(|&m| &self.program.modules[m]);
        if let Some(largest) = modules.max_by_key(|module| module.length()) {
            let (name, place, length) = (largest.name(), &largest.place, largest.length());
            text += &format!(", of which {name} in {place} takes {length}");
        }
        for reason in Plan::new(self, Policy::ALL[0]).reasons(self.program) {
            text += &format!("; {reason}");
        }
        text
    }
}
