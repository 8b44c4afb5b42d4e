//! `lommon s3 boot`.

use lommon_s3::machine::{Hopper, IplSource, Machine, Operator, Stop};
use lommon_s3::supervisor::Replies;

use super::devices::{self, DeviceFlags, ReplyFlags};
use crate::failure::Outcome;
use crate::machine::{Ending, MachineFlags, Report};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run the bare machine, with no supervisor, until it halts
    Boot(Box<Boot>),
}

#[derive(clap::Args)]
pub(crate) struct Boot {
    /// Read the first program from MFCU (its primary hopper), 1442, or a pack: R1, F1, R2, F2
    #[arg(long, value_name = "DEVICE", value_parser = parse_ipl)]
    ipl: Option<IplSource>,
    #[command(flatten)]
    replies: ReplyFlags,
    #[command(flatten)]
    devices: DeviceFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Boot(boot) = self;
        boot.machine.run(|report| boot.run(report))
    }
}

impl Boot {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        let start = devices::start_address(&self.machine)?;
        let (mut machine, mut room) = self.devices.set_up(&self.machine, report)?;
        self.machine.load_into(machine.storage_mut())?;
        if let Some(source) = self.ipl {
            machine.ipl(source)?;
        }
        machine.start_at(start.unwrap_or(0));
        let stop = run_past_halts(&mut machine, &self.replies.replies(), &mut room);
        machine.devices.run_out();
        room.finish(&mut machine)?;
        Ok(devices::ending(&machine, &stop))
    }
}

/// At a halt that has a reply, the operator dials it on the data switches and presses start.
fn run_past_halts(machine: &mut Machine, replies: &Replies, operator: &mut dyn Operator) -> Stop {
    loop {
        let stop = machine.run(operator);
        let Stop::Halt { code, .. } = &stop else {
            return stop;
        };
        let Some(reply) = replies.given(code) else {
            return stop;
        };
        if !operator.line(&format!("HALT {code}: reply {}", reply.digit())) {
            return Stop::OutputClosed;
        }
        machine.devices.data_switches = reply.digit().into();
    }
}

fn parse_ipl(text: &str) -> Result<IplSource, String> {
    match text.to_ascii_uppercase().as_str() {
        "MFCU" | "5424" => Ok(IplSource::Cards(Hopper::Primary)),
        "1442" => Ok(IplSource::Cards(Hopper::Reader1442)),
        unit => (devices::parse_unit(unit).map(IplSource::Disk))
            .map_err(|_| "give MFCU, 1442, R1, F1, R2 or F2".to_owned()),
    }
}
