//! The 5410 beside SIMH's: `cargo bench -p lommon-tests --bench s3_cpu [KIND]`.
//!
//! Both run each storage image as a whole process, and must leave the same storage. The times are
//! processor time, which other work on the machine disturbs less than it does the clock.

#[path = "../tests/s3_machine/simh.rs"]
mod simh;

use lommon_tests::scratch;

const PROGRAMS: [(&str, &str); 5] = [
    ("register and branch", include_str!("s3_cpu/registers.s3")),
    ("storage to storage", include_str!("s3_cpu/storage.s3")),
    ("decimal", include_str!("s3_cpu/decimal.s3")),
    ("self-modifying", include_str!("s3_cpu/modifying.s3")),
    ("calls", include_str!("s3_cpu/calls.s3")),
];

/// Linux counts in hundredths of a second, so runs are repeated until they fill this long.
const LEAST_SECONDS: f64 = 0.8;

fn main() {
    let wanted = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    println!(
        "{:<20} {:>12} {:>12} {:>12} {:>7}",
        "work", "instructions", "lommon MIPS", "SIMH MIPS", "ratio"
    );
    for (name, source) in PROGRAMS {
        if wanted.as_ref().is_none_or(|wanted| name.contains(wanted)) {
            compare(name, &simh::image(source));
        }
    }
}

fn compare(name: &str, image: &[u8]) {
    let scratch = scratch!();
    scratch.write("image", image);
    let arguments = [
        "s3",
        "boot",
        "--load",
        "0=image",
        "--save-storage",
        "storage",
        "--json",
    ];
    let (our_time, report) = seconds_each(|| scratch.run(&arguments).succeeds().json());
    let commands = simh::deposit(0, image) + "go";
    let (their_time, theirs) =
        seconds_each(|| simh::storage_after(&scratch, &commands, 0..image.len()));
    assert_eq!(
        scratch.read("storage")[..image.len()],
        theirs,
        "{name}: the results differ"
    );

    let instructions = report["instructions"].as_f64().expect("a count");
    let [ours, theirs] = [our_time, their_time].map(|seconds| instructions / seconds / 1e6);
    println!(
        "{name:<20} {instructions:>12} {ours:>12.0} {theirs:>12.0} {:>7.1}",
        ours / theirs
    );
}

/// The processor time of the process that `run` starts, and what `run` gives.
fn seconds_each<T>(mut run: impl FnMut() -> T) -> (f64, T) {
    let (start, mut runs) = (children_seconds(), 0.0);
    loop {
        let result = run();
        runs += 1.0;
        let seconds = children_seconds() - start;
        if seconds >= LEAST_SECONDS {
            return (seconds / runs, result);
        }
    }
}

/// The user and system time of this process's finished children: fields 16 and 17 of proc_pid_stat(5).
fn children_seconds() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").expect("Linux's /proc");
    let (_, after_name) = stat.rsplit_once(')').expect("the process's name");
    let ticks = after_name.split_whitespace().skip(13).take(2);
    ticks
        .map(|ticks| ticks.parse::<f64>().expect("a number"))
        .sum::<f64>()
        / 100.0
}
