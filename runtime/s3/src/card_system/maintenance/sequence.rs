//! The Sequence Check routine, with the Header section and the card counts.

use std::cmp::Ordering;
use std::ops::Range;

use lommon_specs::s3::{HeaderCard, HeaderKind, ProgramCard, audit_trail};

use super::Maintained;
use super::card::{IDS, Kind, Known};
use crate::card_system::Error;

/// A module's header and its end card.
const CARDS_AROUND_BODY: u16 = 2;

/// Follows the new deck card by card.
#[derive(Default)]
pub(super) struct SequenceCheck {
    /// The latest header of this program deck.
    previous: Option<Known>,
    /// The Component Header Table.
    components: Vec<Component>,
    module: Option<Module>,
}

struct Component {
    header: Known,
    expected: u16,
    actual: usize,
}

struct Module {
    header: Known,
    last: Known,
    expected: u16,
    /// The cards of its body so far.
    body: u16,
}

impl SequenceCheck {
    /// The header of the module that has begun and not ended.
    pub(super) fn open_module(&self) -> Option<&Known> {
        self.module.as_ref().map(|module| &module.header)
    }

    /// The latest header, if it is of the program with this number.
    pub(super) fn latest_of(&self, program: lommon_field::Text) -> Option<&Known> {
        self.previous
            .as_ref()
            .filter(|latest| latest.header().program() == program)
    }

    /// The header of a card's component.
    pub(super) fn component_of(&self, card: &Known) -> Option<&Known> {
        self.position_of(card)
            .map(|index| &self.components[index].header)
    }

    fn position_of(&self, card: &Known) -> Option<usize> {
        let id = card.view().component();
        self.components
            .iter()
            .position(|known| known.header.view().component() == id)
    }

    pub(super) fn accept(&mut self, card: &Known, result: &mut Maintained) -> Result<(), Error> {
        let Some(module) = &mut self.module else {
            return self.start_module(card, result);
        };
        module.accept(card)?;
        result.note_ptf(card, audit_trail::ptf_present);
        if let Some(module) = self.module.take_if(|_| card.kind == Kind::End) {
            self.end_module(&module, result);
        }
        Ok(())
    }

    fn start_module(&mut self, card: &Known, result: &mut Maintained) -> Result<(), Error> {
        let header = card.header();
        if card.kind != Kind::Header {
            let cause = format_args!(
                "expected a header card, number 000, found card {}",
                header.sequence()
            );
            return Err(card.halt(HeaderCard::SEQUENCE, cause));
        }
        if header.kind().name().is_none() {
            return Err(card.halt(HeaderCard::KIND, "a header card needs C or M here"));
        }
        let expected = card.count(HeaderCard::MODULE_COUNT)?;
        self.check_program(card, result)?;
        self.check_component(card)?;
        let heading = audit_trail::module(header.component(), header.module(), header.level());
        result
            .audit_trail
            .push(format!("  {}", heading.text.trim_end()));
        // A user's subroutine need not carry the compiler's program number.
        let mut latest = card.clone();
        if let Some(previous) = self.previous.as_ref().filter(|_| card.is_user_phase()) {
            latest.image[HeaderCard::PROGRAM].copy_from_slice(&previous.image[HeaderCard::PROGRAM]);
        }
        self.previous = Some(latest);
        self.module = Some(Module {
            header: card.clone(),
            last: card.clone(),
            expected,
            body: 0,
        });
        Ok(())
    }

    /// A module follows those of its program in order, or else starts another program.
    fn check_program(&mut self, card: &Known, result: &mut Maintained) -> Result<(), Error> {
        let program = card.header().program();
        let user_phase = self.previous.as_ref().filter(|_| card.is_user_phase());
        if let Some(previous) = self.latest_of(program).or(user_phase) {
            return check_order(previous, card);
        }
        if card.header().kind() != HeaderKind::COMPONENT {
            return Err(match &self.previous {
                None => card.halt(
                    HeaderCard::KIND,
                    "a program deck starts with a component header, C",
                ),
                Some(previous) => card.halt(
                    HeaderCard::PROGRAM,
                    format_args!(
                        "a module of program {program} is in the deck of {}",
                        previous.header().program()
                    ),
                ),
            });
        }
        self.end_program(result)?;
        result
            .audit_trail
            .extend([String::new(), audit_trail::program(program).text]);
        Ok(())
    }

    fn check_component(&mut self, card: &Known) -> Result<(), Error> {
        let id = card.view().component();
        match (card.header().kind(), self.position_of(card)) {
            (HeaderKind::COMPONENT, None) => self.components.push(Component {
                header: card.clone(),
                expected: card.count(HeaderCard::COMPONENT_COUNT)?,
                actual: 0,
            }),
            (HeaderKind::COMPONENT, Some(_)) => {
                return Err(card.halt(
                    HeaderCard::KIND,
                    format_args!("component {id} already has a header"),
                ));
            }
            (_, None) => {
                let cause = format_args!("no header for component {id} comes before this module");
                return Err(card.halt(HeaderCard::COMPONENT, cause));
            }
            (_, Some(_)) => {}
        }
        Ok(())
    }

    fn end_module(&mut self, module: &Module, result: &mut Maintained) {
        let (header, actual) = (&module.header, usize::from(module.body + CARDS_AROUND_BODY));
        let agree = result.compare_counts(
            header,
            HeaderCard::MODULE_COUNT,
            "module",
            module.expected,
            actual,
        );
        if let Some(index) = self
            .position_of(header)
            .filter(|_| agree && !header.is_user_phase())
        {
            self.components[index].actual += actual;
        }
    }

    /// Prints the totals of the program deck that has gone through.
    pub(super) fn end_program(&mut self, result: &mut Maintained) -> Result<(), Error> {
        if let Some(module) = &self.module {
            let cause = format_args!(
                "the cards end here, and {} has no end card, number 999",
                module.header.ids()
            );
            return Err(module.last.halt(ProgramCard::SEQUENCE, cause));
        }
        for Component {
            header: card,
            expected,
            actual,
        } in self.components.drain(..)
        {
            let header = card.header();
            let (version, level) = (header.component_version(), header.component_level());
            let heading = audit_trail::component(header.component(), version, level);
            result.audit_trail.push(format!("  {}", heading.text));
            result.compare_counts(
                &card,
                HeaderCard::COMPONENT_COUNT,
                "component",
                expected,
                actual,
            );
        }
        Ok(())
    }
}

/// Module IDs rise through a program deck. Only EB phases share one.
pub(super) fn check_order(previous: &Known, header: &Known) -> Result<(), Error> {
    match previous.module_id().cmp(header.module_id()) {
        Ordering::Less => Ok(()),
        Ordering::Equal if header.is_user_phase() => Ok(()),
        _ => {
            let (module, previous) = (header.view().module(), previous.view().module());
            let cause = format_args!("module {module} is out of sequence after module {previous}");
            Err(header.halt(HeaderCard::MODULE, cause))
        }
    }
}

impl Module {
    fn accept(&mut self, card: &Known) -> Result<(), Error> {
        let (number, previous) = (card.sequence, self.last.sequence);
        let out_of_sequence = |cause| Err(card.halt(ProgramCard::SEQUENCE, cause));
        if card.kind == Kind::Header {
            return out_of_sequence(format!(
                "a header card comes before the end card of {}",
                self.header.ids()
            ));
        }
        if !card.shares_module_with(&self.header) {
            let cause = format_args!("a card of {} is in {}", card.ids(), self.header.ids());
            return Err(card.halt(IDS, cause));
        }
        let is_added_ptf = card.is_ptf() && number + CARDS_AROUND_BODY > self.expected;
        if number <= previous {
            return out_of_sequence(format!(
                "card {number:03} is out of sequence after card {previous:03}"
            ));
        } else if card.kind != Kind::End && !is_added_ptf {
            self.body += 1;
            if number != self.body {
                return out_of_sequence(format!(
                    "out of sequence: expected card {:03}, found {number:03}",
                    self.body
                ));
            }
        }
        self.last = card.clone();
        Ok(())
    }
}

impl Maintained {
    /// Lists two counts. If they differ, that is flagged, and is a halt that the run goes on from.
    fn compare_counts(
        &mut self,
        header: &Known,
        columns: Range<usize>,
        what: &str,
        expected: u16,
        actual: usize,
    ) -> bool {
        let width = columns.len();
        let mut line =
            audit_trail::counts(format!("{expected:0width$}"), format!("{actual:0width$}"));
        let agree = usize::from(expected) == actual;
        if !agree {
            line.text.push_str("  *****");
            let cause = format_args!(
                "the {what}'s card count is {expected}, but {actual} cards were counted"
            );
            self.halts.push(header.halt(columns, cause));
        }
        self.note(line);
        agree
    }
}
