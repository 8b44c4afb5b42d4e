//! Readers, writers and parsers generated from lommon's built-in format specs.
