//! OCL job streams.
//!
//! A step is a LOAD or a CALL, the statements up to its RUN, and the cards that its program reads.
//! A job is the steps up to `/&`. When a job is cancelled, the next one still runs.

mod assemble;
mod deliver;
mod halt;
mod link;
mod maintain;
mod settings;
mod step;
mod stream;
mod user_programs;

use std::collections::HashMap;

use lommon_field::statement::{Grammar, Parsed};
use lommon_media::cards::{Card, Place};
use lommon_specs::s3::ocl::{self, Statement, Unit};
use lommon_specs::s3::{self, JobHalt};

use self::halt::{Cancel, Flow};
use self::settings::Settings;
use self::step::Step;
use self::stream::Stream;
use crate::library::{self, Library, Pack};
use crate::link::{Error as LinkError, MapModule, read};
use crate::machine::{Operator, Stop};
use crate::supervisor::System;
use crate::{load_module, object};

/// Procedures that call one another can ask for more steps than could ever run.
const MOST_STEPS: usize = 10_000;

/// A deck of jobs, ready to run.
#[derive(Debug, Clone, Default)]
pub struct Job {
    cards: Vec<Card>,
    /// The name and the content of the $WORK file that $OLYNX reads.
    work: Option<(String, Vec<u8>)>,
    patches: Vec<(u16, Vec<u8>)>,
    start: Option<u16>,
}

/// How a deck of jobs went.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// Why each job that failed did so. Empty if all went well.
    pub failures: Vec<Failure>,
    /// What the programs warned of, each with its place.
    pub warnings: Vec<String>,
    /// How many cards the system's programs punched.
    pub punched: usize,
}

impl Report {
    fn warn(&mut self, place: &Place, text: &str) {
        self.warnings.push(format!("{place}: {text}"));
    }

    fn check_comment<S>(&mut self, grammar: &Grammar<S>, parsed: &Parsed<S>, place: &Place) {
        if let Some(operand) = read::lost_operand(grammar, parsed) {
            self.warn(
                place,
                &format!("{operand} follows a blank, and is taken as a comment"),
            );
        }
    }
}

/// A job that did not reach its end.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Failure {
    /// What stopped it.
    pub stop: Stop,
    /// The statement of the step that was running, unless `stop` names a place itself.
    pub place: Option<String>,
    /// Each error of an assembly or a link.
    pub errors: Vec<String>,
}

impl Job {
    /// Reads a deck. A compiler's $WORK file stands for a job that gives it to $OLYNX.
    pub fn read(file: &str, bytes: &[u8]) -> Result<Self, LinkError> {
        if read::is_work_file(bytes) {
            let ocl = format!("// NOHALT\n// LOAD {}\n// RUN\n", s3::COMPILER_ENTRY_NAME);
            return Ok(Self::read(file, ocl.as_bytes())?.with_work_file(file, bytes.to_vec()));
        }
        if load_module::is_load_module(bytes) || object::is_object(bytes) {
            let cause =
                "this is a module, not a job deck; see `lommon s3 link` and `lommon s3 exec`";
            return Err(LinkError::at(file, cause));
        }
        let cards = read::read_deck(file, bytes)?;
        if cards.iter().all(stream::is_remark) {
            return Err(LinkError::at(file, "it holds no OCL statement"));
        }
        Ok(Self {
            cards,
            ..Self::default()
        })
    }

    /// Gives $OLYNX its $WORK file.
    pub fn with_work_file(mut self, file: &str, bytes: Vec<u8>) -> Self {
        self.work = Some((file.to_owned(), bytes));
        self
    }

    /// Puts bytes in storage each time a user's program has been loaded.
    pub fn with_patch(mut self, address: u16, bytes: Vec<u8>) -> Self {
        self.patches.push((address, bytes));
        self
    }

    /// Starts each user's program at this address.
    pub fn with_start(mut self, address: u16) -> Self {
        self.start = Some(address);
        self
    }

    /// Runs every job. A system with no pack gets new ones in memory on F1 and R1. Libraries are
    /// saved as they change; the caller saves the other devices.
    pub fn run(
        &self,
        system: &mut System,
        operator: &mut dyn Operator,
    ) -> Result<Report, library::Error> {
        let fresh_packs = mount_packs(system)?;
        let mut runner = Runner {
            job: self,
            stream: Stream::new(self.cards.clone()),
            system,
            operator,
            settings: Settings::default(),
            fresh_packs,
            steps: 0,
            maps: HashMap::new(),
            report: Report::default(),
        };
        runner.run_jobs();
        Ok(runner.report)
    }
}

/// Whether the packs are new.
fn mount_packs(system: &mut System) -> Result<bool, library::Error> {
    let packs = &mut system.machine.devices.packs;
    packs.iter().try_for_each(|(_, pack)| pack.check())?;
    let Some(first) = packs.iter().next().map(|(unit, _)| unit) else {
        for unit in [Unit::F1, Unit::R1] {
            packs.mount(unit, Pack::new(&unit.word().repeat(3))?);
        }
        return Ok(true);
    };
    if packs.get(system.system_unit).is_none() {
        system.system_unit = first;
    }
    Ok(false)
}

struct Runner<'a> {
    job: &'a Job,
    system: &'a mut System,
    operator: &'a mut dyn Operator,
    stream: Stream,
    settings: Settings,
    /// New packs stand for whichever the FILE statements name.
    fresh_packs: bool,
    steps: usize,
    /// The sectors and the map of each program that this run has linked, for the trace.
    maps: HashMap<String, (Vec<u8>, Vec<MapModule>)>,
    report: Report,
}

impl Runner<'_> {
    fn run_jobs(&mut self) {
        while let Err(Cancel { failure, ends_run }) = self.run_deck(&mut None) {
            self.report.failures.push(*failure);
            if ends_run {
                return;
            }
            self.stream.skip_job();
        }
    }

    /// Runs the rest of the innermost deck. `overrides` go to its first step.
    fn run_deck(&mut self, overrides: &mut Option<Step>) -> Flow {
        while let Some((statement, place)) = self.next_statement()? {
            match statement {
                Statement::Load(load) => {
                    let step = self
                        .read_step(&place, None)?
                        .overridden_by(overrides.take());
                    self.run_step(&load, step, &place)?;
                }
                Statement::Call(call) => {
                    let step = self.read_step(&place, Some(s3::MOST_OVERRIDES))?;
                    self.call(&call, step.overridden_by(overrides.take()), &place)?;
                }
                Statement::Run => self.halt(JobHalt::STRAY_RUN, &place)?,
                Statement::File(_) => self.halt(JobHalt::STRAY_FILE, &place)?,
                Statement::Compile(_) => self.halt(JobHalt::STRAY_COMPILE, &place)?,
                Statement::Pause => self.halt(JobHalt::PAUSE, &place)?,
                other => self.apply(other, &place)?,
            }
        }
        Ok(())
    }

    /// Reads and logs the next statement of the innermost deck.
    fn next_statement(&mut self) -> Flow<Option<(Statement, Place)>> {
        while let Some(card) = self.stream.cards().first() {
            let place = card.place().clone();
            let parse = || read::statement_at(&ocl::GRAMMAR, self.stream.cards());
            match (!stream::is_remark(card)).then(parse) {
                None => self.log_cards(1)?,
                Some(Ok(parsed)) => {
                    self.report.check_comment(&ocl::GRAMMAR, &parsed, &place);
                    self.log_cards(parsed.cards.len())?;
                    return Ok(Some((parsed.statement, place)));
                }
                Some(Err(bad)) => {
                    self.log_cards(bad.cards)?;
                    self.halt_at_statement(&bad)?;
                }
            }
        }
        Ok(None)
    }

    fn call(&mut self, call: &ocl::Call, overrides: Step, place: &Place) -> Flow {
        let ocl::Call {
            procedure: name,
            unit,
            ..
        } = call;
        if self.stream.level() >= s3::MOST_PROCEDURE_LEVELS {
            return self.fail(JobHalt::TOO_DEEP, format_args!("{place}: {name}"));
        }
        self.count_step(place)?;
        let Some(cards) = self.source_cards(Library::Procedure, name, *unit, place)? else {
            return self.fail(
                JobHalt::NO_PROCEDURE,
                format_args!("{place}: {name} is not on {unit}"),
            );
        };
        self.stream.enter(cards);
        self.run_deck(&mut Some(overrides))?;
        self.stream.leave();
        Ok(())
    }

    fn count_step(&mut self, place: &Place) -> Flow {
        self.steps += 1;
        if self.steps <= MOST_STEPS {
            return Ok(());
        }
        let failed = self.fail(
            JobHalt::TOO_MANY_STEPS,
            format_args!("{place}: the limit is {MOST_STEPS}"),
        );
        failed.map_err(|cancel| Cancel {
            ends_run: true,
            ..cancel
        })
    }

    /// The lines of a member of a source library.
    fn source_cards(
        &mut self,
        library: Library,
        name: &str,
        unit: Unit,
        place: &Place,
    ) -> Flow<Option<Vec<Card>>> {
        let packs = &self.system.machine.devices.packs;
        let found = packs.pack(unit).and_then(|pack| pack.source(library, name));
        let source = found.or_else(|error| self.fail(&error, format_args!("{place}: {error}")))?;
        let file: std::sync::Arc<str> = format!("{name} on {unit}").into();
        let card = |(line, number)| Card::new(line, Place::line(file.clone(), number));
        Ok(source.map(|source| source.lines.into_iter().zip(1..).map(card).collect()))
    }

    /// Takes cards off the innermost deck, and logs those that are not blank.
    fn log_cards(&mut self, count: usize) -> Flow {
        let cards = self.stream.take(count);
        self.log(cards.iter().filter(|card| !card.is_blank()).map(Card::text))
    }

    fn log(&mut self, lines: impl IntoIterator<Item = String>) -> Flow {
        if self.settings.logging {
            self.print(lines)
        } else {
            Ok(())
        }
    }

    fn print(&mut self, lines: impl IntoIterator<Item = String>) -> Flow {
        match lines.into_iter().all(|line| self.operator.line(&line)) {
            true => Ok(()),
            false => Err(Cancel::stopped(Stop::OutputClosed, None)),
        }
    }
}
