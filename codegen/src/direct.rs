//! Specs run as they are, with no Rust compiler.

mod grammar;

pub use grammar::Grammar;
