//! Turns lommon format specs into Rust, documentation and a schema, or runs them directly.
