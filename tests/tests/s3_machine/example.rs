//! examples/s3-checkpoint, with smaller numbers on its cards.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use lommon_tests::{Scratch, project_file, scratch};

use crate::lommon;

const NUMBERS: [u64; 4] = [10, 1000, 40_000, 50_000];
const FLAGS: &str = "--pack F1=system.pack --hopper1 numbers.cards";

fn example(name: &str) -> String {
    std::fs::read_to_string(project_file(&format!("examples/s3-checkpoint/{name}"))).unwrap()
}

fn prepared() -> Scratch {
    let scratch = scratch!();
    for job in ["squares.ocl", "restart.ocl"] {
        scratch.write(job, example(job));
    }
    scratch.write(
        "numbers.cards",
        NUMBERS.map(|n| format!("{n:08}\n")).concat(),
    );
    lommon(&scratch, "s3 pack init system.pack").succeeds();
    scratch
}

/// The table, from the formula for a sum of squares.
fn table(numbers: impl IntoIterator<Item = u64>) -> String {
    let line = |n| format!("{n:8}{:26}\n", n * (n + 1) * (2 * n + 1) / 6u128);
    numbers.into_iter().map(u128::from).map(line).collect()
}

#[track_caller]
fn ends_with_the_table(scratch: &Scratch, job: &str) -> String {
    let output = lommon(scratch, &format!("s3 run {job} {FLAGS}"))
        .succeeds()
        .stdout;
    assert!(output.contains(&table(NUMBERS)), "{output}");
    output
}

#[test]
fn a_killed_job_is_restarted_and_ends_as_an_uninterrupted_one() {
    ends_with_the_table(&prepared(), "squares.ocl");

    let scratch = prepared();
    let arguments = format!("s3 run squares.ocl {FLAGS}");
    let mut command = scratch.command(&arguments.split(' ').collect::<Vec<_>>());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("number 01")));
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);

    assert!(!ends_with_the_table(&scratch, "restart.ocl").contains("number 01"));
    lommon(&scratch, &format!("s3 run restart.ocl {FLAGS}")).fails(&["no active checkpoint"]);
}

#[test]
fn a_job_that_reaches_its_limit_keeps_its_checkpoint() {
    let scratch = prepared();
    lommon(
        &scratch,
        &format!("s3 run squares.ocl {FLAGS} --max-instructions 10000"),
    )
    .fails(&["limit"]);
    assert!(ends_with_the_table(&scratch, "restart.ocl").contains("checkpoint 02"));
}

#[test]
fn the_readme_shows_the_sums_of_the_examples_own_cards() {
    let cards = example("numbers.cards");
    assert!(example("README.md").contains(&table(cards.lines().map(|card| card.parse().unwrap()))));
}
