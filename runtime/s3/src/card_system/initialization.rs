//! System Initialization (SY21-0522 Part I).

use std::slice::Iter;

use lommon_field::statement::Line;
use lommon_field::{CodePage, hex};
use lommon_media::cards::Card;
use lommon_specs::s3::init::{CoreSize, GRAMMAR, Image as ImageCard, ImageNotation, Statement};
use lommon_specs::s3::{
    COMMUNICATION_AREA_ADDRESS, CommunicationArea, CommunicationAreaMut, DAY_CODES,
    ErrorHistoryCard, ErrorHistoryCardValue, HAMMER_ECHOES, INITIALIZED_HALT, MONTH_CODES,
    PAGE_SIZE, STANDARD_CHAIN, STANDARD_STORAGE_SIZE,
};

use super::{Error, communication_area, date_in};
use crate::punched::{self, BLANK, COLUMNS, Image};

type Area = [u8; CommunicationArea::SIZE];

/// What System Initialization leaves.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Initialized {
    /// All of storage, from address 0.
    pub storage: Vec<u8>,
    /// The W card.
    pub card: Image,
    /// The date that is printed on the card, as mmddyy.
    pub printed_date: Option<String>,
}

/// Runs System Initialization.
///
/// `earlier` is storage as the last program left it. Its error history and date go on the W card,
/// and its settings stay unless a card changes them. Without it, the machine has no history, and
/// the date is `today` (mmddyy) unless a card gives one.
pub fn initialize(
    cards: &[Card],
    earlier: Option<&[u8]>,
    today: &str,
) -> Result<Initialized, Error> {
    let before = earlier.map(communication_area).transpose()?;
    let mut area = before.copied().unwrap_or([0; _]);
    set_defaults(&mut area, today)?;
    obey(cards, &mut area)?;

    let history = CommunicationArea::from_array(before.unwrap_or(&area));
    let (card, printed_date) = (history_card(history)?, date_in(history));
    area[CommunicationArea::ERRORS].fill(0);
    area[CommunicationArea::HAMMER_ECHOES].fill(0);
    area[CommunicationArea::COPYRIGHT].fill(BLANK);
    Ok(Initialized {
        storage: storage_with(&area),
        card,
        printed_date,
    })
}

/// Fills the settings that storage has never been given.
fn set_defaults(area: &mut Area, today: &str) -> Result<(), Error> {
    let old = *area;
    let old = CommunicationArea::from_array(&old);
    if old.chain().iter().all(|&byte| byte == 0) {
        set_chain(area, &CodePage::Cp037.encode_text(STANDARD_CHAIN)?);
    }
    let mut area = CommunicationAreaMut::from_array(area);
    if date_in(old).is_none() {
        area.set_date(today)?;
    }
    if !CoreSize::ALL
        .iter()
        .any(|size| size.value() == u32::from(old.storage_size()))
    {
        area.set_storage_size(STANDARD_STORAGE_SIZE);
    }
    Ok(())
}

fn obey(cards: &[Card], bytes: &mut Area) -> Result<(), Error> {
    let mut cards = cards.iter();
    while let Some(card) = cards.next() {
        let text = card.text();
        if matches!(GRAMMAR.classify(&text), Line::Blank | Line::Comment) {
            continue;
        }
        let parsed = GRAMMAR.parse(card.place().number(), std::iter::once(text));
        let parsed = parsed.map_err(|error| Error::Statement {
            file: card.place().file().to_owned(),
            error: Box::new(error),
        })?;
        let mut area = CommunicationAreaMut::from_array(bytes);
        match parsed.statement {
            Statement::Image(image) => set_chain(bytes, &read_chain(&image, card, &mut cards)?),
            Statement::Date(statement) => {
                let date = statement.date;
                if !lommon_media::date::is_day(date.month, date.day, date.year) {
                    return Err(Error::Card {
                        place: card.place().clone(),
                        columns: 0..card.text().trim_end().chars().count(),
                        cause: format!("month {} has no day {}", date.month, date.day),
                    });
                }
                area.set_date(&format!("{:02}{:02}{:02}", date.month, date.day, date.year))?;
            }
            Statement::Core(core) => area.set_storage_size(core.size.value() as u8),
            Statement::Switch(switch) => {
                area.set_indicators(switched(area.view().indicators(), &switch.indicators));
            }
            _ => break,
        }
    }
    Ok(())
}

fn switched(indicators: u8, settings: &str) -> u8 {
    let masks = (0..u8::BITS).rev().map(|bit| 1 << bit);
    let set = |indicators, (setting, mask): (char, u8)| match setting {
        '1' => indicators | mask,
        '0' => indicators & !mask,
        _ => indicators,
    };
    settings.chars().zip(masks).fold(indicators, set)
}

fn set_chain(area: &mut Area, chain: &[u8]) {
    let image = &mut area[CommunicationArea::CHAIN];
    image.fill(BLANK);
    image[..chain.len()].copy_from_slice(chain);
}

/// The chain on the cards after an IMAGE statement.
fn read_chain(
    image: &ImageCard,
    statement: &Card,
    cards: &mut Iter<Card>,
) -> Result<Vec<u8>, Error> {
    let total = (image.length.value() * image.notation.value()) as usize;
    let mut columns = Vec::new();
    while columns.len() < total {
        let wanted = COLUMNS.min(total - columns.len());
        let card = cards.find(|card| !card.is_blank()).ok_or_else(|| {
            let cause = format_args!(
                "the chain takes {total} columns, and the cards end after {}",
                columns.len()
            );
            Error::card(statement, 0..statement.text().len(), cause)
        })?;
        let punched = &punched::image(card)[..wanted];
        let unfit = |&byte: &u8| match image.notation {
            ImageNotation::Hex => !CodePage::Cp037.decode(byte).is_ascii_hexdigit(),
            _ => byte == BLANK,
        };
        if let Some(at) = punched.iter().position(unfit) {
            let found = CodePage::Cp037.decode(punched[at]);
            let cause = format_args!(
                "expected the chain in {} to column {wanted}, found {found:?}",
                image.notation
            );
            return Err(Error::card(card, at..at + 1, cause));
        }
        if card.bytes().get(wanted).is_some_and(|&byte| byte != BLANK) {
            let cause = format_args!(
                "the chain goes on past its {} characters",
                image.length.value()
            );
            return Err(Error::card(card, wanted..wanted + 1, cause));
        }
        columns.extend(punched);
    }
    match image.notation {
        ImageNotation::Hex => Ok(hex::decode(&CodePage::Cp037.decode_text(&columns))?),
        _ => Ok(columns),
    }
}

fn history_card(area: CommunicationArea) -> Result<Image, Error> {
    let echoes = &area.hammer_echoes()[..ErrorHistoryCard::HAMMER_ECHOES.len() / 2];
    let positions: Vec<_> = echoes
        .iter()
        .map(|&address| print_position(address))
        .collect();
    let mut card = ErrorHistoryCardValue {
        errors: hex::encode(&area.as_bytes()[CommunicationArea::ERRORS]),
        hammer_echoes: hex::encode(&positions),
        ..Default::default()
    };
    if let Some(date) = date_in(area) {
        card.month = coded(MONTH_CODES, &date[..2]);
        card.day = coded(DAY_CODES, &date[2..4]);
        card.year = date[5..].to_owned();
    }
    Ok(punched::image(card.to_bytes()?))
}

/// The code for a month or a day, or nothing if there is no such one.
fn coded(codes: &str, digits: &str) -> String {
    let index = digits
        .parse()
        .ok()
        .and_then(|number: usize| number.checked_sub(1));
    index
        .and_then(|index| codes.chars().nth(index))
        .into_iter()
        .collect()
}

fn print_position(address: u8) -> u8 {
    let row = HAMMER_ECHOES
        .iter()
        .find(|row| (row.first..=row.last).contains(&address));
    match row {
        Some(row) => row.position + (address - row.first),
        None if address == 0 => 0,
        None => u8::MAX,
    }
}

fn storage_with(area: &Area) -> Vec<u8> {
    let pages = usize::from(CommunicationArea::from_array(area).storage_size()) + 1;
    let mut storage = INITIALIZED_HALT.to_vec();
    storage.resize(COMMUNICATION_AREA_ADDRESS, 0);
    storage.extend(area);
    storage.resize(pages * PAGE_SIZE, BLANK);
    storage
}
