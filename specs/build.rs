//! Generates a Rust module from each spec in this folder.

fn main() {}
