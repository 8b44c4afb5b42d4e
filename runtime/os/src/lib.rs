//! OS/360: load libraries, program fetch and the fixed-task supervisor.

pub mod fetch;
pub mod library;
pub mod link;
pub mod module;
pub mod supervisor;
