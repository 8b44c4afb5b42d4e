//! Each error names its place and its cause, and leaves no output file.

use super::*;

#[track_caller]
fn refused(scratch: &Scratch, arguments: &str, words: &[&str]) {
    link(scratch, &format!("{arguments} -o out.load")).fails(words);
    let json = link(scratch, &format!("{arguments} -o out.load --json"))
        .fails(words)
        .json();
    assert!(json["error"].is_string() && json["messages"].is_array());
    assert!(!scratch.path("out.load").exists());
}

#[test]
fn a_truncated_module() {
    let scratch = two_modules();
    let whole = scratch.read("lib/sub.obj");
    for (length, record) in [(20, "record 1"), (100, "record 2"), (128, "record 2")] {
        scratch.write("lib/sub.obj", &whole[..length]);
        refused(
            &scratch,
            "main.obj lib/sub.obj",
            &["sub.obj", record, "truncated"],
        );
        refused(
            &scratch,
            "main.obj --library lib",
            &["sub.obj", record, "truncated"],
        );
    }
}

#[test]
fn a_damaged_module_matters_only_to_a_link_that_needs_it() {
    let scratch = two_modules();
    scratch.write("lib/main.obj", &scratch.read("main.obj")[..100]);
    link(&scratch, "main.obj --library lib").succeeds();
}

#[test]
fn a_wrong_statement() {
    let scratch = two_modules();
    for (statements, words) in [
        (
            "* A COMMENT\n// OPTIONS CROE-008K\n// END\n",
            ["line 2, column 12", "CROE"],
        ),
        ("// OPTIONS CORE-000K\n// END\n", ["line 1", "no storage"]),
        ("*\n// OPTIONS ENTRY-X\n// END\n", ["line 2", "OL025"]),
        ("// INCLUD NAME-A\n// END\n", ["line 1", "INCLUD"]),
        (
            "// PHASE NAME-A\n// PHASE NAME-B\n// END\n",
            ["line 2", "a second PHASE"],
        ),
        (
            "// INCLUDE NAME-NONE\n// END\n",
            ["line 1", "NONE WAS NOT FOUND"],
        ),
        (
            "// END\n// INCLUDE NAME-SUB\n",
            ["line 2", "follows // END"],
        ),
    ] {
        scratch.write("link.ocl", statements);
        refused(
            &scratch,
            "main.obj link.ocl --library lib",
            &["link.ocl", words[0], words[1]],
        );
    }
}

#[test]
fn an_unresolved_name() {
    let scratch = two_modules();
    refused(
        &scratch,
        "main.obj",
        &["main.obj", "UNRESOLVED EXTRN SUB IN MODULE MAIN"],
    );
    assemble(&scratch, "back.obj", &MAIN.replace("SUB", "BACK"));
    refused(
        &scratch,
        "back.obj --library lib",
        &["BACK", "an entry point of SUB"],
    );
}

#[test]
fn a_duplicate_name() {
    let scratch = two_modules();
    assemble(&scratch, "other.obj", &SUB.replace("SUB", "OTHER"));
    refused(
        &scratch,
        "main.obj lib/sub.obj other.obj",
        &["other.obj", "DUPLICATE NAME BACK", "sub.obj"],
    );
}

#[test]
fn a_program_over_64k() {
    let scratch = two_modules();
    assemble(&scratch, "sub.obj", "SUB START 0\n DS 65530CL1\n END\n");
    refused(
        &scratch,
        "main.obj sub.obj",
        &["NEEDS 65539 BYTES", "64K", "sub.obj"],
    );
}

#[test]
fn the_output_may_not_be_an_input() {
    let scratch = two_modules();
    let before = scratch.read("main.obj");
    assert_eq!(
        link(&scratch, "main.obj --library lib -o main.obj").status,
        Some(2)
    );
    assert_eq!(scratch.read("main.obj"), before);
}
