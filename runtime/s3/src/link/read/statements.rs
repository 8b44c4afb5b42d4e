//! The user entry: control statements, and modules among them (GC21-7561).

use lommon_field::statement::Line;
use lommon_media::cards::{Card, Place};
use lommon_specs::s3::olink::{self, LinkAddress, Statement};
use lommon_specs::s3::{Attributes, link_messages as messages};

use super::deck::{self, Unreadable};
use super::lost_operand;
use crate::link::request::{Destination, Source};
use crate::link::{Error, Request};

/// What some cards turned out to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Taken {
    Comment,
    Statement,
    Module,
    End,
}

const KILOBYTE: usize = 1024;

impl Request {
    /// Takes the statement or the module that starts on the first of `cards`, and counts its cards.
    pub(crate) fn take(&mut self, cards: &[Card]) -> Result<(usize, Taken), Unreadable> {
        let first = &cards[0];
        if deck::is_module(cards) {
            let module = deck::module_at(cards)?;
            self.add_attributes(module.attributes.with_permanent(false));
            self.add_module(module.input);
            return Ok((module.cards, Taken::Module));
        }
        if matches!(
            olink::GRAMMAR.classify(&first.text()),
            Line::Blank | Line::Comment
        ) {
            return Ok((1, Taken::Comment));
        }
        let parsed = deck::statement_at(&olink::GRAMMAR, cards)?;
        if let Some(operand) = lost_operand(&olink::GRAMMAR, &parsed) {
            self.diagnostics
                .add(messages::lost_operand(operand))
                .at(first.place());
        }
        let cards = parsed.cards.len();
        let taken = self.apply(parsed.statement, first.place().clone());
        Ok((cards, taken.map_err(|error| Unreadable::new(error, cards))?))
    }

    fn apply(&mut self, statement: Statement, place: Place) -> Result<Taken, Error> {
        let verb = statement.verb();
        match statement {
            Statement::Phase(phase) => {
                self.only_once(verb, place.clone())?;
                self.apply_phase(phase, &place)?;
            }
            Statement::Options(options) => {
                self.only_once(verb, place.clone())?;
                self.apply_options(options, &place)?;
            }
            Statement::Include(olink::Include { names, unit, .. }) => {
                let place = || place.clone();
                let source = |name| Source::Included {
                    name,
                    unit,
                    place: place(),
                };
                self.sources.extend(names.into_iter().map(source));
            }
            Statement::Group(group) => self.groups.push((group, place)),
            Statement::Category(category) => self.categories.push((category, place)),
            Statement::Equate(equate) => self.equates.push((equate, place)),
            Statement::End => return Ok(Taken::End),
            _ => return Err(Error::at(place, format!("{verb} is not supported"))),
        }
        Ok(Taken::Statement)
    }

    fn only_once(&mut self, verb: &'static str, place: Place) -> Result<(), Error> {
        if let Some((_, first)) = self.once.iter().find(|(seen, _)| *seen == verb) {
            return Err(Error::at(
                place,
                format!("a second {verb} statement; the first is at {first}"),
            ));
        }
        self.once.push((verb, place));
        Ok(())
    }

    fn apply_phase(&mut self, phase: olink::Phase, place: &Place) -> Result<(), Error> {
        let settings = &mut self.settings;
        settings.name = phase.name;
        settings.relocatable = phase.rld;
        settings.link_address = match phase.link_address {
            LinkAddress::Supervisor { offset } => settings.supervisor_end + usize::from(offset),
            LinkAddress::Absolute { address } => address.into(),
            _ => return Err(Error::at(place, "this form of LINKADD is not supported")),
        };
        settings.load_output = Destination {
            units: phase.unit.into_iter().collect(),
            program_pack: phase.unit.is_none() && !phase.punch,
            punch: phase.punch,
            retain: phase.retain,
        };
        Ok(())
    }

    fn apply_options(&mut self, options: olink::Options, place: &Place) -> Result<(), Error> {
        let bytes = |core: olink::CoreSize| {
            usize::from(core.kilobytes) * KILOBYTE + core.quarter.value() as usize
        };
        let settings = &mut self.settings;
        settings.core = options.core.map(bytes);
        if settings.core == Some(0) {
            return Err(Error::at(place, "CORE gives the program no storage"));
        }
        settings.options_place = Some(place.to_string());
        settings.level = options.level;
        settings.entry = options.entry;
        settings.map = options.map;
        settings.user_pack = options.user_pack;
        for attribute in options.attributes {
            match attribute.value() {
                0 => {
                    _ = self
                        .diagnostics
                        .add(messages::no_effect(attribute.word()))
                        .at(place)
                }
                bit => self.add_attributes(Attributes(bit as u16)),
            }
        }
        Ok(())
    }

    fn add_attributes(&mut self, attributes: Attributes) {
        self.settings.attributes.0 |= attributes.0;
    }
}
