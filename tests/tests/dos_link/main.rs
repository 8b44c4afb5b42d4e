//! `lommon dos link` and `lommon dos sysres`.

mod rules;
mod sysres;

use std::fs;

use lommon_tests::{Scratch, project_file, scratch};
use serde_json::Value;

/// Assembles `source` into `file`.
fn assemble(scratch: &Scratch, file: &str, source: &str) {
    scratch.write(file, "");
    scratch
        .pipe(&["s360", "asm", "-", "-q", "-o", file], source)
        .succeeds();
}

fn ids(result: &Value) -> Vec<&str> {
    let messages = result["messages"].as_array().unwrap().iter();
    messages
        .map(|message| message["id"].as_str().unwrap())
        .collect()
}

/// Each case holds a job, and what IBM's TOS/360 release 14 editor printed and linked for it.
#[test]
fn each_case_links_as_with_ibms_editor() {
    let cases = fs::read_dir(project_file("tests/tests/dos_link/cases")).unwrap();
    let cases: Vec<_> = cases.map(|entry| entry.unwrap().path()).collect();
    assert!(cases.len() >= 30);
    for case in cases {
        let expected: Value =
            serde_json::from_slice(&fs::read(case.join("expected.json")).unwrap()).unwrap();
        let deck = case.join("job.deck");
        let run = scratch!().run(&[
            "dos",
            "link",
            deck.to_str().unwrap(),
            "--origin",
            "2000",
            "--json",
        ]);
        let result = run.json();
        assert_eq!(Value::from(ids(&result)), expected["messages"], "{case:?}");
        assert_eq!(
            run.status,
            Some(i32::from(!ids(&result).is_empty())),
            "{case:?}"
        );
        if let Some(phases) = expected.get("phases") {
            assert_eq!(&result["phases"], phases, "{case:?}");
        }

        let ours = scratch!()
            .run(&["dos", "link", deck.to_str().unwrap()])
            .stdout;
        let ibms = fs::read_to_string(case.join("printer.txt")).unwrap();
        assert_eq!(symbol_lines(&ours), symbol_lines(&ibms), "{case:?}");
    }
}

/// The columns of a map from ESD TYPE on, in which the tape and the disk editor agree.
fn symbol_lines(printout: &str) -> Vec<&str> {
    let column = printout
        .lines()
        .find_map(|line| line.trim_start_matches('\x0C').find("ESD TYPE"))
        .unwrap();
    let map = printout
        .lines()
        .skip_while(|line| !line.contains("ESD TYPE"))
        .skip(1);
    let ends = map.filter_map(|line| line.get(column..)).map(str::trim_end);
    let kinds = ["CSECT", "COM ", "EXTRN", "*  ENTRY", "   ENTRY"];
    ends.filter(|end| kinds.iter().any(|kind| end.starts_with(kind)))
        .collect()
}

#[test]
fn an_empty_file_is_named() {
    let scratch = scratch!();
    scratch.write("empty", "");
    scratch
        .run(&["dos", "link", "empty"])
        .fails(&["empty", "no cards"]);
}

#[test]
fn the_map_has_the_columns_of_release_26() {
    let deck = project_file("tests/tests/dos_link/cases/hello/job.deck");
    let map = scratch!().run(&["dos", "link", &deck]).succeeds().stdout;
    for line in [
        "01/30/76   DISK LINKAGE EDITOR DIAGNOSTIC OF INPUT\n\nACTION TAKEN  MAP\nLIST   PHASE PROG,S\n",
        "01/30/76   PHASE  XFR-AD  LOCORE  HICORE  DSK-AD   ESD TYPE  LABEL     LOADED  REL-FR\n",
        "        PROG      002028  002028  0020B7  02 00 1  CSECT     MAINA     002028  002028\n",
        "                                                   *  ENTRY  ENTA      002070\n",
    ] {
        assert!(map.contains(line), "no {line:?} in\n{map}");
    }
}
