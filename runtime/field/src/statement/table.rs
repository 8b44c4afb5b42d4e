//! A checked grammar as plain data. Generated code holds one in a `static`; the generator builds
//! one to run a spec directly.
#![allow(missing_docs, reason = "docs/spec/grammars.md describes each key")]

pub use std::borrow::Cow;

pub type Str = Cow<'static, str>;
pub type List<T> = Cow<'static, [T]>;

/// The pest rule that gives a card's prefix and its first two words.
pub const HEAD_RULE: usize = 0;
/// The pest rule that splits operands, giving each one's keyword and value.
pub const OPERANDS_RULE: usize = 1;

pub const YES: &str = "YES";
pub const NO: &str = "NO";

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// Empty if there is none.
    pub prefix: Str,
    pub assign: Str,
    pub comments: List<Str>,
    pub label: bool,
    pub last_column: Option<usize>,
    pub continuation: Continuation,
    pub statements: List<Statement>,
    pub types: List<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Continuation {
    None,
    Comma,
    Column { resume: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Required,
    Optional,
    None,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// The verb, then its aliases.
    pub verbs: List<Str>,
    pub prefix: Prefix,
    /// Those known by place, then those with a keyword.
    pub operands: List<Operand>,
    pub constraints: List<Constraint>,
}

/// A rule about which operands go together. Numbers index the statement's operands.
#[derive(Clone, Debug, PartialEq)]
pub enum Constraint {
    Exclusive(List<usize>),
    AtLeastOne(List<usize>),
    Needs(usize, usize),
}

/// An operand of a statement, or a part of a form.
#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    pub name: Str,
    /// Empty if it is known by its place.
    pub keyword: Str,
    /// Indexes the table's types.
    pub value: usize,
    pub absent: Absent,
    pub may_be_empty: bool,
}

/// What it means to leave an operand out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Absent {
    Refused,
    Allowed,
    Default(Str),
}

/// Both ends are included.
pub type Bounds = (u64, u64);

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Name {
        length: Bounds,
        characters: Characters,
        first: Option<Characters>,
    },
    Number(Number),
    Text {
        length: Bounds,
    },
    /// `YES` or `NO`.
    YesNo,
    Flag(Str),
    /// Values are numbered through the words and then through the forms.
    Choice {
        words: List<Str>,
        forms: List<Form>,
        /// The choices, for a message.
        expected: Str,
    },
    List {
        element: usize,
        style: ListStyle,
        count: Bounds,
        /// How many comma-separated pieces make one element.
        width: usize,
        /// Sets of the element's words.
        exclusive: List<List<usize>>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    pub range: Bounds,
    pub digits: Option<Bounds>,
    pub notations: List<Notation>,
    pub signed: bool,
    pub multiple_of: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Decimal,
    Hex,
    QuotedHex,
    K,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListStyle {
    Quoted,
    /// In brackets, which a list of one may lack if `lone`.
    Bracketed {
        lone: bool,
    },
    Plain,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    /// The pest rule, which gives a node for each part: an empty one if the part is left out.
    pub rule: usize,
    pub parts: List<Operand>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Characters {
    pub ranges: List<(char, char)>,
    /// Whether the ranges hold those that are not allowed.
    pub negated: bool,
}

impl Characters {
    pub fn allows(&self, character: char) -> bool {
        let mut ranges = self.ranges.iter();
        let listed = ranges.any(|&(low, high)| (low..=high).contains(&character));
        listed != self.negated && !matches!(character, ' ' | ',' | '\'') && !character.is_control()
    }
}

impl Operand {
    /// What messages call it.
    pub fn title(&self) -> String {
        if self.keyword.is_empty() {
            self.name.replace('_', " ")
        } else {
            self.keyword.to_string()
        }
    }
}

/// `8`, or `1 to 8`.
pub fn describe((low, high): Bounds) -> String {
    if low == high {
        low.to_string()
    } else {
        format!("{low} to {high}")
    }
}

/// `A`, `A or B`, `A, B or C`.
pub fn alternatives<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    let items: Vec<&str> = items.into_iter().collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => items.concat(),
    }
}
