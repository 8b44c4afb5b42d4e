//! How records lie in a file. `lommon_media::records` reads and writes such files.

/// The largest record, in bytes.
pub const LARGEST_RECORD: usize = 1 << 20;

/// How records follow one another in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// Back to back.
    Fixed,
    /// Each behind a record descriptor word.
    Rdw,
    /// The same, in blocks behind block descriptor words.
    Bdw,
    /// Card images: EBCDIC records or lines of text, told by their content. Written as EBCDIC.
    Cards,
    /// Card images as lines of text.
    TextCards,
}
