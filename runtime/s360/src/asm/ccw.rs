//! The CCW directive: `CCW command,address,flags,count`.

use lommon_asm::engine::{Checked, Expression, Program, Relocation, Scanner, SectionKind};
use lommon_specs::s360::{self, CcwFlags, CcwValue};

pub(super) struct Ccw {
    command: Expression,
    address: Expression,
    flags: Expression,
    count: Expression,
}

impl Ccw {
    /// `address` reads the second operand, which may be a literal.
    pub(super) fn parse(
        scanner: &mut Scanner,
        address: impl FnOnce(&mut Scanner) -> Checked<Expression>,
    ) -> Checked<Self> {
        let command = Expression::parse(scanner)?;
        let address = scanner.expect(',').and_then(|()| address(scanner))?;
        let mut next = || {
            scanner
                .expect(',')
                .and_then(|()| Expression::parse(scanner))
        };
        Ok(Self {
            command,
            address,
            flags: next()?,
            count: next()?,
        })
    }

    pub(super) fn generate(&self, program: &mut Program) -> Checked {
        let mut number =
            |field: &Expression, most: u16, what| field.evaluate(program)?.up_to(most.into(), what);
        let command = number(&self.command, u8::MAX.into(), "the command")? as u8;
        let flags = CcwFlags(number(&self.flags, u8::MAX.into(), "the flags")? as u8);
        let count = number(&self.count, u16::MAX, "the count")? as u16;
        let target = self.address.evaluate(program)?;
        let (address, storage) = (program.assembled(&target), program.dialect.storage());
        if address.unsigned_abs() >= storage.into() {
            return Err(format!("the address {address} does not fit in three bytes"));
        }
        let ccw = CcwValue {
            command,
            address: address.rem_euclid(storage.into()) as u32,
            flags,
            count,
        };
        let field = s360::Ccw::ADDRESS;
        let relocations = Relocation::of(&target, field.start, field.len());
        let relocations =
            relocations.filter(|it| program.section(it.target).kind != SectionKind::Dummy);
        let relocations = relocations.collect();
        program.emit(
            ccw.to_bytes().map_err(|error| error.to_string())?,
            relocations,
        );
        Ok(())
    }
}
