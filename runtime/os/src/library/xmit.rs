//! XMIT files, which TSO TRANSMIT writes.

use std::collections::HashMap;

use lommon_field::{CodePage, Result};
use lommon_media::date::Moment;
use lommon_specs::os::{
    Organization, UNLOAD_UTILITY, XMIT_CARD_SIZE, XMIT_SEGMENT_DATA, XMIT_UTILITY, XmitControl,
    XmitControlFileValue, XmitControlOther, XmitControlOtherValue, XmitControlValue,
    XmitDatumValue, XmitKey, XmitRecordFormat, XmitRecordName, XmitSegment, XmitSegmentFlags,
    XmitSegmentMut, XmitUnitValue,
};

use super::unload::Unload;

const CODE_PAGE: CodePage = CodePage::Cp037;
/// Who sends and receives what is written here.
const SENDER: &str = "LOMMON";

#[derive(Default)]
pub(super) struct Transmission {
    pub(super) files: Vec<File>,
    /// Why the trailer was not reached.
    pub(super) cut: Option<String>,
    /// The data set name of each file, by its number.
    names: HashMap<usize, String>,
}

pub(super) struct File {
    pub(super) name: String,
    pub(super) records: Vec<Vec<u8>>,
}

pub(super) fn recognises(content: &[u8]) -> bool {
    let record = content.get(XmitSegment::SIZE..).unwrap_or_default();
    name(record) == Some(XmitRecordName::HEADER)
}

/// The name of a control record, whatever follows it.
fn name(record: &[u8]) -> Option<XmitRecordName> {
    let record = XmitControl::new(record.get(XmitControlOther::NAME)?).ok()?;
    Some(record.name())
}

pub(super) fn read(content: &[u8]) -> Transmission {
    let mut transmission = Transmission::default();
    let (mut rest, mut record) = (content, Vec::new());
    loop {
        let offset = content.len() - rest.len();
        let cause = match take_record(&mut rest, &mut record) {
            Ok(flags) if !flags.control() => match transmission.files.last_mut() {
                Some(file) => {
                    file.records.push(std::mem::take(&mut record));
                    continue;
                }
                None => "data comes before any INMR03 record".to_owned(),
            },
            Ok(_) if name(&record) == Some(XmitRecordName::TRAILER) => return transmission,
            Ok(_) => match transmission.control(&std::mem::take(&mut record)) {
                Ok(()) => continue,
                Err(error) => format!("a control record is damaged: {error}"),
            },
            Err(cause) => cause.to_owned(),
        };
        if let Some(file) = transmission.files.last_mut() {
            file.records.push(record);
        }
        transmission.cut = Some(format!("{cause} (XMIT record at byte {offset})"));
        return transmission;
    }
}

/// Moves the segments of one record from `rest` to `record`, as far as they go.
fn take_record(
    rest: &mut &[u8],
    record: &mut Vec<u8>,
) -> std::result::Result<XmitSegmentFlags, &'static str> {
    const CUT_SHORT: &str = "the file is cut short";
    let mut first = None;
    loop {
        let (header, after) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
        let header = XmitSegment::from_array(header);
        let length = usize::from(header.length()).checked_sub(XmitSegment::SIZE);
        let length = length.ok_or("a segment's length is too small")?;
        if header.flags().first() != first.is_none() {
            return Err("a segment is out of order");
        }
        record.extend(after.iter().take(length));
        *rest = after.get(length..).ok_or(CUT_SHORT)?;
        let flags = *first.get_or_insert(header.flags());
        if header.flags().last() {
            return Ok(flags);
        }
    }
}

impl Transmission {
    fn control(&mut self, record: &[u8]) -> Result<()> {
        match XmitControl::new(record)?.to_value()? {
            XmitControlValue::File(file) => {
                let mut units = file.units.iter();
                if let Some(unit) = units.find(|unit| unit.key == XmitKey::DATA_SET_NAME) {
                    let parts = unit.values.iter().map(|it| CODE_PAGE.decode_text(&it.data));
                    let name = Vec::from_iter(parts).join(".");
                    self.names.entry(file.number as usize).or_insert(name);
                }
            }
            XmitControlValue::Other(other) if other.name == XmitRecordName::DATA => {
                let name = self.names.remove(&(self.files.len() + 1));
                self.files.push(File {
                    name: name.unwrap_or_default(),
                    records: Vec::new(),
                });
            }
            _ => {}
        }
        Ok(())
    }
}

/// An XMIT file that holds one library.
pub(super) fn write(name: &str, unload: &Unload, sent: Moment) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    for record in control_records(name, unload, sent)? {
        append(&mut file, &record, true);
    }
    for record in &unload.records {
        append(&mut file, record, false);
    }
    append(&mut file, &control(XmitRecordName::TRAILER, [])?, true);
    file.resize(
        file.len().next_multiple_of(XMIT_CARD_SIZE),
        CODE_PAGE.blank(),
    );
    Ok(file)
}

/// The records that say how to get the library back: undo the segments, then reload the unload.
fn control_records(name: &str, unload: &Unload, sent: Moment) -> Result<[Vec<u8>; 4]> {
    let Moment {
        year,
        month,
        day,
        hour,
        minute,
        second,
        ..
    } = sent;
    let time = format!("{year:04}{month:02}{day:02}{hour:02}{minute:02}{second:02}");
    let size = word(XmitKey::SIZE, unload.size);
    let format = |organization: Organization, format: XmitRecordFormat, length| {
        [
            size.clone(),
            unit(XmitKey::ORGANIZATION, [organization.0.to_be_bytes().into()]),
            word(XmitKey::RECORD_LENGTH, length),
            unit(XmitKey::RECORD_FORMAT, [format.0.to_be_bytes().into()]),
        ]
    };
    let header = [
        word(XmitKey::RECORD_LENGTH, XMIT_CARD_SIZE),
        text(XmitKey::FROM_NODE, [SENDER])?,
        text(XmitKey::FROM_USER, [SENDER])?,
        text(XmitKey::TO_NODE, [SENDER])?,
        text(XmitKey::TO_USER, [SENDER])?,
        text(XmitKey::TIME, [time.as_str()])?,
        unit(XmitKey::FILES, [vec![1]]),
    ];
    let mut library = vec![text(XmitKey::UTILITY, [UNLOAD_UTILITY])?];
    library.extend(format(
        Organization::PARTITIONED,
        XmitRecordFormat::UNDEFINED,
        0,
    ));
    library.extend([
        word(XmitKey::BLOCK_SIZE, unload.header.block_size.into()),
        word(XmitKey::DIRECTORY_BLOCKS, unload.directory_blocks),
        text(XmitKey::DATA_SET_NAME, name.split('.'))?,
    ]);
    let mut copy = vec![text(XmitKey::UTILITY, [XMIT_UTILITY])?];
    copy.extend(format(
        Organization::SEQUENTIAL,
        XmitRecordFormat::SPANNED,
        unload.record_length,
    ));
    copy.push(word(
        XmitKey::BLOCK_SIZE,
        unload.header.unload_block_size.into(),
    ));
    let data = format(
        Organization::SEQUENTIAL,
        XmitRecordFormat::TRANSMITTED,
        XMIT_CARD_SIZE,
    );
    let step = |units| XmitControlFileValue { number: 1, units }.to_bytes();
    Ok([
        control(XmitRecordName::HEADER, header)?,
        step(library)?,
        step(copy)?,
        control(XmitRecordName::DATA, data)?,
    ])
}

fn control(name: XmitRecordName, units: impl Into<Vec<XmitUnitValue>>) -> Result<Vec<u8>> {
    let units = units.into();
    XmitControlOtherValue { name, units }.to_bytes()
}

fn unit(key: XmitKey, values: impl IntoIterator<Item = Vec<u8>>) -> XmitUnitValue {
    let values = values.into_iter().map(|data| XmitDatumValue { data });
    XmitUnitValue {
        key,
        values: values.collect(),
    }
}

fn word(key: XmitKey, number: usize) -> XmitUnitValue {
    unit(key, [(number as u32).to_be_bytes().into()])
}

fn text<'a>(key: XmitKey, parts: impl IntoIterator<Item = &'a str>) -> Result<XmitUnitValue> {
    let parts = parts.into_iter().map(|part| CODE_PAGE.encode_text(part));
    Ok(unit(key, parts.collect::<Result<Vec<_>>>()?))
}

/// Adds a record, cut into segments.
fn append(file: &mut Vec<u8>, record: &[u8], is_control: bool) {
    let count = record.len().div_ceil(XMIT_SEGMENT_DATA);
    for (data, number) in record.chunks(XMIT_SEGMENT_DATA).zip(1..) {
        let flags = XmitSegmentFlags::default().with_control(is_control);
        let mut bytes = XmitSegment::BLANK;
        let mut header = XmitSegmentMut::from_array(&mut bytes);
        header.set_length((XmitSegment::SIZE + data.len()) as u8);
        header.set_flags(flags.with_first(number == 1).with_last(number == count));
        file.extend(bytes.iter().chain(data));
    }
}
