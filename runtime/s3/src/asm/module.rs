//! From the assembled program to an object module.

use std::collections::BTreeMap;

use lommon_asm::engine::{Checked, Piece, Program, SectionId};

use crate::object::{ADDRESS_SIZE, External, ObjectModule, Relocation, Target, Text};

/// Adds the place, the externals and the text to a module that has its name and entries.
pub(super) fn complete(
    mut module: ObjectModule,
    program: &Program,
    own: SectionId,
    externals: BTreeMap<SectionId, External>,
) -> Checked<ObjectModule> {
    let section = program.section(own);
    let too_long = |_| format!("a module may have {} bytes", u16::MAX);
    module.start = section.origin as u16;
    module.length = section.size.try_into().map_err(too_long)?;
    let order: Vec<_> = externals.keys().copied().collect();
    for (section, mut external) in externals {
        if let External::GlobalCommon { length } | External::LocalCommon { length } = &mut external
        {
            *length = program.section(section).size as u16;
        }
        module.externals.push(external);
    }
    for (_, piece) in program.text() {
        let address = program.address_of(piece.location) as u16;
        let follows = |text: &Text| usize::from(text.address) + text.bytes.len() == address.into();
        match module.text.last_mut().filter(|text| follows(text)) {
            Some(text) => append(text, piece, &order),
            None => {
                let mut text = Text {
                    address,
                    ..Text::default()
                };
                append(&mut text, piece, &order);
                module.text.push(text);
            }
        }
    }
    Ok(module)
}

fn append(text: &mut Text, piece: &Piece, externals: &[SectionId]) {
    for relocation in &piece.relocations {
        let offset = relocation.offset + relocation.size - ADDRESS_SIZE;
        let has_constant = piece.bytes[offset..][..ADDRESS_SIZE] != [0; ADDRESS_SIZE];
        text.relocations.push(Relocation {
            offset: text.bytes.len() + offset,
            target: match externals.binary_search(&relocation.target) {
                Ok(index) if has_constant => Target::ExternalPlus(index),
                Ok(index) => Target::External(index),
                Err(_) => Target::Local,
            },
        });
    }
    text.bytes.extend(&piece.bytes);
}
