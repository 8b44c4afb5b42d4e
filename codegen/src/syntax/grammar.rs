//! Statement grammars.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Notes, Scalar};

/// The control statements of one program.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Grammar {
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
    /// What stands in column 1 before each statement, such as `//`.
    pub(crate) prefix: Option<String>,
    /// What joins a keyword to its value. Default `=`.
    pub(crate) assign: Option<String>,
    /// What a comment card starts with.
    #[serde(default)]
    pub(crate) comments: Vec<String>,
    /// Whether a name may stand in column 1, before the verb.
    #[serde(default)]
    pub(crate) label: bool,
    /// Where a statement ends.
    #[schemars(range(min = 2, max = 255))]
    pub(crate) last_column: Option<usize>,
    /// How a statement goes on to the next card.
    pub(crate) continuation: Option<Continuation>,
    /// Where the operands go on, with `continuation: column`. Default 16.
    #[schemars(range(min = 1, max = 255))]
    pub(crate) resume_column: Option<usize>,
    /// Values that several operands share.
    #[serde(default)]
    pub(crate) types: Vec<NamedValue>,
    pub(crate) statements: Vec<Statement>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Continuation {
    /// Operands that end in a comma go on after the next card's prefix.
    Comma,
    /// A mark just after `last_column` says that they go on.
    Column,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Statement {
    pub(crate) verb: String,
    /// Default: the verb in lower case.
    pub(crate) name: Option<String>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
    /// Other spellings of the verb.
    #[serde(default)]
    pub(crate) aliases: Vec<String>,
    /// Whether it has the grammar's prefix. Default `required`.
    pub(crate) prefix: Option<Prefix>,
    /// Operands known by their place.
    #[serde(default)]
    pub(crate) operands: Vec<Operand>,
    /// Operands known by a keyword, in any order.
    #[serde(default)]
    pub(crate) keywords: Vec<Operand>,
    /// Sets of operand names, of which at most one may be given.
    #[serde(default)]
    pub(crate) exclusive: Vec<Vec<String>>,
    /// Sets of operand names, of which one or more must be given.
    #[serde(default)]
    pub(crate) at_least_one: Vec<Vec<String>>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Prefix {
    Required,
    Optional,
    None,
}

/// An operand of a statement, or a part of a form.
#[derive(Deserialize, JsonSchema)]
#[schemars(rename = "StatementOperand")]
pub(crate) struct Operand {
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
    #[serde(flatten)]
    pub(crate) value: Value,
    /// Default: the name in upper case. For a flag, the word itself.
    pub(crate) keyword: Option<String>,
    /// Whether it must be given.
    #[serde(default)]
    pub(crate) required: bool,
    /// Its value when left out, written as on a card.
    pub(crate) default: Option<Scalar>,
    /// Names of operands that must be given with it.
    #[serde(default)]
    pub(crate) needs: Vec<String>,
    /// Whether its keyword with no value counts as leaving it out.
    #[serde(default)]
    pub(crate) may_be_empty: bool,
    /// Makes it a list, written this way.
    pub(crate) list: Option<List>,
    /// How many a list holds, such as `1-5`.
    pub(crate) count: Option<Scalar>,
    /// In a list, sets of words of which at most one may be given.
    #[serde(default)]
    pub(crate) exclusive: Vec<Vec<Scalar>>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum List {
    /// `'A,B'` or `A`.
    Quoted,
    /// `(A,B)`, or after a keyword `A`.
    Bracketed,
    /// `A,B`.
    Plain,
}

/// A value that several operands share.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct NamedValue {
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
    #[serde(flatten)]
    pub(crate) value: Value,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Value {
    /// `name`, `number`, `text`, `yes_no`, `flag`, or one of a grammar's `types`.
    #[serde(rename = "type")]
    pub(crate) kind: Option<String>,
    /// How many characters a name or text has, such as `1-8`.
    pub(crate) length: Option<Scalar>,
    /// The characters of a name, or after `^` those it may not hold. Default `A-Z0-9$#@`.
    pub(crate) characters: Option<String>,
    /// The characters that a name may start with.
    pub(crate) first: Option<String>,
    /// The least and greatest number, such as `0-255` or `0-0xFFFF`.
    pub(crate) range: Option<Scalar>,
    /// The ways to write a number. Default `decimal`.
    pub(crate) notation: Option<Vec<Notation>>,
    /// How many digits a number has, such as `1-4`.
    pub(crate) digits: Option<Scalar>,
    /// Whether a number starts with `+` or `-`.
    pub(crate) signed: Option<bool>,
    /// What a number must divide by.
    #[schemars(range(min = 1))]
    pub(crate) multiple_of: Option<u64>,
    /// Words, one of which it is.
    pub(crate) words: Option<Vec<Word>>,
    /// Patterns, one of which it has if it is none of the words.
    pub(crate) forms: Option<Vec<Form>>,
    /// Its pattern: `{part}` is a part, and `[ ]` encloses what may be left out.
    pub(crate) syntax: Option<String>,
    /// The values in its `syntax`.
    pub(crate) parts: Option<Vec<Operand>>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Notation {
    /// `31`.
    Decimal,
    /// `1F`.
    Hex,
    /// `X'1F'`.
    QuotedHex,
    /// `2K`, which is 2048.
    K,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Word {
    Plain(Scalar),
    Described(DescribedWord),
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct DescribedWord {
    pub(crate) word: Scalar,
    /// Default: the word in lower case.
    pub(crate) name: Option<String>,
    /// A number that the word stands for.
    pub(crate) value: Option<u32>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Form {
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
    /// `{part}` is a part, and `[ ]` encloses what may be left out.
    pub(crate) syntax: String,
    /// The values in its `syntax`.
    #[serde(default)]
    pub(crate) parts: Vec<Operand>,
}
