//! Reads statements by a table and a pest parser.

use std::collections::VecDeque;

use pest::RuleType;
use pest::iterators::Pair;

use super::error::{Error, Fault};
use super::table::{Operand, Table};
use super::value::Value;
use super::{Line, Parsed};

/// Runs a pest rule, given by its number, at the start of a text.
pub type RunRule<'a> = &'a (dyn Fn(usize, &str) -> Option<Node> + Sync);

/// What a pest rule matched, by byte offsets.
#[derive(Debug)]
pub struct Node {
    start: usize,
    end: usize,
    children: Vec<Node>,
}

impl Node {
    /// Copies a pest match.
    pub fn new<R: RuleType>(pair: Pair<'_, R>) -> Self {
        let span = pair.as_span();
        Self {
            start: span.start(),
            end: span.end(),
            children: pair.into_inner().map(Self::new).collect(),
        }
    }
}

/// Some text, and where it starts in a card or in the joined operands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span<'t> {
    pub(super) text: &'t str,
    pub(super) at: usize,
}

impl<'t> Span<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn end(self) -> usize {
        self.at + self.text.len()
    }

    /// The bytes from `start` to `end`, counted from the start of this span.
    pub(super) fn slice(self, start: usize, end: usize) -> Self {
        Self {
            text: &self.text[start..end],
            at: self.at + start,
        }
    }

    /// What stands between `open` and `close`, if this span starts and ends with them.
    pub(super) fn between(self, open: char, close: char) -> Option<Self> {
        let text = self.text.strip_prefix(open)?.strip_suffix(close)?;
        let at = self.at + open.len_utf8();
        Some(Self { text, at })
    }

    /// The part of this span from the start of `first` to the end of `last`.
    pub(super) fn covering(self, first: Self, last: Self) -> Self {
        self.slice(first.at - self.at, last.end() - self.at)
    }
}

/// A match of a pest rule.
pub(super) struct Match<'t> {
    pub(super) span: Span<'t>,
    pub(super) children: Vec<Match<'t>>,
}

impl<'t> Match<'t> {
    fn new(node: &Node, within: Span<'t>) -> Self {
        let children = node.children.iter();
        Self {
            span: within.slice(node.start, node.end),
            children: children.map(|child| Self::new(child, within)).collect(),
        }
    }
}

/// A grammar whose statements are plain values.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub(super) table: &'a Table,
    run_rule: RunRule<'a>,
}

impl<'a> Reader<'a> {
    /// Joins a table to the pest parser that was generated with it.
    pub const fn new(table: &'a Table, run_rule: RunRule<'a>) -> Self {
        Self { table, run_rule }
    }

    /// The table that it follows.
    pub const fn table(self) -> &'a Table {
        self.table
    }

    pub(super) fn run<'t>(self, rule: usize, span: Span<'t>) -> Option<Match<'t>> {
        (self.run_rule)(rule, span.text).map(|node| Match::new(&node, span))
    }

    /// Tells what a card is.
    pub fn classify(self, card: &str) -> Line {
        match self.head(&self.clean(card)) {
            Ok(_) => Line::Statement,
            Err(refusal) => refusal.line,
        }
    }

    /// Reads the statement that starts on the first of `cards`.
    pub fn parse(
        self,
        line: usize,
        cards: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Parsed<Value>, Error> {
        let mut cards = cards.into_iter().map(|card| card.as_ref().to_owned());
        self.parse_from(line, &mut cards)
    }

    fn parse_from(
        self,
        line: usize,
        cards: &mut dyn Iterator<Item = String>,
    ) -> Result<Parsed<Value>, Error> {
        let gathered = self.gather(line, cards)?;
        let index = gathered.parsed.statement;
        let statement = &self.table.statements[index];
        match self.operands(statement, Span::new(&gathered.operands)) {
            Ok(values) => Ok(gathered.parsed.map(|_| Value::Choice(index, values))),
            Err(fault) => Err(gathered.error(self.table, fault)),
        }
    }

    /// Reads every statement of some lines, passing over the kinds of line that `skip` picks.
    pub fn statements(
        self,
        lines: impl IntoIterator<Item: AsRef<str>>,
        skip: impl Fn(Line) -> bool,
    ) -> impl Iterator<Item = Result<Parsed<Value>, Error>> {
        let mut lines = lines.into_iter().map(|line| line.as_ref().to_owned());
        // A card that proves to be no continuation is read again, as a statement.
        let mut unused = VecDeque::<String>::new();
        let mut number = 1;
        std::iter::from_fn(move || {
            let mut next = || unused.pop_front().or_else(|| lines.next());
            let mut first = next()?;
            while skip(self.classify(&first)) {
                number += 1;
                first = next()?;
            }
            let mut taken = Vec::new();
            let cards = std::iter::once(first).chain(std::iter::from_fn(next));
            let result = self.parse(number, cards.inspect(|card| taken.push(card.clone())));
            let used = match &result {
                Ok(parsed) => parsed.cards.len(),
                Err(error) => error.cards.len(),
            };
            number += used;
            unused.extend(taken.into_iter().skip(used));
            Some(result)
        })
    }

    /// Reads `text` as the value of an operand, or says why it is none.
    pub fn check(self, operand: &Operand, text: &str) -> Result<Value, String> {
        let value =
            Self::check_nesting(text).and_then(|()| self.value(operand.value, Span::new(text)));
        value.map_err(|Fault { message, .. }| message)
    }

    /// The statement of this number with every operand left out.
    pub fn defaults(self, statement: usize) -> Value {
        let operands = self.table.statements[statement].operands.iter();
        Value::Choice(
            statement,
            operands.map(|operand| self.absent(operand)).collect(),
        )
    }
}
