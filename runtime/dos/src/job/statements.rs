//! What each statement and command of Tables A to C does.

use lommon_field::statement::Parsed;
use lommon_media::cards::Card;
use lommon_specs::dos::jcl::{Alloc, Area, OptionsChoices, Set, Statement};
use lommon_specs::dos::{CancelCode, job_messages, supervisor_messages};

use super::{Control, State};
use crate::link;
use crate::supervisor::{Ending, Outcome, SYSLST, SYSPCH};

impl Control<'_> {
    /// Obeys a statement for the background, or for a foreground program that is being set up.
    pub(super) fn obey(&mut self, area: Area, parsed: Parsed<Statement>, card: Card) -> Outcome {
        let is_statement = parsed.prefixed;
        match parsed.statement {
            Statement::Assgn(assgn) => self.assgn(area, &assgn, is_statement),
            Statement::Exec(exec) => self.exec(area, exec.program.as_deref()),
            Statement::Listio(listio) => self.listio(area, &listio.units, is_statement),
            Statement::Vol(vol) => self.vol(area, &vol),
            Statement::Tplab(tplab) => self.tplab(area, tplab),
            Statement::Dlab(dlab) => self.dlab(area, dlab),
            Statement::Xtent(xtent) => self.xtent(area, xtent),
            Statement::Mtc(mtc) => self.mtc(area, &mtc),
            Statement::Ucs(ucs) => self.ucs(area, &ucs),
            Statement::Hold(hold) => self.hold(&hold.areas, true),
            Statement::Relse(relse) => self
                .hold(&relse.areas, false)
                .and_then(|()| self.una(&relse.areas, true)),
            Statement::Una(una) => self.una(&una.areas, false),
            Statement::Cancel(cancel) => self.cancel(cancel.area.unwrap_or(area)),
            Statement::Alloc(alloc) => self.alloc(&alloc),
            Statement::Map => self.map(area),
            Statement::Log | Statement::Nolog => {
                let control = self
                    .system
                    .comreg()
                    .control()
                    .with_logs(parsed.statement == Statement::Log);
                self.system.comreg_mut().set_control(control);
                Ok(())
            }
            Statement::Pause if is_statement => self.pause(),
            Statement::Pause => {
                self.ask_for_pause(true);
                Ok(())
            }
            statement if area != Area::Bg => {
                let cause = format!("{} is only for the background", statement.verb());
                Err(job_messages::invalid_statement(cause).into())
            }
            statement => self.obey_for_background(statement, card),
        }
    }

    fn obey_for_background(&mut self, statement: Statement, card: Card) -> Outcome {
        match statement {
            Statement::Job(job) => {
                self.end_job()?;
                self.begin_job(&job.name, &card.text())?;
            }
            Statement::EndOfJob => self.end_job()?,
            Statement::Options(options) => options
                .choices
                .into_iter()
                .try_for_each(|it| self.option(it))?,
            Statement::Close(close) => self.close(&close)?,
            Statement::Reset(reset) => self.reset(&reset.units)?,
            Statement::Dvcdn(device) => self.take_down(device.address)?,
            Statement::Dvcup(device) => self
                .system
                .set_up(self.system.device_at(device.address)?, true),
            Statement::Stop => self.state = State::Stopped,
            Statement::Date(date) => self.set_job_date(&date.date)?,
            Statement::Set(set) => self.set(&set)?,
            Statement::Upsi(upsi) => self.set_switches(&upsi.switches),
            Statement::Lbltyp(lbltyp) => self.lbltyp(&lbltyp.kind),
            Statement::Rstrt(rstrt) => {
                let lub = self.system.lub_named(Area::Bg, &rstrt.unit)?;
                self.begin_step()?;
                self.system.restart(lub, rstrt.number)?;
            }
            Statement::Action | Statement::Entry | Statement::Phase | Statement::Include => {
                self.pass_to_editor(statement.verb(), card)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn option(&mut self, choice: OptionsChoices) -> Outcome {
        use OptionsChoices as Choice;
        let comreg = self.system.comreg();
        let (mut job, mut output, mut linkage) =
            (comreg.job(), comreg.translator(), comreg.linkage());
        match choice {
            Choice::Log | Choice::Nolog => job = job.with_log(choice == Choice::Log),
            Choice::Dump | Choice::Nodump => job = job.with_dump(choice == Choice::Dump),
            Choice::Deck | Choice::Nodeck => output = output.with_deck(choice == Choice::Deck),
            Choice::List | Choice::Nolist => output = output.with_list(choice == Choice::List),
            Choice::Listx | Choice::Nolistx => output = output.with_listx(choice == Choice::Listx),
            Choice::Sym | Choice::Nosym => output = output.with_sym(choice == Choice::Sym),
            Choice::Xref | Choice::Noxref => output = output.with_xref(choice == Choice::Xref),
            Choice::Errs | Choice::Noerrs => output = output.with_errs(choice == Choice::Errs),
            Choice::Charset48 | Choice::Charset60 => {
                output = output.with_charset_48(choice == Choice::Charset48)
            }
            Choice::Link => linkage = linkage.with_open(true),
            Choice::Catal => linkage = linkage.with_open(true).with_catalog(true),
            Choice::Nolink => {
                linkage = linkage.with_open(false).with_catalog(false);
                self.job.syslnk.clear();
            }
            Choice::Stdlabel | Choice::Usrlabel => {
                self.choose_label_track(choice == Choice::Stdlabel)?
            }
            _ => return Err(super::unsupported_operand()),
        }
        let mut comreg = self.system.comreg_mut();
        comreg.set_job(job);
        comreg.set_translator(output);
        comreg.set_linkage(linkage);
        Ok(())
    }

    fn pass_to_editor(&mut self, verb: &str, card: Card) -> Outcome {
        self.require_syslnk(verb)?;
        if link::starts_deck(&card.text()) {
            let cards = self.read_input(false)?;
            self.job.syslnk.extend(cards);
        } else {
            self.job.syslnk.push(card);
        }
        Ok(())
    }

    pub(super) fn require_syslnk(&self, user: &str) -> Outcome {
        if self.system.comreg().linkage().open() {
            return Ok(());
        }
        Err(job_messages::out_of_sequence(format!(
            "{user} needs // OPTION LINK or CATAL before it"
        ))
        .into())
    }

    fn set(&mut self, set: &Set) -> Outcome {
        set.date
            .iter()
            .try_for_each(|date| self.set_system_date(date))?;
        set.clock.iter().try_for_each(|time| self.set_time(time))?;
        set.upsi
            .iter()
            .for_each(|switches| self.set_switches(switches));
        if let Some(lines) = set.linect {
            self.system.comreg_mut().set_lines(lines);
        }
        for (lub, count) in [(SYSLST, set.rclst), (SYSPCH, set.rcpch)] {
            if let Some(count) = count {
                self.system.dib_mut(lub).set_warning_count(count);
            }
        }
        Ok(())
    }

    fn set_switches(&mut self, switches: &str) {
        let mut upsi = self.system.comreg().upsi();
        for (switch, bit) in switches.chars().zip((0..u8::BITS).rev()) {
            if let Some(value) = switch.to_digit(2) {
                upsi = upsi & !(1 << bit) | (value as u8) << bit;
            }
        }
        self.system.comreg_mut().set_upsi(upsi);
    }

    fn alloc(&mut self, alloc: &Alloc) -> Outcome {
        let size = |area| self.system.storage_of(area).len() as u32;
        let (f1, f2) = (
            alloc.f1.unwrap_or(size(Area::F1)),
            alloc.f2.unwrap_or(size(Area::F2)),
        );
        self.system.allocate(f1, f2)
    }

    fn cancel(&mut self, area: Area) -> Outcome {
        let cause = supervisor_messages::operator_intervention();
        if self.system.program_name(area).is_some() {
            self.system.end_program(
                area,
                Ending::cancel(CancelCode::OPERATOR_INTERVENTION, cause),
            );
        } else if area == Area::Bg && self.job.name.is_some() {
            self.job.cancel_code = Some(CancelCode::OPERATOR_INTERVENTION.0);
            self.cancel_job_on_error(Err(cause.into()))?;
        } else if area != Area::Bg {
            return Err(job_messages::area_not_available(area, "has no program").into());
        }
        Ok(())
    }
}
