//! Who uses whom, and how (SY21-0530, Chart AH).

mod code;
mod usage;

use std::collections::HashMap;

use lommon_specs::s3::{self, link_messages as messages};

pub(super) use usage::Usage;

use super::autolink::{Binding, Program, Symbol};
use super::diagnostic::Diagnostics;
use super::graph::Graph;

#[derive(Debug)]
pub(super) struct CrossReference {
    /// For each module, its uses of other modules, in EXTRN order.
    pub(super) uses: Vec<Vec<Use>>,
    /// The uses that can pass control.
    pub(super) calls: Graph,
    /// For each symbol, the modules with an EXTRN for it.
    referrers: HashMap<Symbol, Vec<usize>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Use {
    pub(super) target: Symbol,
    pub(super) usage: Usage,
}

pub(super) fn cross_reference(program: &Program, diagnostics: &mut Diagnostics) -> CrossReference {
    let uses = usage::classify(program);
    let mut references = CrossReference {
        uses,
        calls: Graph::default(),
        referrers: referrers(program),
    };
    let calls = references
        .all()
        .filter(|(_, found)| found.usage.passes_control());
    let edges = calls.map(|(user, found)| (user, found.target.module));
    references.calls = Graph::new(program.modules.len(), edges);
    for (index, module) in program.modules.iter().enumerate() {
        if references.is_unreferenced(program, index) && !diagnostics.has_terminal() {
            diagnostics
                .add(messages::unreferenced(module.name()))
                .at(&module.place);
        }
    }
    references
}

fn referrers(program: &Program) -> HashMap<Symbol, Vec<usize>> {
    let mut referrers: HashMap<Symbol, Vec<usize>> = HashMap::new();
    for (index, module) in program.modules.iter().enumerate() {
        for binding in &module.bindings {
            if let Binding::Symbol(symbol) = binding {
                let list = referrers.entry(*symbol).or_default();
                list.extend((list.last() != Some(&index)).then_some(index));
            }
        }
    }
    referrers
}

impl CrossReference {
    /// Every use, with the module that makes it.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, Use)> {
        let lists = self.uses.iter().enumerate();
        lists.flat_map(|(user, uses)| uses.iter().map(move |&found| (user, found)))
    }

    pub(super) fn referrers(&self, symbol: Symbol) -> &[usize] {
        self.referrers.get(&symbol).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_unreferenced(&self, program: &Program, module: usize) -> bool {
        let unused = |symbol| self.referrers(symbol).is_empty();
        !program.is_main(module) && program.symbols_of(module).all(unused)
    }

    /// For each module, whether some chain of calls leads from it to the system's I/O.
    pub(super) fn needs_io(&self, program: &Program) -> Vec<bool> {
        let does_io = |&index: &usize| {
            let module = &program.modules[index];
            module.is_system() && module.category != s3::ARITHMETIC_CATEGORY
        };
        self.calls
            .reversed()
            .reached((0..program.modules.len()).filter(does_io), |_| true)
    }
}
