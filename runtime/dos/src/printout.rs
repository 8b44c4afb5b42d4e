//! What a system program prints, logs and punches.

use std::fmt;

use lommon_field::Message;
use lommon_media::cards::{Card, Place};
use lommon_s360::object::CARD_SIZE;

/// The 80 EBCDIC columns of a card.
pub type CardImage = [u8; CARD_SIZE];

/// What leads a printed line that starts a page.
pub(crate) const NEW_PAGE: char = '\x0C';

/// How many messages of one run suggest a like name. Each search reads a whole directory.
pub(crate) const MOST_HINTS: usize = 20;

/// The results of one run of the linkage editor or of a librarian program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Printout {
    /// The lines for SYSLST. A form feed leads one that starts a page.
    pub printed: Vec<String>,
    /// The lines for SYSLOG.
    pub logged: Vec<String>,
    /// The cards for SYSPCH.
    pub punched: Vec<CardImage>,
    /// The numbered messages, which are also among the lines.
    pub messages: Vec<Notice>,
    /// Whether the job should be cancelled.
    pub failed: bool,
}

/// A numbered message, and the card that drew it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// IBM's number, such as `2122I`.
    pub id: &'static str,
    /// The cause.
    pub text: String,
    /// Where the card came from.
    pub place: Option<Place>,
}

impl Notice {
    pub(crate) fn new(message: Message, card: Option<&Card>) -> Self {
        Self {
            id: message.id,
            text: message.text,
            place: card.map(|card| card.place().clone()),
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{} {}", self.id, self.text)
    }
}

/// A card's first 80 columns, with blanks for any that it lacks.
pub(crate) fn image(columns: &[u8]) -> CardImage {
    let mut image = [lommon_field::CodePage::Cp037.blank(); CARD_SIZE];
    let length = columns.len().min(CARD_SIZE);
    image[..length].copy_from_slice(&columns[..length]);
    image
}

/// A library member's cards, which give `name` as their file.
pub(crate) fn numbered(name: &str, images: &[CardImage]) -> Vec<Card> {
    let name = std::sync::Arc::<str>::from(name);
    let card = |(image, number): (&CardImage, _)| {
        Card::new(image.to_vec(), Place::record(name.clone(), number))
    };
    images.iter().zip(1..).map(card).collect()
}
