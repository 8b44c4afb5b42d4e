//! Four readers of each format. Each adds up every field: numbers as they are, bytes one by one, and
//! text by its characters without trailing blanks.

mod by_hand;
mod generated;
mod peer;

use lommon_field::CodePage;

use crate::{Outcome, Reader};

pub const OBJECTS: [(&str, Reader); 4] = [
    ("generated", generated::objects),
    ("hand-written", by_hand::objects),
    ("binrw", peer::binrw_objects),
    ("deku", peer::deku_objects),
];

pub const EMPLOYEES: [(&str, Reader); 4] = [
    ("generated", generated::employees),
    ("hand-written", by_hand::employees),
    ("binrw", peer::binrw_employees),
    ("deku", peer::deku_employees),
];

/// Adds up what `read` gives for each record of `size` bytes.
#[inline]
fn total(file: &[u8], size: usize, read: impl Fn(&[u8]) -> Outcome<i64>) -> Outcome<u64> {
    let add = |sum: u64, record| Ok(sum.wrapping_add_signed(read(record)?));
    file.chunks_exact(size).try_fold(0, add)
}

#[inline]
fn bytes(bytes: &[u8]) -> i64 {
    bytes
        .iter()
        .map(|&byte| u32::from(byte))
        .sum::<u32>()
        .into()
}

// Neither binrw nor deku knows EBCDIC or decimals, so they share these with the hand-written code.

#[inline]
fn text(codes: &[u8]) -> i64 {
    let length = codes
        .iter()
        .rposition(|&code| code != 0x40)
        .map_or(0, |last| last + 1);
    codes[..length]
        .iter()
        .map(|&code| CodePage::Cp037.decode(code) as i64)
        .sum()
}

#[inline]
fn packed(bytes: [u8; 4]) -> Option<i64> {
    let digits = bytes.into_iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    decimal(digits.take(7), bytes[3] & 0xF)
}

#[inline]
fn zoned(bytes: [u8; 6]) -> Option<i64> {
    let has_zones = bytes[..5].iter().all(|byte| byte >> 4 == 0xF);
    decimal(bytes.into_iter().map(|byte| byte & 0xF), bytes[5] >> 4).filter(|_| has_zones)
}

#[inline]
fn decimal(mut digits: impl Iterator<Item = u8>, sign: u8) -> Option<i64> {
    let size = digits.try_fold(0, |sum, digit| {
        (digit <= 9).then(|| sum * 10 + i64::from(digit))
    })?;
    match sign {
        0xB | 0xD => Some(-size),
        0xA.. => Some(size),
        _ => None,
    }
}
