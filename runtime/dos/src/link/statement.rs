//! What a card is, and the message that a faulty statement draws (Chart 34).

use lommon_field::Message;
use lommon_field::statement::{Error, ErrorKind};
use lommon_media::cards::Card;
use lommon_specs::dos::link::{GRAMMAR, PhaseOrigin, Statement};
use lommon_specs::dos::{link_job, link_messages};
use lommon_specs::s360::{OBJECT_CARD_MARK, ObjectCardType};

/// The type in columns 1 to 4, if column 1 marks an object card.
pub(crate) fn object_type(card: &Card) -> Option<ObjectCardType> {
    let columns = card
        .bytes()
        .first_chunk()
        .filter(|it| it[0] == OBJECT_CARD_MARK)?;
    Some(ObjectCardType(u32::from_be_bytes(*columns)))
}

/// Whether job control would have kept the card from the linkage editor: a blank card, `/*`, or an
/// INCLUDE with no operand.
pub(super) fn is_filler(card: &Card) -> bool {
    if object_type(card).is_some() {
        return false;
    }
    let text = card.text();
    let job_control = link_job::GRAMMAR.parse_line(&text).map(|it| it.statement);
    is_blank(&text) || job_control == Ok(link_job::Statement::EndOfData) || starts_deck(&text)
}

/// Whether a card holds no more than a sequence number.
fn is_blank(card: &str) -> bool {
    GRAMMAR.classify(card) == lommon_field::statement::Line::Blank
}

/// Whether it is an INCLUDE with no operand.
pub(crate) fn starts_deck(card: &str) -> bool {
    matches!(parse(card), Ok(Statement::Include(it)) if it.module.is_none() && it.sections.is_empty())
}

pub(super) fn parse(card: &str) -> Result<Statement, Message> {
    if !card.starts_with([' ', '\t']) {
        return Err(link_messages::unknown_card(
            "a statement leaves column 1 blank",
        ));
    }
    let statement = GRAMMAR
        .parse_line(card)
        .map_err(|error| message(card, &error))?
        .statement;
    match &statement {
        Statement::Phase(phase)
            if matches!(phase.origin, PhaseOrigin::Absolute { address: ..0 }) =>
        {
            Err(link_messages::empty_operand(
                "nothing stands before the minus sign",
            ))
        }
        Statement::Phase(phase) if !phase.noauto && operands(card).len() > 2 => {
            Err(link_messages::noauto_expected())
        }
        Statement::Include(it) if it.sections.is_empty() && operands(card).len() > 1 => Err(
            link_messages::bad_delimiter("a list in brackets must follow the comma"),
        ),
        _ => Ok(statement),
    }
}

fn operands(card: &str) -> Vec<&str> {
    card.split_whitespace()
        .nth(1)
        .unwrap_or_default()
        .split(',')
        .collect()
}

/// A sound statement with the faulty one's verb, so that the grammar alone spells the verbs.
fn kind(error: &Error) -> Option<Statement> {
    let verb = error.verb.as_ref()?;
    let samples = ["A,*", "MAP", ""].map(|operands| format!(" {verb} {operands}"));
    let parsed = samples
        .iter()
        .find_map(|sample| GRAMMAR.parse_line(sample).ok());
    parsed.map(|parsed| parsed.statement)
}

fn message(card: &str, error: &Error) -> Message {
    let cause = &error.message;
    let operands = operands(card);
    let is_empty = |it: &&str| it.is_empty() || it.starts_with('(') || it.ends_with(['+', '-']);
    match (kind(error), error.kind) {
        (None, _) => link_messages::unknown_card(cause),
        (Some(Statement::Action(_)), _) => link_messages::bad_action(cause),
        (_, ErrorKind::PastLastColumn) => link_messages::past_last_column(cause),
        (_, ErrorKind::TooLong) => link_messages::long_name(cause),
        (Some(Statement::Phase(_)), _) if operands.iter().take(2).any(is_empty) => {
            link_messages::empty_operand(cause)
        }
        (_, ErrorKind::BadNumber | ErrorKind::OutOfRange) => link_messages::bad_number(cause),
        (Some(Statement::Phase(_)), _) => match operands[..] {
            [name, origin, _, ..] if parse(&with_operands(error, name, origin)).is_ok() => {
                link_messages::noauto_expected()
            }
            [_, origin, ..] if origin.contains(['+', '-']) => link_messages::bad_number(cause),
            _ => link_messages::bad_delimiter(cause),
        },
        (Some(Statement::Include(_)), ErrorKind::TooMany) => link_messages::long_list(cause),
        _ => link_messages::bad_delimiter(cause),
    }
}

fn with_operands(error: &Error, name: &str, origin: &str) -> String {
    format!(
        " {} {name},{origin}",
        error.verb.as_deref().unwrap_or_default()
    )
}
