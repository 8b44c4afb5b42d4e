//! Control statements: what a generated grammar offers, and what it calls.
//!
//! A statement is read in four steps, a file each. `card` cleans a card, `gather` finds the verb
//! and joins continuation cards, `operands` matches what was written with what the statement takes,
//! and `values` reads each value. All four follow a table and a pest parser that the generator
//! makes, so compiled and directly run grammars differ only in who runs pest.

mod card;
mod error;
mod gather;
mod number;
mod operands;
#[doc(hidden)]
pub mod reader;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod value;
mod values;

pub use error::{Error, ErrorKind};

use reader::Reader;
use value::Value;

/// What a card is to a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// Nothing, or only a sequence number.
    Blank,
    /// A comment card.
    Comment,
    /// The start of a statement whose verb is known.
    Statement,
    /// The grammar's prefix, and then no verb that it knows.
    UnknownVerb,
    /// Anything else, such as data.
    Other,
}

/// A statement and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed<S> {
    /// What it says.
    pub statement: S,
    /// The line of its first card.
    pub line: usize,
    /// The cards it used, as they were given.
    pub cards: Vec<String>,
    /// Whether it has the grammar's prefix.
    pub prefixed: bool,
    /// The name before its verb.
    pub label: Option<String>,
    /// What follows its operands.
    pub comment: Option<String>,
}

impl<S> Parsed<S> {
    /// The same, saying something else.
    pub fn map<T>(self, change: impl FnOnce(S) -> T) -> Parsed<T> {
        Parsed {
            statement: change(self.statement),
            line: self.line,
            cards: self.cards,
            prefixed: self.prefixed,
            label: self.label,
            comment: self.comment,
        }
    }
}

/// A generated parser of statements of type `S`.
pub struct Grammar<S> {
    reader: Reader<'static>,
    build: fn(Value) -> S,
}

impl<S> Grammar<S> {
    #[doc(hidden)]
    pub const fn new(reader: Reader<'static>, build: fn(Value) -> S) -> Self {
        Self { reader, build }
    }

    #[doc(hidden)]
    pub const fn reader(&self) -> Reader<'static> {
        self.reader
    }

    /// Tells what a card is, without reading its operands.
    pub fn classify(&self, card: &str) -> Line {
        self.reader.classify(card)
    }

    /// Reads the statement that starts on the first of `cards`, whose line number is `line`.
    /// Another card is taken only when one asks to be continued.
    pub fn parse(
        &self,
        line: usize,
        cards: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Parsed<S>, Error> {
        Ok(self.reader.parse(line, cards)?.map(self.build))
    }

    /// Reads a statement of one card, as line 1.
    pub fn parse_line(&self, card: &str) -> Result<Parsed<S>, Error> {
        self.parse(1, [card])
    }

    /// Reads every statement of a text, passing over blank and comment lines.
    pub fn statements(&self, text: &str) -> impl Iterator<Item = Result<Parsed<S>, Error>> {
        let skip = |line| matches!(line, Line::Blank | Line::Comment);
        let statements = self.reader.statements(text.lines(), skip);
        statements.map(|parsed| Ok(parsed?.map(self.build)))
    }
}
