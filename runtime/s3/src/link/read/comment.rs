//! Comments that were meant as operands.

use lommon_field::statement::{ErrorKind, Grammar, Parsed};

/// The first word of a statement's comment, if a comma in place of the blank before it would have
/// made it an operand.
pub(crate) fn lost_operand<S>(grammar: &Grammar<S>, parsed: &Parsed<S>) -> Option<String> {
    let comment = parsed.comment.as_deref()?.trim();
    let (last, earlier) = parsed.cards.split_last()?;
    let operands = last.trim_end().strip_suffix(comment)?.trim_end();
    let word = comment.trim_start_matches(',').split_whitespace().next()?;
    let joined = format!("{operands},{}", word.trim_end_matches(','));
    let is_operand = match grammar.parse(parsed.line, earlier.iter().chain([&joined])) {
        Ok(longer) => longer.comment.is_none(),
        Err(error) => error.kind == ErrorKind::Duplicate,
    };
    is_operand.then(|| word.to_owned())
}
