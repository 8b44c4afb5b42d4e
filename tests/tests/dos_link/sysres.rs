//! Packs in files.

use std::process::Stdio;
use std::time::Instant;

use super::*;

fn sysres(scratch: &Scratch, arguments: &[&str]) -> lommon_tests::Run {
    scratch.run(&[&["dos", "sysres"], arguments].concat())
}

/// A pack with the modules ONE and TWO and the book A.TEXT.
fn stocked() -> Scratch {
    let scratch = scratch!();
    sysres(&scratch, &["init", "res.ckd", "--alloc", "RL=1(1)"]).succeeds();
    assemble(&scratch, "one.obj", "ONE CSECT\n DC 2000X'11'\n END\n");
    assemble(&scratch, "two.obj", "TWO CSECT\n DC V(ONE)\n END\n");
    scratch.write("text.txt", "FIRST LINE\n\n   third line\n");
    sysres(&scratch, &["put", "res.ckd", "one.obj", "two.obj"]).succeeds();
    sysres(
        &scratch,
        &["put", "res.ckd", "text.txt", "--book", "a.text"],
    )
    .succeeds();
    scratch
}

#[test]
fn members_come_out_as_they_went_in() {
    let scratch = stocked();
    let listed = sysres(&scratch, &["list", "res.ckd", "--json"])
        .succeeds()
        .json();
    assert_eq!(listed["modules"][1]["name"], "TWO");
    let book = sysres(&scratch, &["get", "res.ckd", "A.TEXT", "-o", "-"]).succeeds();
    assert_eq!(book.bytes, scratch.read("text.txt"));
    sysres(&scratch, &["get", "res.ckd", "TWO", "-o", "copy.obj"]).succeeds();
    let linked = scratch.run(&["dos", "link", "copy.obj", "--library", "res.ckd", "--json"]);
    let text = format!("0000200800000000{}", "11".repeat(2000));
    assert_eq!(linked.succeeds().json()["phases"][0]["text"], text);
    sysres(&scratch, &["get", "res.ckd", "TWA", "-o", "-"]).fails(&["res.ckd", "`TWO`"]);
}

#[test]
fn a_full_library_refuses_and_stays_as_it_was() {
    let scratch = stocked();
    let before = scratch.read("res.ckd");
    // These bytes are also ASCII, which must not make the deck pass for text.
    assemble(&scratch, "big.obj", "BIG CSECT\n DC 20000X'22'\n END\n");
    scratch.write("catalr.txt", " CATALR ONE");
    sysres(&scratch, &["put", "res.ckd", "two.obj", "big.obj"]).fails(&["res.ckd", "BIG needs"]);
    sysres(&scratch, &["maintain", "res.ckd", "catalr.txt", "big.obj"]).fails(&["3M53I"]);
    sysres(&scratch, &["init", "res.ckd"]).fails(&["--force"]);
    assert!(scratch.read("res.ckd") == before);
}

#[test]
fn a_kill_during_conds_or_alloc_leaves_the_old_pack_or_the_new() {
    const KILLS: u32 = 8;
    let scratch = stocked();
    let before = scratch.read("res.ckd");
    for statements in [" DELETR ONE\n CONDS RL", " ALLOC CL=9(2),RL=70(3)"] {
        scratch.write("maint.txt", statements);
        let arguments = ["dos", "sysres", "maintain", "res.ckd", "maint.txt"];
        let start = Instant::now();
        scratch.run(&arguments).succeeds();
        let (whole_run, after) = (start.elapsed(), scratch.read("res.ckd"));
        assert!(after != before);
        for step in 1..=KILLS {
            scratch.write("res.ckd", &before);
            let mut child = scratch
                .command(&arguments)
                .stdout(Stdio::null())
                .spawn()
                .unwrap();
            std::thread::sleep(whole_run * step / KILLS);
            child.kill().unwrap();
            child.wait().unwrap();
            let left = scratch.read("res.ckd");
            assert!(
                left == before || left == after,
                "{statements}, killed at step {step}"
            );
        }
        scratch.write("res.ckd", &before);
    }
}

#[test]
fn the_librarian_example_runs_as_its_readme_says() {
    let scratch = scratch!();
    let folder = project_file("examples/dos-librarian");
    for file in fs::read_dir(&folder).unwrap().map(Result::unwrap) {
        scratch.write(
            file.file_name().to_str().unwrap(),
            fs::read(file.path()).unwrap(),
        );
    }
    let readme = String::from_utf8(scratch.read("README.md")).unwrap();
    let commands = readme
        .lines()
        .filter_map(|line| line.strip_prefix("$ lommon "));
    let run = |command: &str| {
        scratch
            .run(&command.split(' ').collect::<Vec<_>>())
            .succeeds()
            .stdout
    };
    let printed: String = commands.map(run).collect();
    assert!(printed.contains("LIST   AUTOLINK   DOUBLE"), "{printed}");
    assert!(
        printed.contains("A.TWICE     081 01 01       1\nA.REGS      081 01 02       1\n"),
        "{printed}"
    );
}
