//! Instruction tables.

use std::sync::Arc;

use super::Notes;

pub(crate) struct InstructionSet {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) flags: Vec<Flag>,
    pub(crate) layouts: Vec<Arc<Layout>>,
    pub(crate) formats: Vec<Arc<Format>>,
    pub(crate) operations: Vec<Arc<Operation>>,
    pub(crate) extended: Vec<Extended>,
}

pub(crate) struct Flag {
    pub(crate) name: String,
    pub(crate) notes: Notes,
}

pub(crate) struct Layout {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) size: usize,
    pub(crate) modes: Vec<u8>,
    /// From left to right.
    pub(crate) fields: Vec<Field>,
}

impl Layout {
    pub(crate) fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }
}

pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) first: usize,
    pub(crate) last: usize,
}

impl Field {
    pub(crate) fn width(&self) -> usize {
        self.last - self.first + 1
    }
}

pub(crate) struct Format {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) layouts: Vec<Arc<Layout>>,
    pub(crate) operands: Vec<Operand>,
}

/// Each string is a field's name.
#[derive(Clone)]
pub(crate) enum Operand {
    Value(String),
    Jump(String),
    Address {
        displacement: String,
        inner: Inner,
        base: String,
    },
}

/// What comes before the base in an address's brackets.
#[derive(Clone)]
pub(crate) enum Inner {
    Absent,
    Comma,
    Index(String),
    Length(String),
    Excess(String),
}

impl Operand {
    pub(crate) fn fields(&self) -> Vec<&str> {
        match self {
            Self::Value(field) | Self::Jump(field) => vec![field],
            Self::Address {
                displacement,
                inner,
                base,
            } => [Some(displacement.as_str()), inner.field(), Some(base)]
                .into_iter()
                .flatten()
                .collect(),
        }
    }
}

impl Inner {
    pub(crate) fn field(&self) -> Option<&str> {
        match self {
            Self::Absent | Self::Comma => None,
            Self::Index(field) | Self::Length(field) | Self::Excess(field) => Some(field),
        }
    }
}

pub(crate) struct Operation {
    pub(crate) mnemonic: String,
    pub(crate) notes: Notes,
    /// Without a mode.
    pub(crate) code: u8,
    /// Each op code, with its layout.
    pub(crate) codes: Vec<(u8, Arc<Layout>)>,
    pub(crate) format: Arc<Format>,
    pub(crate) flags: Vec<String>,
    pub(crate) alignment: u32,
}

pub(crate) struct Extended {
    pub(crate) mnemonic: String,
    pub(crate) notes: Notes,
    pub(crate) operation: Arc<Operation>,
    pub(crate) set: Vec<(String, u32)>,
    /// The operation's, without the fields that are set.
    pub(crate) operands: Vec<Operand>,
}
