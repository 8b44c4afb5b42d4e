//! Bytes as upper-case hex.

use crate::{Error, Result};

/// The two digits of a byte.
#[inline]
pub const fn digits(byte: u8) -> [u8; 2] {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    [DIGITS[(byte >> 4) as usize], DIGITS[(byte & 15) as usize]]
}

/// Two digits for each byte.
pub fn encode(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|&byte| digits(byte));
    digits.map(char::from).collect()
}

/// Reads pairs of digits in either case. Blanks are ignored.
pub fn decode(text: &str) -> Result<Vec<u8>> {
    let digit = |c: char| {
        let value = c.to_digit(16).map(|value| value as u8);
        value.ok_or_else(|| Error::new("hex digits", format_args!("{c:?}")))
    };
    let characters = text.chars().filter(|&c| c != ' ');
    let digits = characters.map(digit).collect::<Result<Vec<u8>>>()?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect()),
        _ => Err(Error::new(
            "two hex digits for each byte",
            format_args!("{} in all", digits.len()),
        )),
    }
}

/// `X'00FF'`, as the manuals write it, cut short if long.
pub fn quoted(bytes: &[u8]) -> String {
    const MOST: usize = 32;
    match bytes.get(..MOST) {
        Some(shown) if bytes.len() > MOST => format!("X'{}...'", encode(shown)),
        _ => format!("X'{}'", encode(bytes)),
    }
}
