//! The file of `os run --logrec`. It is locked only while it is read or written, so runs can share it.

use std::path::Path;

use lommon_media::store::{Locked, Writer};
use lommon_specs::os::{DescribedRecord, SerRecord};

use crate::failure::{Failure, Outcome};

/// Refuses a file that records could not be added to, and changes nothing.
pub(super) fn check(path: &Path) -> Outcome {
    read(&Locked::open_or_reserve(path)?)?;
    Writer::create(path)?;
    Ok(())
}

pub(super) fn add(path: &Path, records: &[u8]) -> Outcome {
    let mut file = Locked::open_or_reserve(path)?;
    let old = read(&file)?;
    Ok(file.replace(&[&old, records].concat())?)
}

fn read(file: &Locked) -> Outcome<Vec<u8>> {
    let content = file.read()?;
    let (mut rest, mut number) = (content.as_slice(), 1);
    while !rest.is_empty() {
        let record = DescribedRecord::new(rest).ok();
        let Some(record) = record.filter(|it| SerRecord::new(it.data()).is_ok()) else {
            let cause = match number {
                1 => "it holds something other than error records".to_owned(),
                _ => format!("record {number} is damaged or cut short"),
            };
            return Err(Failure::in_file(file.path().display(), cause));
        };
        rest = &rest[record.as_bytes().len()..];
        number += 1;
    }
    Ok(content)
}
