//! Splits the largest substructures, by moving their heads to the root.
//!
//! Each move makes the user area smaller and the root larger. Building a design after every move
//! would be slow, so the sizes are estimated, and only the most promising plans are built.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lommon_specs::s3::{MOST_OVERLAYS, PAGE_SIZE};

use super::heads::Head;
use crate::link::design::plan::{Place, Plan};
use crate::link::design::{Area, Design, Designer};
use crate::link::fetch;

/// About how large the program is once the first so many heads have moved.
struct Estimate {
    moved: usize,
    size: usize,
}

impl Designer<'_> {
    /// Plans that keep in the root every user module whose substructure is over some limit: the
    /// highest limit that seems to fit, and the one that seems to give the smallest program.
    pub(super) fn splits(&self, plan: Plan) -> Option<Vec<Plan>> {
        let design = self.build_undissolved(plan)?;
        let plan = &design.plan;
        let mut heads = self.heads(plan, |module| plan.places[module] == Place::User);
        heads.sort_by_key(|head| Reverse(head.size));
        let estimates = self.estimates(&design, &heads);
        let fitting = estimates.iter().find(|it| it.size <= self.storage);
        let least = estimates.iter().min_by_key(|it| it.size);
        let mut counts = Vec::from_iter(fitting.into_iter().chain(least).map(|it| it.moved));
        counts.dedup();
        let plans = counts
            .into_iter()
            .map(|it| with_in_root(plan, &heads[..it]));
        Some(plans.collect())
    }

    /// Moves the heads in turn, largest first, with an estimate at each move that frees a page.
    fn estimates(&self, design: &Design, heads: &[Head]) -> Vec<Estimate> {
        // What a group needs must stay with it, so the limit cannot fall below a group's size.
        let floor = self.largest_group(design);
        let mut sketch = Sketch::new(*self, design, heads);
        let mut estimates = Vec::new();
        for (head, moved) in heads.iter().take_while(|head| head.size > floor).zip(1..) {
            sketch.move_to_root(head.module);
            let largest_left = heads.get(moved).map_or(0, |next| next.size);
            let limit = largest_left.max(floor).next_multiple_of(PAGE_SIZE);
            if limit < head.size {
                let size = sketch.end(limit) - self.origin;
                estimates.push(Estimate { moved, size });
            }
        }
        estimates
    }

    /// The weight of the largest overlay that holds a GROUP.
    fn largest_group(&self, Design { plan, structure }: &Design) -> usize {
        let is_grouped = |&module: &usize| matches!(plan.places[module], Place::Group(_));
        let overlays = structure.overlays.iter().map(|overlay| &overlay.modules);
        let groups = overlays.filter(|modules| modules.iter().any(is_grouped));
        let weights = groups.map(|modules| modules.iter().map(|&it| self.weight(it)).sum());
        weights.max().unwrap_or(0)
    }
}

fn with_in_root(plan: &Plan, heads: &[Head]) -> Plan {
    let mut plan = plan.clone();
    for head in heads {
        plan.places[head.module] = Place::Root;
    }
    plan
}

/// The totals of a design, kept up to date as modules move to the root.
struct Sketch<'a> {
    designer: Designer<'a>,
    in_root: Vec<bool>,
    /// Without the fetch routine.
    root_end: usize,
    /// The weight of the user modules that are still in overlays.
    overlaid: usize,
    /// The module and the offset that each transfer vector leads to.
    vectors: BTreeSet<(usize, usize)>,
    /// The bytes of the areas that no move changes.
    other_areas: usize,
    /// How many overlays those hold.
    other_overlays: usize,
}

impl<'a> Sketch<'a> {
    fn new(designer: Designer<'a>, Design { plan, structure }: &Design, heads: &[Head]) -> Self {
        let (overlays, vectors) = (structure.overlays.iter(), structure.vectors.iter());
        Self {
            designer,
            in_root: plan.places.iter().map(|&it| it == Place::Root).collect(),
            root_end: structure.root_end - structure.fetch_length(),
            overlaid: heads.iter().map(|head| designer.weight(head.module)).sum(),
            vectors: vectors.map(|it| (it.module, it.offset)).collect(),
            other_areas: structure.areas_size() - structure.largest(|area| area == Area::User),
            other_overlays: overlays.filter(|it| it.area != Area::User).count(),
        }
    }

    /// The module needs no vectors any more, but what it calls in overlays does.
    fn move_to_root(&mut self, module: usize) {
        let weight = self.designer.weight(module);
        self.in_root[module] = true;
        self.root_end += weight;
        self.overlaid -= weight;
        let its_own = (module, 0)..(module + 1, 0);
        self.vectors.extract_if(its_own, |_| true).for_each(drop);
        for found in &self.designer.references.uses[module] {
            let target = &found.target;
            if found.usage.takes_vector() && !self.in_root[target.module] {
                self.vectors.insert((target.module, target.offset));
            }
        }
    }

    /// Where the program ends if no user overlay needs more than `limit` bytes.
    fn end(&self, limit: usize) -> usize {
        let least_area = (self.overlaid / MOST_OVERLAYS).next_multiple_of(PAGE_SIZE);
        let user_area = limit.max(least_area);
        // An overlay is taken to fill half of its area.
        let user_overlays = 2 * self.overlaid / user_area.max(1);
        let vectors = self.vectors.len();
        let overlays = (self.other_overlays + user_overlays).min(vectors);
        let root_end = self.root_end + fetch::length(overlays.min(MOST_OVERLAYS), vectors);
        root_end.next_multiple_of(PAGE_SIZE) + user_area + self.other_areas
    }
}
