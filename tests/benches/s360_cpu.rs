//! The System/360 beside Hercules: `cargo bench -p lommon-tests --bench s360_cpu [KIND]`.
//!
//! Both run each storage image as a whole process, and must leave the same storage.

#[path = "../tests/s360_machine/hercules.rs"]
mod hercules;
mod support;

use lommon_tests::scratch;
use support::{Timing, race};

const PROGRAMS: [(&str, &str); 6] = [
    (
        "register and branch",
        include_str!("s360_cpu/registers.asm"),
    ),
    ("storage to storage", include_str!("s360_cpu/storage.asm")),
    ("decimal", include_str!("s360_cpu/decimal.asm")),
    ("self-modifying", include_str!("s360_cpu/modifying.asm")),
    ("calls", include_str!("s360_cpu/calls.asm")),
    ("floating point", include_str!("s360_cpu/floating.asm")),
];

/// Below this lie the timer and the PSWs, which differ.
const PROGRAM_START: usize = 0x200;

fn main() {
    support::table("Hercules", &PROGRAMS, measure);
}

fn measure(source: &str) -> Timing {
    let (scratch, image) = (scratch!(), hercules::image(source));
    scratch.write("image", &image);
    let range = format!("{PROGRAM_START:X}-{:X}", image.len() - 1);
    let arguments = [
        "s360", "boot", "--load", "0=image", "--dump", &range, "--json",
    ];
    let ((our_seconds, report), (their_seconds, theirs)) = race(
        || scratch.run(&arguments).succeeds().json(),
        || hercules::storage_after(&scratch, &image, ""),
    );
    let theirs = lommon_field::hex::encode(&theirs[PROGRAM_START..]);
    assert_eq!(report["dump"][0]["bytes"], theirs, "the results differ");
    let instructions = report["instructions"].as_u64().expect("a count");
    Timing {
        instructions,
        our_seconds,
        their_seconds,
    }
}
