//! The $ASSEM step.

use lommon_field::statement::Line;
use lommon_media::cards::{Card, Place};
use lommon_specs::s3::JobHalt;
use lommon_specs::s3::assembler_options::{GRAMMAR, OptionsOptions as Choice, Statement};
use lommon_specs::s3::ocl::{Retain, Unit};

use super::deliver::Delivery;
use super::halt::Flow;
use super::step::Step;
use super::{Runner, stream};
use crate::asm;
use crate::library::Library;
use crate::link::{Destination, read};

impl Runner<'_> {
    /// Assembles one module, and by default catalogs it as a temporary entry.
    pub(super) fn assemble(&mut self, step: &Step, unit: Unit, place: &Place) -> Flow {
        let compile = step.compile.clone().unwrap_or_default();
        let mut cards = self.source(
            compile.source.as_deref(),
            compile.unit.unwrap_or(unit),
            place,
        )?;
        let choices = self.take_options(&mut cards)?;
        let chose = |choice| choices.contains(&choice);
        let assembly = asm::assemble_cards(cards.first().map_or(place, Card::place).file(), &cards);
        let announce = !chose(Choice::NoList);
        self.print(
            assembly
                .listing
                .lines()
                .iter()
                .filter(|_| announce)
                .cloned(),
        )?;
        let (errors, warnings): (Vec<_>, Vec<_>) = assembly
            .diagnostics
            .iter()
            .partition(|found| found.is_error());
        self.report
            .warnings
            .extend(warnings.iter().map(ToString::to_string));
        let Some(module) = assembly.output() else {
            let errors = errors.iter().map(ToString::to_string).collect();
            return self
                .fail(JobHalt::ASSEMBLY_FAILED, place)
                .map_err(|cancel| cancel.with_errors(errors));
        };
        let to = &Destination {
            program_pack: !chose(Choice::NoObject),
            punch: chose(Choice::Deck),
            retain: if chose(Choice::Permanent) {
                Retain::Permanent
            } else {
                Retain::Temporary
            },
            ..Destination::NOWHERE
        };
        let program_pack = compile.object.unwrap_or(unit);
        self.deliver_object(
            module,
            &Delivery {
                to,
                program_pack,
                sequence_name: None,
                announce,
                place,
            },
        )
    }

    fn source(&mut self, member: Option<&str>, unit: Unit, place: &Place) -> Flow<Vec<Card>> {
        let mut cards = match member {
            Some(name) => self
                .source_cards(Library::Source, name, unit, place)?
                .unwrap_or_default(),
            None => self.stream.take_data(),
        };
        cards.pop_if(|card| stream::ends_data(card));
        match member {
            _ if !cards.is_empty() => Ok(cards),
            Some(name) => self.fail(
                JobHalt::NO_SOURCE,
                format_args!("{place}: {name} is not on {unit}"),
            ),
            None => self.fail(
                JobHalt::NO_SOURCE,
                format_args!("{place}: no cards follow RUN"),
            ),
        }
    }

    /// Takes out the OPTIONS card, if that is the first statement. A label can have the same name,
    /// and starts in column 1.
    fn take_options(&mut self, cards: &mut Vec<Card>) -> Flow<Vec<Choice>> {
        let is_options = |&index: &usize| {
            let text = cards[index].text();
            text.starts_with(' ') && GRAMMAR.classify(&text) == Line::Statement
        };
        let Some(index) = cards
            .iter()
            .position(|card| !stream::is_remark(card))
            .filter(is_options)
        else {
            return Ok(Vec::new());
        };
        let card = [cards.remove(index)];
        let parsed = read::statement_at(&GRAMMAR, &card)
            .or_else(|bad| self.fail(JobHalt::ASSEMBLY_FAILED, bad.error))?;
        self.report
            .check_comment(&GRAMMAR, &parsed, card[0].place());
        match parsed.statement {
            Statement::Options(statement) => Ok(statement.options),
            _ => Ok(Vec::new()),
        }
    }
}
