//! The commands, as a user runs them.

use lommon_tests::{Scratch, project_file, scratch};
use serde_json::json;

use super::deck;

/// A folder whose `lib.xmi` holds the overlay example.
pub(super) fn example() -> Scratch {
    let scratch = scratch!();
    let source = project_file("examples/os-overlay/report.asm");
    scratch
        .run(&["s360", "asm", &source, "-o", "report.obj", "--system", "os"])
        .succeeds();
    let statements = project_file("examples/os-overlay/report.lnk");
    scratch
        .run(&["os", "link", "report.obj", &statements, "-o", "lib.xmi"])
        .succeeds();
    scratch
}

fn names(scratch: &Scratch) -> Vec<String> {
    let listing = scratch
        .run(&["os", "list", "lib.xmi", "--brief"])
        .succeeds()
        .stdout;
    let rows = listing.lines().skip(3);
    rows.map(|row| row[..8].trim().to_owned()).collect()
}

#[test]
fn the_example_is_listed_as_its_readme_shows() {
    let listing = example()
        .run(&["os", "list", "lib.xmi", "REPORT"])
        .succeeds()
        .stdout;
    let readme = std::fs::read_to_string(project_file("examples/os-overlay/README.md")).unwrap();
    assert!(readme.contains(&listing), "{listing}");
}

#[test]
fn fetch_gives_the_relocated_text() {
    let scratch = scratch!();
    scratch.write(
        "a.obj",
        deck("A CSECT; DC A(B);GO DC F'1';B CSECT; DC A(A); END GO"),
    );
    let linked = scratch.run(&[
        "os",
        "link",
        "a.obj",
        "-o",
        "lib.xmi",
        "--scatter",
        "--rent",
        "--json",
    ]);
    let attributes = json!(["reenterable", "reusable", "scatter"]);
    assert_eq!(
        linked.succeeds().json()["modules"][0]["attributes"],
        attributes
    );
    let fetch = ["os", "fetch", "lib.xmi", "a", "--at", "100", "--json"];
    let block = scratch.run(&fetch).succeeds().json();
    assert_eq!(
        (&block["entry"], &block["address"]),
        (&json!(0x104), &json!(0x100))
    );
    assert_eq!(block["text"], "00000108000000010000010000000000");
    let apart = scratch
        .run(&[&fetch[..], &["--scatter", "b=F8"]].concat())
        .succeeds()
        .json();
    assert_eq!(apart["address"], 0xF8);
    assert_eq!(apart["text"], "0000010000000000000000F800000001");
    let missing = scratch.run(&["os", "fetch", "lib.xmi", "Z", "--at", "0", "--json"]);
    assert!(missing.fails(&["no member is named Z"]).json()["error"].is_string());
}

#[test]
fn members_are_added_and_replaced_and_the_others_kept() {
    let scratch = example();
    let segments = || {
        ["1", "2", "3", "4"].map(|n| {
            scratch
                .run(&[
                    "os",
                    "fetch",
                    "lib.xmi",
                    "REPORT",
                    "--at",
                    "0",
                    "--segment",
                    n,
                ])
                .succeeds()
                .stdout
        })
    };
    let before = segments();
    scratch.write("a.obj", deck("A CSECT; DC 2000F'1'; END"));
    let link =
        |statements: &str| scratch.pipe(&["os", "link", "a.obj", "-", "-o", "lib.xmi"], statements);
    link(" ALIAS OLD\n NAME A\n INCLUDE SYSLMOD(A)\n NAME B").succeeds();
    assert_eq!(names(&scratch), ["A", "OLD", "B", "REPORT"]);
    link(" ALIAS NEW\n NAME A(R)").succeeds();
    assert_eq!(names(&scratch), ["A", "NEW", "B", "REPORT"]);
    assert_eq!(segments(), before);
}

#[test]
fn a_link_that_fails_changes_nothing() {
    let scratch = example();
    let before = scratch.read("lib.xmi");
    scratch.write("a.obj", deck("A CSECT; DC F'1'; END"));
    for (statements, words) in [
        (
            " NAME GOOD\n INCLUDE SYSLMOD(GOOD)\n NAME REPORT",
            "the name REPORT is taken",
        ),
        (" ALIAS REPORT\n NAME A(R)", "the name of another member"),
        (" INSERT GONE", "IEW0132 GONE"),
        (" NAME GOOD\n OVERLAY", "line 2"),
    ] {
        let run = scratch.pipe(
            &["os", "link", "a.obj", "-", "-o", "lib.xmi", "--json"],
            statements,
        );
        assert!(run.fails(&[words]).json()["error"].is_string());
        assert_eq!(scratch.read("lib.xmi"), before);
    }
    scratch
        .pipe(
            &["os", "link", "a.obj", "-", "-o", "lib.xmi", "--let"],
            " INSERT GONE",
        )
        .succeeds();
    assert_eq!(names(&scratch), ["A", "REPORT"]);
}

#[test]
fn a_file_that_is_no_sound_library_is_not_overwritten() {
    let scratch = example();
    let library = scratch.read("lib.xmi");
    let cut = &library[..library.len() - 200];
    for (content, words) in [
        (cut, "member REPORT, record"),
        (b"notes", "can be added to"),
    ] {
        scratch.write("lib.xmi", content);
        scratch
            .run(&["os", "link", "report.obj", "-o", "lib.xmi"])
            .fails(&[words]);
        assert_eq!(scratch.read("lib.xmi"), content);
    }
}

#[test]
fn the_whole_members_of_a_cut_library_are_still_read() {
    let scratch = example();
    scratch.write("a.obj", deck("LAST CSECT; DC 500F'1'; END"));
    scratch
        .run(&["os", "link", "a.obj", "-o", "lib.xmi"])
        .succeeds();
    let library = scratch.read("lib.xmi");
    scratch.write("lib.xmi", &library[..library.len() - 800]);
    let words = ["lib.xmi", "member LAST, record 3", "cut short"];
    assert!(
        scratch
            .run(&["os", "list", "lib.xmi"])
            .fails(&words)
            .stdout
            .contains("REPORT")
    );
    scratch
        .run(&["os", "fetch", "lib.xmi", "LAST", "--at", "0"])
        .fails(&words);
    let sound = scratch.run(&["os", "fetch", "lib.xmi", "REPORT", "--at", "0"]);
    assert!(sound.succeeds().stderr.starts_with("warning"));
}

#[test]
fn a_folder_is_searched_by_the_names_inside_its_files() {
    let scratch = scratch!();
    scratch.write("a.obj", deck("A CSECT; DC V(B); END"));
    scratch.write("lib/b.obj", deck("OTHER CSECT; DC F'1'; END"));
    scratch.write("lib/c.obj", deck("C CSECT; ENTRY B;B DC F'1'; END"));
    scratch.write("lib/README", "Subroutines");
    let map = scratch
        .run(&["os", "link", "a.obj", "--library", "lib", "--json"])
        .succeeds()
        .json();
    assert_eq!(map["modules"][0]["sections"][1]["name"], "C");
}
