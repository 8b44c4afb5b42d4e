//! Text that stays in its record's bytes.

use std::fmt::{self, Debug, Display};
use std::ops::Range;

use crate::CodePage;
use crate::layout::binary::{Endian, uint};

/// A text field. It prints and compares without its trailing blanks.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    bytes: &'a [u8],
    code_page: CodePage,
}

impl<'a> Text<'a> {
    /// Reads `bytes` as text.
    #[inline]
    pub const fn new(bytes: &'a [u8], code_page: CodePage) -> Self {
        Self { bytes, code_page }
    }

    /// The whole field, trailing blanks included.
    #[inline]
    pub const fn as_bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The field's bytes without its trailing blanks.
    #[inline(always)]
    #[doc(hidden)]
    pub fn trimmed_bytes(self) -> &'a [u8] {
        // Eight bytes at a time: where the blanks start is hard for a processor to predict.
        let blanks = u64::from_ne_bytes([self.code_page.blank(); 8]);
        let mut length = 0;
        for (index, chunk) in self.bytes.chunks(8).enumerate() {
            let marks = (uint(chunk, Endian::Little) ^ blanks) & u64::MAX >> (64 - 8 * chunk.len());
            let used = 8 - marks.leading_zeros() as usize / 8;
            length = if used > 0 { 8 * index + used } else { length };
        }
        &self.bytes[..length]
    }

    /// Whether the field is all blanks.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.trimmed_bytes().is_empty()
    }

    /// The characters, without trailing blanks.
    #[inline(always)]
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone + 'a {
        Chars {
            text: self,
            left: 0..self.trimmed_bytes().len(),
        }
    }
}

/// The longest field for which going over its blanks costs less than a mispredicted branch.
const SHORT: usize = 24;

#[derive(Clone)]
struct Chars<'a> {
    text: Text<'a>,
    /// The offsets of the characters that are yet to be given.
    left: Range<usize>,
}

impl Chars<'_> {
    #[inline(always)]
    fn at(&self, offset: usize) -> char {
        self.text.code_page.decode(self.text.bytes[offset])
    }
}

impl Iterator for Chars<'_> {
    type Item = char;

    #[inline(always)]
    fn next(&mut self) -> Option<char> {
        self.left.next().map(|offset| self.at(offset))
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }

    /// Goes over the whole of a short field, whose length the compiler knows. Simple work on each
    /// character then needs no branch on where the blanks start.
    #[inline(always)]
    fn fold<B, F: FnMut(B, char) -> B>(self, mut state: B, mut step: F) -> B {
        if self.text.bytes.len() > SHORT {
            let codes = self.text.bytes[self.left].iter();
            return codes.fold(state, |state, &code| {
                step(state, self.text.code_page.decode(code))
            });
        }
        let wanted = (1u32 << self.left.end) - (1 << self.left.start);
        for offset in 0..self.text.bytes.len() {
            let character = self.at(offset);
            if wanted >> offset & 1 != 0 {
                state = step(state, character);
            }
        }
        state
    }
}

impl DoubleEndedIterator for Chars<'_> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<char> {
        self.left.next_back().map(|offset| self.at(offset))
    }
}

impl ExactSizeIterator for Chars<'_> {}

impl From<Text<'_>> for String {
    fn from(text: Text<'_>) -> Self {
        text.chars().collect()
    }
}

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from(*self))
    }
}

impl Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(&String::from(*self), f)
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.chars().eq(other.chars())
    }
}

impl Eq for Text<'_> {}

impl PartialEq<str> for Text<'_> {
    fn eq(&self, other: &str) -> bool {
        self.chars().eq(other.trim_end_matches(' ').chars())
    }
}

impl PartialEq<&str> for Text<'_> {
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl PartialEq<String> for Text<'_> {
    fn eq(&self, other: &String) -> bool {
        self == other.as_str()
    }
}
