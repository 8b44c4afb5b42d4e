//! The card system's programs (SY21-0522).

mod initialization;
mod logout;
mod maintenance;
mod numbering;

use std::fmt::Display;
use std::ops::Range;

use lommon_media::cards::{Card, Place};
use lommon_specs::s3::{COMMUNICATION_AREA_ADDRESS, CommunicationArea};

pub use initialization::{Initialized, initialize};
pub use logout::{Logout, log_out};
pub use maintenance::{Maintained, Run, maintain};
pub use numbering::{Numbering, number, punch_self_checks};

/// Why a program could not go on. The original would halt.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A card is wrong or out of place.
    #[error("{place}, {}: {cause}", name_columns(columns))]
    Card {
        /// The card.
        place: Place,
        /// The columns at fault, counted from 0.
        columns: Range<usize>,
        /// What is wrong with them.
        cause: String,
    },
    /// A control card cannot be read.
    #[error("{file}: {error}")]
    Statement {
        /// Its deck.
        file: String,
        /// Its line, and what is wrong.
        error: Box<lommon_field::statement::Error>,
    },
    /// A deck that is needed has no modules.
    #[error("the program deck holds no module")]
    NoModule,
    /// A storage image does not reach an area that is needed.
    #[error("the storage image has {length} bytes, and ends before {area} at {:04X}-{:04X}", addresses.start, addresses.end - 1)]
    ShortImage {
        /// Its bytes.
        length: usize,
        /// What was to be read.
        area: &'static str,
        /// Where that is.
        addresses: Range<usize>,
    },
    /// A value does not fit its columns.
    #[error(transparent)]
    Field(#[from] lommon_field::Error),
}

impl Error {
    fn card(card: &Card, columns: Range<usize>, cause: impl Display) -> Self {
        Self::Card {
            place: card.place().clone(),
            columns,
            cause: cause.to_string(),
        }
    }
}

fn name_columns(columns: &Range<usize>) -> String {
    match columns.len() {
        1 => format!("column {}", columns.end),
        _ => format!("columns {}-{}", columns.start + 1, columns.end),
    }
}

/// The `N` bytes of a storage image at `address`.
fn area_of<'a, const N: usize>(
    storage: &'a [u8],
    area: &'static str,
    address: usize,
) -> Result<&'a [u8; N], Error> {
    let bytes = storage.get(address..).and_then(|rest| rest.first_chunk());
    bytes.ok_or(Error::ShortImage {
        length: storage.len(),
        area,
        addresses: address..address.saturating_add(N),
    })
}

fn communication_area(storage: &[u8]) -> Result<&[u8; CommunicationArea::SIZE], Error> {
    area_of(
        storage,
        "the communication area",
        COMMUNICATION_AREA_ADDRESS,
    )
}

/// The date in a communication area, if that is a positive number of six digits.
fn date_in(area: CommunicationArea) -> Option<String> {
    let number = area.date_number().ok()?.units();
    (number > 0).then(|| format!("{number:06}"))
}

#[cfg(test)]
mod tests;
