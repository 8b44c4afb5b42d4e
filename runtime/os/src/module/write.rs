//! From a load module to a member's records and directory entries.

use lommon_field::{Error, Result};
use lommon_specs::os::{
    CESD_ITEMS_PER_RECORD, CONTROL_RECORD_DATA, CesdItemType, CesdItemValue, CesdRecordValue,
    ControlRecordValue, DirectoryModuleValue, DirectoryScatterValue, ModuleRecordType,
    RecordPointerValue, SCATTER_RECORD_DATA, ScatterRecordValue, TextCcwValue, TextPiece,
};

use super::directory::Description;
use super::{Constant, LoadModule, Segment, Symbol, SymbolKind, Text, relocations, scatter};
use crate::library::{Member, Record};

/// A member's records. Until a library gives them addresses, each one's TTR is its number.
#[derive(Default)]
struct Writer(Vec<Record>);

impl LoadModule {
    /// The member for a module whose root has text, and whose symbols are numbered from 1.
    pub(crate) fn to_member(&self) -> Result<Member> {
        let mut writer = Writer::default();
        let mut description = Description {
            module: self.describe(),
            ..Description::default()
        };
        writer.symbols(&self.symbols)?;
        if self.attributes.scatter() {
            description.module.table = writer.next();
            description.scatter = Some(writer.scatter_tables(self)?);
        }
        let notes = writer.segments(&self.segments)?;
        description.module.first_text = notes[0].clone();
        if self.attributes.overlay() {
            description.module.table = writer.next();
            description.module.table.notes = notes.len() as u8;
            let notes = notes.iter().map(RecordPointerValue::to_bytes);
            writer.push(notes.collect::<Result<Vec<_>>>()?.concat());
        }
        let mut entries = Vec::new();
        for name in [&self.member].into_iter().chain(&self.aliases) {
            description.module.entry = name.entry;
            description.module.attributes = description
                .module
                .attributes
                .with_entry_zero(name.entry == 0);
            if let Some(scatter) = &mut description.scatter {
                let sections = self.sections().filter(|it| it.address <= name.entry);
                scatter.entry_section = sections.last().map_or(0, |section| section.id);
            }
            entries.push(description.to_entry(&name.name, writer.0[0].ttr)?);
            description.member = Some(self.member.clone());
        }
        Ok(Member {
            entries,
            records: writer.0,
            fault: None,
        })
    }

    fn describe(&self) -> DirectoryModuleValue {
        let first = &self.segments[0].text[0];
        let texts: usize = self.segments.iter().map(|it| it.text.len()).sum();
        let no_relocations = self.segments.iter().all(|it| it.constants.is_empty());
        let attributes = (self.attributes.with_large_editor(true))
            .with_not_for_level_e(true)
            .with_origin_zero(first.address == 0)
            .with_no_relocations(no_relocations)
            .with_one_text_record(no_relocations && texts == 1);
        DirectoryModuleValue {
            attributes,
            size: self.size,
            first_text_length: first.bytes.len() as u16,
            first_text_origin: first.address,
            ..Default::default()
        }
    }
}

impl Writer {
    fn next(&self) -> RecordPointerValue {
        let ttr = self.0.len() as u32 + 1;
        RecordPointerValue { ttr, notes: 0 }
    }

    fn push(&mut self, data: Vec<u8>) {
        let (ttr, key) = (self.next().ttr, Vec::new());
        self.0.push(Record { ttr, key, data });
    }

    fn symbols(&mut self, symbols: &[Symbol]) -> Result<()> {
        let mut symbols = Vec::from_iter(symbols);
        symbols.sort_by_key(|symbol| symbol.id);
        for symbols in symbols.chunks(CESD_ITEMS_PER_RECORD) {
            let record = CesdRecordValue {
                first_id: symbols[0].id,
                items: symbols.iter().map(|it| item(it)).collect::<Result<_>>()?,
                ..Default::default()
            };
            self.push(record.to_bytes()?);
        }
        Ok(())
    }

    fn scatter_tables(&mut self, module: &LoadModule) -> Result<DirectoryScatterValue> {
        let (translation, scatter) = scatter::tables(module)?;
        let length = |table: &[u8]| {
            let too_long = |_| Error::new("scatter tables of under 64K bytes", table.len());
            u16::try_from(table.len()).map_err(too_long)
        };
        let lengths = DirectoryScatterValue {
            scatter_length: length(&scatter)?,
            translation_length: length(&translation)?,
            first_section: module.segments[0].text[0].pieces[0].section,
            entry_section: 0,
        };
        for data in [translation, scatter].concat().chunks(SCATTER_RECORD_DATA) {
            let record = ScatterRecordValue {
                data: data.to_vec(),
                ..Default::default()
            };
            self.push(record.to_bytes()?);
        }
        Ok(lengths)
    }

    /// Gives the note list.
    fn segments(&mut self, segments: &[Segment]) -> Result<Vec<RecordPointerValue>> {
        let last = segments.iter().rposition(|it| !it.text.is_empty());
        let mut notes = Vec::new();
        for (index, segment) in segments.iter().enumerate() {
            notes.push(match segment.text.is_empty() {
                true => RecordPointerValue::default(),
                false => self.next(),
            });
            self.segment(segment, Some(index) == last)?;
        }
        // The root is found by its first text record, which follows the control record.
        notes[0].ttr += 1;
        Ok(notes)
    }

    fn segment(&mut self, segment: &Segment, ends_module: bool) -> Result<()> {
        let mut records: Vec<(ControlRecordValue, Option<&Text>)> = Vec::new();
        for (text, constants) in segment.text.iter().zip(by_text_record(segment)) {
            let room = CONTROL_RECORD_DATA - text.pieces.len() * TextPiece::SIZE;
            let shared =
                records.pop_if(|(it, text)| text.is_none() && it.relocations.len() <= room);
            let (mut control, _) = shared.unwrap_or_default();
            announce(&mut control, text)?;
            records.push((control, Some(text)));
            for relocations in relocations::write(&constants)? {
                let record = ControlRecordValue {
                    r#type: ModuleRecordType::default().with_has_relocations(true),
                    relocations,
                    ..Default::default()
                };
                records.push((record, None));
            }
        }
        if let Some((last, _)) = records.last_mut() {
            last.r#type = last
                .r#type
                .with_ends_segment(true)
                .with_ends_module(ends_module);
        }
        for (control, text) in records {
            self.push(control.to_bytes()?);
            text.into_iter()
                .for_each(|text| self.push(text.bytes.clone()));
        }
        Ok(())
    }
}

/// The constants whose last byte each text record holds.
fn by_text_record(segment: &Segment) -> Vec<Vec<Constant>> {
    let mut groups = vec![Vec::new(); segment.text.len()];
    for constant in &segment.constants {
        let index = segment.text.partition_point(|it| it.end() < constant.end());
        groups[index].push(*constant);
    }
    groups
}

fn announce(control: &mut ControlRecordValue, text: &Text) -> Result<()> {
    let read = TextCcwValue {
        address: text.address,
        length: text.bytes.len() as u16,
        ..Default::default()
    };
    control.read.copy_from_slice(&read.to_bytes()?);
    control.r#type = control.r#type.with_text_follows(true);
    control.pieces = text.pieces.clone();
    Ok(())
}

fn item(symbol: &Symbol) -> Result<CesdItemValue> {
    let kind = CesdItemType::default().with_kind(symbol.kind)?;
    Ok(CesdItemValue {
        name: symbol.name.clone(),
        r#type: kind.with_table(symbol.is_table),
        address: symbol.address,
        segment: symbol.segment,
        length: match symbol.kind {
            SymbolKind::ENTRY => symbol.section.into(),
            _ => symbol.length,
        },
        ..Default::default()
    })
}
