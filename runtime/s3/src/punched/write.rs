//! Punching a member (SY21-0530 Chart AE).

use std::fmt::Display;

use lommon_field::CodePage;
use lommon_media::cards::{Card, Format, Place};
use lommon_specs::s3::maint::Statement;
use lommon_specs::s3::{
    DirectoryEntryValue, HeaderRecordValue, LoadEndRecordValue, LoadTextRecord,
    LoadTextRecordValue, PunchedCard, PunchedKind, SECTOR_SIZE, deck_statements,
};

use super::code::to_columns;
use super::{BLANK, Error, Image, keyed, punch_self_check, statement};
use crate::library::{Library, Member, Module, Retain, Source};
use crate::object::RECORD_SIZE;

/// Card numbers start again from 0 here.
pub(super) const SEQUENCE_LIMIT: usize =
    10usize.pow((PunchedCard::SEQUENCE.end - PunchedCard::SEQUENCE.start) as u32);

/// The deck of a module: COPY, H, its records and CEND. The cards carry the start of
/// `sequence_name`, or else of the module's name.
pub fn punch(
    module: &Module,
    retain: Retain,
    sequence_name: Option<&str>,
) -> Result<Vec<Image>, Error> {
    let name = &module.entry.name;
    let records = records(module, retain).map_err(|error| unpunchable(name, error))?;
    let deck = line(name, sequence_name.unwrap_or(name))?;
    let records = records.as_chunks().0.iter().zip(1..);
    let cards = records.map(|(record, number)| card(record, &deck, number));
    framed(module.library(), name, retain, cards.collect())
}

/// The deck of any member, which `$MAINT` and `pack put` read back.
pub fn punch_member(member: &Member, retain: Retain) -> Result<Vec<Image>, Error> {
    match member {
        Member::Module(module) => punch(module, retain, None),
        Member::Source(source) | Member::Procedure(source) => framed(
            member.library(),
            &source.name,
            retain,
            source_cards(source)?,
        ),
    }
}

fn framed(
    library: Library,
    name: &str,
    retain: Retain,
    body: Vec<Image>,
) -> Result<Vec<Image>, Error> {
    let copy = deck_statements::copy(library, retain.word(), name);
    let mut deck = vec![line(name, &copy.text)?];
    deck.extend(body);
    deck.push(line(name, &deck_statements::end().text)?);
    Ok(deck)
}

fn source_cards(source: &Source) -> Result<Vec<Image>, Error> {
    let card = |(line, number): (&Vec<u8>, usize)| {
        let card = Card::new(line.clone(), Place::line(source.name.as_str(), number));
        if statement(&card) == Some(Statement::Cend) {
            let reason = format_args!("line {number} would end its deck");
            return Err(unpunchable(&source.name, reason));
        }
        Ok(keyed(&card)?)
    };
    source.lines.iter().zip(1..).map(card).collect()
}

fn line(name: &str, text: &str) -> Result<Image, Error> {
    let card = Format::COLUMNS_96.card(text, Place::line(name, 1));
    let image = card.and_then(|card| keyed(&card));
    image.map_err(|_| unpunchable(name, format_args!("the card code cannot spell {text:?}")))
}

fn unpunchable(name: &str, reason: impl Display) -> Error {
    Error::Unpunchable {
        name: name.to_owned(),
        reason: reason.to_string(),
    }
}

/// The H record and those that follow it.
fn records(module: &Module, retain: Retain) -> lommon_field::Result<Vec<u8>> {
    let sectors = module.data.len().div_ceil(SECTOR_SIZE);
    let entry = DirectoryEntryValue {
        disk_address: 0,
        total_sectors: u16::try_from(sectors).unwrap_or(u16::MAX),
        attributes: (module.entry.attributes).with_permanent(retain != Retain::Temporary),
        ..module.entry.clone()
    };
    let kind = PunchedKind::HEADER;
    let mut records = HeaderRecordValue { kind, entry }.to_bytes()?;
    if module.library() == Library::Object {
        for record in module.data.chunks(RECORD_SIZE) {
            records.extend(record);
            if PunchedKind(record[0]) == PunchedKind::END {
                break;
            }
        }
        return Ok(records);
    }
    let mut data = module.data.clone();
    data.resize(sectors * SECTOR_SIZE, 0);
    let mut next = module.entry.link_address;
    for piece in data.chunks(LoadTextRecord::TEXT.len()) {
        next = next.wrapping_add(piece.len() as u16);
        let mut record = LoadTextRecordValue {
            last_offset: piece.len() as u8 - 1,
            last_address: next.wrapping_sub(1),
            ..Default::default()
        };
        record.text[..piece.len()].copy_from_slice(piece);
        record.append_to(&mut records)?;
    }
    let end = LoadEndRecordValue {
        start_address: module.entry.start_address,
        ..Default::default()
    };
    end.append_to(&mut records)?;
    Ok(records)
}

fn card([kind, data @ ..]: &[u8; RECORD_SIZE], deck: &Image, number: usize) -> Image {
    let data: Vec<_> = data
        .as_chunks()
        .0
        .iter()
        .copied()
        .flat_map(to_columns)
        .collect();
    let digits = format!(
        "{:01$}",
        number % SEQUENCE_LIMIT,
        PunchedCard::SEQUENCE.len()
    );
    let digits: Vec<_> = digits
        .chars()
        .flat_map(|digit| CodePage::Cp037.encode(digit))
        .collect();
    let mut card = [BLANK; _];
    card[PunchedCard::KIND].fill(*kind);
    card[PunchedCard::DATA].copy_from_slice(&data);
    card[PunchedCard::DECK].copy_from_slice(&deck[..PunchedCard::DECK.len()]);
    card[PunchedCard::SEQUENCE].copy_from_slice(&digits);
    punch_self_check(&mut card);
    card
}
