//! The assembler and the disassembler.
//!
//! ```
//! use lommon_s360::asm::{Options, assemble};
//!
//! let source = "DONE     CSECT\n         BR    14\n         END\n";
//! let deck = assemble("done.asm", source.as_bytes(), &Options::default()).into_result()?;
//! assert_eq!(deck.module().text[0].bytes, [0x07, 0xFE]);
//! # Ok::<(), lommon_asm::Errors>(())
//! ```

mod ccw;
mod deck;
mod first_pass;
mod literals;
mod macros;
mod second_pass;
mod sections;
#[cfg(test)]
mod tests;
mod usings;

use std::collections::{BTreeMap, HashSet};

use lommon_asm::Assembly;
use lommon_asm::engine::{
    self, Data, Dialect, Expression, Instruction, Mark, Program, SectionId, Source, Statement,
    Value,
};
use lommon_media::cards::{Card, Format};
use lommon_specs::asm::Machine;
use lommon_specs::s360::instructions::TABLE;

use ccw::Ccw;
pub use deck::Deck;
use literals::Literals;
use macros::Macros;
use usings::Usings;

const DIALECT: Dialect = Dialect {
    machine: Machine::S360,
    cards: Format::COLUMNS_80,
    continuation: true,
    doubled_ampersands: true,
    address_bits: 24,
};

const HALFWORD: u32 = 2;
const DOUBLEWORD: u32 = 8;

/// An operating system whose macros are built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// DOS/360.
    Dos,
    /// OS/360.
    Os,
}

/// How to assemble.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whose macros to use. With none, it is the system that the source's macro calls suit best.
    pub system: Option<System>,
}

impl From<System> for Options {
    fn from(system: System) -> Self {
        let system = Some(system);
        Self { system }
    }
}

/// Assembles text or EBCDIC cards. Messages call the source `file`.
pub fn assemble(file: &str, source: &[u8], options: &Options) -> Assembly<Deck> {
    match Source::read(file, source, DIALECT) {
        Ok(source) => Assembler::run(file, source, options),
        Err(cause) => Program::refuse(cause),
    }
}

/// Assembles cards of the deck `file`.
pub fn assemble_cards(file: &str, cards: &[Card], options: &Options) -> Assembly<Deck> {
    Assembler::run(file, Source::of_cards(cards, DIALECT), options)
}

/// Lines of source that assemble to `bytes`, each with its address and code as remarks.
pub fn disassemble(origin: u32, bytes: &[u8]) -> impl Iterator<Item = String> {
    let assembles = |bytes: &[u8]| second_pass::check_registers(bytes).is_ok();
    engine::disassemble(
        &TABLE,
        DIALECT,
        HALFWORD as usize,
        assembles,
        (origin, bytes),
    )
}

/// What the first pass leaves to the second.
enum Work {
    Instruction(Instruction),
    Data(Data),
    /// With the instruction that used it first.
    Literal(Data, Mark),
    Ccw(Ccw),
    Bytes(Vec<u8>),
    Using(Expression, Vec<Expression>),
    Drop(Vec<Expression>),
    /// With the number of sections that came before them.
    Entries(Vec<String>, usize),
    Start(Expression),
}

/// What goes in the deck besides the program's sections and text.
#[derive(Default)]
struct Extras {
    /// For columns 73 to 80.
    name: String,
    weak: HashSet<SectionId>,
    /// By the number of sections that came before them.
    entries: BTreeMap<usize, Vec<(String, Value)>>,
    /// Cards to go before the module.
    leading: Vec<Card>,
    /// Cards to go among its text, by the index of their statement.
    punched: BTreeMap<usize, Card>,
    start: Option<Value>,
}

struct Assembler {
    program: Program,
    macros: Macros,
    literals: Literals,
    work: Vec<(Mark, Work)>,
    usings: Usings,
    entry_names: HashSet<String>,
    extras: Extras,
}

impl Assembler {
    fn run(file: &str, source: Source, options: &Options) -> Assembly<Deck> {
        let statements: Vec<Statement> = source.collect();
        if statements.iter().all(Statement::is_comment) {
            return Program::refuse(format!("{file}: there is no statement to assemble"));
        }
        let mut assembler = Self {
            program: Program::new(DIALECT),
            macros: Macros::choose(options.system, &statements),
            literals: Literals::default(),
            work: Vec::new(),
            usings: Usings::default(),
            entry_names: HashSet::new(),
            extras: Extras::default(),
        };
        assembler.first_pass(statements.into_iter());
        assembler.second_pass();
        let Self {
            program, extras, ..
        } = assembler;
        program.finish(|program| Deck::new(program, &extras))
    }

    /// Leaves some work on the current statement to the second pass.
    fn defer(&mut self, work: Work) {
        self.work.push((self.program.mark(), work));
    }
}
