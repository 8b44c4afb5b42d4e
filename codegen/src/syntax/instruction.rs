//! Instruction tables.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Notes, Scalar};

/// A machine's instructions.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct InstructionSet {
    pub(crate) name: String,
    /// Yes-or-no facts that an operation may list.
    #[serde(default)]
    pub(crate) flags: Vec<OperationFlag>,
    /// Where the fields lie.
    pub(crate) layouts: Vec<InstructionLayout>,
    /// How the operands are written.
    pub(crate) formats: Vec<InstructionFormat>,
    pub(crate) operations: Vec<Operation>,
    /// Further mnemonics for an operation, with some fields already set.
    #[serde(default)]
    pub(crate) extended: Vec<ExtendedMnemonic>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct OperationFlag {
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct InstructionLayout {
    pub(crate) name: String,
    /// The instruction's length in bytes.
    #[schemars(range(min = 1, max = 8))]
    pub(crate) size: usize,
    /// What may be added to an operation's code. Each gives an op code.
    pub(crate) modes: Option<Vec<u8>>,
    /// Each field's bits, such as `8-11`. Bit 0 is the op code's leftmost.
    #[serde(default)]
    pub(crate) fields: BTreeMap<String, Scalar>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct InstructionFormat {
    pub(crate) name: String,
    /// The layouts that can hold these operands.
    pub(crate) layouts: Vec<String>,
    #[serde(default)]
    pub(crate) operands: Vec<InstructionOperand>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

/// One of `value`, `jump` and `address`. Each key names a field.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct InstructionOperand {
    /// Takes a number.
    pub(crate) value: Option<String>,
    /// Takes an address's distance forward from the next instruction.
    pub(crate) jump: Option<String>,
    /// Takes an address, or its distance from the base.
    pub(crate) address: Option<String>,
    /// Takes the address's base register.
    pub(crate) base: Option<String>,
    /// Takes the number written before the base.
    pub(crate) index: Option<String>,
    /// Takes the length less one.
    pub(crate) length: Option<String>,
    /// Takes the length less that of the next operand.
    pub(crate) excess: Option<String>,
    /// Whether a lone base is written `D(,B)`.
    #[serde(default)]
    pub(crate) comma: bool,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Operation {
    /// The op code, without a mode.
    pub(crate) code: u8,
    /// Capitals and digits.
    pub(crate) mnemonic: String,
    pub(crate) format: String,
    #[serde(default)]
    pub(crate) flags: Vec<String>,
    /// The boundary that its storage operand needs.
    pub(crate) alignment: Option<u32>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}

#[derive(Deserialize, JsonSchema)]
pub(crate) struct ExtendedMnemonic {
    /// Capitals and digits.
    pub(crate) mnemonic: String,
    /// The mnemonic that it stands for.
    pub(crate) operation: String,
    /// The fields that it fills, and their values.
    #[serde(default)]
    pub(crate) set: BTreeMap<String, u32>,
    #[serde(flatten)]
    pub(crate) notes: Notes,
}
