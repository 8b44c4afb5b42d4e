//! Whole decks.

use lommon_media::cards::{self, Card, Format, Place};
use lommon_specs::s360::{OBJECT_CARD_MARK, Object, STACKER_RECORD_SIZE};

use super::{CARD_SIZE, Error, Fault, Item, Module, Reader, Record};

/// The modules and control statements in the content of `file`.
pub fn read(file: &str, content: &[u8]) -> Result<Vec<Item>, Error> {
    split(&read_cards(file, content)?)
}

/// The cards in the content of `file`: text, EBCDIC cards, or cards that were punched to tape and so
/// have a stacker code in front.
pub fn read_cards(file: &str, content: &[u8]) -> Result<Vec<Card>, cards::Error> {
    if !has_stacker_codes(content) {
        return Format::COLUMNS_80.read(file, content);
    }
    let file = std::sync::Arc::<str>::from(file);
    let records = content.chunks(STACKER_RECORD_SIZE).zip(1..);
    let card = |(record, number): (&[u8], _)| {
        let columns = record[STACKER_RECORD_SIZE - CARD_SIZE..].to_vec();
        Card::new(columns, Place::record(file.clone(), number))
    };
    Ok(records.map(card).collect())
}

/// Whether a file holds at least one object card.
pub fn is_deck(content: &[u8]) -> bool {
    let is_object = |card: &[u8]| !matches!(Object::new(card), Ok(Object::Other(_)));
    match read_cards("", content) {
        Ok(cards) => cards.iter().any(|card| is_object(card.bytes())),
        // It may be a deck that was cut short, of which reading will say more.
        Err(_) => content.chunks_exact(CARD_SIZE).any(is_object),
    }
}

/// A length can suit both kinds of record, so this looks at where the object cards' marks fall.
fn has_stacker_codes(content: &[u8]) -> bool {
    let marks = |size: usize| {
        let records = content.chunks_exact(size);
        records
            .filter(|record| record[size - CARD_SIZE] == OBJECT_CARD_MARK)
            .count()
    };
    content.len().is_multiple_of(STACKER_RECORD_SIZE)
        && marks(STACKER_RECORD_SIZE) > marks(CARD_SIZE)
}

/// Gathers cards into modules. Blank cards are dropped.
pub fn split(cards: &[Card]) -> Result<Vec<Item>, Error> {
    let at = |card: &Card, fault| Error::Card {
        place: card.place().clone(),
        fault,
    };
    let mut items = Vec::new();
    let mut reader = Reader::default();
    let mut open: Option<(Module, &Card)> = None;
    for card in cards.iter().filter(|card| !card.is_blank()) {
        let record = reader.read(card.bytes()).map_err(|fault| at(card, fault))?;
        if record == Record::Control {
            items.push(Item::Control(card.clone()));
            continue;
        }
        let mut module = open
            .take()
            .map_or_else(Module::default, |(module, _)| module);
        if reader.has_repaired() {
            module.repairs.push(card.place().clone());
        }
        match add(&mut module, record) {
            true => items.push(Item::Module(module)),
            false => open = Some((module, card)),
        }
    }
    match open {
        Some((_, last)) => Err(at(last, Fault::NoEnd)),
        None => Ok(items),
    }
}

/// Whether the record ends the module.
fn add(module: &mut Module, record: Record) -> bool {
    match record {
        Record::Symbols(symbols) => module.symbols.extend(symbols),
        Record::Text(text) | Record::Replacement(text) => module.text.push(text),
        Record::Relocations(relocations) => module.relocations.extend(relocations),
        Record::Debugging | Record::Control => {}
        Record::End { entry, length } => {
            module.entry = entry;
            let mut sections = module.symbols.iter_mut().filter(|it| it.is_section());
            if let Some(section) = sections.rfind(|section| section.length == 0) {
                section.length = length.unwrap_or(0);
            }
            return true;
        }
    }
    false
}
