//! Why the machine hands control back.

use std::fmt;

use lommon_specs::s360::{CswValue, ProgramCheck, Psw};

use super::channel::{MOST_CCWS, MOST_DATA};
use super::trace::{ShownCsw, ShownPsw, words};

/// What ends [`Machine::run`](super::Machine::run). The first four are interruptions that have
/// not been delivered: the current PSW is what would be stored as the old one.
#[derive(Debug, Clone, PartialEq)]
#[doc(hidden)]
pub enum Event {
    /// An SVC instruction, with its number.
    SupervisorCall(u8),
    /// A program check.
    ProgramCheck(ProgramCheck),
    /// The interval timer has turned negative.
    Timer,
    /// A device or its channel has something to report.
    Io {
        /// The channel and the unit.
        device: u16,
        /// The report.
        csw: CswValue,
    },
    /// The time given to [`Machine::set_alarm`](super::Machine::set_alarm) has come.
    Alarm,
    /// The CPU waits, with no channel program under way and no alarm set.
    Wait,
    /// The machine cannot go on.
    Stop(Stop),
}

/// Why a run is over.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Stop {
    /// The CPU waits with every interruption masked.
    DisabledWait,
    /// The CPU waits for an interruption that nothing is left to cause.
    Idle,
    /// A console read found the operator with no more lines.
    NoReply,
    /// The operator has left.
    Abandoned,
    /// This many instructions have been run.
    InstructionLimit(u64),
    /// The channel program of this device has passed its limit.
    ChannelLoop(u16),
    /// The program new PSW leads straight to another program check. This is the old PSW of the
    /// check that started it.
    ProgramCheckLoop(Psw),
    /// Nothing is attached at this address.
    NoDevice(u16),
    /// The IPL channel program of this device ended badly.
    IplFailed(u16, CswValue),
}

impl Stop {
    /// Whether a program may end so without being at fault.
    pub fn is_normal(&self) -> bool {
        matches!(self, Self::DisabledWait | Self::Idle | Self::NoReply)
    }

    /// One word for scripts.
    pub fn word(&self) -> &'static str {
        match self {
            Self::DisabledWait => "wait",
            Self::Idle | Self::NoReply => "idle",
            Self::Abandoned => "abandoned",
            Self::InstructionLimit(_) => "limit",
            Self::ChannelLoop(_) => "channel_limit",
            Self::ProgramCheckLoop(_) => "program_check",
            Self::NoDevice(_) => "no_device",
            Self::IplFailed(..) => "ipl_failed",
        }
    }

    /// The reason, with the PSW that the machine stopped at.
    pub fn describe(&self, psw: Psw) -> String {
        format!("{self}; PSW {}", ShownPsw(psw))
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DisabledWait => write!(f, "disabled wait"),
            Self::Idle => write!(f, "the machine is idle, and nothing is left to wake it"),
            Self::NoReply => write!(f, "the console asks for a line, and none is left"),
            Self::Abandoned => write!(f, "the output can no longer be written"),
            Self::InstructionLimit(limit) => {
                write!(f, "stopped at the limit of {limit} instructions")
            }
            Self::ChannelLoop(device) => write!(
                f,
                "the channel program of device {device:03X} passed the limit of {MOST_CCWS} CCWs \
                 or {} MB",
                MOST_DATA >> 20
            ),
            Self::ProgramCheckLoop(first) => write!(
                f,
                "{} exception (old PSW {}), and the program new PSW leads only to more checks",
                words(first.program_check().name()),
                ShownPsw(*first)
            ),
            Self::NoDevice(device) => write!(f, "no device is attached at {device:03X}"),
            Self::IplFailed(device, csw) => {
                write!(f, "IPL from {device:03X} failed with {}", ShownCsw(csw))
            }
        }
    }
}

impl std::error::Error for Stop {}
