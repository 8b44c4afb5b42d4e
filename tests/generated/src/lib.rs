//! The Rust of some specs that use every feature and every awkward name. That it compiles is the
//! first test.

include!(concat!(env!("OUT_DIR"), "/specs.rs"));
