//! From a module to records.

use lommon_specs::s3::{self, EslFieldValue, ExternalType, RldType};

use super::{
    ADDRESS_SIZE, Error, External, ObjectModule, RECORD_SIZE, Relocation, Target, Text,
    set_address_at,
};

type Written<T = ()> = Result<T, lommon_field::Error>;

const FIELDS_PER_RECORD: usize =
    (RECORD_SIZE - s3::ObjectSymbols::LENGTH.end) / s3::EslFieldModule::SIZE;

/// What text and RLDs share in a T record, with the zero that parts them.
const TEXT_AND_RLDS: usize = RECORD_SIZE - s3::ObjectText::LAST_ADDRESS.end;

impl ObjectModule {
    /// Its S, T and E records. Each T record is filled as far as it goes, as IBM's are.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.check()?;
        if u16::try_from(self.externals.len()).is_err() {
            return Err(self.error("it has more EXTRNs than two bytes can number"));
        }
        self.records().map_err(|error| self.error(error))
    }

    /// How many of its records come before its text.
    pub(crate) fn symbol_records(&self) -> usize {
        (1 + self.entries.len() + self.externals.len()).div_ceil(FIELDS_PER_RECORD)
    }

    fn records(&self) -> Written<Vec<u8>> {
        let mut records = Vec::new();
        for fields in self.esl_fields().chunks(FIELDS_PER_RECORD) {
            let fields = fields.to_vec();
            s3::ObjectSymbolsValue { fields }.append_to(&mut records)?;
        }
        for text in &self.text {
            write_text(text, &mut records)?;
        }
        let start_address = self.start_control.unwrap_or(s3::NO_START_ADDRESS);
        s3::ObjectEndValue { start_address }.append_to(&mut records)?;
        Ok(records)
    }

    fn esl_fields(&self) -> Vec<EslFieldValue> {
        let module = s3::EslFieldModuleValue {
            name: self.name.clone(),
            start: self.start,
            length: self.length,
            category: self.category,
        };
        let entries = self.entries.iter().map(|entry| s3::EslFieldEntryValue {
            name: entry.name.clone(),
            address: entry.address,
        });
        let mut fields = vec![module.into()];
        fields.extend(entries.map(EslFieldValue::from));
        fields.extend(self.externals.iter().map(external_field));
        fields
    }
}

fn external_field(external: &External) -> EslFieldValue {
    let (name, subtype, length) = match *external {
        External::GlobalCommon { length } => ("", ExternalType::GLOBAL_COMMON, length),
        External::LocalCommon { length } => ("", ExternalType::LOCAL_COMMON, length),
        External::Name {
            ref name,
            weak,
            entry_point,
        } => match (weak, entry_point) {
            (false, false) => (name.as_str(), ExternalType::MODULE, 0),
            (true, false) => (name.as_str(), ExternalType::WEAK_MODULE, 0),
            (false, true) => (name.as_str(), ExternalType::ENTRY, 0),
            (true, true) => (name.as_str(), ExternalType::WEAK_ENTRY, 0),
        },
    };
    let name = name.to_owned();
    s3::EslFieldExternalValue {
        name,
        subtype,
        length,
    }
    .into()
}

fn write_text(text: &Text, records: &mut Vec<u8>) -> Written {
    let mut relocations = text.relocations.clone();
    relocations.sort_by_key(|relocation| relocation.offset);
    let (mut start, mut pending) = (0, relocations.as_slice());
    while start < text.bytes.len() {
        let (end, count) = record_extent(start, text.bytes.len(), pending);
        let mut record = s3::ObjectTextValue {
            last_address: text.address.wrapping_add((end - 1) as u16),
            text: text.bytes[start..end].to_vec(),
            rlds: Vec::new(),
        };
        for relocation in &pending[..count] {
            add_rld(&mut record, relocation.offset - start, relocation.target)?;
        }
        record.rlds.resize(TEXT_AND_RLDS - record.text.len(), 0);
        record.rlds.reverse();
        record.append_to(records)?;
        (start, pending) = (end, &pending[count..]);
    }
    Ok(())
}

/// Where the record that starts at `start` ends, and how many relocations it takes. An address is
/// never split.
fn record_extent(start: usize, length: usize, relocations: &[Relocation]) -> (usize, usize) {
    let mut limit = start + TEXT_AND_RLDS - 1;
    for (count, relocation) in relocations.iter().enumerate() {
        let rld_size = match relocation.target {
            Target::ExternalPlus(_) => s3::ObjectRld::SIZE + ADDRESS_SIZE,
            Target::Local | Target::External(_) => s3::ObjectRld::SIZE,
        };
        if relocation.offset + ADDRESS_SIZE + rld_size > limit {
            return (limit.min(relocation.offset), count);
        }
        limit -= rld_size;
    }
    (limit.min(length), relocations.len())
}

/// Adds an RLD's bytes in the order in which a leftward scan meets them.
fn add_rld(record: &mut s3::ObjectTextValue, offset: usize, target: Target) -> Written {
    let rld = s3::ObjectRldRld::default().with_offset(offset as u8 + 1)?;
    let number = |index: usize| index as u16 + 1;
    match target {
        Target::Local => record.rlds.push(rld.with_kind(RldType::LOCAL)?.0),
        Target::External(index) => {
            record.rlds.push(rld.with_kind(RldType::EXTERNAL)?.0);
            set_address_at(&mut record.text, offset, number(index));
        }
        Target::ExternalPlus(index) => {
            record.rlds.push(rld.with_kind(RldType::EXTERNAL_PLUS)?.0);
            record.rlds.extend(number(index).to_le_bytes());
        }
    }
    Ok(())
}
