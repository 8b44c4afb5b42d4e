//! Why a service does not return, why a step ends, and why one cannot start.

use std::fmt::{self, Display};

use lommon_s360::machine::{OutsideStorage, Stop};
use lommon_specs::os::{CompletionCode, MOST_PARM_CHARACTERS, SystemCode};

/// How a step ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum End {
    /// The first program returned, with this return code.
    Returned(u16),
    /// The task ended abnormally.
    Abend(Box<Abend>),
    /// The program called a part of the system that is not here, such as data management.
    #[non_exhaustive]
    AbsentService {
        /// The supervisor call's number.
        svc: u8,
        /// The macro that issues it.
        name: &'static str,
        /// The part of the system.
        part: &'static str,
        /// Where it was issued.
        place: String,
    },
    /// SER recorded a malfunction and put the machine in the wait state.
    MachineError,
    /// The machine could not go on.
    Stopped(Stop),
}

/// An abnormal end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Abend {
    /// The system's code and the user's.
    pub code: CompletionCode,
    /// The reason in words.
    pub cause: String,
    /// The address, with the module and the section that hold it.
    pub place: String,
    /// The lines of the dump, if one was asked for.
    pub dump: Vec<String>,
}

impl Abend {
    /// The code as people write it: `S0C4` or `U0100`.
    pub fn code_name(&self) -> String {
        code_name(self.code)
    }
}

pub(super) fn code_name(code: CompletionCode) -> String {
    match code.system() {
        SystemCode(0) => format!("U{:04}", code.user()),
        SystemCode(system) => format!("S{system:03X}"),
    }
}

impl Display for Abend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { place, cause, .. } = self;
        write!(f, "ABEND {} at {place}: {cause}", self.code_name())
    }
}

impl Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Returned(code) => write!(f, "return code {code}"),
            Self::Abend(abend) => abend.fmt(f),
            Self::AbsentService {
                svc,
                name,
                part,
                place,
            } => write!(
                f,
                "the program issued {name} (SVC {svc}) at {place}, and this supervisor has no {part}"
            ),
            Self::MachineError => write!(f, "a machine error has stopped the system"),
            Self::Stopped(stop) => stop.fmt(f),
        }
    }
}

/// Why a step did not start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The library lacks the member, or is damaged.
    #[error(transparent)]
    Library(#[from] crate::library::Error),
    /// The nucleus cannot be loaded.
    #[error(transparent)]
    Fetch(#[from] crate::fetch::Error),
    /// The PARM field has this many characters.
    #[error("PARM has {0} characters; the most is {MOST_PARM_CHARACTERS}")]
    LongParm(usize),
    /// The PARM field is not in the code page.
    #[error("PARM: {0}")]
    ParmCharacter(lommon_field::Error),
    /// The nucleus leaves no room.
    #[error("the supervisor needs at least 8K of storage")]
    TooLittleStorage,
    /// The program cannot be given control.
    #[error("{program} cannot start: {cause}")]
    #[non_exhaustive]
    CannotStart {
        /// Its name.
        program: String,
        /// Why not.
        cause: String,
    },
    /// A checkpoint file cannot be used.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Checkpoint {
        /// Its name.
        file: String,
        /// Why not.
        cause: String,
    },
}

/// What a routine of the supervisor returns.
pub(super) type Service<T = ()> = Result<T, Halt>;

/// Why the program does not go on after its interruption.
#[derive(Debug)]
pub(super) enum Halt {
    /// ABTERM: the task is to end with this code, for this cause.
    Abend(CompletionCode, String),
    /// An address or a field is not valid. The code depends on the service.
    Invalid(String),
    End(End),
}

impl Halt {
    pub fn system(code: SystemCode) -> Self {
        Self::because(code, code.meaning())
    }

    /// The code's meaning, and what it applies to.
    pub fn about(code: SystemCode, subject: impl Display) -> Self {
        Self::because(code, format!("{}: {subject}", code.meaning()))
    }

    pub fn because(code: SystemCode, cause: impl Display) -> Self {
        Self::Abend(completion(code), cause.to_string())
    }

    /// Gives a code to a fault that has none.
    pub fn blaming(self, code: SystemCode) -> Self {
        match self {
            Self::Invalid(cause) => Self::about(code, cause),
            other => other,
        }
    }

    pub fn into_cause(self, default: SystemCode) -> (CompletionCode, String) {
        match self {
            Self::Abend(code, cause) => (code, cause),
            Self::Invalid(cause) => Self::about(default, cause).into_cause(default),
            Self::End(end) => (completion(default), end.to_string()),
        }
    }
}

fn completion(code: SystemCode) -> CompletionCode {
    let dump = CompletionCode::default().with_dump(true);
    dump.with_system_wrapping(code)
}

impl From<End> for Halt {
    fn from(end: End) -> Self {
        Self::End(end)
    }
}

impl From<OutsideStorage> for Halt {
    fn from(error: OutsideStorage) -> Self {
        Self::Invalid(error.to_string())
    }
}

impl From<lommon_field::Error> for Halt {
    fn from(error: lommon_field::Error) -> Self {
        Self::Invalid(error.to_string())
    }
}
