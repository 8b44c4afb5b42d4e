//! `lommon spec check`.

use std::path::PathBuf;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Report every fault of some specs
    Check {
        /// Spec files or folders [default: the built-in specs]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Check { paths } = self;
        let specs = super::load(None, &paths)?;
        let names = specs.names().collect::<Vec<_>>().join(", ");
        let (records, grammars) = (specs.formats().count(), specs.grammars().count());
        output::line(format_args!(
            "{names}: no faults (records: {records}, grammars: {grammars})"
        ))
    }
}
