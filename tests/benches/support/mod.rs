//! What the CPU benchmarks share: choosing the work, timing whole processes, and the table.
//!
//! The times are processor time, which other work on the machine disturbs less than the clock.

/// Linux counts in hundredths of a second, so runs are repeated until they fill this long.
const LEAST_SECONDS: f64 = 0.4;

/// Other work on the host slows a run by up to half, so each side's best round counts.
const ROUNDS: usize = 7;

/// What one program took.
pub struct Timing {
    pub instructions: u64,
    pub our_seconds: f64,
    pub their_seconds: f64,
}

/// Prints a row for each named source, or for those whose name holds the command's argument.
pub fn table(peer: &str, programs: &[(&str, &str)], measure: impl Fn(&str) -> Timing) {
    let mut arguments = std::env::args().skip(1);
    let wanted = arguments
        .find(|argument| !argument.starts_with('-'))
        .unwrap_or_default();
    let theirs = format!("{peer} MIPS");
    println!("work                 instructions  lommon MIPS {theirs:>14}   ratio");
    for (name, source) in programs.iter().filter(|(name, _)| name.contains(&wanted)) {
        let Timing {
            instructions,
            our_seconds,
            their_seconds,
        } = measure(source);
        let [ours, theirs] =
            [our_seconds, their_seconds].map(|time| instructions as f64 / time / 1e6);
        println!(
            "{name:<20} {instructions:>12} {ours:>12.0} {theirs:>14.0} {:>7.1}",
            ours / theirs
        );
    }
}

/// Runs each side in turn for some rounds. Gives its least processor time, and what it gave.
pub fn race<A, B>(
    mut ours: impl FnMut() -> A,
    mut theirs: impl FnMut() -> B,
) -> ((f64, A), (f64, B)) {
    let mut best = (seconds_each(&mut ours), seconds_each(&mut theirs));
    for _ in 1..ROUNDS {
        best.0.0 = best.0.0.min(seconds_each(&mut ours).0);
        best.1.0 = best.1.0.min(seconds_each(&mut theirs).0);
    }
    best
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

/// The user and system time of this process's finished children: fields 16 and 17 of
/// proc_pid_stat(5).
fn children_seconds() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").expect("Linux's /proc");
    let (_, after_name) = stat.rsplit_once(')').expect("the process's name");
    let ticks = after_name.split_whitespace().skip(13).take(2);
    ticks
        .map(|ticks| ticks.parse::<f64>().expect("a number"))
        .sum::<f64>()
        / 100.0
}
