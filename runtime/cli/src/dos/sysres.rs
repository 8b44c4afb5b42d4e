//! `lommon dos sysres`.

use std::path::PathBuf;

use lommon_dos::librarian;
use lommon_dos::sysres::{self, Layout, Sysres};
use lommon_media::ckd::Volume;
use lommon_media::store;

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Make a system residence pack
    #[command(subcommand)]
    Sysres(Action),
}

#[derive(clap::Subcommand)]
pub(crate) enum Action {
    /// Make a pack with empty libraries
    Init { file: PathBuf },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Sysres(Action::Init { file }) = self;
        let volume = sysres::format(&Layout::default())?;
        store::create(file, &volume.to_bytes())?;
        let date = lommon_media::date::now()?.slashed();
        print(&librarian::status_report(&Sysres::open(volume)?, &date)?)
    }
}

pub(super) fn is_pack(bytes: &[u8]) -> bool {
    Volume::parse(bytes).is_ok()
}

pub(super) fn parse(file: &str, bytes: &[u8]) -> Outcome<Sysres<Volume>> {
    let volume = Volume::parse(bytes).map_err(|error| Failure::in_file(file, error))?;
    Sysres::open(volume).map_err(|error| Failure::in_file(file, error))
}

/// Prints a program's lines, with an empty line where a later page starts.
pub(super) fn print(lines: &[String]) -> Outcome {
    let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    output::text(text.trim_start_matches('\x0C').replace('\x0C', "\n"))
}
