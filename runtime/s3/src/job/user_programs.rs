//! The steps that run on the machine.

use lommon_media::cards::{Card, Place};
use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{CHAIN_IMAGE, JobHalt};

use super::Runner;
use super::halt::{Cancel, Code, Flow};
use crate::library::{Library, Module};
use crate::load_module::LoadModule;
use crate::machine::Stop;
use crate::punched;
use crate::supervisor::{self, Placement, Symbols};

impl Runner<'_> {
    pub(super) fn run_library_program(&mut self, name: &str, unit: Unit, place: &Place) -> Flow {
        let packs = &self.system.machine.devices.packs;
        match packs
            .pack(unit)
            .and_then(|pack| pack.module(Library::Load, name))
        {
            Ok(Some(member)) => self.run_member(member, Some(unit), place),
            Ok(None) => self.fail(
                JobHalt::NO_PROGRAM,
                format_args!("{place}: {name} is not on {unit}"),
            ),
            Err(error) => self.fail(&error, format_args!("{place}: {error}")),
        }
    }

    /// `// LOAD *`.
    pub(super) fn run_punched_program(&mut self, place: &Place) -> Flow {
        let read = punched::read_module(self.stream.input());
        let (member, cards) =
            read.or_else(|error| self.fail(JobHalt::BAD_DECK, format_args!("{place}: {error}")))?;
        self.stream.take_input(cards);
        if self
            .stream
            .input()
            .first()
            .is_some_and(super::stream::ends_data)
        {
            self.stream.take_input(1);
        }
        self.run_member(member, None, place)
    }

    pub(super) fn restart(&mut self, unit: Unit, place: &Place) -> Flow {
        self.system.symbols = Symbols::default();
        self.run_with_data(place, |runner| runner.system.restart(unit, runner.operator))
    }

    fn run_member(&mut self, member: Module, unit: Option<Unit>, place: &Place) -> Flow {
        let module = LoadModule::from_member(member.entry, member.data)
            .or_else(|error| self.fail(JobHalt::BAD_MEMBER, format_args!("{place}: {error}")))?;
        self.system.symbols = self.symbols(&module);
        let placement = Placement {
            address: None,
            unit,
        };
        if let Some(warning) = placement.warning(&module) {
            self.report.warn(place, &warning);
        }
        self.run_with_data(place, |runner| {
            runner.system.load(&module, placement)?;
            runner.patch();
            runner.system.resume(runner.operator)
        })
    }

    fn symbols(&self, module: &LoadModule) -> Symbols {
        let mut symbols = Symbols::default();
        let map = self
            .maps
            .get(module.name())
            .filter(|(sectors, _)| sectors == module.sectors());
        for row in map.iter().flat_map(|(_, rows)| rows) {
            symbols.add(&row.name, row.address, row.length, row.overlay);
        }
        symbols
    }

    fn patch(&mut self) {
        let chain = (CHAIN_IMAGE, self.settings.chain_image.clone());
        for (address, bytes) in std::iter::once(&chain).chain(&self.job.patches) {
            let storage = &mut self.system.machine.storage_mut()[usize::from(*address)..];
            storage
                .iter_mut()
                .zip(bytes)
                .for_each(|(old, new)| *old = *new);
        }
        if let Some(start) = self.job.start {
            self.system.machine.start_at(start);
        }
    }

    /// The step's data cards, if it has any, stand in for what the reader's hopper holds.
    fn run_with_data(
        &mut self,
        place: &Place,
        run: impl FnOnce(&mut Self) -> Result<Stop, supervisor::Error>,
    ) -> Flow {
        let (data, hopper) = (self.stream.take_data(), self.settings.reader);
        let set_aside = (!data.is_empty()).then(|| {
            let deck = self.system.machine.devices.hopper(hopper);
            let others = std::mem::take(deck);
            deck.load(data.iter().map(keyed).collect());
            others
        });
        let stop =
            run(self).and_then(|stop| Ok(self.system.machine.devices.save().map(|()| stop)?));
        if let Some(others) = set_aside {
            *self.system.machine.devices.hopper(hopper) = others;
        }
        match stop {
            Ok(stop) if stop.is_normal() => Ok(()),
            Ok(stop) => Err(Cancel::stopped(stop, Some(place))),
            Err(error) => self.fail(halt_for(&error), format_args!("{place}: {error}")),
        }
    }
}

/// A card as a keypunch would have it, with capitals for small letters.
fn keyed(card: &Card) -> Card {
    let page = lommon_field::CodePage::Cp037;
    let capital = |&byte: &u8| {
        page.encode(page.decode(byte).to_ascii_uppercase())
            .unwrap_or(byte)
    };
    let is_text = card.text().chars().all(|character| !character.is_control());
    match is_text {
        true => Card::new(
            card.bytes().iter().map(capital).collect(),
            card.place().clone(),
        ),
        false => card.clone(),
    }
}

fn halt_for(error: &supervisor::Error) -> Code {
    match error {
        supervisor::Error::TooLarge { .. } => JobHalt::NO_STORAGE.into(),
        supervisor::Error::Pack(error) => error.into(),
        _ => JobHalt::CANNOT_RUN.into(),
    }
}
