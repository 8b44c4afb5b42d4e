//! The supervisor that programs call.
