//! `lommon parse`.

use std::path::PathBuf;

use lommon_codegen::direct::Grammar;
use lommon_field::saved;
use lommon_field::statement::{Error, ErrorKind};
use lommon_media::cards::{self, Card, Format};

use crate::failure::{Failure, Outcome};
use crate::files::{self, Input};
use crate::{output, spec};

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
        let input = files::read(self.file.as_deref())?;
        let text = lines(&input, grammar)?;
        let mut outcome = Ok(());
        for statement in grammar.statements(text.lines(), self.skip_data) {
            match statement.map(|json| output::json(&json)) {
                Ok(Ok(())) => {}
                // A closed pipe is no failure, but it does not undo one either.
                Ok(Err(Failure::ClosedPipe)) => break,
                Ok(Err(failure)) => return Err(failure),
                Err(error) => {
                    report(&input.name, &error);
                    outcome = Err(Failure::Reported);
                    if !self.keep_going {
                        break;
                    }
                }
            }
        }
        outcome
    }
}

/// The input as text, with a line for each card.
fn lines(input: &Input, grammar: Grammar<'_>) -> Outcome<String> {
    if input.bytes.is_empty() || cards::is_text(&input.bytes) {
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
