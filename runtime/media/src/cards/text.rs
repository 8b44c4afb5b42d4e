//! A card as a line of text.

use lommon_field::{CodePage, hex, saved};

use super::{Error, Format, Place};

/// The columns of a line, up to the last that is not blank.
pub(super) fn punch(format: Format, line: &str, place: &Place) -> Result<Vec<u8>, Error> {
    let line = saved::keyed(line);
    if let Some(bytes) = from_hex(&line, format.columns) {
        return Ok(bytes);
    }
    let mut bytes = Vec::with_capacity(format.columns);
    for character in line.chars() {
        if bytes.len() >= format.columns {
            return Err(Error::LongLine {
                place: place.clone(),
                length: line.chars().count(),
                columns: format.columns,
            });
        }
        bytes.push(code(format, character).ok_or_else(|| Error::NoCode {
            place: place.clone(),
            column: bytes.len() + 1,
            character,
        })?);
    }
    Ok(bytes)
}

/// The line that [`punch`] turns back into this card.
pub(super) fn line(format: Format, card: &[u8]) -> String {
    let shows = |&byte: &u8| {
        let key = saved::key(format.code_page.decode(byte));
        key.and_then(|key| code(format, key)) == Some(byte)
    };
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
    let quoted = line.strip_prefix(['X', 'x'])?;
    let digits = quoted.strip_prefix('\'')?.strip_suffix('\'')?;
    let bytes = hex::decode(digits).ok()?;
    let widths = [columns, Format::COLUMNS_80.columns];
    widths.contains(&bytes.len()).then_some(bytes)
}

fn code(format: Format, character: char) -> Option<u8> {
    match character {
        key if key.is_control() => None,
        key if format.upper_case => format.code_page.encode(key.to_ascii_uppercase()),
        key => format.code_page.encode(key),
    }
}
