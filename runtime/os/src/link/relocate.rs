//! Gives every address constant its value in the module.

use lommon_specs::os::OverlayConstantValue;

use super::Fault;
use super::calls::Calls;
use super::program::{Index, Program};
use super::tables::Entabs;
use crate::module::Constant;

/// A symbol's number in the load module.
pub(super) fn id(symbol: Index) -> u16 {
    symbol as u16 + 1
}

/// Gives the RLD items, each with its segment.
pub(super) fn relocate(
    program: &mut Program,
    calls: &Calls,
    entabs: &Entabs,
) -> Result<Vec<(u8, Constant)>, Fault> {
    let mut constants = Vec::new();
    for (index, reference) in std::mem::take(&mut program.references)
        .into_iter()
        .enumerate()
    {
        let target = reference.target;
        let is_resolved = program.symbols[target].is_defined();
        let factor = program.address(target).wrapping_sub(reference.origin);
        let call = calls.doors.get(&index).map(|&door| OverlayConstantValue {
            segment: program.symbols[reference.section].segment,
            address: entabs.address(program, door),
        });
        let section = &mut program.symbols[reference.section];
        let mut relocation = reference.relocation;
        relocation.target = id(target);
        relocation.section = id(reference.section);
        relocation.address = section.address + reference.bytes.start as u32;
        let bytes = &mut section.text[reference.bytes];
        match call {
            Some(call) => bytes.copy_from_slice(&call.to_bytes()?),
            None => relocation.apply(bytes, factor),
        }
        constants.push((
            section.segment,
            Constant {
                relocation,
                is_resolved,
            },
        ));
    }
    Ok(constants)
}
