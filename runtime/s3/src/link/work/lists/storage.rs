//! The lists that are about storage: sort and overlay.

use lommon_specs::s3::{
    OverlaySegmentHead, OverlaySegmentValue, SegmentType, SortSegmentHead, SortSegmentValue,
};

use super::{Writer, Written, byte, entries, word};
use crate::link::Linked;
use crate::link::autolink::{Binding, Common, Symbol};

fn common_type(common: Common) -> SegmentType {
    match common {
        Common::Global => SegmentType::GLOBAL_COMMON,
        Common::Local => SegmentType::LOCAL_COMMON,
    }
}

impl Writer<'_> {
    /// Also gives the entry where each module first stands.
    pub(super) fn sort(&self, linked: &Linked) -> Written<(Vec<u8>, Vec<u16>)> {
        let (positions, _) = self.sort_with(linked, &vec![0; self.program.modules.len()])?;
        Ok((self.sort_with(linked, &positions)?.1, positions))
    }

    /// An entry may point forwards, so the list is written once to learn the `positions`.
    fn sort_with(&self, linked: &Linked, positions: &[u16]) -> Written<(Vec<u16>, Vec<u8>)> {
        let (mut list, mut found, mut head) = (Vec::new(), vec![0; positions.len()], 0);
        let kind = |kind| SortSegmentHead::default().with_kind(kind);
        for (common, length) in self.program.commons() {
            let (length, esl_number) = (
                Some(word(length)),
                Some(self.esl_number(Binding::Common(common))),
            );
            SortSegmentValue {
                head: kind(common_type(common))?,
                length,
                esl_number,
                ..Default::default()
            }
            .append_to(&mut list)?;
        }
        for (segment, modules) in linked.addresses.segments.iter().enumerate() {
            let mut free = linked.structure.origin + self.program.common_size();
            if segment > 0 {
                let previous = std::mem::replace(&mut head, word(self.sort_start + entries(&list)));
                self.sort_head(linked, segment, previous)?
                    .append_to(&mut list)?;
                free = linked.structure.overlays[segment - 1].address;
            }
            for &(index, address) in modules {
                let module = &self.program.modules[index];
                if found[index] == 0 {
                    found[index] = word(self.sort_start + entries(&list));
                }
                let entry = self.sort_module(index, segment)?;
                let padding = Some(word(address - free));
                SortSegmentValue {
                    module: Some(positions[index]),
                    chain: Some(head),
                    padding,
                    ..entry
                }
                .append_to(&mut list)?;
                free = address + module.length();
                for symbol in module
                    .bindings
                    .iter()
                    .filter_map(|binding| binding.symbol())
                {
                    SortSegmentValue {
                        head: kind(SegmentType::EXTERNAL)?,
                        category: Some(self.program.modules[symbol.module].category),
                        module: Some(positions[symbol.module]),
                        esl_number: Some(self.known[&symbol].esl_number),
                        chain: Some(head),
                        ..Default::default()
                    }
                    .append_to(&mut list)?;
                }
            }
        }
        Ok((found, list))
    }

    fn sort_head(
        &self,
        linked: &Linked,
        segment: usize,
        previous: u16,
    ) -> Written<SortSegmentValue> {
        let (overlay, vectors) = (
            &linked.structure.overlays[segment - 1],
            &linked.structure.vectors,
        );
        let aligned = overlay
            .modules
            .iter()
            .any(|&module| self.program.modules[module].aligned);
        let head = SortSegmentHead::default()
            .with_summed(true)
            .with_has_aligned(aligned);
        Ok(SortSegmentValue {
            head: head.with_kind(SegmentType::TRANSFER_VECTOR)?,
            overlay: Some(byte(segment)),
            entry_points: Some(byte(
                vectors.iter().filter(|v| v.overlay + 1 == segment).count(),
            )),
            area: Some(overlay.flags),
            length: Some(word(overlay.length)),
            chain: Some(previous),
            ..Default::default()
        })
    }

    fn sort_module(&self, index: usize, segment: usize) -> Written<SortSegmentValue> {
        let (object, known) = (&self.program.modules[index].object, self.module(index));
        Ok(SortSegmentValue {
            head: SortSegmentHead::default().with_kind(SegmentType::MODULE)?,
            overlay: Some(byte(segment)),
            entry_points: Some(byte(object.entries.len())),
            traits: Some(self.traits(index).with_placed(segment > 0)),
            length: Some(object.length),
            esl_number: Some(known.esl_number),
            cross_reference: Some(known.cross_reference),
            ..Default::default()
        })
    }

    pub(super) fn overlay(&self, linked: &Linked, positions: &[u16]) -> Written<Vec<u8>> {
        let (structure, addresses, mut list) = (&linked.structure, &linked.addresses, Vec::new());
        let area = |kind, address, length| -> Written<OverlaySegmentValue> {
            let head = OverlaySegmentHead::default().with_kind(kind)?;
            Ok(OverlaySegmentValue {
                head,
                address: Some(word(address)),
                length: Some(word(length)),
                ..Default::default()
            })
        };
        for &(common, address, length) in &addresses.commons {
            let esl_number = Some(self.esl_number(Binding::Common(common)));
            OverlaySegmentValue {
                esl_number,
                ..area(common_type(common), address, length)?
            }
            .append_to(&mut list)?;
        }
        for (segment, modules) in addresses.segments.iter().enumerate() {
            let mut size = Some(
                segment
                    .checked_sub(1)
                    .map_or(structure.root_end - structure.origin, |o| {
                        structure.overlays[o].length
                    }),
            );
            for &(index, address) in modules {
                let (module, known) = (&self.program.modules[index], self.module(index));
                OverlaySegmentValue {
                    overlay: Some(byte(segment)),
                    work_address: Some(self.text_records[index]),
                    esl_number: Some(known.esl_number),
                    cross_reference: Some(known.cross_reference),
                    overlay_size: size.take().map(word),
                    ..area(SegmentType::MODULE, address, module.length())?
                }
                .append_to(&mut list)?;
                for symbol in module
                    .bindings
                    .iter()
                    .filter_map(|binding| binding.symbol())
                {
                    self.overlay_external(linked, symbol, segment, positions)?
                        .append_to(&mut list)?;
                }
            }
            if segment == 0 && !structure.overlays.is_empty() {
                let routine = area(
                    SegmentType::MODULE,
                    addresses.fetch_routine,
                    structure.fetch_length(),
                )?;
                let work_address = self.text_records.last().copied();
                OverlaySegmentValue {
                    work_address,
                    cross_reference: Some(u16::MAX),
                    ..routine
                }
                .append_to(&mut list)?;
            }
        }
        Ok(list)
    }

    fn overlay_external(
        &self,
        linked: &Linked,
        symbol: Symbol,
        segment: usize,
        positions: &[u16],
    ) -> Written<OverlaySegmentValue> {
        let resolved =
            linked
                .addresses
                .resolve(&linked.structure, Binding::Symbol(symbol), segment);
        let vector = resolved.and_then(|resolved| resolved.vector);
        let true_address = resolved.map(|resolved| resolved.address);
        let head = OverlaySegmentHead::default().with_by_vector(vector.is_some());
        Ok(OverlaySegmentValue {
            head: head.with_kind(SegmentType::EXTERNAL)?,
            overlay: Some(byte(segment)),
            address: vector.or(true_address),
            module_esl_number: Some(self.module(symbol.module).esl_number),
            true_address,
            esl_number: Some(self.known[&symbol].esl_number),
            entry_position: Some(symbol.entry.map_or(0, |entry| byte(entry + 1))),
            sort_entry: Some(positions[symbol.module]),
            ..Default::default()
        })
    }
}
