//! `lommon completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Print a script that completes lommon's commands in a shell
    ///
    /// For bash, add `source <(lommon completions bash)` to ~/.bashrc.
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Completions { shell } = self;
        let mut script = Vec::new();
        clap_complete::generate(
            shell,
            &mut crate::Arguments::command(),
            "lommon",
            &mut script,
        );
        output::bytes(&script)
    }
}
