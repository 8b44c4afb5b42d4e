//! From a plan to the root, the overlays, their areas and their transfer vectors.

use std::collections::{BTreeMap, HashSet};

use lommon_specs::s3::{self, OverlayFlags, PAGE_SIZE};

use super::plan::{Place, Plan};
use super::{Design, Designer};
use crate::link::autolink::Symbol;
use crate::link::fetch;

/// The root and the overlays. Addresses here may pass 64K.
#[derive(Debug, Clone)]
pub(crate) struct Structure {
    pub(crate) origin: usize,
    /// The modules of the root, in storage order.
    pub(crate) root: Vec<usize>,
    /// The first free byte after them and the fetch routine.
    pub(crate) root_end: usize,
    /// Overlay 1 comes first.
    pub(crate) overlays: Vec<Overlay>,
    /// By overlay, then by address, as in Figure 19.
    pub(crate) vectors: Vec<Vector>,
    /// Where in `vectors` each module and offset is.
    vector_numbers: BTreeMap<(usize, usize), usize>,
    /// The first byte after the last area.
    pub(crate) end: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Overlay {
    pub(crate) area: Area,
    pub(crate) flags: OverlayFlags,
    pub(crate) address: usize,
    pub(crate) length: usize,
    pub(crate) modules: Vec<usize>,
}

/// In the order in which their overlays are numbered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Area {
    User,
    CoResident,
    System(u8),
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Vector {
    /// An index into the overlays.
    pub(crate) overlay: usize,
    pub(crate) module: usize,
    pub(crate) offset: usize,
}

impl Overlay {
    pub(crate) fn displaces(&self, other: &Self) -> bool {
        self.flags.0 & other.flags.0 != 0
    }
}

impl Structure {
    pub(crate) fn size(&self) -> usize {
        self.end - self.origin
    }

    /// The number of the transfer vector that leads to a symbol, counted from 0.
    pub(crate) fn vector_to(&self, symbol: Symbol) -> Option<usize> {
        self.vector_numbers
            .get(&(symbol.module, symbol.offset))
            .copied()
    }

    /// The bytes of the fetch routine with its table and vectors.
    pub(crate) fn fetch_length(&self) -> usize {
        fetch::length(self.overlays.len(), self.vectors.len())
    }

    /// The bytes of the overlay areas.
    pub(super) fn areas_size(&self) -> usize {
        self.end
            .saturating_sub(self.root_end.next_multiple_of(PAGE_SIZE))
    }

    /// The bytes that the largest of some overlays takes, in whole pages.
    pub(super) fn largest(&self, test: impl Fn(Area) -> bool) -> usize {
        largest(&self.overlays, test)
    }
}

fn largest(overlays: &[Overlay], test: impl Fn(Area) -> bool) -> usize {
    let lengths = overlays
        .iter()
        .filter(|overlay| test(overlay.area))
        .map(|o| o.length);
    lengths.max().unwrap_or(0).next_multiple_of(PAGE_SIZE)
}

pub(super) fn is_system(area: Area) -> bool {
    matches!(area, Area::System(_))
}

pub(super) fn is_arithmetic(area: Area) -> bool {
    area == Area::System(s3::ARITHMETIC_CATEGORY)
}

impl Designer<'_> {
    /// None if the groups alone are more overlays than can be numbered.
    pub(super) fn build(&self, mut plan: Plan) -> Option<Design> {
        loop {
            let overlays = self.overlays(&plan)?;
            let rivals = |overlay: &Overlay| {
                overlays
                    .iter()
                    .filter(|o| o.displaces(overlay))
                    .take(2)
                    .count()
            };
            let alone: Vec<_> = overlays
                .iter()
                .filter(|overlay| rivals(overlay) == 1)
                .collect();
            if alone.is_empty() {
                let structure = self.arrange(&plan, overlays);
                return Some(Design { plan, structure });
            }
            for &module in alone.iter().flat_map(|overlay| &overlay.modules) {
                plan.places[module] = Place::Root;
            }
        }
    }

    /// The same, but an overlay that has its area to itself stays one.
    pub(super) fn build_undissolved(&self, plan: Plan) -> Option<Design> {
        let structure = self.arrange(&plan, self.overlays(&plan)?);
        Some(Design { plan, structure })
    }

    fn overlays(&self, plan: &Plan) -> Option<Vec<Overlay>> {
        let mut rank = vec![0; self.order.len()];
        self.order
            .iter()
            .enumerate()
            .for_each(|(position, &module)| rank[module] = position);
        let overlay = |(area, mut modules): (Area, Vec<usize>)| {
            if is_system(area) {
                modules.sort_unstable_by_key(|&module| rank[module]);
            }
            // Two bins that were merged may both hold a module.
            let mut seen = HashSet::new();
            modules.retain(|&module| seen.insert(module));
            let length = self.program.end_of(&modules, 0);
            Overlay {
                area,
                flags: OverlayFlags::default(),
                address: 0,
                length,
                modules,
            }
        };
        let mut covered = vec![false; rank.len()];
        let fixed = self.fixed_sets(plan, &mut covered);
        let mut overlays: Vec<Overlay> = fixed.into_iter().map(&overlay).collect();
        let beside = largest(&overlays, is_system) - largest(&overlays, is_arithmetic);
        let least = [largest(&overlays, |area| area == Area::User), beside];
        let most = s3::MOST_OVERLAYS.checked_sub(overlays.len())?;
        overlays.extend(
            self.free_sets(plan, &covered, least, most)?
                .into_iter()
                .map(&overlay),
        );
        overlays.sort_by_key(|overlay| (overlay.area, rank[overlay.modules[0]]));
        set_flags(&mut overlays);
        Some(overlays)
    }

    /// Storage order is the root, the user area and the system area, each from a page boundary.
    fn arrange(&self, plan: &Plan, mut overlays: Vec<Overlay>) -> Structure {
        let root = self.placed(plan, |place| place == Place::Root);
        let vectors = self.vectors(plan, &root, &overlays);
        let modules_end = self
            .program
            .end_of(&root, self.origin + self.program.common_size());
        let root_end = modules_end + fetch::length(overlays.len(), vectors.len());
        let user = root_end.next_multiple_of(PAGE_SIZE);
        let system = user + largest(&overlays, |area| area == Area::User);
        let co_resident = system + largest(&overlays, is_arithmetic);
        let mut end = root_end;
        for overlay in &mut overlays {
            overlay.address = match overlay.area {
                Area::User => user,
                Area::CoResident => co_resident,
                Area::System(_) => system,
            };
            end = end.max((overlay.address + overlay.length).next_multiple_of(PAGE_SIZE));
        }
        let numbered = vectors.iter().enumerate();
        let vector_numbers = numbered
            .map(|(number, v)| ((v.module, v.offset), number))
            .collect();
        Structure {
            origin: self.origin,
            root,
            root_end,
            overlays,
            vectors,
            vector_numbers,
            end,
        }
    }

    /// One for each entry point that is called from outside, to the first overlay that holds it.
    fn vectors(&self, plan: &Plan, root: &[usize], overlays: &[Overlay]) -> Vec<Vector> {
        let mut home = vec![(0, 0); plan.places.len()];
        for (index, overlay) in overlays.iter().enumerate().rev() {
            overlay
                .modules
                .iter()
                .enumerate()
                .for_each(|(at, &module)| home[module] = (index, at));
        }
        let (mut vectors, mut segment_of) = (Vec::new(), vec![usize::MAX; home.len()]);
        let segments = overlays
            .iter()
            .map(|overlay| overlay.modules.as_slice())
            .chain([root]);
        for (segment, modules) in segments.enumerate() {
            modules
                .iter()
                .for_each(|&module| segment_of[module] = segment);
            for found in modules
                .iter()
                .flat_map(|&module| &self.references.uses[module])
            {
                let Symbol { module, offset, .. } = found.target;
                let outside = plan.places[module] != Place::Root && segment_of[module] != segment;
                if outside && found.usage.takes_vector() {
                    vectors.push(Vector {
                        overlay: home[module].0,
                        module,
                        offset,
                    });
                }
            }
        }
        vectors.sort_unstable_by_key(|vector| (home[vector.module], vector.offset));
        vectors.dedup_by_key(|vector| (vector.module, vector.offset));
        vectors
    }
}

/// A system overlay takes up the co-resident area too if it is longer than the arithmetic one.
fn set_flags(overlays: &mut [Overlay]) {
    let co_resident = largest(overlays, is_arithmetic);
    for overlay in overlays {
        let none = OverlayFlags::default();
        overlay.flags = match overlay.area {
            Area::User => none.with_user_area(true),
            Area::CoResident => none.with_co_resident_area(true),
            Area::System(_) => none
                .with_system_area(true)
                .with_co_resident_area(overlay.length > co_resident),
        };
    }
}
