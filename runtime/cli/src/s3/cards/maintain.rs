//! `lommon s3 cards maintain`.

use std::path::{Path, PathBuf};

use lommon_media::cards::Card;
use lommon_s3::card_system::{Error, Maintained, Run, maintain};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Maintain {
    /// The program deck
    program: PathBuf,
    /// The update file. Its first card chooses the run; without it, the deck is only checked
    update: Option<PathBuf>,
    /// A folder for 1.cards to 4.cards; the new deck is 4.cards
    #[arg(long, value_name = "DIR")]
    stackers: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Maintain {
    pub(super) fn run(self) -> Outcome {
        let empty = to_json(&Maintained::default(), &[]);
        output::json_on_failure(self.json, empty, self.maintain())
    }

    fn maintain(&self) -> Outcome {
        let program = super::read_deck(Some(&self.program))?;
        let mut update = Vec::new();
        if let Some(file) = &self.update {
            update = super::read_deck(Some(file))?;
            if update.iter().all(Card::is_blank) {
                output::warning(format_args!(
                    "{} is empty, so the deck is only checked",
                    file.display()
                ));
            }
        }
        let done = maintain(program, update);
        if let Some(folder) = &self.stackers {
            self.stack(folder, &done)?;
        } else if done.halts.is_empty() && done.run != Some(Run::SequenceCheck) {
            output::warning("the new deck was not kept; name a folder for it with --stackers");
        }
        let halts: Vec<_> = done.halts.iter().map(|halt| self.describe(halt)).collect();
        let printed = if self.json {
            output::json(&to_json(&done, &halts))
        } else {
            done.audit_trail.iter().try_for_each(output::line)
        };
        halts.iter().for_each(output::error);
        if halts.is_empty() {
            printed
        } else {
            Err(Failure::Reported)
        }
    }

    /// Writes the stackers, unless a run that halted would scatter its own input over them.
    fn stack(&self, folder: &Path, done: &Maintained) -> Outcome {
        let mut inputs = std::iter::once(&self.program).chain(&self.update);
        match inputs.find(|input| super::is_stacker_file(folder, input)) {
            Some(input) if !done.halts.is_empty() => {
                let input = input.display();
                output::warning(format_args!(
                    "the stackers were not written, to keep {input} whole"
                ));
                Ok(())
            }
            _ => super::write_stackers(folder, done.stackers.each_ref().map(Vec::as_slice)),
        }
    }

    fn describe(&self, halt: &Error) -> String {
        match halt {
            Error::NoModule => format!(
                "{}: {halt}; `lommon s3 cards number` makes one",
                self.program.display()
            ),
            _ => halt.to_string(),
        }
    }
}

fn to_json(done: &Maintained, halts: &[String]) -> Value {
    let stackers = done
        .stackers
        .iter()
        .map(|cards| Value::from_iter(cards.iter().map(super::line)));
    json!({
        "run": done.run.map(|run| run.to_string().to_lowercase().replace(' ', "_")),
        "audit_trail": done.audit_trail,
        "stackers": Value::from_iter(stackers),
        "halts": halts,
    })
}
