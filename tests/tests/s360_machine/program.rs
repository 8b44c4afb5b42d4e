//! Small programs in a machine of their own.

use lommon_s360::machine::{Event, Machine, Script};
use lommon_specs::s360::{CswValue, Psw};

use crate::hercules::image;

/// Where [`machine`] puts the statements.
pub const START: u32 = 0x200;

/// Source whose statements are split by `;` or line ends, and have a label if it ends in `:`.
pub fn source(statements: &str) -> String {
    let statement = |text: &str| match text.trim().split_once(": ") {
        Some((label, rest)) => format!("{label} {rest}\n"),
        None => format!(" {}\n", text.trim()),
    };
    let body: String = statements.split([';', '\n']).map(statement).collect();
    format!("LOW START 0\n USING LOW,0\n DC A(0,{START})\n ORG LOW+{START}\n{body} END\n")
}

/// A machine of 64K, about to run these statements.
#[track_caller]
pub fn machine(statements: &str) -> Machine {
    let mut machine = Machine::new(64 << 10);
    machine.write(0, &image(&source(statements))).unwrap();
    machine.set_psw(Psw(START.into()));
    machine.set_instruction_limit(100_000);
    machine
}

/// The machine at its first event.
#[track_caller]
pub fn run(statements: &str) -> (Machine, Event) {
    let mut machine = machine(statements);
    let event = machine.run(&mut Script::default());
    (machine, event)
}

/// The status bytes and the count, as a dump shows them.
pub fn status(csw: &CswValue) -> (u16, u16) {
    (
        u16::from_be_bytes([csw.unit_status.0, csw.channel_status.0]),
        csw.count,
    )
}
