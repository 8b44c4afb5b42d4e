//! EXEC: the programs that are built in, and those of the core image library.

use lommon_media::ckd::Volume;
use lommon_s360::machine::Stop;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    ASSEMBLER_PROGRAM, COPY_TARGET_UNIT, CancelCode, LINKAGE_EDITOR_PROGRAM, SECTION_ALIGNMENT,
    UNNAMED_JOB, job_messages,
};

use super::{Control, Report};
use crate::ipl::Class;
use crate::librarian::{Program, Step};
use crate::supervisor::{Ending, Outcome, SYSLST};
use crate::sysres::Phase;
use crate::{Notice, Printout, link};

impl Control<'_> {
    pub(super) fn exec(&mut self, area: Area, program: Option<&str>) -> Outcome {
        if area != Area::Bg {
            return self.start_foreground(area, program.unwrap_or_default());
        }
        self.begin_step()?;
        let Some(name) = program else {
            return self.start_linked_program();
        };
        let printout = match (name, Program::from_name(name)) {
            (ASSEMBLER_PROGRAM, _) => self.assemble()?,
            (LINKAGE_EDITOR_PROGRAM, _) => self.link()?,
            (_, Some(program)) => self.run_librarian(program)?,
            (_, None) => return self.start_cataloged_program(name),
        };
        self.deliver(name, printout)?;
        self.pause_if_asked()
    }

    pub(super) fn begin_step(&mut self) -> Outcome {
        if self.job.name.is_none() {
            self.name_job(UNNAMED_JOB)?;
        }
        self.job.cancel_code = None;
        self.store_labels(Area::Bg)
    }

    /// Where the background's programs start: above the supervisor and the label area.
    fn background_origin(&self) -> u32 {
        let labels = u32::from(self.system.comreg().label_length());
        (self.system.end() + labels).next_multiple_of(SECTION_ALIGNMENT)
    }

    fn start_linked_program(&mut self) -> Outcome {
        let phase = self.system.sysres()?.linked_program()?;
        let phase = phase
            .filter(|_| self.system.comreg().linkage().linked())
            .ok_or_else(|| {
                job_messages::out_of_sequence("EXEC with no name needs // EXEC LNKEDT before it")
            })?;
        self.system
            .start(Area::Bg, &phase, self.background_origin())
    }

    fn start_cataloged_program(&mut self, name: &str) -> Outcome {
        self.set_linked(false);
        self.system.sysres_mut()?.select_program(name)?;
        let phase = self.cataloged(name)?;
        self.system
            .start(Area::Bg, &phase, self.background_origin())
    }

    fn start_foreground(&mut self, area: Area, name: &str) -> Outcome {
        let phase = self.cataloged(name)?;
        let origin = self.system.program_storage(area).start + self.label_length(area);
        self.store_labels(area)?;
        self.system
            .start(area, &phase, origin.next_multiple_of(SECTION_ALIGNMENT))
    }

    fn cataloged(&self, name: &str) -> Outcome<Phase> {
        self.system
            .sysres()?
            .phase(name)?
            .ok_or_else(|| job_messages::program_not_found(name).into())
    }

    fn set_linked(&mut self, is_linked: bool) {
        let linkage = self.system.comreg().linkage().with_linked(is_linked);
        self.system.comreg_mut().set_linkage(linkage);
    }

    fn link(&mut self) -> Outcome<Printout> {
        self.require_syslnk(LINKAGE_EDITOR_PROGRAM)?;
        let comreg = self.system.comreg();
        let partition = |area| Some(self.system.storage_of(area)).filter(|it| !it.is_empty());
        let options = link::Options {
            origin: self.background_origin(),
            foreground: [Area::F1, Area::F2].map(|area| partition(area).map(|it| it.start)),
            job: comreg.job_name().to_string(),
            date: comreg.job_date().to_string(),
            catalog: comreg.linkage().catalog(),
        };
        let syslnk = std::mem::take(&mut self.job.syslnk);
        let printout = link::edit(&syslnk, &mut self.system.sysres_mut()?, &options);
        self.system.sysres_changed |= options.catalog;
        self.job.has_link_errors |= !printout.messages.is_empty();
        self.set_linked(!printout.failed);
        Ok(printout)
    }

    fn run_librarian(&mut self, program: Program) -> Outcome<Printout> {
        let cards = self.read_input(program == Program::Maint)?;
        let date = self.system.comreg().job_date().to_string();
        let drive = (program == Program::Corgz)
            .then(|| self.copy_target())
            .flatten();
        let mut target: Option<Volume> =
            drive.and_then(|it| self.system.machine.volume(it)).cloned();
        let sysres = self.system.sysres;
        let printout = program.run(Step {
            cards: &cards,
            sysres: self
                .system
                .machine
                .volume_mut(sysres)
                .ok_or(Stop::NoDevice(sysres))?,
            target: target.as_mut(),
            date: &date,
        });
        if let Some((volume, copy)) = drive
            .and_then(|it| self.system.machine.volume_mut(it))
            .zip(target)
        {
            *volume = copy;
        }
        if program == Program::Maint {
            self.system.sysres_changed = true;
            self.set_linked(false);
        }
        Ok(printout)
    }

    /// The drive that CORGZ writes on, which is never that of SYSRES.
    fn copy_target(&mut self) -> Option<u16> {
        let lub = self
            .system
            .programmer_lubs(Area::Bg)
            .nth(COPY_TARGET_UNIT)?;
        let device = self
            .system
            .device_of(lub)
            .filter(|&it| self.system.class(it) == Class::Disk)?;
        Some(self.system.mounted(device)).filter(|&address| address != self.system.sysres)
    }

    fn deliver(&mut self, program: &str, printout: Printout) -> Outcome {
        self.summary
            .warnings
            .extend(printout.messages.iter().map(Notice::to_string));
        printout
            .printed
            .iter()
            .try_for_each(|line| self.system.print(SYSLST, line))?;
        printout
            .logged
            .iter()
            .try_for_each(|line| self.system.log(Area::Bg, line))?;
        printout
            .punched
            .iter()
            .try_for_each(|card| self.system.punch(card))?;
        match printout.failed {
            true => Err(job_messages::step_failed(program).into()),
            false => Ok(()),
        }
    }

    pub(super) fn program_ended(&mut self, area: Area, name: String, ending: Ending) -> Outcome {
        let CancelCode(code) = ending.code;
        if area != Area::Bg {
            self.summary.jobs.push(Report {
                name,
                partition: area.word(),
                cancel: ending.cause.map(|cause| Notice::new(cause, None)),
                cancel_code: Some(code),
                has_link_errors: false,
            });
            return Ok(());
        }
        (self.job.cancel_code, self.job.last_program) = (Some(code), Some(name));
        self.job.has_skipped_data = false;
        if let Some(cause) = ending.cause {
            self.cancel_job(cause);
        }
        self.pause_if_asked()
    }
}
