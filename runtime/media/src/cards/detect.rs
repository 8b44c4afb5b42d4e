//! Telling a deck's form from its content.

use lommon_field::{CodePage, saved};
use lommon_specs::s360::ObjectCardType;

use super::Format;

/// What old editors put after a file's last line.
const END_OF_FILE: char = '\u{1A}';
/// Enough of a file to tell its form.
const SAMPLE: usize = 64 << 10;
const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

/// Whether a file is text as people save it, and not EBCDIC or binary records.
pub fn is_text(content: &[u8]) -> bool {
    let sample = &content[..content.len().min(SAMPLE)];
    let marked = |mark: &&[u8]| sample.starts_with(mark);
    BYTE_ORDER_MARKS.iter().any(marked)
        || is_plain_utf8(content)
        || is_unmarked_utf16(sample)
        || (sample.iter().map(|&byte| evidence(byte)).sum::<i32>() > 0 && !has_object_card(sample))
}

/// The text of a file that is EBCDIC in lines, as `iconv` and z/OS UNIX write it, and not in records.
pub(super) fn ebcdic_lines(content: &[u8], code_page: CodePage) -> Option<String> {
    const NEW_LINE: char = '\u{85}';
    let typed = |&byte: &u8| match code_page.decode(byte) {
        NEW_LINE => Some('\n'),
        spacing @ ('\n' | '\r' | '\t') => Some(spacing),
        character => (!character.is_control()).then_some(character),
    };
    typed(content.last()?).filter(|&last| last == '\n')?;
    content.iter().map(typed).collect()
}

/// Whether a file is text with its own lines. Any other needs [`Format::read`] to find its cards.
#[doc(hidden)]
pub fn is_lines(content: &[u8]) -> bool {
    is_text(content) && unbroken(content).is_none()
}

/// The characters of text cards with no line ends, as a transfer leaves them that only translates.
fn unbroken(content: &[u8]) -> Option<Vec<char>> {
    if content.iter().any(u8::is_ascii_control) || !is_text(content) {
        return None;
    }
    let line = saved::decode(content).ok()?;
    let characters = Vec::from_iter(line.strip_suffix('\n')?.chars());
    let is_cards = |width| characters.len() > width && characters.len().is_multiple_of(width);
    let widths = [Format::COLUMNS_80, Format::COLUMNS_96].map(|format| format.columns);
    widths.into_iter().any(is_cards).then_some(characters)
}

/// The text of a file that is [`unbroken`], with a line for each card.
pub(super) fn broken_into_lines(content: &[u8], format: Format) -> Option<String> {
    let characters = unbroken(content)?;
    let code = |&character: &char| format.code_page.encode(character).unwrap_or_default();
    let width = record_length(&Vec::from_iter(characters.iter().map(code)), format);
    let cards = characters.chunks(width);
    Some(cards.flat_map(|card| card.iter().chain(&['\n'])).collect())
}

/// An object deck's data may be anything, ASCII text included.
fn has_object_card(sample: &[u8]) -> bool {
    let cards = sample.chunks(Format::COLUMNS_80.columns);
    let mut types = cards.filter_map(|card| Some(u32::from_be_bytes(*card.first_chunk()?)));
    types.any(|code| ObjectCardType(code).name().is_some())
}

/// A card of EBCDIC punctuation is valid UTF-8 too, but has neither an ASCII blank nor a line end.
fn is_plain_utf8(content: &[u8]) -> bool {
    let typed = |c: char| !c.is_ascii_control() || c.is_ascii_whitespace() || c == END_OF_FILE;
    str::from_utf8(content).is_ok_and(|text| {
        let narrow = text.len() < Format::COLUMNS_80.columns;
        text.chars().all(typed) && (narrow || text.contains([' ', '\n', '\r']))
    })
}

fn is_unmarked_utf16(sample: &[u8]) -> bool {
    let (pairs, _) = sample.as_chunks();
    let typed = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    [u16::from_le_bytes, u16::from_be_bytes].iter().any(|unit| {
        let ascii = |&&pair: &&[u8; 2]| u8::try_from(unit(pair)).is_ok_and(typed);
        pairs.iter().filter(ascii).count() * 4 > pairs.len() * 3
    })
}

/// 1 if the byte speaks for text, -1 if for records, and 0 if it is common in both.
fn evidence(byte: u8) -> i32 {
    let ebcdic = CodePage::Cp037.decode(byte);
    let typed = byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match (typed, ebcdic) {
        (false, _) | (_, ' ') => -1,
        _ if ebcdic.is_ascii_graphic() => 0,
        _ => 1,
    }
}

/// The length of the records in a deck of EBCDIC cards: its format's, or else 80.
pub(super) fn record_length(content: &[u8], format: Format) -> usize {
    let (wide, narrow) = (format.columns, Format::COLUMNS_80.columns);
    let blank = format.code_page.blank();
    // The share of records that start, as most cards do, with a punch after a blank.
    let fit = |length: usize| {
        let starts = (0..content.len()).step_by(length).skip(1);
        let clean = |&at: &usize| content[at - 1] == blank && content[at] != blank;
        starts.clone().filter(clean).count() as f64 / starts.len().max(1) as f64
    };
    // The share that end in a sequence number, which leaves no blank there.
    let numbered = |length: usize| {
        let is_digit = |&byte: &u8| format.code_page.decode(byte).is_ascii_digit();
        let has_number = |record: &&[u8]| record.iter().rev().take(3).all(is_digit);
        let records = content.chunks_exact(length);
        records.clone().filter(has_number).count() as f64 / records.len().max(1) as f64
    };
    let divides = |length| content.len().is_multiple_of(length);
    let is_narrow = match (divides(narrow), divides(wide)) {
        (false, _) => false,
        (true, _) if numbered(narrow) > numbered(wide) + 0.5 => true,
        (true, false) => fit(narrow) >= fit(wide),
        (true, true) => fit(narrow) > fit(wide) + 0.5,
    };
    if is_narrow { narrow } else { wide }
}
