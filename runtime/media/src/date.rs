//! The date that a run prints.
