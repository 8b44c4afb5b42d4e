//! The linkage editor (Y24-5017, section 5).
//!
//! Pass 1 reads statements (`editor`) and object cards (`module`), fills the control dictionary
//! (`dictionary`) and lays text into phases. Pass 2 (`relocate`) moves everything above COMMON and
//! relocates the address constants. `map` prints the result.

mod dictionary;
mod editor;
mod input;
mod job;
mod library;
mod map;
mod module;
mod phase;
mod relocate;
mod statement;

use std::borrow::BorrowMut;

use lommon_field::statement::Line;
use lommon_media::cards::Card;
use lommon_media::ckd::Volume;
use lommon_specs::dos::{DEFAULT_LINK_ORIGIN, link, link_messages};

use crate::sysres::{self, Library, Phase, Sysres};
use crate::{Notice, Printout, librarian};
use editor::Editor;
pub use job::{Job, JobError, split_job};
use library::OnSysres;
pub use library::{LibraryError, Modules};
pub(crate) use map::card_text;
use map::{Listed, Map};
pub(crate) use statement::{object_type, starts_deck};

/// What the supervisor and job control tell the linkage editor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Where the background partition's programs start: the origin `S`.
    pub origin: u32,
    /// Where the partitions F1 and F2 start, for `ACTION F1` and `ACTION F2`.
    pub foreground: [Option<u32>; 2],
    /// For the page heading.
    pub job: String,
    /// For the page heading, as mm/dd/yy.
    pub date: String,
    /// `OPTION CATAL`: whether [`edit`] keeps the phases beyond this job.
    pub catalog: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            origin: DEFAULT_LINK_ORIGIN,
            foreground: [None; 2],
            job: String::new(),
            date: String::new(),
            catalog: false,
        }
    }
}

/// The result of a link.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Linked {
    /// In the order of their PHASE statements. None if the link was abandoned.
    pub phases: Vec<Phase>,
    /// The numbered messages. The editor ignores a faulty statement, or the rest of a faulty module,
    /// and goes on.
    pub messages: Vec<Notice>,
    /// The lines below the map.
    pub warnings: Vec<String>,
    /// The names that no module defined.
    pub unresolved: Vec<String>,
    listed: Vec<Listed>,
    map: Map,
    is_quiet: bool,
    cancels_on_error: bool,
}

impl Linked {
    /// The listing of the input and the map, with the disk addresses of a new SYSRES.
    pub fn listing(&self, options: &Options) -> Vec<String> {
        map::print(self, options, &sysres::disk_addresses(None, &self.phases))
    }

    fn abandon(&mut self, message: lommon_field::Message) {
        let notice = Notice::new(message, None);
        self.listed.push(Listed::Error(notice.clone(), None));
        self.messages.push(notice);
        self.phases.clear();
    }
}

/// Whether a card is one of the statements that job control passes on to the linkage editor.
#[doc(hidden)]
pub fn is_statement(card: &str) -> bool {
    card.starts_with([' ', '\t']) && link::GRAMMAR.classify(card) == Line::Statement
}

/// Links the statements and object decks in `syslnk`.
pub fn link(syslnk: &[Card], library: &Modules, options: &Options) -> Linked {
    Editor::new(library, options).run(syslnk)
}

/// `// EXEC LNKEDT`: links against the relocatable library, and leaves the phases in the core image
/// library.
pub fn edit<V: BorrowMut<Volume>>(
    syslnk: &[Card],
    sysres: &mut Sysres<V>,
    options: &Options,
) -> Printout {
    let mut linked = Editor::new(&OnSysres::new(sysres), options).run(syslnk);
    let is_cancelled = linked.cancels_on_error && !linked.messages.is_empty();
    let directory = sysres.directory(Library::CoreImage).ok();
    let addresses = sysres::disk_addresses(directory.as_ref(), &linked.phases);
    if !is_cancelled && !linked.phases.is_empty() {
        match keep(&linked.phases, sysres, options) {
            Ok(()) => {}
            Err(error @ sysres::Error::Damaged(_)) => {
                linked.abandon(link_messages::damaged_library(error));
            }
            Err(error) => linked.abandon(link_messages::no_room(error)),
        }
    }

    let mut printout = Printout {
        printed: map::print(&linked, options, &addresses),
        failed: is_cancelled || linked.phases.is_empty(),
        ..Printout::default()
    };
    if linked.is_quiet {
        printout.logged = map::errors(&linked);
    } else if !linked.messages.is_empty() {
        printout
            .logged
            .push(link_messages::error_occurred().to_string());
    }
    if options.catalog && !printout.failed {
        let report = librarian::status_report(sysres, &options.date);
        printout.printed.extend(report.unwrap_or_default());
    }
    printout.messages = linked.messages;
    printout
}

fn keep<V: BorrowMut<Volume>>(
    phases: &[Phase],
    sysres: &mut Sysres<V>,
    options: &Options,
) -> Result<(), sysres::Error> {
    if !options.catalog {
        return sysres.stage_phases(phases);
    }
    sysres.catalog_phases(phases)?;
    sysres.condense_as_needed()?;
    sysres.select_phases(phases)
}
