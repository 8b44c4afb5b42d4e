//! The statements between LOAD or CALL and RUN, and the running of their program.

use lommon_media::cards::Place;
use lommon_specs::s3::ocl::{self, LoadProgram, Statement, Unit};
use lommon_specs::s3::{self, JobHalt};

use super::halt::Flow;
use super::settings::{mmddyy, switched};
use super::{Runner, stream};
use crate::supervisor::RESTART_PROGRAM;

#[derive(Debug, Default)]
pub(super) struct Step {
    files: Vec<(ocl::File, Place)>,
    pub(super) compile: Option<ocl::Compile>,
    date: Option<ocl::Day>,
    /// The procedure's settings, then those that override them.
    switches: Vec<String>,
}

impl Step {
    /// Each keyword of `overrides` replaces this step's. FILE statements are matched by NAME, and
    /// a statement with no match is added.
    pub(super) fn overridden_by(mut self, overrides: Option<Self>) -> Self {
        let Some(overrides) = overrides else {
            return self;
        };
        for (new, place) in overrides.files {
            match self
                .files
                .iter_mut()
                .find(|(file, _)| file.name == new.name)
            {
                Some(old) => *old = (merge_file(&old.0, new), place),
                None => self.files.push((new, place)),
            }
        }
        if let Some(new) = overrides.compile {
            let old = self.compile.get_or_insert_default();
            old.source = new.source.or(old.source.take());
            old.unit = new.unit.or(old.unit);
            old.object = new.object.or(old.object);
        }
        self.date = overrides.date.or(self.date);
        self.switches.extend(overrides.switches);
        self
    }
}

fn merge_file(old: &ocl::File, mut new: ocl::File) -> ocl::File {
    // TRACKS and RECORDS are two ways to give one size.
    if new.tracks.is_none() && new.records.is_none() {
        (new.tracks, new.records) = (old.tracks, old.records);
    }
    new.unit = new.unit.or(old.unit);
    new.pack = new.pack.or_else(|| old.pack.clone());
    new.label = new.label.or_else(|| old.label.clone());
    new.location = new.location.or(old.location);
    new.retain = new.retain.or(old.retain);
    new.date = new.date.or_else(|| old.date.clone());
    new
}

impl Runner<'_> {
    /// Reads on to RUN. In a procedure, its end or the next CALL does as well.
    pub(super) fn read_step(&mut self, start: &Place, limit: Option<usize>) -> Flow<Step> {
        let (mut step, in_procedure) = (Step::default(), self.stream.level() > 0);
        for count in 1.. {
            let next = self
                .stream
                .cards()
                .iter()
                .find(|card| !stream::is_remark(card));
            match next.map(stream::statement) {
                None if in_procedure => break,
                Some(Some(Statement::Call(_))) if in_procedure && limit.is_some() => break,
                None | Some(Some(Statement::EndOfJob)) => return self.fail(JobHalt::NO_RUN, start),
                _ => {}
            }
            match self.next_statement()? {
                None | Some((Statement::EndOfJob, _)) => return self.fail(JobHalt::NO_RUN, start),
                Some((Statement::Run, _)) => break,
                Some((_, place)) if limit.is_some_and(|limit| count > limit) => {
                    return self.fail(
                        JobHalt::TOO_MANY_OVERRIDES,
                        format_args!("{place}: the most is {}", count - 1),
                    );
                }
                Some((statement, place)) => self.add_to_step(&mut step, statement, place)?,
            }
        }
        Ok(step)
    }

    fn add_to_step(&mut self, step: &mut Step, statement: Statement, place: Place) -> Flow {
        match statement {
            Statement::Load(_) | Statement::Call(_) => self.fail(JobHalt::SECOND_LOAD, place)?,
            Statement::Reader(_) => self.fail(JobHalt::READER_IN_STEP, place)?,
            Statement::Pause => self.halt(JobHalt::PAUSE_IN_STEP, place)?,
            Statement::File(file)
                if step.files.iter().any(|(other, _)| other.name == file.name) =>
            {
                self.fail(JobHalt::SECOND_FILE, format_args!("{place}: {}", file.name))?
            }
            Statement::File(file) => step.files.push((file, place)),
            Statement::Compile(_) if step.compile.is_some() => {
                self.fail(JobHalt::SECOND_COMPILE, place)?
            }
            Statement::Compile(compile) => step.compile = Some(compile),
            Statement::Date(_) if step.date.is_some() => self.fail(JobHalt::SECOND_DATE, place)?,
            Statement::Date(date) => {
                self.check_day(&date.date, JobHalt::BAD_DATE, &place)?;
                step.date = Some(date.date);
            }
            Statement::Switch(_) if !step.switches.is_empty() => {
                self.fail(JobHalt::SECOND_SWITCH, place)?
            }
            Statement::Switch(switch) => step.switches.push(switch.settings),
            other => self.apply(other, &place)?,
        }
        Ok(())
    }

    /// A DATE within a step holds for that step alone. Switches stay as they are set.
    pub(super) fn run_step(&mut self, load: &ocl::Load, step: Step, place: &Place) -> Flow {
        self.count_step(place)?;
        step.files
            .iter()
            .try_for_each(|(file, place)| self.check_file(file, place))?;
        self.system.switches = step
            .switches
            .iter()
            .fold(self.system.switches, |old, new| switched(old, new));
        let system_date = self.system.date.clone();
        self.system.date = step.date.as_ref().map_or(system_date.clone(), mmddyy);
        let ran = self.run_program(load, &step, place);
        self.system.date = system_date;
        ran?;
        match (self.settings.halt_at_end, &load.program) {
            (false, _) => Ok(()),
            (true, LoadProgram::Member { name }) => self.halt(JobHalt::END_OF_JOB, name),
            (true, _) => self.halt(JobHalt::END_OF_JOB, place),
        }
    }

    fn run_program(&mut self, load: &ocl::Load, step: &Step, place: &Place) -> Flow {
        let unit: Unit = load.unit.unwrap_or(self.system.system_unit);
        let assembles =
            matches!(&load.program, LoadProgram::Member { name } if name == s3::ASSEMBLER_NAME);
        if step.compile.is_some() && !assembles {
            self.report
                .warn(place, "this program does not read its COMPILE statement");
        }
        let LoadProgram::Member { name } = &load.program else {
            return self.run_punched_program(place);
        };
        match name.as_str() {
            s3::ASSEMBLER_NAME => self.assemble(step, unit, place),
            s3::LINKAGE_EDITOR_NAME => self.link_by_statements(unit, place),
            s3::COMPILER_ENTRY_NAME => self.link_by_options(unit, place),
            s3::MAINTENANCE_NAME => self.maintain(place),
            RESTART_PROGRAM => self.restart(unit, place),
            _ => self.run_library_program(name, unit, place),
        }
    }

    fn check_file(&mut self, file: &ocl::File, place: &Place) -> Flow {
        if let Some(date) = &file.date {
            self.check_day(date, JobHalt::FILE_VALUE, place)?;
        }
        let Some(unit) = file.unit else {
            return Ok(());
        };
        match (
            self.system
                .machine
                .devices
                .packs
                .get(unit)
                .map(|pack| pack.name()),
            &file.pack,
        ) {
            (None, _) => self.fail(
                JobHalt::NO_PACK,
                format_args!("{place}: no pack is mounted on {unit}"),
            ),
            (Some(mounted), Some(wanted)) if mounted != *wanted && !self.fresh_packs => self.fail(
                JobHalt::WRONG_PACK,
                format_args!("{place}: {unit} holds {mounted}, not {wanted}"),
            ),
            _ => Ok(()),
        }
    }
}
