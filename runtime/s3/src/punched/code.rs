//! The 64 characters of a card, as holes and as six bits of a record.

use lommon_specs::s3::{CARD_CHARACTERS, COMPRESSION_CHARACTERS};

const SIX_BITS: u32 = 0b11_1111;

const HOLES: [Option<u8>; 256] = positions(CARD_CHARACTERS);
const BITS: [Option<u8>; 256] = positions(COMPRESSION_CHARACTERS);

const fn positions(characters: &[u8]) -> [Option<u8>; 256] {
    let mut positions = [None; 256];
    let mut index = 0;
    while index < characters.len() {
        positions[characters[index] as usize] = Some(index as u8);
        index += 1;
    }
    positions
}

/// The holes B, A, 8, 4, 2 and 1 of an EBCDIC character, as six bits, if a card has it.
pub fn holes(character: u8) -> Option<u8> {
    HOLES[usize::from(character)]
}

/// The EBCDIC character of some holes. Bits above the sixth are ignored.
pub fn character(holes: u8) -> u8 {
    CARD_CHARACTERS[usize::from(holes) % CARD_CHARACTERS.len()]
}

/// The four columns for three bytes.
pub(super) fn to_columns([high, middle, low]: [u8; 3]) -> [u8; 4] {
    let bits = u32::from_be_bytes([0, high, middle, low]);
    [18, 12, 6, 0].map(|shift| COMPRESSION_CHARACTERS[(bits >> shift & SIX_BITS) as usize])
}

/// The three bytes in four columns.
pub(super) fn from_columns(columns: [u8; 4]) -> [u8; 3] {
    let value = |column: u8| u32::from(BITS[usize::from(column)].unwrap_or(column)) & SIX_BITS;
    let bits = columns
        .into_iter()
        .fold(0, |bits, column| bits << 6 | value(column));
    let [_, high, middle, low] = bits.to_be_bytes();
    [high, middle, low]
}
