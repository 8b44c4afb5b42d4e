//! Text in a code page from before Unicode, which nothing in the file names.

use std::fmt;

/// The first line that was taken for Windows-1252. It prints as a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    line: usize,
    /// The line's first word that is not ASCII, by which a reader can tell a wrong guess.
    word: String,
}

impl Guess {
    pub(super) fn new(line: usize, text: &str) -> Self {
        const LONGEST_WORD: usize = 30;
        let word = text.split([' ', ',', ':']).find(|word| !word.is_ascii());
        let word = word.unwrap_or_default().chars().take(LONGEST_WORD);
        Self {
            line,
            word: word.collect(),
        }
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { line, word } = self;
        write!(
            f,
            "line {line}: not UTF-8, so read as Windows-1252, which gives `{word}`; \
             if that is wrong, save the file as UTF-8"
        )
    }
}

/// Windows-1252 is ISO 8859-1 but for X'80' to X'9F'.
pub(super) fn windows_1252(byte: u8) -> char {
    const FROM_X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let index = byte.checked_sub(0x80).filter(|&index| index < 32);
    let special = index.and_then(|index| FROM_X80.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// Whether the bytes hold UTF-8 that no one would type in Windows-1252, such as `Ã©` or `â€™`.
/// Other sequences prove nothing: `É’` is UTF-8 too.
pub(super) fn holds_utf8(bytes: &[u8]) -> bool {
    let mut characters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    characters.any(|character| matches!(character, 'à'..='ÿ' | '‐'..='…'))
}
