//! Turns lommon format specs into Rust, documentation and a schema, or runs them directly.
//!
//! In a build script's `main`:
//!
//! ```no_run
//! lommon_codegen::build("specs");
//! ```
//!
//! and in the crate, `include!(concat!(env!("OUT_DIR"), "/specs.rs"));`.
//!
//! The passes, in order: `load` reads YAML into the `syntax` types, `check` turns those into the
//! `model` or reports every fault, and then `emit`, `docs` and `direct` each work from the model.

mod build;
mod check;
pub mod direct;
#[cfg(feature = "docs")]
pub mod docs;
mod emit;
mod error;
mod fault;
mod load;
#[cfg_attr(
    not(feature = "docs"),
    allow(dead_code, reason = "only pages show some notes")
)]
mod model;
mod names;
mod source;
mod syntax;

pub use build::build;
pub use error::{Diagnostic, Error};
pub use source::Source;

use fault::Faults;

/// Specs that have passed every check.
pub struct Specs {
    specs: Vec<model::Spec>,
}

impl Specs {
    /// Reads and checks some files. Those with the same `spec:` name make one spec.
    pub fn load(sources: &[Source]) -> Result<Self, Error> {
        let mut faults = Faults::default();
        let files = load::files(sources, &mut faults);
        let specs = check::specs(&files, &mut faults);
        match Error::from_faults(faults, sources) {
            None => Ok(Self { specs }),
            Some(error) => Err(error),
        }
    }

    /// The name of each spec, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.specs.iter().map(|spec| spec.name.as_str())
    }

    /// The Rust source of a module for each spec.
    pub fn rust(&self) -> String {
        emit::rust(&self.specs)
    }

    /// Code for lommon's own tests.
    #[doc(hidden)]
    pub fn probes(&self) -> String {
        emit::probe::probes(&self.specs)
    }
}

/// The JSON Schema of a spec file, for editors.
pub fn schema() -> String {
    format!("{:#}\n", syntax::schema())
}
