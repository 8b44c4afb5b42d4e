//! `lommon spec schema`.

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Print the JSON Schema of a spec file, for editors
    Schema,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        output::text(lommon_codegen::schema())
    }
}
