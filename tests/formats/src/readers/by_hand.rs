//! Indexes into the bytes, with the same checks as the generated code makes.

use super::{bytes, packed, text, total, zoned};
use crate::Outcome;

#[inline]
fn halfword(bytes: &[u8], at: usize) -> i64 {
    u16::from_be_bytes([bytes[at], bytes[at + 1]]).into()
}

pub fn objects(file: &[u8]) -> Outcome<u64> {
    total(file, 64, |record| {
        let length = usize::from(record[1]) + 1;
        let own = match record[0] {
            0xE2 if length <= 62 && length % 12 == 0 => {
                let mut sum = record[1].into();
                for field in record[2..2 + length].chunks_exact(12) {
                    sum += esl_field(field).ok_or("a bad ESL type")?;
                }
                sum
            }
            0xE3 if length <= 60 => {
                let (text, rlds) = record[4..].split_at(length);
                i64::from(record[1]) + halfword(record, 2) + bytes(text) + bytes(rlds)
            }
            0xC5 => halfword(record, 1),
            _ => return Err("a bad record".into()),
        };
        Ok(i64::from(record[0]) + own)
    })
}

#[inline]
fn esl_field(field: &[u8]) -> Option<i64> {
    let own = match field[6] {
        0 => halfword(field, 7) + halfword(field, 9) + i64::from(field[11]),
        1 => halfword(field, 7),
        2 => i64::from(field[7]) + halfword(field, 8),
        _ => return None,
    };
    Some(text(&field[..6]) + i64::from(field[6]) + own)
}

pub fn employees(file: &[u8]) -> Outcome<u64> {
    total(file, 40, |it| {
        Ok(i64::from(u32::from_be_bytes([0, it[0], it[1], it[2]]))
            + text(&it[3..15])
            + packed(it[15..19].try_into()?).ok_or("a bad wage")?
            + zoned(it[19..25].try_into()?).ok_or("a bad date")?
            + text(&it[19..21])
            + i64::from(i16::from_be_bytes([it[25], it[26]]))
            + i64::from(it[27] >> 7)
            + i64::from(it[27] & 0xF)
            + (0..4)
                .map(|quarter| halfword(it, 28 + 2 * quarter))
                .sum::<i64>()
            + bytes(&it[36..38]))
    })
}
