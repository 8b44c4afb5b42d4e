//! Instruction tables: layouts, then the formats that use them, then the mnemonics.

mod formats;
mod mnemonics;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use lommon_field::suggest;

use super::{Checker, Scope};
use crate::fault::{Faults, Place};
use crate::model::instruction::{Flag, InstructionSet};
use crate::names;
use crate::syntax::instruction as syntax;

/// Parts by name. One that has a fault is there as `None`, so that its users draw no more.
struct Named<'a, T> {
    /// What messages call such a part.
    kind: &'static str,
    parts: Vec<(&'a str, Option<Arc<T>>)>,
}

impl<'a, T> Named<'a, T> {
    fn new(kind: &'static str, parts: impl Iterator<Item = (&'a String, Option<T>)>) -> Self {
        let parts = parts.map(|(name, part)| (name.as_str(), part.map(Arc::new)));
        let parts = parts.collect();
        Self { kind, parts }
    }

    fn find(&self, name: &str, place: &Place, faults: &mut Faults) -> Option<Arc<T>> {
        let Some((_, part)) = self.parts.iter().find(|part| part.0 == name) else {
            let hint = suggest::hint(name, self.parts.iter().map(|part| part.0));
            let message = format!("there is no {} `{name}`{hint}", self.kind);
            return faults.refuse("unknown-name", place, message);
        };
        part.clone()
    }

    fn sound(self) -> Vec<Arc<T>> {
        self.parts.into_iter().filter_map(|part| part.1).collect()
    }
}

pub(super) fn instruction_set(
    syntax: &syntax::InstructionSet,
    place: &Place,
    checker: &mut Checker<'_>,
) -> Option<InstructionSet> {
    let before = checker.faults.count();
    checker.declare(&syntax.name, &[names::module(&syntax.name)], place);
    let flags = place.items("flags", &syntax.flags);
    declare_all(flags.map(|(place, it)| (place, &it.name)), checker);
    let layouts = place.items("layouts", &syntax.layouts);
    declare_all(
        layouts.clone().map(|(place, it)| (place, &it.name)),
        checker,
    );
    let formats = place.items("formats", &syntax.formats);
    declare_all(
        formats.clone().map(|(place, it)| (place, &it.name)),
        checker,
    );

    let faults = &mut *checker.faults;
    let layouts = layouts.map(|(place, it)| (&it.name, formats::layout(it, &place, faults)));
    let layouts = Named::new("layout", layouts);
    let formats =
        formats.map(|(place, it)| (&it.name, formats::format(it, &place, &layouts, faults)));
    let formats = Named::new("format", formats);
    let (operations, extended) = mnemonics::check(syntax, place, &formats, faults);
    let flag = |it: &syntax::OperationFlag| Flag {
        name: it.name.clone(),
        notes: it.notes.clone(),
    };
    (faults.count() == before).then(|| InstructionSet {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        flags: syntax.flags.iter().map(flag).collect(),
        layouts: layouts.sound(),
        formats: formats.sound(),
        operations,
        extended,
    })
}

/// Checks that some names are well spelt, and differ.
fn declare_all<'a>(parts: impl Iterator<Item = (Place, &'a String)>, checker: &mut Checker<'_>) {
    let mut scope = Scope::default();
    for (place, name) in parts {
        if checker.name(name, &place) {
            scope.claim(name, &[names::type_name(name)], &place, checker.faults);
        }
    }
}
