//! Grammar.

#[derive(serde::Deserialize, schemars::JsonSchema)]
pub(crate) struct Grammar {}
