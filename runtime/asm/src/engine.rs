//! The parts that an assembler is built from. Only lommon's own crates may rely on them.
//!
//! The first pass reads each [`Statement`], defines its label and moves the location counter. What
//! needs later symbols is kept, parsed, beside a [`Mark`]. The second pass goes back to each mark
//! and makes the bytes. An error spoils only its own statement, so one run finds them all.

mod constant;
mod directives;
mod disassembly;
mod expression;
mod instruction;
mod listing;
mod program;
mod scanner;
mod section;
mod source;
mod symbols;
mod value;

pub use constant::{Data, Extent};
pub use directives::directive;
pub use disassembly::disassemble;
pub use expression::Expression;
pub use instruction::{Encoded, Instruction};
pub use program::{Mark, Program};
pub use scanner::{Scanner, is_attribute_quote, is_symbol_character};
pub use section::{Location, Piece, Relocation, Section, SectionId, SectionKind};
pub use source::{Source, Statement};
pub use value::Value;

/// A result whose error is a cause, in words. The [`Program`] knows the place.
pub type Checked<T = ()> = Result<T, String>;

/// How one machine's source differs from the other's.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// Whose constant types apply.
    pub machine: lommon_specs::asm::Machine,
    /// The width of its cards.
    pub cards: lommon_media::cards::Format,
    /// Whether a mark in column 72 continues a statement.
    pub continuation: bool,
    /// Whether `&&` in a string is one ampersand.
    pub doubled_ampersands: bool,
    /// The width of an address.
    pub address_bits: u32,
}

impl Dialect {
    /// One more than the last address.
    pub const fn storage(self) -> u32 {
        1 << self.address_bits
    }
}

/// Turns an address as written into what an instruction holds.
pub trait Bases {
    /// The base register and the displacement for `address`, given any register written with it.
    fn resolve(&self, program: &Program, address: &Value, base: Option<u32>) -> Checked<Based>;
}

/// An address as an instruction holds it.
#[derive(Clone, Copy, Debug)]
pub struct Based {
    /// The register, or 0 for none.
    pub base: u32,
    /// What is added to it.
    pub displacement: u32,
}
