//! The overlay fetch routine, its table and the transfer vectors (SY21-0530, Figures 15 to 17).

use std::sync::LazyLock;

use lommon_specs::s3::{self, FetchTableEntry, OverlayFlags, Register, TransferVector};

use super::Error;
use super::addresses::Addresses;
use super::design::Structure;
use crate::load_module::{Extent, Segment};
use crate::object::{ObjectModule, Relocation, Target, Text};

/// Its name as an object module, which has room for six characters.
pub(super) const MODULE_NAME: &str = "OVLFRT";

static ROUTINE: LazyLock<Result<ObjectModule, String>> = LazyLock::new(|| {
    let symbols = [
        ("ELEN", FetchTableEntry::SIZE),
        ("FLAGS", FetchTableEntry::FLAGS.start),
        (
            "LOADED",
            OverlayFlags::default().with_in_storage(true).0.into(),
        ),
        ("LAST", s3::FETCH_TABLE_END.into()),
        ("SYSTEM", s3::GENERAL_ENTRY.into()),
        ("LOAD", s3::Request::LOAD_OVERLAY.0.into()),
        ("XR1", Register::XR1.0.into()),
        ("XR2", Register::XR2.0.into()),
        ("PSR", Register::PSR.0.into()),
        ("ARR", Register::ARR.0.into()),
        ("IAR", Register::IAR.0.into()),
    ];
    let equates = symbols
        .map(|(name, value)| format!("{name} EQU {value}\n"))
        .concat();
    let source = equates + include_str!("fetch.asm");
    let assembly = crate::asm::assemble("fetch.asm", source.as_bytes());
    assembly.into_result().map_err(|errors| errors.to_string())
});

/// The bytes of the routine with a table and vectors of these sizes, or 0 with no overlays.
pub(super) fn length(overlays: usize, vectors: usize) -> usize {
    let table = overlays * FetchTableEntry::SIZE + size_of_val(&s3::FETCH_TABLE_END);
    let all = s3::FETCH_ROUTINE_SIZE + table + vectors * TransferVector::SIZE;
    if overlays == 0 { 0 } else { all }
}

/// The routine, the table and the vectors as one segment at its linked address. `disk_addresses`
/// has one for each overlay.
pub(super) fn build(
    structure: &Structure,
    addresses: &Addresses,
    disk_addresses: &[u16],
) -> Result<Segment, Error> {
    let routine = ROUTINE
        .as_ref()
        .map_err(|cause| Error::at(s3::FETCH_ROUTINE_NAME, cause))?;
    let address = addresses.fetch_routine as u16;
    let (text, relocations) = routine.image();
    let relocations = relocations
        .iter()
        .map(|found| found.offset as u16 + 1)
        .collect();
    let mut segment = Segment {
        address,
        text,
        relocations,
    };
    segment.text = segment.relocated(address);
    for (overlay, &disk_address) in structure.overlays.iter().zip(disk_addresses) {
        let Extent {
            text_sectors,
            rld_offset,
        } = Extent::of(overlay.length);
        mark(&mut segment, &[FetchTableEntry::LOAD_ADDRESS]);
        let (load_address, flags) = (overlay.address as u16, overlay.flags);
        s3::FetchTableEntryValue {
            disk_address,
            text_sectors,
            load_address,
            rld_offset,
            flags,
        }
        .append_to(&mut segment.text)?;
    }
    segment.text.push(s3::FETCH_TABLE_END);
    for vector in &structure.vectors {
        let fields = [
            TransferVector::RETURN_ADDRESS,
            TransferVector::FETCH_ROUTINE,
            TransferVector::ENTRY,
        ];
        mark(&mut segment, &fields);
        let (_, module) = addresses.copy_for(vector.module, vector.overlay + 1);
        s3::TransferVectorValue {
            return_address: address + routine.entries[0].address,
            fetch_routine: address,
            overlay: vector.overlay as u8 + 1,
            entry: (module + vector.offset) as u16,
        }
        .append_to(&mut segment.text)?;
    }
    Ok(segment)
}

/// Notes the addresses in the record that is about to be added.
fn mark(segment: &mut Segment, fields: &[std::ops::Range<usize>]) {
    let start = segment.text.len();
    segment
        .relocations
        .extend(fields.iter().map(|field| (start + field.end - 1) as u16));
}

/// The same segment as the object module that $WORK holds.
pub(super) fn as_object(segment: Segment) -> ObjectModule {
    let relocation = |&end: &u16| Relocation {
        offset: usize::from(end) - 1,
        target: Target::Local,
    };
    ObjectModule {
        name: MODULE_NAME.to_owned(),
        start: segment.address,
        length: segment.text.len() as u16,
        text: vec![Text {
            address: segment.address,
            relocations: segment.relocations.iter().map(relocation).collect(),
            bytes: segment.text,
        }],
        ..ObjectModule::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_routine_has_the_size_and_the_return_field_of_figure_19() {
        let routine = ROUTINE.as_ref().unwrap();
        assert_eq!(routine.length, 115);
        assert_eq!(routine.entries[0].address, 0x25D0 - 0x2566);
    }
}
