//! A progress bar for a long input.

use std::io::{self, IsTerminal, Read};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::files::Stream;
use crate::output;

/// A shorter input is over before a bar could be read.
const LONG: u64 = 16 << 20;

/// Shows how much of a stream is read, on standard error if that is a terminal.
#[derive(Clone)]
pub(super) struct Progress(ProgressBar);

impl Progress {
    /// `prints` says that the results go to standard output. On a terminal they show progress
    /// themselves, and a bar would only get among them.
    pub(super) fn watch(stream: Stream, prints: bool) -> (Self, impl Read) {
        let template = match stream.length {
            Some(_) => "{wide_bar} {bytes}/{total_bytes}, {eta} left",
            None => "{spinner} {bytes} read",
        };
        let style = ProgressStyle::with_template(template).expect("a well-formed template");
        let bar = ProgressBar::with_draw_target(stream.length, ProgressDrawTarget::hidden());
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        let watched = Watched {
            reader: stream.reader,
            bar: bar.clone(),
            may_show: io::stderr().is_terminal() && !(prints && io::stdout().is_terminal()),
        };
        (Self(bar), watched)
    }

    /// Prints an error clear of the bar.
    pub(super) fn error(&self, message: &str) {
        self.0.suspend(|| output::error(message));
    }
}

struct Watched {
    reader: Box<dyn Read>,
    bar: ProgressBar,
    may_show: bool,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.bar.inc(count as u64);
        if self.may_show && self.bar.length().unwrap_or(self.bar.position()) >= LONG {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.may_show = false;
        }
        Ok(count)
    }
}
