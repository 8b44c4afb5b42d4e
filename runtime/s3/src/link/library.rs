//! Where INCLUDE and AUTOLINK find modules.

use std::collections::HashMap;

use lommon_specs::s3::ocl::Unit;

use super::{Error, Input};
use crate::object;

/// A set of object modules that can be searched by name.
pub trait Library {
    /// The module of this name on `unit`, or with no unit, on the program pack.
    fn find(&self, name: &str, unit: Option<Unit>) -> Result<Option<Input>, Error>;

    /// Advice on a name that was not found.
    fn hint(&self, _name: &str) -> Option<String> {
        None
    }
}

/// A library made of files. It stands for every unit, and the first module of a name hides others.
#[derive(Debug, Default)]
pub struct Shelf {
    modules: HashMap<String, Input>,
    /// The files that cannot be read, by the name of the module that each starts with.
    damaged: HashMap<String, (String, String)>,
}

impl Shelf {
    /// Adds the modules of a file. Any other kind of file is ignored, and a damaged one is an error
    /// only for a link that needs it.
    pub fn add_file(&mut self, file: &str, bytes: &[u8]) {
        match super::read::modules_of(file, bytes) {
            Ok(inputs) => inputs.into_iter().for_each(|input| self.add_module(input)),
            Err(error) => {
                let name = object::first_name(bytes).unwrap_or_default();
                let cause = error.to_string();
                let cause = cause.strip_prefix(&format!("{file}: ")).unwrap_or(&cause);
                let damage = (file.to_owned(), cause.to_owned());
                if !self.modules.contains_key(&name) {
                    self.damaged.entry(name).or_insert(damage);
                }
            }
        }
    }

    /// Adds one module.
    pub fn add_module(&mut self, input: Input) {
        self.modules
            .entry(input.module.name.clone())
            .or_insert(input);
    }
}

impl Library for Shelf {
    fn find(&self, name: &str, _unit: Option<Unit>) -> Result<Option<Input>, Error> {
        match self.damaged.get(name) {
            Some((file, cause)) => Err(Error::at(file, cause)),
            None => Ok(self.modules.get(name).cloned()),
        }
    }

    fn hint(&self, name: &str) -> Option<String> {
        let modules = self.modules.values().map(|input| &input.module);
        let holders = modules.filter(|module| module.entries.iter().any(|e| e.name == name));
        if let Some(holder) = holders.map(|module| &module.name).min() {
            return Some(format!(
                "it is an entry point of {holder}: INCLUDE that module"
            ));
        }
        let (file, cause) = self.damaged.values().min()?;
        Some(format!("{file} could not be searched: {cause}"))
    }
}
