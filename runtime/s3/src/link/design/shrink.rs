//! Makes a plan smaller, by splitting its largest substructures.
//!
//! There are two ways. Modules that do no I/O can move to the co-resident area, where they are a
//! second level of overlay under the user area. And the head of a substructure can move to the
//! root, so that the modules it calls become overlays of their own.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lommon_specs::s3::{self, PAGE_SIZE};

use super::plan::{Place, Plan};
use super::{Area, Design, Designer};
use crate::link::fetch;

/// How many larger sizes of co-resident area are tried.
const TRIALS: usize = 6;

impl Designer<'_> {
    /// The first variation of a plan that fits, or else the smallest.
    pub(super) fn smallest(&self, plan: Plan) -> Option<Design> {
        let free = self.without_io(&plan);
        let mut best: Option<Design> = None;
        for room in self.co_resident_sizes(&plan, &free) {
            let mut plan = plan.clone();
            for &(module, _) in free.iter().filter(|(_, size)| *size <= room) {
                plan.places[module] = Place::CoResident;
            }
            let whole = self.build(plan.clone())?;
            let splits = if self.fits(&whole.structure) {
                Vec::new()
            } else {
                self.splits(plan)?
            };
            for design in
                std::iter::once(whole).chain(splits.into_iter().filter_map(|plan| self.build(plan)))
            {
                if self.fits(&design.structure) {
                    return Some(design);
                }
                if best
                    .as_ref()
                    .is_none_or(|best| design.structure.size() < best.structure.size())
                {
                    best = Some(design);
                }
            }
        }
        best
    }

    /// The user modules that lead to no overlay but the arithmetic one, each with the size of its
    /// substructure.
    fn without_io(&self, plan: &Plan) -> Vec<(usize, usize)> {
        let is_io = |place| match place {
            Place::System(category) => category != s3::ARITHMETIC_CATEGORY,
            place => matches!(place, Place::Group(_)),
        };
        let needs_io = plan
            .needs
            .callers
            .reached(self.placed(plan, is_io), |_| true);
        self.substructure_sizes(plan, |module| {
            plan.places[module] == Place::User && !needs_io[module]
        })
    }

    /// First the room that the system area has to spare, then a spread of other sizes.
    fn co_resident_sizes(&self, plan: &Plan, free: &[(usize, usize)]) -> Vec<usize> {
        let area = |category| {
            let modules = self.placed(plan, |place| place == Place::System(category));
            self.program.end_of(&modules, 0).next_multiple_of(PAGE_SIZE)
        };
        let system = (1..=s3::LAST_SYSTEM_CATEGORY).map(area).max().unwrap_or(0);
        let spare = system - area(s3::ARITHMETIC_CATEGORY);
        let pages = free
            .iter()
            .map(|(_, size)| size.next_multiple_of(PAGE_SIZE));
        let sizes: BTreeSet<usize> = pages
            .filter(|&size| size > spare && size < s3::STORAGE_SIZE)
            .collect();
        let (mut chosen, mut last) = (vec![spare], 0);
        for &size in &sizes {
            if sizes.len() <= TRIALS || size >= last * 2 {
                chosen.push(size);
                last = size;
            }
        }
        if spare > 0 && free.iter().any(|&(_, size)| size <= spare) {
            chosen.push(0);
        }
        chosen
    }

    /// Plans that keep in the root every user module whose substructure is over some limit: the
    /// highest limit that seems to fit, and the one that seems to give the smallest program.
    fn splits(&self, plan: Plan) -> Option<Vec<Plan>> {
        let design = &self.build_undissolved(plan)?;
        let mut sizes =
            self.substructure_sizes(&design.plan, |m| design.plan.places[m] == Place::User);
        sizes.sort_by_key(|&(_, size)| Reverse(size));
        let estimates = self.estimates(design, &sizes);
        let fitting = estimates.iter().find(|(_, size)| *size <= self.storage);
        let least = estimates.iter().min_by_key(|(_, size)| *size);
        let mut counts: Vec<usize> = fitting
            .into_iter()
            .chain(least)
            .map(|&(count, _)| count)
            .collect();
        counts.dedup();
        let plan_for = |count: usize| {
            let mut plan = design.plan.clone();
            sizes[..count]
                .iter()
                .for_each(|&(module, _)| plan.places[module] = Place::Root);
            plan
        };
        Some(counts.into_iter().map(plan_for).collect())
    }

    /// For each limit, how many of `sizes` are over it, and about how large the program then is.
    fn estimates(
        &self,
        Design { plan, structure }: &Design,
        sizes: &[(usize, usize)],
    ) -> Vec<(usize, usize)> {
        let is_group = |&module: &usize| matches!(plan.places[module], Place::Group(_));
        let groups = structure
            .overlays
            .iter()
            .filter(|overlay| overlay.modules.iter().any(is_group));
        // What a group needs must stay with it, so the limit cannot fall below a group's size.
        let floor = groups
            .map(|o| o.modules.iter().map(|&m| self.weight(m)).sum())
            .max()
            .unwrap_or(0);
        let other_areas = structure.areas_size() - structure.largest(|area| area == Area::User);
        let other_overlays = structure
            .overlays
            .iter()
            .filter(|o| o.area != Area::User)
            .count();
        let mut vectors: BTreeSet<_> = structure
            .vectors
            .iter()
            .map(|v| (v.module, v.offset))
            .collect();
        let mut kept: Vec<bool> = plan
            .places
            .iter()
            .map(|&place| place == Place::Root)
            .collect();
        let mut root_end = structure.root_end - structure.fetch_length();
        let mut overlaid: usize = sizes.iter().map(|&(module, _)| self.weight(module)).sum();
        let mut estimates = Vec::new();
        for (index, &(module, size)) in sizes
            .iter()
            .enumerate()
            .take_while(|(_, (_, size))| *size > floor)
        {
            kept[module] = true;
            root_end += self.weight(module);
            overlaid -= self.weight(module);
            vectors
                .extract_if((module, 0)..(module + 1, 0), |_| true)
                .for_each(drop);
            let uses = self.references.uses[module].iter();
            let calls =
                uses.filter(|found| found.usage.takes_vector() && !kept[found.target.module]);
            vectors.extend(calls.map(|found| (found.target.module, found.target.offset)));
            let next = sizes.get(index + 1).map_or(0, |&(_, size)| size);
            let limit = next.max(floor).next_multiple_of(PAGE_SIZE);
            if limit < size {
                let area = limit.max((overlaid / s3::MOST_OVERLAYS).next_multiple_of(PAGE_SIZE));
                let overlays = (other_overlays + 2 * overlaid / area.max(1)).min(vectors.len());
                let fetch = fetch::length(overlays.min(s3::MOST_OVERLAYS), vectors.len());
                let end = (root_end + fetch).next_multiple_of(PAGE_SIZE) + area + other_areas;
                estimates.push((index + 1, end - self.origin));
            }
        }
        estimates
    }

    /// Each member, with the weight of all the members that it can reach.
    fn substructure_sizes(
        &self,
        plan: &Plan,
        member: impl Fn(usize) -> bool,
    ) -> Vec<(usize, usize)> {
        let cycles = plan.needs.callees.cycles(&plan.needs.callers, &member);
        let mut cycle_of = vec![usize::MAX; plan.places.len()];
        let (mut weights, mut sizes, mut found) =
            (Vec::<usize>::new(), Vec::<usize>::new(), Vec::new());
        let mut reached: Vec<Set> = Vec::with_capacity(cycles.len());
        for (index, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|&module| cycle_of[module] = index);
            weights.push(cycle.iter().map(|&module| self.weight(module)).sum());
            let callees = cycle
                .iter()
                .flat_map(|&module| plan.needs.callees.from(module));
            let mut below: Vec<usize> = callees
                .map(|&m| cycle_of[m])
                .filter(|&c| c < index)
                .collect();
            below.sort_unstable_by_key(|&cycle| Reverse(sizes[cycle]));
            // Starting from the largest set below leaves the fewest weights to add.
            let (mut set, mut size) = below
                .first()
                .map_or_else(Default::default, |&c| (reached[c].clone(), sizes[c]));
            for &cycle in below.iter().skip(1) {
                set.add_all(&reached[cycle], |new| size += weights[new]);
            }
            set.add(index);
            size += weights[index];
            reached.push(set);
            sizes.push(size);
            found.extend(cycle.iter().map(|&module| (module, size)));
        }
        found
    }
}

/// A set of small numbers.
#[derive(Clone, Default)]
struct Set(Vec<u64>);

impl Set {
    const BITS: usize = u64::BITS as usize;

    fn add(&mut self, number: usize) {
        self.0.resize(self.0.len().max(number / Self::BITS + 1), 0);
        self.0[number / Self::BITS] |= 1 << (number % Self::BITS);
    }

    /// Calls `added` with each number that is new.
    fn add_all(&mut self, other: &Self, mut added: impl FnMut(usize)) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        for (index, (word, other)) in self.0.iter_mut().zip(&other.0).enumerate() {
            let mut new = other & !*word;
            *word |= new;
            while new != 0 {
                added(index * Self::BITS + new.trailing_zeros() as usize);
                new &= new - 1;
            }
        }
    }
}
