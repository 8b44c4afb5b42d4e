//! Machine instructions, as an instruction table says that they are written.

use lommon_field::instruction::{Address, Inner, Mnemonic, Operand};

use super::{Bases, Checked, Expression, Program, Scanner, Value};

/// An instruction whose operands are read, but not yet worked out.
pub struct Instruction {
    mnemonic: &'static Mnemonic,
    operands: Vec<Written>,
}

/// `value`, `value(inner)`, `value(inner,base)` or `value(,base)`.
struct Written {
    value: Expression,
    inner: Option<Expression>,
    base: Option<Expression>,
}

/// A finished instruction.
pub struct Encoded {
    /// Its text.
    pub bytes: Vec<u8>,
    /// Each address written with no base register, and the offset of the field that holds it.
    pub addresses: Vec<(usize, Value)>,
}

/// The fields of an instruction, as its operands are worked out.
#[derive(Default)]
struct Fields {
    values: Vec<(&'static str, u32)>,
    addresses: Vec<(&'static str, Value)>,
    /// A length that waits for that of the next operand.
    excess: Option<(&'static str, u32)>,
}

impl Instruction {
    /// Reads the operands. `address` reads the start of each storage operand.
    pub fn parse(
        mnemonic: &'static Mnemonic,
        scanner: &mut Scanner,
        mut address: impl FnMut(&mut Scanner) -> Checked<Expression>,
    ) -> Checked<Self> {
        let miscount = || match mnemonic.operands().len() {
            1 => format!("{} takes one operand", mnemonic.name()),
            count => format!("{} takes {count} operands", mnemonic.name()),
        };
        let mut operands = Vec::new();
        for operand in mnemonic.operands() {
            if scanner.is_done() {
                return Err(miscount());
            }
            if !operands.is_empty() {
                scanner.expect(',')?;
            }
            operands.push(match operand {
                Operand::Address(fields) => {
                    Written::new(address(scanner)?).brackets(scanner, fields)?
                }
                _ => Written::new(Expression::parse(scanner)?),
            });
        }
        if scanner.peek() == Some(',') {
            return Err(miscount());
        }
        scanner.finish()?;
        let mut instruction = Self { mnemonic, operands };
        instruction.gather_length()?;
        Ok(instruction)
    }

    /// Where two operands have one length, and the second is written `D(,B)`, either may give it.
    fn gather_length(&mut self) -> Checked {
        let mut unset_length = None;
        for (operand, written) in self.mnemonic.operands().iter().zip(&mut self.operands) {
            let Operand::Address(address) = operand else {
                continue;
            };
            match (address.inner, written.inner.is_some()) {
                (Inner::Length(_), false) => unset_length = Some(&mut written.inner),
                (Inner::Comma, true) => {
                    let cause = "this operand takes no length here; write a register as D(,R)";
                    *unset_length.take().ok_or(cause)? = written.inner.take();
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Its length, which depends only on which operands have a base register written.
    pub fn size(&self) -> Checked<u32> {
        let bases = self.pairs().filter_map(|pair| match pair {
            (Operand::Address(address), written) => {
                Some((address.base, u32::from(written.base.is_some())))
            }
            _ => None,
        });
        Ok(self.bytes(&bases.collect::<Vec<_>>())?.len() as u32)
    }

    /// Works it out, in the second pass.
    pub fn encode(&self, program: &mut Program, bases: &impl Bases) -> Checked<Encoded> {
        let mut fields = Fields::default();
        for ((operand, written), number) in self.pairs().zip(1..) {
            let value = written.value.evaluate(program)?;
            let outcome = match *operand {
                Operand::Address(address) => {
                    self.address(program, bases, (address, written), value, &mut fields)
                }
                Operand::Jump(name) => self.jump(program, name, value, &mut fields),
                Operand::Value(name) => self.number(name, &value, "the value", &mut fields),
                _ => Err("the instruction table asks for an unknown kind of operand".into()),
            };
            outcome.map_err(|cause| format!("operand {number}: {cause}"))?;
        }
        let bytes = self.bytes(&fields.values)?;
        let placed = |(name, value)| Some((self.mnemonic.offset(bytes[0], name)?, value));
        let addresses = fields.addresses.into_iter().filter_map(placed).collect();
        Ok(Encoded { bytes, addresses })
    }

    fn pairs(&self) -> impl Iterator<Item = (&Operand, &Written)> {
        self.mnemonic.operands().iter().zip(&self.operands)
    }

    fn bytes(&self, values: &[(&'static str, u32)]) -> Checked<Vec<u8>> {
        let bytes = self.mnemonic.encode(values);
        bytes.map_err(|misfit| misfit.to_string())
    }

    fn number(
        &self,
        name: &'static str,
        value: &Value,
        what: &str,
        fields: &mut Fields,
    ) -> Checked {
        let number = value.up_to(self.mnemonic.most(name), what)?;
        fields.values.push((name, number));
        Ok(())
    }

    /// A plain number is the distance itself.
    fn jump(
        &self,
        program: &mut Program,
        name: &'static str,
        target: Value,
        fields: &mut Fields,
    ) -> Checked {
        if target.absolute().is_some() {
            return self.number(name, &target, "the distance", fields);
        }
        let next = program.location().plus(self.size()?);
        if target.section() != Some(next.section) {
            return Err("a jump cannot leave its module; use a branch".into());
        }
        let (distance, most) = (
            target.offset - i64::from(next.offset),
            self.mnemonic.most(name),
        );
        program.show(target);
        match u32::try_from(distance) {
            Err(_) => return Err("a jump cannot go back; use a branch".into()),
            Ok(far) if far > most => {
                return Err(format!(
                    "a jump reaches {most} bytes, not {far}; use a branch"
                ));
            }
            Ok(near) => fields.values.push((name, near)),
        }
        Ok(())
    }

    fn address(
        &self,
        program: &mut Program,
        bases: &impl Bases,
        (address, written): (Address, &Written),
        value: Value,
        fields: &mut Fields,
    ) -> Checked {
        let mut evaluate = |part: &Option<Expression>| {
            part.as_ref().map(|part| part.evaluate(program)).transpose()
        };
        let (inner, base) = (evaluate(&written.inner)?, evaluate(&written.base)?);
        match (address.inner, inner) {
            (Inner::Index(name), Some(index)) => self.number(name, &index, "the index", fields)?,
            (Inner::Length(name), length) => self.length(name, &value, length, fields)?,
            (Inner::Excess(name), length) => {
                let length = length.map(|length| length.up_to(u16::MAX.into(), "the length"));
                fields.excess = Some((name, length.unwrap_or(Ok(value.length))?));
            }
            _ => {}
        }
        let base = base.map(|base| base.up_to(u16::MAX.into(), "the register"));
        let based = bases.resolve(program, &value, base.transpose()?)?;
        fields.values.push((address.base, based.base));
        fields
            .values
            .push((address.displacement, based.displacement));
        if written.base.is_none() || value.absolute().is_none() {
            program.show(value.clone());
        }
        if written.base.is_none() {
            fields.addresses.push((address.displacement, value));
        }
        Ok(())
    }

    /// A length of 0 is held as 1 is, for programs that fill it in later.
    fn length(
        &self,
        name: &'static str,
        address: &Value,
        written: Option<Value>,
        fields: &mut Fields,
    ) -> Checked {
        let most = self.mnemonic.most(name).saturating_add(1);
        let length = match written {
            Some(length) => length.up_to(most, "the length")?,
            None => Value::number(address.length.into()).up_to(most, "the implied length")?,
        };
        fields.values.push((name, length.saturating_sub(1)));
        if let Some((name, first)) = fields.excess.take() {
            let most = self.mnemonic.most(name);
            let excess = first.max(1).checked_sub(length.max(1));
            let excess = excess.filter(|&excess| excess <= most).ok_or_else(|| {
                format!("the first length must be 0 to {most} more than the second, but they are {first} and {length}")
            })?;
            fields.values.push((name, excess));
        }
        Ok(())
    }
}

impl Written {
    fn new(value: Expression) -> Self {
        Self {
            value,
            inner: None,
            base: None,
        }
    }

    fn brackets(mut self, scanner: &mut Scanner, fields: &Address) -> Checked<Self> {
        if !scanner.take('(') {
            return Ok(self);
        }
        if scanner.peek() != Some(',') {
            self.inner = Some(Expression::parse(scanner)?);
        }
        if scanner.take(',') {
            self.base = Some(Expression::parse(scanner)?);
        }
        scanner.expect(')')?;
        match (fields.inner, &self.inner, &self.base) {
            (Inner::Absent, Some(_), None) => self.base = self.inner.take(),
            (Inner::Absent, Some(_), Some(_)) => {
                return Err("this operand takes no length or index; write D(B)".into());
            }
            _ => {}
        }
        Ok(self)
    }
}
