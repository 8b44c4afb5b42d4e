//! What EQUATE, CATEGORY and GROUP statements change.

use std::collections::{BTreeMap, HashSet};

use lommon_media::cards::Place;
use lommon_specs::s3::{ALIGNED_CATEGORY, link_messages as messages, olink};

use super::Program;
use crate::link::diagnostic::Diagnostics;
use crate::object::External;

/// The new name for each old one. A new name is not looked up again, so two names can be swapped.
pub(super) struct Equates(BTreeMap<String, (String, Place)>);

impl Equates {
    pub(super) fn new(
        statements: &[(olink::Equate, Place)],
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut names = BTreeMap::new();
        for (equate, place) in statements {
            let (old, new) = (&equate.old_names, &equate.new_names);
            if new.len() != 1 && new.len() != old.len() {
                diagnostics
                    .add(messages::bad_equate(old.join(",")))
                    .at(place);
                continue;
            }
            for (old, new) in old.iter().zip(new.iter().cycle()) {
                let earlier = names.insert(old.clone(), (new.clone(), place.clone()));
                if earlier.is_some_and(|(earlier, _)| earlier != *new) {
                    diagnostics.add(messages::bad_equate(old)).at(place);
                }
            }
        }
        Self(names)
    }

    pub(super) fn resolve<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, |(new, _)| new)
    }

    pub(super) fn report_unused(mut self, program: &Program, diagnostics: &mut Diagnostics) {
        for external in program
            .modules
            .iter()
            .flat_map(|module| &module.object.externals)
        {
            if let External::Name { name, .. } = external {
                self.0.remove(name);
            }
        }
        for (old, (_, place)) in self.0 {
            diagnostics
                .add(messages::not_in_program(old, "EQUATE"))
                .at(place);
        }
    }
}

/// The modules that a statement names. An entry point stands for its module.
fn named(
    program: &Program,
    (names, verb, place): (&[String], &str, &Place),
    diagnostics: &mut Diagnostics,
) -> Vec<usize> {
    let mut seen = HashSet::new();
    let mut modules = Vec::new();
    for name in names {
        match program.symbols.get(name) {
            Some(symbol) => modules.extend(seen.insert(symbol.module).then_some(symbol.module)),
            None => {
                _ = diagnostics
                    .add(messages::not_in_program(name, verb))
                    .at(place)
            }
        }
    }
    modules
}

pub(super) fn apply_categories(
    program: &mut Program,
    statements: &[(olink::Category, Place)],
    diagnostics: &mut Diagnostics,
) {
    for (statement, place) in statements {
        for index in named(program, (&statement.names, "CATEGORY", place), diagnostics) {
            let module = &mut program.modules[index];
            if module.recategorized {
                diagnostics
                    .add(messages::named_twice(module.name(), "CATEGORY"))
                    .at(place);
            }
            module.category = statement.value % ALIGNED_CATEGORY;
            module.aligned |= statement.value >= ALIGNED_CATEGORY;
            module.recategorized = true;
        }
    }
}

pub(super) fn apply_groups(
    program: &mut Program,
    statements: &[(olink::Group, Place)],
    diagnostics: &mut Diagnostics,
) {
    // For each group, the later group that has taken it over, or itself.
    let mut joined: Vec<usize> = (0..statements.len()).collect();
    for (group, (statement, place)) in statements.iter().enumerate() {
        let members = named(program, (&statement.names, "GROUP", place), diagnostics);
        report_system_members(program, &members, place, diagnostics);
        for index in members {
            let module = &mut program.modules[index];
            if (module.is_user() || module.is_system() && statement.area.is_some())
                && let Some(mut earlier) = module.group.replace(group)
            {
                diagnostics
                    .add(messages::named_twice(module.name(), "GROUP"))
                    .at(place);
                while earlier != group {
                    let next = std::mem::replace(&mut joined[earlier], group);
                    earlier = if next == earlier { group } else { next };
                }
            }
        }
    }
    for group in (0..joined.len()).rev() {
        joined[group] = joined[joined[group]];
    }
    for module in &mut program.modules {
        module.group = module.group.map(|group| joined[group]);
    }
}

fn report_system_members(
    program: &Program,
    members: &[usize],
    place: &Place,
    diagnostics: &mut Diagnostics,
) {
    let modules = members.iter().map(|&index| &program.modules[index]);
    let system: Vec<_> = modules.filter(|module| !module.is_user()).collect();
    if !members.is_empty() && system.len() == members.len() {
        diagnostics.add(messages::system_group()).at(place);
        return;
    }
    for module in system {
        diagnostics
            .add(messages::system_module_in_group(module.name()))
            .at(place);
    }
}
