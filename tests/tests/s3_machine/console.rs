//! The 5471 and its interrupt.

use lommon_tests::scratch;

use crate::boot;

/// Idles. The request key turns on the proceed light, and each key is then printed twice.
const ECHO: &str = "
 L HANDLE,X'C0'
 SIO X'06',X'10'
IDLE B IDLE
KEY SNS STATUS,X'11'
 TBN STATUS,X'40'
 JT END
 TBN STATUS,X'08'
 JF MORE
 LIO STATUS,X'18'
 SIO X'80',X'18'
 SIO X'80',X'18'
MORE SIO X'17',X'10'
 B KEY
END SIO X'40',X'18'
 SIO X'07',X'10'
 B KEY
HANDLE DC AL2(KEY)
STATUS DS CL2";

#[test]
fn the_request_key_is_pressed_for_each_line_and_the_run_ends_when_none_is_left() {
    let scratch = scratch!();
    scratch.write("typed", "ab\r\nC\r\n");
    let report = boot(&scratch, ECHO, "--console typed --json")
        .succeeds()
        .json();
    assert_eq!(report["output"], serde_json::json!(["AABB", "CC"]));
    assert_eq!(report["stop"], "idle");
}

#[test]
fn without_a_file_the_lines_come_from_standard_input() {
    let scratch = scratch!();
    boot(&scratch, ECHO, "").succeeds();
    let run = scratch
        .pipe(&["s3", "boot", "--load", "0=image"], "hi\n")
        .succeeds();
    assert_eq!(run.stdout, "HHII\n");
}

#[test]
fn a_program_may_poll_the_keyboard() {
    let scratch = scratch!();
    scratch.write("typed", "X\n");
    let program = "
 SIO X'10',X'10'
POLL SNS X'101',X'11'
 TBN X'101',X'08'
 BF POLL
 LIO X'101',X'18'
 SIO X'C0',X'18'
 HPL 0,0";
    assert_eq!(
        boot(&scratch, program, "--console typed").succeeds().stdout,
        "X\n"
    );
    assert!(
        boot(&scratch, program, "")
            .succeeds()
            .stderr
            .contains("no console input")
    );
}

#[test]
fn the_printer_interrupts_when_it_is_done() {
    let program = "
 L HANDLE,X'C0'
 SIO X'44',X'18'
 HPL X'03',X'03'
DONE MVI X'100',1
 SIO X'01',X'18'
HANDLE DC AL2(DONE)";
    let run = boot(&scratch!(), program, "--dump 100-100").succeeds();
    assert_eq!(
        (&*run.stdout, &*run.stderr),
        ("\n0100  01\n", "halt 11 at 0007\n")
    );
}
