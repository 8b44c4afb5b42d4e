//! Decks in which statements and object modules stand side by side.

use lommon_field::saved;
use lommon_field::statement::{self, ErrorKind, Grammar, Parsed};
use lommon_media::cards::{self, Card, Format, Place};
use lommon_specs::s3::{self, Attributes};

use crate::link::{Error, Input};
use crate::object::{self, ObjectModule, RECORD_SIZE};
use crate::punched;

const FORMAT: Format = Format::COLUMNS_96;

/// Cards that cannot be used, and how many they are.
pub(crate) struct Unreadable {
    pub(crate) error: Error,
    pub(crate) cards: usize,
    /// What the parser said, if they are a statement.
    pub(crate) syntax: Option<Box<statement::Error>>,
}

impl Unreadable {
    pub(super) fn new(error: Error, cards: usize) -> Self {
        Self {
            error,
            cards,
            syntax: None,
        }
    }
}

/// A module that was read from cards.
pub(super) struct CardModule {
    pub(super) input: Input,
    /// Those of its H card.
    pub(super) attributes: Attributes,
    pub(super) cards: usize,
}

/// The statement that starts on the first of `cards`.
pub(crate) fn statement_at<S>(
    grammar: &Grammar<S>,
    cards: &[Card],
) -> Result<Parsed<S>, Unreadable> {
    let is_stray = |error: &statement::Error| {
        error.kind == ErrorKind::Continuation
            && error
                .cards
                .last()
                .is_some_and(|card| !card.trim_end().ends_with(','))
    };
    grammar
        .parse(0, cards.iter().map(Card::text))
        .map_err(|error| {
            let card = &cards[error.line.min(cards.len() - 1)];
            let place = format!("{}, column {}", card.place(), error.column);
            Unreadable {
                error: Error::at(place, &error.message),
                // A card that failed to continue the statement is to be read on its own.
                cards: (error.cards.len() - usize::from(is_stray(&error))).max(1),
                syntax: Some(Box::new(error)),
            }
        })
}

/// The cards of a file. In a text file, a statement may be wider than a card, and an object file
/// may have been copied in between two lines. Each of its records then becomes a card.
pub(crate) fn read_deck(file: &str, bytes: &[u8]) -> Result<Vec<Card>, Error> {
    if !cards::is_lines(bytes) && !is_mixed(bytes) {
        return Ok(FORMAT.read(file, bytes)?);
    }
    let (mut cards, mut rest, mut line) = (Vec::new(), bytes, 0);
    while !rest.is_empty() {
        let (text, tail) = rest.split_at(module_start(rest).unwrap_or(rest.len()));
        let text = saved::decode(text).map_err(|error| Error::at(file, error))?;
        for text in text.lines() {
            line += 1;
            cards.push(wide_card(text, Place::line(file, line))?);
        }
        let (module, tail) = tail.split_at(object::first_length(tail));
        if !module.is_empty() {
            let place = Place::line(file, line + 1);
            ObjectModule::read(module).map_err(|error| Error::at(&place, error))?;
            cards.extend(
                module
                    .chunks(RECORD_SIZE)
                    .map(|record| record_card(record, &place)),
            );
        }
        rest = tail;
    }
    Ok(cards)
}

/// Whether a file holds both lines of statements and the records of a module.
pub(super) fn is_mixed(bytes: &[u8]) -> bool {
    let is_statements = |text: &[u8]| text.starts_with(b"//") || text.starts_with(b"*");
    let mut rest = bytes;
    while object::is_object(rest) {
        rest = &rest[object::first_length(rest)..];
    }
    if rest.len() < bytes.len() {
        return is_statements(rest);
    }
    module_start(bytes).is_some_and(|start| cards::is_text(&bytes[..start]))
}

/// The first line of `bytes` that starts with the S record of a module.
fn module_start(bytes: &[u8]) -> Option<usize> {
    let line_ends = bytes.iter().enumerate().filter(|(_, byte)| **byte == b'\n');
    let mut starts = std::iter::once(0).chain(line_ends.map(|(index, _)| index + 1));
    starts.find(|&start| starts_module(&bytes[start..]))
}

fn starts_module(bytes: &[u8]) -> bool {
    let Ok(s3::Object::Symbols(record)) = s3::Object::new(bytes) else {
        return false;
    };
    matches!(record.fields().next(), Some(Ok(s3::EslField::Module(_))))
}

fn record_card(record: &[u8], place: &Place) -> Card {
    let mut bytes = record.to_vec();
    bytes.resize(FORMAT.columns(), lommon_field::CodePage::Cp037.blank());
    Card::new(bytes, place.clone())
}

fn wide_card(line: &str, place: Place) -> Result<Card, Error> {
    match FORMAT.card(line, place.clone()) {
        Err(cards::Error::LongLine { .. }) if line.starts_with("//") || line.starts_with('*') => {
            let characters: Vec<char> = saved::keyed(line).chars().collect();
            let mut bytes = Vec::new();
            for piece in characters.chunks(FORMAT.columns()) {
                bytes.extend(
                    FORMAT
                        .card(&String::from_iter(piece), place.clone())?
                        .bytes(),
                );
            }
            Ok(Card::new(bytes, place))
        }
        card => Ok(card?),
    }
}

/// Whether a module starts here: punched, or with one plain record on each card.
pub(super) fn is_module(cards: &[Card]) -> bool {
    let is_copy = |card: &Card| {
        let text = card.text().to_ascii_uppercase();
        text.split_whitespace().nth(1) == Some("COPY")
    };
    match cards {
        [card, ..] if starts_module(card.bytes()) || punched::is_module_card(card) => true,
        [card, rest @ ..] if is_copy(card) => {
            let next = rest.iter().find(|card| !card.is_blank());
            next.is_some_and(punched::is_module_card)
        }
        _ => false,
    }
}

/// The module that starts on the first of `cards`.
pub(super) fn module_at(cards: &[Card]) -> Result<CardModule, Unreadable> {
    let place = cards[0].place();
    let unreadable = |error| {
        let rest = cards[1..]
            .iter()
            .take_while(|card| !card.text().starts_with('/'));
        Unreadable::new(error, 1 + rest.count())
    };
    let (records, attributes, used) = if starts_module(cards[0].bytes()) {
        let records = plain_records(cards);
        let used = records.len() / RECORD_SIZE;
        (records, Attributes::default(), used)
    } else {
        let (member, used) =
            punched::read_module(cards).map_err(|error| unreadable(error.into()))?;
        (member.data, member.entry.attributes, used)
    };
    let module =
        ObjectModule::read(&records).map_err(|error| unreadable(Error::at(place, error)))?;
    let place = place.to_string();
    Ok(CardModule {
        input: Input { module, place },
        attributes,
        cards: used,
    })
}

fn plain_records(cards: &[Card]) -> Vec<u8> {
    let mut records = Vec::new();
    for record in cards.iter().map(|card| &card.bytes()[..RECORD_SIZE]) {
        records.extend(record);
        if !matches!(
            s3::Object::new(record),
            Ok(s3::Object::Symbols(_) | s3::Object::Text(_))
        ) {
            break;
        }
    }
    records
}

/// The modules of an object file or a punched deck, and none if the file is something else.
pub(crate) fn modules_of(file: &str, bytes: &[u8]) -> Result<Vec<Input>, Error> {
    let input = |module| Input {
        module,
        place: file.to_owned(),
    };
    let as_records = object::is_object(bytes).then(|| object::read(bytes));
    if let Some(Ok(modules)) = as_records {
        return Ok(modules.into_iter().map(input).collect());
    }
    let cards = FORMAT.read(file, bytes).unwrap_or_default();
    let (mut rest, mut inputs) = (cards.as_slice(), Vec::new());
    while is_module(rest) {
        match module_at(rest) {
            Ok(module) => {
                inputs.push(module.input);
                rest = &rest[module.cards..];
            }
            Err(_) if as_records.is_some() => break,
            Err(unreadable) => return Err(unreadable.error),
        }
    }
    match as_records {
        Some(Err(error)) if inputs.is_empty() || !rest.is_empty() => Err(Error::at(file, error)),
        _ => Ok(inputs),
    }
}
