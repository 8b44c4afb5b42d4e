//! All-or-nothing file writes.
