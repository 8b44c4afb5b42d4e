//! What a plan has to tell the user.

use std::collections::{BTreeMap, BTreeSet};

use lommon_specs::s3::link_messages as messages;

use super::Plan;
use crate::link::autolink::{Program, Symbol};
use crate::link::design::Structure;
use crate::link::diagnostic::Diagnostics;

#[derive(Debug, Clone, Default)]
pub(super) struct Notes {
    pub(super) risks: BTreeSet<Risk>,
    /// For each reason, the first module that it keeps in the root, and how many it keeps.
    kept: BTreeMap<Reason, (usize, usize)>,
}

impl Notes {
    pub(super) fn count(&mut self, module: usize, reason: Reason) {
        self.kept.entry(reason).or_insert((module, 0)).1 += 1;
    }
}

/// What the user should know, if the plan is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    SystemCall { caller: usize, callee: usize },
    Pointer { holder: usize, target: Symbol },
    Data { user: usize, module: usize },
}

/// Why a module cannot be overlaid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    Kernel,
    Pointer,
    SystemCall,
    TrueAddress,
    LeadsToMain,
    LeadsToGroup,
    Exposed,
}

impl Reason {
    fn words(self) -> &'static str {
        match self {
            Self::Kernel => "in category 0 or needed by it",
            Self::Pointer => "open to a call by address",
            Self::SystemCall => "called from a system overlay",
            Self::TrueAddress => "used at a true address",
            Self::LeadsToMain => "on a path to the mainline",
            Self::LeadsToGroup => "on a path to a group",
            Self::Exposed => "reached from an overlay through the root",
        }
    }
}

impl Plan {
    /// The risks that still apply to the finished structure.
    pub(in crate::link::design) fn warnings(
        &self,
        program: &Program,
        structure: &Structure,
    ) -> Diagnostics {
        let mut warnings = Diagnostics::default();
        let name = |module: usize| program.modules[module].name();
        for &risk in &self.notes.risks {
            let (message, module) = match risk {
                Risk::SystemCall { caller, callee } if program.modules[callee].is_user() => (
                    messages::system_calls_user(name(caller), name(callee)),
                    caller,
                ),
                Risk::SystemCall { caller, callee } => (
                    messages::system_calls_system(name(caller), name(callee)),
                    caller,
                ),
                Risk::Pointer { holder, target } if structure.vector_to(target).is_some() => (
                    messages::pointer_by_vector(name(holder), program.name_of(target)),
                    holder,
                ),
                Risk::Data { user, module } if self.is_overlaid(module) => {
                    (messages::data_in_overlay(name(module), name(user)), module)
                }
                _ => continue,
            };
            warnings.add(message).at(&program.modules[module].place);
        }
        warnings
    }

    /// A phrase for each reason that keeps modules out of the overlays.
    pub(in crate::link::design) fn reasons(&self, program: &Program) -> Vec<String> {
        let phrase = |(reason, &(first, count)): (&Reason, &(usize, usize))| {
            let (name, words) = (program.modules[first].name(), reason.words());
            match count - 1 {
                0 => format!("{name} is {words}"),
                more => format!("{name} and {more} more are {words}"),
            }
        };
        self.notes.kept.iter().map(phrase).collect()
    }
}
