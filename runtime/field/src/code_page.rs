//! EBCDIC code pages and ASCII.

mod tables;

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::{Error, Result};
use tables::Table;

/// A character for each byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodePage {
    /// EBCDIC for the United States and Canada.
    #[default]
    Cp037,
    /// EBCDIC for Germany and Austria.
    Cp273,
    /// International EBCDIC.
    Cp500,
    /// EBCDIC for open systems.
    Cp1047,
    /// Code page 037 with the euro sign.
    Cp1140,
    /// Bytes above X'7F' read as U+FFFD, which cannot be written.
    Ascii,
}

impl CodePage {
    /// Every code page.
    pub const ALL: &[Self] = &[
        Self::Cp037,
        Self::Cp273,
        Self::Cp500,
        Self::Cp1047,
        Self::Cp1140,
        Self::Ascii,
    ];

    /// Its name in a spec: `037`, `ascii`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cp037 => "037",
            Self::Cp273 => "273",
            Self::Cp500 => "500",
            Self::Cp1047 => "1047",
            Self::Cp1140 => "1140",
            Self::Ascii => "ascii",
        }
    }

    /// The code of a blank.
    #[inline]
    pub const fn blank(self) -> u8 {
        match self {
            Self::Ascii => b' ',
            _ => 0x40,
        }
    }

    /// The character of a code.
    #[inline]
    pub const fn decode(self, code: u8) -> char {
        self.table().characters[code as usize]
    }

    /// The code of a character, if it has one.
    #[inline]
    pub const fn encode(self, character: char) -> Option<u8> {
        match (self, character) {
            (Self::Cp1140, '€') => Some(0x9F),
            (_, '\0'..='\u{FF}') => self.table().codes[character as usize],
            _ => None,
        }
    }

    /// The characters of some bytes, trailing blanks included.
    pub fn decode_text(self, bytes: &[u8]) -> String {
        bytes.iter().map(|&code| self.decode(code)).collect()
    }

    /// The codes of some text.
    pub fn encode_text(self, text: &str) -> Result<Vec<u8>> {
        text.chars().map(|c| self.require(c)).collect()
    }

    pub(crate) fn require(self, character: char) -> Result<u8> {
        self.encode(character).ok_or_else(|| {
            let found = format!("{character:?} (U+{:04X})", u32::from(character));
            Error::new(format_args!("a character of code page {self}"), found)
        })
    }

    #[inline]
    const fn table(self) -> &'static Table {
        match self {
            Self::Cp037 => &tables::CP037,
            Self::Cp273 => &tables::CP273,
            Self::Cp500 => &tables::CP500,
            Self::Cp1047 => &tables::CP1047,
            Self::Cp1140 => &tables::CP1140,
            Self::Ascii => &tables::ASCII,
        }
    }
}

impl Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for CodePage {
    type Err = Error;

    /// Reads `037`, and also `37`, `cp037` and `IBM-037`.
    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase();
        let bare = lower.trim_start_matches("cp").trim_start_matches("ibm");
        let bare = bare.trim_start_matches(['-', '0']);
        let mut pages = Self::ALL.iter().copied();
        pages
            .find(|page| page.name().trim_start_matches('0') == bare)
            .ok_or_else(|| {
                let names: Vec<_> = Self::ALL.iter().map(|page| page.name()).collect();
                let expected = format!("one of the code pages {}", names.join(", "));
                Error::new(expected, format_args!("{text:?}"))
            })
    }
}
