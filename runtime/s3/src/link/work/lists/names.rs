//! The lists that are about names: pre-auto, autolink and cross-reference.

use std::collections::HashSet;

use lommon_specs::s3::{
    self, AutolinkSegmentHead, AutolinkSegmentValue, CrossReferenceSegmentFlags,
    CrossReferenceSegmentHead, CrossReferenceSegmentValue, PreAutoSegmentValue, PreAutoType,
    SegmentType,
};

use super::{Writer, Written, byte, word};
use crate::link::autolink::{Binding, Symbol};
use crate::link::hazards;
use crate::object::External;

impl Writer<'_> {
    pub(super) fn pre_auto(&self) -> Written<Vec<u8>> {
        let (request, mut list) = (&self.link.request, Vec::new());
        let module = |name: &String| self.program.symbols.get(name).map(|symbol| symbol.module);
        let entry = |r#type, name: &String| PreAutoSegmentValue {
            r#type,
            name: Some(name.clone()),
            ..Default::default()
        };
        let bound = |r#type, name: &String| PreAutoSegmentValue {
            module: module(name).map(|index| self.module(index).autolink),
            esl_number: module(name).map(|index| self.module(index).esl_number),
            ..entry(r#type, name)
        };
        for (index, (group, _)) in request.groups.iter().enumerate() {
            let area = Some(s3::PreAutoSegmentArea::default().with_user(group.area.is_some()));
            for name in &group.names {
                PreAutoSegmentValue {
                    group: Some(byte(index + 1)),
                    area,
                    ..bound(PreAutoType::GROUP, name)
                }
                .append_to(&mut list)?;
            }
        }
        for (statement, _) in &request.categories {
            for name in &statement.names {
                let original_category =
                    module(name).map(|m| self.program.modules[m].object.category);
                let category = Some(statement.value);
                PreAutoSegmentValue {
                    category,
                    original_category,
                    ..bound(PreAutoType::CATEGORY, name)
                }
                .append_to(&mut list)?;
            }
        }
        for (equate, _) in &request.equates {
            for (old, new) in equate.old_names.iter().zip(equate.new_names.iter().cycle()) {
                entry(PreAutoType::EQUATE, old).append_to(&mut list)?;
                entry(PreAutoType::EQUATE, new).append_to(&mut list)?;
            }
        }
        Ok(list)
    }

    pub(super) fn autolink(&self) -> Written<Vec<u8>> {
        let mut list = Vec::new();
        for (index, module) in self.program.modules.iter().enumerate() {
            for symbol in self.program.symbols_of(index) {
                self.autolink_symbol(symbol)?.append_to(&mut list)?;
            }
            for (external, &binding) in module.object.externals.iter().zip(&module.bindings) {
                self.autolink_external(external, binding)?
                    .append_to(&mut list)?;
            }
        }
        Ok(list)
    }

    fn autolink_symbol(&self, symbol: Symbol) -> Written<AutolinkSegmentValue> {
        let (module, known) = (&self.program.modules[symbol.module], self.known[&symbol]);
        let is_entry = symbol.entry.is_some();
        let head = AutolinkSegmentHead::default()
            .with_kind(if is_entry {
                SegmentType::ENTRY
            } else {
                SegmentType::MODULE
            })?
            .with_entry_point(is_entry)
            .with_referenced(!self.link.references.referrers(symbol).is_empty())
            .with_needs_vector(!is_entry && self.traits(symbol.module).calls_user());
        Ok(AutolinkSegmentValue {
            head,
            category: Some(module.category),
            work_address: (!is_entry).then_some(self.text_records[symbol.module]),
            displacement: is_entry.then_some(word(symbol.offset)),
            length: (!is_entry).then_some(module.object.length),
            equal: Some(known.autolink),
            esl_number: Some(known.esl_number),
            name: Some(self.program.name_of(symbol).to_owned()),
            ..Default::default()
        })
    }

    fn autolink_external(
        &self,
        external: &External,
        binding: Binding,
    ) -> Written<AutolinkSegmentValue> {
        let (kind, name, length) = match *external {
            External::GlobalCommon { length } => (SegmentType::GLOBAL_COMMON, "", Some(length)),
            External::LocalCommon { length } => (SegmentType::LOCAL_COMMON, "", Some(length)),
            External::Name {
                ref name,
                weak: true,
                ..
            } => (SegmentType::WEAK_EXTERNAL, name.as_str(), None),
            External::Name { ref name, .. } => (SegmentType::EXTERNAL, name.as_str(), None),
        };
        let symbol = binding.symbol();
        let head = AutolinkSegmentHead::default()
            .with_kind(kind)?
            .with_entry_point(symbol.is_some_and(|symbol| symbol.entry.is_some()))
            .with_resolved(symbol.is_some());
        Ok(AutolinkSegmentValue {
            head,
            category: symbol.map(|symbol| self.program.modules[symbol.module].category),
            length,
            equal: symbol.map(|symbol| self.known[&symbol].autolink),
            esl_number: Some(self.esl_number(binding)),
            name: Some(name.to_owned()),
            ..Default::default()
        })
    }

    pub(super) fn cross_reference(&self) -> Written<Vec<u8>> {
        let (references, mut list) = (&self.link.references, Vec::new());
        let hazards = self
            .link
            .linked
            .iter()
            .flat_map(|linked| hazards::find(references, &linked.structure));
        let hazards: HashSet<_> = hazards
            .map(|hazard| (hazard.caller, hazard.callee))
            .collect();
        for symbol in (0..self.program.modules.len()).flat_map(|m| self.program.symbols_of(m)) {
            self.cross_reference_symbol(symbol)?.append_to(&mut list)?;
            for &user in references.referrers(symbol) {
                let (from, to) = (
                    &self.program.modules[user],
                    &self.program.modules[symbol.module],
                );
                let crosses = from.is_system() && to.category != 0 && to.category != from.category;
                let risky = crosses || hazards.contains(&(user, symbol.module));
                CrossReferenceSegmentValue {
                    head: CrossReferenceSegmentHead::default().with_kind(SegmentType::REFERENCE)?,
                    category: Some(from.category),
                    flags: Some(CrossReferenceSegmentFlags::default().with_unsafe_call(risky)),
                    esl_number: Some(self.module(user).esl_number),
                    name: Some(from.name().to_owned()),
                    ..Default::default()
                }
                .append_to(&mut list)?;
            }
        }
        Ok(list)
    }

    fn cross_reference_symbol(&self, symbol: Symbol) -> Written<CrossReferenceSegmentValue> {
        let (program, index) = (self.program, symbol.module);
        let (module, name, traits) = (
            &program.modules[index],
            program.name_of(symbol),
            self.traits(index),
        );
        let is_module = symbol.entry.is_none();
        let flags = CrossReferenceSegmentFlags::default()
            .with_duplicate(program.duplicates.contains(&symbol))
            .with_start((program.start.module, program.start.entry) == (index, symbol.entry));
        let (kind, flags) = match is_module {
            true => (
                SegmentType::MODULE,
                (flags.with_aligned(traits.aligned()))
                    .with_calls_user(traits.calls_user())
                    .with_needs_io(traits.needs_io())
                    .with_unreferenced(self.link.references.is_unreferenced(program, index)),
            ),
            false => (
                SegmentType::ENTRY,
                flags.with_module_name(name == module.name()),
            ),
        };
        Ok(CrossReferenceSegmentValue {
            head: CrossReferenceSegmentHead::default().with_kind(kind)?,
            category: Some(module.category),
            displacement: Some(word(symbol.offset)),
            original_category: is_module.then_some(module.object.category),
            flags: Some(flags),
            work_address: is_module.then_some(self.text_records[index]),
            esl_number: Some(self.known[&symbol].esl_number),
            name: Some(name.to_owned()),
            ..Default::default()
        })
    }
}
