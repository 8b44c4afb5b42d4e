//! Why a run ended.

/// Why a run ended. Each address is that of the instruction concerned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are explained with their variants")]
pub enum Stop {
    /// The program told the supervisor that it was done.
    #[error("end of job")]
    EndOfJob,
    /// The bare machine met HPL. `code` is two characters, or four hex digits.
    #[error("halt {code} at {address:04X}")]
    Halt { address: u16, code: String },
    /// The reply to a halt cancelled the job.
    #[error("cancelled at halt {code}: {reason}")]
    Cancelled { code: String, reason: String },
    /// The machine has done as many instructions as it may.
    #[error("stopped at {address:04X}: the limit of {limit} instructions was reached")]
    Limit { address: u16, limit: u64 },
    /// An instruction or a request to the supervisor could not be done.
    #[error("process check at {address:04X}: {fault}")]
    ProcessCheck { address: u16, fault: Fault },
    /// The program would wait for ever for a device.
    #[error("stopped at {address:04X}: {reason}")]
    NotReady { address: u16, reason: String },
    /// The program waits for the console, and the operator has nothing more to type.
    #[error("idle at {address:04X}, with no console input left")]
    Idle { address: u16 },
    /// The operator took no more output.
    #[error("the output was closed")]
    OutputClosed,
}

impl Stop {
    /// One word for scripts.
    pub fn word(&self) -> &'static str {
        match self {
            Self::EndOfJob => "end_of_job",
            Self::Halt { .. } => "halt",
            Self::Cancelled { .. } => "cancelled",
            Self::Limit { .. } => "limit",
            Self::ProcessCheck { .. } => "process_check",
            Self::NotReady { .. } => "not_ready",
            Self::Idle { .. } => "idle",
            Self::OutputClosed => "output_closed",
        }
    }

    /// Whether the program ended as it meant to.
    pub fn is_normal(&self) -> bool {
        matches!(self, Self::EndOfJob | Self::Halt { .. } | Self::Idle { .. })
    }
}

/// What is wrong with an instruction or a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The op code is not in the instruction table.
    #[error("X'{0:02X}' is no op code")]
    OpCode(u8),
    /// The Q byte names no register, or no half bytes.
    #[error("the instruction does not allow the Q byte X'{0:02X}'")]
    QByte(u8),
    /// An I/O instruction with this Q byte asks for something that the machine lacks.
    #[error("no device has that function (Q byte X'{0:02X}')")]
    Device(u8),
    /// The instruction starts in storage and ends beyond it.
    #[error("the instruction runs past the end of storage")]
    EndOfStorage,
    /// The supervisor knows no such request indicator byte.
    #[error("the supervisor has no request X'{0:02X}'")]
    Request(u8),
    /// The fetch table entry at this address names no overlay of the program.
    #[error("the fetch table entry at {0:04X} describes no overlay of this program")]
    Overlay(u16),
    /// The transient with this disk address is not on the system pack, or is too long.
    #[error("the system pack has no transient of up to three sectors at C/S {0:04X}")]
    Transient(u16),
}
