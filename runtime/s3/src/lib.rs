//! The IBM System/3: assembler, Overlay Linkage Editor, libraries, supervisor and machine.

pub mod asm;
pub mod card_system;
pub mod job;
pub mod library;
pub mod link;
pub mod load_module;
pub mod machine;
pub mod object;
pub mod punched;
pub mod supervisor;
