//! InstructionSet.

use super::Checker;
use crate::fault::Place;
use crate::{model, syntax};

pub(super) fn instruction_set(
    _syntax: &syntax::instruction::InstructionSet,
    _place: &Place,
    _checker: &mut Checker<'_>,
) -> Option<model::instruction::InstructionSet> {
    None
}
