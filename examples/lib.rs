//! The files of lommon's example jobs. They are a crate so that an installed `lommon` has them.

/// Each file's path, such as `report/report.ocl`, and its content.
#[doc(hidden)]
pub const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
