//! `lommon spec`.

mod check;
mod docs;
mod list;
mod load;
mod rust;
mod schema;

use crate::export;
use crate::failure::Outcome;
pub(crate) use load::{load, load_for, unknown};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    List(list::Command),
    #[command(flatten)]
    Check(check::Command),
    #[command(flatten)]
    Docs(docs::Command),
    #[command(flatten)]
    Rust(rust::Command),
    #[command(flatten)]
    Schema(schema::Command),
    /// Write out the built-in specs
    Export(export::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::List(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Docs(command) => command.run(),
            Self::Rust(command) => command.run(),
            Self::Schema(command) => command.run(),
            Self::Export(arguments) => arguments.specs(),
        }
    }
}
