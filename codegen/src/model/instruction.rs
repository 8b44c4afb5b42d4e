//! InstructionSet.

pub(crate) struct InstructionSet {}
