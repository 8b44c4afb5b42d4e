//! The spec language as it is written. These types give the JSON Schema, so their comments are what
//! an editor shows.

pub(crate) mod facts;
pub(crate) mod grammar;
pub(crate) mod instruction;
pub(crate) mod record;

use std::fmt::{self, Display};

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde::Deserialize;

/// A lommon spec file.
#[derive(Deserialize, JsonSchema)]
#[schemars(title = "lommon spec")]
pub(crate) struct File {
    /// The spec's name. Files with the same name make one spec.
    pub(crate) spec: String,
    /// What this file describes.
    #[serde(default)]
    pub(crate) title: String,
    /// Where that is published.
    #[serde(default)]
    pub(crate) source: String,
    /// Notes on the file as a whole.
    #[serde(default)]
    pub(crate) doc: String,
    #[serde(flatten)]
    pub(crate) encoding: record::Encoding,
    /// Names for numbers.
    #[serde(default)]
    pub(crate) enums: Vec<record::Enum>,
    /// Named bits that several records share.
    #[serde(default)]
    pub(crate) flags: Vec<record::Flags>,
    /// Record layouts.
    #[serde(default)]
    pub(crate) records: Vec<record::Record>,
    /// Named numbers, text and bytes.
    #[serde(default)]
    pub(crate) constants: Vec<facts::Constant>,
    /// Tables of facts.
    #[serde(default)]
    pub(crate) tables: Vec<facts::Table>,
    /// Message tables.
    #[serde(default)]
    pub(crate) messages: Vec<facts::Messages>,
    /// Statement grammars.
    #[serde(default)]
    pub(crate) grammars: Vec<grammar::Grammar>,
    /// Instruction tables.
    #[serde(default)]
    pub(crate) instruction_sets: Vec<instruction::InstructionSet>,
}

/// What any part of a spec may say about itself.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub(crate) struct Notes {
    /// What it means.
    #[serde(default)]
    pub(crate) doc: String,
    /// Where it is published, such as a figure's number.
    #[serde(default)]
    pub(crate) source: String,
    /// What was chosen because the sources are silent.
    #[serde(default)]
    pub(crate) inferred: String,
}

/// A whole number or text.
#[derive(Clone, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Scalar {
    Number(u64),
    Negative(i64),
    Text(String),
}

impl Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Negative(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Scalar {
    /// Reads `4-15`, or `4` alone, as its first and last number.
    pub(crate) fn range(&self) -> Option<(usize, usize)> {
        let text = self.to_string();
        let (first, last) = text.split_once(['-', '–']).unwrap_or((&text, &text));
        let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        (first <= last).then_some((first, last))
    }
}

/// No mapping with known keys takes others, so no type needs `deny_unknown_fields`.
pub(crate) fn schema() -> serde_json::Value {
    let close = RecursiveTransform(|schema: &mut Schema| {
        if schema.get("properties").is_some() {
            schema.insert("additionalProperties".into(), false.into());
        }
    });
    let generator = SchemaSettings::draft2020_12().with_transform(close);
    let schema = generator.into_generator().into_root_schema_for::<File>();
    schema.to_value()
}
