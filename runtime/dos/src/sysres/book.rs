//! Books, which the source statement library keeps without their blanks (Figure 11).

use lommon_field::CodePage;
use lommon_s360::object::CARD_SIZE;
use lommon_specs::dos::{BookRun, COMPRESSED_CARD_DATA};

use super::{Entry, Error, Library, Member};
use crate::CardImage;
use crate::printout::image;

/// The byte that follows the last run.
const END: u8 = 0;

/// A book's name as statements write it.
pub(crate) fn full_name(sublibrary: impl std::fmt::Display, name: &str) -> String {
    format!("{sublibrary}.{name}")
}

pub(crate) fn member(name: &str, cards: &[CardImage]) -> Result<Member, Error> {
    let mut data: Vec<u8> = cards.iter().flat_map(runs).flatten().collect();
    data.push(END);
    Member::new(Library::Source, Entry::named(name), data)
}

/// A card's runs, each a [`BookRun`] and its characters.
fn runs(card: &CardImage) -> impl Iterator<Item = Vec<u8>> {
    let blank = CodePage::Cp037.blank();
    let longest = usize::from(BookRun(u8::MAX).blanks());
    let mut rest = &card[..];
    std::iter::from_fn(move || {
        let characters = rest
            .iter()
            .take(longest)
            .take_while(|&&it| it != blank)
            .count();
        let (text, after) = rest.split_at(characters);
        let blanks = after
            .iter()
            .take(longest)
            .take_while(|&&it| it == blank)
            .count();
        rest = &after[blanks..];
        let run = BookRun::default()
            .with_characters_wrapping(characters as u8)
            .with_blanks_wrapping(blanks as u8);
        (run.0 != END).then(|| [&[run.0], text].concat())
    })
}

/// Adds the columns of the runs in `data`, unless these are cut short or lack their end.
fn expand_into(mut data: &[u8], columns: &mut Vec<u8>) -> Option<()> {
    loop {
        let (&first, rest) = data.split_first()?;
        if first == END {
            return Some(());
        }
        let (text, rest) = rest.split_at_checked(BookRun(first).characters().into())?;
        let blanks = BookRun(first).blanks().into();
        columns.extend(text);
        columns.extend(std::iter::repeat_n(CodePage::Cp037.blank(), blanks));
        data = rest;
    }
}

fn whole_cards(columns: &[u8]) -> Option<Vec<CardImage>> {
    let (cards, rest) = columns.as_chunks::<CARD_SIZE>();
    rest.is_empty().then(|| cards.to_vec())
}

/// The cards of a book's blocks.
pub(super) fn expand(data: &[u8]) -> Option<Vec<CardImage>> {
    let mut columns = Vec::new();
    expand_into(data, &mut columns)?;
    whole_cards(&columns)
}

/// A book as `CMPRSD` punches it: whole runs from column 2 of each card.
pub(crate) fn compress_deck(cards: &[CardImage]) -> Vec<CardImage> {
    let mut parts: Vec<Vec<u8>> = Vec::new();
    for run in cards.iter().flat_map(runs) {
        match parts.last_mut() {
            Some(part) if part.len() + run.len() <= COMPRESSED_CARD_DATA => part.extend(run),
            _ => parts.push(run),
        }
    }
    let card = |part: &Vec<u8>| image(&[&[CodePage::Cp037.blank()], &part[..], &[END]].concat());
    parts.iter().map(card).collect()
}

/// The reverse of [`compress_deck`].
pub(crate) fn expand_deck(cards: &[CardImage]) -> Option<Vec<CardImage>> {
    let mut columns = Vec::new();
    for card in cards {
        expand_into(&card[1..], &mut columns)?;
    }
    whole_cards(&columns)
}
