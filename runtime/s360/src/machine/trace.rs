//! The machine's state as text, for the trace and for messages.

use std::fmt;

use lommon_field::hex;
use lommon_specs::s360::instructions::{MAX_SIZE, TABLE};
use lommon_specs::s360::{CswValue, Psw};

use super::cpu::instruction_size;
use super::{Context, Event, Machine};

/// A PSW as two words.
pub(super) struct ShownPsw(pub Psw);

impl fmt::Display for ShownPsw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08X} {:08X}", self.0.0 >> 32, self.0.0 as u32)
    }
}

/// A CSW, with what is unusual in it spelled out.
pub(super) struct ShownCsw<'a>(pub &'a CswValue);

impl fmt::Display for ShownCsw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let CswValue {
            unit_status: unit,
            channel_status: channel,
            ..
        } = *self.0;
        write!(
            f,
            "CSW {}",
            hex::encode(&self.0.to_bytes().unwrap_or_default())
        )?;
        for (holds, meaning) in [
            (unit.attention(), "attention"),
            (unit.unit_check(), "unit check"),
            (unit.unit_exception(), "unit exception"),
            (channel.incorrect_length(), "incorrect length"),
            (channel.program_check(), "channel program check"),
            (channel.protection_check(), "protection check"),
        ] {
            if holds {
                write!(f, ", {meaning}")?;
            }
        }
        Ok(())
    }
}

/// A name from a spec, as words.
pub(super) fn words(name: Option<&str>) -> String {
    name.unwrap_or("unknown").replace('_', " ")
}

/// The line for an interruption.
pub(super) fn interruption(event: &Event) -> Option<String> {
    let cause = match event {
        Event::ProgramCheck(check) => format!("program interruption: {}", words(check.name())),
        Event::Timer => "external interruption: timer".to_owned(),
        Event::Io { device, csw } => format!("I/O interruption: {device:03X}, {}", ShownCsw(csw)),
        _ => return None,
    };
    Some(format!("        {cause}"))
}

/// An instruction about to run, with the state to compare afterwards.
pub(super) struct Traced {
    text: String,
    before: Context,
}

impl Traced {
    pub fn new(machine: &Machine) -> Self {
        let address = machine.psw().address();
        let bytes: [u8; MAX_SIZE] = machine.cpu.storage.get(address);
        let bytes = &bytes[..instruction_size(bytes[0]).into()];
        let source = TABLE
            .disassemble(bytes)
            .map_or("?".to_owned(), |source| source.to_string());
        Self {
            text: format!("{address:06X}  {:12}  {source:28}", hex::encode(bytes)),
            before: machine.context(),
        }
    }

    /// The instruction, then the registers and the condition code that it changed.
    pub fn line(self, after: &Context) -> String {
        let Self { mut text, before } = self;
        for (number, (old, new)) in before.registers.iter().zip(&after.registers).enumerate() {
            if old != new {
                text += &format!(" R{number}={new:08X}");
            }
        }
        for (index, (old, new)) in before.floats.iter().zip(&after.floats).enumerate() {
            if old != new {
                text += &format!(" F{}={new:016X}", 2 * index);
            }
        }
        if before.psw.condition_code() != after.psw.condition_code() {
            text += &format!(" CC={}", after.psw.condition_code());
        }
        text.trim_end().to_owned()
    }
}
