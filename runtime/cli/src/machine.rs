//! The flags and the report that every machine run shares.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use lommon_field::hex;
use lommon_media::store::{self, Writer};
use serde_json::{Map, Value, json};

use crate::failure::{Failure, Outcome};
use crate::{files, output};

/// Where a program that never ends is stopped, unless `--max-instructions` says otherwise.
const DEFAULT_LIMIT: u64 = 1_000_000_000;

/// The most text that `--json` gathers before the run is given up.
const MOST_OUTPUT_BYTES: usize = 64 << 20;

const DUMP_BYTES_PER_LINE: usize = 32;

#[derive(clap::Args)]
#[command(next_help_heading = "Machine")]
pub(crate) struct MachineFlags {
    /// Put a file's bytes in storage at an address, before the run
    #[arg(long, value_name = "HEX=FILE", value_parser = parse_load)]
    load: Vec<Load>,
    /// Start at this address
    #[arg(long, value_name = "HEX", value_parser = parse_address)]
    pub(crate) start: Option<u32>,
    /// Show this storage, both ends included, after the run
    #[arg(long, value_name = "HEX-HEX", value_parser = parse_range)]
    dump: Vec<Range<usize>>,
    /// Write all of storage to a file after the run, however it ends
    #[arg(long, value_name = "FILE")]
    save_storage: Option<PathBuf>,
    /// Show each instruction on standard error
    #[arg(long)]
    pub(crate) trace: bool,
    /// Stop after this many instructions
    #[arg(long, value_name = "N", default_value_t = DEFAULT_LIMIT)]
    pub(crate) max_instructions: u64,
    /// Print one JSON value: why the run stopped, its output and the dumps
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Clone)]
struct Load {
    address: usize,
    path: PathBuf,
}

struct StorageFile {
    path: PathBuf,
    writer: Writer,
}

impl StorageFile {
    fn save(mut self, storage: &[u8]) -> Result<(), String> {
        let written = self.writer.write_all(storage);
        written.map_err(|error| format!("{}: {error}", self.path.display()))?;
        self.writer.commit().map_err(|error| error.to_string())
    }
}

impl MachineFlags {
    /// Runs a command. With `--json`, standard output gets one value even if `body` fails.
    pub(crate) fn run(&self, body: impl FnOnce(&mut Report) -> Outcome<Ending>) -> Outcome {
        let mut report = Report {
            json: self.json,
            ..Report::default()
        };
        let outcome = self.storage_file().and_then(|file| {
            let ending = body(&mut report);
            let mut ending = match (ending, report.trouble.take()) {
                (Ok(ending), Some(Failure::Failed(reason))) => ending.spoiled(reason),
                (ending, trouble) => trouble.map_or(ending, Err)?,
            };
            if let Some(Err(reason)) = file.map(|file| file.save(&ending.storage)) {
                ending = ending.spoiled(reason);
            }
            self.finish(&mut report, ending)
        });
        let mut empty =
            json!({"stop": "error", "instructions": 0, "output": report.lines, "dump": []});
        if let Err(Failure::Failed(reason)) = &outcome {
            empty["reason"] = reason.as_str().into();
        }
        output::json_on_failure(self.json, empty, outcome)
    }

    /// Claims the `--save-storage` file before the run. So a bad name wastes no run, and the file's
    /// lock keeps a pack or tape of the same name from being mounted and then written over.
    fn storage_file(&self) -> Outcome<Option<StorageFile>> {
        let Some(path) = self.save_storage.clone() else {
            return Ok(None);
        };
        if self.json && store::is_standard_output(&path) {
            return Err(Failure::Usage(
                "--json and --save-storage cannot share standard output".to_owned(),
            ));
        }
        let writer = Writer::create(&path)?;
        Ok(Some(StorageFile { path, writer }))
    }

    /// Reads the `--load` files, and checks that they and the `--dump` ranges lie in storage.
    pub(crate) fn images(&self, storage_size: usize) -> Outcome<Vec<(usize, Vec<u8>)>> {
        self.check_dumps(storage_size)?;
        let read = |load: &Load| {
            let input = files::read_bytes(&load.path)?;
            if load.address.saturating_add(input.bytes.len()) > storage_size {
                let cause = format!(
                    "{} bytes at {:04X} pass the end of storage, {:04X}",
                    input.bytes.len(),
                    load.address,
                    storage_size - 1
                );
                return Err(Failure::in_file(input.name, cause));
            }
            Ok((load.address, input.bytes))
        };
        self.load.iter().map(read).collect()
    }

    /// Puts the [`images`](Self::images) in storage.
    pub(crate) fn load_into(&self, storage: &mut [u8]) -> Outcome {
        for (address, bytes) in self.images(storage.len())? {
            storage[address..][..bytes.len()].copy_from_slice(&bytes);
        }
        Ok(())
    }

    fn check_dumps(&self, storage_size: usize) -> Outcome {
        match self.dump.iter().find(|range| range.end > storage_size) {
            Some(range) => Err(Failure::Usage(format!(
                "--dump {:04X}-{:04X} passes the end of storage, {:04X}",
                range.start,
                range.end - 1,
                storage_size.saturating_sub(1)
            ))),
            None => Ok(()),
        }
    }

    fn finish(&self, report: &mut Report, ending: Ending) -> Outcome {
        self.check_dumps(ending.storage.len())?;
        if self.json {
            output::json(&self.to_json(report, &ending))?;
        } else {
            for range in &self.dump {
                output::text(hex_dump(range.start, &ending.storage[range.clone()]))?;
            }
        }
        if ending.failed {
            output::error(&ending.reason);
            return Err(Failure::Reported);
        }
        if !self.json && !ending.reason.is_empty() {
            output::diagnostic(&ending.reason);
        }
        Ok(())
    }

    fn to_json(&self, report: &mut Report, ending: &Ending) -> Value {
        let dump = |range: &Range<usize>| {
            let bytes = hex::encode(&ending.storage[range.clone()]);
            json!({"address": range.start, "bytes": bytes})
        };
        let mut value = json!({
            "stop": ending.stop,
            "reason": ending.reason,
            "instructions": ending.instructions,
            "output": std::mem::take(&mut report.lines),
            "dump": self.dump.iter().map(dump).collect::<Vec<_>>(),
        });
        for (key, more) in &ending.more {
            value[key] = more.clone();
        }
        if ending.failed {
            value["error"] = ending.reason.as_str().into();
        }
        value
    }
}

/// Takes what a run prints, as it goes.
#[derive(Default)]
pub(crate) struct Report {
    json: bool,
    lines: Vec<String>,
    gathered: usize,
    trouble: Option<Failure>,
}

impl Report {
    /// A printed or logged line. False means that the run should stop, as no one can read it.
    pub(crate) fn line(&mut self, line: impl Display) -> bool {
        if self.trouble.is_none() {
            self.trouble = self.write(line.to_string()).err();
        }
        self.trouble.is_none()
    }

    /// A line of `--trace`.
    pub(crate) fn trace(&mut self, line: impl Display) {
        output::diagnostic(line);
    }

    fn write(&mut self, line: String) -> Outcome {
        if !self.json {
            return output::line(line);
        }
        self.gathered += line.len() + size_of::<String>();
        if self.gathered > MOST_OUTPUT_BYTES {
            let limit = MOST_OUTPUT_BYTES >> 20;
            return Err(Failure::new(format!(
                "the run printed more than the {limit} MB that --json holds"
            )));
        }
        self.lines.push(line);
        Ok(())
    }
}

/// How a run ended.
#[derive(Default)]
pub(crate) struct Ending {
    /// One word for scripts, such as `end_of_job`, `halt`, `wait`, `limit` or `cancelled`.
    pub(crate) stop: &'static str,
    /// The same for people, with the address. Shown on standard error unless it is empty.
    pub(crate) reason: String,
    /// Whether the exit status is 1.
    pub(crate) failed: bool,
    pub(crate) instructions: u64,
    /// All of storage, for `--dump` and `--save-storage`.
    pub(crate) storage: Vec<u8>,
    /// More keys for `--json`, such as `registers`.
    pub(crate) more: Map<String, Value>,
}

impl Ending {
    /// The ending of a run whose results could not all be delivered.
    fn spoiled(self, reason: String) -> Self {
        Self {
            stop: "error",
            reason,
            failed: true,
            ..self
        }
    }
}

pub(crate) fn hex_dump(start: usize, bytes: &[u8]) -> String {
    let line = |(index, bytes): (usize, &[u8])| {
        let words: Vec<_> = bytes.chunks(4).map(hex::encode).collect();
        let address = start + index * DUMP_BYTES_PER_LINE;
        format!("{address:04X}  {}\n", words.join(" "))
    };
    let lines = bytes.chunks(DUMP_BYTES_PER_LINE).enumerate();
    lines.map(line).collect()
}

/// Reads an address as `1300`, `0x1300` or `X'1300'`.
pub(crate) fn parse_address(text: &str) -> Result<u32, String> {
    let upper = text.trim().to_ascii_uppercase();
    let quoted = || upper.strip_prefix("X'")?.strip_suffix('\'');
    let digits = upper.strip_prefix("0X").or_else(quoted).unwrap_or(&upper);
    u32::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))
        .ok_or_else(|| format!("`{text}` is no address in hex, such as 1300"))
}

fn parse_range(text: &str) -> Result<Range<usize>, String> {
    let (first, last) = text
        .split_once('-')
        .ok_or("give the first and last address in hex, such as 1300-13FF")?;
    let (first, last) = (parse_address(first)?, parse_address(last)?);
    if last < first {
        return Err(format!("{last:04X} comes before {first:04X}"));
    }
    Ok(first as usize..(last as usize).saturating_add(1))
}

fn parse_load(text: &str) -> Result<Load, String> {
    let (address, path) = text
        .split_once('=')
        .ok_or("give an address in hex and a file, such as 1300=program.bin")?;
    Ok(Load {
        address: parse_address(address)? as usize,
        path: path.into(),
    })
}
