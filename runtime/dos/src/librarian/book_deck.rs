//! The cards that follow CATALS: from BKEND to BKEND, or from MACRO to MEND (Figure 67).

use lommon_field::Message;
use lommon_field::statement::Line;
use lommon_media::cards::Card;
use lommon_s360::object::CARD_SIZE;
use lommon_specs::dos::book::{Bkend, GRAMMAR, Statement};
use lommon_specs::dos::maint::{self, Book};
use lommon_specs::dos::{LIBRARIAN_SEQUENCE_DIGITS, maint_messages as messages};

use super::select::book_name;
use crate::CardImage;
use crate::printout::image;
use crate::sysres::book;

/// Takes a book's cards from `cards`, whether or not it is sound.
pub(super) fn read(cards: &mut &[Card], name: &Book) -> Result<Vec<CardImage>, Message> {
    let is_blank = |card: &&Card| card.is_blank();
    *cards = &cards[cards.iter().take_while(is_blank).count()..];
    let bkend = Statement::Bkend(Bkend::default());
    let header = cards.first().map(|card| GRAMMAR.parse_line(&card.text()));
    let cause = match header.map(|parsed| parsed.map(|it| it.statement)) {
        Some(Ok(Statement::Macro)) => return Ok(images(take_through(cards, &Statement::Mend)?)),
        Some(Ok(Statement::Bkend(header))) => {
            return checked(take_through(cards, &bkend)?, &header, name);
        }
        Some(Err(error)) if error.verb.is_some() => {
            take_through(cards, &bkend)?;
            error.message
        }
        _ => {
            skip_to_statement(cards);
            format!(
                "a book starts with {} or {}",
                bkend.verb(),
                Statement::Macro.verb()
            )
        }
    };
    Err(messages::invalid_header(cause))
}

/// Passes over a book, if one comes next.
pub(super) fn skip(cards: &mut &[Card]) {
    let trailer = match cards.first().map(|card| GRAMMAR.parse_line(&card.text())) {
        Some(Ok(header)) if header.statement == Statement::Macro => Statement::Mend,
        Some(Ok(header)) if header.statement != Statement::Mend => header.statement,
        _ => return,
    };
    // With no trailer there is nothing left to read, and the statement has been reported already.
    let _ = take_through(cards, &trailer);
}

fn images(cards: &[Card]) -> Vec<CardImage> {
    cards.iter().map(|card| image(card.bytes())).collect()
}

fn skip_to_statement(cards: &mut &[Card]) {
    let is_data = |card: &&Card| maint::GRAMMAR.classify(&card.text()) != Line::Statement;
    *cards = &cards[cards.iter().take_while(is_data).count()..];
}

/// The header, the trailer and the cards between them.
fn take_through<'a>(cards: &mut &'a [Card], trailer: &Statement) -> Result<&'a [Card], Message> {
    let is_trailer = |card: &Card| {
        let text = card.text();
        let verb = match GRAMMAR.classify(&text) {
            Line::Statement => GRAMMAR.parse_line(&text).map(|it| it.statement.verb()),
            _ => return false,
        };
        verb.map_or_else(
            |error| error.verb.as_deref() == Some(trailer.verb()),
            |it| it == trailer.verb(),
        )
    };
    let length = cards
        .iter()
        .skip(1)
        .position(is_trailer)
        .map(|index| index + 2);
    let (book, rest) = cards.split_at(length.unwrap_or(cards.len()));
    *cards = rest;
    length
        .map(|_| book)
        .ok_or_else(|| messages::no_trailer(trailer.verb()))
}

/// The book between two BKEND cards, checked as the first asks.
fn checked(deck: &[Card], header: &Bkend, name: &Book) -> Result<Vec<CardImage>, Message> {
    if let Some(other) = header.book.as_ref().filter(|book| *book != name) {
        let cause = format!("it names {}, not {}", book_name(other), book_name(name));
        return Err(messages::invalid_header(cause));
    }
    if let Some(count) = header.count.filter(|&count| count as usize != deck.len()) {
        return Err(messages::count_error(count, deck.len()));
    }
    let cards = images(&deck[1..deck.len() - 1]);
    let number = |card: &CardImage| card[CARD_SIZE - LIBRARIAN_SEQUENCE_DIGITS..].to_vec();
    let falls = |pair: &[CardImage]| number(&pair[0]) >= number(&pair[1]);
    if let Some(index) = cards.windows(2).position(falls).filter(|_| header.sequence) {
        return Err(messages::sequence_error(deck[index + 2].place()));
    }
    match header.compressed {
        None => Ok(cards),
        Some(_) => book::expand_deck(&cards)
            .ok_or_else(|| messages::invalid_member("its cards are not in compressed form")),
    }
}
