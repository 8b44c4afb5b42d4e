//! The System/3 assembler.
