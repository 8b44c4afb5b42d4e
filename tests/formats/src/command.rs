//! `lommon decode` beside Python's construct, as whole commands.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::{Outcome, RECORDS, nanoseconds_each};

/// lommon is timed on the records this many times over.
const REPEATS: usize = 20;
/// construct is timed on this part of them.
const PART: usize = 5;

pub struct Bench {
    lommon: PathBuf,
    folder: TempDir,
}

impl Bench {
    pub fn new(lommon: PathBuf) -> Outcome<Self> {
        let folder = TempDir::new()?;
        Ok(Self { lommon, folder })
    }

    pub fn decode(&self, format: &str, spec: Option<&Path>, records: &[u8]) -> Outcome {
        let [short, long] = ["short", "long"].map(|name| self.folder.path().join(name));
        fs::write(&short, &records[..records.len() / PART])?;
        fs::write(&long, records.repeat(REPEATS))?;
        let lommon = |file: &Path| {
            let mut command = Command::new(&self.lommon);
            command.args(["decode", format]).arg(file);
            command.args(spec.iter().flat_map(|spec| [Path::new("--spec"), spec]));
            command
        };
        let mut construct = Command::new("python3");
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/construct_decode.py");
        construct.args([script, format]).arg(&short);
        let (ours, theirs) = (lommon(&short).output()?, construct.output()?);
        if ours.stdout != theirs.stdout || ours.stdout.is_empty() {
            let complaint = String::from_utf8_lossy(&theirs.stderr);
            return Err(
                format!("construct does not print the same for {format}\n{complaint}").into(),
            );
        }
        let ours = nanoseconds_each(best_time(&mut lommon(&long))?, RECORDS * REPEATS);
        let theirs = nanoseconds_each(best_time(&mut construct)?, RECORDS / PART);
        let title = format!("{format}{}", spec.map_or("", |_| " --spec"));
        println!(
            "  {title:24} {ours:9.0}  {theirs:12.0}  {:13.0}",
            theirs / ours
        );
        Ok(())
    }

    /// Pipes in a gigabyte, and asks Linux for the process's peak.
    pub fn memory(&self, format: &str, records: &[u8]) -> Outcome {
        let mut command = Command::new(&self.lommon);
        command
            .args(["decode", format])
            .stdin(Stdio::piped())
            .stdout(Stdio::null());
        let mut child = command.spawn()?;
        let mut input = child.stdin.take().ok_or("no pipe")?;
        (0..(1usize << 30).div_ceil(records.len())).try_for_each(|_| input.write_all(records))?;
        let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        drop(input);
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        let peak = peak.filter(|_| child.wait().is_ok_and(|it| it.success()));
        println!(
            "\npeak memory of decode on 1 GB: {}",
            peak.ok_or("decode failed")?.trim()
        );
        Ok(())
    }
}

/// The best of three runs, with the output thrown away.
fn best_time(command: &mut Command) -> io::Result<Duration> {
    (0..3).try_fold(Duration::MAX, |best, _| {
        let start = Instant::now();
        command.stdout(Stdio::null()).status()?;
        Ok(best.min(start.elapsed()))
    })
}
