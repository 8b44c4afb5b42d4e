//! What USING says that the base registers hold.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lommon_asm::engine::{Based, Bases, Checked, Program, Value};

const LAST_REGISTER: u32 = 15;
const LAST_DISPLACEMENT: u32 = 4095;

#[derive(Default)]
pub(super) struct Usings(BTreeMap<u32, Value>);

impl Usings {
    /// Each register after the first starts where the one before it stops reaching.
    pub(super) fn assume(&mut self, mut base: Value, registers: &[Value]) -> Checked {
        if base.absolute().is_none() && base.section().is_none() {
            return Err("USING needs a number or one address".into());
        }
        for register in registers {
            self.0.insert(number_of(register)?, base.clone());
            base.offset += i64::from(LAST_DISPLACEMENT) + 1;
        }
        Ok(())
    }

    /// No registers means all.
    pub(super) fn forget(&mut self, registers: &[Value]) -> Checked {
        if registers.is_empty() {
            self.0.clear();
        }
        for register in registers {
            self.0.remove(&number_of(register)?);
        }
        Ok(())
    }

    /// The nearest base at or below an address, and of two as near, the higher register.
    fn nearest(&self, address: &Value) -> Option<(i64, u32)> {
        let zero = Value::number(0);
        let bases = self.0.iter().chain([(&0, &zero)]);
        let bases = bases.filter(|(_, base)| base.terms == address.terms);
        let distances = bases.map(|(&register, base)| (address.offset - base.offset, register));
        let below = distances.filter(|&(distance, _)| distance >= 0);
        below.min_by_key(|&(distance, register)| (distance, Reverse(register)))
    }
}

impl Bases for Usings {
    fn resolve(&self, _: &Program, address: &Value, base: Option<u32>) -> Checked<Based> {
        if let Some(base) = base {
            return Ok(Based {
                base: number_of(&Value::number(base.into()))?,
                displacement: address.up_to(LAST_DISPLACEMENT, "the displacement")?,
            });
        }
        match (self.nearest(address), address.absolute()) {
            (Some((distance, base)), _) if distance <= LAST_DISPLACEMENT.into() => Ok(Based {
                base,
                displacement: distance as u32,
            }),
            (_, Some(number)) => Err(format!(
                "the displacement must be 0 to {LAST_DISPLACEMENT}, not {number}"
            )),
            (Some((distance, base)), None) => Err(format!(
                "no USING reaches this address: it is {distance} bytes past base register {base}"
            )),
            (None, None) => Err("no USING reaches this address".into()),
        }
    }
}

fn number_of(register: &Value) -> Checked<u32> {
    register.up_to(LAST_REGISTER, "a register")
}
