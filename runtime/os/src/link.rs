//! The linkage editor: object modules, load modules and control statements in, load modules out.
//!
//! Its phases are its files: `read` the cards, `gather` each module's input into a `program` and a
//! `tree`, plan the `calls` between segments, assign addresses (`layout`), make the overlay
//! `tables`, `relocate`, and `build` the load module.

mod build;
mod calls;
mod error;
mod gather;
mod layout;
mod libraries;
mod program;
mod read;
mod reedit;
mod relocate;
mod tables;
mod tree;
mod unit;

use lommon_field::Message;
use lommon_specs::os::link::Statement;

use crate::library::{Library, Member};
use crate::module::{Attributes, LoadModule};
pub use error::{Error, Fault};
use gather::Gatherer;
pub use libraries::Libraries;
use read::Step;

/// The most text that one run links, over all its modules and segments.
pub(crate) const MOST_TEXT_BYTES: usize = 64 << 20;

/// The most external symbols in one module.
pub(crate) const MOST_SYMBOLS: usize = i16::MAX as usize;

/// A file of object modules, control statements, or both.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// Cards, in EBCDIC or as text.
    pub bytes: Vec<u8>,
}

impl Input {
    /// A file with this name and content.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self {
            name: name.into(),
            bytes,
        }
    }
}

/// What the statements do not say. It holds for every module of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The name of a last module that has no NAME statement. Default: that of its first section.
    pub name: Option<String>,
    /// Those to set among reenterable, reusable, refreshable, scatter and only loadable.
    pub attributes: Attributes,
    /// For INCLUDE and automatic library call.
    pub libraries: Libraries,
    /// NCAL: call no library unasked, and only warn of unresolved names.
    pub no_call: bool,
    /// LET: mark a module executable even if it has errors.
    pub allow_errors: bool,
    /// Take every NAME statement to have (R).
    pub replace: bool,
}

/// What a run made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Linked {
    /// In the order of the input.
    pub modules: Vec<LinkedModule>,
}

/// One module that a run made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkedModule {
    /// It is not executable if it has errors that were not allowed.
    pub module: LoadModule,
    /// Its warnings and errors.
    pub messages: Vec<Message>,
    member: Member,
    replaces: bool,
}

/// Makes a load module for each NAME statement, and one of whatever follows the last.
pub fn link(inputs: &[Input], options: &Options) -> Result<Linked, Error> {
    let mut modules: Vec<LinkedModule> = Vec::new();
    let mut budget = MOST_TEXT_BYTES;
    let steps = read::read(inputs)?;
    let is_name = |step: &Step| matches!(step, Step::Statement(Statement::Name(_), _));
    for steps in steps.split_inclusive(is_name) {
        let plan = Gatherer::new(options, &modules, budget).gather(steps)?;
        budget = plan.program.budget;
        modules.push(build::build(plan, options)?);
    }
    if modules.is_empty() {
        let names = Vec::from_iter(inputs.iter().map(|input| input.name.as_str()));
        return Err(Fault::NoText.at(names.join(", ")));
    }
    Ok(Linked { modules })
}

impl Linked {
    /// A library in memory that holds the modules. Of two with one name, the later counts.
    pub fn library(&self) -> Result<Library, Error> {
        let members = self.modules.iter().rev().map(|it| it.member.clone());
        Ok(Library::of("the linked modules", members.collect()))
    }
}

impl LinkedModule {
    /// Whether it may replace a member of its name.
    pub(crate) fn replaces(&self) -> bool {
        self.replaces
    }

    pub(crate) fn member(&self) -> &Member {
        &self.member
    }
}

/// Whether a message is an error rather than a warning.
pub fn is_error(message: &Message) -> bool {
    message.severity == "E"
}
