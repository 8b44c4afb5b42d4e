//! Halts, and the replies of an operator who is not there.

use std::fmt;
use std::str::FromStr;

use lommon_specs::s3::{END_OF_JOB_HALT, HALTS, HaltsRow};

use super::{Error, System};
use crate::machine::{Operator, Stop};

/// What the operator answers to a halt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    /// 0: go on.
    GoOn,
    /// 1: try again.
    Retry,
    /// 2: end the job in good order. Its checkpoint is dropped.
    ControlledCancel,
    /// 3: end the job at once. Its checkpoint stays.
    ImmediateCancel,
}

impl Reply {
    const ALL: [Self; 4] = [
        Self::GoOn,
        Self::Retry,
        Self::ControlledCancel,
        Self::ImmediateCancel,
    ];

    /// The digit that the operator dials.
    pub fn digit(self) -> u8 {
        self as u8
    }

    /// Whether it ends the job.
    pub(crate) fn cancels(self) -> bool {
        matches!(self, Self::ControlledCancel | Self::ImmediateCancel)
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let meaning = match self {
            Self::GoOn => "go on",
            Self::Retry => "try again",
            Self::ControlledCancel => "controlled cancel",
            Self::ImmediateCancel => "immediate cancel",
        };
        write!(formatter, "reply {}, {meaning}", self.digit())
    }
}

/// A reply for one halt, written `68=2`, or for any halt that allows it, written `2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReplyRule {
    code: Option<String>,
    reply: Reply,
}

/// Text that is no [`ReplyRule`].
#[derive(Debug, thiserror::Error)]
#[error("give a halt's code and a reply from 0 to 3, such as H1=0, or a reply for every halt")]
pub struct ReplyRuleError(());

impl FromStr for ReplyRule {
    type Err = ReplyRuleError;

    fn from_str(text: &str) -> Result<Self, ReplyRuleError> {
        let (code, digit) = match text.rsplit_once('=') {
            Some((code, digit)) => (Some(code.trim().to_ascii_uppercase()), digit),
            None => (None, text),
        };
        let reply = digit
            .trim()
            .parse()
            .ok()
            .and_then(|digit: usize| Reply::ALL.get(digit));
        let code_fits = code
            .as_ref()
            .is_none_or(|code| matches!(code.len(), 1 | 2 | 4));
        let reply = *reply.filter(|_| code_fits).ok_or(ReplyRuleError(()))?;
        Ok(Self { code, reply })
    }
}

/// The replies that are ready for an unattended run.
#[derive(Clone, Debug, Default)]
pub struct Replies(Vec<ReplyRule>);

impl Replies {
    /// Adds a rule. A later one wins, and one that names the halt wins over one that does not.
    pub fn add(&mut self, rule: ReplyRule) {
        self.0.push(rule);
    }

    /// The reply that a rule gives for a halt, by name or for every halt.
    pub fn given(&self, code: &str) -> Option<Reply> {
        self.rule(Some(code.trim())).or(self.rule(None))
    }

    fn rule(&self, code: Option<&str>) -> Option<Reply> {
        let rule = self.0.iter().rfind(|rule| rule.code.as_deref() == code)?;
        Some(rule.reply)
    }

    /// A rule for every halt leaves the informational ones alone.
    fn for_halt(&self, code: &str, informational: bool) -> Option<Reply> {
        self.rule(Some(code.trim()))
            .or(self.rule(None).filter(|_| !informational))
    }
}

fn row(code: &str) -> Option<&'static HaltsRow> {
    HALTS.iter().find(|row| row.code == code)
}

fn unattended(informational: bool) -> Reply {
    if informational {
        Reply::GoOn
    } else {
        Reply::ImmediateCancel
    }
}

/// A halt's meaning, with the particulars of this one.
pub(super) fn explain(code: &str, detail: &str) -> String {
    let meaning = row(code).map_or("the program has halted", |row| row.meaning);
    match detail {
        "" => meaning.to_owned(),
        _ => format!("{meaning} ({detail})"),
    }
}

fn log(code: &str, detail: &str, reply: Reply, operator: &mut dyn Operator) -> bool {
    operator.line(&format!("HALT {code}: {}; {reply}", explain(code, detail)))
}

impl System {
    /// Logs one of the system's halts with its meaning, and gives the reply: the one in
    /// [`replies`](Self::replies) if the halt allows it, or else to go on past an informational
    /// halt and to cancel at any other.
    pub(crate) fn halt(&mut self, code: &str, detail: &str, operator: &mut dyn Operator) -> Reply {
        let informational = row(code).is_some_and(|row| row.informational);
        let allowed = |reply: &Reply| {
            row(code).is_none_or(|row| row.replies.contains(&reply.digit().to_string()))
        };
        let given = self.replies.for_halt(code, informational).filter(allowed);
        let reply = given.unwrap_or(unattended(informational));
        log(code, detail, reply, operator);
        reply
    }

    /// The program's own HPL. It allows any reply, and finds that in the data switches.
    pub(super) fn program_halt(
        &mut self,
        address: u16,
        code: &str,
        operator: &mut dyn Operator,
    ) -> Result<Option<Stop>, Error> {
        self.machine.devices.finish_lines(operator);
        let informational = row(code).is_some_and(|row| row.informational);
        let reply = self.replies.for_halt(code, informational);
        let reply = reply.unwrap_or(unattended(informational));
        let detail = format!("HPL at {address:04X}");
        if !log(code, &detail, reply, operator) {
            return Ok(Some(Stop::OutputClosed));
        }
        if !reply.cancels() && code != END_OF_JOB_HALT {
            self.machine.devices.data_switches = reply.digit().into();
            return Ok(None);
        }
        self.machine.start_at(address);
        if reply != Reply::ImmediateCancel {
            self.end_job()?;
        }
        Ok(Some(if reply.cancels() {
            cancelled(code, &detail)
        } else {
            Stop::EndOfJob
        }))
    }
}

pub(super) fn cancelled(code: &str, detail: &str) -> Stop {
    let (code, reason) = (code.to_owned(), explain(code, detail));
    Stop::Cancelled { code, reason }
}
