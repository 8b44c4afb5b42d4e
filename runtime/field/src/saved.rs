//! Text as people save it: with a byte-order mark, as UTF-16 or Windows-1252, with any line ends.

mod characters;
mod legacy;

use std::io::{self, BufRead, BufReader, Read};

#[doc(hidden)]
pub use characters::{composed, key, keyed};
pub use legacy::Guess;

/// The longest line that [`Lines`] reads, in bytes.
pub const LONGEST_LINE: usize = 16 << 20;

/// Why some bytes are not text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is UTF-16, and damaged.
    #[error("line {line}: broken UTF-16; save the file as UTF-8")]
    BrokenUtf16 {
        /// Counted from 1.
        line: usize,
    },
    /// The file is partly UTF-8 and partly something else.
    #[error("line {line}: the file mixes UTF-8 with another encoding; save all of it as UTF-8")]
    Mixed {
        /// Counted from 1.
        line: usize,
    },
    /// The file is in an encoding that is not read.
    #[error("the file is UTF-32; save it as UTF-8")]
    Utf32,
    /// The file is probably not text.
    #[error("line {line}: longer than the limit of {} MB", LONGEST_LINE >> 20)]
    LongLine {
        /// Counted from 1.
        line: usize,
    },
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The text of a whole file, with each line ended by `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let mut text = String::with_capacity(bytes.len() + 1);
    for line in Lines::new(bytes) {
        text.push_str(&line?);
        text.push('\n');
    }
    Ok(text)
}

/// The first line of a whole file that [`decode`] takes for Windows-1252.
pub fn guess(bytes: &[u8]) -> Option<Guess> {
    str::from_utf8(bytes).err()?;
    let mut lines = Lines::new(bytes);
    while lines.guess.is_none() && matches!(lines.next(), Some(Ok(_))) {}
    lines.guess
}

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// Nothing has been read.
    Unknown,
    /// Only ASCII has been seen.
    Ascii,
    Utf8,
    Windows1252,
    Utf16 {
        big_endian: bool,
    },
}

/// The lines of a stream of text, without their ends, and with accents joined to their letters.
pub struct Lines<R> {
    reader: BufReader<io::Chain<io::Cursor<Vec<u8>>, R>>,
    encoding: Encoding,
    line: usize,
    /// The last line ended with CR, so that an LF may still belong to it.
    after_return: bool,
    guess: Option<Guess>,
}

impl<R: Read> Lines<R> {
    /// Reads lines from `reader`, which need not be buffered.
    pub fn new(reader: R) -> Self {
        Self {
            reader: BufReader::with_capacity(1 << 16, io::Cursor::default().chain(reader)),
            encoding: Encoding::Unknown,
            line: 0,
            after_return: false,
            guess: None,
        }
    }

    /// Whether the next line may have to wait for the reader.
    pub fn is_drained(&self) -> bool {
        let buffer = self.reader.buffer();
        let rest = buffer.strip_prefix(b"\n").filter(|_| self.after_return);
        !rest
            .unwrap_or(buffer)
            .iter()
            .any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Gives, once, the first line that was taken for Windows-1252. It could be any code page.
    pub fn take_guess(&mut self) -> Option<Guess> {
        self.guess.take()
    }

    /// Looks at the first bytes, and puts back those that are no byte-order mark.
    fn detect(&mut self) -> Result<Encoding, Error> {
        let (put_back, reader) = self.reader.get_mut().get_mut();
        let mut start = Vec::new();
        // A short line from a terminal is all that will come until it has been answered.
        let is_line =
            |start: &[u8]| start.ends_with(b"\n") && start.is_ascii() && !start.contains(&0);
        let mut piece = [0; 4];
        while start.len() < piece.len() && !is_line(&start) {
            match reader.read(&mut piece[start.len()..]) {
                Ok(0) => break,
                Ok(length) => start.extend(&piece[start.len()..][..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        let (encoding, mark) = match start[..] {
            [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => return Err(Error::Utf32),
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            [0xFF, 0xFE, ..] => (Encoding::Utf16 { big_endian: false }, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16 { big_endian: true }, 2),
            [1..=0x7F, 0, 1..=0xFF, 0] => (Encoding::Utf16 { big_endian: false }, 0),
            [0, 1..=0x7F, 0, 1..=0xFF] => (Encoding::Utf16 { big_endian: true }, 0),
            _ => (Encoding::Ascii, 0),
        };
        *put_back = io::Cursor::new(start.split_off(mark));
        Ok(encoding)
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        if self.encoding == Encoding::Unknown {
            self.encoding = self.detect()?;
        }
        self.line += 1;
        let (mut text, ended) = match self.encoding {
            Encoding::Utf16 { big_endian } => self.wide_line(big_endian)?,
            _ => self.narrow_line()?,
        };
        // Joined files keep their marks, and DOS ends or pads a file with control-Z.
        let is_mark = |character| matches!(character, '\u{FEFF}' | '\u{1A}');
        if text.starts_with(is_mark) || text.ends_with(is_mark) {
            text = text.trim_matches(is_mark).to_owned();
        }
        Ok((ended || !text.is_empty()).then(|| composed(text)))
    }

    fn narrow_line(&mut self) -> Result<(String, bool), Error> {
        if std::mem::take(&mut self.after_return) && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let mut bytes = Vec::new();
        let ended = loop {
            let buffer = self.reader.fill_buf()?;
            let end = buffer.iter().position(|b| matches!(b, b'\n' | b'\r'));
            let taken = end.unwrap_or(buffer.len());
            bytes.extend_from_slice(&buffer[..taken]);
            self.after_return = buffer.get(taken) == Some(&b'\r');
            self.reader.consume(taken + usize::from(end.is_some()));
            self.check_length(bytes.len())?;
            if end.is_some() || taken == 0 {
                break end.is_some();
            }
        };
        Ok((self.narrow_text(bytes)?, ended))
    }

    /// The first line that is not ASCII decides between UTF-8 and Windows-1252.
    fn narrow_text(&mut self, bytes: Vec<u8>) -> Result<String, Error> {
        let is_first = self.encoding == Encoding::Ascii && !bytes.is_ascii();
        if is_first {
            self.encoding = match str::from_utf8(&bytes) {
                Ok(_) => Encoding::Utf8,
                Err(_) => Encoding::Windows1252,
            };
        }
        let mixed = || Error::Mixed { line: self.line };
        if self.encoding != Encoding::Windows1252 {
            return String::from_utf8(bytes).map_err(|_| mixed());
        } else if legacy::holds_utf8(&bytes) {
            return Err(mixed());
        }
        let text: String = bytes.into_iter().map(legacy::windows_1252).collect();
        if is_first {
            self.guess = Some(Guess::new(self.line, &text));
        }
        Ok(text)
    }

    fn wide_line(&mut self, big_endian: bool) -> Result<(String, bool), Error> {
        const FEED: u16 = b'\n' as u16;
        const RETURN: u16 = b'\r' as u16;
        let broken = Error::BrokenUtf16 { line: self.line };
        let mut units = Vec::new();
        let ended = loop {
            let mut pair = [0; 2];
            if self.reader.fill_buf()?.is_empty() {
                break false;
            } else if self.reader.read_exact(&mut pair).is_err() {
                return Err(broken);
            }
            let unit = match big_endian {
                true => u16::from_be_bytes(pair),
                false => u16::from_le_bytes(pair),
            };
            let after_return = std::mem::replace(&mut self.after_return, unit == RETURN);
            match unit {
                FEED if after_return => {}
                FEED | RETURN => break true,
                _ => units.push(unit),
            }
            self.check_length(units.len() * 2)?;
        };
        Ok((String::from_utf16(&units).map_err(|_| broken)?, ended))
    }

    fn check_length(&self, length: usize) -> Result<(), Error> {
        if length > LONGEST_LINE {
            return Err(Error::LongLine { line: self.line });
        }
        Ok(())
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_line().transpose()
    }
}
