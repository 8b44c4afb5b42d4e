//! Times lommon's readers beside hand-written code, binrw, deku and Python's construct, and checks
//! that they all read the same. docs/benchmarks.md has the command and the method.

mod command;
mod data;
mod readers;

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

include!(concat!(env!("OUT_DIR"), "/specs.rs"));

const RECORDS: usize = 100_000;
const ROUNDS: usize = 15;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Reads every field of every record, and gives their sum.
type Reader = fn(&[u8]) -> Outcome<u64>;

fn main() -> Outcome {
    let lommon = std::env::current_exe()?.with_file_name("lommon");
    if !lommon.exists() {
        return Err("build lommon first: cargo build --release -p lommon".into());
    }
    let (objects, employees) = (data::objects(RECORDS)?, data::employees(RECORDS)?);
    compare("s3.object", &objects, readers::OBJECTS)?;
    compare("payroll.employee", &employees, readers::EMPLOYEES)?;

    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let bench = command::Bench::new(lommon)?;
    println!("\ndecode to JSON Lines       lommon ns  construct ns  times as fast");
    bench.decode("s3.object", None, &objects)?;
    bench.decode("s3.object", Some(&root.join("specs/s3")), &objects)?;
    let payroll = root.join("examples/payroll/payroll.yaml");
    bench.decode("payroll.employee", Some(&payroll), &employees)?;
    bench.memory("s3.object", &objects)
}

/// The readers take turns, and each one's best round counts.
fn compare(name: &str, bytes: &[u8], readers: [(&str, Reader); 4]) -> Outcome {
    let expected = readers[0].1(bytes)?;
    let mut best = [Duration::MAX; 4];
    for _ in 0..ROUNDS {
        for ((title, read), best) in readers.iter().zip(&mut best) {
            let start = Instant::now();
            let sum = read(black_box(bytes))?;
            *best = start.elapsed().min(*best);
            if sum != expected {
                return Err(format!("{title} reads {name} differently").into());
            }
        }
    }
    println!("\n{name:18} ns a record  times the generated code's");
    for ((title, _), time) in readers.iter().zip(best) {
        let (each, ratio) = (
            nanoseconds_each(time, RECORDS),
            time.div_duration_f64(best[0]),
        );
        println!("  {title:16} {each:11.1}  {ratio:26.2}");
    }
    Ok(())
}

fn nanoseconds_each(time: Duration, records: usize) -> f64 {
    time.as_secs_f64() * 1e9 / records as f64
}
