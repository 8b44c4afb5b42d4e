//! Grammar.

pub(crate) struct Grammar {}
