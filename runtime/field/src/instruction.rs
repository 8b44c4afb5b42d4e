//! What generated instruction tables call.
