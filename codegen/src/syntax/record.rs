//! Records, with their enums and flags.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Notes, Scalar};

/// How numbers and text are stored.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Encoding {
    /// 037 (the default), 273, 500, 1047, 1140 or ascii.
    pub(crate) code_page: Option<Scalar>,
    /// The order of a number's bytes.
    pub(crate) endian: Option<Endian>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Endian {
    Big,
    Little,
}

/// Names for some values of a number.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Enum {
    pub(crate) name: String,
    pub(crate) values: Vec<EnumValue>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct EnumValue {
    pub(crate) name: String,
    /// The number.
    pub(crate) value: Option<u64>,
    /// Text whose code is the number.
    pub(crate) text: Option<String>,
    /// The manual's own name for it.
    #[serde(default)]
    pub(crate) label: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

/// Named bits that several records share.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Flags {
    pub(crate) name: String,
    /// In bytes.
    #[schemars(range(min = 1, max = 8))]
    pub(crate) size: usize,
    pub(crate) bits: Vec<Bits>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

/// One bit, which is true or false, or several, which are a number.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Bits {
    pub(crate) name: String,
    /// Its number. Bit 0 is the leftmost.
    pub(crate) bit: Option<usize>,
    /// Their numbers, such as 4-7.
    pub(crate) bits: Option<Scalar>,
    /// Their mask, such as 0x80.
    pub(crate) mask: Option<u64>,
    /// Names for their values.
    #[serde(rename = "enum")]
    pub(crate) enumeration: Option<String>,
    #[serde(flatten)]
    pub(crate) usage: Usage,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

/// What fields and bits both say of how they are used.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Usage {
    /// The manual's own name for it.
    #[serde(default)]
    pub(crate) label: String,
    /// The routines that set it.
    pub(crate) set_by: Option<Several<String>>,
    /// What it reads in another way.
    pub(crate) redefines: Option<String>,
    /// The kinds of record that have it: values of the field that `select` names.
    pub(crate) when: Option<Several<Scalar>>,
}

/// One, or a list.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub(crate) enum Several<T> {
    One(T),
    List(Vec<T>),
}

impl<T> Several<T> {
    pub(crate) fn as_slice(&self) -> &[T] {
        match self {
            Self::One(item) => std::slice::from_ref(item),
            Self::List(items) => items,
        }
    }
}

/// A record layout.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Record {
    pub(crate) name: String,
    /// In bytes. Without it, the record ends with its last field.
    #[schemars(range(min = 1, max = crate::model::record::LARGEST))]
    pub(crate) size: Option<usize>,
    /// The byte that reserved fields usually hold.
    pub(crate) fill: Option<u8>,
    /// How its records follow one another in a file.
    pub(crate) framing: Option<Framing>,
    /// The field, or `field.bits`, that tells the record's kind.
    pub(crate) select: Option<String>,
    pub(crate) fields: Vec<Field>,
    /// A layout for each kind, with the fields that only it has.
    #[serde(default)]
    pub(crate) variants: Vec<Variant>,
    #[serde(flatten)]
    pub(crate) encoding: Encoding,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Framing {
    Fixed,
    Rdw,
    Bdw,
    Cards,
    TextCards,
}

/// One kind of a record.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Variant {
    pub(crate) name: String,
    /// The values that select it. The last variant may leave this out and take all others.
    pub(crate) when: Option<Several<Scalar>>,
    /// In bytes, if it differs from the record's.
    #[schemars(range(min = 1, max = crate::model::record::LARGEST))]
    pub(crate) size: Option<usize>,
    #[serde(default)]
    pub(crate) fields: Vec<Field>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

/// Some bytes of a record.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Field {
    /// Every field has one, unless it is reserved.
    pub(crate) name: Option<String>,
    #[serde(rename = "type")]
    pub(crate) kind: Kind,
    /// The offset, from 0. Without it, the field follows the one before.
    #[schemars(range(max = crate::model::record::LARGEST))]
    pub(crate) at: Option<usize>,
    /// Place and size together, counted from 1, such as 4-15.
    pub(crate) columns: Option<Scalar>,
    /// Bytes (of one element, in a list), a formula of an earlier field, or `rest`.
    pub(crate) size: Option<Scalar>,
    /// Makes a list of this many elements: a number, a formula or `rest`.
    pub(crate) count: Option<Scalar>,
    /// Makes a list of this many bytes: a formula.
    pub(crate) length: Option<Scalar>,
    /// Makes a list that ends with these hex bytes.
    pub(crate) until: Option<Scalar>,
    /// For `uint`: names for its values.
    #[serde(rename = "enum")]
    pub(crate) enumeration: Option<String>,
    /// For `flags`: its own bits.
    pub(crate) bits: Option<Vec<Bits>>,
    /// For `flags`: the name of shared flags.
    pub(crate) flags: Option<String>,
    /// For `record`: the record's name.
    pub(crate) record: Option<String>,
    /// For decimals: the digits after the point.
    #[schemars(range(max = 62))]
    pub(crate) scale: Option<u8>,
    /// For decimals: true writes plus as C; false writes F and refuses negative numbers.
    pub(crate) signed: Option<bool>,
    /// For decimals: what fills the field when it has no value. Null is written as the first.
    pub(crate) null_if: Option<Several<Filler>>,
    /// For `reserved`: the byte that it usually holds.
    pub(crate) fill: Option<u8>,
    /// The only value that it may hold.
    #[serde(rename = "const")]
    pub(crate) constant: Option<Scalar>,
    /// What is written when no value is given.
    pub(crate) default: Option<Scalar>,
    #[serde(flatten)]
    pub(crate) encoding: Encoding,
    #[serde(flatten)]
    pub(crate) usage: Usage,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    Uint,
    Int,
    Flags,
    Packed,
    Zoned,
    HexFloat,
    Text,
    Bytes,
    Record,
    Reserved,
}

/// One byte throughout a field.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Filler {
    Blanks,
    LowValues,
    HighValues,
}
