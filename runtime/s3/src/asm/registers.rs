//! What USING says that the index registers hold.

use std::collections::HashMap;

use lommon_asm::engine::{Based, Bases, Checked, Program, Value};
use lommon_specs::s3::Addressing;

/// An operand is indexed only if its register is written, so its size never depends on these.
#[derive(Default)]
pub(super) struct IndexRegisters(HashMap<u32, Value>);

impl IndexRegisters {
    pub(super) fn assume(&mut self, register: &Value, base: Value) -> Checked {
        self.0.insert(number_of(register)?, base);
        Ok(())
    }

    pub(super) fn forget(&mut self, register: &Value) -> Checked {
        self.0.remove(&number_of(register)?);
        Ok(())
    }

    /// A number is the displacement itself, and an address is measured from the register's USING.
    fn displacement(&self, address: &Value, register: u32) -> Checked<u32> {
        let distance = match (address.absolute(), self.0.get(&register)) {
            (Some(number), _) => number,
            (None, Some(base)) if base.terms == address.terms => address.offset - base.offset,
            (None, _) => {
                return Err(format!(
                    "no USING says how far this address is from register {register}"
                ));
            }
        };
        Value::number(distance).up_to(u8::MAX.into(), "the displacement")
    }
}

impl Bases for IndexRegisters {
    fn resolve(&self, program: &Program, address: &Value, base: Option<u32>) -> Checked<Based> {
        let Some(register) = base else {
            return Ok(Based {
                base: Addressing::DIRECT.0.into(),
                displacement: direct(program, address)?.into(),
            });
        };
        let base = number_of(&Value::number(register.into()))?;
        let displacement = self.displacement(address, base)?;
        Ok(Based { base, displacement })
    }
}

/// A negative address wraps round, as the machine's sums do.
fn direct(program: &Program, address: &Value) -> Checked<u16> {
    match program.assembled(address) {
        number if number.unsigned_abs() <= u16::MAX.into() => Ok(number as u16),
        number => Err(format!("the address {number} does not fit in two bytes")),
    }
}

fn number_of(register: &Value) -> Checked<u32> {
    let known = [Addressing::XR1, Addressing::XR2].map(|mode| mode.0);
    let found = known
        .into_iter()
        .find(|&known| register.absolute() == Some(known.into()));
    let [first, second] = known;
    let found = found.ok_or_else(|| format!("an index register is {first} or {second}"));
    found.map(u32::from)
}
