//! The Overlay Linkage Editor (SY21-0530 Part I).
//!
//! Fill a [`Request`], and give it to [`link`] with a [`Library`]. Each of the manual's phases is a
//! file here, and a function from plain data to plain data:
//!
//! | File | IBM's phase | Gives |
//! |---|---|---|
//! | `read` | $OLINK, $OLIN1-3, $OLYNX | The request |
//! | `autolink` | $OLAF | The modules, with every EXTRN bound |
//! | `cross_reference` | $OLAH | Who uses whom, and how |
//! | `sort` | $OLAJ | The modules in storage order |
//! | `design` | $OLAP | The root and the overlays |
//! | `addresses`, `fetch` | $OLAR | Addresses, and the fetch routine with its tables |
//! | `map` | $OLAT | The listing |
//! | `relocate` | $OLBE | The load module |
//! | `catalog` | $OLBO | The module in a library or on cards |

mod addresses;
mod autolink;
pub(crate) mod catalog;
mod cross_reference;
mod design;
mod diagnostic;
mod fetch;
mod graph;
mod hazards;
mod library;
mod map;
pub(crate) mod read;
mod relocate;
mod request;
mod sort;
mod work;

use lommon_specs::s3::link_messages as messages;

pub use diagnostic::Diagnostic;
pub use library::{Library, Shelf};
pub use map::{MapEntry, MapModule};
pub(crate) use request::Destination;
pub use request::{Input, Request};
pub use work::WorkFile;

use self::addresses::Addresses;
use self::autolink::Program;
use self::cross_reference::CrossReference;
use self::design::Structure;
use self::diagnostic::Diagnostics;
use crate::load_module::LoadModule;

/// Why a link could not start. What goes wrong within one is a [`Diagnostic`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A statement or a module cannot be read.
    #[error("{place}: {cause}")]
    Input {
        /// The file, and the line or record if it is known.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// A file is no deck.
    #[error(transparent)]
    Cards(#[from] lommon_media::cards::Error),
    /// A punched module is damaged, or a module cannot be punched.
    #[error(transparent)]
    Punched(#[from] crate::punched::Error),
    /// A pack is missing or damaged, or its library refuses a module.
    #[error(transparent)]
    Library(#[from] crate::library::Error),
    /// A value does not fit its field.
    #[error(transparent)]
    Field(#[from] lommon_field::Error),
    /// The load module that was built cannot be read back.
    #[error(transparent)]
    LoadModule(#[from] crate::load_module::Error),
}

impl Error {
    /// An error of an input, for a [`Library`] to return.
    pub fn at(place: impl ToString, cause: impl ToString) -> Self {
        Self::Input {
            place: place.to_string(),
            cause: cause.to_string(),
        }
    }
}

/// The result of each phase that a link reached.
#[derive(Debug)]
pub struct Link {
    request: Request,
    program: Program,
    references: CrossReference,
    linked: Option<Linked>,
    diagnostics: Diagnostics,
}

#[derive(Debug)]
struct Linked {
    structure: Structure,
    addresses: Addresses,
    load_module: LoadModule,
}

/// Links a program. The link has a load module unless one of its messages is terminal.
pub fn link(mut request: Request, library: &dyn Library) -> Result<Link, Error> {
    let mut diagnostics = std::mem::take(&mut request.diagnostics);
    let program = autolink::autolink(&mut request, library, &mut diagnostics)?;
    let references = cross_reference::cross_reference(&program, &mut diagnostics);
    let mut link = Link {
        request,
        program,
        references,
        linked: None,
        diagnostics,
    };
    if !link.diagnostics.has_terminal() {
        link.linked = link.lay_out()?;
    }
    Ok(link)
}

impl Link {
    fn lay_out(&mut self) -> Result<Option<Linked>, Error> {
        let (program, references) = (&self.program, &self.references);
        let (settings, diagnostics) = (&self.request.settings, &mut self.diagnostics);
        let order = sort::sort(program, references);
        let Some(structure) = design::design(program, references, &order, settings, diagnostics)
        else {
            return Ok(None);
        };
        hazards::report(program, references, &structure, diagnostics);
        let addresses = addresses::assign(program, &structure);
        let Some(load_module) = relocate::build(program, &structure, &addresses, settings)? else {
            diagnostics.add(messages::too_many_sectors(&program.name));
            return Ok(None);
        };
        Ok(Some(Linked {
            structure,
            addresses,
            load_module,
        }))
    }

    /// The linked program, unless the link failed.
    pub fn load_module(&self) -> Option<&LoadModule> {
        Some(&self.linked.as_ref()?.load_module)
    }

    /// The bytes from the program's first address to the end of its last area.
    pub fn core_used(&self) -> Option<usize> {
        Some(self.linked.as_ref()?.structure.size())
    }

    /// The sum of its modules and common areas.
    pub fn non_overlay_size(&self) -> usize {
        self.program.size()
    }

    /// Every message, in the order of Figure 18.
    pub fn messages(&self) -> Vec<Diagnostic> {
        let found = self.diagnostics.iter().cloned();
        let Some(linked) = &self.linked else {
            return found.collect();
        };
        let module = &linked.load_module;
        let sizes = [
            messages::core_used(module.name(), linked.structure.size()),
            messages::start_address(format_args!("{:04X}", module.start_address())),
            messages::non_overlay_size(self.non_overlay_size()),
        ];
        let sectors = messages::sectors(module.entry().total_sectors);
        let all = sizes.into_iter().map(Diagnostic::from).chain(found);
        all.chain([sectors.into()]).collect()
    }
}

#[cfg(test)]
mod tests;
