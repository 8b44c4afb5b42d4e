//! IEBCOPY unloads: a partitioned data set as a run of records.

mod read;
mod write;

use lommon_specs::os::{LONG_UNLOAD_HEADER, SpannedWord, UNLOAD_MARK, UnloadExtents, UnloadHeader};

use super::open::Records;
pub(super) use read::read;
pub(super) use write::{Unload, write};

/// A TTR is a track's number in the data set and, in its last byte, a record's on the track.
fn ttr(track: u32, record: u8) -> u32 {
    track << u8::BITS | u32::from(record)
}

pub(super) fn recognises(record: &[u8]) -> bool {
    record.get(UnloadHeader::MARK) == Some(UNLOAD_MARK)
}

/// The records of an unload that has no descriptor words. All its blocks then make one record.
pub(super) fn split_bare(content: &[u8]) -> Records {
    // The second record starts with its count of extents, which is never 0.
    let header = match content.get(UnloadHeader::SIZE) {
        Some(0) => LONG_UNLOAD_HEADER,
        _ => UnloadHeader::SIZE,
    };
    let mut rest = content;
    let records = [header, UnloadExtents::SIZE, usize::MAX].map(|length| {
        let record;
        (record, rest) = rest.split_at(length.min(rest.len()));
        record.to_vec()
    });
    Records {
        records: records.into(),
        cut: None,
    }
}

/// The records of an unload whose pieces stand behind descriptor words, in blocks or not.
pub(super) fn split_spanned(content: &[u8], is_blocked: bool) -> Records {
    let mut records = Vec::new();
    let mut rest = content;
    let mut outcome = Ok(());
    while outcome.is_ok() && !rest.is_empty() {
        let offset = content.len() - rest.len();
        let joined = match is_blocked {
            true => take_piece(&mut rest).and_then(|(_, mut block, is_whole)| {
                join(&mut block, &mut records)?;
                is_whole.then_some(()).ok_or(CUT_SHORT)
            }),
            false => join(&mut rest, &mut records),
        };
        let offset = if is_blocked {
            offset
        } else {
            content.len() - rest.len()
        };
        outcome = joined.map_err(|cause| format!("{cause} (at byte {offset} of the unload)"));
    }
    Records {
        records,
        cut: outcome.err(),
    }
}

const CUT_SHORT: &str = "the data is cut short";

/// Joins the pieces of `rest` into records.
fn join(rest: &mut &[u8], records: &mut Vec<Vec<u8>>) -> Result<(), &'static str> {
    while !rest.is_empty() {
        let (word, data, is_whole) = take_piece(rest)?;
        match records.last_mut().filter(|_| word.flags().continues()) {
            Some(record) => record.extend(data),
            None => records.push(data.to_vec()),
        }
        is_whole.then_some(()).ok_or(CUT_SHORT)?;
    }
    Ok(())
}

/// A descriptor word, what is there of its data, and whether that is all.
fn take_piece<'a>(rest: &mut &'a [u8]) -> Result<(SpannedWord<'a>, &'a [u8], bool), &'static str> {
    let (word, after) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
    let word = SpannedWord::from_array(word);
    let length = usize::from(word.length()).checked_sub(SpannedWord::SIZE);
    let length = length.ok_or("a descriptor word's length is too small")?;
    let data;
    (data, *rest) = after.split_at(length.min(after.len()));
    Ok((word, data, data.len() == length))
}
