//! DOS/360: SYSRES, job control, supervisor, linkage editor and librarian.

pub mod generation;
mod ipl;
pub mod job;
pub mod librarian;
pub mod link;
mod printout;
mod supervisor;
pub mod sysres;

pub use printout::{CardImage, Notice, Printout};
