//! DOS/360: SYSRES, job control, supervisor, linkage editor and librarian.

pub mod job;
pub mod librarian;
pub mod link;
mod printout;
pub mod supervisor;
pub mod sysres;

pub use printout::{CardImage, Notice, Printout};
