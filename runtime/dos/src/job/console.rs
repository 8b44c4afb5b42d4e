//! The operator's turns: pauses, the attention routine and the foreground initiator.

use lommon_field::statement::Line;
use lommon_media::cards::{Card, Format, Place};
use lommon_s360::machine::{Operator, Stop};
use lommon_specs::dos::jcl::{self, Area};
use lommon_specs::dos::{attention, job_messages};

use super::{Control, State, explain};
use crate::ipl::{Class, shown};
use crate::supervisor::{Outcome, PubNumber, SYSRDR, Trouble};

/// The microseconds for which the operator lets programs wait on the timer before taking a turn.
const PATIENCE: u64 = 60_000_000;

/// What leads the attention routine's lines.
const ATTENTION_ID: &str = "AR";

/// The state of one turn.
#[derive(Default)]
struct Turn {
    /// The foreground partition that START is setting up.
    starting: Option<Area>,
    /// The reader that READ named.
    reader: Option<PubNumber>,
    is_over: bool,
}

impl Control<'_> {
    /// Wakes an idle machine by the timer or the request key. False if neither can.
    pub(super) fn pass_idle_time(&mut self) -> Result<bool, Stop> {
        let (is_attended, now) = (self.system.desk.is_attended, self.system.machine.time());
        let is_timed = self.system.timer_is_set();
        let is_needed = self.state != State::OutOfCards
            || Area::ALL
                .iter()
                .any(|&area| self.system.program_name(area).is_some());
        let is_due = match is_timed {
            true => is_attended && now - self.last_attention >= PATIENCE,
            false => is_attended || is_needed,
        };
        if is_due && (!is_attended || self.system.desk.has_reply()) {
            self.last_attention = now;
            let speaker = self.system.speaker(Area::Bg).and(Some(ATTENTION_ID));
            return self.take_turn(speaker);
        }
        if is_timed {
            self.system.await_timer();
        }
        Ok(is_timed)
    }

    pub(super) fn ask_for_pause(&mut self, is_asked: bool) {
        let control = self.system.comreg().control().with_pause(is_asked);
        self.system.comreg_mut().set_control(control);
    }

    pub(super) fn pause_if_asked(&mut self) -> Outcome {
        match self.system.comreg().control().pause() {
            true => self.pause(),
            false => Ok(()),
        }
    }

    /// A pause asked for during a turn comes after the next step.
    pub(super) fn pause(&mut self) -> Outcome {
        if !self.is_talking {
            self.ask_for_pause(false);
            self.take_turn(self.system.speaker(Area::Bg))?;
        }
        Ok(())
    }

    /// Obeys the operator up to an empty line, and tells whether there was any line.
    fn take_turn(&mut self, speaker: Option<&str>) -> Result<bool, Stop> {
        self.system.machine.finish_output(&mut self.system.desk);
        self.system
            .desk
            .say(speaker, &job_messages::ready().to_string());
        let has_reply = self.system.desk.has_reply();
        let mut turn = Turn::default();
        self.is_talking = true;
        while !turn.is_over {
            match self.next_command(&mut turn) {
                Ok(()) => {}
                Err(Trouble::Stop(stop)) => return Err(stop),
                Err(Trouble::Cancel(_, message)) => {
                    let speaker = turn
                        .starting
                        .map_or(speaker, |area| self.system.speaker(area));
                    self.system.desk.say(speaker, &message.to_string());
                    self.summary.warnings.push(format!("console: {message}"));
                    turn.reader = None;
                }
            }
        }
        self.is_talking = false;
        self.abandon_start(&mut turn);
        Ok(has_reply)
    }

    fn next_command(&mut self, turn: &mut Turn) -> Outcome {
        if let Some(reader) = turn.reader {
            match self.system.read_card(SYSRDR, reader)? {
                Some(card) if card.is_blank() => {}
                Some(card) => {
                    self.system
                        .log(turn.starting.unwrap_or(Area::Bg), &card.text())?;
                    self.command(turn, card)?;
                }
                None => turn.reader = None,
            }
            return Ok(());
        }
        let line = self.system.desk.reply().unwrap_or_default();
        if line.trim().is_empty() {
            turn.is_over = true;
            return Ok(());
        }
        let card = Format::COLUMNS_80.card(&line, Place::line("console", 1));
        self.command(turn, card.map_err(job_messages::invalid_statement)?)
    }

    fn command(&mut self, turn: &mut Turn, card: Card) -> Outcome {
        let text = card.text();
        let invalid = |error| job_messages::invalid_statement(explain(&error));
        match attention::GRAMMAR.classify(&text) {
            Line::Comment => return Ok(()),
            Line::Statement => {
                let parsed = attention::GRAMMAR.parse_line(&text).map_err(invalid)?;
                return self.attention_command(turn, parsed.statement);
            }
            _ => {}
        }
        let parsed = match turn.reader {
            Some(reader) => self.parse_from(&card, SYSRDR, reader),
            None => {
                let more = std::iter::from_fn(|| self.system.desk.reply());
                jcl::GRAMMAR.parse(1, std::iter::once(text).chain(more))
            }
        };
        let parsed = parsed.map_err(invalid)?;
        let area = turn.starting.unwrap_or(Area::Bg);
        match &parsed.statement {
            jcl::Statement::Cancel(cancel)
                if area != Area::Bg && cancel.area.is_none_or(|it| it == area) =>
            {
                self.abandon_start(turn);
                return Ok(());
            }
            statement
                if self.system.program_name(area).is_some() && !is_attention_command(statement) =>
            {
                let cause = format!("{} must wait for the end of the step", statement.verb());
                return Err(job_messages::out_of_sequence(cause).into());
            }
            _ => {}
        }
        let ends_turn = matches!(
            parsed.statement,
            jcl::Statement::Cancel(_) | jcl::Statement::Stop | jcl::Statement::Rstrt(_)
        );
        let is_exec = matches!(parsed.statement, jcl::Statement::Exec(_));
        self.obey(area, parsed, card)?;
        if ends_turn || is_exec {
            *turn = Turn {
                is_over: true,
                ..Turn::default()
            };
        }
        Ok(())
    }

    fn attention_command(&mut self, turn: &mut Turn, command: attention::Statement) -> Outcome {
        match command {
            attention::Statement::Start(start) if start.area == Area::Bg => {
                if self.state == State::Stopped {
                    self.state = State::Reading;
                }
                turn.is_over = true;
            }
            attention::Statement::Start(start) => {
                self.check_free(start.area)?;
                self.abandon_start(turn);
                turn.starting = Some(start.area);
            }
            attention::Statement::Msg(msg) => {
                self.system.interrupt_for_operator(msg.area)?;
                turn.is_over = true;
            }
            attention::Statement::Timer(timer) => self.system.move_timer(timer.area)?,
            attention::Statement::Read(read) => {
                turn.reader = Some(self.command_reader(turn, read.address)?)
            }
            _ => turn.is_over = true,
        }
        Ok(())
    }

    fn check_free(&self, area: Area) -> Outcome {
        let cause = match self.system.program_name(area) {
            Some(_) => "has a program",
            None if self.system.storage_of(area).is_empty() => {
                "has no storage; ALLOC gives it some"
            }
            None => return Ok(()),
        };
        Err(job_messages::area_not_available(area, cause).into())
    }

    fn command_reader(&self, turn: &Turn, address: u16) -> Outcome<PubNumber> {
        let area = turn
            .starting
            .ok_or_else(|| job_messages::out_of_sequence("READ needs START F1 or F2 before it"))?;
        let device = self.system.device_at(address)?;
        if self.system.class(device) != Class::Reader {
            return Err(job_messages::invalid_device_type(format!(
                "{} is no reader",
                shown(address)
            ))
            .into());
        }
        match self
            .system
            .owners(device)
            .into_iter()
            .find(|&owner| owner != area)
        {
            Some(owner) => Err(job_messages::conflicting_assignment(shown(address), owner).into()),
            None => Ok(device),
        }
    }

    fn abandon_start(&mut self, turn: &mut Turn) {
        turn.reader = None;
        if let Some(area) = turn.starting.take() {
            self.labels[area as usize] = Default::default();
            self.system.release_foreground_units(area);
        }
    }
}

/// Whether a command can be obeyed while a background program is under way.
fn is_attention_command(statement: &jcl::Statement) -> bool {
    use jcl::Statement::{Alloc, Cancel, Hold, Listio, Log, Map, Nolog, Pause, Relse, Una};
    matches!(
        statement,
        Alloc(_) | Cancel(_) | Hold(_) | Listio(_) | Log | Map | Nolog | Pause | Relse(_) | Una(_)
    )
}
