//! Pass 1: follows the statements through the input and the modules that it includes.

use lommon_field::Message;
use lommon_media::cards::Card;
use lommon_specs::dos::link::{Action, ActionOptions, Include, Phase, Statement};
use lommon_specs::dos::{FOREGROUND_SAVE_AREA, INCLUDE_DEPTH, link_messages, link_warnings};
use lommon_specs::s360::{ObjectCardType, ObjectEnd};

use super::input::Input;
use super::library::Source;
use super::map::Listed;
use super::module::{Module, Trouble};
use super::phase::{ADDRESS_LIMIT, Program};
use super::statement::{self, object_type};
use super::{Linked, Options, relocate};
use crate::Notice;
use crate::printout::MOST_HINTS;

/// Nested INCLUDE statements can ask for any number of cards.
const MOST_CARDS: usize = 2_000_000;
/// A statement takes far longer than an object card.
const MOST_STATEMENTS: usize = 20_000;

/// Why no more cards are read.
enum Stop {
    Entry(Option<String>),
    Fatal(Message),
}

type Flow<T = ()> = Result<T, Stop>;

/// How the cards being read were reached.
#[derive(Clone, Copy, Default)]
struct Nesting<'a> {
    depth: usize,
    /// The sections that an enclosing INCLUDE asked for. None means all.
    only: &'a [String],
    is_autolink: bool,
}

/// Where the input stands between one END card and the next.
#[derive(Default)]
enum Position {
    #[default]
    BetweenModules,
    Inside(Box<Module>),
    /// After a faulty object card, the rest of its module is passed over.
    Skipping,
}

pub(super) struct Editor<'a> {
    library: &'a dyn Source,
    options: &'a Options,
    program: Program,
    position: Position,
    linked: Linked,
    /// Until ACTION NOAUTO.
    may_autolink: bool,
    /// Whether the current phase's statement said NOAUTO.
    is_noauto: bool,
    cards_read: usize,
    statements_read: usize,
}

impl<'a> Editor<'a> {
    pub(super) fn new(library: &'a dyn Source, options: &'a Options) -> Self {
        let mut program = Program::default();
        program.base = options.origin.min(ADDRESS_LIMIT);
        Self {
            library,
            options,
            program,
            position: Position::default(),
            linked: Linked::default(),
            may_autolink: true,
            is_noauto: false,
            cards_read: 0,
            statements_read: 0,
        }
    }

    pub(super) fn run(mut self, syslnk: &[Card]) -> Linked {
        let cards: Vec<_> = syslnk
            .iter()
            .filter(|it| !statement::is_filler(it))
            .collect();
        let mut rest = Input::new(&cards);
        let stop = match self.read(&mut rest, Nesting::default()) {
            Ok(()) => self.entry(None, None),
            Err(stop) => stop,
        };
        let entry = match stop {
            Stop::Entry(symbol) => relocate::finish(self.program, symbol, &mut self.linked),
            Stop::Fatal(message) => Err(message),
        };
        let is_entry =
            |card: &Card| matches!(statement::parse(&card.text()), Ok(Statement::Entry(_)));
        match (
            entry,
            rest.cards.iter().filter(|card| !is_entry(card)).count(),
        ) {
            (Err(message), _) => self.linked.abandon(message),
            (Ok(()), 0) => {}
            (Ok(()), unread) => {
                let warning = link_warnings::after_entry(format_args!("{unread:03}"));
                self.linked.warnings.push(warning.text);
            }
        }
        self.linked
    }

    fn read(&mut self, input: &mut Input<'_>, nesting: Nesting<'_>) -> Flow {
        while let Some(card) = input.next() {
            self.count(1)?;
            match object_type(card) {
                Some(kind) => self.object_card(kind, card, nesting.only)?,
                None => {
                    self.count_statement()?;
                    self.statement(card, input, nesting)?;
                }
            }
        }
        Ok(())
    }

    fn count(&mut self, cards: usize) -> Flow {
        self.cards_read += cards;
        match self.cards_read > MOST_CARDS {
            true => Err(Stop::Fatal(link_messages::too_much_input(MOST_CARDS))),
            false => Ok(()),
        }
    }

    fn count_statement(&mut self) -> Flow {
        self.statements_read += 1;
        match self.statements_read > MOST_STATEMENTS {
            true => Err(Stop::Fatal(link_messages::too_many_statements(
                MOST_STATEMENTS,
            ))),
            false => Ok(()),
        }
    }

    fn error(&mut self, message: Message, card: &Card) {
        let notice = Notice::new(message, Some(card));
        self.linked
            .listed
            .push(Listed::Error(notice.clone(), Some(card.clone())));
        self.linked.messages.push(notice);
    }

    fn object_card(&mut self, kind: ObjectCardType, card: &Card, only: &[String]) -> Flow {
        let autolink = self.may_autolink && !self.is_noauto;
        let (mut module, was_inside) = match std::mem::take(&mut self.position) {
            Position::Inside(module) => (module, true),
            Position::BetweenModules => (Box::new(Module::new(only, autolink)), false),
            Position::Skipping if kind == ObjectCardType::END => return Ok(()),
            Position::Skipping => {
                self.position = Position::Skipping;
                return Ok(());
            }
        };
        let names_entry = ObjectEnd::new(card.bytes()).is_ok_and(|end| end.entry_name() != "");
        if kind == ObjectCardType::REP || names_entry {
            self.linked.listed.push(Listed::Card(card.clone()));
        }
        let opens_module = matches!(
            kind,
            ObjectCardType::ESD | ObjectCardType::TXT | ObjectCardType::RLD
        );
        let is_inside = kind != ObjectCardType::END && (was_inside || opens_module);
        match module.read(kind, card.bytes(), &mut self.program) {
            Ok(()) if is_inside => self.position = Position::Inside(module),
            Ok(()) => {}
            Err(Trouble::Fatal(message)) => return Err(Stop::Fatal(message)),
            Err(Trouble::Error(message)) => {
                self.error(message, card);
                let is_patch = kind == ObjectCardType::REP || kind.name().is_none();
                self.position = match (is_inside, is_patch) {
                    (false, _) => Position::BetweenModules,
                    (true, true) => Position::Inside(module),
                    (true, false) => Position::Skipping,
                };
            }
        }
        Ok(())
    }

    fn statement(&mut self, card: &Card, rest: &mut Input<'_>, nesting: Nesting<'_>) -> Flow {
        let text = card.text();
        let is_inside = !matches!(self.position, Position::BetweenModules);
        let refusal = match statement::parse(&text) {
            // A module that AUTOLINK takes in cannot end the input.
            Ok(Statement::Entry(_)) if nesting.is_autolink => Ok(()),
            Ok(Statement::Entry(entry)) => return Err(self.entry(entry.symbol, Some(card))),
            Ok(Statement::Action(action)) => self.action(&action),
            Ok(_) if is_inside => Err(link_messages::statement_in_module()),
            Ok(Statement::Phase(phase)) => self.phase(&phase, card, nesting)?,
            Ok(Statement::Include(include)) => self.include(&include, card, rest, nesting)?,
            Ok(_) => Ok(()),
            Err(message) => {
                if message.id != link_messages::bad_action("").id && super::is_statement(&text) {
                    self.linked.listed.push(Listed::Card(card.clone()));
                }
                Err(message)
            }
        };
        if let Err(message) = refusal {
            self.error(message, card);
        }
        Ok(())
    }

    fn action(&mut self, action: &Action) -> Result<(), Message> {
        for &option in &action.options {
            let foreground = |index: usize| {
                let cause = format!("the partition {option} has no storage");
                let start = self.options.foreground[index].ok_or(link_messages::bad_action(cause));
                start.map(|start| start.min(ADDRESS_LIMIT) + FOREGROUND_SAVE_AREA)
            };
            match option {
                ActionOptions::Map => self.linked.is_quiet = false,
                ActionOptions::Nomap => self.linked.is_quiet = true,
                ActionOptions::Noauto => self.may_autolink = false,
                ActionOptions::Cancel => self.linked.cancels_on_error = true,
                ActionOptions::Bg => self.program.base = self.options.origin.min(ADDRESS_LIMIT),
                ActionOptions::F1 => self.program.base = foreground(0)?,
                ActionOptions::F2 => self.program.base = foreground(1)?,
                ActionOptions::Clear => {}
                _ => {
                    return Err(link_messages::bad_action(format!(
                        "{option} is not supported"
                    )));
                }
            }
            self.linked.listed.push(Listed::Action(option));
        }
        Ok(())
    }

    fn phase(
        &mut self,
        phase: &Phase,
        card: &Card,
        nesting: Nesting<'_>,
    ) -> Flow<Result<(), Message>> {
        if !nesting.is_autolink {
            self.autolink()?;
        }
        self.linked.listed.push(Listed::Card(card.clone()));
        if nesting.is_autolink {
            return Ok(Err(link_messages::phase_in_autolink()));
        }
        let started = self.program.start_phase(&phase.name, &phase.origin);
        Ok(started.map(|()| self.is_noauto = phase.noauto))
    }

    fn include(
        &mut self,
        include: &Include,
        card: &Card,
        rest: &mut Input<'_>,
        nesting: Nesting<'_>,
    ) -> Flow<Result<(), Message>> {
        self.linked.listed.push(Listed::Card(card.clone()));
        let only = match (nesting.only, &include.sections[..]) {
            (only, []) | ([], only) => only,
            _ => return Ok(Err(link_messages::nested_list())),
        };
        let Some(name) = &include.module else {
            return self.include_next_module(rest, Nesting { only, ..nesting });
        };
        if nesting.depth == INCLUDE_DEPTH {
            return Ok(Err(link_messages::deep_include(INCLUDE_DEPTH)));
        }
        let nesting = Nesting {
            depth: nesting.depth + 1,
            only,
            is_autolink: nesting.is_autolink,
        };
        Ok(match self.library_module(name)? {
            Some(cards) => Ok(self.read_module(&cards, nesting)?),
            None => {
                let hint =
                    (self.linked.messages.len() < MOST_HINTS).then(|| self.library.hint(name));
                Err(link_messages::module_not_found(
                    name,
                    hint.unwrap_or_default(),
                ))
            }
        })
    }

    /// `INCLUDE ,(list)` reads ahead to the next module, which later statements may read again.
    fn include_next_module(
        &mut self,
        rest: &mut Input<'_>,
        nesting: Nesting<'_>,
    ) -> Flow<Result<(), Message>> {
        let cards = rest.cards;
        let first = cards.iter().position(|card| object_type(card).is_some());
        self.count(first.unwrap_or(cards.len()))?;
        let Some(first) = first else {
            return Ok(Err(link_messages::no_module_follows()));
        };
        let is_end = |card: &&Card| object_type(card) == Some(ObjectCardType::END);
        let length = cards[first..].iter().position(is_end);
        let length = length.ok_or_else(|| Stop::Fatal(link_messages::no_end()))? + 1;
        self.read(&mut Input::new(&cards[first..first + length]), nesting)?;
        rest.shared = Some(length);
        Ok(Ok(()))
    }

    fn library_module(&self, name: &str) -> Flow<Option<Vec<Card>>> {
        let module = self.library.module(name);
        module.map_err(|error| Stop::Fatal(link_messages::damaged_library(error)))
    }

    fn read_module(&mut self, cards: &[Card], nesting: Nesting<'_>) -> Flow {
        let cards: Vec<_> = cards
            .iter()
            .filter(|it| !statement::is_filler(it))
            .collect();
        self.read(&mut Input::new(&cards), nesting)
    }

    /// Takes in the library's modules that have the names of unresolved references.
    fn autolink(&mut self) -> Flow {
        let nesting = Nesting {
            depth: 1,
            only: &[],
            is_autolink: true,
        };
        while let Some(name) = self.program.dictionary.next_wanted() {
            if let Some(cards) = self.library_module(&name)? {
                self.linked.listed.push(Listed::Autolink(name));
                self.read_module(&cards, nesting)?;
            }
        }
        Ok(())
    }

    /// Ends the input, at an ENTRY statement or where job control would add one.
    fn entry(&mut self, symbol: Option<String>, card: Option<&Card>) -> Stop {
        if !matches!(self.position, Position::BetweenModules) {
            return Stop::Fatal(link_messages::no_end());
        }
        if let Err(fatal) = self.autolink() {
            return fatal;
        }
        self.linked
            .listed
            .push(card.cloned().map_or(Listed::AddedEntry, Listed::Card));
        Stop::Entry(symbol)
    }
}
