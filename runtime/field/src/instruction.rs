//! An instruction set as data, for assemblers and disassemblers.
//!
//! Generated code builds a [`Table`] for each instruction set. A CPU decodes with the generated
//! types instead, which are faster.

mod disassemble;
#[cfg(test)]
mod tests;

use std::fmt;

pub use disassemble::Disassembly;

/// Every mnemonic of a machine.
#[derive(Debug)]
pub struct Table {
    mnemonics: &'static [Mnemonic],
}

impl Table {
    /// Extended mnemonics come first, so that the disassembler prefers them.
    #[doc(hidden)]
    pub const fn new(mnemonics: &'static [Mnemonic]) -> Self {
        Self { mnemonics }
    }

    /// The extended mnemonics, then the operations.
    pub const fn mnemonics(&self) -> &'static [Mnemonic] {
        self.mnemonics
    }

    /// The mnemonic with this name, in capitals.
    pub fn find(&self, name: &str) -> Option<&'static Mnemonic> {
        self.mnemonics.iter().find(|mnemonic| mnemonic.name == name)
    }

    /// The instruction at the front of `bytes`, unless its op code is unknown or it is cut short.
    pub fn disassemble(&self, bytes: &[u8]) -> Option<Disassembly> {
        let mut mnemonics = self.mnemonics.iter();
        mnemonics.find_map(|mnemonic| Disassembly::new(mnemonic, bytes))
    }
}

/// One way to write an operation.
#[derive(Debug)]
pub struct Mnemonic {
    name: &'static str,
    code: u8,
    layouts: &'static [Layout],
    operands: &'static [Operand],
    presets: &'static [(&'static str, u32)],
}

impl Mnemonic {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        code: u8,
        layouts: &'static [Layout],
        operands: &'static [Operand],
        presets: &'static [(&'static str, u32)],
    ) -> Self {
        Self {
            name,
            code,
            layouts,
            operands,
            presets,
        }
    }

    /// Its name, in capitals.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its operands, in the order of the source.
    pub const fn operands(&self) -> &'static [Operand] {
        self.operands
    }

    /// The largest number that `field` holds in any of this mnemonic's layouts.
    #[doc(hidden)]
    pub fn most(&self, field: &str) -> u32 {
        let fields = self.layouts.iter().filter_map(|layout| layout.field(field));
        fields.map(Field::most).max().unwrap_or(0)
    }

    /// The byte in which `field` starts, in the instruction that has this op code.
    #[doc(hidden)]
    pub fn offset(&self, op_code: u8, field: &str) -> Option<usize> {
        let (layout, _) = self.codes().find(|&(_, code)| code == op_code)?;
        Some((layout.field(field)?.first / u8::BITS) as usize)
    }

    /// The instruction whose fields hold `values`. Other fields are 0.
    pub fn encode(&self, values: &[(&'static str, u32)]) -> Result<Vec<u8>, Misfit> {
        let values = || self.presets.iter().chain(values);
        let (layout, code) = self
            .codes()
            .find(|&(layout, code)| {
                values().all(|&(name, value)| {
                    let mode = layout.field(name).filter(|field| field.is_in_op_code());
                    mode.is_none_or(|field| field.get(word(&[code])) == value)
                })
            })
            .ok_or(Misfit::Mode)?;
        let mut bits = word(&[code]);
        for &(name, value) in values() {
            let field = layout.field(name);
            let most = field.map_or(0, Field::most);
            if value > most {
                return Err(Misfit::Field { name, value, most });
            }
            bits |= field.map_or(0, |field| u64::from(value) << field.shift());
        }
        Ok(bits.to_be_bytes()[..layout.size].to_vec())
    }

    /// Each op code, with its layout.
    fn codes(&self) -> impl Iterator<Item = (&'static Layout, u8)> + use<> {
        let code = self.code;
        self.layouts.iter().flat_map(move |layout| {
            let modes = layout.modes.iter();
            modes.map(move |&mode| (layout, code.wrapping_add(mode)))
        })
    }
}

/// Why some values make no instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misfit {
    /// No op code has the addressing modes asked for.
    Mode,
    /// A value is too large.
    Field {
        /// The field.
        name: &'static str,
        /// The value.
        value: u32,
        /// The most that the field holds.
        most: u32,
    },
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Mode => f.write_str("the instruction has no such addressing mode"),
            Self::Field { name, value, most } => {
                write!(f, "the field {name} holds 0 to {most}, not {value}")
            }
        }
    }
}

impl std::error::Error for Misfit {}

/// How an operand is written, and the fields that it fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// A number.
    Value(&'static str),
    /// An address, held as its distance forward from the next instruction.
    Jump(&'static str),
    /// `D(B)` or `D(inner,B)`.
    Address(Address),
}

/// The fields of a storage operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Address {
    /// The field for the address, or for its distance from the base.
    pub displacement: &'static str,
    /// What is written before the base.
    pub inner: Inner,
    /// The field for the base register, which is 0 for none.
    pub base: &'static str,
}

impl Address {
    #[doc(hidden)]
    pub const fn new(displacement: &'static str, inner: Inner, base: &'static str) -> Self {
        Self {
            displacement,
            inner,
            base,
        }
    }
}

/// What comes first in a storage operand's brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inner {
    /// The base itself: `D(B)`.
    Absent,
    /// Nothing but a comma: `D(,B)`.
    Comma,
    /// A number for this field, 0 if left out.
    Index(&'static str),
    /// A length. The field holds it less one.
    Length(&'static str),
    /// A length. The field holds it less the length of the next operand.
    Excess(&'static str),
}

/// Where the fields of an instruction lie.
#[doc(hidden)]
#[derive(Debug)]
pub struct Layout {
    pub size: usize,
    pub modes: &'static [u8],
    pub fields: &'static [Field],
}

impl Layout {
    fn field(&self, name: &str) -> Option<Field> {
        self.fields.iter().copied().find(|field| field.name == name)
    }
}

/// Up to 32 bits of an instruction, counted from its leftmost.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    pub first: u32,
    pub last: u32,
}

impl Field {
    fn is_in_op_code(self) -> bool {
        self.last < u8::BITS
    }

    fn most(self) -> u32 {
        bits(u64::MAX, self.first, self.last)
    }

    fn shift(self) -> u32 {
        u64::BITS - 1 - self.last
    }

    fn get(self, word: u64) -> u32 {
        bits(word, self.first, self.last)
    }
}

/// Up to eight bytes, at the left of a word.
#[doc(hidden)]
#[inline(always)]
pub const fn word(bytes: &[u8]) -> u64 {
    let mut padded = [0; 8];
    padded.split_at_mut(bytes.len()).0.copy_from_slice(bytes);
    u64::from_be_bytes(padded)
}

/// The bits `first` to `last` of a word, counted from its leftmost.
#[doc(hidden)]
#[inline(always)]
pub const fn bits(word: u64, first: u32, last: u32) -> u32 {
    (word << first >> (u64::BITS - 1 - last + first)) as u32
}
