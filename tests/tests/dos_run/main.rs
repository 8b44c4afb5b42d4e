//! `lommon dos run`.

mod cases;
mod examples;
mod files;

use std::fs;

use lommon_tests::{project_file, scratch};

const LINK_CASES: &str = "tests/tests/dos_link/cases";

/// IBM's tape system printed `printer.txt` for each job. Only its linkage editor's lines differ.
#[test]
fn each_job_prints_what_ibms_system_printed() {
    let scratch = scratch!();
    for entry in fs::read_dir(project_file(LINK_CASES)).unwrap() {
        let case = entry.unwrap().path();
        let run = scratch.run(&["dos", "run", case.join("job.deck").to_str().unwrap()]);
        let expected = fs::read_to_string(case.join("printer.txt")).unwrap();
        assert_eq!(job_lines(&run.stdout), job_lines(&expected), "{case:?}");

        let expected = fs::read(case.join("expected.json")).unwrap();
        let expected: serde_json::Value = serde_json::from_slice(&expected).unwrap();
        let has_errors = expected["messages"]
            .as_array()
            .is_some_and(|it| !it.is_empty());
        assert_eq!(run.status, Some(has_errors.into()), "{case:?}");
    }
}

/// The lines of job control and of the program, without the time.
fn job_lines(printout: &str) -> Vec<&str> {
    let lines = printout.lines().map(|line| line.trim_start_matches('\x0C'));
    let is_kept = |line: &&str| ["//", "EOJ", "HELLO"].iter().any(|it| line.starts_with(it));
    lines
        .filter(is_kept)
        .map(|line| line.get(..72).unwrap_or(line).trim_end())
        .collect()
}

#[test]
fn a_supervisor_that_a_job_catalogs_runs_the_next_deck() {
    let scratch = scratch!();
    scratch
        .run(&["dos", "sysres", "init", "res.ckd"])
        .succeeds();
    let run = |deck: &str| scratch.pipe(&["dos", "run", "--sysres", "res.ckd"], deck);
    run(
        "// JOB SYSGEN\n// OPTION CATAL\n// EXEC ASSEMBLY\n SUPVR MPS=YES\n STDJC DATE=DMY\n \
         ALLOC F1=10K\n SEND 12288\n END\n/*\n// EXEC LNKEDT\n/&\n",
    )
    .succeeds();
    let map = run("SET DATE=31/12/67\nMAP\n").succeeds().stdout;
    assert!(
        map.contains("12K  002FFF") && map.contains("10K  07FFFF"),
        "{map}"
    );
}

#[test]
fn one_file_is_not_both_sysres_and_another_pack() {
    let scratch = scratch!();
    scratch.write("res.ckd", "");
    let run = scratch.run(&[
        "dos",
        "run",
        "--sysres",
        "res.ckd",
        "--attach",
        "191=2311:./res.ckd",
    ]);
    assert_eq!(run.status, Some(2), "{}", run.stderr);
}

#[test]
fn a_faulty_generation_names_its_line() {
    let scratch = scratch!();
    scratch.write("job", "MAP\n");
    for (macros, cause) in [
        (
            " SUPVR\n ALLOC F1=8K\n",
            "line 2: a foreground partition needs MPS=YES",
        ),
        (
            " FOPT PC=YES\n FOPT OC=YES\n",
            "line 2: FOPT is given twice",
        ),
        (" SUPVR AP=YES\n", "AP belongs to a later release"),
        (" SEND 1024\n", "SEND must give at least"),
        (" ASSGN SYS001,X'284'\n", "X'284' needs an ADD"),
    ] {
        scratch.write("macros", macros);
        scratch
            .run(&["dos", "run", "job", "--supervisor", "macros"])
            .fails(&[cause]);
    }
}

#[test]
fn a_printer_with_a_file_is_kept_apart_from_the_console() {
    let scratch = scratch!();
    let hello = project_file(&format!("{LINK_CASES}/hello/job.deck"));
    let run = scratch.run(&["dos", "run", &hello, "--attach", "00E=1403:list.txt"]);
    let console = run.succeeds().stdout;
    assert!(
        console.starts_with("BG // JOB BASIC") && !console.contains("HELLO"),
        "{console}"
    );
    assert!(
        String::from_utf8(scratch.read("list.txt"))
            .unwrap()
            .contains("HELLO FROM MAINA")
    );
}

#[test]
fn a_job_that_never_started_took_no_time() {
    let scratch = scratch!();
    scratch.write("job", "// NONSENSE\n/&\n");
    let mut command = scratch.command(&["dos", "run", "job"]);
    let at_one = command.env("SOURCE_DATE_EPOCH", "3600").output().unwrap();
    let printout = String::from_utf8_lossy(&at_one.stdout);
    assert!(
        printout.contains("01.00.00,DURATION 00.00.00"),
        "{printout}"
    );
}

#[test]
fn a_program_that_never_ends_stops_the_run() {
    for (source, stop) in [(" BALR 1,0\n BR 1", "limit"), (" SR 1,1\n SVC 7", "idle")] {
        let deck =
            format!("// OPTION LINK\n// EXEC ASSEMBLY\n{source}\n END\n// EXEC LNKEDT\n// EXEC\n");
        let run = scratch!().pipe(
            &["dos", "run", "--json", "--max-instructions", "1000"],
            deck,
        );
        assert_eq!(
            (run.status, run.json()["stop"].as_str()),
            (Some(1), Some(stop))
        );
    }
}

/// Y24-5017 rules out the modes X'00' to X'03'.
#[test]
fn add_refuses_what_is_no_tape_mode() {
    let add = |mode: &str| scratch!().pipe(&["dos", "run"], format!("ADD X'280',2400T9,{mode}\n"));
    add("X'03'").fails(&["line 1", "INVALID IPL COMMAND"]);
    add("X'C8'").succeeds();
}
