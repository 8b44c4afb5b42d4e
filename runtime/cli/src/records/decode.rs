//! `lommon decode`.

use std::io::{self, IsTerminal};

use lommon_codegen::direct::Csv;
use lommon_media::records::Record;

use super::Common;
use super::reading::each_record;
use crate::failure::Outcome;
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to print
    #[arg(long, default_value = "jsonl")]
    to: To,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum To {
    /// A JSON object on each line, from which encode gives back the same bytes
    Jsonl,
    /// A table with a line of column names
    Csv,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let specs = self.common.load()?;
        let format = self.common.format(&specs)?;
        let mut text = Vec::new();
        match self.to {
            To::Jsonl => {
                let line = |record: Record<'_>, text: &mut Vec<u8>| {
                    format.decode(record.bytes, record.starts_block, text)?;
                    text.push(b'\n');
                    Ok(())
                };
                each_record(&self.common, format, text, line, output::bytes)
            }
            To::Csv => {
                let mut csv = Csv::new(format);
                csv.header(&mut text);
                let line = |record: Record<'_>, text: &mut Vec<u8>| csv.row(record.bytes, text);
                each_record(&self.common, format, text, line, print_csv)
            }
        }
    }
}

/// CSV has no escapes, so its control characters are kept, except on a terminal.
fn print_csv(text: &[u8]) -> Outcome {
    match io::stdout().is_terminal() {
        true => output::text(String::from_utf8_lossy(text)),
        false => output::bytes(text),
    }
}
