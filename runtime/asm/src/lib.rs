//! The two-pass assembler core that lommon's machines share.
//!
//! The assemblers themselves are `lommon_s3::asm` and `lommon_s360::asm`. This crate's public part
//! is what they give back.

#[doc(hidden)]
pub mod engine;

use std::fmt;

/// What an assembler made of one source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly<T> {
    /// The source beside its addresses and code, with any errors, then the symbols.
    pub listing: Listing,
    /// Every error and warning, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    output: Option<T>,
}

impl<T> Assembly<T> {
    /// The object code, unless there was an error.
    pub fn output(&self) -> Option<&T> {
        self.output.as_ref()
    }

    /// The object code, or all the errors.
    pub fn into_result(mut self) -> Result<T, Errors> {
        self.diagnostics.retain(Diagnostic::is_error);
        self.output.ok_or(Errors(self.diagnostics))
    }
}

/// An assembly's printout.
#[derive(Clone, Debug, Default)]
pub struct Listing(Vec<String>);

impl Listing {
    /// Its lines, without line ends.
    pub fn lines(&self) -> &[String] {
        &self.0
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// An error or a warning. It displays as its file, line and cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    is_error: bool,
    place: String,
    line: Option<usize>,
    cause: String,
}

impl Diagnostic {
    /// Whether it stops object code from being made.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The number of its line or card, unless the whole file is at fault.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.place.as_str() {
            "" => f.write_str(&self.cause),
            place => write!(f, "{place}: {}", self.cause),
        }
    }
}

/// The errors of an assembly. They display one to a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    /// Each error, in the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<_> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Errors {}
