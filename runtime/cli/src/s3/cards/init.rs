//! `lommon s3 cards init`.

use std::path::PathBuf;

use lommon_media::{date, store};
use lommon_s3::card_system::{Error, initialize};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Args)]
pub(crate) struct Init {
    /// The IMAGE, DATE, CORE and SWITCH cards [default: standard input]
    control: Option<PathBuf>,
    /// Storage as the last program left it, with its settings and its error history
    #[arg(long, value_name = "FILE")]
    storage: Option<PathBuf>,
    /// The storage image to write, for `s3 boot --load 0=FILE`
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A folder for the stackers; the W card goes to 1.cards
    #[arg(long, value_name = "DIR")]
    stackers: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Init {
    pub(super) fn run(self) -> Outcome {
        output::json_on_failure(self.json, json!({"card": null}), self.initialize())
    }

    fn initialize(&self) -> Outcome {
        let cards = super::read_deck(self.control.as_deref())?;
        let earlier = self
            .storage
            .as_deref()
            .map(|file| files::read(Some(file)))
            .transpose()?;
        let bytes = earlier.as_ref().map(|input| &input.bytes[..]);
        let done = initialize(&cards, bytes, &date::now()?.mmddyy());
        let done = done.map_err(|error| match (&error, &earlier) {
            (Error::ShortImage { .. }, Some(input)) => Failure::in_file(&input.name, error),
            _ => error.into(),
        })?;
        // The card first: it is all that will be left of the error history.
        if let Some(folder) = &self.stackers {
            super::write_stackers(folder, [&[done.card], &[], &[], &[]])?;
        }
        match &self.output {
            Some(file) => store::write(file, &done.storage)?,
            None => output::warning("the storage image was not kept; name a file for it with -o"),
        }
        let card = super::line(done.card);
        if self
            .output
            .as_deref()
            .is_some_and(store::is_standard_output)
        {
            output::diagnostic(card);
            return Ok(());
        }
        if self.json {
            let (date, size) = (done.printed_date, done.storage.len());
            return output::json(
                &json!({"card": card, "printed_date": date, "storage_size": size}),
            );
        }
        output::line(card)
    }
}
