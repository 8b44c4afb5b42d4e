//! Specs run as they are, with no Rust compiler.

mod csv;
mod encode;
mod explain;
mod format;
mod grammar;
mod json;
mod sink;
mod walk;

pub use csv::Csv;
pub use encode::Encoded;
pub use explain::{Explanation, Row};
pub use format::Format;
pub use grammar::Grammar;
