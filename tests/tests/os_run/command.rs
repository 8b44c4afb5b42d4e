//! `os run` and `os ipl` as a user meets them, with the examples.

use lommon_tests::{Run, Scratch, project_file, scratch};
use serde_json::json;

use super::*;

fn with_program(body: &str, data: &str) -> Scratch {
    let scratch = scratch!();
    let main = routine("MAIN", body, data);
    scratch.write("lib.xmi", xmit(&[&main], &link::Options::default()));
    scratch
}

fn command(scratch: &Scratch, line: &str) -> Run {
    scratch.run(&Vec::from_iter(line.split(' ')))
}

/// Runs the commands of an example's README, each of which must print the block that follows it.
fn follow_readme(example: &str) -> Scratch {
    let (scratch, folder) = (scratch!(), project_file(&format!("examples/{example}")));
    for file in std::fs::read_dir(&folder).unwrap().map(Result::unwrap) {
        scratch.write(
            file.file_name().to_str().unwrap(),
            std::fs::read(file.path()).unwrap(),
        );
    }
    let readme = String::from_utf8(scratch.read("README.md")).unwrap();
    let mut printed = String::new();
    for block in readme.split("```").skip(1).step_by(2) {
        match block.strip_prefix("text\n") {
            Some(expected) => assert_eq!(printed, expected),
            None => {
                for line in block.lines().filter_map(|it| it.strip_prefix("lommon ")) {
                    let run = command(&scratch, line);
                    printed = run.stdout + &run.stderr;
                }
            }
        }
    }
    scratch
}

#[test]
fn the_overlay_example_runs_as_its_readme_shows() {
    let run = command(
        &follow_readme("os-overlay"),
        "os run report.xmi REPORT --json",
    );
    assert_eq!(run.succeeds().json()["output"][2], "THE RESULT IS 3025");
}

#[test]
fn the_checkpoint_example_restarts_in_a_new_process() {
    let scratch = follow_readme("os-checkpoint");
    let line = "os run squares.xmi SQUARES --restart squares.ckpt --checkid C0000001 --json";
    let output = command(&scratch, line).succeeds().json()["output"].take();
    // The sum of the first n squares is n(n+1)(2n+1)/6.
    let sum = format!("SUM TO 1000 IS {:010}", 1000 * 1001 * 2001 / 6);
    assert_eq!(output.as_array().unwrap().last(), Some(&json!(sum)));
    let records = command(&scratch, "decode os.checkpoint_record squares.ckpt").succeeds();
    assert_eq!(records.json_lines()[0]["checkid"], "C0000001");
}

/// The fixture is a file of version 1, which every release must restart.
#[test]
fn a_stored_checkpoint_of_version_1_restarts() {
    let scratch = with_program("", "");
    let file = project_file("tests/tests/os_run/version1.ckpt");
    let run = scratch.run(&["os", "run", "lib.xmi", "MAIN", "--restart", &file, "--json"]);
    let result = run.succeeds().json();
    assert_eq!(result["output"][1], "THE TIMER RAN ON");
    assert_eq!(result["return_code"], 4);
}

#[test]
fn a_checkpoint_file_that_is_not_whole_is_refused() {
    let scratch = with_program(" CHKPT ,ID,5", "ID DC C'FIRST'");
    command(&scratch, "os run lib.xmi MAIN --checkpoint a.ckpt").succeeds();
    let good = scratch.read("a.ckpt");
    let changed = |at: usize| [&good[..at], &[good[at] ^ 2], &good[at + 1..]].concat();
    for (content, words) in [
        (good[..3000].to_vec(), "record 3 is damaged or cut short"),
        (good[..404].to_vec(), "cut short after record 1"),
        (changed(500), "FIRST is damaged"),
        (changed(19), "version 3"),
        (b"some notes".to_vec(), "not a checkpoint file"),
    ] {
        scratch.write("b.ckpt", &content);
        for flag in ["--restart", "--checkpoint"] {
            command(&scratch, &format!("os run lib.xmi MAIN {flag} b.ckpt"))
                .fails(&["b.ckpt", words]);
        }
        assert_eq!(scratch.read("b.ckpt"), content);
    }
    command(&scratch, "os run lib.xmi MAIN --restart a.ckpt --checkid X").fails(&["FIRST of MAIN"]);
}

#[test]
fn a_restart_needs_the_same_overlay_segments() {
    let scratch = scratch!();
    let main = routine("MAIN", " CHKPT; CALL A", "");
    let store = |code: u8| {
        let segment = format!("A CSECT; LA 15,{code}; BR 14; END");
        let inputs = [&main, &segment, " OVERLAY X; INSERT A"];
        scratch.write("lib.xmi", xmit(&inputs, &link::Options::default()));
    };
    store(5);
    command(&scratch, "os run lib.xmi MAIN --checkpoint a.ckpt").succeeds();
    let restart = "os run lib.xmi MAIN --restart a.ckpt --json";
    assert_eq!(command(&scratch, restart).json()["return_code"], 5);
    store(6);
    command(&scratch, restart).fails(&["MAIN has changed"]);
}

#[test]
fn an_abend_restarts_automatically_unless_that_was_cancelled() {
    let line = "os run lib.xmi MAIN --auto-restart 1 --json";
    let scratch = with_program(" CHKPT; IS 15,4", "");
    assert_eq!(command(&scratch, line).succeeds().json()["return_code"], 4);
    let scratch = with_program(" CHKPT; LR 2,15; CHKPT CANCEL; IS 2,4", "");
    command(&scratch, line).fails(&["S0C1"]);
}

#[test]
fn parm_and_replies_reach_the_program() {
    let body = " L 1,0(1); LH 2,0(1); MVC M+4(3),2(1); WTOR 'NAME?',M+8,3,E; WAIT ECB=E;\
                ; WTO MF=(E,M); LR 15,2";
    let scratch = with_program(body, "E DC F'0';M WTO '...,...!',MF=L");
    let run = scratch.pipe(&["os", "run", "lib.xmi", "main", "--parm", "Hi."], "Adam\n");
    assert_eq!(run.stdout, "NAME?\nAdam\nHi.,Ada!\n");
    assert_eq!(run.succeeds().stderr, "return code 3\n");
    command(&scratch, "os run lib.xmi MAIM").fails(&["MAIM", "MAIN"]);
}

#[test]
fn a_value_that_no_program_could_start_with_is_wrong_usage() {
    let scratch = with_program("", "");
    let long = format!("--parm {}", "X".repeat(101));
    for (flag, word) in [("--storage 4K", "8K"), (&long, "100"), ("--parm Ж", "PARM")] {
        let run = command(&scratch, &format!("os run lib.xmi MAIN {flag}"));
        assert_eq!(run.status, Some(2), "{flag}");
        assert!(run.stderr.contains(word), "{}", run.stderr);
    }
    command(&scratch, "os run lib.xmi MAIN --storage 8K").succeeds();
}

#[test]
fn data_management_ends_the_program_by_name() {
    let run = command(&with_program(" SVC 19", ""), "os run lib.xmi MAIN --json");
    assert_eq!(run.json()["service"], "OPEN");
    run.fails(&["OPEN (SVC 19)", "MAIN+E", "data management"]);
}

#[test]
fn a_dump_shows_where_the_program_was() {
    let scratch = with_program(" LA 7,X'ABC'; AP X,X", "X DC C'NO NUMBER '");
    let run = command(&scratch, "os run lib.xmi MAIN --full-dump");
    for words in [
        "00000ABC",
        "CODE    FA99",
        "ACTIVE REQUEST BLOCKS",
        "FREE AREAS",
        "MAIN",
    ] {
        assert!(run.stdout.contains(words), "no {words} in {}", run.stdout);
    }
    run.fails(&["ABEND S0C7", "MAIN+12", "data exception"]);
}

/// The sizes are the sums of Appendix G's fields.
#[test]
fn malfunctions_are_recorded() {
    let scratch = with_program(" LA 9,99;LOOP B LOOP", "");
    let run = |flags: &str| {
        command(
            &scratch,
            &format!("os run lib.xmi MAIN --logrec log {flags}"),
        )
    };
    run("--machine-check 50").fails(&["S0F3", "MAIN+12"]);
    assert_eq!(scratch.read("log").len(), 4 + 164 + 256);
    let stopped = run("--machine-check 50 --ser 0 --model 65");
    assert_eq!(stopped.stdout, "IFBF05W MACHINE ERROR. RELOAD OS/360\n");
    run("--channel-check 50:180 --model 50").fails(&["machine error"]);
    assert_eq!(
        scratch.read("log").len(),
        424 + (4 + 164 + 176) + (4 + 76 + 48)
    );
    let records = command(&scratch, "decode os.ser_record log")
        .succeeds()
        .json_lines();
    assert_eq!(records[0]["registers"][9], 99);
    assert_eq!(
        (&records[0]["date"], &records[0]["program"]),
        (&json!(76030), &json!("MAIN"))
    );
    assert_eq!(records[0]["state"]["continued"], true);
    assert_eq!(records[1]["state"]["continued"], false);
    assert_eq!(records[2]["unit"], 0x180);
}

#[test]
fn a_wrong_logrec_file_is_refused_before_the_run() {
    let scratch = with_program(" WTO 'STARTED';LOOP B LOOP", "");
    let run = |file: &str| {
        let line = format!("os run lib.xmi MAIN --machine-check 50 --logrec {file}");
        command(&scratch, &line)
    };
    assert!(run("log").stdout.contains("STARTED"));
    let log = scratch.read("log");
    scratch.write("cut", [&log, &log[..9]].concat());
    scratch.write("folder/notes", "Some notes.\n");
    for (file, cause) in [
        ("folder/notes", "other than error records"),
        ("cut", "record 2"),
        ("folder", "not a regular file"),
        ("nowhere/log", "No such file"),
    ] {
        assert_eq!(run(file).fails(&[file, cause]).stdout, "");
    }
    assert_eq!(scratch.read("folder/notes"), b"Some notes.\n");
}

/// Appendix A: NIP goes high, the second section to 0, and the third after it.
#[test]
fn ipl_scatters_a_nucleus() {
    let source = "NIP CSECT; BALR 15,0; USING *,15; LM 1,2,PLACES; L 3,0(2); LPSW 8;\
                  PLACES DC A(NIP,REST);LOW CSECT; DC D'0',X'0002000000000000',16D'0';\
                  REST CSECT; DC F'77'; END";
    let (scratch, mut options) = (scratch!(), link::Options::default());
    options.attributes = options.attributes.with_scatter(true);
    scratch.write("lib.xmi", xmit(&[source, " NAME IEANUC01"], &options));
    let result = command(&scratch, "os ipl lib.xmi --storage 8K --json")
        .succeeds()
        .json();
    let registers = &result["registers"].as_array().unwrap()[1..4];
    assert_eq!(registers, [json!(8192 - 24 - 24), json!(144), json!(77)]);
}
