//! InstructionSet.

#[derive(serde::Deserialize, schemars::JsonSchema)]
pub(crate) struct InstructionSet {}
