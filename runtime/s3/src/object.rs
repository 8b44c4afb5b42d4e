//! Object (R) modules.
