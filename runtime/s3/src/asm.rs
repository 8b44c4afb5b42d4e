//! The assembler and the disassembler.
//!
//! ```
//! let source = "HALT     START 0\n         HPL   X'6F',X'03'\n         END\n";
//! let module = lommon_s3::asm::assemble("halt.asm", source.as_bytes()).into_result()?;
//! assert_eq!(module.text[0].bytes, [0xF0, 0x03, 0x6F]);
//! # Ok::<(), lommon_asm::Errors>(())
//! ```

mod first_pass;
mod module;
mod registers;
mod second_pass;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use lommon_asm::Assembly;
use lommon_asm::engine::{
    self, Data, Dialect, Expression, Instruction, Mark, Program, SectionId, Source,
};
use lommon_media::cards::{Card, Format};
use lommon_specs::asm::Machine;
use lommon_specs::s3::instructions::TABLE;

use crate::object::{External, ObjectModule};
use registers::IndexRegisters;

const DIALECT: Dialect = Dialect {
    machine: Machine::S3,
    cards: Format::COLUMNS_96,
    continuation: false,
    doubled_ampersands: false,
    address_bits: u16::BITS,
};

/// Assembles text or EBCDIC cards. Messages call the source `file`.
pub fn assemble(file: &str, source: &[u8]) -> Assembly<ObjectModule> {
    match Source::read(file, source, DIALECT) {
        Ok(source) => Assembler::run(file, source),
        Err(cause) => Program::refuse(cause),
    }
}

/// Assembles cards of the deck `file`.
pub fn assemble_cards(file: &str, cards: &[Card]) -> Assembly<ObjectModule> {
    Assembler::run(file, Source::of_cards(cards, DIALECT))
}

/// Lines of source that assemble to `bytes`, each with its address and code as remarks.
pub fn disassemble(origin: u16, bytes: &[u8]) -> impl Iterator<Item = String> {
    engine::disassemble(&TABLE, DIALECT, 1, |_| true, (origin.into(), bytes))
}

/// What the first pass leaves to the second.
enum Work {
    Instruction(Instruction),
    Data(Data),
    Using(Expression, Expression),
    Drop(Vec<Expression>),
    Entries(Vec<String>),
    Start(Expression),
}

struct Assembler {
    program: Program,
    /// The one control section.
    own: SectionId,
    has_started: bool,
    work: Vec<(Mark, Work)>,
    registers: IndexRegisters,
    /// In the order of the source, which is that of the module.
    externals: BTreeMap<SectionId, External>,
    module: ObjectModule,
}

impl Assembler {
    fn run(file: &str, source: Source) -> Assembly<ObjectModule> {
        let mut assembler = Self::new();
        assembler.first_pass(source);
        if assembler.program.is_empty() {
            return Program::refuse(format!("{file}: there is no statement to assemble"));
        }
        assembler.second_pass();
        let Self {
            program,
            own,
            externals,
            module,
            ..
        } = assembler;
        program.finish(|program| module::complete(module, program, own, externals))
    }
}
