//! Tape images: AWS, HET and `.tap`, held in memory as blocks and tape marks.

mod aws;
mod tap;

/// The longest block. A channel command moves at most 64K, but data chaining can move more.
pub const MOST_BLOCK_BYTES: usize = 1 << 20;

/// The most that a tape holds once unpacked. A 2400-foot reel held about 45 MB.
pub const MOST_BYTES: usize = 256 << 20;

/// The most blocks and marks on a tape.
pub const MOST_RECORDS: usize = 2_000_000;

/// What a drive finds between two gaps.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Record {
    /// Data.
    Block(Vec<u8>),
    /// A tape mark, which ends a file.
    Mark,
}

impl Record {
    fn length(&self) -> usize {
        match self {
            Self::Block(data) => data.len(),
            Self::Mark => 0,
        }
    }
}

/// How a tape is kept in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Hercules' plain form.
    Aws,
    /// Hercules' compressed form. Read with zlib or bzip2, and written with zlib.
    Het,
    /// SIMH's form, which pads blocks of odd length.
    Tap,
    /// The E11 form of `.tap`, which does not.
    UnpaddedTap,
}

/// Why a tape was not read or written. The caller names the file.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes start like none of the formats.
    #[error("not an AWS, HET or .tap tape image")]
    NotATape,
    /// A record is not as its format demands.
    #[error("tape record {record}, at byte {offset}: {cause}")]
    Damaged {
        /// Blocks and marks count from 1.
        record: usize,
        /// Where in the file the record starts.
        offset: usize,
        /// What is wrong.
        cause: String,
    },
    /// A block is empty or longer than [`MOST_BLOCK_BYTES`].
    #[error("tape record {0}: a block holds from 1 byte to {limit} MB", limit = MOST_BLOCK_BYTES >> 20)]
    BlockLength(usize),
    /// The tape would pass [`MOST_BYTES`] or [`MOST_RECORDS`].
    #[error("the tape passes the limit of {} MB or {MOST_RECORDS} records", MOST_BYTES >> 20)]
    Full,
}

/// A reel of tape.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tape {
    format: Format,
    records: Vec<Record>,
    bytes: usize,
    unread: Option<Error>,
}

impl Tape {
    /// A blank tape.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            records: Vec::new(),
            bytes: 0,
            unread: None,
        }
    }

    /// Whether a file starts as a tape image does.
    pub fn recognises(image: &[u8]) -> bool {
        aws::recognises(image) || tap::recognises(image)
    }

    /// Reads an image, whose format is told from its content. An empty file is a blank AWS tape.
    pub fn parse(image: &[u8]) -> Result<Self, Error> {
        if image.is_empty() {
            return Ok(Self::new(Format::Aws));
        }
        // A .tap file can start with the very bytes of an AWS header.
        match (aws::recognises(image), tap::recognises(image)) {
            (true, true) => aws::read(image).or_else(|_| tap::read(image)),
            (true, false) => aws::read(image),
            (false, true) => tap::read(image),
            (false, false) => Err(Error::NotATape),
        }
    }

    /// The image of this tape in its format.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        Ok(match self.format {
            Format::Aws => aws::write(&self.records, false),
            Format::Het => aws::write(&self.records, true),
            Format::Tap => tap::write(&self.records, true),
            Format::UnpaddedTap => tap::write(&self.records, false),
        })
    }

    /// The format that was read, and that [`to_bytes`](Self::to_bytes) writes.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Chooses the format to write.
    pub fn set_format(&mut self, format: Format) {
        self.format = format;
    }

    /// Why the end of a `.tap` file was left unread. Such files often keep stale bytes after their
    /// last record, so a bad record that comes after the first tape mark just ends the tape.
    pub fn unread(&self) -> Option<&Error> {
        self.unread.as_ref()
    }

    /// Every block and mark.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The blocks between tape marks. Two marks in a row make an empty file.
    pub fn files(&self) -> Vec<Vec<&[u8]>> {
        let files = self
            .records
            .split_inclusive(|record| *record == Record::Mark);
        files
            .map(|file| file.iter().filter_map(data).collect())
            .collect()
    }

    /// Adds a record at the end.
    pub fn push(&mut self, record: Record) -> Result<(), Error> {
        if record != Record::Mark && !(1..=MOST_BLOCK_BYTES).contains(&record.length()) {
            return Err(Error::BlockLength(self.records.len() + 1));
        }
        if self.records.len() == MOST_RECORDS || self.bytes + record.length() > MOST_BYTES {
            return Err(Error::Full);
        }
        self.bytes += record.length();
        self.records.push(record);
        Ok(())
    }

    /// Keeps only the first `count` records, as writing after them does.
    pub fn truncate(&mut self, count: usize) {
        let lost = self.records.drain(count.min(self.records.len())..);
        self.bytes -= lost.map(|record| record.length()).sum::<usize>();
    }

    /// A fault in the record that would come next.
    fn damaged(&self, offset: usize, cause: impl ToString) -> Error {
        Error::Damaged {
            record: self.records.len() + 1,
            offset,
            cause: cause.to_string(),
        }
    }
}

fn data(record: &Record) -> Option<&[u8]> {
    match record {
        Record::Block(data) => Some(data),
        Record::Mark => None,
    }
}

#[cfg(test)]
mod tests;
