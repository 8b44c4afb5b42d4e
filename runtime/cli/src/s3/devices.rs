//! What `s3 boot`, `s3 exec` and `s3 run` share: the flags for devices and for the supervisor.

use std::path::{Path, PathBuf};

use lommon_field::CodePage;
use lommon_media::cards::Format;
use lommon_s3::library::{Pack, Unit};
use lommon_s3::machine::{Hopper, Machine, Operator, Stop, TapeUnit};
use lommon_s3::punched;
use lommon_s3::supervisor::{Replies, ReplyRule, System};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::files;
use crate::keyboard::Keyboard;
use crate::machine::{Ending, MachineFlags, Report, parse_address};

#[derive(clap::Args)]
#[command(next_help_heading = "Devices")]
pub(super) struct DeviceFlags {
    /// Mount a 5444 pack on R1, F1, R2 or F2
    #[arg(long, value_name = "UNIT=FILE", value_parser = parse_pack)]
    pack: Vec<(Unit, PathBuf)>,
    /// Mount a tape on T1, T2, T3 or T4; a new file is a blank tape
    #[arg(long, value_name = "UNIT=FILE", value_parser = parse_tape)]
    tape: Vec<(TapeUnit, PathBuf)>,
    /// Put 96-column cards in the 5424's primary hopper
    #[arg(long, value_name = "FILE")]
    hopper1: Option<PathBuf>,
    /// Put 96-column cards in its secondary hopper, in place of blank ones
    #[arg(long, value_name = "FILE")]
    hopper2: Option<PathBuf>,
    /// Put 80-column cards in the 1442, in place of blank ones
    #[arg(long, value_name = "FILE")]
    reader: Option<PathBuf>,
    /// Write each stacker that gets cards to a file in this folder
    #[arg(long, value_name = "DIR")]
    stackers: Option<PathBuf>,
    /// The lines to type on the 5471 [default: standard input]
    #[arg(long, value_name = "FILE")]
    console: Option<PathBuf>,
    /// Set the four data switches
    #[arg(long, value_name = "HEX", default_value = "0000", value_parser = parse_storage_address)]
    data_switches: u16,
}

impl DeviceFlags {
    /// A machine with these devices, and its operator, whose output goes to `report`.
    pub(super) fn set_up<'a>(
        &self,
        flags: &MachineFlags,
        report: &'a mut Report,
    ) -> Outcome<(Machine, Room<'a>)> {
        let machine = self.machine(flags)?;
        let room = Room {
            report,
            keyboard: Keyboard::open(self.console.as_deref(), CodePage::Cp037)?,
            trouble: None,
        };
        Ok((machine, room))
    }

    fn machine(&self, flags: &MachineFlags) -> Outcome<Machine> {
        refuse_repeats("--pack", &self.pack)?;
        refuse_repeats("--tape", &self.tape)?;
        let mut machine = Machine::new();
        machine.set_limit(flags.max_instructions);
        machine.set_trace(flags.trace);
        let devices = &mut machine.devices;
        devices.data_switches = self.data_switches;
        for (unit, path) in &self.pack {
            if !path.exists() {
                let cause = "there is no such file; `lommon s3 pack init` makes one";
                return Err(Failure::in_file(path.display(), cause));
            }
            devices.packs.mount(*unit, Pack::open(path)?);
        }
        for (unit, path) in &self.tape {
            devices.mount_tape(*unit, path)?;
        }
        for (hopper, path) in self.decks() {
            let input = files::read(Some(path))?;
            devices.hopper(hopper).load(match hopper {
                Hopper::Reader1442 => Format::COLUMNS_80.read(&input.name, &input.bytes)?,
                _ => punched::read_deck(&input.name, &input.bytes)?,
            });
        }
        if let Some(folder) = &self.stackers {
            devices.keep_stackers_in(folder);
        }
        Ok(machine)
    }

    pub(super) fn keeps_stackers(&self) -> bool {
        self.stackers.is_some()
    }

    fn decks(&self) -> impl Iterator<Item = (Hopper, &Path)> {
        let hoppers = [Hopper::Primary, Hopper::Secondary, Hopper::Reader1442];
        let decks = hoppers
            .into_iter()
            .zip([&self.hopper1, &self.hopper2, &self.reader]);
        decks.filter_map(|(hopper, path)| Some((hopper, path.as_deref()?)))
    }
}

// Every flag of a run under the supervisor.
#[derive(clap::Args)]
#[command(next_help_heading = "Supervisor")]
pub(super) struct SystemFlags {
    #[command(flatten)]
    replies: ReplyFlags,
    /// Set the eight external indicators, as SWITCH does
    #[arg(long, value_name = "BITS", default_value = "00000000", value_parser = parse_switches)]
    switch: u8,
    #[command(flatten)]
    pub(super) devices: DeviceFlags,
    #[command(flatten)]
    pub(super) machine: MachineFlags,
}

impl SystemFlags {
    pub(super) fn set_up<'a>(&self, report: &'a mut Report) -> Outcome<(System, Room<'a>)> {
        let (machine, room) = self.devices.set_up(&self.machine, report)?;
        let mut system = System::new(machine);
        system.replies = self.replies.replies();
        system.switches = self.switch;
        system.date = lommon_media::date::now()?.mmddyy();
        Ok((system, room))
    }
}

#[derive(clap::Args)]
pub(super) struct ReplyFlags {
    /// Answer a halt, or without a code every halt: 0 goes on, 1 retries, 2 and 3 cancel
    #[arg(long, value_name = "[CODE=]N")]
    reply: Vec<ReplyRule>,
}

impl ReplyFlags {
    pub(super) fn replies(&self) -> Replies {
        let mut replies = Replies::default();
        self.reply.iter().for_each(|rule| replies.add(rule.clone()));
        replies
    }
}

/// The machine room: where output goes, and where console input comes from.
pub(super) struct Room<'a> {
    report: &'a mut Report,
    keyboard: Keyboard,
    trouble: Option<Failure>,
}

impl Room<'_> {
    /// Saves what the devices hold. Then it fails if a line could not be typed.
    pub(super) fn finish(self, machine: &mut Machine) -> Outcome {
        machine.devices.save()?;
        self.trouble.map_or(Ok(()), Err)
    }
}

impl Operator for Room<'_> {
    fn line(&mut self, line: &str) -> bool {
        self.report.line(line)
    }

    fn trace(&mut self, line: &str) {
        self.report.trace(line);
    }

    fn console_line(&mut self) -> Option<String> {
        if let Err(failure) = self.keyboard.wait_for_line() {
            self.trouble.get_or_insert(failure);
        }
        self.keyboard.take()
    }
}

/// The report of a machine that has stopped.
pub(super) fn ending(machine: &Machine, stop: &Stop) -> Ending {
    let registers = machine.registers();
    let registers = json!({
        "iar": registers.iar,
        "arr": registers.arr,
        "xr1": registers.xr1,
        "xr2": registers.xr2,
        "condition": registers.condition,
    });
    let mut more = serde_json::Map::from_iter([("registers".to_owned(), registers)]);
    if let Stop::Halt { code, .. } | Stop::Cancelled { code, .. } = stop {
        more.insert("halt".to_owned(), code.as_str().into());
    }
    Ending {
        stop: stop.word(),
        reason: match stop {
            Stop::EndOfJob => String::new(),
            Stop::Limit { .. } => format!("{stop}; --max-instructions sets it"),
            _ => stop.to_string(),
        },
        failed: !stop.is_normal(),
        instructions: machine.instructions(),
        storage: machine.storage().to_vec(),
        more,
    }
}

/// The `--start` address, if there is one.
pub(super) fn start_address(flags: &MachineFlags) -> Outcome<Option<u16>> {
    let beyond =
        |start| Failure::Usage(format!("--start {start:X} passes the end of storage, FFFF"));
    (flags
        .start
        .map(|start| u16::try_from(start).map_err(|_| beyond(start))))
    .transpose()
}

pub(super) fn parse_storage_address(text: &str) -> Result<u16, String> {
    u16::try_from(parse_address(text)?).map_err(|_| "the most is FFFF".to_owned())
}

pub(super) fn parse_unit(text: &str) -> Result<Unit, String> {
    Unit::from_word(&text.to_ascii_uppercase())
        .ok_or_else(|| format!("`{text}` is no disk unit: give R1, F1, R2 or F2"))
}

fn parse_pack(text: &str) -> Result<(Unit, PathBuf), String> {
    let (unit, path) =
        (text.split_once('=')).ok_or("give a unit and a file, such as F1=system.pack")?;
    Ok((parse_unit(unit)?, path.into()))
}

fn parse_tape(text: &str) -> Result<(TapeUnit, PathBuf), String> {
    let (name, path) =
        (text.split_once('=')).ok_or("give a unit and a file, such as T1=data.aws")?;
    let named = |unit: &TapeUnit| unit.to_string().eq_ignore_ascii_case(name);
    let unit = TapeUnit::ALL.into_iter().find(named);
    let unit = unit.ok_or_else(|| format!("`{name}` is no tape unit: give T1, T2, T3 or T4"))?;
    Ok((unit, path.into()))
}

fn parse_switches(text: &str) -> Result<u8, String> {
    let bits = text.len() == u8::BITS as usize && !text.starts_with('+');
    let switches = u8::from_str_radix(text, 2).ok().filter(|_| bits);
    switches.ok_or_else(|| "give eight digits, each 0 or 1".to_owned())
}

/// Two files on a unit, or one file on two, would lose what is written to one of them.
fn refuse_repeats<U: PartialEq + std::fmt::Display>(
    flag: &str,
    mounts: &[(U, PathBuf)],
) -> Outcome {
    let real = |path: &PathBuf| {
        let real = path.canonicalize().or_else(|_| std::path::absolute(path));
        real.unwrap_or_else(|_| path.clone())
    };
    for (index, (unit, path)) in mounts.iter().enumerate() {
        if mounts[..index].iter().any(|earlier| earlier.0 == *unit) {
            return Err(Failure::Usage(format!("{flag} names {unit} twice")));
        }
        if mounts[..index]
            .iter()
            .any(|earlier| real(&earlier.1) == real(path))
        {
            return Err(Failure::Usage(format!(
                "{flag} names {} twice",
                path.display()
            )));
        }
    }
    Ok(())
}
