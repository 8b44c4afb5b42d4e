//! Reading a punched module (SY21-0530 Chart AG).

use std::fmt::Display;

use lommon_field::CodePage;
use lommon_media::cards::Card;
use lommon_specs::s3::maint::{GRAMMAR, Statement};
use lommon_specs::s3::{
    DirectoryEntryValue, HeaderRecord, LibraryKind, LoadTextRecord, PunchedCard, PunchedKind,
    SECTOR_SIZE,
};

use super::code::from_columns;
use super::detect::kind_of;
use super::write::SEQUENCE_LIMIT;
use super::{BLANK, Error, keyed, verify_self_check};
use crate::library::Module;
use crate::object::RECORD_SIZE;

/// A card that has passed its self-check.
struct Record<'a> {
    card: &'a Card,
    bytes: [u8; RECORD_SIZE],
    /// The deck's name and the card's number, if it has one.
    sequence: Option<(String, usize)>,
}

impl<'a> Record<'a> {
    fn read(card: &'a Card) -> Result<Self, Error> {
        let columns = keyed(card)?;
        let view = PunchedCard::from_array(&columns);
        let checked = verify_self_check(&Card::new(columns.to_vec(), card.place().clone()));
        if checked.is_err() && view.self_check().iter().all(|&column| column == BLANK) {
            let reason = "columns 86-88 have no self-check; \
                          `lommon s3 cards number --self-check-only` punches them";
            return Err(wrong(card, reason));
        }
        checked?;
        let (groups, _) = view.data().as_chunks();
        let data = groups.iter().copied().flat_map(from_columns);
        let mut bytes = [view.kind().0; RECORD_SIZE];
        bytes[1..].copy_from_slice(&Vec::from_iter(data));
        let number = view.sequence().to_string().parse().ok();
        Ok(Self {
            card,
            bytes,
            sequence: number.map(|number| (view.deck().to_string(), number)),
        })
    }

    fn kind(&self) -> PunchedKind {
        PunchedKind(self.bytes[0])
    }
}

/// The `$MAINT` statement on a card, if it has one.
pub(crate) fn statement(card: &Card) -> Option<Statement> {
    let parsed = GRAMMAR.parse_line(&card.text());
    parsed.ok().map(|parsed| parsed.statement)
}

/// Reads the module at the start of `cards`, with its COPY and CEND statements if it has them.
/// Also gives the number of cards that it took.
pub fn read_module(cards: &[Card]) -> Result<(Module, usize), Error> {
    let first = cards.first().ok_or(Error::Empty)?;
    let start = usize::from(matches!(statement(first), Some(Statement::Copy(_))));
    let (mut records, mut used) = (Vec::new(), start);
    while records.last().map(Record::kind) != Some(PunchedKind::END) {
        let ended = || {
            wrong(
                &cards[used - 1],
                "the deck ends here, before the module's E card",
            )
        };
        let card = cards.get(used).ok_or_else(ended)?;
        used += 1;
        if !card.is_blank() {
            records.push(next_record(card, &records)?);
        }
    }
    let blanks = cards[used..]
        .iter()
        .take_while(|card| card.is_blank())
        .count();
    if cards.get(used + blanks).and_then(statement) == Some(Statement::Cend) {
        used += blanks + 1;
    }
    Ok((assemble(&records)?, used))
}

fn wrong(card: &Card, reason: impl Display) -> Error {
    Error::Card {
        place: card.place().clone(),
        reason: reason.to_string(),
    }
}

/// Reads a card, and checks that it may come after those `before` it.
fn next_record<'a>(card: &'a Card, before: &[Record]) -> Result<Record<'a>, Error> {
    use PunchedKind as Kind;
    let is_load =
        |first: &Record| header(first).is_some_and(|entry| entry.library == LibraryKind::LOAD);
    let allowed: &[Kind] = match before.last().map(Record::kind) {
        None => &[Kind::HEADER, Kind::SYMBOLS],
        Some(Kind::HEADER) if is_load(&before[0]) => &[Kind::TEXT, Kind::SYMBOLS],
        Some(Kind::HEADER) => &[Kind::SYMBOLS],
        Some(Kind::SYMBOLS) => &[Kind::SYMBOLS, Kind::TEXT, Kind::END],
        Some(_) => &[Kind::TEXT, Kind::END],
    };
    if !allowed.contains(&kind_of(card)) {
        let letter = |kind: &Kind| CodePage::Cp037.decode(kind.0).to_string();
        let expected = allowed.iter().map(letter).collect::<Vec<_>>().join(" or ");
        let found = letter(&kind_of(card));
        let reason = format_args!(
            "expected {expected} in column 1, found {found:?}; a module's cards go H, S, T, E"
        );
        return Err(wrong(card, reason));
    }
    let record = Record::read(card)?;
    check_number(&record, before)?;
    Ok(record)
}

/// Cards of one name are numbered by ones or by tens.
fn check_number(record: &Record, before: &[Record]) -> Result<(), Error> {
    let previous = before.last().and_then(|record| record.sequence.as_ref());
    let (Some((deck, number)), Some((previous_deck, previous))) = (&record.sequence, previous)
    else {
        return Ok(());
    };
    let mut numbers = before
        .iter()
        .chain([record])
        .flat_map(|record| &record.sequence);
    let step = if numbers.all(|(_, number)| number.is_multiple_of(10)) {
        10
    } else {
        1
    };
    if deck == previous_deck && *number != (previous + step) % SEQUENCE_LIMIT {
        let reason = format_args!(
            "card {number} follows card {previous} (columns 93-96); a card is missing or out of order"
        );
        return Err(wrong(record.card, reason));
    }
    Ok(())
}

fn header(record: &Record) -> Option<DirectoryEntryValue> {
    let entry = HeaderRecord::from_array(&record.bytes).entry().to_value();
    entry.ok().filter(|_| record.kind() == PunchedKind::HEADER)
}

/// The module in a run of records that ends with its E record.
fn assemble(records: &[Record]) -> Result<Module, Error> {
    let entry = header(&records[0]);
    let body = &records[usize::from(records[0].kind() == PunchedKind::HEADER)..];
    if let Some(entry) = entry
        .clone()
        .filter(|_| body[0].kind() == PunchedKind::TEXT)
    {
        let data = load_sectors(&entry, body)?;
        return Ok(Module { entry, data });
    }
    let bytes: Vec<_> = body.iter().flat_map(|record| record.bytes).collect();
    let mut module = Module::from_records(&bytes).map_err(|error| {
        wrong(
            body[0].card,
            format_args!("in the module that starts here, {error}"),
        )
    })?;
    // An H card in another layout, such as IBM's own, is passed over: the S cards say enough.
    let is_ours = |entry: &DirectoryEntryValue| {
        entry.library == LibraryKind::OBJECT && entry.total_sectors == module.entry.total_sectors
    };
    if let Some(entry) = entry.filter(is_ours) {
        module.entry = entry;
    }
    Ok(module)
}

fn load_sectors(entry: &DirectoryEntryValue, body: &[Record]) -> Result<Vec<u8>, Error> {
    let mut data = Vec::new();
    for record in body
        .iter()
        .filter(|record| record.kind() == PunchedKind::TEXT)
    {
        let view = LoadTextRecord::from_array(&record.bytes);
        let text = view.text().get(..=usize::from(view.last_offset()));
        data.extend(text.ok_or_else(|| wrong(record.card, "its text is longer than a card's"))?);
        let (found, expected) = (
            view.last_address(),
            entry.link_address.wrapping_add((data.len() - 1) as u16),
        );
        if found != expected {
            let reason = format_args!(
                "its text ends at {found:04X}, not {expected:04X}; a card is missing or out of order"
            );
            return Err(wrong(record.card, reason));
        }
    }
    let (found, expected) = (data.len(), usize::from(entry.total_sectors) * SECTOR_SIZE);
    if found != expected {
        let reason =
            format_args!("the H card promises {expected} bytes, and the T cards hold {found}");
        return Err(wrong(body[body.len() - 1].card, reason));
    }
    Ok(data)
}
