//! Readers, writers and parsers generated from lommon's built-in format specs.
//!
//! Each module comes from the YAML files in the folder of its name.

include!(concat!(env!("OUT_DIR"), "/specs.rs"));

/// Every built-in spec file: its spec's name, its path such as `s3/object.yaml`, and its text.
pub const SOURCES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
