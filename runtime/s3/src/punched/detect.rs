//! Telling a punched module from text, which may start with an H or an S too.

use lommon_field::CodePage;
use lommon_media::cards::Card;
use lommon_specs::s3::{PunchedCard, PunchedKind};

use super::{BLANK, image, keyed, verify_self_check};

/// Whether a punched module could start with this card: an H card, or else its first S card.
pub(crate) fn is_module_card(card: &Card) -> bool {
    is_marked(card) && matches!(kind_of(card), PunchedKind::HEADER | PunchedKind::SYMBOLS)
}

/// Whether the cards start like a module, and one of the first two passes its self-check.
pub(crate) fn starts_module(cards: &[Card]) -> bool {
    cards.first().is_some_and(is_module_card) && punched(cards).take(2).any(is_sound)
}

/// Whether the cards are more likely a faulty module than text: one that lacks its self-checks,
/// or whose first cards are lost or mispunched.
pub(crate) fn resembles_module(cards: &[Card]) -> bool {
    let is_record = |card: &Card| is_marked(card) && kind_of(card).name().is_some();
    let mut records = punched(cards).take_while(|card| is_record(card));
    let has_end = records.any(|card| kind_of(card) == PunchedKind::END);
    cards.first().is_some_and(is_module_card) && has_end
        || punched(cards)
            .take(2)
            .any(|card| is_record(card) && is_sound(card))
}

pub(super) fn kind_of(card: &Card) -> PunchedKind {
    let letter = CodePage::Cp037.decode(image(card)[0]).to_ascii_uppercase();
    PunchedKind(CodePage::Cp037.encode(letter).unwrap_or_default())
}

fn punched(cards: &[Card]) -> impl Iterator<Item = &Card> {
    cards.iter().filter(|card| !card.is_blank())
}

/// Whether it has a self-check, a name or a number.
fn is_marked(card: &Card) -> bool {
    let marks = &image(card)[PunchedCard::SELF_CHECK.start..];
    marks.iter().any(|&column| column != BLANK)
}

fn is_sound(card: &Card) -> bool {
    let keyed = keyed(card).map(|columns| Card::new(columns.to_vec(), card.place().clone()));
    keyed.is_ok_and(|card| verify_self_check(&card).is_ok())
}
