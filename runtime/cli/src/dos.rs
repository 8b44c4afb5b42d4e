//! `lommon dos`.

mod link;
mod run;
mod sysres;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Link(link::Command),
    #[command(flatten)]
    Run(run::Command),
    #[command(flatten)]
    Sysres(sysres::Command),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Link(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Sysres(command) => command.run(),
        }
    }
}
