//! Programs under the supervisor.

use lommon_tests::{Scratch, scratch};
use serde_json::json;

use crate::{dumps, link, lommon};

/// Links a program that logs HELLO, does `statements` and ends the job.
fn program(statements: &str) -> Scratch {
    let scratch = scratch!();
    let source = format!(
        "MAIN START 0
 LA LIST,2
 B 4
 DC XL1'85'
{statements}
 B 4
 DC XL1'84'
LIST EQU *
 DC XL3'000005'
 DC AL2(*+2)
 DC CL5'HELLO'
 END
"
    );
    link(&scratch, "", &[&source]);
    scratch
}

#[test]
fn a_program_runs_at_its_link_address_or_at_another() {
    let scratch = program("");
    for (flags, list) in [("", 0x100E), ("--at 8001", 0x800F)] {
        let report = lommon(&scratch, &format!("s3 exec prog.load --json {flags}"))
            .succeeds()
            .json();
        assert_eq!(
            (&report["stop"], &report["output"]),
            (&json!("end_of_job"), &json!(["HELLO"]))
        );
        assert_eq!(report["registers"]["xr2"], list);
    }
    lommon(&scratch, "s3 exec prog.load --at 100").fails(&["PROG", "supervisor ends at 0500"]);
    lommon(&scratch, "s3 exec prog.load --at FFF0").fails(&["PROG", "do not fit"]);
    lommon(&scratch, "s3 exec link.ocl").fails(&["link.ocl", "not a load module"]);
}

#[test]
fn an_unknown_request_names_its_call() {
    let run = lommon(&program(" B 4\n DC XL1'99'"), "s3 exec prog.load");
    assert_eq!(
        run.fails(&["at 1009", "no request X'99'"]).stdout,
        "HELLO\n"
    );
}

#[test]
fn a_halt_cancels_unless_it_has_a_reply_or_is_informational() {
    let scratch = program(" HPL X'03',X'3B'");
    let run = lommon(&scratch, "s3 exec prog.load").fails(&["halt H1", "indicator 1", "1009"]);
    assert!(
        run.stdout.contains("HALT H1") && run.stdout.contains("reply 3"),
        "{}",
        run.stdout
    );
    lommon(&scratch, "s3 exec prog.load --reply h1=0").succeeds();
    lommon(&scratch, "s3 exec prog.load --reply 0").succeeds();
    lommon(&scratch, "s3 exec prog.load --reply 0 --reply H1=2").fails(&["halt H1"]);
    assert_eq!(
        lommon(&scratch, "s3 exec prog.load --reply H1=4").status,
        Some(2)
    );
    lommon(&program(" HPL X'6F',X'5F'"), "s3 exec prog.load --reply 3").succeeds();
}

#[test]
fn the_communication_region_has_the_date_and_the_switches() {
    let scratch = program(" L X'13',1\n MVC X'2006'(7),18(,1)");
    let run = lommon(
        &scratch,
        "s3 exec prog.load --switch 10000011 --dump 2000-2006 --json",
    );
    assert_eq!(dumps(&run.succeeds()), ["F0F1F3F0F7F683"]);
}

#[test]
fn a_transient_is_found_on_the_system_pack_and_run() {
    let scratch = scratch!();
    link(
        &scratch,
        "",
        &["SMALL START 0\n ST X'2003',8\n MVI X'2000',7\n L X'2003',16\n END\n"],
    );
    lommon(&scratch, "s3 pack init system.pack").succeeds();
    lommon(&scratch, "s3 pack put system.pack prog.load").succeeds();
    let caller = "MAIN START 0
 LA LIST,2
 B 4
 DC XL1'81'
 MVC WHERE,1(,2)
 B 4
 DC XL1'80'
WHERE DC XL2'0000'
 DC XL1'00'
 B 4
 DC XL1'84'
LIST EQU *
 DC CL12'OPROG  S'
 END
";
    link(&scratch, "", &[caller]);
    let run = lommon(
        &scratch,
        "s3 exec prog.load --pack F1=system.pack --dump 2000-2000 --json",
    );
    assert_eq!(dumps(&run.succeeds()), ["07"]);
    lommon(&scratch, "s3 exec prog.load").fails(&["no transient", "D6D7"]);
}

#[test]
fn moving_a_program_without_relocation_data_draws_a_warning() {
    let scratch = program("");
    let stderr = |flags| lommon(&scratch, &format!("s3 exec prog.load {flags}")).stderr;
    assert_eq!(stderr("--at 2000"), "");
    scratch.write("link.ocl", "// PHASE NAME-PROG,RLD-NO\n");
    lommon(
        &scratch,
        "s3 link link.ocl 0.obj --origin 1000 -o prog.load",
    )
    .succeeds();
    assert_eq!(stderr(""), "");
    assert!(stderr("--at 2000").contains("linked at 1000 and loaded at 2000"));
}

#[test]
fn no_mounted_file_is_written_over() {
    let scratch = program("");
    lommon(&scratch, "s3 pack init my.pack").succeeds();
    let pack = scratch.read("my.pack");
    lommon(
        &scratch,
        "s3 exec prog.load --pack F1=my.pack --save-storage ./my.pack",
    )
    .fails(&["my.pack", "named twice"]);
    assert!(scratch.read("my.pack") == pack);
    let run = lommon(&scratch, "s3 exec prog.load --tape T1=new --tape T2=./new");
    assert_eq!(run.status, Some(2));
}

#[test]
fn storage_that_cannot_be_saved_is_reported_in_json() {
    let scratch = program("");
    let save = |file| {
        lommon(
            &scratch,
            &format!("s3 exec prog.load --json --save-storage {file}"),
        )
    };
    let report = save("no/dump").fails(&["no/dump"]).json();
    assert_eq!(report["output"], json!([]));
    assert!(report["reason"].as_str().unwrap().contains("no/dump"));
    assert_eq!(save("-").status, Some(2));
    if cfg!(target_os = "linux") {
        let report = save("/dev/full").fails(&["/dev/full"]).json();
        assert_eq!(
            (&report["stop"], &report["output"]),
            (&json!("error"), &json!(["HELLO"]))
        );
        assert_ne!(report["instructions"], 0);
    }
}
