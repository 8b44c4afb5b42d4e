//! The librarian programs (Y24-5017, sections 6 to 8).
//!
//! A faulty statement draws a message and changes nothing, and the program goes on with the next.

mod allocation;
mod book_deck;
mod corgz;
mod dserv;
mod maint;
mod select;
mod serve;
mod status;

use lommon_field::Message;
use lommon_field::statement::{ErrorKind, Grammar, Line};
use lommon_media::cards::Card;
use lommon_media::ckd::Volume;
use lommon_specs::dos::{LIBRARIAN_PROGRAMS, link_job, maint_messages};

use crate::link::{card_text, is_statement, object_type};
use crate::printout::MOST_HINTS;
use crate::sysres::{self, Library, Sysres};
use crate::{Notice, Printout};
pub use dserv::directory_listing;
pub use status::status_report;

/// What `// EXEC` can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Program {
    /// Catalogs, deletes, renames, condenses and reallocates.
    Maint,
    /// Copies SYSRES, or a part of it, to another pack.
    Corgz,
    /// Prints the directories.
    Dserv,
    /// Prints and punches modules.
    Rserv,
    /// Prints and punches books.
    Sserv,
}

/// What a program works on.
#[derive(Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// Its statements, with the modules and books that they catalog.
    pub cards: &'a [Card],
    /// The system residence pack.
    pub sysres: &'a mut Volume,
    /// The pack on SYS002, which CORGZ writes.
    pub target: Option<&'a mut Volume>,
    /// For the status report, as mm/dd/yy.
    pub date: &'a str,
}

impl<'a> Step<'a> {
    /// A step with no pack on SYS002.
    pub fn new(cards: &'a [Card], sysres: &'a mut Volume, date: &'a str) -> Self {
        Self {
            cards,
            sysres,
            target: None,
            date,
        }
    }
}

impl Program {
    /// Every program.
    pub const ALL: &[Self] = &[
        Self::Maint,
        Self::Corgz,
        Self::Dserv,
        Self::Rserv,
        Self::Sserv,
    ];

    /// The program of this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|program| program.name() == name)
    }

    /// Such as `MAINT`.
    pub fn name(self) -> &'static str {
        LIBRARIAN_PROGRAMS[self as usize].name
    }

    /// Carries out the step's statements.
    pub fn run(self, step: Step<'_>) -> Printout {
        let mut run = Run {
            cards: step.cards,
            printout: Printout::default(),
        };
        let outcome = Sysres::open(step.sysres).and_then(|mut sysres| match self {
            Self::Maint => maint::run(&mut run, &mut sysres, step.date),
            Self::Corgz => corgz::run(&mut run, &sysres, step.target, step.date),
            Self::Dserv => dserv::run(&mut run, &sysres, step.date),
            Self::Rserv => serve::modules(&mut run, &sysres),
            Self::Sserv => serve::books(&mut run, &sysres),
        });
        if let Err(error) = outcome {
            run.refuse(maint_messages::damaged(error), None);
        }
        run.printout
    }
}

/// A program's input and output.
struct Run<'a> {
    /// Those not yet read.
    cards: &'a [Card],
    printout: Printout,
}

/// A program's grammar, and its messages for what the grammar refuses.
struct Syntax<S: 'static> {
    grammar: &'static Grammar<S>,
    invalid_operation: fn(String) -> Message,
    invalid_operand: fn(String) -> Message,
}

impl<'a> Run<'a> {
    /// Lists cards up to the next sound statement, and gives that.
    fn statement<S>(&mut self, syntax: &Syntax<S>) -> Option<(S, &'a Card)> {
        loop {
            let card = self.cards.split_off_first()?;
            let text = card.text();
            match syntax.grammar.classify(&text) {
                Line::Blank => continue,
                _ if ends_deck(&text) => continue,
                Line::Comment => {
                    self.print(card_text(card));
                    continue;
                }
                _ => self.print(card_text(card)),
            }
            let error = match syntax.grammar.parse_line(&text) {
                Ok(parsed) => return Some((parsed.statement, card)),
                Err(error) => error,
            };
            let message = match error.kind {
                ErrorKind::NotAStatement | ErrorKind::UnknownVerb => syntax.invalid_operation,
                _ => syntax.invalid_operand,
            };
            self.refuse(message(error.message), Some(card));
            self.skip_deck();
        }
    }

    /// Passes over the module or book of a refused statement, whose cards are no statements.
    fn skip_deck(&mut self) {
        book_deck::skip(&mut self.cards);
        let is_module = |card: &&Card| object_type(card).is_some() || is_statement(&card.text());
        self.cards = &self.cards[self.cards.iter().take_while(is_module).count()..];
    }

    fn print(&mut self, line: impl Into<String>) {
        self.printout.printed.push(line.into());
    }

    /// Reports something that does not spoil the job.
    fn note(&mut self, message: Message, card: Option<&Card>) {
        self.print(format!("{} {}", message.id, message.text));
        self.printout.messages.push(Notice::new(message, card));
    }

    /// Reports that what was asked for is not done.
    fn refuse(&mut self, message: Message, card: Option<&Card>) {
        self.note(message, card);
        self.printout.failed = true;
    }

    /// Words that suggest a name like `name`.
    fn hint(&self, name: &str, directory: &sysres::Directory) -> String {
        match self.printout.messages.len() < MOST_HINTS {
            true => directory.hint(name),
            false => String::new(),
        }
    }
}

/// Whether a card is `/*`.
fn ends_deck(card: &str) -> bool {
    let statement = link_job::GRAMMAR.parse_line(card);
    statement.is_ok_and(|it| it.statement == link_job::Statement::EndOfData)
}

/// A library as messages name it.
fn title(library: Library) -> &'static str {
    library.shape().title
}
