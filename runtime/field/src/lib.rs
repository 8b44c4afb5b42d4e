//! What lommon's generated code calls: integers, bits, code pages, decimals and errors.

pub mod instruction;
pub mod statement;
