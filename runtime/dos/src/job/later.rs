//! Tells the statements of later releases from mistakes.

use lommon_field::statement::Error;
use lommon_specs::dos::{LATER_OPERANDS, LATER_WORDS};

/// Why a grammar refused a statement.
pub(crate) fn explain(error: &Error) -> String {
    let verb = error.verb.as_deref();
    let mut words = error.cards.iter().flat_map(|card| words(card));
    let later = words.find_map(|word| Some((replacement(verb, &word)?, word)));
    match later {
        Some(("", word)) => format!("{word} belongs to a later release of DOS"),
        Some((instead, word)) => format!("{word} belongs to a later release of DOS; use {instead}"),
        None => error.message.clone(),
    }
}

/// Whether a card is one such as `/+`, which could be taken for data.
pub(super) fn is_later_delimiter(card: &str) -> bool {
    let first = card.split(' ').next().unwrap_or_default();
    first.starts_with('/') && replacement(None, first).is_some()
}

/// A delimiter, or else the words of a card's verb and operands.
fn words(card: &str) -> Vec<String> {
    if is_later_delimiter(card) {
        return card.split(' ').take(1).map(String::from).collect();
    }
    let fields = card.trim_start_matches('/').split_whitespace().take(2);
    let words = fields.flat_map(|field| field.split(|it: char| !it.is_ascii_alphanumeric()));
    words.map(str::to_uppercase).collect()
}

/// If only later releases know a word, what this one has for it, which may be nothing.
fn replacement(verb: Option<&str>, word: &str) -> Option<&'static str> {
    let anywhere = LATER_WORDS.iter().map(|row| (row.word, row.instead));
    let operands = LATER_OPERANDS.iter().filter(|row| Some(row.verb) == verb);
    let mut known = anywhere.chain(operands.map(|row| (row.word, row.instead)));
    known.find_map(|(later, instead)| (later == word).then_some(instead))
}
