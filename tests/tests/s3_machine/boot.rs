//! The bare machine, and the flags that every run has.

use lommon_tests::scratch;
use serde_json::json;

use crate::{boot, dumps, lommon};

#[test]
fn a_halt_ends_the_run_with_its_code_and_the_dumps() {
    let scratch = scratch!();
    scratch.write("code", [0x3C, 0xAB, 0x20, 0x00, 0xF0, 0x3B, 0x03]);
    let arguments = "s3 boot --load 1300=code --start 1300 --dump 1FFF-2000";
    let run = lommon(&scratch, arguments).succeeds();
    assert_eq!(
        (&*run.stdout, &*run.stderr),
        ("1FFF  00AB\n", "halt H1 at 1304\n")
    );
    let report = lommon(&scratch, &format!("{arguments} --json"))
        .succeeds()
        .json();
    assert_eq!(
        (&report["stop"], &report["instructions"]),
        (&json!("halt"), &json!(2))
    );
    assert_eq!(
        report["dump"],
        json!([{"address": 0x1FFF, "bytes": "00AB"}])
    );
}

#[test]
fn a_runaway_stops_at_the_limit_with_its_address() {
    let run = boot(
        &scratch!(),
        " LA 0,1\nLOOP B LOOP",
        "--max-instructions 5000 --json",
    );
    let report = run.fails(&["0004", "limit of 5000 instructions"]).json();
    assert_eq!(
        (&report["stop"], &report["instructions"]),
        (&json!("limit"), &json!(5000))
    );
}

#[test]
fn a_process_check_names_its_address_and_cause() {
    let scratch = scratch!();
    boot(&scratch, " B X'2000'", "").fails(&["process check at 2000", "X'00' is no op code"]);
    boot(&scratch, " SIO 0,X'80'", "").fails(&["at 0000", "no device", "X'80'"]);
}

#[test]
fn a_reply_is_dialled_and_start_is_pressed() {
    let program = " SNS X'101',0\n HPL X'03',X'3B'\n SNS X'103',0\n HPL 0,0";
    let run = boot(
        &scratch!(),
        program,
        "--data-switches 12AB --reply H1=2 --dump 100-103 --json",
    );
    assert_eq!(dumps(&run.succeeds()), ["12AB0002"]);
}

#[test]
fn the_trace_shows_each_instruction_with_the_registers_before_it() {
    let run = boot(&scratch!(), " LA X'1234',1\n HPL 0,0", "--trace").succeeds();
    let lines: Vec<_> = run.stderr.lines().collect();
    assert!(
        lines[0].starts_with("0000 C2011234") && lines[0].contains(" LA "),
        "{lines:?}"
    );
    assert!(
        lines[1].starts_with("0004 F00000") && lines[1].contains("XR1=1234"),
        "{lines:?}"
    );
}

#[test]
fn what_does_not_fit_in_storage_is_refused() {
    let scratch = scratch!();
    scratch.write("code", [0; 3]);
    let run =
        lommon(&scratch, "s3 boot --load FFFE=code --json").fails(&["code", "end of storage"]);
    assert_eq!(run.json()["stop"], "error");
    for flags in [
        "--dump 0-10000",
        "--dump 2-1",
        "--start 10000",
        "--load code",
        "--ipl X1",
    ] {
        assert_eq!(
            lommon(&scratch, &format!("s3 boot {flags}")).status,
            Some(2),
            "{flags}"
        );
    }
}
