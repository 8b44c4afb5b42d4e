//! The 5410 beside SIMH's: `cargo bench -p lommon-tests --bench s3_cpu [KIND]`.
//!
//! Both run each storage image as a whole process, and must leave the same storage.

#[path = "../tests/s3_machine/simh.rs"]
mod simh;
mod support;

use lommon_tests::scratch;
use support::{Timing, race};

const PROGRAMS: [(&str, &str); 7] = [
    ("register and branch", include_str!("s3_cpu/registers.s3")),
    ("storage to storage", include_str!("s3_cpu/storage.s3")),
    ("long fields", include_str!("s3_cpu/long.s3")),
    ("decimal", include_str!("s3_cpu/decimal.s3")),
    ("self-modifying", include_str!("s3_cpu/modifying.s3")),
    ("changed addresses", include_str!("s3_cpu/addresses.s3")),
    ("calls", include_str!("s3_cpu/calls.s3")),
];

fn main() {
    support::table("SIMH", &PROGRAMS, measure);
}

fn measure(source: &str) -> Timing {
    let (scratch, image) = (scratch!(), simh::image(source));
    scratch.write("image", &image);
    let arguments = [
        "s3",
        "boot",
        "--load",
        "0=image",
        "--save-storage",
        "storage",
        "--json",
    ];
    let commands = simh::deposit(0, &image) + "go";
    let ((our_seconds, report), (their_seconds, theirs)) = race(
        || scratch.run(&arguments).succeeds().json(),
        || simh::storage_after(&scratch, &commands, 0..image.len()),
    );
    assert_eq!(
        scratch.read("storage")[..image.len()],
        theirs,
        "the results differ"
    );
    let instructions = report["instructions"].as_u64().expect("a count");
    Timing {
        instructions,
        our_seconds,
        their_seconds,
    }
}
