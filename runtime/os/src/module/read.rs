//! From a member's records to a load module. Whatever would mislead program fetch is found here.

use lommon_specs::os::{
    CesdItem, CesdRecord, ControlRecord, DirectoryModuleValue, ModuleRecordKind, ModuleRecordType,
    RecordPointer, SECTION_BOUNDARY, ScatterRecord, TextCcw,
};

use super::directory::Description;
use super::{LoadModule, Name, Segment, Symbol, SymbolKind, Text, relocations, scatter, segments};
use crate::library::{Fault, Member, Record};

struct Reader<'a> {
    records: &'a [Record],
    module: LoadModule,
    /// The record being read.
    index: usize,
    scatter_tables: Vec<u8>,
    first_scatter_record: usize,
}

type Cause = Box<dyn std::error::Error>;

impl LoadModule {
    /// Reads a member by its directory entry at `entry`.
    pub(crate) fn read(member: &Member, entry: usize) -> Result<Self, Fault> {
        let description = Description::read(&member.entries[entry]).map_err(|error| {
            Fault::in_directory(format!("it describes no load module: {error}"))
        })?;
        let mut reader = Reader {
            records: &member.records,
            module: Self::described(member, entry, &description)?,
            index: 0,
            scatter_tables: Vec::new(),
            first_scatter_record: 0,
        };
        let read = reader.read(&description);
        read.map_err(|cause| Fault::at(reader.index, cause))?;
        Ok(reader.module)
    }

    /// What the directory says of the module.
    fn described(member: &Member, entry: usize, description: &Description) -> Result<Self, Fault> {
        let name = Name {
            name: member.entries[entry].name.clone(),
            entry: description.module.entry,
        };
        if name.entry > description.module.size {
            let cause = format!(
                "the entry point X'{:06X}' lies outside the module",
                name.entry
            );
            return Err(Fault::in_directory(cause));
        }
        let names = member.entries.iter().filter_map(|entry| {
            let name = Name {
                name: entry.name.clone(),
                entry: Description::read(entry).ok()?.module.entry,
            };
            Some((name, entry.indicators.alias()))
        });
        let mut names = names.peekable();
        let own = names
            .next_if(|(_, is_alias)| !is_alias)
            .map(|(name, _)| name);
        let own = own.or_else(|| description.member.clone());
        Ok(Self {
            member: own.unwrap_or_else(|| name.clone()),
            name,
            aliases: names.map(|(name, _)| name).collect(),
            attributes: description.module.attributes,
            size: description.module.size,
            ..Self::default()
        })
    }
}

impl<'a> Reader<'a> {
    fn read(&mut self, description: &Description) -> Result<(), Cause> {
        let directory = &description.module;
        self.dictionaries()?;
        let first_text = self.index + 1;
        if self.find(directory.first_text.ttr) != Some(first_text) {
            return Err("the directory does not point at the text that follows this record".into());
        }
        let first_control = self.index;
        match directory.attributes.overlay() {
            true => self.overlay_segments(directory, first_control)?,
            false => self.whole_module()?,
        }
        self.module
            .symbols
            .sort_by_key(|it| (it.segment, it.address, it.length));
        segments::measure(&mut self.module);
        if let Some(lengths) = &description.scatter {
            self.index = self.first_scatter_record;
            if let Some(section) = scatter::misplaced(&self.module, lengths, &self.scatter_tables) {
                return Err(format!("the scatter tables misplace {}", section.label()).into());
            }
        }
        Ok(())
    }

    fn find(&self, ttr: u32) -> Option<usize> {
        self.records.iter().position(|record| record.ttr == ttr)
    }

    fn data(&self) -> Result<&'a [u8], Cause> {
        let record = self.records.get(self.index);
        Ok(&record.ok_or("the member ends before the module does")?.data)
    }

    /// The current record, which is not text, and its type.
    fn record(&self) -> Result<(&'a [u8], ModuleRecordType), Cause> {
        let data = self.data()?;
        Ok((
            data,
            ModuleRecordType(*data.first().ok_or("the record is empty")?),
        ))
    }

    /// Reads all that comes before the first control record.
    fn dictionaries(&mut self) -> Result<(), Cause> {
        loop {
            let (data, kind) = self.record()?;
            match kind.kind() {
                ModuleRecordKind::CONTROL => return Ok(()),
                ModuleRecordKind::SYMBOLS => self.symbols(CesdRecord::new(data)?)?,
                ModuleRecordKind::SCATTER => {
                    if self.scatter_tables.is_empty() {
                        self.first_scatter_record = self.index;
                    }
                    self.scatter_tables.extend(ScatterRecord::new(data)?.data());
                }
                ModuleRecordKind::TEST_SYMBOLS | ModuleRecordKind::IDENTIFICATION => {}
                _ => {
                    return Err(
                        format!("X'{:02X}' starts no record of a load module", kind.0).into(),
                    );
                }
            }
            self.index += 1;
        }
    }

    fn symbols(&mut self, record: CesdRecord) -> Result<(), Cause> {
        for (item, id) in record.items().zip(record.first_id()..=u16::MAX) {
            let symbol = symbol(item, id, self.module.attributes.overlay());
            if symbol.is_section() {
                self.check_inside(
                    symbol.label(),
                    symbol.address,
                    symbol.address + symbol.length,
                )?;
            }
            if symbol.kind != SymbolKind::UNUSED {
                self.module.symbols.push(symbol);
            }
        }
        Ok(())
    }

    fn check_inside(&self, what: &str, start: u32, end: u32) -> Result<(), Cause> {
        let size = self.module.size;
        if end <= size.next_multiple_of(SECTION_BOUNDARY) {
            return Ok(());
        }
        Err(format!("{what} at X'{start:06X}' runs past the module's size of X'{size:06X}'").into())
    }

    fn whole_module(&mut self) -> Result<(), Cause> {
        self.segment()?;
        self.check_end(self.index + 1, self.records.len())
    }

    /// The records from `start` to `end` must hold no more of the module.
    fn check_end(&mut self, start: usize, end: usize) -> Result<(), Cause> {
        self.index = start;
        match self.record() {
            Ok((_, kind)) if start < end && kind.kind() != ModuleRecordKind::IDENTIFICATION => {
                Err("the member goes on after the module's end".into())
            }
            _ => Ok(()),
        }
    }

    /// Finds each segment through the note list, as program fetch does.
    fn overlay_segments(
        &mut self,
        directory: &DirectoryModuleValue,
        root: usize,
    ) -> Result<(), Cause> {
        let list = self
            .find(directory.table.ttr)
            .filter(|_| directory.table.notes > 0);
        self.index = list.unwrap_or(self.records.len());
        list.ok_or("the note list is missing")?;
        let list = self.index;
        let count = usize::from(directory.table.notes);
        let pointers = self.data()?.as_chunks().0.get(..count);
        let pointers =
            pointers.ok_or(format!("the note list is too short for {count} segments"))?;
        let mut unread = root;
        for (pointer, number) in pointers.iter().zip(1..) {
            let pointer = RecordPointer::from_array(pointer).to_value()?;
            let start = if number == 1 {
                Some(root)
            } else {
                self.find(pointer.ttr)
            };
            match start.filter(|&start| start == unread) {
                Some(start) => {
                    self.index = start;
                    self.segment()?;
                    unread = self.index + 1;
                }
                None if pointer.ttr == 0 => self.module.segments.push(Segment::default()),
                None => {
                    self.index = list;
                    return Err(format!("the note list does not point at segment {number}").into());
                }
            }
            self.module.notes.push(pointer);
        }
        self.check_end(unread, list)?;
        self.index = root + 1;
        Ok(segments::read_tree(&mut self.module.segments)?)
    }

    /// Reads from a segment's first control record to its last record.
    fn segment(&mut self) -> Result<(), Cause> {
        let mut segment = Segment {
            region: 1,
            ..Segment::default()
        };
        loop {
            let (data, kind) = self.record()?;
            if kind.kind() != ModuleRecordKind::CONTROL
                || !(kind.text_follows() || kind.has_relocations())
            {
                return Err(
                    format!("expected a control or RLD record, found X'{:02X}'", kind.0).into(),
                );
            }
            let record = ControlRecord::new(data)?;
            for constant in relocations::read(record.relocations())? {
                self.check_inside(
                    "an address constant",
                    constant.relocation.address,
                    constant.end(),
                )?;
                segment.constants.push(constant);
            }
            if kind.text_follows() {
                segment.text.push(self.text(record)?);
            }
            if kind.ends_module() || kind.ends_segment() {
                self.module.segments.push(segment);
                return Ok(());
            }
            self.index += 1;
        }
    }

    fn text(&mut self, control: ControlRecord) -> Result<Text, Cause> {
        let read = TextCcw::from_array(control.read());
        let (address, length) = (read.address(), usize::from(read.length()));
        self.check_inside("text", address, address + length as u32)?;
        self.index += 1;
        let bytes = self.data()?.to_vec();
        if bytes.len() != length {
            let found = bytes.len();
            return Err(format!("expected {length} bytes of text, found {found}").into());
        }
        Ok(Text {
            address,
            bytes,
            pieces: control.to_value()?.pieces,
        })
    }
}

fn symbol(item: CesdItem, id: u16, is_overlay: bool) -> Symbol {
    let kind = item.r#type().kind();
    let mut symbol = Symbol {
        id,
        name: item.name().to_string().trim_matches('\0').to_owned(),
        kind,
        is_table: is_overlay && kind == SymbolKind::PRIVATE && item.r#type().table(),
        address: item.address(),
        length: 0,
        // Later systems keep flags in this byte when there is no overlay structure.
        segment: if is_overlay { item.segment() } else { 1 },
        section: id,
    };
    if kind == SymbolKind::ENTRY {
        symbol.section = item.owner();
    } else if symbol.is_section() {
        symbol.length = item.length();
    }
    symbol
}
