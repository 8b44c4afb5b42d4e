//! Finding each record in a stream.

use std::fmt::Display;
use std::io::{self, Chain, Cursor, ErrorKind, Read};
use std::ops::Range;
use std::sync::Arc;

use lommon_field::framing::{Framing, LARGEST_RECORD};
use lommon_field::{hex, saved};
use lommon_specs::media::{DescriptorWord, LARGEST_BLOCK};

use super::{Error, Layout, Place, Record};
use crate::cards;

/// How much is read at once.
const CHUNK: usize = 256 << 10;
/// How much of a file tells whether its cards are text.
const SAMPLE: u64 = 4 << 10;
const WORD: usize = DescriptorWord::SIZE;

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
            Input::Bytes(window) => window.unread().len() < window.last_length.max(1),
            Input::Lines(lines, _) => lines.is_drained(),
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
        let found = match (self.layout.framing, self.layout.size) {
            (Framing::Rdw, _) => window
                .described("a record")
                .map(|it| it.map(|it| (it, false))),
            (Framing::Bdw, _) => window.blocked(),
            (Framing::Fixed, None) => window.measured(measure).map(|it| it.map(|it| (it, false))),
            _ => window
                .sized(self.layout.cards().columns())
                .map(|it| it.map(|it| (it, false))),
        };
        let offset = |index: usize| Some(window.passed + index as u64);
        match found {
            Ok(None) => Ok(None),
            Ok(Some((range, starts_block))) => {
                let offset = offset(range.start);
                Ok(Some(record(
                    &window.bytes[range],
                    number,
                    offset,
                    starts_block,
                )))
            }
            Err(Trouble::Io(error)) => Err(unreadable(file, error)),
            Err(Trouble::Data(cause)) => Err(Error::Framing {
                file: file.to_string(),
                place: Place {
                    number,
                    offset: offset(window.start + cause.offset()),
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

enum Trouble {
    Io(io::Error),
    /// Its offset counts from the first unread byte.
    Data(lommon_field::Error),
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

fn wrong<T>(expected: impl Display, found: impl Display) -> Result<T, Trouble> {
    Err(Trouble::Data(lommon_field::Error::new(expected, found)))
}

/// The part of a stream that is in memory. A record is found as a range of `bytes`.
struct Window<R> {
    stream: R,
    bytes: Vec<u8>,
    /// The unread bytes.
    start: usize,
    end: usize,
    /// How much of the stream came before `bytes`.
    passed: u64,
    last_length: usize,
    /// The length of the current block, and how much of it is unread.
    block: usize,
    block_left: usize,
}

impl<R: Read> Window<R> {
    fn new(stream: R) -> Self {
        Self {
            stream,
            bytes: Vec::new(),
            start: 0,
            end: 0,
            passed: 0,
            last_length: 0,
            block: 0,
            block_left: 0,
        }
    }

    fn unread(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    /// Reads until `wanted` bytes are unread. Whether the stream had that many.
    #[inline]
    fn fill(&mut self, wanted: usize) -> io::Result<bool> {
        if self.end - self.start >= wanted {
            return Ok(true);
        }
        self.bytes.copy_within(self.start..self.end, 0);
        self.passed += self.start as u64;
        (self.start, self.end) = (0, self.end - self.start);
        self.bytes.resize(self.bytes.len().max(wanted + CHUNK), 0);
        while self.end < wanted {
            match self.stream.read(&mut self.bytes[self.end..]) {
                Ok(0) => return Ok(false),
                Ok(count) => self.end += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    fn take(&mut self, length: usize) -> Range<usize> {
        self.start += length;
        self.last_length = length;
        self.start - length..self.start
    }

    #[inline]
    fn sized(&mut self, size: usize) -> Result<Option<Range<usize>>, Trouble> {
        self.fill(size)?;
        let length = size.min(self.unread().len());
        Ok((length > 0).then(|| self.take(length)))
    }

    fn measured(
        &mut self,
        measure: impl Fn(&[u8]) -> lommon_field::Result<usize>,
    ) -> Result<Option<Range<usize>>, Trouble> {
        if !self.fill(1)? {
            return Ok(None);
        }
        loop {
            let error = match measure(self.unread()) {
                Ok(length) => return Ok(Some(self.take(length.clamp(1, self.unread().len())))),
                Err(error) => error,
            };
            // The record may only have been cut off by the window's end.
            let had = self.unread().len();
            if had >= LARGEST_RECORD || !self.fill(had + 1)? {
                return Err(Trouble::Data(error));
            }
        }
    }

    /// The length in the next descriptor word, which is that of `what`. `None` at the stream's end.
    fn length(&mut self, what: &str) -> Result<Option<usize>, Trouble> {
        self.fill(WORD)?;
        let Some(word) = self.unread().first_chunk().map(DescriptorWord::from_array) else {
            return match self.unread() {
                [] => Ok(None),
                rest => wrong(
                    format_args!("the descriptor word of {what}"),
                    format_args!("only {}", hex::quoted(rest)),
                ),
            };
        };
        if usize::from(word.length()) >= WORD && word.segment() == 0 {
            return Ok(Some(word.length().into()));
        }
        let shape = "a length of 4 or more, then X'0000'; spanned records are not read";
        wrong(
            format_args!("the descriptor word of {what} ({shape})"),
            hex::quoted(word.as_bytes()),
        )
    }

    fn described(&mut self, what: &str) -> Result<Option<Range<usize>>, Trouble> {
        let Some(length) = self.length(what)? else {
            return Ok(None);
        };
        if !self.fill(length)? {
            let expected = format_args!("{length} bytes, as the record's descriptor word says");
            return wrong(expected, format_args!("only {}", self.unread().len()));
        }
        let range = self.take(length);
        Ok(Some(range.start + WORD..range.end))
    }

    fn blocked(&mut self) -> Result<Option<(Range<usize>, bool)>, Trouble> {
        let before = (self.block_left == 0).then_some(self.block);
        if before.is_some() {
            match self.length("a block")? {
                None => return Ok(None),
                Some(length) if (2 * WORD..=LARGEST_BLOCK).contains(&length) => self.block = length,
                Some(length) => {
                    return wrong(
                        format_args!("a block of 8 to {LARGEST_BLOCK} bytes"),
                        length,
                    );
                }
            }
            self.block_left = self.block - self.take(WORD).len();
        }
        let left = self.block_left;
        let length = match self.length("a record")? {
            Some(length) if length <= left => length,
            Some(length) => {
                return wrong(
                    format_args!("a record within the block's last {left} bytes"),
                    length,
                );
            }
            None => {
                return wrong(
                    format_args!("{left} more bytes of the block"),
                    "the file's end",
                );
            }
        };
        self.block_left -= length;
        let is_early = before.is_some_and(|before| before > 0 && before + length <= LARGEST_BLOCK);
        Ok(self.described("a record")?.map(|range| (range, is_early)))
    }
}
