//! Files of records, read and written as streams.
//!
//! ```
//! use lommon_field::framing::Framing;
//! use lommon_media::records::{Layout, Reader};
//!
//! let file: &[u8] = b"\x00\x06\x00\x00\xC8\xC9";
//! let mut reader = Reader::new("hi.dat", file, Layout::new(Framing::Rdw, None))?;
//! assert_eq!(reader.next_record()?.map(|record| record.bytes), Some(&b"\xC8\xC9"[..]));
//! # Ok::<(), lommon_media::records::Error>(())
//! ```

mod reader;
mod window;
mod writer;

use std::fmt::{self, Display};

use lommon_field::CodePage;
use lommon_field::framing::Framing;

pub use reader::Reader;
pub use writer::Writer;

use crate::cards;

/// How the records of a file lie in it.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    framing: Framing,
    size: Option<usize>,
    code_page: CodePage,
}

impl Layout {
    /// `size` is that of every record, if they all have one. Cards without one have 80 columns.
    pub fn new(framing: Framing, size: Option<usize>) -> Self {
        Self {
            framing,
            size: size.filter(|&size| size > 0),
            code_page: CodePage::Cp037,
        }
    }

    /// The same, with another code page for cards that are lines of text.
    #[must_use]
    pub fn code_page(self, code_page: CodePage) -> Self {
        Self { code_page, ..self }
    }

    fn cards(self) -> cards::Format {
        let format = self.size.map(cards::Format::new);
        let format = format.unwrap_or(cards::Format::COLUMNS_80);
        format.code_page(self.code_page)
    }
}

/// One record of a file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Record<'a> {
    /// Without its descriptor word. The last of a file that was cut off may be short.
    pub bytes: &'a [u8],
    /// Where it is.
    pub place: Place,
    /// Whether it starts a block although it would have fitted in the one before.
    pub starts_block: bool,
}

/// Where a record is in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// From 1.
    pub number: u64,
    /// The offset of its first byte. A line of text has none.
    pub offset: Option<u64>,
}

impl Place {
    /// Where the byte at `offset` in the record is: `record 3, offset 0x5F`.
    pub fn of(self, offset: usize) -> impl Display {
        fmt::from_fn(move |f| {
            let number = self.number;
            match self.offset {
                Some(start) => write!(f, "record {number}, offset 0x{:X}", start + offset as u64),
                None => write!(f, "record {number} (line {number}), column {}", offset + 1),
            }
        })
    }
}

/// Why the next record cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be read, or is damaged text.
    #[error("{file}: {cause}")]
    Unreadable {
        /// The file's name.
        file: String,
        /// What went wrong.
        cause: lommon_field::saved::Error,
    },
    /// A descriptor word or a record's length is wrong, so that no further record can be found.
    #[error("{file}: {}: {cause}", place.of(0))]
    Framing {
        /// The file's name.
        file: String,
        /// Where the next record should have been.
        place: Place,
        /// What was expected and found there.
        cause: lommon_field::Error,
    },
    /// A line of text is no card. The lines after it can still be read.
    #[error(transparent)]
    Card(#[from] cards::Error),
}
