//! The job stream on SYSRDR: its statements, and where jobs begin and end.

use lommon_field::statement::{Error, Line, Parsed};
use lommon_media::cards::Card;
use lommon_specs::dos::jcl::{Area, GRAMMAR, Statement};
use lommon_specs::dos::{
    Comreg, ComregLinkage, END_OF_DATA_CARD, JOB_VERB, UNNAMED_JOB, job_messages,
};

use super::later::{explain, is_later_delimiter};
use super::{Control, Job, Report, State};
use crate::link::{card_text, object_type};
use crate::printout::NEW_PAGE;
use crate::supervisor::{
    Assignment, Delimiter, LubNumber, Outcome, PubNumber, SYSIPT, SYSLST, SYSRDR, Trouble,
};

/// The columns of the JOB and EOJ lines that come before the time.
const BEFORE_TIME: usize = 72;

impl Control<'_> {
    /// Reads one statement and obeys it.
    pub(super) fn next_statement(&mut self) -> Outcome {
        let Some(device) = self.system.device_of(SYSRDR) else {
            return self.end_of_cards();
        };
        if self.system.device(device).state().end_of_job() {
            return self.end_job();
        }
        let card = match self.system.read_card(SYSRDR, device) {
            Ok(Some(card)) => card,
            Ok(None) => return self.end_of_cards(),
            Err(trouble) => return self.end_of_cards().and(Err(trouble)),
        };
        match Delimiter::of(card.bytes()) {
            Some(Delimiter::EndOfJob) => return self.end_job(),
            Some(Delimiter::EndOfData) => return Ok(()),
            None => {}
        }
        let text = card.text();
        if self.job.cancel.is_some() && !starts_job(&text) {
            return Ok(());
        }
        self.place = Some(card.place().clone());
        if object_type(&card).is_some() && self.system.comreg().linkage().open() {
            self.job.syslnk.push(card);
            return Ok(());
        }
        match GRAMMAR.classify(&text) {
            Line::Blank => Ok(()),
            Line::Comment => self.system.announce(Area::Bg, &card_text(&card)),
            Line::Other if self.job.last_program.is_some() && !is_later_delimiter(&text) => {
                self.skip_data()
            }
            _ => self.take_statement(card, device),
        }
    }

    fn take_statement(&mut self, card: Card, device: PubNumber) -> Outcome {
        self.job.last_program = None;
        if starts_job(&card.text()) {
            self.end_job()?;
        }
        let parsed = self.parse_from(&card, SYSRDR, device);
        let cards = parsed
            .as_ref()
            .map_or_else(|error| &error.cards, |it| &it.cards);
        let mut lines: Vec<_> = cards
            .iter()
            .map(|text| text.replace(char::is_control, "."))
            .collect();
        lines[0] = card_text(&card);
        let parsed = match parsed {
            Ok(parsed) => parsed,
            Err(error) => {
                lines
                    .iter()
                    .try_for_each(|line| self.system.announce(Area::Bg, line))?;
                return Err(job_messages::invalid_statement(explain(&error)).into());
            }
        };
        match parsed.statement {
            Statement::Job(job) => return self.begin_job(&job.name, &lines[0]),
            Statement::Pause => self.system.announce(Area::Bg, &lines[0])?,
            _ => lines
                .iter()
                .try_for_each(|line| self.list_statement(line))?,
        }
        self.obey(Area::Bg, parsed, card)
    }

    /// Reads the statement that starts on `card`, and any cards that continue it.
    pub(super) fn parse_from(
        &mut self,
        card: &Card,
        lub: LubNumber,
        device: PubNumber,
    ) -> Result<Parsed<Statement>, Error> {
        let more = std::iter::from_fn(|| {
            let next = self.system.read_card(lub, device).ok()??;
            if Delimiter::of(next.bytes()) == Some(Delimiter::EndOfJob) {
                self.system.set_end_of_job(device, true);
            }
            Some(next.text())
        });
        GRAMMAR.parse(1, std::iter::once(card.text()).chain(more))
    }

    fn list_statement(&mut self, line: &str) -> Outcome {
        let comreg = self.system.comreg();
        match (comreg.job().log(), comreg.control().logs()) {
            (true, true) => self.system.announce(Area::Bg, line),
            (true, false) => self.system.print(SYSLST, line),
            (false, true) => self.system.log(Area::Bg, line),
            (false, false) => Ok(()),
        }
    }

    fn skip_data(&mut self) -> Outcome {
        if std::mem::replace(&mut self.job.has_skipped_data, true) {
            return Ok(());
        }
        let message =
            job_messages::cards_skipped(self.job.last_program.as_deref().unwrap_or_default());
        self.system.announce(Area::Bg, &message.to_string())?;
        self.summary.warnings.push(self.notice(message).to_string());
        Ok(())
    }

    /// When another device runs out, the stream goes back to the deck.
    fn end_of_cards(&mut self) -> Outcome {
        let reader = self.system.device_at(self.system.deck_reader()).ok();
        let ended = self.system.device_of(SYSRDR);
        let Some(reader) = reader.filter(|&reader| ended != Some(reader)) else {
            self.state = State::OutOfCards;
            return self.end_job();
        };
        for lub in [SYSRDR, SYSIPT] {
            if self.system.device_of(lub) == ended {
                self.system.assign(lub, Assignment::Device(reader), false)?;
            }
        }
        Ok(())
    }

    /// A step's cards on SYSIPT, up to `/*` or `/&`. Unless the step can take a card that starts with
    /// `//`, one ends them too, so that a forgotten `/*` does not swallow the next steps.
    pub(super) fn read_input(&mut self, takes_statements: bool) -> Outcome<Vec<Card>> {
        self.system.require(SYSIPT)?;
        let mut cards = Vec::new();
        let Some(device) = self.system.device_of(SYSIPT) else {
            return Ok(cards);
        };
        let is_statement = |text: String| {
            text.starts_with('/')
                && !text.starts_with(END_OF_DATA_CARD)
                && GRAMMAR.classify(&text) == Line::Statement
        };
        while !self.system.device(device).state().end_of_job()
            && (takes_statements || !self.system.peek_card(device).is_some_and(is_statement))
            && let Some(card) = self.system.read_card(SYSIPT, device)?
        {
            match Delimiter::of(card.bytes()) {
                Some(Delimiter::EndOfData) => break,
                Some(Delimiter::EndOfJob) => self.system.set_end_of_job(device, true),
                None => cards.push(card),
            }
        }
        Ok(cards)
    }

    pub(super) fn begin_job(&mut self, name: &str, line: &str) -> Outcome {
        self.reset_job()?;
        self.name_job(
            &name
                .chars()
                .take(Comreg::JOB_NAME.len())
                .collect::<String>(),
        )?;
        let line: String = line.chars().take(BEFORE_TIME).collect();
        let line = format!("{NEW_PAGE}{line:<BEFORE_TIME$}{}", self.time_stamp(None));
        self.system.announce(Area::Bg, &line)
    }

    pub(super) fn name_job(&mut self, name: &str) -> Outcome {
        (self.job.name, self.job.start) = (Some(name.to_owned()), self.system.clock());
        let options = self.system.comreg().job().with_in_job(true);
        self.system.comreg_mut().set_job(options);
        Ok(self.system.comreg_mut().set_job_name(name)?)
    }

    /// Ends the job, if there is one, whether or not that can be printed.
    pub(super) fn end_job(&mut self) -> Outcome {
        self.system
            .pub_numbers()
            .for_each(|device| self.system.set_end_of_job(device, false));
        if self.job.name.is_none() && self.job.cancel.is_none() {
            return self.store_labels(Area::Bg);
        }
        let stored = self.store_labels(Area::Bg);
        let cancel = match stored {
            Err(Trouble::Cancel(_, cause)) => Some(self.notice(cause)),
            _ => None,
        };
        let start = match self.job.name {
            Some(_) => self.job.start,
            None => self.system.clock(),
        };
        let name = self
            .job
            .name
            .take()
            .unwrap_or_else(|| UNNAMED_JOB.to_owned());
        let line = format!(
            "{:<BEFORE_TIME$}{}",
            format!("EOJ {name}"),
            self.time_stamp(Some(start))
        );
        self.summary.jobs.push(Report {
            name,
            partition: Area::Bg.word(),
            cancel: self.job.cancel.take().or(cancel),
            cancel_code: self.job.cancel_code,
            has_link_errors: self.job.has_link_errors,
        });
        // A SYSLST that has failed has cancelled this job, and is not to cancel the next.
        _ = self.system.print(SYSLST, "");
        _ = self.system.announce(Area::Bg, &line);
        _ = self.system.warn_of_little_room();
        self.reset_job()?;
        self.system.comreg_mut().set_upsi(0);
        self.pause_if_asked()
    }

    /// Gives back all that lasts only for a job.
    pub(super) fn reset_job(&mut self) -> Outcome {
        self.job = Job::default();
        self.labels[Area::Bg as usize] = Default::default();
        let programmer = self.system.programmer_lubs(Area::Bg);
        self.system
            .reset(self.system.system_lubs().chain(programmer.clone()));
        self.system
            .files
            .extents
            .retain(|extent| !programmer.contains(&extent.lub));
        self.system
            .pub_numbers()
            .for_each(|device| self.system.load_tape(device));
        let date = self.system_date();
        let mut comreg = self.system.comreg_mut();
        let old = comreg.view();
        let (translator, job, control) =
            (old.standard_translator(), old.standard_job(), old.control());
        comreg.set_translator(translator);
        comreg.set_job(job);
        comreg.set_control(control.with_cancelled(false));
        comreg.set_linkage(ComregLinkage::default());
        comreg.set_user_area(&Default::default());
        comreg.set_label_length(0);
        comreg.set_last_checkpoint(0);
        comreg.set_job_date(&date)?;
        Ok(comreg.set_job_name(UNNAMED_JOB)?)
    }
}

/// Whether a card is a JOB statement, sound or not.
fn starts_job(card: &str) -> bool {
    card.starts_with('/')
        && match GRAMMAR.parse_line(card) {
            Ok(parsed) => matches!(parsed.statement, Statement::Job(_)),
            Err(error) => error.verb.as_deref() == Some(JOB_VERB),
        }
}
