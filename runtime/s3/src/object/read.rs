//! From records to modules.

use lommon_specs::s3::{self, EslField, ExternalType, Object, ObjectRecordType, RldType};

use super::{
    ADDRESS_SIZE, Entry, Error, External, ObjectModule, RECORD_SIZE, Relocation, Target, Text,
    address_at, set_address_at,
};

/// Whether these bytes start as a file of object modules does, even one that is cut short.
pub fn is_object(bytes: &[u8]) -> bool {
    let mut record = [0; RECORD_SIZE];
    let length = bytes.len().min(RECORD_SIZE);
    record[..length].copy_from_slice(&bytes[..length]);
    match Object::new(&record) {
        Ok(Object::Symbols(_)) => true,
        Ok(Object::Other(other)) if other.r#type() == ObjectRecordType::HEADER => {
            let next = bytes.get(RECORD_SIZE..).unwrap_or_default();
            matches!(Object::new(next), Ok(Object::Symbols(_)))
        }
        // Text in an EBCDIC code holds no zeros, and a damaged module nearly always does.
        _ => {
            let letters = [ObjectRecordType::SYMBOLS, ObjectRecordType::TEXT];
            letters.contains(&ObjectRecordType(record[0])) && bytes[..length].contains(&0)
        }
    }
}

/// Reads every module of a file. Header, options and `/*` records between them are skipped.
pub fn read(bytes: &[u8]) -> Result<Vec<ObjectModule>, Error> {
    let mut reader = Reader { bytes, number: 0 };
    let mut modules = Vec::new();
    while let Some(module) = reader.module()? {
        modules.push(module);
    }
    if modules.is_empty() {
        return Err(Error::Empty);
    }
    Ok(modules)
}

impl ObjectModule {
    /// Reads the first module, and ignores what follows its E record, as a library member needs.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Reader { bytes, number: 0 }.module()?.ok_or(Error::Empty)
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    /// That of the last record taken.
    number: usize,
}

impl<'a> Reader<'a> {
    fn module(&mut self) -> Result<Option<ObjectModule>, Error> {
        self.next_module().map_err(|cause| Error::Record {
            number: self.number,
            cause,
        })
    }

    fn record(&mut self) -> Result<Option<Object<'a>>, String> {
        if self.bytes.is_empty() {
            return Ok(None);
        }
        self.number += 1;
        let Some((record, rest)) = self.bytes.split_at_checked(RECORD_SIZE) else {
            let length = self.bytes.len();
            return Err(format!(
                "the file is truncated: this record has {length} of its {RECORD_SIZE} bytes"
            ));
        };
        self.bytes = rest;
        if ObjectRecordType(record[0]).name().is_none() {
            return Err(format!(
                "X'{:02X}' is no record type; expected S, T or E",
                record[0]
            ));
        }
        Object::new(record)
            .map(Some)
            .map_err(|error| error.to_string())
    }

    fn next_module(&mut self) -> Result<Option<ObjectModule>, String> {
        let mut module = loop {
            match self.record()? {
                None => return Ok(None),
                Some(Object::Other(_)) => {}
                Some(Object::Symbols(record)) => break first_symbols(record)?,
                Some(_) => return Err("a module must start with an S record".to_owned()),
            }
        };
        loop {
            match self.record()? {
                Some(Object::Symbols(_)) if !module.text.is_empty() => {
                    return Err(no_end(&module, "an S record follows its text"));
                }
                Some(Object::Symbols(record)) => {
                    for field in record.fields() {
                        add_symbol(&mut module, field.map_err(|error| error.to_string())?)?;
                    }
                }
                Some(Object::Text(record)) => add_text(&mut module, record)?,
                Some(Object::End(record)) => {
                    let address = record.start_address();
                    module.start_control = (address != s3::NO_START_ADDRESS).then_some(address);
                    module.check_start_control()?;
                    return Ok(Some(module));
                }
                Some(_) => return Err(no_end(&module, "this is no S, T or E record")),
                None => return Err(no_end(&module, "the file is truncated after this record")),
            }
        }
    }
}

fn no_end(module: &ObjectModule, cause: &str) -> String {
    format!("module {} has no E record: {cause}", module.name)
}

fn first_symbols(record: s3::ObjectSymbols) -> Result<ObjectModule, String> {
    let mut fields = record
        .fields()
        .map(|field| field.map_err(|error| error.to_string()));
    let Some(EslField::Module(field)) = fields.next().transpose()? else {
        return Err("the first ESL field must name the module".to_owned());
    };
    let mut module = ObjectModule {
        name: name(field.name())?,
        start: field.start(),
        length: field.length(),
        category: field.category(),
        ..ObjectModule::default()
    };
    for field in fields {
        add_symbol(&mut module, field?)?;
    }
    Ok(module)
}

fn name(text: lommon_field::Text) -> Result<String, String> {
    Some(text.to_string())
        .filter(|name| !name.is_empty())
        .ok_or_else(|| "an ESL field has a blank name".to_owned())
}

fn add_symbol(module: &mut ObjectModule, field: EslField) -> Result<(), String> {
    match field {
        EslField::Module(next) => {
            return Err(no_end(
                module,
                &format!("module {} starts here", next.name()),
            ));
        }
        EslField::Entry(field) => {
            let entry = Entry {
                name: name(field.name())?,
                address: field.address(),
            };
            module.check_entry(&entry)?;
            module.entries.push(entry);
        }
        EslField::External(field) => module.externals.push(external(field)?),
        _ => return Err("an ESL field is of no known type".to_owned()),
    }
    Ok(())
}

fn external(field: s3::EslFieldExternal) -> Result<External, String> {
    let length = field.length();
    let (weak, entry_point) = match field.subtype() {
        ExternalType::GLOBAL_COMMON => return Ok(External::GlobalCommon { length }),
        ExternalType::LOCAL_COMMON => return Ok(External::LocalCommon { length }),
        ExternalType::MODULE => (false, false),
        ExternalType::WEAK_MODULE => (true, false),
        ExternalType::ENTRY => (false, true),
        ExternalType::WEAK_ENTRY => (true, true),
        ExternalType(code) => {
            return Err(format!(
                "EXTRN {} has the unknown subtype X'{code:02X}'",
                field.name()
            ));
        }
    };
    Ok(External::Name {
        name: name(field.name())?,
        weak,
        entry_point,
    })
}

fn add_text(module: &mut ObjectModule, record: s3::ObjectText) -> Result<(), String> {
    let mut text = Text {
        address: record.last_address().wrapping_sub(record.length().into()),
        bytes: record.text().to_vec(),
        relocations: Vec::new(),
    };
    let mut rlds = record.rlds();
    while let Some((&byte, rest)) = rlds.split_last().filter(|(byte, _)| **byte != 0) {
        rlds = rest;
        let relocation = relocation(s3::ObjectRldRld(byte), &mut rlds, &mut text.bytes)?;
        text.relocations.push(relocation);
    }
    module.check_text(&text)?;
    match module.text.last_mut() {
        Some(last) if usize::from(last.address) + last.bytes.len() == text.address.into() => {
            let moved = |relocation: &Relocation| Relocation {
                offset: last.bytes.len() + relocation.offset,
                ..*relocation
            };
            last.relocations.extend(text.relocations.iter().map(moved));
            last.bytes.extend(text.bytes);
        }
        _ => module.text.push(text),
    }
    Ok(())
}

/// Reads the RLD that starts with `rld`. A 3-byte one takes its number off the end of `rlds`.
fn relocation(
    rld: s3::ObjectRldRld,
    rlds: &mut &[u8],
    text: &mut [u8],
) -> Result<Relocation, String> {
    let right = usize::from(rld.offset());
    if !(1..text.len()).contains(&right) {
        return Err(format!("the RLD X'{:02X}' points outside the text", rld.0));
    }
    let offset = right - 1;
    let index = |number: u16| {
        let index = usize::from(number).checked_sub(1);
        index.ok_or("an RLD names EXTRN 0, but they are numbered from 1")
    };
    let target = match rld.kind() {
        RldType::LOCAL => Target::Local,
        RldType::EXTERNAL => {
            let number = address_at(text, offset);
            set_address_at(text, offset, 0);
            Target::External(index(number)?)
        }
        RldType::EXTERNAL_PLUS => {
            let split = rlds.split_last_chunk::<ADDRESS_SIZE>();
            let (rest, number) = split.ok_or("a 3-byte RLD runs into the text")?;
            *rlds = rest;
            Target::ExternalPlus(index(u16::from_be_bytes(*number))?)
        }
        _ => return Err(format!("the RLD X'{:02X}' is of no known kind", rld.0)),
    };
    Ok(Relocation { offset, target })
}

/// The name in the first ESL field, even if the rest is damaged.
pub(crate) fn first_name(bytes: &[u8]) -> Option<String> {
    let field = EslField::new(bytes.get(s3::ObjectSymbols::LENGTH.end..)?).ok()?;
    name(field.name()).ok()
}

/// How many bytes the records at the front take, up to and including the first E record.
pub(crate) fn first_length(bytes: &[u8]) -> usize {
    let is_end = |record: &[u8]| ObjectRecordType(record[0]) == ObjectRecordType::END;
    let records = bytes.chunks(RECORD_SIZE).position(is_end);
    records.map_or(bytes.len(), |index| {
        bytes.len().min((index + 1) * RECORD_SIZE)
    })
}
