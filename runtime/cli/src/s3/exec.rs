//! `lommon s3 exec`.

use std::path::PathBuf;

use lommon_s3::library::Unit;
use lommon_s3::load_module::LoadModule;
use lommon_s3::machine::{Operator, Stop};
use lommon_s3::supervisor::{Placement, System};

use super::devices::{self, SystemFlags};
use super::overlays::{read_load_module, read_map};
use crate::failure::Outcome;
use crate::machine::{Ending, Report};
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Load a linked program under the supervisor, and run it
    Exec(Box<Exec>),
}

#[derive(clap::Args)]
pub(crate) struct Exec {
    /// The load module
    #[arg(value_name = "FILE.load")]
    file: Option<PathBuf>,
    /// Load it here, not at its link address
    #[arg(long, value_name = "HEX", value_parser = devices::parse_storage_address)]
    at: Option<u16>,
    /// What `s3 link` printed for it, or its JSON, so that --trace names modules
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Resume from the checkpoint on the system pack
    #[arg(long, conflicts_with_all = ["at", "load", "start"])]
    restart: bool,
    /// The unit of the system pack, which holds checkpoints and transients
    #[arg(long, value_name = "UNIT", default_value = "F1", value_parser = devices::parse_unit)]
    system: Unit,
    #[command(flatten)]
    flags: SystemFlags,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Exec(exec) = self;
        exec.flags.machine.run(|report| exec.run(report))
    }
}

impl Exec {
    fn run(&self, report: &mut Report) -> Outcome<Ending> {
        let module = read_load_module(self.file.as_deref())?;
        let (mut system, mut room) = self.flags.set_up(report)?;
        system.system_unit = self.system;
        system.symbols = read_map(self.map.as_deref(), &module)?;
        let stop = match self.restart {
            true => system.restart_module(self.system, &module, &mut room)?,
            false => self.start(&mut system, &module, &mut room)?,
        };
        room.finish(&mut system.machine)?;
        Ok(devices::ending(&system.machine, &stop))
    }

    fn start(
        &self,
        system: &mut System,
        module: &LoadModule,
        operator: &mut dyn Operator,
    ) -> Outcome<Stop> {
        let mut placement = Placement::default();
        placement.address = self.at;
        if let Some(warning) = placement.warning(module) {
            output::warning(warning);
        }
        system.load(module, placement)?;
        self.flags.machine.load_into(system.machine.storage_mut())?;
        if let Some(start) = devices::start_address(&self.flags.machine)? {
            system.machine.start_at(start);
        }
        Ok(system.resume(operator)?)
    }
}
