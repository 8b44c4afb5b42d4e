//! How large each module's substructure is.

use std::cmp::Reverse;

use crate::link::design::Designer;
use crate::link::design::plan::Plan;

/// A module, seen as the head of a substructure.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub(super) module: usize,
    /// Its weight, with that of every module under it.
    pub(super) size: usize,
}

impl Designer<'_> {
    /// Each member, with the weight of all the members that it can reach.
    ///
    /// Modules that call one another have one substructure, so the work goes by cycles. A cycle
    /// comes after all those that it calls.
    pub(super) fn heads(&self, plan: &Plan, is_member: impl Fn(usize) -> bool) -> Vec<Head> {
        let needs = &plan.needs;
        let cycles = needs.callees.cycles(&needs.callers, is_member);
        let weight = |cycle: &Vec<usize>| cycle.iter().map(|&module| self.weight(module)).sum();
        let weights: Vec<usize> = cycles.iter().map(weight).collect();
        let mut cycle_of: Vec<Option<usize>> = vec![None; plan.places.len()];
        let (mut reaches, mut heads) = (Vec::<Reach>::new(), Vec::new());
        for (index, cycle) in cycles.iter().enumerate() {
            let callees = cycle.iter().flat_map(|&module| needs.callees.from(module));
            let called = callees.filter_map(|&module| cycle_of[module]);
            let mut reach = Reach::union(called.map(|it| &reaches[it]).collect(), &weights);
            reach.add(index, weights[index]);
            for &module in cycle {
                cycle_of[module] = Some(index);
                let size = reach.weight;
                heads.push(Head { module, size });
            }
            reaches.push(reach);
        }
        heads
    }
}

/// A set of cycles, and their total weight.
#[derive(Clone, Default)]
struct Reach {
    /// A bit for each cycle.
    words: Vec<u64>,
    weight: usize,
}

impl Reach {
    const BITS: usize = u64::BITS as usize;

    fn union(mut parts: Vec<&Self>, weights: &[usize]) -> Self {
        // Starting from the heaviest leaves the fewest weights to add.
        parts.sort_unstable_by_key(|part| Reverse(part.weight));
        let mut parts = parts.into_iter();
        let mut union = parts.next().cloned().unwrap_or_default();
        parts.for_each(|part| union.add_all(part, weights));
        union
    }

    /// Adds a cycle that is not in the set yet.
    fn add(&mut self, cycle: usize, weight: usize) {
        self.grow(cycle / Self::BITS + 1);
        self.words[cycle / Self::BITS] |= 1 << (cycle % Self::BITS);
        self.weight += weight;
    }

    fn add_all(&mut self, other: &Self, weights: &[usize]) {
        self.grow(other.words.len());
        for (index, (word, other)) in self.words.iter_mut().zip(&other.words).enumerate() {
            let mut new = other & !*word;
            *word |= new;
            while new != 0 {
                self.weight += weights[index * Self::BITS + new.trailing_zeros() as usize];
                new &= new - 1;
            }
        }
    }

    fn grow(&mut self, words: usize) {
        self.words.resize(self.words.len().max(words), 0);
    }
}
