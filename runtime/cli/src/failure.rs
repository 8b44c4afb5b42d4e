//! Why a command failed, and the exit status that says so.

use std::fmt::Display;
use std::process::ExitCode;

use crate::output;

/// What every command returns.
pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// A reason to stop. Any library error converts into one with `?`.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The input or the job failed: status 1.
    Failed(String),
    /// The same, when the command has printed the reason itself.
    Reported,
    /// The arguments make no sense together: status 2.
    Usage(String),
    /// The reader of standard output has gone, which is its right: status 0.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self::Failed(message.to_string())
    }

    /// A failure whose message does not yet name its file.
    pub(crate) fn in_file(file: impl Display, cause: impl Display) -> Self {
        Self::Failed(format!("{file}: {cause}"))
    }

    pub(crate) fn report(self) -> ExitCode {
        match self {
            Self::Failed(message) => {
                output::error(message);
                ExitCode::from(1)
            }
            Self::Reported => ExitCode::from(1),
            Self::Usage(message) => {
                output::error(message);
                ExitCode::from(2)
            }
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
