//! `lommon s3 run`.

use std::path::PathBuf;

use lommon_s3::job::{self, Job};
use lommon_s3::machine::{Machine, Stop};
use lommon_specs::s3::STORAGE_SIZE;

use super::devices::{self, SystemFlags};
use crate::failure::Outcome;
use crate::machine::{Ending, Report};
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run an OCL job stream: assemble, link, maintain libraries and run programs
    Run(Box<Run>),
}

#[derive(clap::Args)]
pub(crate) struct Run {
    /// The job deck, or a compiler's $WORK file
    #[arg(value_name = "JOB")]
    job: Option<PathBuf>,
    /// The $WORK file for a step that loads $OLYNX
    #[arg(long, value_name = "FILE")]
    work_file: Option<PathBuf>,
    #[command(flatten)]
    flags: SystemFlags,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Run(run) = self;
        run.flags.machine.run(|report| run.run(report))
    }
}

impl Run {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        let job = self.job()?;
        let (mut system, mut room) = self.flags.set_up(report)?;
        let done = job.run(&mut system, &mut room)?;
        room.finish(&mut system.machine)?;
        done.warnings.iter().for_each(output::warning);
        if done.punched > 0 && !self.flags.devices.keeps_stackers() {
            output::warning(format_args!(
                "{} cards were punched; --stackers DIR keeps them",
                done.punched
            ));
        }
        Ok(ending(&system.machine, &done.failures))
    }

    fn job(&self) -> Outcome<Job> {
        let input = files::read(self.job.as_deref())?;
        let mut job = Job::read(&input.name, &input.bytes)?;
        if let Some(path) = &self.work_file {
            let work = files::read(Some(path))?;
            job = job.with_work_file(&work.name, work.bytes);
        }
        for (address, bytes) in self.flags.machine.images(STORAGE_SIZE)? {
            job = job.with_patch(address as u16, bytes);
        }
        Ok(devices::start_address(&self.flags.machine)?
            .into_iter()
            .fold(job, Job::with_start))
    }
}

/// The last failure is the run's ending. Every error is shown before it.
fn ending(machine: &Machine, failures: &[job::Failure]) -> Ending {
    let mut last = devices::ending(machine, &Stop::EndOfJob);
    let mut errors = Vec::new();
    for failure in failures {
        errors.extend(last.failed.then_some(last.reason));
        errors.extend(failure.errors.iter().cloned());
        last = devices::ending(machine, &failure.stop);
        if let Some(place) = &failure.place {
            last.reason = format!("{place}: {}", last.reason);
        }
    }
    errors.iter().for_each(output::error);
    last.more.insert("errors".to_owned(), errors.into());
    last
}
