//! Statement grammars, run directly: what they read, what they refuse, and their spec faults.

mod faults;
mod reading;
