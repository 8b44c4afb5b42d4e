//! Reading a stream's records, be they bytes or lines of text.

use std::io::{Chain, Cursor, Read};
use std::sync::Arc;

use lommon_field::framing::Framing;
use lommon_field::saved;

use super::window::{Trouble, Window};
use super::{Error, Layout, Place, Record};
use crate::cards;

/// How much of a file tells whether its cards are text.
const SAMPLE: u64 = 4 << 10;

/// The bytes that were sampled, and then the rest.
type Rejoined<R> = Chain<Cursor<Vec<u8>>, R>;

/// Reads the records of a stream, in memory that does not grow with it.
pub struct Reader<R> {
    file: Arc<str>,
    layout: Layout,
    input: Input<R>,
    count: u64,
}

enum Input<R> {
    Bytes(Window<Rejoined<R>>),
    Lines(saved::Lines<Rejoined<R>>, Option<cards::Card>),
}

impl<R: Read> Reader<R> {
    /// Messages call the stream `file`. It need not be buffered.
    pub fn new(file: &str, mut stream: R, layout: Layout) -> Result<Self, Error> {
        let mut sample = Vec::new();
        if layout.framing == Framing::Cards {
            let read = stream.by_ref().take(SAMPLE).read_to_end(&mut sample);
            read.map_err(|error| unreadable(file, error))?;
        }
        let is_text = match layout.framing {
            Framing::Cards => cards::is_text(&sample),
            framing => framing == Framing::TextCards,
        };
        let stream = Cursor::new(sample).chain(stream);
        Ok(Self {
            file: file.into(),
            layout,
            input: match is_text {
                true => Input::Lines(saved::Lines::new(stream), None),
                false => Input::Bytes(Window::new(stream)),
            },
            count: 0,
        })
    }

    /// Whether the next record may have to wait for the stream. That is the time to flush output.
    pub fn is_drained(&self) -> bool {
        match &self.input {
            Input::Bytes(window) => window.is_drained(),
            Input::Lines(lines, _) => lines.is_drained(),
        }
    }

    /// Gives, once, the first line of text that was taken for Windows-1252.
    pub fn take_guess(&mut self) -> Option<saved::Guess> {
        match &mut self.input {
            Input::Bytes(_) => None,
            Input::Lines(lines, _) => lines.take_guess(),
        }
    }

    /// The next record, if the file or the layout gives its length.
    pub fn next_record(&mut self) -> Result<Option<Record<'_>>, Error> {
        self.next_measured(|_| Err(lommon_field::Error::new("records of a known size", "none")))
    }

    /// The next record. If nothing else gives its length, `measure` does from the bytes at its front.
    #[inline]
    pub fn next_measured(
        &mut self,
        measure: impl Fn(&[u8]) -> lommon_field::Result<usize>,
    ) -> Result<Option<Record<'_>>, Error> {
        self.count += 1;
        let (file, number) = (&self.file, self.count);
        let window = match &mut self.input {
            Input::Bytes(window) => window,
            Input::Lines(lines, card) => {
                let Some(line) = lines.next() else {
                    return Ok(None);
                };
                let line = line.map_err(|cause| unreadable(file, cause))?;
                let place = cards::Place::line(file.clone(), number as usize);
                let bytes = card.insert(self.layout.cards().card(&line, place)?).bytes();
                return Ok(Some(record(bytes, number, None, false)));
            }
        };
        let unblocked = |found: Option<_>| found.map(|range| (range, false));
        let found = match (self.layout.framing, self.layout.size) {
            (Framing::Bdw, _) => window.blocked(),
            (Framing::Rdw, _) => window.described().map(unblocked),
            (Framing::Fixed, None) => window.measured(measure).map(unblocked),
            _ => window.sized(self.layout.cards().columns()).map(unblocked),
        };
        match found {
            Ok(None) => Ok(None),
            Ok(Some((range, starts_block))) => {
                let (bytes, offset) = window.get(range);
                Ok(Some(record(bytes, number, Some(offset), starts_block)))
            }
            Err(Trouble::Io(error)) => Err(unreadable(file, error)),
            Err(Trouble::Data(cause)) => Err(Error::Framing {
                file: file.to_string(),
                place: Place {
                    number,
                    offset: Some(window.position() + cause.offset() as u64),
                },
                cause,
            }),
        }
    }
}

fn record(bytes: &[u8], number: u64, offset: Option<u64>, starts_block: bool) -> Record<'_> {
    Record {
        bytes,
        place: Place { number, offset },
        starts_block,
    }
}

fn unreadable(file: &str, cause: impl Into<saved::Error>) -> Error {
    Error::Unreadable {
        file: file.to_owned(),
        cause: cause.into(),
    }
}
