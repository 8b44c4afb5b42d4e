//! The machine room of a System/360 run: where printed lines go, where the operator's come from,
//! and what is saved and reported at the end.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use lommon_field::CodePage;
use lommon_media::store::Writer;
use lommon_s360::machine::{Machine, Operator, Stop};
use serde_json::{Map, json};

use super::media::Medium;
use crate::failure::{Failure, Outcome};
use crate::keyboard::Keyboard;
use crate::machine::{Ending, MachineFlags, Report};

/// The most that a printer writes to its file.
const MOST_PRINTED_BYTES: usize = 1 << 30;

/// Gives a machine the limit, the trace and the `--load` files that the flags ask for.
pub(crate) fn prepare(machine: &mut Machine, flags: &MachineFlags) -> Outcome {
    machine.set_instruction_limit(flags.max_instructions);
    machine.set_trace(flags.trace);
    for (address, bytes) in flags.images(machine.storage().len())? {
        machine.write(address as u32, &bytes)?;
    }
    Ok(())
}

/// The report of a machine that has stopped.
pub(crate) fn ending(machine: &Machine, stop: &Stop) -> Ending {
    let context = machine.context();
    let mut reason = stop.describe(context.psw);
    if let Stop::InstructionLimit(_) = stop {
        reason += "; --max-instructions sets the limit";
    }
    let floats = context.floats.map(|bits| format!("{bits:016X}"));
    Ending {
        stop: stop.word(),
        reason,
        failed: !stop.is_normal(),
        instructions: machine.instructions(),
        storage: machine.storage().to_vec(),
        more: Map::from_iter([
            ("psw".to_owned(), json!(format!("{:016X}", context.psw.0))),
            ("registers".to_owned(), json!(context.registers)),
            ("floats".to_owned(), json!(floats)),
            ("microseconds".to_owned(), json!(machine.time())),
        ]),
    }
}

/// The operator of a run. Lines of a device that has no file go to the report.
pub(crate) struct Room<'a> {
    report: &'a mut Report,
    keyboard: Keyboard,
    printouts: BTreeMap<u16, Printout>,
    media: Vec<(u16, Medium)>,
    unread: bool,
    trouble: Option<Failure>,
}

impl<'a> Room<'a> {
    pub(super) fn new(report: &'a mut Report, keyboard: Keyboard) -> Self {
        Self {
            report,
            keyboard,
            printouts: BTreeMap::new(),
            media: Vec::new(),
            unread: false,
            trouble: None,
        }
    }

    /// A room with no devices, for a supervisor that talks to the operator itself.
    pub(crate) fn with_console(
        report: &'a mut Report,
        replies: Option<&Path>,
        code_page: CodePage,
    ) -> Outcome<Self> {
        Ok(Self::new(report, Keyboard::open(replies, code_page)?))
    }

    pub(super) fn print_to(&mut self, address: u16, path: &Path) -> Outcome {
        self.printouts.insert(address, Printout::create(path)?);
        Ok(())
    }

    pub(super) fn keep(&mut self, address: u16, medium: Medium) {
        self.media.push((address, medium));
    }

    /// Saves every file that the run wrote. One that fails does not keep the others from it.
    pub(crate) fn finish(mut self, machine: &mut Machine) -> Outcome {
        machine.finish_output(&mut self);
        let media = self.media.into_iter();
        let saved =
            media.filter_map(|(address, medium)| Some(medium.save(machine.device(address)?)));
        let printed = self.printouts.into_values().map(Printout::commit);
        let outcomes: Vec<_> = saved.chain(printed).collect();
        self.trouble.map(Err).into_iter().chain(outcomes).collect()
    }

    /// The operator's next line, if it is known without asking.
    pub(crate) fn next_line(&self) -> Option<&str> {
        self.keyboard.peek()
    }

    fn show(&mut self, line: &str) {
        self.unread |= !self.report.line(line);
    }
}

impl Operator for Room<'_> {
    fn print(&mut self, device: u16, line: &str) {
        let Some(printout) = self.printouts.get_mut(&device) else {
            return self.show(line);
        };
        if let Err(failure) = printout.line(line) {
            self.trouble.get_or_insert(failure);
        }
    }

    fn has_reply(&mut self) -> bool {
        if let Err(failure) = self.keyboard.wait_for_line() {
            self.trouble.get_or_insert(failure);
        }
        self.keyboard.peek().is_some()
    }

    /// A 1052 prints what is typed, as a terminal has done already.
    fn reply(&mut self) -> Option<String> {
        let line = self.has_reply().then(|| self.keyboard.take())??;
        if !self.keyboard.shows_itself() {
            self.show(&line);
        }
        Some(line)
    }

    fn trace(&mut self, line: &str) {
        self.report.trace(line);
    }

    fn save_volumes(&mut self, machine: &Machine) {
        for (address, medium) in std::mem::take(&mut self.media) {
            match machine.device(address).map(|it| medium.save_so_far(it)) {
                Some(Ok(medium)) => self.media.push((address, medium)),
                Some(Err(failure)) => _ = self.trouble.get_or_insert(failure),
                None => {}
            }
        }
    }

    fn has_left(&self) -> bool {
        self.unread || self.trouble.is_some()
    }
}

/// A printer's file.
struct Printout {
    name: String,
    writer: Writer,
    is_new: bool,
    written: usize,
}

impl Printout {
    fn create(path: &Path) -> Outcome<Self> {
        let (name, is_new) = (path.display().to_string(), !path.exists());
        Ok(Self {
            name,
            writer: Writer::create(path)?,
            is_new,
            written: 0,
        })
    }

    fn line(&mut self, line: &str) -> Outcome {
        self.written += line.len() + 1;
        if self.written > MOST_PRINTED_BYTES {
            let cause = format!(
                "the printout passed the limit of {} MB",
                MOST_PRINTED_BYTES >> 20
            );
            return Err(Failure::in_file(&self.name, cause));
        }
        writeln!(self.writer, "{line}").map_err(|error| Failure::in_file(&self.name, error))
    }

    fn commit(self) -> Outcome {
        if self.is_new || self.written > 0 {
            self.writer.commit()?;
        }
        Ok(())
    }
}
