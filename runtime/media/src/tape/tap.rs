//! `.tap` files: each block between two copies of its length.

use lommon_specs::media::{TAP_END, TAP_GAP, TAP_MARK, TapFrame, TapFrameMut};

use super::{Error, Format, Record, Tape};

/// Whether the first block is framed, or the file holds nothing but marks.
pub(super) fn recognises(image: &[u8]) -> bool {
    let mut rest = image;
    loop {
        match take_length(&mut rest) {
            Ok(TAP_MARK | TAP_GAP) if !rest.is_empty() => {}
            Ok(TAP_MARK | TAP_GAP | TAP_END) => return rest.is_empty(),
            Ok(length) => return take_block(&mut rest, length, &mut Format::Tap).is_ok(),
            Err(_) => return false,
        }
    }
}

pub(super) fn read(image: &[u8]) -> Result<Tape, Error> {
    let mut tape = Tape::new(Format::Tap);
    let mut rest = image;
    while !rest.is_empty() {
        let offset = image.len() - rest.len();
        let record = match take_length(&mut rest) {
            Ok(TAP_END) => break,
            Ok(TAP_GAP) => continue,
            Ok(TAP_MARK) => Ok(Record::Mark),
            Ok(length) => take_block(&mut rest, length, &mut tape.format),
            Err(cause) => Err(cause),
        };
        match record {
            Ok(record) => tape.push(record)?,
            Err(cause) if tape.records.contains(&Record::Mark) => {
                tape.unread = Some(tape.damaged(offset, cause));
                break;
            }
            Err(cause) => return Err(tape.damaged(offset, cause)),
        }
    }
    Ok(tape)
}

const CUT: &str = "the file ends inside it";

fn take_length(rest: &mut &[u8]) -> Result<u32, &'static str> {
    let length = TapFrame::new(rest).map_err(|_| CUT)?.length();
    *rest = &rest[TapFrame::SIZE..];
    Ok(length)
}

fn take_block(rest: &mut &[u8], length: u32, format: &mut Format) -> Result<Record, &'static str> {
    let data = rest.split_off(..length as usize).ok_or(CUT)?;
    if length % 2 == 1 {
        if rest.starts_with(&frame(length)) {
            *format = Format::UnpaddedTap;
        } else {
            rest.split_off_first();
        }
    }
    if take_length(rest)? != length {
        return Err("the lengths before and after it differ");
    }
    Ok(Record::Block(data.to_vec()))
}

pub(super) fn write(records: &[Record], padded: bool) -> Vec<u8> {
    let mut image = Vec::new();
    for record in records {
        match record {
            Record::Mark => image.extend(frame(TAP_MARK)),
            Record::Block(data) => {
                image.extend(frame(data.len() as u32));
                image.extend_from_slice(data);
                if padded && data.len() % 2 == 1 {
                    image.push(0);
                }
                image.extend(frame(data.len() as u32));
            }
        }
    }
    image
}

fn frame(length: u32) -> [u8; TapFrame::SIZE] {
    let mut bytes = TapFrame::BLANK;
    TapFrameMut::from_array(&mut bytes).set_length(length);
    bytes
}
