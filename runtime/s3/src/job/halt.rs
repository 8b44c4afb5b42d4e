//! Halts, and the cancelling of a job.

use std::fmt::Display;

use lommon_field::CodePage;
use lommon_field::statement::ErrorKind;
use lommon_media::cards::Place;
use lommon_specs::s3::{HALTS, JobHalt, STATEMENT_HALTS};

use super::{Failure, Runner};
use crate::library::{self, Fault};
use crate::link::read::Unreadable;
use crate::machine::Stop;

/// What any part of a job gives: its result, or the end of the job.
pub(super) type Flow<T = ()> = Result<T, Cancel>;

pub(super) struct Cancel {
    pub(super) failure: Box<Failure>,
    /// Whether the jobs that follow are given up too.
    pub(super) ends_run: bool,
}

impl Cancel {
    pub(super) fn stopped(stop: Stop, place: Option<&Place>) -> Self {
        Self {
            ends_run: matches!(stop, Stop::Limit { .. } | Stop::OutputClosed),
            failure: Box::new(Failure {
                stop,
                place: place.map(Place::to_string),
                errors: Vec::new(),
            }),
        }
    }

    fn at_halt(code: String, detail: &str) -> Self {
        let meaning = HALTS
            .iter()
            .find(|row| row.code == code)
            .map_or("", |row| row.meaning);
        Self::stopped(
            Stop::Cancelled {
                code,
                reason: format!("{meaning} ({detail})"),
            },
            None,
        )
    }

    pub(super) fn with_errors(mut self, errors: Vec<String>) -> Self {
        self.failure.errors = errors;
        self
    }
}

/// The two characters that a halt shows.
pub(super) struct Code(pub(super) String);

impl From<JobHalt> for Code {
    fn from(halt: JobHalt) -> Self {
        Self(CodePage::Cp037.decode_text(&halt.0.to_be_bytes()))
    }
}

/// The libraries blame a $MAINT statement for an empty unit, and other steps have none.
impl From<&library::Error> for Code {
    fn from(error: &library::Error) -> Self {
        match error.fault() {
            Fault::NotMounted(_) => JobHalt::NO_PACK.into(),
            _ => Self(error.halt()),
        }
    }
}

impl From<String> for Code {
    fn from(code: String) -> Self {
        Self(code)
    }
}

impl Runner<'_> {
    /// Shows a halt, and returns if the reply is not to cancel. No one is there to correct a card,
    /// so trying again means going on with the next.
    pub(super) fn halt(&mut self, code: impl Into<Code>, detail: impl Display) -> Flow {
        let (Code(code), detail) = (code.into(), detail.to_string());
        match self.system.halt(&code, &detail, self.operator).cancels() {
            true => Err(Cancel::at_halt(code, &detail)),
            false => Ok(()),
        }
    }

    /// Shows a halt after which the step cannot go on, whatever the reply.
    pub(super) fn fail<T>(&mut self, code: impl Into<Code>, detail: impl Display) -> Flow<T> {
        let (Code(code), detail) = (code.into(), detail.to_string());
        self.system.halt(&code, &detail, self.operator);
        Err(Cancel::at_halt(code, &detail))
    }

    pub(super) fn halt_at_statement(&mut self, bad: &Unreadable) -> Flow {
        let syntax = bad.syntax.as_deref();
        let verb = syntax
            .and_then(|error| error.verb.as_deref())
            .unwrap_or_default();
        let own = STATEMENT_HALTS.iter().find(|row| row.verb == verb);
        let code: Code = match (syntax.map(|error| error.kind), own) {
            (Some(ErrorKind::NotAStatement), _) => JobHalt::NO_PREFIX.into(),
            (Some(ErrorKind::UnknownVerb), _) => JobHalt::UNKNOWN_VERB.into(),
            (Some(ErrorKind::Continuation), _) => JobHalt::NO_CONTINUATION.into(),
            (Some(ErrorKind::UnknownKeyword | ErrorKind::Duplicate), _) if verb == "FILE" => {
                JobHalt::FILE_KEYWORD.into()
            }
            (Some(ErrorKind::BadValue | ErrorKind::OutOfRange), _) if verb == "FILE" => {
                JobHalt::FILE_VALUE.into()
            }
            (Some(ErrorKind::UnknownKeyword), _) => JobHalt::UNKNOWN_KEYWORD.into(),
            (_, Some(row)) => row.halt.to_owned().into(),
            (_, None) => JobHalt::BAD_STATEMENT.into(),
        };
        self.halt(code, &bad.error)
    }
}
