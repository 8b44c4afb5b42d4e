//! The files that commands read. No name, or `-`, is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lommon_field::saved::{self, Guess};
use lommon_media::cards;

use crate::failure::{Failure, Outcome};
use crate::output;

/// The most that a command reads into memory from one file.
const MOST_BYTES: u64 = 256 << 20;

/// An open input, read as it is needed.
pub(crate) struct Stream {
    /// What messages call it.
    pub(crate) name: String,
    /// Known for a regular file.
    pub(crate) length: Option<u64>,
    pub(crate) reader: Box<dyn Read>,
}

/// The whole of an input.
pub(crate) struct Input {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

pub(crate) fn open(path: Option<&Path>) -> Outcome<Stream> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return Ok(Stream {
            name: "standard input".to_owned(),
            length: None,
            reader: Box::new(io::stdin().lock()),
        });
    };
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Failure::in_file(&name, error))?;
    let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
    Ok(Stream {
        name,
        length: metadata.map(|metadata| metadata.len()),
        reader: Box::new(file),
    })
}

/// The whole of a file, with a warning if it is text whose encoding has to be guessed.
pub(crate) fn read(path: Option<&Path>) -> Outcome<Input> {
    open(path)?.read_all()
}

/// The same with no warning, for a file that is not taken as text whatever it holds.
pub(crate) fn read_bytes(path: &Path) -> Outcome<Input> {
    open(Some(path))?.read_bytes()
}

pub(crate) fn warn_of_guess(file: &str, guess: Option<Guess>) {
    if let Some(guess) = guess {
        output::warning(format_args!("{file}: {guess}"));
    }
}

impl Stream {
    pub(crate) fn read_all(self) -> Outcome<Input> {
        let input = self.read_bytes()?;
        // A tape or a disk may be mostly ASCII, but has zeros too.
        if !input.bytes.contains(&0) && cards::is_text(&input.bytes) {
            warn_of_guess(&input.name, saved::guess(&input.bytes));
        }
        Ok(input)
    }

    fn read_bytes(self) -> Outcome<Input> {
        let Self { name, reader, .. } = self;
        let mut bytes = Vec::new();
        let read = reader.take(MOST_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| Failure::in_file(&name, error))? as u64 > MOST_BYTES {
            let cause = format!("larger than the limit of {} MB", MOST_BYTES >> 20);
            return Err(Failure::in_file(name, cause));
        }
        Ok(Input { name, bytes })
    }
}
