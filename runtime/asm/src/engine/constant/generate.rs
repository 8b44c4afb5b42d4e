//! The text of constants, in the second pass.

use super::bits::Bits;
use super::{Data, Nominal, external};
use crate::engine::{
    Bases, Checked, Expression, Location, Program, Relocation, SectionKind, Value,
};

/// The width of the displacement in an S-type constant.
const DISPLACEMENT_BITS: u32 = 12;

/// The text of one statement so far.
struct Text<'a, B> {
    program: &'a mut Program,
    bases: &'a B,
    bits: Bits,
    relocations: Vec<Relocation>,
}

impl Data {
    /// The text of a DC. In each address constant, `*` is that constant's own address.
    pub fn generate(
        &self,
        program: &mut Program,
        bases: &impl Bases,
    ) -> Checked<(Vec<u8>, Vec<Relocation>)> {
        let start = program.location();
        program.at(program.mark(), |program| {
            self.text(program, bases, Some(start))
        })
    }

    /// The text of a literal, in which `*` stays as the program's mark has it.
    pub fn generate_literal(
        &self,
        program: &mut Program,
        bases: &impl Bases,
    ) -> Checked<(Vec<u8>, Vec<Relocation>)> {
        self.text(program, bases, None)
    }

    fn text(
        &self,
        program: &mut Program,
        bases: &impl Bases,
        start: Option<Location>,
    ) -> Checked<(Vec<u8>, Vec<Relocation>)> {
        let mut text = Text {
            program,
            bases,
            bits: Bits::default(),
            relocations: Vec::new(),
        };
        let before = start.map_or(0, |start| start.offset * u8::BITS);
        for constant in &self.operands {
            let aligned = (before + text.bits.width()).next_multiple_of(constant.boundary());
            text.bits.pad_to((aligned - before) as usize);
            let values = (0..constant.duplication).flat_map(|_| &constant.values);
            for (nominal, width) in values {
                if let Some(start) = start {
                    text.program
                        .move_mark(start.plus(text.bits.width() / u8::BITS));
                }
                text.append(nominal, *width)?;
            }
        }
        Ok((text.bits.into_bytes(), text.relocations))
    }
}

impl<B: Bases> Text<'_, B> {
    fn append(&mut self, nominal: &Nominal, width: u32) -> Checked {
        let number = match nominal {
            Nominal::Bits(bits) => {
                self.bits.append(bits);
                return Ok(());
            }
            Nominal::Absent => 0,
            Nominal::Address(address) => self.address(address, width)?,
            Nominal::Based(address, base) => self.based(address, base.as_ref())?,
            Nominal::External(name) => {
                let section = external(self.program, name);
                self.relocate(&Value::at(Location { section, offset: 0 }, 1), width, true)?;
                0
            }
        };
        self.bits.append(&Bits::of_number(number.into(), width));
        Ok(())
    }

    fn address(&mut self, address: &Expression, width: u32) -> Checked<i64> {
        let value = address.evaluate(self.program)?;
        self.relocate(&value, width, false)?;
        let number = self.program.assembled(&value);
        if !(-(1 << width)..1 << width).contains(&number) {
            let cause = format!("the value {number} is cut to fit the constant's length");
            self.program.warn(cause);
        }
        Ok(number)
    }

    fn based(&mut self, address: &Expression, base: Option<&Expression>) -> Checked<i64> {
        let address = address.evaluate(self.program)?;
        let base = base.map(|base| {
            base.evaluate(self.program)?
                .up_to(u16::MAX.into(), "the register")
        });
        let based = self
            .bases
            .resolve(self.program, &address, base.transpose()?)?;
        Ok((based.base << DISPLACEMENT_BITS | based.displacement).into())
    }

    fn relocate(&mut self, value: &Value, width: u32, branch: bool) -> Checked {
        let [offset, size] = [self.bits.width(), width].map(|bits| (bits / u8::BITS) as usize);
        for relocation in Relocation::of(value, offset, size) {
            if self.program.section(relocation.target).kind == SectionKind::Dummy {
                continue;
            }
            if !(self.bits.width() | width).is_multiple_of(u8::BITS) {
                return Err("an address that is relocated must fill whole bytes".into());
            }
            self.relocations.push(Relocation {
                branch,
                ..relocation
            });
        }
        Ok(())
    }
}
