//! The $OLINK and $OLYNX steps.

use lommon_media::cards::Place;
use lommon_specs::s3::ocl::Unit;
use lommon_specs::s3::{JobHalt, WORK_FILE_NAME};

use super::deliver::{Delivery, halt_for};
use super::halt::Flow;
use super::{Runner, stream};
use crate::link::catalog::{self, Packs};
use crate::link::read::{self, Taken};
use crate::link::{self, Request};
use crate::object::RECORD_SIZE;
use crate::supervisor::PROGRAM_START;

impl Runner<'_> {
    /// $OLINK.
    pub(super) fn link_by_statements(&mut self, unit: Unit, place: &Place) -> Flow {
        let mut request = Request::new(PROGRAM_START);
        loop {
            let cards = self.stream.input();
            let taken = match cards.first() {
                Some(card) if stream::ends_data(card) => Ok((1, Taken::Comment)),
                Some(card) if !read::is_ocl(card) => request.take(cards),
                _ => {
                    self.halt(
                        JobHalt::NO_END,
                        format_args!("{place}: the step has no // END"),
                    )?;
                    break;
                }
            };
            match taken {
                Ok((count, Taken::Module)) => _ = self.stream.take_input(count),
                Ok((count, taken)) => {
                    self.log_input(count)?;
                    if taken == Taken::End {
                        break;
                    }
                }
                Err(bad) => {
                    self.log_input(bad.cards)?;
                    self.halt(halt_for(&bad.error), &bad.error)?;
                }
            }
        }
        // The operator may go on without a module that INCLUDE does not find (GC21-7561).
        let missing = request.drop_missing(&self.packs(unit));
        for module in missing
            .or_else(|error| self.fail_link(&error, place))?
            .iter()
        {
            self.halt(JobHalt::NO_MODULE, module)?;
        }
        self.link(request, unit, place)
    }

    fn packs(&self, program_pack: Unit) -> Packs<'_> {
        let drives = &self.system.machine.devices.packs;
        Packs {
            drives,
            program_pack,
        }
    }

    fn log_input(&mut self, count: usize) -> Flow {
        let lines = self
            .stream
            .take_input(count)
            .into_iter()
            .map(|card| card.text());
        self.log(lines.filter(|line| line.starts_with(['/', '*'])))
    }

    /// $OLYNX. Its $WORK is the step's data cards, a record on each, or else the run's work file.
    pub(super) fn link_by_options(&mut self, unit: Unit, place: &Place) -> Flow {
        let cards = self.stream.take_data();
        let records = cards
            .iter()
            .flat_map(|card| &card.bytes()[..RECORD_SIZE])
            .copied()
            .collect();
        let on_cards = cards
            .first()
            .map(|card| (card.place().to_string(), records));
        let Some((file, bytes)) = on_cards.or_else(|| self.job.work.clone()) else {
            return self.fail(
                JobHalt::LINK_INPUT,
                format_args!("{place}: no {WORK_FILE_NAME} file was given"),
            );
        };
        let mut request = Request::new(PROGRAM_START);
        let modules = request
            .read_work(&file, &bytes)
            .and_then(|()| read::work_modules(&file, &bytes));
        let modules = modules.or_else(|error| self.fail(halt_for(&error), error))?;
        let settings = &request.settings;
        let delivery = Delivery {
            to: &settings.object_output,
            program_pack: unit,
            sequence_name: settings.sequence_name.as_deref(),
            announce: settings.prints(),
            place,
        };
        modules
            .iter()
            .try_for_each(|module| self.deliver_object(module, &delivery))?;
        if settings.load_output.is_nowhere() {
            Ok(())
        } else {
            self.link(request, unit, place)
        }
    }

    fn link(&mut self, mut request: Request, program_pack: Unit, place: &Place) -> Flow {
        request.settings.program_pack = Some(program_pack);
        let settings = request.settings.clone();
        let packs = self.packs(program_pack);
        let link = link::link(request, &packs).or_else(|error| self.fail_link(&error, place))?;
        self.print(link.listing(&slashed(&self.system.date)))?;
        let messages = link.messages();
        self.report.warnings.extend(
            messages
                .iter()
                .filter(|m| m.is_warning())
                .map(ToString::to_string),
        );
        let Some(module) = link.load_module() else {
            let errors = messages
                .iter()
                .filter(|m| m.is_terminal())
                .map(ToString::to_string)
                .collect();
            return self
                .fail(JobHalt::LINK_FAILED, place)
                .map_err(|cancel| cancel.with_errors(errors));
        };
        self.maps.insert(
            module.name().to_owned(),
            (module.sectors().to_vec(), link.modules()),
        );
        let member = catalog::load_member(module).or_else(|error| self.fail_link(&error, place))?;
        let (to, sequence_name) = (&settings.load_output, settings.sequence_name.as_deref());
        self.deliver(
            &member,
            &Delivery {
                to,
                program_pack,
                sequence_name,
                announce: settings.prints(),
                place,
            },
        )
    }
}

fn slashed(mmddyy: &str) -> String {
    let digits: Vec<char> = mmddyy.chars().collect();
    digits
        .chunks(2)
        .map(String::from_iter)
        .collect::<Vec<_>>()
        .join("/")
}
