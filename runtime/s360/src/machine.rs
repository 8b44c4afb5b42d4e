//! The CPU, its channels and their devices.
