//! What a link is asked to do, by control statements or by a compiler's options record.

use std::collections::HashSet;

use lommon_media::cards::Place;
use lommon_specs::s3::ocl::{Retain, Unit};
use lommon_specs::s3::olink::{self, OptionsMap};
use lommon_specs::s3::{self, Attributes, link_messages as messages};

use super::diagnostic::Diagnostics;
use super::{Error, Library};
use crate::object::ObjectModule;

/// An object module, and where it came from.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Input {
    /// The module.
    pub module: ObjectModule,
    /// What messages call its file or its pack.
    pub place: String,
}

impl Input {
    /// A module, and what messages are to call its file or its pack.
    pub fn new(module: ObjectModule, place: impl Into<String>) -> Self {
        Self {
            module,
            place: place.into(),
        }
    }
}

/// The modules and the statements of one link.
#[derive(Debug, Clone)]
pub struct Request {
    pub(crate) settings: Settings,
    /// In the order given. The first is the mainline.
    pub(super) sources: Vec<Source>,
    pub(super) groups: Vec<(olink::Group, Place)>,
    pub(super) categories: Vec<(olink::Category, Place)>,
    pub(super) equates: Vec<(olink::Equate, Place)>,
    /// Where the statements were that may be given only once.
    pub(super) once: Vec<(&'static str, Place)>,
    pub(super) diagnostics: Diagnostics,
}

#[derive(Debug, Clone)]
pub(super) enum Source {
    Given(Input),
    Included {
        name: String,
        unit: Option<Unit>,
        place: Place,
    },
}

/// What PHASE and OPTIONS say, or the options record.
#[derive(Debug, Clone)]
pub(crate) struct Settings {
    pub(crate) from_compiler: bool,
    pub(crate) name: Option<String>,
    pub(crate) supervisor_end: usize,
    pub(crate) link_address: usize,
    pub(crate) core: Option<usize>,
    pub(crate) level: u8,
    pub(crate) entry: Option<String>,
    /// Where the OPTIONS statement is.
    pub(crate) options_place: Option<String>,
    pub(crate) attributes: Attributes,
    pub(crate) relocatable: bool,
    pub(crate) map: OptionsMap,
    pub(crate) program_pack: Option<Unit>,
    pub(crate) user_pack: Option<Unit>,
    pub(crate) load_output: Destination,
    pub(crate) object_output: Destination,
    pub(crate) sequence_name: Option<String>,
}

/// Where a module goes.
#[derive(Debug, Clone)]
pub(crate) struct Destination {
    pub(crate) units: Vec<Unit>,
    pub(crate) program_pack: bool,
    pub(crate) punch: bool,
    pub(crate) retain: Retain,
}

impl Destination {
    pub(crate) const NOWHERE: Self = Self {
        units: Vec::new(),
        program_pack: false,
        punch: false,
        retain: Retain::Temporary,
    };

    pub(crate) fn is_nowhere(&self) -> bool {
        self.units.is_empty() && !self.program_pack && !self.punch
    }
}

impl Settings {
    pub(crate) fn prints(&self) -> bool {
        self.map != OptionsMap::No
    }

    /// The bytes that the program may use: what the supervisor leaves, unless CORE says less.
    pub(super) fn storage(&self) -> usize {
        let partition = s3::STORAGE_SIZE - self.supervisor_end;
        self.core.map_or(partition, |core| core.min(partition))
    }
}

impl Request {
    /// An empty request for a system whose supervisor ends at this address, which is where the
    /// program is linked unless LINKADD says otherwise.
    pub fn new(supervisor_end: u16) -> Self {
        let defaults = olink::Options::default();
        let settings = Settings {
            from_compiler: false,
            name: None,
            supervisor_end: supervisor_end.into(),
            link_address: supervisor_end.into(),
            core: None,
            level: defaults.level,
            entry: None,
            options_place: None,
            attributes: Attributes::default(),
            relocatable: true,
            map: defaults.map,
            program_pack: None,
            user_pack: None,
            load_output: Destination {
                program_pack: true,
                ..Destination::NOWHERE
            },
            object_output: Destination::NOWHERE,
            sequence_name: None,
        };
        Self {
            settings,
            sources: Vec::new(),
            groups: Vec::new(),
            categories: Vec::new(),
            equates: Vec::new(),
            once: Vec::new(),
            diagnostics: Diagnostics::default(),
        }
    }

    /// Drops the INCLUDEs that will find nothing, and gives a message for each.
    pub(crate) fn drop_missing(&mut self, library: &dyn Library) -> Result<Diagnostics, Error> {
        let given: HashSet<String> = (self.sources.iter())
            .filter_map(|source| match source {
                Source::Given(input) => Some(input.module.name.clone()),
                Source::Included { .. } => None,
            })
            .collect();
        let mut missing = Diagnostics::default();
        for source in std::mem::take(&mut self.sources) {
            match &source {
                Source::Included { name, unit, place }
                    if !given.contains(name) && library.find(name, *unit)?.is_none() =>
                {
                    missing.add(messages::not_found(name)).at(place).hint = library.hint(name);
                }
                _ => self.sources.push(source),
            }
        }
        Ok(missing)
    }

    /// Adds a module. The first module of a link is its mainline.
    pub fn add_module(&mut self, input: Input) {
        self.sources.push(Source::Given(input));
    }
}
