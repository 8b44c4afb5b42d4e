//! Makes a plan smaller, by splitting its largest substructures.
//!
//! There are two ways. Modules that do no I/O can move to the co-resident area, where they are a
//! second level of overlay under the user area: that is done here. And the head of a substructure
//! can move to the root, so that the modules it calls become overlays of their own: see `split`.

mod heads;
mod split;

use std::collections::BTreeSet;

use lommon_specs::s3::{self, PAGE_SIZE};

use self::heads::Head;
use super::plan::{Place, Plan};
use super::{Design, Designer};

/// How many larger sizes of co-resident area are tried.
const TRIALS: usize = 6;

impl Designer<'_> {
    /// The first variation of a plan that fits, or else the smallest.
    pub(super) fn smallest(&self, plan: Plan) -> Option<Design> {
        let movable = self.without_io(&plan);
        let mut best: Option<Design> = None;
        for room in self.co_resident_sizes(&plan, &movable) {
            let mut plan = plan.clone();
            for head in movable.iter().filter(|head| head.size <= room) {
                plan.places[head.module] = Place::CoResident;
            }
            let whole = self.build(plan.clone())?;
            if self.fits(&whole.structure) {
                return Some(whole);
            }
            best = smaller(best, whole);
            let splits = self.splits(plan)?.into_iter();
            for design in splits.filter_map(|plan| self.build(plan)) {
                if self.fits(&design.structure) {
                    return Some(design);
                }
                best = smaller(best, design);
            }
        }
        best
    }

    /// The user modules that lead to no overlay but the arithmetic one.
    fn without_io(&self, plan: &Plan) -> Vec<Head> {
        let is_io = |place| match place {
            Place::System(category) => category != s3::ARITHMETIC_CATEGORY,
            place => matches!(place, Place::Group(_)),
        };
        let io = self.placed(plan, is_io);
        let needs_io = plan.needs.callers.reached(io, |_| true);
        self.heads(plan, |module| {
            plan.places[module] == Place::User && !needs_io[module]
        })
    }

    /// First the room that the system area has to spare, then a spread of other sizes.
    fn co_resident_sizes(&self, plan: &Plan, movable: &[Head]) -> Vec<usize> {
        let spare = self.spare_room(plan);
        let larger: BTreeSet<usize> = movable
            .iter()
            .map(|head| head.size.next_multiple_of(PAGE_SIZE))
            .filter(|&size| size > spare && size < s3::STORAGE_SIZE)
            .collect();
        let (mut chosen, mut last) = (vec![spare], 0);
        for &size in &larger {
            if larger.len() <= TRIALS || size >= last * 2 {
                chosen.push(size);
                last = size;
            }
        }
        // The first size moves something, so moving nothing has yet to be tried.
        if spare > 0 && movable.iter().any(|head| head.size <= spare) {
            chosen.push(0);
        }
        chosen
    }

    /// What the system area has beside the arithmetic overlay.
    fn spare_room(&self, plan: &Plan) -> usize {
        let size = |category| {
            let modules = self.placed(plan, |place| place == Place::System(category));
            self.program.end_of(&modules, 0).next_multiple_of(PAGE_SIZE)
        };
        let area = (1..=s3::LAST_SYSTEM_CATEGORY).map(size).max().unwrap_or(0);
        area - size(s3::ARITHMETIC_CATEGORY)
    }
}

/// Of two that are as small, the earlier.
fn smaller(best: Option<Design>, next: Design) -> Option<Design> {
    let designs = best.into_iter().chain([next]);
    designs.min_by_key(|design| design.structure.size())
}
