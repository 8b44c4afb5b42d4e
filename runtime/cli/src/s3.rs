//! `lommon s3`.

mod asm;
mod boot;
mod cards;
mod devices;
mod exec;
mod link;
mod overlays;
mod pack;
mod run;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Asm(asm::Command),
    #[command(flatten)]
    Link(link::Command),
    #[command(flatten)]
    Exec(exec::Command),
    #[command(flatten)]
    Run(run::Command),
    #[command(flatten)]
    Pack(pack::Command),
    #[command(flatten)]
    Boot(boot::Command),
    #[command(flatten)]
    Overlays(overlays::Command),
    #[command(flatten)]
    Cards(cards::Command),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Asm(command) => command.run(),
            Self::Link(command) => command.run(),
            Self::Exec(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Pack(command) => command.run(),
            Self::Boot(command) => command.run(),
            Self::Overlays(command) => command.run(),
            Self::Cards(command) => command.run(),
        }
    }
}
