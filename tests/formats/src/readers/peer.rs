//! The records as owned structs, which binrw and deku both derive their readers from. Text stays in
//! arrays and is not made into strings, which is the peers' fastest form.

use std::io::Cursor;

use binrw::BinRead;
use deku::ctx::Endian;
use deku::{DekuContainerRead, DekuRead};

use super::{bytes, packed, text, total, zoned};
use crate::Outcome;

#[derive(BinRead, DekuRead)]
#[br(big, return_unexpected_error)]
#[deku(id_type = "u8", endian = "big")]
enum Object {
    #[br(magic = 0xE2u8)]
    #[deku(id = 0xE2)]
    Symbols {
        length: u8,
        #[br(count = (length + 1) / 12)]
        #[deku(count = "(length + 1) / 12")]
        fields: Vec<EslField>,
    },
    #[br(magic = 0xE3u8)]
    #[deku(id = 0xE3)]
    Text {
        length: u8,
        last_address: u16,
        #[br(count = length + 1)]
        #[deku(count = "length + 1")]
        text: Vec<u8>,
        #[br(count = 59 - length)]
        #[deku(count = "59 - length")]
        rlds: Vec<u8>,
    },
    #[br(magic = 0xC5u8)]
    #[deku(id = 0xC5)]
    End { start_address: u16 },
}

#[derive(BinRead, DekuRead)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct EslField {
    name: [u8; 6],
    kind: EslKind,
}

#[derive(BinRead, DekuRead)]
#[br(return_unexpected_error)]
#[deku(id_type = "u8", endian = "endian", ctx = "endian: Endian")]
enum EslKind {
    #[br(magic = 0u8)]
    #[deku(id = 0)]
    Module {
        start: u16,
        length: u16,
        category: u8,
    },
    #[br(magic = 1u8)]
    #[deku(id = 1)]
    Entry { address: u16, _reserved: [u8; 3] },
    #[br(magic = 2u8)]
    #[deku(id = 2)]
    External {
        subtype: u8,
        length: u16,
        _reserved: [u8; 2],
    },
}

#[derive(BinRead, DekuRead)]
#[br(big)]
#[deku(endian = "big")]
struct Employee {
    number: [u8; 3],
    name: [u8; 12],
    wage: [u8; 4],
    hired: [u8; 6],
    balance: i16,
    status: u8,
    quarters: [u16; 4],
    badge: [u8; 2],
}

pub fn binrw_objects(file: &[u8]) -> Outcome<u64> {
    total(file, 64, |record| {
        Ok(Object::read(&mut Cursor::new(record))?.sum())
    })
}

pub fn deku_objects(file: &[u8]) -> Outcome<u64> {
    total(file, 64, |record| {
        Ok(Object::from_bytes((record, 0))?.1.sum())
    })
}

pub fn binrw_employees(file: &[u8]) -> Outcome<u64> {
    total(file, 40, |record| {
        Employee::read(&mut Cursor::new(record))?.sum()
    })
}

pub fn deku_employees(file: &[u8]) -> Outcome<u64> {
    total(file, 40, |record| {
        Employee::from_bytes((record, 0))?.1.sum()
    })
}

impl Object {
    #[inline]
    fn sum(&self) -> i64 {
        match self {
            Self::Symbols { length, fields } => {
                0xE2 + i64::from(*length) + fields.iter().map(EslField::sum).sum::<i64>()
            }
            Self::Text {
                length,
                last_address,
                text,
                rlds,
            } => 0xE3 + i64::from(*length) + i64::from(*last_address) + bytes(text) + bytes(rlds),
            Self::End { start_address } => 0xC5 + i64::from(*start_address),
        }
    }
}

impl EslField {
    #[inline]
    fn sum(&self) -> i64 {
        text(&self.name)
            + match self.kind {
                EslKind::Module {
                    start,
                    length,
                    category,
                } => i64::from(start) + i64::from(length) + i64::from(category),
                EslKind::Entry { address, .. } => 1 + i64::from(address),
                EslKind::External {
                    subtype, length, ..
                } => 2 + i64::from(subtype) + i64::from(length),
            }
    }
}

impl Employee {
    #[inline]
    fn sum(&self) -> Outcome<i64> {
        let [high, middle, low] = self.number;
        Ok(i64::from(u32::from_be_bytes([0, high, middle, low]))
            + text(&self.name)
            + packed(self.wage).ok_or("a bad wage")?
            + zoned(self.hired).ok_or("a bad date")?
            + text(&self.hired[..2])
            + i64::from(self.balance)
            + i64::from(self.status >> 7)
            + i64::from(self.status & 0xF)
            + self.quarters.into_iter().map(i64::from).sum::<i64>()
            + bytes(&self.badge))
    }
}
