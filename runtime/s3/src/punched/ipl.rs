//! Cards that the 5424 reads in IPL mode, eight bits to a byte.

use lommon_specs::s3::{CARD_CHARACTERS, IPL_EXCEPTIONS, IplCard};

use super::{Image, character, holes};

const BYTES: usize = IplCard::CHARACTERS.end;
const TIER: usize = IplCard::SIZE - BYTES;

/// The 64 bytes that an IPL-mode read takes from a card.
pub fn ipl_bytes(card: &Image) -> [u8; BYTES] {
    let card = IplCard::from_array(card);
    std::array::from_fn(|index| {
        let extra = holes(card.extra_holes()[index % TIER]).unwrap_or(0);
        byte(card.characters()[index], extra >> shift(index) & 0b11)
    })
}

/// The card from which an IPL-mode read takes these bytes.
pub fn ipl_card(bytes: &[u8; BYTES]) -> Image {
    let mut card = IplCard::BLANK;
    let mut extra = [0; TIER];
    for (index, &wanted) in bytes.iter().enumerate() {
        let mut punches =
            (0..=0b11).flat_map(|pair| CARD_CHARACTERS.iter().map(move |&c| (c, pair)));
        let found = punches.find(|&(character, pair)| byte(character, pair) == wanted);
        let (character, pair) = found.expect("64 characters and two holes give every byte");
        card[index] = character;
        extra[index % TIER] |= pair << shift(index);
    }
    card[IplCard::EXTRA_HOLES].copy_from_slice(&extra.map(character));
    card
}

/// Where a byte's two extra holes are among their column's six.
fn shift(index: usize) -> u8 {
    if index < TIER { 2 } else { 0 }
}

/// The byte for a character and its two extra holes.
fn byte(character: u8, pair: u8) -> u8 {
    let exception = IPL_EXCEPTIONS.iter().find(|row| row.character == character);
    match exception {
        Some(row) if pair & 0b10 != 0 => row.byte ^ (pair & 0b01) << 6,
        _ => character ^ pair << 6,
    }
}
