//! The operands of DC and DS, and literals: reading them and laying them out.

mod bits;
mod digits;
mod generate;
mod number;

use lommon_specs::asm::{CONSTANT_TYPES, ConstantTypesRow, Encoding};

use super::scanner::ebcdic;
use super::{Checked, Expression, Location, Program, Scanner, SectionId, SectionKind};
use bits::Bits;

/// The constants of one statement.
pub struct Data {
    operands: Vec<Constant>,
}

/// Where a statement's constants went.
#[derive(Clone, Copy)]
pub struct Extent {
    /// The first byte.
    pub start: Location,
    /// The length of one value of the first operand.
    pub length: u32,
    /// The length of the whole first operand.
    pub first_size: u32,
}

/// One operand, such as `3FL2'1,2'`.
struct Constant {
    kind: &'static ConstantTypesRow,
    duplication: u32,
    length: Length,
    /// Never empty. Each value's width is in bits.
    values: Vec<(Nominal, u32)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Length {
    Implied,
    Bytes(u32),
    Bits(u32),
}

enum Nominal {
    Absent,
    Bits(Bits),
    Address(Expression),
    Based(Expression, Option<Expression>),
    External(String),
}

/// The scale and the exponent of a fixed or floating-point constant.
#[derive(Clone, Copy, Default)]
struct Modifiers {
    scale: i32,
    exponent: i32,
}

impl Data {
    /// Reads the whole operand field of a DC or a DS.
    pub fn parse(scanner: &mut Scanner, program: &mut Program) -> Checked<Self> {
        let operands = scanner.list(|scanner| Constant::parse(scanner, program))?;
        scanner.finish()?;
        Ok(Self { operands })
    }

    /// Reads one operand, after the `=` of a literal.
    pub fn parse_literal(scanner: &mut Scanner, program: &mut Program) -> Checked<Self> {
        let constant = Constant::parse(scanner, program)?;
        if constant.duplication == 0 {
            return Err("a literal cannot have a duplication factor of 0".into());
        }
        let operands = vec![constant];
        Ok(Self { operands })
    }

    /// Whether its text depends on where it is used.
    pub fn uses_location(&self) -> bool {
        self.nominals().any(|nominal| match nominal {
            Nominal::Address(address) | Nominal::Based(address, _) => address.uses_location(),
            _ => false,
        })
    }

    /// Its length in bytes, when it starts on a doubleword.
    pub fn size(&self) -> u64 {
        self.size_from(0)
    }

    /// Makes room for a DS.
    pub fn reserve(&self, program: &mut Program) -> Checked<Extent> {
        let (boundary, size) = self.room(program);
        Ok(self.extent(program.reserve(boundary, size)?))
    }

    /// Makes room for a DC, and declares the names in its V-type constants.
    pub fn allot(&self, program: &mut Program) -> Checked<Extent> {
        let lacks_value = |constant: &Constant| {
            constant.duplication > 0 && matches!(constant.values[0].0, Nominal::Absent)
        };
        if self.operands.iter().any(lacks_value) {
            return Err("a constant needs a value; DS reserves storage without one".into());
        }
        let (boundary, size) = self.room(program);
        let start = program.allot(boundary, size)?;
        let mut work = self.operands.iter().map(Constant::work);
        work.try_for_each(|work| program.spend(work))?;
        if program.section(start.section).kind == SectionKind::Control {
            for nominal in self.nominals() {
                if let Nominal::External(name) = nominal {
                    external(program, name);
                }
            }
        }
        Ok(self.extent(start))
    }

    fn nominals(&self) -> impl Iterator<Item = &Nominal> {
        let values = self.operands.iter().flat_map(|constant| &constant.values);
        values.map(|(nominal, _)| nominal)
    }

    fn room(&self, program: &mut Program) -> (u32, u64) {
        let boundary = self.operands[0].boundary().div_ceil(u8::BITS);
        let start = program.location().offset.next_multiple_of(boundary);
        (boundary, self.size_from(start))
    }

    fn size_from(&self, offset: u32) -> u64 {
        const FAR_TOO_MANY: u64 = 1 << 48;
        let start = u64::from(offset) * 8;
        let end = self.operands.iter().fold(start, |end, constant| {
            let end = end.next_multiple_of(constant.boundary().into());
            let width = constant.width(constant.duplication);
            end.saturating_add(width).min(FAR_TOO_MANY)
        });
        (end - start).div_ceil(8)
    }

    fn extent(&self, start: Location) -> Extent {
        let first = &self.operands[0];
        Extent {
            start,
            length: first.values[0].1.div_ceil(u8::BITS),
            first_size: first.width(first.duplication.max(1)).div_ceil(8) as u32,
        }
    }
}

fn external(program: &mut Program, name: &str) -> SectionId {
    program.section_named(SectionKind::External, name)
}

impl Constant {
    fn parse(scanner: &mut Scanner, program: &mut Program) -> Checked<Self> {
        let most = program.dialect.storage();
        let duplication = modifier(scanner, program, 0, most.into(), "the duplication factor")?;
        let kind = constant_type(scanner, program)?;
        let mut constant = Self {
            kind,
            duplication: duplication.unwrap_or(1) as u32,
            length: length(scanner, program, kind)?,
            values: Vec::new(),
        };
        let modifiers = Modifiers::parse(scanner, program, kind)?;
        let nominals = match (kind.encoding, scanner.peek()) {
            (_, None | Some(',')) => vec![Nominal::Absent],
            (Encoding::ADDRESS | Encoding::EXTERNAL | Encoding::BASE_DISPLACEMENT, _) => {
                scanner.expect('(')?;
                let addresses = scanner.list(|scanner| address(scanner, kind.encoding))?;
                scanner.expect(')')?;
                addresses
            }
            _ => constant.quoted(&scanner.string()?, modifiers, program)?,
        };
        for nominal in nominals {
            let width = match &nominal {
                Nominal::Bits(bits) => bits.width(),
                _ => constant.fixed_width().unwrap_or(u8::BITS),
            };
            constant.values.push((nominal, width));
        }
        Ok(constant)
    }

    fn quoted(
        &self,
        text: &str,
        scaling: Modifiers,
        program: &mut Program,
    ) -> Checked<Vec<Nominal>> {
        let texts: Vec<_> = match self.kind.encoding {
            Encoding::CHARACTERS => vec![text],
            _ => text.split(',').collect(),
        };
        let size = self.fixed_width().unwrap_or(0) / u8::BITS;
        program.spend(texts.len() as u64 * u64::from(size))?;
        let value = |text| self.value(text, scaling, program).map(Nominal::Bits);
        texts.into_iter().map(value).collect()
    }

    fn value(&self, text: &str, modifiers: Modifiers, program: &mut Program) -> Checked<Bits> {
        let (kind, width) = (self.kind, self.fixed_width());
        let bytes = match kind.encoding {
            Encoding::FIXED => return number::fixed(text, modifiers, width.unwrap_or(u8::BITS)),
            Encoding::FLOAT => return number::float(text, modifiers, width.unwrap_or(u8::BITS)),
            Encoding::CHARACTERS => ebcdic(text)?,
            Encoding::HEX => digits::of_radix(text, 16)?,
            Encoding::BINARY => digits::of_radix(text, 2)?,
            Encoding::PACKED => digits::packed(text, kind)?,
            _ => digits::zoned(text, kind)?,
        };
        if width.is_none() && !(1..=kind.longest as usize).contains(&bytes.len()) {
            let (letter, longest, length) = (kind.letter, kind.longest, bytes.len());
            return Err(format!(
                "type {letter} holds 1 to {longest} bytes, not {length}"
            ));
        }
        let width = width.unwrap_or(bytes.len() as u32 * u8::BITS);
        let (bits, is_whole) = match kind.encoding {
            Encoding::CHARACTERS => Bits::leftmost(bytes, width, digits::BLANK),
            Encoding::ZONED => Bits::rightmost(bytes, width, digits::ZERO),
            _ => Bits::rightmost(bytes, width, 0),
        };
        if !is_whole {
            let text = super::scanner::brief(text);
            program.warn(format!("'{text}' is cut to fit the constant's length"));
        }
        Ok(bits)
    }

    /// The width of each value, unless the value sets it.
    fn fixed_width(&self) -> Option<u32> {
        match self.length {
            Length::Implied => Some(self.kind.length * u8::BITS).filter(|&width| width > 0),
            Length::Bytes(bytes) => Some(bytes * u8::BITS),
            Length::Bits(bits) => Some(bits),
        }
    }

    /// It starts at a multiple of this many bits.
    fn boundary(&self) -> u32 {
        match self.length {
            Length::Implied => self.kind.alignment * u8::BITS,
            Length::Bytes(_) => u8::BITS,
            Length::Bits(_) => 1,
        }
    }

    /// The steps that the second pass will take to work out its addresses.
    fn work(&self) -> u64 {
        let steps = self.values.iter().map(|(nominal, _)| match nominal {
            Nominal::Address(address) | Nominal::Based(address, None) => address.steps(),
            Nominal::Based(address, Some(base)) => address.steps() + base.steps(),
            _ => 1,
        });
        steps.sum::<usize>() as u64 * u64::from(self.duplication)
    }

    fn width(&self, duplication: u32) -> u64 {
        let once: u64 = self.values.iter().map(|&(_, width)| u64::from(width)).sum();
        once.saturating_mul(duplication.into())
    }
}

impl Modifiers {
    fn parse(
        scanner: &mut Scanner,
        program: &mut Program,
        kind: &ConstantTypesRow,
    ) -> Checked<Self> {
        let scales = match kind.encoding {
            Encoding::FIXED => (-187, 346),
            Encoding::FLOAT => (0, 28),
            _ => return Ok(Self::default()),
        };
        let mut signed = |letter, (least, most), what| match scanner.take(letter) {
            true => required(scanner, program, least, most, what).map(|number| number as i32),
            false => Ok(0),
        };
        Ok(Self {
            scale: signed('S', scales, "the scale")?,
            exponent: signed('E', (-85, 75), "the exponent")?,
        })
    }
}

fn constant_type(scanner: &mut Scanner, program: &Program) -> Checked<&'static ConstantTypesRow> {
    let machine = program.dialect.machine;
    let kinds = || {
        CONSTANT_TYPES
            .iter()
            .filter(move |kind| kind.machine == machine)
    };
    let found = kinds().find(|kind| kind.letter.chars().all(|letter| scanner.take(letter)));
    found.ok_or_else(|| {
        let letters: Vec<_> = kinds().map(|kind| kind.letter).collect();
        scanner.unexpected(&format!("a constant's type ({})", letters.join(" ")))
    })
}

fn length(
    scanner: &mut Scanner,
    program: &mut Program,
    kind: &ConstantTypesRow,
) -> Checked<Length> {
    if !scanner.take('L') {
        return Ok(Length::Implied);
    }
    let (most, what) = (
        i64::from(kind.longest),
        format!("the length of type {}", kind.letter),
    );
    Ok(match kind.encoding {
        Encoding::BASE_DISPLACEMENT => {
            Length::Bytes(required(scanner, program, most, most, &what)? as u32)
        }
        _ if scanner.take('.') => {
            Length::Bits(required(scanner, program, 1, most * 8, &what)? as u32)
        }
        _ => Length::Bytes(required(scanner, program, 1, most, &what)? as u32),
    })
}

fn required(
    scanner: &mut Scanner,
    program: &mut Program,
    least: i64,
    most: i64,
    what: &str,
) -> Checked<i64> {
    modifier(scanner, program, least, most, what)?.ok_or_else(|| scanner.unexpected(what))
}

/// A decimal number or an expression in brackets, if one is next.
fn modifier(
    scanner: &mut Scanner,
    program: &mut Program,
    least: i64,
    most: i64,
    what: &str,
) -> Checked<Option<i64>> {
    let is_negative = least < 0 && !scanner.take('+') && scanner.take('-');
    let mut number = scanner.decimal()?;
    if number.is_none() && scanner.take('(') {
        let value = program.next_value(scanner)?.absolute();
        scanner.expect(')')?;
        number = Some(value.ok_or_else(|| format!("{what} must be a number, not an address"))?);
    }
    match number.map(|number| if is_negative { -number } else { number }) {
        Some(number) if !(least..=most).contains(&number) => {
            Err(format!("{what} must be {least} to {most}, not {number}"))
        }
        number => Ok(number),
    }
}

fn address(scanner: &mut Scanner, encoding: Encoding) -> Checked<Nominal> {
    if encoding == Encoding::EXTERNAL {
        return scanner.symbol().map(Nominal::External);
    }
    let address = Expression::parse(scanner)?;
    if encoding == Encoding::ADDRESS {
        return Ok(Nominal::Address(address));
    }
    let base = scanner.take('(').then(|| {
        let base = Expression::parse(scanner)?;
        scanner.expect(')').map(|()| base)
    });
    Ok(Nominal::Based(address, base.transpose()?))
}
