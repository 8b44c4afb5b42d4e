//! `lommon encode`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use lommon_codegen::direct::Format;
use lommon_field::framing::Framing;
use lommon_field::{Error, saved};
use lommon_media::{records, store};

use super::Common;
use super::progress::Progress;
use super::reading::{BATCH, Faults};
use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The file to write, which a fault leaves as it was unless --keep-going [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The most bytes in a block, with bdw framing
    #[arg(long, value_name = "BYTES", value_parser = clap::value_parser!(u16).range(8..=lommon_specs::media::LARGEST_BLOCK as i64))]
    block_size: Option<u16>,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let specs = self.common.load()?;
        let mut encoder = self.encoder(self.common.format(&specs)?)?;
        let path = self
            .output
            .as_deref()
            .filter(|path| *path != Path::new("-"));
        if path.is_none() && io::stdout().is_terminal() && encoder.framing != Framing::TextCards {
            let advice = "records are not for a terminal: give -o OUT, or redirect the output";
            return Err(Failure::Usage(advice.to_owned()));
        }
        let stream = files::open(self.common.file.as_deref())?;
        let name = stream.name.clone();
        let (progress, stream) = Progress::watch(stream, path.is_none());
        let mut faults = Faults::new(progress, self.common.keep_going);
        let mut target = Target::open(path)?;

        let mut lines = saved::Lines::new(stream);
        let mut number = 0u64;
        while let Some(line) = lines.next() {
            number += 1;
            let line = line.map_err(|error| Failure::in_file(&name, error))?;
            files::warn_of_guess(&name, lines.take_guess());
            if let Err(error) = encoder.add(&line) {
                let stop = faults.add(&format!("{name}: line {number}: {error}"), true);
                stop.or_else(|stop| encoder.finish(&mut target).and(Err(stop)))?;
            }
            if encoder.framed.len() >= BATCH || lines.is_drained() {
                let written = target.write(&mut encoder.framed);
                written.map_err(|failure| faults.unless_closed_pipe(failure))?;
            }
        }
        encoder.finish(&mut target)?;
        target.commit()?;
        faults.outcome()
    }

    fn encoder<'a>(&self, format: Format<'a>) -> Outcome<Encoder<'a>> {
        let framing = self.common.framing(format)?;
        let mut writer = records::Writer::new(self.common.layout(format)?);
        match self.block_size {
            Some(size) if framing == Framing::Bdw => writer = writer.block_size(size.into()),
            Some(_) => return Err(Failure::Usage("--block-size is for bdw framing".to_owned())),
            None => {}
        }
        Ok(Encoder {
            format,
            framing,
            writer,
            keeps_blocks: self.block_size.is_none(),
            record: Vec::new(),
            framed: Vec::new(),
        })
    }
}

/// Turns lines of JSON into framed records.
struct Encoder<'a> {
    format: Format<'a>,
    framing: Framing,
    writer: records::Writer,
    /// Whether blocks start where the JSON says that they did.
    keeps_blocks: bool,
    record: Vec<u8>,
    /// What is ready to be written.
    framed: Vec<u8>,
}

impl Encoder<'_> {
    fn add(&mut self, line: &str) -> lommon_field::Result<()> {
        if line.trim().is_empty() {
            return Ok(());
        }
        self.record.clear();
        let encoded = self.format.encode(line.trim_end(), &mut self.record)?;
        if encoded.has_trailing_bytes && !matches!(self.framing, Framing::Rdw | Framing::Bdw) {
            let found = "`_trailing` bytes, which need rdw or bdw framing";
            return Err(Error::new("the record alone", found));
        } else if encoded.starts_block && self.keeps_blocks {
            self.writer.end_block(&mut self.framed)?;
        }
        self.writer.write(&self.record, &mut self.framed)
    }

    fn finish(&mut self, target: &mut Target<'_>) -> Outcome {
        self.writer.end_block(&mut self.framed)?;
        target.write(&mut self.framed)
    }
}

/// A file that changes when it is committed, or else standard output.
struct Target<'a>(Option<(&'a Path, store::Writer)>);

impl<'a> Target<'a> {
    fn open(path: Option<&'a Path>) -> Outcome<Self> {
        let file = path.map(|path| store::Writer::create(path).map(|file| (path, file)));
        Ok(Self(file.transpose()?))
    }

    /// Writes and empties `bytes`.
    fn write(&mut self, bytes: &mut Vec<u8>) -> Outcome {
        match &mut self.0 {
            Some((path, file)) => {
                (file.write_all(bytes)).map_err(|error| Failure::in_file(path.display(), error))?
            }
            None => output::bytes(bytes)?,
        }
        bytes.clear();
        Ok(())
    }

    fn commit(self) -> Outcome {
        Ok(self.0.map_or(Ok(()), |(_, file)| file.commit())?)
    }
}
