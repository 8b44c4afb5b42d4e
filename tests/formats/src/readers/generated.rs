//! The views that lommon generates.

use lommon_field::Text;
use lommon_specs::s3::{EslField, Object};

use super::{bytes, total};
use crate::Outcome;
use crate::payroll::Employee;

pub fn objects(file: &[u8]) -> Outcome<u64> {
    total(file, Object::SIZE, |record| {
        let record = Object::new(record)?;
        let own = match record {
            Object::Symbols(symbols) => {
                let mut sum = symbols.length().into();
                for field in symbols.fields() {
                    sum += esl_field(field?);
                }
                sum
            }
            Object::Text(it) => {
                i64::from(it.length())
                    + i64::from(it.last_address())
                    + bytes(it.text())
                    + bytes(it.rlds())
            }
            Object::End(end) => end.start_address().into(),
            _ => 0,
        };
        Ok(i64::from(record.r#type().0) + own)
    })
}

#[inline]
fn esl_field(field: EslField<'_>) -> i64 {
    let own = match field {
        EslField::Module(it) => {
            i64::from(it.start()) + i64::from(it.length()) + i64::from(it.category())
        }
        EslField::Entry(it) => it.address().into(),
        EslField::External(it) => i64::from(it.subtype().0) + i64::from(it.length()),
        _ => 0,
    };
    text(field.name()) + i64::from(field.r#type().0) + own
}

pub fn employees(file: &[u8]) -> Outcome<u64> {
    total(file, Employee::SIZE, |record| {
        let it = Employee::new(record)?;
        Ok(i64::from(it.number())
            + text(it.name())
            + (it.wage()?.units() + it.hired()?.units()) as i64
            + text(it.hired_year())
            + i64::from(it.balance())
            + i64::from(it.status().active())
            + i64::from(it.status().shift().0)
            + it.quarters().map(i64::from).sum::<i64>()
            + bytes(it.badge()))
    })
}

#[inline]
fn text(text: Text<'_>) -> i64 {
    text.chars().map(|character| character as i64).sum()
}
