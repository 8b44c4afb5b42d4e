//! Which modules share an overlay: substructures, merged where they fit.

use std::collections::BTreeMap;

use lommon_specs::s3::{self, PAGE_SIZE};

use super::plan::{Place, Plan};
use super::{Area, Designer};

/// Modules that are to share an overlay, and the most storage they can take.
#[derive(Default)]
struct Bin {
    modules: Vec<usize>,
    weight: usize,
}

impl Designer<'_> {
    /// A set for each system category, and for each group with the user modules that it needs.
    pub(super) fn fixed_sets(&self, plan: &Plan, covered: &mut [bool]) -> Vec<(Area, Vec<usize>)> {
        let mut sets: BTreeMap<(Area, usize), Vec<usize>> = BTreeMap::new();
        for &module in self.order {
            let key = match plan.places[module] {
                Place::Group(group) => (Area::User, group),
                Place::System(category) => (Area::System(category), 0),
                _ => continue,
            };
            sets.entry(key).or_default().push(module);
        }
        let with_needs = |((area, _), members): ((Area, usize), Vec<usize>)| {
            let own = plan.places[members[0]];
            let belongs = |m: usize| {
                plan.places[m] == own || area == Area::User && plan.places[m] == Place::User
            };
            let modules = plan.needs.callees.reach(members, belongs);
            modules.iter().for_each(|&module| covered[module] = true);
            (area, modules)
        };
        sets.into_iter().map(with_needs).collect()
    }

    /// The substructures of the user and co-resident areas, merged into `most` sets or fewer. An
    /// area is as large as its largest substructure, and at least as `least` says.
    pub(super) fn free_sets(
        &self,
        plan: &Plan,
        covered: &[bool],
        mut least: [usize; 2],
        most: usize,
    ) -> Option<Vec<(Area, Vec<usize>)>> {
        loop {
            let (user, user_size) = self.pack(plan, Place::User, covered, least[0]);
            let (beside, beside_size) = self.pack(plan, Place::CoResident, covered, least[1]);
            if user.len() + beside.len() <= most {
                let user = user.into_iter().map(|bin| (Area::User, bin.modules));
                return Some(
                    user.chain(
                        beside
                            .into_iter()
                            .map(|bin| (Area::CoResident, bin.modules)),
                    )
                    .collect(),
                );
            }
            let wider = |size: usize| (size + size / 8 + 1).next_multiple_of(PAGE_SIZE);
            match user.len().max(beside.len()) {
                0 | 1 => return None,
                count if count == user.len() => least[0] = wider(user_size),
                _ => least[1] = wider(beside_size),
            }
        }
    }

    /// Adds one substructure after another to a bin until it is full. Gives the bins and their size.
    fn pack(
        &self,
        plan: &Plan,
        place: Place,
        covered: &[bool],
        mut size: usize,
    ) -> (Vec<Bin>, usize) {
        let members = self.placed(plan, |found| found == place);
        let is_head = |m: &usize| {
            plan.needs
                .callers
                .from(*m)
                .iter()
                .any(|&from| plan.places[from] != place)
        };
        let heads = members
            .iter()
            .copied()
            .filter(is_head)
            .chain(members.iter().copied());
        let (mut covered, mut bins) = (covered.to_vec(), Vec::new());
        let (mut bin, mut bin_of) = (Bin::default(), vec![usize::MAX; covered.len()]);
        for head in heads {
            if covered[head] {
                continue;
            }
            let mut added = self.substructure(plan, head, &mut bin_of, bins.len());
            if bin.weight + added.weight > size && !bin.modules.is_empty() {
                bins.push(std::mem::take(&mut bin));
                added = self.substructure(plan, head, &mut bin_of, bins.len());
            }
            added
                .modules
                .iter()
                .for_each(|&module| covered[module] = true);
            bin.modules.extend(added.modules);
            bin.weight += added.weight;
            size = size.max(bin.weight.next_multiple_of(PAGE_SIZE));
        }
        bins.extend((!bin.modules.is_empty()).then_some(bin));
        (merge(bins, size), size)
    }

    /// What `head` needs of its own area, and bin `number` lacks.
    fn substructure(&self, plan: &Plan, head: usize, bin_of: &mut [usize], number: usize) -> Bin {
        let mut added = Bin::default();
        plan.needs.callees.walk([head], |module| {
            let new = plan.places[module] == plan.places[head]
                && std::mem::replace(&mut bin_of[module], number) != number;
            if new {
                added.modules.push(module);
                added.weight += self.weight(module);
            }
            new
        });
        added
    }
}

/// Moves each bin into the first earlier one that has room for it.
fn merge(bins: Vec<Bin>, size: usize) -> Vec<Bin> {
    let mut merged: Vec<Bin> = Vec::new();
    for bin in bins {
        match merged
            .iter_mut()
            .take(s3::MOST_OVERLAYS)
            .find(|to| to.weight + bin.weight <= size)
        {
            Some(earlier) => {
                earlier.weight += bin.weight;
                earlier.modules.extend(bin.modules);
            }
            None => merged.push(bin),
        }
    }
    merged
}
