//! 96-column cards and the modules punched on them.

mod code;
mod detect;
mod ipl;
mod read;
mod self_check;
mod write;

use lommon_field::CodePage;
use lommon_media::cards::{self, Card, Format, Place};
use lommon_specs::s3::PunchedCard;

pub use code::{character, holes};
pub(crate) use detect::is_module_card;
pub(crate) use detect::{resembles_module, starts_module};
pub use ipl::{ipl_bytes, ipl_card};
pub use read::read_module;
pub(crate) use read::statement;
pub(crate) use self_check::{punch_self_check, verify_self_check};
pub use write::{punch, punch_member};

/// The columns of a card.
pub const COLUMNS: usize = PunchedCard::SIZE;

/// What a card holds, in EBCDIC.
pub type Image = [u8; COLUMNS];

pub(crate) const BLANK: u8 = CodePage::Cp037.blank();

/// Why a deck cannot be read or punched.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is no deck of 96-column cards.
    #[error(transparent)]
    Cards(#[from] cards::Error),
    /// A card does not agree with its self-check.
    #[error(
        "{place}, columns 86-88: the self-check is {punched:?}, but the other columns give {expected:?}; a column is mispunched"
    )]
    SelfCheck {
        /// The card.
        place: Place,
        /// What its self-check columns hold.
        punched: String,
        /// What they should.
        expected: String,
    },
    /// A card is out of place, or its record is wrong.
    #[error("{place}: {reason}")]
    Card {
        /// The card.
        place: Place,
        /// What is wrong with it.
        reason: String,
    },
    /// There are no cards.
    #[error("expected a punched module, found no cards")]
    Empty,
    /// A member cannot be put on cards.
    #[error("{name} cannot be punched: {reason}")]
    Unpunchable {
        /// The member.
        name: String,
        /// Why not.
        reason: String,
    },
}

/// Reads a deck of text or EBCDIC records. Lower case reads as upper, and a character that the
/// card code lacks is an error.
pub fn read_deck(file: &str, content: &[u8]) -> Result<Vec<Card>, Error> {
    let cards = Format::COLUMNS_96.read(file, content)?;
    let keyed = |card: &Card| Ok(Card::new(keyed(card)?.to_vec(), card.place().clone()));
    cards.iter().map(keyed).collect()
}

/// The columns of a card of any width, padded or cut to 96.
pub(crate) fn image(card: impl AsRef<[u8]>) -> Image {
    let card = card.as_ref();
    std::array::from_fn(|column| card.get(column).copied().unwrap_or(BLANK))
}

/// A card as the 64 characters can show it.
fn keyed(card: &Card) -> Result<Image, cards::Error> {
    let mut columns = image(card);
    for (byte, column) in columns.iter_mut().zip(1..) {
        let character = CodePage::Cp037.decode(*byte);
        let code = CodePage::Cp037.encode(character.to_ascii_uppercase());
        *byte = code
            .filter(|&code| holes(code).is_some())
            .ok_or_else(|| cards::Error::NoCode {
                place: card.place().clone(),
                column,
                character,
            })?;
    }
    Ok(columns)
}

#[cfg(test)]
mod tests;
