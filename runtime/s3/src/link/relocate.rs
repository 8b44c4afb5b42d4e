//! Relocates the text, resolves the EXTRNs and builds the load module (SY21-0530, Chart AM).

use lommon_specs::s3::{self, DirectoryEntryValue, PAGE_SIZE, SECTOR_SIZE};

use super::addresses::Addresses;
use super::autolink::Program;
use super::design::Structure;
use super::request::Settings;
use super::{Error, fetch};
use crate::load_module::{Extent, LoadModule, Segment, relative_disk_address};
use crate::object::{Target, address_at, set_address_at};

struct Relocator<'a> {
    program: &'a Program,
    structure: &'a Structure,
    addresses: &'a Addresses,
    settings: &'a Settings,
}

/// None if the overlays lie further in than a fetch table entry can say.
pub(super) fn build(
    program: &Program,
    structure: &Structure,
    addresses: &Addresses,
    settings: &Settings,
) -> Result<Option<LoadModule>, Error> {
    let relocator = Relocator {
        program,
        structure,
        addresses,
        settings,
    };
    let root = relocator.segment(0, structure.origin, addresses.fetch_routine);
    // The root's sectors do not depend on what its table holds, so a trial tells where they end.
    let mut sectors = relocator.root_sectors(root.clone(), &vec![0; structure.overlays.len()])?;
    let mut disk_addresses = Vec::new();
    for (index, overlay) in structure.overlays.iter().enumerate() {
        let Some(disk_address) = relative_disk_address(sectors.len() / SECTOR_SIZE) else {
            return Ok(None);
        };
        disk_addresses.push(disk_address);
        let segment =
            relocator.segment(index + 1, overlay.address, overlay.address + overlay.length);
        sectors.extend(relocator.sectors(segment, None));
    }
    let root = relocator.root_sectors(root, &disk_addresses)?;
    sectors[..root.len()].copy_from_slice(&root);
    let entry = relocator.directory_entry(sectors.len() / SECTOR_SIZE);
    Ok(Some(LoadModule::from_member(entry, sectors)?))
}

impl Relocator<'_> {
    fn segment(&self, number: usize, start: usize, end: usize) -> Segment {
        let mut segment = Segment {
            address: start as u16,
            text: vec![0; end - start],
            relocations: Vec::new(),
        };
        for &(index, address) in &self.addresses.segments[number] {
            let module = &self.program.modules[index];
            let text = &mut segment.text[address - start..][..module.length()];
            text.copy_from_slice(&module.image);
            let resolve = |&binding| self.addresses.resolve(self.structure, binding, number);
            let externals: Vec<_> = module.bindings.iter().map(resolve).collect();
            for relocation in &module.relocations {
                let held = address_at(text, relocation.offset);
                let (constant, base) = match relocation.target {
                    Target::Local => (held.wrapping_sub(module.object.start), Some(address as u16)),
                    Target::External(e) => {
                        (0, externals[e].map(|to| to.vector.unwrap_or(to.address)))
                    }
                    Target::ExternalPlus(e) => (held, externals[e].map(|to| to.address)),
                };
                set_address_at(
                    text,
                    relocation.offset,
                    constant.wrapping_add(base.unwrap_or(0)),
                );
                // A weak EXTRN that is absent stays 0 wherever the program is loaded.
                let end = address - start + relocation.offset + 1;
                segment.relocations.extend(base.map(|_| end as u16));
            }
        }
        segment
    }

    fn root_sectors(&self, mut root: Segment, disk_addresses: &[u16]) -> Result<Vec<u8>, Error> {
        if disk_addresses.is_empty() {
            return Ok(self.sectors(root, None));
        }
        let routine = fetch::build(self.structure, self.addresses, disk_addresses)?;
        let offset = root.text.len() as u16;
        root.text.extend(routine.text);
        root.relocations
            .extend(routine.relocations.iter().map(|end| offset + end));
        Ok(self.sectors(root, Some(offset + s3::FETCH_ROUTINE_SIZE as u16)))
    }

    fn sectors(&self, mut segment: Segment, fetch_table_offset: Option<u16>) -> Vec<u8> {
        if !self.settings.relocatable {
            segment.relocations.clear();
        }
        segment.to_sectors(fetch_table_offset)
    }

    fn directory_entry(&self, total_sectors: usize) -> DirectoryEntryValue {
        let (structure, settings) = (self.structure, self.settings);
        let root = Extent::of(structure.root_end - structure.origin);
        // CORE is recorded even when the program needs less (GC21-7561).
        let core = structure
            .size()
            .max(settings.core.map_or(0, |_| settings.storage()));
        let attributes = (settings.attributes)
            .with_permanent(settings.load_output.retain != s3::ocl::Retain::Temporary)
            .with_overlay(!structure.overlays.is_empty())
            .with_common(settings.attributes.common() || self.program.commons().next().is_some());
        DirectoryEntryValue {
            library: s3::LibraryKind::LOAD,
            name: self.program.name.clone(),
            text_sectors: root.text_sectors,
            link_address: structure.origin as u16,
            rld_offset: root.rld_offset,
            start_address: self.addresses.of(self.program.start, 0),
            core_size: core.div_ceil(PAGE_SIZE) as u8,
            attributes,
            level: settings.level,
            total_sectors: total_sectors as u16,
            ..DirectoryEntryValue::default()
        }
    }
}
