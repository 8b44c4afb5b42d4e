//! The flags and the report that every machine run shares.
