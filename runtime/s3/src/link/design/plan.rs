//! Which modules must be in the root, and which area each of the others goes to.

mod notes;

use std::collections::BTreeMap;

use self::notes::{Notes, Reason, Risk};
use super::Designer;
use crate::link::autolink::Program;
use crate::link::cross_reference::Usage;
use crate::link::graph::Graph;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Root,
    /// In the user area, with each substructure that needs it.
    User,
    /// The same in the co-resident area.
    CoResident,
    /// In the one overlay of a GROUP statement, in the user area.
    Group(usize),
    /// In the one overlay of a category, in the system area.
    System(u8),
}

/// The choices that a plan has.
#[derive(Debug, Clone, Copy)]
pub(super) struct Policy {
    /// When a module is kept in the root for its data, keep its callers there, not its callees.
    keep_callers: bool,
    /// Overlay a routine whose address is taken, and data that only one overlay reads.
    pub(super) trusting: bool,
}

impl Policy {
    pub(super) const ALL: [Self; 4] = [
        Self::new(false, false),
        Self::new(true, false),
        Self::new(false, true),
        Self::new(true, true),
    ];

    const fn new(keep_callers: bool, trusting: bool) -> Self {
        Self {
            keep_callers,
            trusting,
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Plan {
    pub(super) places: Vec<Place>,
    /// The calls, and an edge each way between modules that must stay together.
    pub(super) needs: std::rc::Rc<Needs>,
    notes: Notes,
}

#[derive(Debug, Default)]
pub(super) struct Needs {
    pub(super) callees: Graph,
    pub(super) callers: Graph,
}

impl Plan {
    pub(super) fn flat(designer: &Designer) -> Self {
        let none = Graph::new(designer.modules().len(), []);
        Self {
            places: vec![Place::Root; none.len()],
            needs: Needs {
                callees: none.clone(),
                callers: none,
            }
            .into(),
            notes: Notes::default(),
        }
    }

    pub(super) fn new(designer: &Designer, policy: Policy) -> Self {
        let places = designer
            .modules()
            .map(|m| first_place(designer.program, m))
            .collect();
        let mut plan = Self {
            places,
            needs: Default::default(),
            notes: Notes::default(),
        };
        let (ties, fixed) = plan.find_ties(designer, policy);
        plan.needs = needs(designer, &ties, policy).into();
        plan.keep_kernel(designer);
        plan.keep_pointer_targets(designer, policy);
        plan.keep_system_callees(designer);
        plan.keep_fixed(fixed, policy);
        plan.keep_callers_of_main_and_groups(designer);
        while plan.keep_exposed(designer) | plan.keep_tied(&ties) {}
        plan
    }

    fn is_overlaid(&self, module: usize) -> bool {
        self.places[module] != Place::Root
    }

    /// Whether any of them was not in the root before.
    fn keep(&mut self, modules: Vec<usize>, reason: Reason) -> bool {
        let mut moved = false;
        for module in modules {
            if std::mem::replace(&mut self.places[module], Place::Root) != Place::Root {
                self.notes.count(module, reason);
                moved = true;
            }
        }
        moved
    }

    /// Keeps modules in the root with all that they need, so that anything may call them.
    fn keep_with_callees(&mut self, designer: &Designer, modules: Vec<usize>, reason: Reason) {
        let not_main = |m| !designer.program.is_main(m);
        self.keep(self.needs.callees.reach(modules, not_main), reason);
    }

    /// Category 0 is in the root from the start, and what it needs joins it.
    fn keep_kernel(&mut self, designer: &Designer) {
        let program = designer.program;
        let is_kernel = |&m: &usize| program.modules[m].category == 0 && !program.is_main(m);
        let kernel: Vec<usize> = designer.modules().filter(is_kernel).collect();
        for &module in &kernel {
            self.notes.count(module, Reason::Kernel);
        }
        self.keep_with_callees(designer, kernel, Reason::Kernel);
    }

    /// A module whose true address is used must be in storage whenever its user is. Gives the pairs
    /// of user and module that can share an overlay, and the modules that must be in the root.
    fn find_ties(
        &mut self,
        designer: &Designer,
        policy: Policy,
    ) -> (Vec<(usize, usize)>, Vec<usize>) {
        let mut users: BTreeMap<usize, Vec<(usize, Usage)>> = BTreeMap::new();
        for (user, found) in designer.references.all() {
            users
                .entry(found.target.module)
                .or_default()
                .push((user, found.usage));
        }
        let (mut ties, mut fixed) = (Vec::new(), Vec::new());
        for (module, mut uses) in users {
            let one_user = uses.iter().all(|(user, _)| *user == uses[0].0);
            uses.retain(|(_, usage)| usage.needs_true_address());
            let place = self.places[module];
            let can_tie = |&(user, usage): &(usize, Usage)| {
                let harmless = usage == Usage::FixedCall || policy.trusting && usage == Usage::Read;
                self.places[user] == place
                    && match place {
                        Place::Group(_) => true,
                        Place::System(_) => harmless,
                        _ => harmless && one_user,
                    }
            };
            if !uses.iter().all(can_tie) {
                fixed.push(module);
                continue;
            }
            for (user, usage) in uses {
                ties.push((user, module));
                if usage == Usage::Read && !matches!(place, Place::Group(_)) {
                    self.notes.risks.insert(Risk::Data { user, module });
                }
            }
        }
        (ties, fixed)
    }

    /// A routine's address can be passed on, so it may be called from anywhere.
    fn keep_pointer_targets(&mut self, designer: &Designer, policy: Policy) {
        let mut targets = Vec::new();
        for (holder, found) in designer.references.all() {
            let target = found.target;
            let grouped = matches!(self.places[target.module], Place::Group(_));
            match found.usage {
                Usage::Pointer if grouped || policy.trusting => {
                    self.notes.risks.insert(Risk::Pointer { holder, target });
                }
                Usage::FixedPointer
                    if grouped && self.places[holder] == self.places[target.module] => {}
                Usage::Pointer | Usage::FixedPointer => targets.push(target.module),
                _ => {}
            }
        }
        self.keep_with_callees(designer, targets, Reason::Pointer);
    }

    /// A system module may call only its own category and the root. A CATEGORY statement that sets
    /// two system categories against each other is obeyed, and `hazards` reports the call.
    fn keep_system_callees(&mut self, designer: &Designer) {
        let (program, mut callees) = (designer.program, Vec::new());
        let is_system = |module| matches!(first_place(program, module), Place::System(_));
        for (caller, callee) in designer.references.calls.edges() {
            let (from, to) = (&program.modules[caller], &program.modules[callee]);
            let allowed = is_system(callee)
                && (to.category == from.category || from.recategorized || to.recategorized);
            if is_system(caller) && to.category != 0 && !allowed {
                callees.push(callee);
                if self.is_overlaid(caller) {
                    self.notes.risks.insert(Risk::SystemCall { caller, callee });
                }
            }
        }
        self.keep_with_callees(designer, callees, Reason::SystemCall);
    }

    fn keep_fixed(&mut self, fixed: Vec<usize>, policy: Policy) {
        if policy.keep_callers {
            let calls_overlay = |m: &usize| {
                self.needs
                    .callees
                    .from(*m)
                    .iter()
                    .any(|&to| self.places[to] == Place::User)
            };
            let callers = self
                .needs
                .callers
                .reach(fixed.iter().copied().filter(calls_overlay), |_| true);
            self.keep_user_modules(callers, Reason::TrueAddress);
        }
        self.keep(fixed, Reason::TrueAddress);
    }

    fn keep_user_modules(&mut self, mut modules: Vec<usize>, reason: Reason) -> bool {
        modules.retain(|&module| self.places[module] == Place::User);
        self.keep(modules, reason)
    }

    /// The mainline calls every overlay, and a group is an overlay of its own in the user area, so
    /// whatever leads to either would be overwritten. Only a group is left to run that risk.
    fn keep_callers_of_main_and_groups(&mut self, designer: &Designer) {
        let main = designer.modules().filter(|&m| designer.program.is_main(m));
        let mut callers = self.needs.callers.reach(main, |_| true);
        callers.retain(|&module| !matches!(self.places[module], Place::Group(_)));
        self.keep(callers, Reason::LeadsToMain);
        let groups = designer.placed(self, |place| matches!(place, Place::Group(_)));
        let callers = self.needs.callers.reach(groups, |_| true);
        self.keep_user_modules(callers, Reason::LeadsToGroup);
    }

    /// Keeps the user modules that an overlay can reach by way of the root.
    fn keep_exposed(&mut self, designer: &Designer) -> bool {
        let (callees, not_main) = (&self.needs.callees, |m| !designer.program.is_main(m));
        let mut exposed = callees.reach(
            designer.placed(self, |place| place != Place::Root),
            not_main,
        );
        exposed.retain(|&module| !self.is_overlaid(module));
        let passable =
            |m: usize| not_main(m) && matches!(self.places[m], Place::Root | Place::User);
        let reached = callees.reach(exposed, passable);
        self.keep_user_modules(reached, Reason::Exposed)
    }

    fn keep_tied(&mut self, ties: &[(usize, usize)]) -> bool {
        let tied = Graph::new(self.places.len(), ties.iter().copied());
        let kept = ties
            .iter()
            .map(|&(user, _)| user)
            .filter(|&user| !self.is_overlaid(user));
        let reached = tied.reach(kept, |_| true);
        self.keep(reached, Reason::TrueAddress)
    }
}

/// Where a module's own category and the user's statements put it.
fn first_place(program: &Program, index: usize) -> Place {
    let module = &program.modules[index];
    match module.group {
        _ if program.is_main(index) || module.category == 0 || module.length() == 0 => Place::Root,
        Some(group) => Place::Group(group),
        None if module.is_system() => Place::System(module.category),
        None => Place::User,
    }
}

fn needs(designer: &Designer, ties: &[(usize, usize)], policy: Policy) -> Needs {
    let (program, references) = (designer.program, designer.references);
    let holds_pointers = |module: usize| {
        references.uses[module]
            .iter()
            .any(|u| u.usage == Usage::Pointer)
    };
    let is_table: Vec<bool> = designer
        .modules()
        .map(|m| policy.trusting && !program.is_main(m) && holds_pointers(m))
        .collect();
    // Whoever reads a table of routines' addresses may call them.
    let readers = references
        .all()
        .map(|(user, found)| (user, found.target.module));
    let edges = (references.calls.edges())
        .chain(
            ties.iter()
                .flat_map(|&(user, module)| [(user, module), (module, user)]),
        )
        .chain(readers.filter(|&(_, module)| is_table[module]));
    let callees = Graph::new(designer.modules().len(), edges);
    Needs {
        callers: callees.reversed(),
        callees,
    }
}
