//! The System/360 assembler.
