//! `lommon decode`, `encode` and `explain`.

mod decode;
mod encode;
mod explain;
mod progress;
mod reading;

use std::path::PathBuf;

use lommon_codegen::Specs;
use lommon_codegen::direct::Format;
use lommon_field::framing::Framing;
use lommon_media::records::Layout;

use crate::failure::{Failure, Outcome};
use crate::spec;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Print a file's records as JSON Lines or CSV
    Decode(decode::Arguments),
    /// Write records from JSON Lines
    Encode(encode::Arguments),
    /// Print a file's records as an annotated hex dump
    Explain(explain::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Decode(arguments) => arguments.run(),
            Self::Encode(arguments) => arguments.run(),
            Self::Explain(arguments) => arguments.run(),
        }
    }
}

/// What the three commands share.
#[derive(clap::Args)]
struct Common {
    /// A record's name, such as s3.options or payroll.employee
    format: String,
    /// The input [default: standard input]
    file: Option<PathBuf>,
    /// A spec file or folder of your own
    #[arg(long = "spec", value_name = "PATH")]
    specs: Vec<PathBuf>,
    /// How the records lie in the file [default: as the spec says]
    #[arg(long)]
    framing: Option<FramingFlag>,
    /// Report each bad record and carry on; the exit status is still 1
    #[arg(short, long)]
    keep_going: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FramingFlag {
    /// Back to back
    Fixed,
    /// Each behind a record descriptor word
    Rdw,
    /// The same, in blocks behind block descriptor words
    Bdw,
    /// Card images: read as EBCDIC records or lines of text, written as EBCDIC
    Cards,
    /// Card images as lines of text
    #[value(alias = "text_cards")]
    TextCards,
}

impl Common {
    fn load(&self) -> Outcome<Specs> {
        spec::load_for(&self.format, &self.specs)
    }

    fn format<'a>(&self, specs: &'a Specs) -> Outcome<Format<'a>> {
        let known = specs.formats().map(Format::name);
        let unknown = || spec::unknown("format", &self.format, known);
        specs.format(&self.format).ok_or_else(unknown)
    }

    fn framing(&self, format: Format<'_>) -> Outcome<Framing> {
        let framing = match self.framing {
            None => format.framing(),
            Some(FramingFlag::Fixed) => Framing::Fixed,
            Some(FramingFlag::Rdw) => Framing::Rdw,
            Some(FramingFlag::Bdw) => Framing::Bdw,
            Some(FramingFlag::Cards) => Framing::Cards,
            Some(FramingFlag::TextCards) => Framing::TextCards,
        };
        match format.objection_to(framing) {
            Some(cause) => Err(Failure::Usage(format!("{}: {cause}", self.format))),
            None => Ok(framing),
        }
    }

    fn layout(&self, format: Format<'_>) -> Outcome<Layout> {
        let layout = Layout::new(self.framing(format)?, format.size());
        Ok(layout.code_page(format.code_page()))
    }
}
