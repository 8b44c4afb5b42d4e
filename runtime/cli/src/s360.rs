//! `lommon s360`.

mod asm;
pub(crate) mod boot;
pub(crate) mod devices;
mod media;
pub(crate) mod room;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Asm(asm::Command),
    #[command(flatten)]
    Boot(boot::Command),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Asm(command) => command.run(),
            Self::Boot(command) => command.run(),
        }
    }
}
