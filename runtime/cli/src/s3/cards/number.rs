//! `lommon s3 cards number`.

use std::path::PathBuf;

use lommon_field::CodePage;
use lommon_media::cards::Format;
use lommon_media::store;
use lommon_s3::card_system::{Numbering, number, punch_self_checks};
use lommon_s3::punched;
use lommon_specs::s3::HeaderCard;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Number {
    /// Decks to join. One with no header card becomes a module, whose last card is its end card
    #[arg(value_name = "DECK", default_value = "-")]
    decks: Vec<PathBuf>,
    /// Punch self-checks and change nothing else: for updates, PTFs and patched modules
    #[arg(long)]
    self_check_only: bool,
    /// The program number for new headers
    #[arg(long, value_name = "NUMBER", value_parser = program_number, default_value_t = Numbering::default().program)]
    program: String,
    /// Their component ID
    #[arg(long, value_name = "ID", value_parser = component_id, default_value_t = Numbering::default().component)]
    component: String,
    /// The first one's module ID
    #[arg(long, value_name = "ID", value_parser = module_id, default_value_t = Numbering::default().module)]
    module: String,
    /// Their component's version
    #[arg(long, value_name = "NN", value_parser = two_digits, default_value_t = Numbering::default().version)]
    component_version: String,
    /// Their modification level
    #[arg(long, value_name = "NN", value_parser = two_digits, default_value_t = Numbering::default().level)]
    level: String,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Number {
    pub(super) fn run(self) -> Outcome {
        let decks = self.decks.iter().map(|file| super::read_deck(Some(file)));
        let decks: Vec<_> = decks.collect::<Outcome<_>>()?;
        let mut numbering = Numbering::default();
        numbering.program = self.program;
        numbering.component = self.component;
        numbering.module = self.module;
        numbering.version = self.component_version;
        numbering.level = self.level;
        let deck = if self.self_check_only {
            punch_self_checks(&decks.concat())
        } else {
            number(&decks, &numbering)?
        };
        let text = Format::COLUMNS_96.to_text(deck);
        match self.output {
            Some(file) => Ok(store::write(file, text.as_bytes())?),
            None => output::text(text),
        }
    }
}

fn program_number(text: &str) -> Result<String, String> {
    keyed(text, HeaderCard::PROGRAM.len())
}

fn component_id(text: &str) -> Result<String, String> {
    keyed(text, HeaderCard::COMPONENT.len())
}

fn module_id(text: &str) -> Result<String, String> {
    keyed(text, HeaderCard::MODULE.len()).map(|text| format!("{text:0>2}"))
}

fn two_digits(text: &str) -> Result<String, &'static str> {
    match text.trim().parse::<u8>() {
        Ok(number @ 0..100) => Ok(format!("{number:02}")),
        _ => Err("expected a number from 00 to 99"),
    }
}

/// Text for a field of so many columns.
fn keyed(text: &str, columns: usize) -> Result<String, String> {
    let text = text.trim().to_ascii_uppercase();
    let has_code = |c| CodePage::Cp037.encode(c).and_then(punched::holes).is_some();
    if !(1..=columns).contains(&text.chars().count()) || !text.chars().all(has_code) {
        return Err(format!(
            "expected characters that a card has, {columns} at most"
        ));
    }
    Ok(text)
}
