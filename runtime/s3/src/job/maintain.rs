//! The $MAINT step.

use lommon_media::cards::Place;
use lommon_specs::s3::{JobHalt, maint};

use super::halt::Flow;
use super::{Runner, stream};
use crate::{library, punched};

impl Runner<'_> {
    /// Goes on with the next statement after each halt that does not cancel.
    pub(super) fn maintain(&mut self, place: &Place) -> Flow {
        loop {
            let (mut output, mut last) = (library::Output::default(), None);
            let mut cards = std::iter::from_fn(|| {
                self.stream
                    .input()
                    .first()
                    .filter(|card| !stream::ends_job(card))?;
                last = self.stream.take_input(1).pop();
                let card = last.clone()?;
                if let Ok(parsed) = maint::GRAMMAR.parse_line(&card.text()) {
                    self.report
                        .check_comment(&maint::GRAMMAR, &parsed, card.place());
                }
                Some(card)
            });
            let done = library::maintain(
                &mut cards,
                &mut self.system.machine.devices.packs,
                &mut output,
            );
            self.punch(&output.punched);
            self.print(output.printed)?;
            match done {
                Err(error) => self.halt(error.halt(), error)?,
                Ok(())
                    if last.as_ref().and_then(punched::statement)
                        == Some(maint::Statement::End) =>
                {
                    return Ok(());
                }
                Ok(()) => {
                    return self.halt(
                        JobHalt::NO_END,
                        format_args!("{place}: the step has no // END"),
                    );
                }
            }
        }
    }
}
