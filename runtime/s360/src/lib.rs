//! The IBM System/360: object decks, assembler, CPU, channels and devices.

pub mod asm;
pub mod machine;
pub mod object;
