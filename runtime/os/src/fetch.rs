//! Program fetch.
