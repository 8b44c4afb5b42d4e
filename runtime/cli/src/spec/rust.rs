//! `lommon spec rust`.

use std::path::PathBuf;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Print the Rust that a build script would generate
    Rust {
        /// Spec files or folders
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Rust { paths } = self;
        output::text(super::load(None, &paths)?.rust())
    }
}
