//! Records that vary as real ones do, the same on every run.

use lommon_field::{Decimal, Result};
use lommon_specs::s3::{
    EslFieldEntryValue, EslFieldExternalValue, EslFieldModuleValue, EslFieldValue, ObjectEndValue,
    ObjectSymbolsValue, ObjectTextValue, ObjectValue,
};

use crate::payroll::{EmployeeStatus, EmployeeValue};

/// A xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0 % limit
    }

    fn name(&mut self, longest: u64) -> String {
        let letters = 0..=self.below(longest);
        letters
            .map(|_| char::from(b'A' + self.below(26) as u8))
            .collect()
    }

    fn bytes(&mut self, count: u64) -> Vec<u8> {
        (0..count).map(|_| self.below(256) as u8).collect()
    }

    fn halfword(&mut self) -> u16 {
        self.below(1 << 16) as u16
    }
}

/// Two S records and an E record to every seven T records.
pub fn objects(count: usize) -> Result<Vec<u8>> {
    let (mut random, mut bytes) = (Random(1), Vec::new());
    for _ in 0..count {
        let record: ObjectValue = match random.below(10) {
            0 => ObjectEndValue {
                start_address: random.halfword(),
            }
            .into(),
            1 | 2 => {
                let fields = (0..=random.below(5))
                    .map(|_| esl_field(&mut random))
                    .collect();
                ObjectSymbolsValue { fields }.into()
            }
            _ => {
                let length = 30 + random.below(30);
                let (text, rlds) = (random.bytes(length), random.bytes(60 - length));
                ObjectTextValue {
                    last_address: random.halfword(),
                    text,
                    rlds,
                }
                .into()
            }
        };
        record.append_to(&mut bytes)?;
    }
    Ok(bytes)
}

fn esl_field(random: &mut Random) -> EslFieldValue {
    let (name, number) = (random.name(6), random.halfword());
    match random.below(4) {
        0 => EslFieldModuleValue {
            name,
            length: number,
            ..Default::default()
        }
        .into(),
        1 => EslFieldEntryValue {
            name,
            address: number,
        }
        .into(),
        _ => EslFieldExternalValue {
            name,
            ..Default::default()
        }
        .into(),
    }
}

pub fn employees(count: usize) -> Result<Vec<u8>> {
    let (mut random, mut bytes) = (Random(2), Vec::new());
    for number in 0..count as u32 {
        let employee = EmployeeValue {
            number,
            name: random.name(12),
            wage: Decimal::new(i128::from(random.below(9_000_000)) - 100_000, 2),
            hired: (500_101 + random.below(200_000)).into(),
            hired_year: None,
            balance: random.halfword().cast_signed(),
            status: EmployeeStatus(random.below(256) as u8 & 0x83),
            quarters: (0..4).map(|_| random.halfword()).collect(),
            badge: random.halfword().to_be_bytes(),
        };
        employee.append_to(&mut bytes)?;
    }
    Ok(bytes)
}
