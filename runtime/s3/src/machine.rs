//! The 5410 and its devices.
