//! One module of the input.

use std::collections::HashSet;

use lommon_s360::object::{Entry, EsdKind, Module};

use super::{Error, reedit};
use crate::module::LoadModule;

/// An object module whose external names may have an address: what its constants already hold.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub(super) module: Module,
    /// What messages call it.
    pub(super) place: String,
}

impl Unit {
    pub(super) fn from_load_module(load: &LoadModule, library: &str) -> Result<Self, Error> {
        let place = format!("{library}: member {}", load.name());
        let module = reedit::object_module(load).map_err(|fault| fault.at(&place))?;
        Ok(Self { module, place })
    }

    /// CHANGE: gives whether any symbol had the old name.
    pub(super) fn rename(&mut self, old: &str, new: &str) -> bool {
        if self.module.entry == Some(Entry::Name(old.to_owned())) {
            self.module.entry = Some(Entry::Name(new.to_owned()));
        }
        let named = self.module.symbols.iter_mut().filter(|it| it.name == old);
        named.map(|symbol| new.clone_into(&mut symbol.name)).count() > 0
    }

    /// REPLACE: drops the section or entry `old`, and makes what referred to it refer to `new`.
    pub(super) fn replace(&mut self, old: &str, new: &str) -> bool {
        let module = &mut self.module;
        if module.symbols.iter().all(|symbol| symbol.name != old) {
            return false;
        }
        let sections = module.sections().filter(|it| it.name == old);
        let dropped: HashSet<_> = sections.map(|section| section.id).collect();
        module.text.retain(|text| !dropped.contains(&text.section));
        module
            .relocations
            .retain(|it| !dropped.contains(&it.section));
        module.entry.take_if(
            |entry| matches!(entry, Entry::Address { section, .. } if dropped.contains(section)),
        );
        let wanted: HashSet<_> = module.relocations.iter().map(|it| it.target).collect();
        module.symbols.retain_mut(|symbol| match symbol.kind {
            EsdKind::ENTRY => symbol.name != old && !dropped.contains(&symbol.id),
            _ if symbol.name != old => true,
            _ => {
                (symbol.kind, symbol.name) = (EsdKind::EXTERNAL, new.to_owned());
                wanted.contains(&symbol.id)
            }
        });
        true
    }
}
