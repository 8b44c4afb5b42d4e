//! A card as a line of text.

use lommon_field::{CodePage, hex};

use super::{Error, Format, Place};

const TAB_STOPS: usize = 8;

/// The columns of a line, up to the last that is not blank.
pub(super) fn punch(format: Format, line: &str, place: &Place) -> Result<Vec<u8>, Error> {
    let line = line.trim_end();
    if let Some(bytes) = from_hex(line, format.columns) {
        return Ok(bytes);
    }
    let mut bytes = Vec::with_capacity(format.columns);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        if bytes.len() >= format.columns {
            return Err(Error::LongLine {
                place: place.clone(),
                length: bytes.len() + 1 + characters.count(),
                columns: format.columns,
            });
        }
        if character == '\t' {
            let stop = (bytes.len() + 1).next_multiple_of(TAB_STOPS);
            bytes.resize(stop, format.code_page.blank());
        } else {
            bytes.push(code(format, character).ok_or_else(|| Error::NoCode {
                place: place.clone(),
                column: bytes.len() + 1,
                character,
            })?);
        }
    }
    Ok(bytes)
}

/// The line that [`punch`] turns back into this card.
pub(super) fn line(format: Format, card: &[u8]) -> String {
    let shows = |&byte: &u8| code(format, format.code_page.decode(byte)) == Some(byte);
    if card.iter().all(shows) {
        return trimmed(card, format.code_page);
    }
    let mut card = card.to_vec();
    card.resize(card.len().max(format.columns), format.code_page.blank());
    format!("X'{}'", hex::encode(&card))
}

pub(super) fn trimmed(card: &[u8], code_page: CodePage) -> String {
    let last = card.iter().rposition(|&byte| byte != code_page.blank());
    let punched = &card[..last.map_or(0, |last| last + 1)];
    punched.iter().map(|&byte| code_page.decode(byte)).collect()
}

fn from_hex(line: &str, columns: usize) -> Option<Vec<u8>> {
    let quote = |c| keyed(c) == '\'';
    let quoted = line.strip_prefix(['X', 'x'])?;
    let digits = quoted.strip_prefix(quote)?.strip_suffix(quote)?;
    let bytes = hex::decode(digits).ok()?;
    let widths = [columns, Format::COLUMNS_80.columns];
    widths.contains(&bytes.len()).then_some(bytes)
}

fn code(format: Format, character: char) -> Option<u8> {
    match keyed(character) {
        key if key.is_control() => None,
        key if format.upper_case => format.code_page.encode(key.to_ascii_uppercase()),
        key => format.code_page.encode(key),
    }
}

/// The key that was pressed, where an editor has put something prettier in its place.
fn keyed(character: char) -> char {
    match character {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '‐' | '‑' | '–' | '−' => '-',
        '\u{A0}' | '\u{202F}' => ' ',
        character => character,
    }
}
