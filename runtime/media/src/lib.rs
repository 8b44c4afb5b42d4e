//! Card decks, tapes, disk images and all-or-nothing file writes.

pub mod cards;
pub mod ckd;
pub mod date;
pub mod records;
pub mod store;
pub mod tape;
