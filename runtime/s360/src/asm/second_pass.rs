//! The second pass: text, and the addresses that the module gives out.

use lommon_asm::engine::{Checked, Expression, Instruction, SectionKind, Value};
use lommon_specs::s360::instructions;

use super::{Assembler, DIALECT, Work};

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
        let program = &mut self.program;
        let (bytes, relocations) = match work {
            Work::Bytes(bytes) => (bytes, Vec::new()),
            Work::Instruction(instruction) => (self.encode(&instruction)?, Vec::new()),
            Work::Data(data) => data.generate(program, &self.usings)?,
            Work::Literal(data, first_use) => {
                let mark = program.mark().located_as(first_use);
                program.at(mark, |program| data.generate_literal(program, &self.usings))?
            }
            Work::Ccw(ccw) => return ccw.generate(program),
            Work::Using(base, registers) => return self.using(&base, &registers),
            Work::Drop(registers) => {
                let registers = self.values(&registers)?;
                return self.usings.forget(&registers);
            }
            Work::Entries(names, position) => {
                return names
                    .into_iter()
                    .try_for_each(|name| self.entry(name, position));
            }
            Work::Start(start) => return self.start_at(&start),
        };
        self.program.emit(bytes, relocations);
        Ok(())
    }

    fn values(&mut self, expressions: &[Expression]) -> Checked<Vec<Value>> {
        let values = expressions.iter().map(|it| it.evaluate(&mut self.program));
        values.collect()
    }

    fn using(&mut self, base: &Expression, registers: &[Expression]) -> Checked {
        let (base, registers) = (base.evaluate(&mut self.program)?, self.values(registers)?);
        self.program.show(base.clone());
        self.usings.assume(base, &registers)
    }

    fn encode(&mut self, instruction: &Instruction) -> Checked<Vec<u8>> {
        let encoded = instruction.encode(&mut self.program, &self.usings)?;
        check_registers(&encoded.bytes)?;
        let decoded = instructions::Instruction::decode(&encoded.bytes);
        let unindexed = decoded.filter(|decoded| decoded.x2 == 0);
        let boundary = unindexed.map_or(1, |decoded| decoded.operation.alignment());
        let is_astray = |(_, address): &(_, Value)| {
            address.section().is_some() && address.offset % i64::from(boundary) != 0
        };
        if encoded.addresses.iter().any(is_astray) {
            let cause = format!("the operand's address is not a multiple of {boundary}");
            self.program.warn(cause);
        }
        Ok(encoded.bytes)
    }

    fn entry(&mut self, name: String, position: usize) -> Checked {
        let value = self.program.look_up(&name)?;
        if self.kind_at(&value) != Some(SectionKind::Control) {
            return Err(format!("{name} is not an address in a control section"));
        }
        let is_section = self
            .program
            .find_section(SectionKind::Control, &name)
            .is_some();
        if !is_section && self.entry_names.insert(name.clone()) {
            self.extras
                .entries
                .entry(position)
                .or_default()
                .push((name, value));
        }
        Ok(())
    }

    fn start_at(&mut self, start: &Expression) -> Checked {
        let start = start.evaluate(&mut self.program)?;
        match (self.kind_at(&start), start.offset) {
            (Some(SectionKind::Control), _) | (Some(SectionKind::External), 0) => {
                self.program.show(start.clone());
                self.extras.start = Some(start);
                Ok(())
            }
            _ => Err("the entry point must be in a control section, or an external name".into()),
        }
    }

    /// The kind of section that a value is an address in.
    fn kind_at(&self, value: &Value) -> Option<SectionKind> {
        let is_address = (0..DIALECT.storage().into()).contains(&self.program.assembled(value));
        let section = value.section().filter(|_| is_address)?;
        Some(self.program.section(section).kind)
    }
}

/// Refuses the registers that would cause a specification exception.
pub(super) fn check_registers(bytes: &[u8]) -> Checked {
    let Some(decoded) = instructions::Instruction::decode(bytes) else {
        return Ok(());
    };
    let operation = decoded.operation;
    let is_floating = |register| matches!(register, 0 | 2 | 4 | 6);
    if operation.is_floating_point() && !(is_floating(decoded.r1) && is_floating(decoded.r2)) {
        return Err("a floating-point register is 0, 2, 4 or 6".into());
    }
    if operation.is_register_pair() && !decoded.r1.is_multiple_of(2) {
        let mnemonic = operation.mnemonic();
        return Err(format!(
            "{mnemonic} works on a pair, so its first register must be even"
        ));
    }
    Ok(())
}
