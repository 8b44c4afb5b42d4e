//! Grammar.

use super::Checker;
use crate::fault::Place;
use crate::{model, syntax};

pub(super) fn grammar(
    _syntax: &syntax::grammar::Grammar,
    _place: &Place,
    _checker: &mut Checker<'_>,
) -> Option<model::grammar::Grammar> {
    None
}
