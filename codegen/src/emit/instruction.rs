//! InstructionSet.

use proc_macro2::TokenStream;

use crate::model::instruction::InstructionSet;

pub(super) fn instruction_set(_model: &InstructionSet) -> TokenStream {
    TokenStream::new()
}
