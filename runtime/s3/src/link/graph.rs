//! A directed graph of modules, and the walks that the phases share.

/// For each module, those it leads to.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Graph(Vec<Vec<usize>>);

impl Graph {
    /// Each module's edges keep the order in which they first appear.
    pub(super) fn new(modules: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut lists = vec![Vec::new(); modules];
        edges
            .into_iter()
            .for_each(|(from, to)| lists[from].push(to));
        let mut last_from = vec![usize::MAX; modules];
        for (from, list) in lists.iter_mut().enumerate() {
            list.retain(|&to| to != from && std::mem::replace(&mut last_from[to], from) != from);
        }
        Self(lists)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn from(&self, module: usize) -> &[usize] {
        &self.0[module]
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let lists = self.0.iter().enumerate();
        lists.flat_map(|(from, list)| list.iter().map(move |&to| (from, to)))
    }

    pub(super) fn reversed(&self) -> Self {
        Self::new(self.len(), self.edges().map(|(from, to)| (to, from)))
    }

    /// Walks depth first from `starts`, in edge order. It goes on from a module only if `enter`
    /// says so, which must refuse a module that it has met before.
    pub(super) fn walk(
        &self,
        starts: impl IntoIterator<Item = usize>,
        mut enter: impl FnMut(usize) -> bool,
    ) {
        let mut stack = Vec::new();
        for start in starts {
            stack.push(start);
            while let Some(module) = stack.pop() {
                if enter(module) {
                    stack.extend(self.0[module].iter().rev());
                }
            }
        }
    }

    /// The modules that can be reached from `starts` through `allowed` ones, in the order met.
    pub(super) fn reach(
        &self,
        starts: impl IntoIterator<Item = usize>,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let (mut seen, mut found) = (vec![false; self.len()], Vec::new());
        self.walk(starts, |module| {
            let new = allowed(module) && !std::mem::replace(&mut seen[module], true);
            found.extend(new.then_some(module));
            new
        });
        found
    }

    /// The same as a flag for each module.
    pub(super) fn reached(
        &self,
        starts: impl IntoIterator<Item = usize>,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        self.walk(starts, |m| {
            allowed(m) && !std::mem::replace(&mut seen[m], true)
        });
        seen
    }

    /// The sets of `allowed` modules that all reach one another, each after every set it leads to.
    /// `reversed` is this graph's reverse.
    pub(super) fn cycles(
        &self,
        reversed: &Self,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<Vec<usize>> {
        let mut seen: Vec<bool> = (0..self.len()).map(|module| !allowed(module)).collect();
        let finished = reversed.finishing_order(seen.clone());
        let mut sets = Vec::new();
        for start in finished.into_iter().rev() {
            let mut set = Vec::new();
            self.walk([start], |module| {
                let new = !std::mem::replace(&mut seen[module], true);
                set.extend(new.then_some(module));
                new
            });
            sets.extend((!set.is_empty()).then_some(set));
        }
        sets
    }

    fn finishing_order(&self, mut seen: Vec<bool>) -> Vec<usize> {
        let (mut finished, mut stack) = (Vec::new(), Vec::new());
        for start in 0..self.len() {
            if !std::mem::replace(&mut seen[start], true) {
                stack.push((start, self.0[start].iter()));
            }
            while let Some((module, edges)) = stack.last_mut() {
                match edges.find(|&&next| !std::mem::replace(&mut seen[next], true)) {
                    Some(&next) => stack.push((next, self.0[next].iter())),
                    None => {
                        finished.push(*module);
                        stack.pop();
                    }
                }
            }
        }
        finished
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_comes_after_what_it_calls() {
        let graph = Graph::new(5, [(0, 1), (1, 2), (2, 1), (2, 3), (3, 4)]);
        let mut sets = graph.cycles(&graph.reversed(), |module| module != 4);
        sets.iter_mut().for_each(|set| set.sort());
        assert_eq!(sets, [vec![3], vec![1, 2], vec![0]]);
    }
}
