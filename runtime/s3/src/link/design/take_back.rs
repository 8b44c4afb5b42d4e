//! Takes modules back into the root, by priority and size, while they fit (Chart AK, APL000).

use std::cmp::Reverse;

use lommon_specs::s3::{FetchTableEntry, PAGE_SIZE, TransferVector};

use super::plan::{Place, Plan};
use super::{Design, Designer};

/// A round frees vectors and may shrink an area, which makes room for the next.
const MOST_ROUNDS: usize = 8;

impl Designer<'_> {
    pub(super) fn take_back(&self, mut design: Design) -> Design {
        for _ in 0..MOST_ROUNDS {
            let structure = &design.structure;
            let limit =
                (self.origin + self.storage - structure.areas_size()) / PAGE_SIZE * PAGE_SIZE;
            let room = limit.saturating_sub(structure.root_end);
            // Boundary alignment and merging can cost a little more than was reckoned.
            let rooms = [room, room.saturating_sub(PAGE_SIZE), room / 2];
            let plans = rooms
                .into_iter()
                .map_while(|room| self.fill(&design.plan, room));
            match plans
                .filter_map(|plan| self.build(plan))
                .find(|d| self.fits(&d.structure))
            {
                Some(fuller) => design = fuller,
                None => break,
            }
        }
        design
    }

    /// None if no module fits.
    fn fill(&self, before: &Plan, mut room: usize) -> Option<Plan> {
        let mut plan = before.clone();
        let mut candidates = self.placed(&plan, |place| place != Place::Root);
        candidates.sort_by_key(|&m| (self.program.modules[m].category, Reverse(self.weight(m))));
        let mut met_by = vec![usize::MAX; plan.places.len()];
        for module in candidates {
            if plan.places[module] == Place::Root || self.weight(module) > room {
                continue;
            }
            let whole = self.with_callees(&plan, module, room, &mut met_by);
            let taken = whole.or_else(|| self.alone(&plan, module));
            if let Some((modules, cost)) = taken.filter(|(_, cost)| *cost <= room) {
                modules
                    .into_iter()
                    .for_each(|module| plan.places[module] = Place::Root);
                room -= cost;
            }
        }
        (plan.places != before.places).then_some(plan)
    }

    /// A module with the overlaid modules of its own kind that it needs, and what they cost. Any
    /// overlay may then call it.
    fn with_callees(
        &self,
        plan: &Plan,
        head: usize,
        room: usize,
        met_by: &mut [usize],
    ) -> Option<(Vec<usize>, usize)> {
        let is_system = |module: usize| matches!(plan.places[module], Place::System(_));
        let (mut modules, mut cost) = (Vec::new(), 0);
        plan.needs.callees.walk([head], |module| {
            let new = cost <= room
                && plan.places[module] != Place::Root
                && is_system(module) == is_system(head)
                && std::mem::replace(&mut met_by[module], head) != head;
            if new {
                modules.push(module);
                cost += self.weight(module);
            }
            new
        });
        (cost <= room).then_some((modules, cost))
    }

    /// A module that only the root calls can come alone. Each of its calls may then need a vector
    /// and an overlay.
    fn alone(&self, plan: &Plan, module: usize) -> Option<(Vec<usize>, usize)> {
        let in_root = |&module: &usize| plan.places[module] == Place::Root;
        let free = !matches!(plan.places[module], Place::Group(_))
            && plan.needs.callers.from(module).iter().all(in_root);
        let uses = self.references.uses[module].iter();
        let calls = uses.filter(|found| !in_root(&found.target.module)).count();
        let cost = self.weight(module) + calls * (TransferVector::SIZE + FetchTableEntry::SIZE);
        free.then(|| (vec![module], cost))
    }
}
