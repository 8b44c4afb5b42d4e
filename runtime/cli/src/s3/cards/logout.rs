//! `lommon s3 cards logout`.

use std::path::PathBuf;

use lommon_s3::card_system::log_out;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::machine::parse_address;
use crate::{files, output};

#[derive(clap::Args)]
pub(crate) struct Logout {
    /// A storage image, from address 0 [default: standard input]
    storage: Option<PathBuf>,
    /// Where the 13 counters are [default: B00]
    #[arg(long, value_name = "HEX", value_parser = parse_address)]
    at: Option<u32>,
    /// Print only the C card
    #[arg(long)]
    no_listing: bool,
    /// A folder for the stackers; the C card goes to 1.cards
    #[arg(long, value_name = "DIR")]
    stackers: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Logout {
    pub(super) fn run(self) -> Outcome {
        output::json_on_failure(self.json, json!({"card": null}), self.log_out())
    }

    fn log_out(&self) -> Outcome {
        let input = files::read(self.storage.as_deref())?;
        let done = log_out(&input.bytes, self.at.map(|address| address as usize));
        let done = done.map_err(|error| Failure::in_file(&input.name, error))?;
        if let Some(folder) = &self.stackers {
            super::write_stackers(folder, [&[done.card], &[], &[], &[]])?;
        }
        let card = super::line(done.card);
        if self.json {
            let counters = Value::from_iter(done.counters);
            return output::json(&json!({"card": card, "date": done.date, "counters": counters}));
        }
        if !self.no_listing {
            output::line(done.listing.join("\n") + "\n")?;
        }
        output::line(card)
    }
}
