//! The loop over a file's records that `decode` and `explain` share.

use lommon_codegen::direct::Format;
use lommon_media::records::{Error, Reader, Record};

use super::Common;
use super::progress::Progress;
use crate::failure::{Failure, Outcome};
use crate::files;

/// Output is written once there is this much, or when the input has to be waited for.
pub(super) const BATCH: usize = 128 << 10;

/// Lets `show` add each record's text to `text`, and lets `print` write that out.
pub(super) fn each_record(
    common: &Common,
    format: Format<'_>,
    mut text: Vec<u8>,
    mut show: impl FnMut(Record<'_>, &mut Vec<u8>) -> lommon_field::Result<()>,
    print: fn(&[u8]) -> Outcome,
) -> Outcome {
    let layout = common.layout(format)?;
    let stream = files::open(common.file.as_deref())?;
    let name = stream.name.clone();
    let (progress, stream) = Progress::watch(stream, true);
    let mut reader = Reader::new(&name, stream, layout)?;
    let mut faults = Faults::new(progress, common.keep_going);
    let flush = |text: &mut Vec<u8>| print(text).map(|()| text.clear());
    loop {
        files::warn_of_guess(&name, reader.take_guess());
        if text.len() >= BATCH || reader.is_drained() {
            flush(&mut text).map_err(|failure| faults.unless_closed_pipe(failure))?;
        }
        let (message, can_go_on) = match reader.next_measured(|bytes| format.measure(bytes)) {
            Ok(None) => break,
            Ok(Some(record)) => match show(record, &mut text) {
                Ok(()) => continue,
                Err(error) => (
                    format!("{name}: {}: {error}", record.place.of(error.offset())),
                    true,
                ),
            },
            Err(error) => (error.to_string(), matches!(error, Error::Card(_))),
        };
        let flushed = flush(&mut text);
        faults.add(&message, can_go_on)?;
        flushed.map_err(|failure| faults.unless_closed_pipe(failure))?;
    }
    flush(&mut text).map_err(|failure| faults.unless_closed_pipe(failure))?;
    faults.outcome()
}

/// The bad records so far.
pub(super) struct Faults {
    progress: Progress,
    keep_going: bool,
    count: u64,
}

impl Faults {
    pub(super) fn new(progress: Progress, keep_going: bool) -> Self {
        Self {
            progress,
            keep_going,
            count: 0,
        }
    }

    /// Reports a fault, and fails unless the run is to go on past it.
    pub(super) fn add(&mut self, message: &str, can_go_on: bool) -> Outcome {
        self.count += 1;
        self.progress.error(message);
        match (self.keep_going, can_go_on) {
            (true, true) => Ok(()),
            (true, false) => Err(Failure::new("no record can be found after that")),
            (false, _) => Err(Failure::Reported),
        }
    }

    /// A closed pipe is no failure, but it does not undo one either.
    pub(super) fn unless_closed_pipe(&self, failure: Failure) -> Failure {
        match failure {
            Failure::ClosedPipe if self.count > 0 => Failure::Reported,
            failure => failure,
        }
    }

    pub(super) fn outcome(&self) -> Outcome {
        match self.count {
            0 => Ok(()),
            1 => Err(Failure::new("1 bad record was left out")),
            count => Err(Failure::new(format_args!(
                "{count} bad records were left out"
            ))),
        }
    }
}
