//! Turns a load module back into an object module, so that it can be linked again.

use std::collections::{HashMap, HashSet};

use lommon_s360::object::{Entry, EsdKind, Module, Symbol, Text};

use super::Fault;
use super::tree::ROOT;
use crate::module::{self, Constant, LoadModule, SymbolKind};

struct Converter<'a> {
    load: &'a LoadModule,
    symbols: HashMap<u16, &'a module::Symbol>,
    object: Module,
}

/// Leaves out the overlay tables, and leads each constant straight to its symbol.
pub(super) fn object_module(load: &LoadModule) -> Result<Module, Fault> {
    if load.attributes().not_editable() || load.symbols().is_empty() {
        return Err(Fault::NotEditable);
    }
    let mut converter = Converter {
        load,
        symbols: load.symbols().iter().map(|it| (it.id, it)).collect(),
        object: Module::default(),
    };
    for segment in load.segments() {
        for (section, address, bytes) in segment.text.iter().flat_map(|it| it.pieces()) {
            converter.text(section, address, bytes)?;
        }
        for constant in &segment.constants {
            converter.constant(constant)?;
        }
    }
    let mut object = converter.object;
    object.symbols = symbols(load, &object);
    let address = load.entry();
    let root = load
        .sections()
        .filter(|it| it.segment == ROOT && is_kept(it));
    let section = root
        .filter(|it| it.address <= address)
        .last()
        .map(|it| it.id);
    object.entry = section.map(|section| Entry::Address { section, address });
    Ok(object)
}

/// Whether it is a section whose text is linked again.
fn is_kept(symbol: &module::Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::SECTION | SymbolKind::PRIVATE) && !symbol.is_table
}

impl<'a> Converter<'a> {
    fn symbol(&self, id: u16) -> Result<&'a module::Symbol, Fault> {
        self.symbols.get(&id).copied().ok_or(Fault::UnknownId(id))
    }

    /// Takes text without the padding that follows its section.
    fn text(&mut self, section: u16, address: u32, bytes: &[u8]) -> Result<(), Fault> {
        let holder = self.symbol(section)?;
        let room = (holder.address + holder.length).saturating_sub(address);
        let bytes = bytes[..bytes.len().min(room as usize)].to_vec();
        if is_kept(holder) && !bytes.is_empty() {
            self.object.text.push(Text::new(section, address, bytes));
        }
        Ok(())
    }

    fn constant(&mut self, constant: &Constant) -> Result<(), Fault> {
        let relocation = constant.relocation;
        if self.symbol(relocation.section)?.is_table {
            return Ok(());
        }
        if !constant.is_resolved && relocation.target == 0 {
            let what = format!("the constant at X'{:06X}'", relocation.address);
            return Err(Fault::PseudoRegister(what));
        }
        if self.load.attributes().overlay() && relocation.branch && constant.is_resolved {
            let target = self.symbol(relocation.target)?.address.to_be_bytes();
            let bytes = &target[target.len() - usize::from(relocation.length)..];
            self.text(relocation.section, relocation.address, bytes)?;
        }
        self.object.relocations.push(relocation);
        Ok(())
    }
}

/// The sections in their order, then the other symbols. Constants refer to an entry by its own
/// number, so one that they use also becomes an external name.
fn symbols(load: &LoadModule, object: &Module) -> Vec<Symbol> {
    let used: HashSet<_> = object.relocations.iter().map(|it| it.target).collect();
    let others = load.symbols().iter().filter(|it| !it.is_section());
    let mut symbols = Vec::new();
    for symbol in load.sections().filter(|it| !it.is_table).chain(others) {
        let mut add = |kind, id, address| {
            let mut new = Symbol::new(&symbol.name, kind, id);
            (new.address, new.length) = (address, symbol.length);
            symbols.push(new);
        };
        let (id, address) = (symbol.id, symbol.address);
        match symbol.kind {
            SymbolKind::ENTRY => {
                add(EsdKind::ENTRY, symbol.section, address);
                if used.contains(&id) {
                    add(EsdKind::EXTERNAL, id, address);
                }
            }
            SymbolKind::SECTION => add(EsdKind::SECTION, id, address),
            SymbolKind::PRIVATE => add(EsdKind::PRIVATE, id, address),
            SymbolKind::COMMON => add(EsdKind::COMMON, id, address),
            SymbolKind::PSEUDO_REGISTER => add(EsdKind::PSEUDO_REGISTER, id, 0),
            SymbolKind::WEAK_EXTERNAL => add(EsdKind::WEAK_EXTERNAL, id, 0),
            _ => add(EsdKind::EXTERNAL, id, 0),
        }
    }
    symbols
}
