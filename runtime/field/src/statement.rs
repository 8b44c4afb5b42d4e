//! What generated statement parsers call.
