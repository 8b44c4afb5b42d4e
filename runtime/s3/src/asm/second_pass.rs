//! The second pass: text, and the addresses that the module gives out.

use lommon_asm::engine::{Checked, Expression, Instruction, Relocation, Value};

use super::{Assembler, IndexRegisters, Work};
use crate::object::{ADDRESS_SIZE, Entry};

impl Assembler {
    pub(super) fn second_pass(&mut self) {
        let end = self.program.mark();
        for (mark, work) in std::mem::take(&mut self.work) {
            self.program.resume(mark);
            let outcome = self.generate(work);
            self.program.check(outcome);
        }
        self.program.resume(end);
    }

    fn generate(&mut self, work: Work) -> Checked {
        match work {
            Work::Instruction(instruction) => self.encode(&instruction),
            Work::Data(data) => {
                let (bytes, relocations) = data.generate(&mut self.program, &self.registers)?;
                self.emit(bytes, relocations)
            }
            Work::Using(base, register) => {
                let base = base.evaluate(&mut self.program)?;
                self.program.show(base.clone());
                self.registers
                    .assume(&register.evaluate(&mut self.program)?, base)
            }
            Work::Drop(registers) => self.drop(&registers),
            Work::Entries(names) => names.into_iter().try_for_each(|name| self.entry(name)),
            Work::Start(start) => {
                let start = start.evaluate(&mut self.program)?;
                self.module.start_control = Some(self.own_address(&start, "the start address")?);
                self.program.show(start);
                Ok(())
            }
        }
    }

    fn encode(&mut self, instruction: &Instruction) -> Checked {
        let encoded = instruction.encode(&mut self.program, &self.registers)?;
        let relocations = encoded
            .addresses
            .iter()
            .flat_map(|(offset, address)| Relocation::of(address, *offset, ADDRESS_SIZE));
        self.emit(encoded.bytes, relocations.collect())
    }

    /// An RLD adds one address to the last two bytes of a field, and can do nothing else.
    fn emit(&mut self, bytes: Vec<u8>, relocations: Vec<Relocation>) -> Checked {
        let is_doubled = relocations
            .windows(2)
            .any(|pair| pair[0].offset == pair[1].offset);
        if is_doubled || relocations.iter().any(|relocation| relocation.subtract) {
            return Err("the linkage editor can add only one address to a field".into());
        }
        if relocations
            .iter()
            .any(|relocation| relocation.size < ADDRESS_SIZE)
        {
            return Err(format!(
                "an address that is relocated needs {ADDRESS_SIZE} bytes"
            ));
        }
        self.program.emit(bytes, relocations);
        Ok(())
    }

    fn drop(&mut self, registers: &[Expression]) -> Checked {
        if registers.is_empty() {
            self.registers = IndexRegisters::default();
        }
        for register in registers {
            self.registers
                .forget(&register.evaluate(&mut self.program)?)?;
        }
        Ok(())
    }

    fn entry(&mut self, name: String) -> Checked {
        let value = self.program.look_up(&name)?;
        let address = self.own_address(&value, &name)?;
        let entry = Entry { name, address };
        if !self.module.entries.contains(&entry) {
            self.module.entries.push(entry);
        }
        Ok(())
    }

    /// The address of a byte of the module, or of the one after its last.
    fn own_address(&self, value: &Value, what: &str) -> Checked<u16> {
        let size = self.program.section(self.own).size;
        let is_inside =
            value.section() == Some(self.own) && (0..=size.into()).contains(&value.offset);
        let address = u16::try_from(self.program.assembled(value)).ok();
        let address = address.filter(|_| is_inside);
        address.ok_or_else(|| format!("{what} is not an address in this module"))
    }
}
