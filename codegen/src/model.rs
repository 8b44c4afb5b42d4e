//! A spec once it is checked: every name resolved, every field placed.

pub(crate) mod facts;
pub(crate) mod grammar;
pub(crate) mod instruction;
pub(crate) mod record;

use std::sync::Arc;

pub(crate) use crate::syntax::Notes;

pub(crate) struct Spec {
    pub(crate) name: String,
    pub(crate) files: Vec<File>,
}

/// What one file declares. The files of a spec share one Rust module.
pub(crate) struct File {
    /// The file's name without its folder, such as `object.yaml`.
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) source: String,
    pub(crate) doc: String,
    pub(crate) enums: Vec<Arc<record::Enum>>,
    pub(crate) flags: Vec<Arc<record::Flags>>,
    pub(crate) records: Vec<Arc<record::Record>>,
    pub(crate) constants: Vec<facts::Constant>,
    pub(crate) tables: Vec<facts::Table>,
    pub(crate) messages: Vec<facts::Messages>,
    pub(crate) grammars: Vec<grammar::Grammar>,
    pub(crate) instruction_sets: Vec<instruction::InstructionSet>,
}
