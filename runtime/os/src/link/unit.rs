//! One module of the input. A load module is turned back into an object module.

use std::collections::{HashMap, HashSet};

use lommon_s360::object::{Entry, EsdKind, Module, Symbol, Text};

use super::{Error, Fault};
use crate::module::{self, LoadModule, SymbolKind};

/// An object module whose external names may have an address: what its constants already hold.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub(super) module: Module,
    /// What messages call it.
    pub(super) place: String,
}

impl Unit {
    /// Leaves out the overlay tables, and leads each constant straight to its symbol.
    pub(super) fn from_load_module(load: &LoadModule, library: &str) -> Result<Self, Error> {
        let place = format!("{library}: member {}", load.name());
        if load.attributes().not_editable() || load.symbols().is_empty() {
            return Err(Fault::NotEditable.at(place));
        }
        let mut symbols = Vec::from_iter(load.symbols().iter().filter(|it| !it.is_table));
        // Sections keep their order, and come before the entries that are in them.
        symbols.sort_by_key(|symbol| !symbol.is_section());
        let by_id: HashMap<_, _> = symbols.iter().map(|it| (it.id, *it)).collect();
        let has_text = |id| {
            let kinds = [SymbolKind::SECTION, SymbolKind::PRIVATE];
            by_id.get(&id).filter(|it| kinds.contains(&it.kind))
        };
        let mut module = Module::default();
        module.symbols = symbols.iter().flat_map(|it| object_symbols(it)).collect();
        for segment in load.segments() {
            for (section, address, bytes) in segment.text.iter().flat_map(|it| it.pieces()) {
                let Some(holder) = has_text(section) else {
                    continue;
                };
                let room = (holder.address + holder.length).saturating_sub(address);
                let bytes = bytes[..bytes.len().min(room as usize)].to_vec();
                module.text.push(Text {
                    section,
                    address,
                    bytes,
                });
            }
            let constants = segment.constants.iter();
            for constant in constants.filter(|it| has_text(it.relocation.section).is_some()) {
                let relocation = constant.relocation;
                let may_call =
                    load.attributes().overlay() && relocation.branch && constant.is_resolved;
                if let Some(target) = by_id.get(&relocation.target).filter(|_| may_call) {
                    let address = target.address.to_be_bytes();
                    module.text.push(Text {
                        section: relocation.section,
                        address: relocation.address,
                        bytes: address[address.len() - usize::from(relocation.length)..].to_vec(),
                    });
                }
                module.relocations.push(relocation);
            }
        }
        module.text.retain(|text| !text.bytes.is_empty());
        let wanted: HashSet<_> = module.relocations.iter().map(|it| it.target).collect();
        let is_idle = |id| by_id[&id].kind == SymbolKind::ENTRY && !wanted.contains(&id);
        module
            .symbols
            .retain(|it| it.kind == EsdKind::ENTRY || !is_idle(it.id));
        let address = load.entry();
        let holders = symbols
            .iter()
            .filter(|it| it.segment == 1 && has_text(it.id).is_some());
        let holder = holders.filter(|it| it.address <= address).next_back();
        module.entry = holder.map(|it| Entry::Address {
            section: it.id,
            address,
        });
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

/// An entry's number is what constants refer to, so it also becomes a name for them to look up.
fn object_symbols(symbol: &module::Symbol) -> Vec<Symbol> {
    let object = |kind, id, address| Symbol {
        name: symbol.name.clone(),
        kind,
        id,
        address,
        length: symbol.length,
    };
    let (id, address) = (symbol.id, symbol.address);
    vec![match symbol.kind {
        SymbolKind::ENTRY => {
            let entry = object(EsdKind::ENTRY, symbol.section, address);
            return vec![entry, object(EsdKind::EXTERNAL, id, address)];
        }
        SymbolKind::SECTION => object(EsdKind::SECTION, id, address),
        SymbolKind::PRIVATE => object(EsdKind::PRIVATE, id, address),
        SymbolKind::COMMON => object(EsdKind::COMMON, id, address),
        SymbolKind::PSEUDO_REGISTER => object(EsdKind::PSEUDO_REGISTER, id, 0),
        SymbolKind::WEAK_EXTERNAL => object(EsdKind::WEAK_EXTERNAL, id, 0),
        _ => object(EsdKind::EXTERNAL, id, 0),
    }]
}
