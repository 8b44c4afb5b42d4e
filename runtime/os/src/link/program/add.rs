//! Adds one object module to the program.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use lommon_s360::object::{Entry, EsdKind, Module, Symbol};
use lommon_specs::os::link_messages;

use super::{Index, Program, Reference, Start};
use crate::link::Fault;
use crate::link::unit::Unit;
use crate::module::SymbolKind;

/// What one module's number stands for.
#[derive(Clone, Copy)]
struct Local {
    index: Index,
    origin: u32,
    /// False for a section that an earlier one of its name has replaced.
    is_kept: bool,
}

impl Program {
    /// Adds a module to a segment, and gives where its END card says to start.
    pub(in crate::link) fn add(
        &mut self,
        unit: &Unit,
        segment: u8,
    ) -> Result<Option<Start>, Fault> {
        let locals = self.add_symbols(unit, segment)?;
        let local = |id| locals.get(&id).copied().ok_or(Fault::UnknownId(id));
        for text in &unit.module.text {
            let section = local(text.section)?;
            if section.is_kept {
                let bytes = self.inside(section, "text", text.address, text.bytes.len())?;
                self.symbols[section.index].text[bytes].copy_from_slice(&text.bytes);
            }
        }
        for &relocation in &unit.module.relocations {
            let (section, target) = (local(relocation.section)?, local(relocation.target)?);
            if section.is_kept {
                let length = relocation.length.into();
                self.references.push(Reference {
                    section: section.index,
                    bytes: self.inside(
                        section,
                        "an address constant",
                        relocation.address,
                        length,
                    )?,
                    target: target.index,
                    origin: target.origin,
                    relocation,
                });
            }
        }
        Ok(match unit.module.entry.clone() {
            Some(Entry::Address { section, address }) => {
                let section = local(section)?;
                let offset = self.inside(section, "the entry point", address, 0);
                let offset = if section.is_kept {
                    Some(offset?)
                } else {
                    offset.ok()
                };
                offset.map(|offset| Start::At(section.index, offset.start as u32))
            }
            Some(Entry::Name(name)) => Some(Start::Name(name)),
            None => None,
        })
    }

    /// Where in a section something lies that was assembled at `address`.
    fn inside(
        &self,
        section: Local,
        what: &str,
        address: u32,
        length: usize,
    ) -> Result<Range<usize>, Fault> {
        let start = address.checked_sub(section.origin).map(|it| it as usize);
        let bytes = start.map(|start| start..start + length);
        let bytes = bytes.filter(|it| it.end <= self.symbols[section.index].text.len());
        bytes.ok_or_else(|| Fault::Outside {
            what: what.to_owned(),
            address,
        })
    }

    fn add_symbols(&mut self, unit: &Unit, segment: u8) -> Result<HashMap<u16, Local>, Fault> {
        let used = used_ids(&unit.module);
        let mut locals = HashMap::new();
        let mut early_entries = Vec::new();
        for symbol in &unit.module.symbols {
            let (index, is_kept) = match symbol.kind {
                EsdKind::ENTRY => {
                    match locals.get(&symbol.id) {
                        Some(&section) => self.add_entry(symbol, section, unit)?,
                        None => early_entries.push(symbol),
                    }
                    continue;
                }
                EsdKind::PRIVATE if symbol.length == 0 && !used.contains(&symbol.id) => continue,
                EsdKind::SECTION | EsdKind::PRIVATE => self.add_section(symbol, segment, unit)?,
                EsdKind::COMMON => (self.add_common(symbol, segment, unit)?, false),
                EsdKind::EXTERNAL => (self.required(&symbol.name)?, false),
                EsdKind::WEAK_EXTERNAL => (self.named(&symbol.name)?, false),
                _ => return Err(Fault::PseudoRegister(symbol.name.clone())),
            };
            let origin = symbol.address;
            locals.insert(
                symbol.id,
                Local {
                    index,
                    origin,
                    is_kept,
                },
            );
        }
        for entry in early_entries {
            let section = locals.get(&entry.id).ok_or(Fault::UnknownId(entry.id))?;
            self.add_entry(entry, *section, unit)?;
        }
        Ok(locals)
    }

    /// Gives the section's symbol, and whether this is the first section of its name.
    fn add_section(
        &mut self,
        symbol: &Symbol,
        segment: u8,
        unit: &Unit,
    ) -> Result<(Index, bool), Fault> {
        let is_private = symbol.kind == EsdKind::PRIVATE || symbol.name.is_empty();
        let mut index = if is_private {
            self.unnamed("")?
        } else {
            self.named(&symbol.name)?
        };
        match self.symbols[index].kind {
            SymbolKind::SECTION => return Ok((index, false)),
            SymbolKind::ENTRY => {
                self.note_defined_again(symbol, unit);
                index = self.unnamed(&symbol.name)?;
            }
            _ => {}
        }
        let length = symbol.length as usize;
        self.budget = self.budget.checked_sub(length).ok_or(Fault::TooMuchText)?;
        self.place(index, segment);
        let section = &mut self.symbols[index];
        section.kind = if is_private {
            SymbolKind::PRIVATE
        } else {
            SymbolKind::SECTION
        };
        section.text = vec![0; length];
        Ok((index, true))
    }

    fn add_common(&mut self, symbol: &Symbol, segment: u8, unit: &Unit) -> Result<Index, Fault> {
        let index = self.named(&symbol.name)?;
        if self.symbols[index].kind == SymbolKind::ENTRY {
            self.note_defined_again(symbol, unit);
        } else if !self.symbols[index].is_defined() {
            self.symbols[index].kind = SymbolKind::COMMON;
            self.place(index, segment);
        }
        let common = &mut self.symbols[index];
        common.common_length = common.common_length.max(symbol.length);
        Ok(index)
    }

    /// The entries of a section that was replaced go with it.
    fn add_entry(&mut self, symbol: &Symbol, section: Local, unit: &Unit) -> Result<(), Fault> {
        if !section.is_kept {
            return Ok(());
        }
        let offset = self.inside(
            section,
            &format!("the entry {}", symbol.name),
            symbol.address,
            0,
        )?;
        let place = (section.index, offset.start as u32);
        let index = self.named(&symbol.name)?;
        let entry = &mut self.symbols[index];
        if !entry.is_defined() {
            entry.kind = SymbolKind::ENTRY;
            (entry.section, entry.offset) = place;
        } else if (entry.section, entry.offset) != place {
            self.note_defined_again(symbol, unit);
        }
        Ok(())
    }

    fn note_defined_again(&mut self, symbol: &Symbol, unit: &Unit) {
        let message = link_messages::doubly_defined(&symbol.name, &unit.place);
        self.messages.push(message);
    }
}

/// The numbers that a module's cards refer to.
fn used_ids(module: &Module) -> HashSet<u16> {
    let entries = module.symbols.iter().filter(|it| it.kind == EsdKind::ENTRY);
    let mut ids: HashSet<_> = entries.map(|entry| entry.id).collect();
    ids.extend(module.text.iter().map(|text| text.section));
    ids.extend(
        module
            .relocations
            .iter()
            .flat_map(|it| [it.target, it.section]),
    );
    if let Some(Entry::Address { section, .. }) = module.entry {
        ids.insert(section);
    }
    ids
}
