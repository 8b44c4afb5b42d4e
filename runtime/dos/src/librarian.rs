//! The librarian programs.

mod status;

pub use status::status_report;
