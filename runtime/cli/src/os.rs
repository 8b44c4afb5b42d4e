//! `lommon os`.

mod fetch;
mod link;
mod list;
mod logrec;
mod run;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    List(list::Command),
    #[command(flatten)]
    Fetch(fetch::Command),
    #[command(flatten)]
    Link(link::Command),
    #[command(flatten)]
    Run(run::Command),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::List(command) => command.run(),
            Self::Fetch(command) => command.run(),
            Self::Link(command) => command.run(),
            Self::Run(command) => command.run(),
        }
    }
}
