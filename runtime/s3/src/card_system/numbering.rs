//! Making a deck fit for Program Maintenance: headers, numbers, counts and self-checks.

use std::collections::HashMap;
use std::ops::Range;

use lommon_field::CodePage;
use lommon_media::cards::Card;
use lommon_specs::s3::{
    END_SEQUENCE, HeaderCard, HeaderCardMut, HeaderCardValue, HeaderKind, ProgramCard,
    ProgramCardMut, RPG_COMPONENT, USER_PHASE_MODULE,
};

use super::Error;
use super::maintenance::card::{Kind, Known, digits};
use crate::punched::{self, BLANK, Image, punch_self_check};

/// The columns that numbering fills.
const MARKS: Range<usize> = ProgramCard::SELF_CHECK.start..ProgramCard::SIZE;

/// What goes on the header card of a deck that has none.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Numbering {
    /// The program number, of up to 11 characters.
    pub program: String,
    /// The component ID, of one character.
    pub component: String,
    /// The module ID, of two characters. Further decks count on from it.
    pub module: String,
    /// The component's version, of two digits.
    pub version: String,
    /// The modification level of the component and the module, of two digits.
    pub level: String,
}

impl Default for Numbering {
    fn default() -> Self {
        Self {
            program: "USER".to_owned(),
            component: "A".to_owned(),
            module: "01".to_owned(),
            version: "01".to_owned(),
            level: "00".to_owned(),
        }
    }
}

struct Module {
    header: Known,
    /// Its other cards, of which the last is its end card.
    cards: Vec<Known>,
}

/// Joins decks into one program deck, and fills in its numbers, counts and self-checks.
///
/// A header card starts a module, whose last card is its end card. A deck that does not start
/// with a header is given one.
pub fn number(decks: &[Vec<Card>], numbering: &Numbering) -> Result<Vec<Image>, Error> {
    let mut modules = Vec::new();
    for deck in decks {
        split(deck, numbering, &mut modules)?;
    }
    let mut totals = HashMap::new();
    let mut numbered = Vec::new();
    for module in &modules {
        let (cards, count) = number_module(module)?;
        let total = totals.entry(component_of(&module.header)).or_insert(0);
        *total += if module.header.is_user_phase() {
            0
        } else {
            count
        };
        numbered.push(cards);
    }
    for (module, cards) in modules.iter().zip(&mut numbered) {
        if module.header.header().kind() == HeaderKind::COMPONENT {
            let total = totals[&component_of(&module.header)];
            let set = HeaderCardMut::from_array(&mut cards[0])
                .set_component_count(&format!("{total:04}"));
            let cause =
                format_args!("the component has {total} cards, which is too many to count here");
            set.map_err(|_| module.header.halt(HeaderCard::COMPONENT_COUNT, cause))?;
        }
    }
    let mut deck = numbered.concat();
    deck.iter_mut().for_each(punch_self_check);
    Some(deck)
        .filter(|deck| !deck.is_empty())
        .ok_or(Error::NoModule)
}

/// Punches the self-check of each card, and changes nothing else. Cards that never have one, such
/// as `/*` and statements, stay as they are.
pub fn punch_self_checks(cards: &[Card]) -> Vec<Image> {
    let punch = |card: &Card| {
        let Known {
            kind, mut image, ..
        } = Known::new(card);
        let is_marked = image[MARKS].iter().any(|&column| column != BLANK);
        if is_marked && kind != Kind::EndOfFile || kind == Kind::PtfHeader {
            punch_self_check(&mut image);
        }
        image
    };
    cards.iter().map(punch).collect()
}

fn component_of(card: &Known) -> (String, String) {
    let header = card.header();
    (header.program().to_string(), header.component().to_string())
}

/// Adds the modules of a deck. Blank cards and `/*` cards are left out.
fn split(deck: &[Card], numbering: &Numbering, modules: &mut Vec<Module>) -> Result<(), Error> {
    let earlier = modules.len();
    for card in deck.iter().filter(|card| !card.is_blank()) {
        let known = Known::new(card);
        if known.kind == Kind::EndOfFile {
            continue;
        }
        if known.kind == Kind::Header {
            modules.push(Module {
                header: known,
                cards: Vec::new(),
            });
            continue;
        }
        if known.is_loose() && known.image[MARKS].iter().any(|&column| column != BLANK) {
            return Err(known.halt(MARKS, "numbering would punch over what these columns hold"));
        }
        if modules.len() == earlier {
            let header = Card::new(
                new_header(numbering, modules)?.to_vec(),
                card.place().clone(),
            );
            modules.push(Module {
                header: Known::new(&header),
                cards: Vec::new(),
            });
        }
        let last = modules.len() - 1;
        modules[last].cards.push(known);
    }
    Ok(())
}

fn new_header(numbering: &Numbering, before: &[Module]) -> Result<Image, Error> {
    let ours = (numbering.program.clone(), numbering.component.clone());
    let has_component = before
        .iter()
        .any(|module| component_of(&module.header) == ours);
    let is_user_phase =
        numbering.component == RPG_COMPONENT && numbering.module == USER_PHASE_MODULE;
    let module = match before.last() {
        Some(previous) if !is_user_phase => module_after(&previous.header, &numbering.module)?,
        _ => numbering.module.clone(),
    };
    let header = HeaderCardValue {
        program: numbering.program.clone(),
        component: numbering.component.clone(),
        component_version: numbering.version.clone(),
        component_level: numbering.level.clone(),
        module,
        level: numbering.level.clone(),
        kind: HeaderKind::COMPONENT,
        ..Default::default()
    };
    let mut image = punched::image(header.to_bytes()?);
    if has_component || is_user_phase {
        HeaderCardMut::from_array(&mut image).set_kind(HeaderKind::MODULE);
    }
    Ok(image)
}

/// The ID for the module after this one: `wanted` if that is higher, or else the next that is free.
fn module_after(previous: &Known, wanted: &str) -> Result<String, Error> {
    let previous_id = previous.view().module();
    let is_higher = |id: &String| {
        let codes = CodePage::Cp037.encode_text(id);
        codes.is_ok_and(|codes| codes.as_slice() > previous_id.as_bytes())
    };
    let lettered =
        ('A'..='Z').flat_map(|first| ('A'..='Z').map(move |last| format!("{first}{last}")));
    let numbered = (0..100).map(|number| format!("{number:02}"));
    let mut ids = std::iter::once(wanted.to_owned())
        .chain(lettered)
        .chain(numbered);
    ids.find(is_higher).ok_or_else(|| {
        let cause =
            format_args!("no module ID comes after {previous_id}, and another deck follows");
        previous.halt(HeaderCard::MODULE, cause)
    })
}

/// The cards of a module, and the count for its header.
fn number_module(Module { header, cards }: &Module) -> Result<(Vec<Image>, usize), Error> {
    let Some((end, body)) = cards.split_last() else {
        return Err(header.halt(
            HeaderCard::SEQUENCE,
            "no card follows this header to be its end card",
        ));
    };
    // PTFs just before the end card are outside the body, unless the old count took them in.
    let old_count = digits(header.header().module_count()).unwrap_or(0);
    let is_added = |card: &&Known| card.is_ptf() && card.sequence + 2 > old_count;
    let length = body.len() - body.iter().rev().take_while(is_added).count();
    let count = length + 2;

    let mut images = vec![header.image];
    let mut number = 0;
    for (index, card) in body.iter().enumerate() {
        number = (number + 1).max(if index < length { 0 } else { card.sequence });
        if number >= END_SEQUENCE || index < length && number + 2 > END_SEQUENCE {
            return Err(card.halt(
                ProgramCard::SEQUENCE,
                "a module can count 999 cards at most",
            ));
        }
        images.push(marked(card, header, number)?);
    }
    images.push(marked(end, header, END_SEQUENCE)?);
    HeaderCardMut::from_array(&mut images[0]).set_module_count(&format!("{count:03}"))?;
    Ok((images, count))
}

/// A card with its module's IDs and its number. One that had a level or a PTF number keeps it.
fn marked(card: &Known, header: &Known, number: u16) -> Result<Image, Error> {
    let mut image = card.image;
    let start = if card.view().level().is_empty() {
        ProgramCard::LEVEL.start
    } else {
        ProgramCard::LEVEL.end
    };
    image[start..].copy_from_slice(&header.image[start..]);
    ProgramCardMut::from_array(&mut image).set_sequence(&format!("{number:03}"))?;
    Ok(image)
}
