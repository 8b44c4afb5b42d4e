//! Card decks.
//!
//! A deck is a file of EBCDIC records, or of text with one card on each line. A card that text
//! cannot show, such as an object card, is the line `X'…'` with two hex digits for each column.
//! That is longer than any card, so it is never mistaken for one.

mod detect;
mod text;

use std::fmt;
use std::sync::Arc;

use lommon_field::{CodePage, saved};

pub use detect::{is_lines, is_text};

/// The most cards in one deck.
const MOST_CARDS: usize = 1_000_000;

/// Why a file is no deck.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file looks like text, but is damaged.
    #[error("{file}: {reason}")]
    Encoding {
        /// The file's name.
        file: String,
        /// What is wrong with it.
        reason: String,
    },
    /// A line has more than blanks past the card's last column.
    #[error("{place}, column {}: the line is {length} columns long, and a card has {columns}", columns + 1)]
    LongLine {
        /// The line.
        place: Place,
        /// Its length, without trailing blanks.
        length: usize,
        /// The width of a card.
        columns: usize,
    },
    /// A character cannot be punched.
    #[error("{place}, column {column}: {character:?} (U+{:04X}) has no card code", u32::from(*character))]
    NoCode {
        /// The line.
        place: Place,
        /// From 1.
        column: usize,
        /// The character.
        character: char,
    },
    /// A file of EBCDIC records ends inside one.
    #[error(
        "{place}: the file looks like EBCDIC cards, but ends after {length} of {columns} columns"
    )]
    ShortRecord {
        /// The last record.
        place: Place,
        /// What there is of it.
        length: usize,
        /// The width of a card.
        columns: usize,
    },
    /// The deck goes on past the limit, at this card.
    #[error("{0}: a deck may have {MOST_CARDS} cards at most")]
    TooMany(Place),
}

/// Where a card came from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    file: Arc<str>,
    unit: &'static str,
    number: usize,
}

impl Place {
    /// A line of a text file, counted from 1.
    pub fn line(file: impl Into<Arc<str>>, number: usize) -> Self {
        Self {
            file: file.into(),
            unit: "line",
            number,
        }
    }

    /// A record of an EBCDIC file, counted from 1.
    pub fn record(file: impl Into<Arc<str>>, number: usize) -> Self {
        Self {
            unit: "record",
            ..Self::line(file, number)
        }
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The number of the line or the record.
    pub fn number(&self) -> usize {
        self.number
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} {}", self.file, self.unit, self.number)
    }
}

/// One card, and where it came from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Card {
    bytes: Vec<u8>,
    place: Place,
    code_page: CodePage,
}

impl Card {
    /// A card in code page 037, with a byte for each of its columns.
    pub fn new(bytes: Vec<u8>, place: Place) -> Self {
        Self {
            bytes,
            place,
            code_page: CodePage::Cp037,
        }
    }

    /// Every column, blank or not.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// A character for each column, up to the last that is not blank.
    pub fn text(&self) -> String {
        text::trimmed(&self.bytes, self.code_page)
    }

    /// Whether nothing is punched.
    pub fn is_blank(&self) -> bool {
        let blank = self.code_page.blank();
        self.bytes.iter().all(|&byte| byte == blank)
    }

    /// Its file, and its line or record.
    pub fn place(&self) -> &Place {
        &self.place
    }
}

impl AsRef<[u8]> for Card {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// The width and the code of a deck's cards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Format {
    columns: usize,
    code_page: CodePage,
    upper_case: bool,
}

impl Format {
    /// The cards of System/360, in code page 037.
    pub const COLUMNS_80: Self = Self {
        columns: 80,
        code_page: CodePage::Cp037,
        upper_case: false,
    };

    /// The cards of System/3, in code page 037. Records of 80 bytes are read too, and padded.
    pub const COLUMNS_96: Self = Self {
        columns: 96,
        ..Self::COLUMNS_80
    };

    /// Cards of any width, in code page 037.
    pub const fn new(columns: usize) -> Self {
        Self {
            columns,
            ..Self::COLUMNS_80
        }
    }

    /// The same in another code page.
    pub const fn code_page(self, code_page: CodePage) -> Self {
        Self { code_page, ..self }
    }

    /// The same, but `a` to `z` in lines of text are read as capitals. Records are never changed.
    pub const fn upper_case(self) -> Self {
        Self {
            upper_case: true,
            ..self
        }
    }

    /// The width of a card.
    pub const fn columns(self) -> usize {
        self.columns
    }

    /// Reads the content of `file`, which tells by itself whether it is records or text.
    pub fn read(self, file: &str, content: &[u8]) -> Result<Vec<Card>, Error> {
        if let Some(text) = detect::broken_into_lines(content, self) {
            self.read_lines(file.into(), text.as_bytes())
        } else if is_text(content) {
            self.read_lines(file.into(), content)
        } else if let Some(text) = detect::ebcdic_lines(content, self.code_page) {
            self.read_lines(file.into(), text.as_bytes())
        } else {
            self.read_records(file.into(), content)
        }
    }

    /// The card for one line of text.
    pub fn card(self, line: &str, place: Place) -> Result<Card, Error> {
        let bytes = text::punch(self, line, &place)?;
        Ok(self.padded(bytes, place))
    }

    /// The line of text for one card, without a line end.
    pub fn line(self, card: &[u8]) -> String {
        text::line(self, card)
    }

    /// The content of a `.cards` file.
    pub fn to_text(self, cards: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
        let lines = cards.into_iter().map(|card| self.line(card.as_ref()));
        lines.map(|line| line + "\n").collect()
    }

    fn read_lines(self, file: Arc<str>, content: &[u8]) -> Result<Vec<Card>, Error> {
        let text = saved::decode(content).map_err(|reason| Error::Encoding {
            file: file.to_string(),
            reason: reason.to_string(),
        })?;
        let lines = text.lines();
        if lines.clone().nth(MOST_CARDS).is_some() {
            return Err(Error::TooMany(Place::line(file, MOST_CARDS + 1)));
        }
        let card = |(line, number)| self.card(line, Place::line(file.clone(), number));
        lines.zip(1..).map(card).collect()
    }

    fn read_records(self, file: Arc<str>, content: &[u8]) -> Result<Vec<Card>, Error> {
        let columns = detect::record_length(content, self);
        let place = |number| Place::record(file.clone(), number);
        let (whole, length) = (content.len() / columns, content.len() % columns);
        if length > 0 {
            return Err(Error::ShortRecord {
                place: place(whole + 1),
                length,
                columns,
            });
        }
        if whole > MOST_CARDS {
            return Err(Error::TooMany(place(MOST_CARDS + 1)));
        }
        let records = content.chunks(columns).zip(1..);
        let cards = records.map(|(record, number)| self.padded(record.to_vec(), place(number)));
        Ok(cards.collect())
    }

    fn padded(self, mut bytes: Vec<u8>, place: Place) -> Card {
        bytes.resize(self.columns, self.code_page.blank());
        Card {
            bytes,
            place,
            code_page: self.code_page,
        }
    }
}

#[cfg(test)]
mod tests;
