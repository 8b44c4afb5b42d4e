//! The card system's programs (SY21-0522).
