//! Writing text fields.

use crate::error::counted;
use crate::{CodePage, Error, Result};

/// Writes `text` and pads it with blanks. On an error, nothing is written.
pub fn set(bytes: &mut [u8], text: &str, code_page: CodePage) -> Result<()> {
    let text = text.trim_end_matches(' ');
    let length = text.chars().count();
    if length > bytes.len() {
        let expected = format!("at most {}", counted(bytes.len(), "character"));
        return Err(Error::new(expected, length));
    }
    text.chars()
        .try_for_each(|c| code_page.require(c).map(drop))?;
    let mut codes = text.chars().filter_map(|c| code_page.encode(c));
    bytes.fill_with(|| codes.next().unwrap_or(code_page.blank()));
    Ok(())
}
