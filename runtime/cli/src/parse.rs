//! `lommon parse`.

use std::cell::Cell;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use lommon_codegen::direct::Grammar;
use lommon_field::saved;
use lommon_field::statement::{Error, ErrorKind};
use lommon_media::cards::{self, Card, Format};

use crate::failure::{Failure, Outcome};
use crate::files::{self, Input, Stream};
use crate::{output, spec};

/// The most that is looked at to tell text from cards.
const SAMPLE: usize = 64 << 10;

/// An input's lines, or the failure that ends them.
type Lines = Box<dyn Iterator<Item = Outcome<String>>>;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Print a file's control statements as JSON Lines
    Parse(Arguments),
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A grammar's name, such as s3.ocl or dos.jcl
    grammar: String,
    /// Lines of text or EBCDIC cards [default: standard input]
    file: Option<PathBuf>,
    /// A spec file or folder of your own
    #[arg(long = "spec", value_name = "PATH")]
    specs: Vec<PathBuf>,
    /// Pass over cards that are no statement, such as the data and object cards of a job
    #[arg(long)]
    skip_data: bool,
    /// Report each bad statement and carry on; the exit status is still 1
    #[arg(short, long)]
    keep_going: bool,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Parse(arguments) = self;
        let specs = spec::load_for(&arguments.grammar, &arguments.specs)?;
        let known = specs.grammars().map(|grammar| grammar.name());
        let unknown = || spec::unknown("grammar", &arguments.grammar, known);
        arguments.print(specs.grammar(&arguments.grammar).ok_or_else(unknown)?)
    }
}

impl Arguments {
    fn print(&self, grammar: Grammar<'_>) -> Outcome {
        let stream = files::open(self.file.as_deref())?;
        let name = stream.name.clone();
        let unreadable = Cell::new(None);
        let readable = |line: Outcome<String>| line.map_err(|it| unreadable.set(Some(it))).ok();
        let lines = lines(stream, grammar)?.map_while(readable).fuse();
        let mut outcome = Ok(());
        for statement in grammar.statements(lines, self.skip_data) {
            // A statement that the failure cut short is not at fault.
            unreadable.take().map_or(Ok(()), Err)?;
            match statement.map(|json| output::json(&json)) {
                Ok(Ok(())) => {}
                // A closed pipe is no failure, but it does not undo one either.
                Ok(Err(Failure::ClosedPipe)) => break,
                Ok(Err(failure)) => return Err(failure),
                Err(error) => {
                    report(&name, &error);
                    outcome = Err(Failure::Reported);
                    if !self.keep_going {
                        break;
                    }
                }
            }
        }
        unreadable.take().map_or(outcome, Err)
    }
}

/// Text is read as it comes. Cards are read whole, since the file's length helps to tell their width.
fn lines(mut stream: Stream, grammar: Grammar<'_>) -> Outcome<Lines> {
    let name = stream.name.clone();
    let mut reader = BufReader::with_capacity(SAMPLE, stream.reader);
    let start = reader.fill_buf();
    let start = start.map_err(|error| Failure::in_file(&name, error))?;
    if start.contains(&b'\n') && cards::is_text(start) {
        let mut lines = saved::Lines::new(reader);
        return Ok(Box::new(std::iter::from_fn(move || {
            let line = lines.next()?;
            files::warn_of_guess(&name, lines.take_guess());
            Some(line.map_err(|error| Failure::in_file(&name, error)))
        })));
    }
    stream.reader = Box::new(reader);
    let text = as_text(&stream.read_all()?, grammar)?;
    let lines: Vec<_> = text.lines().map(String::from).map(Ok).collect();
    Ok(Box::new(lines.into_iter()))
}

/// A whole input as text, with a line for each card.
fn as_text(input: &Input, grammar: Grammar<'_>) -> Outcome<String> {
    if input.bytes.is_empty() || cards::is_lines(&input.bytes) {
        return saved::decode(&input.bytes).map_err(|error| Failure::in_file(&input.name, error));
    }
    let format = match grammar.last_column() {
        Some(last) if last <= Format::COLUMNS_80.columns() => Format::COLUMNS_80,
        _ => Format::COLUMNS_96,
    };
    let line = |card: &Card| card.text().replace(char::is_control, "·") + "\n";
    Ok(format
        .read(&input.name, &input.bytes)?
        .iter()
        .map(line)
        .collect())
}

fn report(file: &str, error: &Error) {
    let hint = match error.kind {
        ErrorKind::NotAStatement => " (--skip-data passes over data cards)",
        _ => "",
    };
    output::error(format_args!("{file}: {error}{hint}"));
}
