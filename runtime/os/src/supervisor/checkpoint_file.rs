//! The checkpoint file: entries of `os.checkpoint_record`s, the oldest first.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use lommon_media::store;
use lommon_specs::os::{
    CHECKPOINT_VERSION, CHECKSUM_FACTOR, CHECKSUM_START, CheckpointRecord,
    CheckpointRecordCoreImageValue, CheckpointRecordHeaderValue, CheckpointRecordOverlayValue,
    CheckpointRecordSupervisorValue, CheckpointRecordValue as Record, DescribedRecord,
    DescribedRecordValue,
};

use super::Error;

/// How many entries of one program a file keeps. Older ones make way.
const MOST_ENTRIES: usize = 32;

/// One checkpoint.
#[derive(Clone, Default)]
pub(super) struct Entry {
    pub header: CheckpointRecordHeaderValue,
    pub images: Vec<CheckpointRecordCoreImageValue>,
    pub overlays: Vec<CheckpointRecordOverlayValue>,
    /// Its checksum is 0.
    pub supervisor: CheckpointRecordSupervisorValue,
}

type Written<T> = Result<T, lommon_field::Error>;

impl Entry {
    fn records(&self, checksum: u32) -> Written<Vec<Vec<u8>>> {
        let last = CheckpointRecordSupervisorValue {
            checksum,
            ..self.supervisor.clone()
        };
        let mut records = vec![self.header.to_bytes()];
        records.extend(self.images.iter().map(|it| it.to_bytes()));
        records.extend(self.overlays.iter().map(|it| it.to_bytes()));
        records.push(last.to_bytes());
        records.into_iter().collect()
    }

    fn checksum(&self) -> Written<u32> {
        Ok(checksum(CHECKSUM_START, &self.records(0)?.concat()))
    }

    fn append_to(&self, file: &mut Vec<u8>) -> Written<()> {
        let mut records = self.records(self.checksum()?)?.into_iter();
        records.try_for_each(|data| DescribedRecordValue { data }.append_to(file))
    }
}

pub(super) fn checksum(start: u32, bytes: &[u8]) -> u32 {
    let step = |sum: u32, &byte: &u8| (sum ^ u32::from(byte)).wrapping_mul(CHECKSUM_FACTOR);
    bytes.iter().fold(start, step)
}

pub(super) fn error(path: &Path, cause: impl Display) -> Error {
    Error::Checkpoint {
        file: path.display().to_string(),
        cause: cause.to_string(),
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    const MOST_MEGABYTES: u64 = 256;
    let mut file = File::open(path)?.take((MOST_MEGABYTES << 20) + 1);
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    match file.limit() {
        0 => Err(io::Error::other(format!(
            "larger than the limit of {MOST_MEGABYTES} MB"
        ))),
        _ => Ok(bytes),
    }
}

/// The last entry of a program, or its last with this identification.
pub(super) fn find(path: &Path, program: &str, checkid: Option<&str>) -> Result<Entry, Error> {
    let bytes = read(path).map_err(|cause| error(path, cause))?;
    let mut entries = parse(&bytes).map_err(|cause| error(path, cause))?;
    let is_wanted = |entry: &Entry| {
        let is_named = checkid.is_none_or(|it| it.eq_ignore_ascii_case(&entry.header.checkid));
        entry.header.program == program && is_named
    };
    if let Some(index) = entries.iter().rposition(is_wanted) {
        return Ok(entries.swap_remove(index));
    }
    let name = |it: &Entry| format!("{} of {}", it.header.checkid, it.header.program);
    let held = match Vec::from_iter(entries.iter().map(name)).join(", ") {
        names if names.is_empty() => "none".to_owned(),
        names => names,
    };
    let wanted = checkid.map(|it| format!(" {it}")).unwrap_or_default();
    let cause = format!("there is no checkpoint{wanted} of {program}; the file holds {held}");
    Err(error(path, cause))
}

/// The entries of a file, which need not exist yet. Any other kind of file is refused.
pub(super) fn read_if_present(path: &Path) -> Result<Vec<Entry>, Error> {
    match read(path) {
        Ok(bytes) => parse(&bytes).map_err(|cause| error(path, cause)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        Err(cause) => Err(error(path, cause)),
    }
}

pub(super) fn add(path: &Path, entry: &Entry) -> Result<(), Box<dyn std::error::Error>> {
    let mut file = store::Locked::open_or_reserve(path)?;
    let mut entries = parse(&file.read()?).map_err(|cause| error(path, cause))?;
    let is_own = |it: &Entry| it.header.program == entry.header.program;
    if entries.iter().filter(|it| is_own(it)).count() >= MOST_ENTRIES
        && let Some(oldest) = entries.iter().position(is_own)
    {
        entries.remove(oldest);
    }
    let mut bytes = Vec::new();
    for entry in entries.iter().chain([entry]) {
        entry.append_to(&mut bytes)?;
    }
    Ok(file.replace(&bytes)?)
}

fn parse(mut bytes: &[u8]) -> Result<Vec<Entry>, String> {
    let (mut entries, mut open, mut number) = (Vec::new(), None, 0);
    while !bytes.is_empty() {
        number += 1;
        let record = next_record(&mut bytes).map_err(|cause| match number {
            1 => "this is not a checkpoint file".to_owned(),
            _ => format!("record {number} is damaged or cut short: {cause}"),
        })?;
        let finished = gather(&mut open, record);
        entries.extend(finished.map_err(|cause| format!("record {number}: {cause}"))?);
    }
    match open {
        Some(_) => Err(format!("the file is cut short after record {number}")),
        None => Ok(entries),
    }
}

fn next_record(bytes: &mut &[u8]) -> Written<Record> {
    let described = DescribedRecord::new(bytes)?;
    *bytes = &bytes[described.as_bytes().len()..];
    CheckpointRecord::new(described.data())?.to_value()
}

/// Adds a record to the entry that is being read, and gives the entry once it is whole.
fn gather(open: &mut Option<Entry>, record: Record) -> Result<Option<Entry>, String> {
    match (record, open.as_mut()) {
        (Record::Header(header), _) if header.version > CHECKPOINT_VERSION => {
            let version = header.version;
            return Err(format!(
                "the checkpoint has version {version}, and needs a later lommon"
            ));
        }
        (Record::Header(header), None) => {
            *open = Some(Entry {
                header,
                ..Entry::default()
            });
        }
        (Record::CoreImage(image), Some(entry)) => entry.images.push(image),
        (Record::Overlay(overlay), Some(entry)) => entry.overlays.push(overlay),
        (Record::Supervisor(mut last), Some(entry)) => {
            let expected = std::mem::take(&mut last.checksum);
            entry.supervisor = last;
            if entry.checksum().ok() != Some(expected) {
                let checkid = &entry.header.checkid;
                return Err(format!(
                    "checkpoint {checkid} is damaged: its checksum is wrong"
                ));
            }
            return Ok(open.take());
        }
        _ => return Err("it is out of order".to_owned()),
    }
    Ok(None)
}
