//! Good inputs are damaged and given to each reader, and to whatever uses its result. Any answer
//! will do but a panic or a hang.
//!
//! `DAMAGE_SECONDS` runs each test for that long, and `DAMAGE_SEED` is the seed of its first case.

mod commands;
mod dice;
mod dos;
mod machines;
mod media;
mod os;
mod s3;
mod s360;
mod specs;

use std::error::Error;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use lommon_tests::project_file;

use crate::dice::Dice;

/// A case that takes this long is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// An error if the input was refused.
type Outcome = Result<(), Box<dyn Error>>;

/// Checks that `case` accepts the undamaged input, and notices some damage.
fn survives(cases: u64, case: impl Fn(&mut Dice) -> Outcome) {
    let mut harmless = Dice::HARMLESS;
    case(&mut harmless).expect("the undamaged input is accepted");
    let refused = for_each_seed(cases, case);
    let is_timed = setting("DAMAGE_SECONDS").is_some();
    assert!(refused > 0 || is_timed, "no damage was noticed");
}

/// Runs `case` with one seed after another: `cases` of them, unless a time is asked for. Gives
/// the number that were refused.
fn for_each_seed(cases: u64, case: impl Fn(&mut Dice) -> Outcome) -> u64 {
    let first = setting("DAMAGE_SEED").unwrap_or(0);
    let time = setting("DAMAGE_SECONDS").map(Duration::from_secs);
    let (started, seeds) = mpsc::channel();
    let test = thread::current().name().unwrap_or_default().to_owned();
    thread::spawn(move || watch(&test, &seeds));
    let start = Instant::now();
    let goes_on = |done| time.map_or(done < cases, |time| done == 0 || start.elapsed() < time);
    let (mut accepted, mut refused, mut panicked) = (0, 0, Vec::new());
    for seed in (first..).take_while(|seed| goes_on(seed - first)) {
        started.send(seed).unwrap();
        let run = || case(&mut Dice::new(seed)).map_err(|error| error.to_string());
        match panic::catch_unwind(AssertUnwindSafe(run)) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(cause)) => {
                assert!(!cause.is_empty(), "DAMAGE_SEED={seed} gives no cause");
                refused += 1;
            }
            Err(_) => panicked.push(seed),
        }
    }
    println!("{accepted} accepted, {refused} refused");
    assert!(panicked.is_empty(), "DAMAGE_SEED: any of {panicked:?}");
    refused
}

/// Ends the process if a case hangs, since a thread cannot be stopped.
fn watch(test: &str, seeds: &Receiver<u64>) {
    let mut last = 0;
    loop {
        match seeds.recv_timeout(PATIENCE) {
            Ok(seed) => last = seed,
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                // What `eprintln!` prints is captured, and would be lost.
                let message = format!("{test} hangs with DAMAGE_SEED={last}\n");
                io::stderr().write_all(message.as_bytes()).unwrap();
                process::exit(1);
            }
        }
    }
}

fn setting(name: &str) -> Option<u64> {
    Some(env::var(name).ok()?.parse().expect("a number"))
}

fn example(path: &str) -> String {
    fs::read_to_string(project_file(&format!("examples/{path}"))).unwrap()
}

/// What `pick` makes of each entry of a folder of fixtures, in the order of their names.
fn fixtures<T>(folder: &str, pick: impl Fn(&Path) -> Option<T>) -> Vec<T> {
    let entries = fs::read_dir(project_file(&format!("tests/tests/{folder}"))).unwrap();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().filter_map(|path| pick(path)).collect()
}
