//! $OLYNX does what the options record says (SY21-0530, Figure 3).

use lommon_field::hex;

use super::*;

/// A $WORK file, from columns 7 to 21 of its options record in hex.
fn work_file(scratch: &Scratch, options: &str) -> Vec<u8> {
    scratch
        .pipe(
            &["s3", "asm", "-", "-o", "p.obj"],
            source("P", "=RAN", Some("")),
        )
        .succeeds();
    let record = |start: &str| hex::decode(&format!("{start:0<128}")).unwrap();
    let options = record(&format!("40D6D7E3D5E2{}", options.replace(' ', "")));
    [options, scratch.read("p.obj"), record("615C")].concat()
}

#[test]
fn the_record_says_what_is_cataloged_and_printed() {
    let scratch = scratch!();
    for (options, places, map) in [
        ("0000 00 00 00", "F1,RETAIN-T,LIBRARY-O", true),
        ("0000 00 42 00", "R1,RETAIN-P,LIBRARY-R", true),
        (
            "8000 00 01 40 00 01 2000",
            "F1,RETAIN-T,LIBRARY-R R1,RETAIN-P,LIBRARY-O",
            true,
        ),
        ("0000 00 00 14 00 0A", "F1,RETAIN-R,LIBRARY-O", false),
        ("0000 00 00 14", "", false),
    ] {
        let output = run(&scratch, work_file(&scratch, options), "")
            .succeeds()
            .stdout;
        let found = output
            .lines()
            .filter_map(|line| Some(line.split_once("UNIT-")?.1));
        assert_eq!(Vec::from_iter(found).join(" "), places);
        assert_eq!(
            output.contains("CORE USAGE MAP"),
            map && places.ends_with('O')
        );
        assert_eq!(
            output.contains("MODULE IS 2000."),
            options.ends_with("2000")
        );
    }
}

#[test]
fn both_modules_can_be_punched_under_a_sequence_name() {
    let scratch = scratch!();
    run(
        &scratch,
        work_file(&scratch, "0000 00 80 80 00 04 0000 C4C5C3D24040"),
        "--stackers out",
    )
    .succeeds();
    let cards = String::from_utf8(scratch.read("out/stacker4.cards")).unwrap();
    assert!(
        cards.contains("LIBRARY-R") && cards.contains("LIBRARY-O") && cards.contains("DECK0001")
    );
}

#[test]
fn a_step_takes_the_work_file_of_the_run() {
    let scratch = scratch!();
    let (job, work) = (
        ocl(" LOAD $OLYNX,F1; RUN; LOAD P,F1; RUN"),
        work_file(&scratch, ""),
    );
    run(&scratch, &job, "").fails(&["no $WORK file"]);
    scratch.write("work", &work);
    assert_eq!(
        said(&run(&scratch, &job, "--work-file work").succeeds()),
        ["RAN"]
    );
    scratch.write("work", &work[..work.len() - 64]);
    run(&scratch, &job, "--work-file work").fails(&["work: record", "truncated"]);
    run(&scratch, &job, "--work-file p.obj").fails(&["p.obj", "options record"]);
    run(&scratch, work_file(&scratch, "2040"), "").fails(&["IEV excludes"]);
}
