//! Undoing what editors and word processors do to the characters of a line.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

const TAB_STOPS: usize = 8;

/// The text with each accent joined to its letter, as code pages have it. macOS writes them apart.
#[inline]
pub fn composed(text: String) -> String {
    match text.is_ascii() {
        true => text,
        false => text.nfc().collect(),
    }
}

/// A line as a keypunch would have it: a character for each column, up to the last that is not
/// blank, with no tabs and none of a word processor's characters.
pub fn keyed(line: &str) -> Cow<'_, str> {
    if line.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return line.trim_end().into();
    }
    let mut columns = Vec::new();
    for character in line.trim_end().chars() {
        match character {
            '\t' => columns.resize((columns.len() + 1).next_multiple_of(TAB_STOPS), ' '),
            _ => columns.extend(key(character)),
        }
    }
    while columns.pop_if(|column| *column == ' ').is_some() {}
    String::from_iter(columns).into()
}

/// The key that a character stands for. A page break or an invisible mark takes no column.
pub fn key(character: char) -> Option<char> {
    Some(match character {
        '\u{C}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => return None,
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '\u{2010}'..='\u{2014}' | '\u{2212}' => '-',
        blank if blank.is_whitespace() => ' ',
        other => other,
    })
}
