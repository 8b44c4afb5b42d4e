//! Finding each record in a stream of bytes, by its size or its descriptor words.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;

use lommon_field::framing::LARGEST_RECORD;
use lommon_field::hex;
use lommon_specs::media::{DescriptorWord, LARGEST_BLOCK};

/// How much is read at once.
const CHUNK: usize = 256 << 10;
const WORD: usize = DescriptorWord::SIZE;

pub(super) enum Trouble {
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
pub(super) struct Window<R> {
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
    pub(super) fn new(stream: R) -> Self {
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

    /// Whether the next record may have to wait for the stream.
    pub(super) fn is_drained(&self) -> bool {
        self.unread().len() < self.last_length.max(1)
    }

    /// The offset in the stream of the first unread byte.
    pub(super) fn position(&self) -> u64 {
        self.passed + self.start as u64
    }

    /// The bytes of the record that was just found, and their offset in the stream.
    #[inline]
    pub(super) fn get(&self, range: Range<usize>) -> (&[u8], u64) {
        let offset = self.passed + range.start as u64;
        (&self.bytes[range], offset)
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
    pub(super) fn sized(&mut self, size: usize) -> Result<Option<Range<usize>>, Trouble> {
        self.fill(size)?;
        let length = size.min(self.unread().len());
        Ok((length > 0).then(|| self.take(length)))
    }

    pub(super) fn measured(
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

    pub(super) fn described(&mut self) -> Result<Option<Range<usize>>, Trouble> {
        let Some(length) = self.length("a record")? else {
            return Ok(None);
        };
        if !self.fill(length)? {
            let expected = format_args!("{length} bytes, as the record's descriptor word says");
            return wrong(expected, format_args!("only {}", self.unread().len()));
        }
        let range = self.take(length);
        Ok(Some(range.start + WORD..range.end))
    }

    pub(super) fn blocked(&mut self) -> Result<Option<(Range<usize>, bool)>, Trouble> {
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
        Ok(self.described()?.map(|range| (range, is_early)))
    }
}
