//! Catalogs and punches the modules that steps make.

use lommon_media::cards::Place;
use lommon_specs::s3::JobHalt;
use lommon_specs::s3::ocl::{Retain, Unit};

use super::Runner;
use super::halt::{Code, Flow};
use crate::library::Module;
use crate::link::{self, Destination, catalog};
use crate::object::ObjectModule;
use crate::punched;

/// How a module that a step has made is to be kept.
pub(super) struct Delivery<'a> {
    pub(super) to: &'a Destination,
    pub(super) program_pack: Unit,
    pub(super) sequence_name: Option<&'a str>,
    /// Whether to say where it was cataloged.
    pub(super) announce: bool,
    pub(super) place: &'a Place,
}

impl Runner<'_> {
    pub(super) fn fail_link<T>(&mut self, error: &link::Error, place: &Place) -> Flow<T> {
        self.fail(halt_for(error), format_args!("{place}: {error}"))
    }

    pub(super) fn deliver_object(&mut self, module: &ObjectModule, delivery: &Delivery) -> Flow {
        let member = catalog::object_member(module)
            .or_else(|error| self.fail_link(&error, delivery.place))?;
        self.deliver(&member, delivery)
    }

    pub(super) fn deliver(&mut self, member: &Module, delivery: &Delivery) -> Flow {
        let Delivery { to, place, .. } = *delivery;
        for unit in to.packs(delivery.program_pack) {
            let lines = self.catalog(member, unit, to.retain, place)?;
            self.print(lines.into_iter().filter(|_| delivery.announce))?;
        }
        if to.punch {
            let cards = punched::punch(member, to.retain, delivery.sequence_name);
            let cards = cards.or_else(|error| self.fail_link(&error.into(), place))?;
            self.punch(&cards);
        }
        Ok(())
    }

    /// Going on past a halt leaves the module out, except that past 6E it replaces the old one
    /// (SY21-0530, Figure 8).
    fn catalog(
        &mut self,
        member: &Module,
        unit: Unit,
        retain: Retain,
        place: &Place,
    ) -> Flow<Vec<String>> {
        let error =
            match catalog::catalog(member, &mut self.system.machine.devices.packs, unit, retain) {
                Ok(lines) => return Ok(lines),
                Err(error) => error,
            };
        self.halt(&error, format_args!("{place}: {error}"))?;
        if error.halt() == Code::from(JobHalt::DUPLICATE_MEMBER).0 && retain != Retain::Replace {
            return self.catalog(member, unit, Retain::Replace, place);
        }
        Ok(Vec::new())
    }

    pub(super) fn punch(&mut self, cards: &[punched::Image]) {
        for card in cards {
            self.system.machine.devices.stack(self.settings.punch, card);
        }
        self.report.punched += cards.len();
    }
}

pub(super) fn halt_for(error: &link::Error) -> Code {
    match error {
        link::Error::Library(error) => error.into(),
        link::Error::Punched(_) => JobHalt::BAD_CARD.into(),
        _ => JobHalt::LINK_INPUT.into(),
    }
}
