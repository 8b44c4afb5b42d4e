//! The work files of a link, as IBM's phases would leave them (SY21-0530, Figures 2 and 8 to 14).

mod lists;

use lommon_specs::s3::link_messages as messages;
use lommon_specs::s3::ocl::{Retain, Unit};
use lommon_specs::s3::olink::OptionsMap;
use lommon_specs::s3::{self, LoadOutput, LommonErrors, LommonSwitches, ObjectOutput, PackQByte};

use self::lists::Lists;
use super::request::{Destination, Settings};
use super::{Error, Link, fetch};
use crate::load_module::Segment;
use crate::object::RECORD_SIZE;

/// One file of records.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WorkFile {
    /// What to call the file.
    pub name: &'static str,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// $WORK, and the number of the record where each module's text starts, counted from 0.
struct Work {
    bytes: Vec<u8>,
    text_records: Vec<u16>,
}

impl Link {
    /// $WORK, the five segment lists and LOMMON. After a terminal message, the lists of the phases
    /// that were not reached are empty.
    pub fn work_files(&self) -> Result<Vec<WorkFile>, Error> {
        let work = self.work()?;
        let lists = Lists::new(self, &work.text_records)?;
        let lommon = self.lommon(&work, &lists)?;
        let [pre_auto, autolink, cross_reference, sort, overlay] = lists.into_bytes();
        let file = |name, bytes| WorkFile { name, bytes };
        Ok(vec![
            file("work.bin", work.bytes),
            file("pre_auto.bin", pre_auto),
            file("autolink.bin", autolink),
            file("cross_reference.bin", cross_reference),
            file("sort.bin", sort),
            file("overlay.bin", overlay),
            file("lommon.bin", lommon),
        ])
    }

    fn work(&self) -> Result<Work, Error> {
        let mut work = Work {
            bytes: options_record(&self.request.settings).to_bytes()?,
            text_records: Vec::new(),
        };
        let routine = self.fetch_segment().map(fetch::as_object);
        for module in self
            .program
            .modules
            .iter()
            .map(|module| &module.object)
            .chain(&routine)
        {
            let record = work.bytes.len() / RECORD_SIZE + module.symbol_records();
            work.text_records.push(if module.text.is_empty() {
                u16::MAX
            } else {
                word(record)
            });
            work.bytes.extend(
                module
                    .to_bytes()
                    .map_err(|error| Error::at(s3::WORK_FILE_NAME, error))?,
            );
        }
        work.bytes.extend(s3::EndOfFileRecord::BLANK);
        Ok(work)
    }

    /// The end of the root, from the fetch routine on.
    fn fetch_segment(&self) -> Option<Segment> {
        let linked = self
            .linked
            .as_ref()
            .filter(|linked| !linked.structure.overlays.is_empty())?;
        let root = linked.load_module.root();
        let offset = (linked.addresses.fetch_routine - linked.structure.origin) as u16;
        Some(Segment {
            address: root.address + offset,
            text: root.text[offset.into()..].to_vec(),
            relocations: root
                .relocations
                .iter()
                .filter_map(|end| end.checked_sub(offset))
                .collect(),
        })
    }

    fn lommon(&self, work: &Work, lists: &Lists) -> Result<Vec<u8>, Error> {
        let (settings, module) = (&self.request.settings, self.load_module());
        let [
            _,
            autolink_list,
            cross_reference_list,
            sort_list,
            overlay_list,
            end,
        ] = lists.starts();
        let system = self
            .program
            .modules
            .iter()
            .filter(|module| module.is_system());
        let terminal = self.diagnostics.iter().find(|found| found.is_terminal());
        let number = |id: &str| {
            id.trim_start_matches(char::is_alphabetic)
                .parse()
                .unwrap_or(u8::MAX)
        };
        let lommon = s3::LommonValue {
            object_output: object_output(&settings.object_output),
            load_output: load_output(settings),
            switches: self.switches(),
            errors: self.errors(),
            user_pack: q_byte(settings.user_pack),
            program_pack: q_byte(settings.program_pack),
            overlays: module.map_or(0, |module| module.overlays().len() as u8),
            partition_end: word(settings.supervisor_end + settings.storage() - 1),
            core_used: word(self.core_used().unwrap_or(0)),
            fetch_table_offset: module
                .and_then(|module| module.fetch_table_offset())
                .unwrap_or(0),
            autolink_list: word(autolink_list),
            cross_reference_list: word(cross_reference_list),
            sort_list: word(sort_list),
            overlay_list: word(overlay_list),
            last_delimiter: word(end - 1),
            next_work_sector: word(work.bytes.len().div_ceil(s3::SECTOR_SIZE)),
            directory_entry: module
                .map(|module| module.entry().clone())
                .unwrap_or_default(),
            system_category: system.map(|module| module.category).max().unwrap_or(0),
            error_code: terminal.map_or(0, |found| number(found.message.id)),
            entry_name: settings.entry.clone().unwrap_or_default(),
            ..Default::default()
        };
        Ok(lommon.to_bytes()?)
    }

    fn switches(&self) -> LommonSwitches {
        let (request, settings) = (&self.request, &self.request.settings);
        let user_overlays = !request.groups.is_empty() || !request.categories.is_empty();
        LommonSwitches::default()
            .with_segment_list(user_overlays || !request.equates.is_empty())
            .with_user_call(!settings.from_compiler)
            .with_user_overlays(user_overlays)
            .with_start_address_set(self.linked.is_some())
            .with_groups(!request.groups.is_empty())
            .with_print_messages(settings.map != OptionsMap::No)
            .with_replace(settings.load_output.retain == Retain::Replace)
    }

    fn errors(&self) -> LommonErrors {
        let has = |message| self.diagnostics.has(&message);
        LommonErrors::default()
            .with_system_calls_user(has(messages::system_calls_user("", "")))
            .with_system_module_in_group(
                has(messages::system_module_in_group("")) || has(messages::system_group()),
            )
            .with_entry_not_zero(has(messages::entry_not_zero()))
            .with_entry_not_found(has(messages::entry_not_found("")))
            .with_does_not_fit(has(messages::does_not_fit()) || has(messages::too_large("", "")))
            .with_terminal(self.diagnostics.has_terminal())
    }
}

/// A number in a two-byte field. One that is too large for it is written as X'FFFF'.
fn word(number: usize) -> u16 {
    u16::try_from(number).unwrap_or(u16::MAX)
}

fn q_byte(unit: Option<Unit>) -> PackQByte {
    let named = |unit: Unit| PackQByte::from_name(&unit.word().to_lowercase());
    unit.and_then(named).unwrap_or(PackQByte::NONE)
}

fn options_record(settings: &Settings) -> s3::OptionsValue {
    let user = |unit| settings.user_pack == Some(unit);
    let retain = settings.load_output.retain;
    s3::OptionsValue {
        attributes: settings
            .attributes
            .with_permanent(retain != Retain::Temporary),
        core_size: (settings.core.unwrap_or(0) / s3::PAGE_SIZE) as u8,
        object_output: object_output(&settings.object_output),
        load_output: load_output(settings),
        user_pack: s3::OptionsUserPack::default()
            .with_r1(user(Unit::R1))
            .with_r2(user(Unit::R2))
            .with_f1(user(Unit::F1))
            .with_f2(user(Unit::F2)),
        flags: s3::OptionsFlags::default()
            .with_print_messages(settings.map != OptionsMap::No)
            .with_has_sequence_name(settings.sequence_name.is_some())
            .with_replace(retain == Retain::Replace)
            .with_has_link_address(true),
        link_address: word(settings.link_address),
        sequence_name: settings.sequence_name.clone().unwrap_or_default(),
    }
}

fn object_output(to: &Destination) -> ObjectOutput {
    ObjectOutput::default()
        .with_punch(to.punch)
        .with_r1(to.units.contains(&Unit::R1))
        .with_r2(to.units.contains(&Unit::R2))
        .with_f1(to.units.contains(&Unit::F1))
        .with_f2(to.units.contains(&Unit::F2))
        .with_replace(to.retain == Retain::Replace)
        .with_permanent(to.retain == Retain::Permanent)
        .with_program_pack(to.program_pack)
}

fn load_output(settings: &Settings) -> LoadOutput {
    let to = &settings.load_output;
    LoadOutput::default()
        .with_punch(to.punch)
        .with_r1(to.units.contains(&Unit::R1))
        .with_r2(to.units.contains(&Unit::R2))
        .with_f1(to.units.contains(&Unit::F1))
        .with_f2(to.units.contains(&Unit::F2))
        .with_no_map(matches!(settings.map, OptionsMap::No | OptionsMap::Msg))
        .with_no_cross_reference(settings.map != OptionsMap::Xref)
        .with_program_pack(to.program_pack)
}
