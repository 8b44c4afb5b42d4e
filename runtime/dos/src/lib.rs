//! DOS/360: SYSRES, job control, supervisor, linkage editor and librarian.

pub mod job;
pub mod librarian;
pub mod link;
pub mod supervisor;
pub mod sysres;
