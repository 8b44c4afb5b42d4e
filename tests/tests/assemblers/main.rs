//! `s3 asm`, `s360 asm` and the disassemblers, as users run them.

use lommon_tests::{project_file, scratch};

/// The first block of a page that ends as a program does.
fn example_in(page: &str) -> String {
    let page = std::fs::read_to_string(project_file(page)).unwrap();
    let mut blocks = page.split("```");
    blocks
        .find(|block| block.contains(" END "))
        .unwrap()
        .to_owned()
}

#[test]
fn the_system_3_example_assembles_lists_and_disassembles() {
    let scratch = scratch!();
    scratch.write("hello.asm", example_in("docs/s3/assembler.md"));
    let run = scratch
        .run(&["s3", "asm", "hello.asm", "-o", "hello.obj"])
        .succeeds();
    assert_eq!(run.stderr, "");
    assert!(run.stdout.contains("0000 C202000E"), "{}", run.stdout);
    let source = scratch
        .run(&["s3", "disasm", "hello.obj"])
        .succeeds()
        .stdout;
    assert!(
        source.starts_with("* MODULE HELLO\n         LA    X'000E',X'02'"),
        "{source}"
    );
}

#[test]
fn the_system_360_example_assembles_to_cards_that_decode() {
    let scratch = scratch!();
    scratch.write("hello.asm", example_in("docs/s360/assembler.md"));
    let run = scratch
        .run(&["s360", "asm", "hello.asm", "-o", "hello.obj"])
        .succeeds();
    assert_eq!(run.stderr, "");
    assert!(run.stdout.contains("+         SVC   14"), "{}", run.stdout);
    let cards = scratch
        .run(&["decode", "s360.object", "hello.obj"])
        .succeeds();
    let values = cards.json_lines();
    assert_eq!(values[0]["items"][0]["name"], "HELLO");
    assert_eq!(values[values.len() - 1]["type"], "end");
    let again = scratch
        .pipe(&["encode", "s360.object"], &cards.stdout)
        .succeeds();
    assert_eq!(again.bytes, scratch.read("hello.obj"));
    let source = scratch
        .run(&["s360", "disasm", "hello.obj"])
        .succeeds()
        .stdout;
    assert!(source.contains("BALR  12,0"), "{source}");
}

#[test]
fn errors_name_their_lines_and_leave_the_output_alone() {
    for machine in ["s3", "s360"] {
        let scratch = scratch!();
        scratch.write("bad.asm", " B NOWHERE\n FROB\n END\n");
        scratch.write("bad.obj", "as it was");
        scratch
            .run(&[machine, "asm", "bad.asm", "-o", "bad.obj"])
            .fails(&[
                "bad.asm: line 1: NOWHERE is not defined",
                "bad.asm: line 2: FROB is no instruction",
            ]);
        assert_eq!(scratch.read("bad.obj"), b"as it was");
        scratch
            .run(&[machine, "asm"])
            .fails(&["standard input: there is no statement"]);
    }
}

#[test]
fn the_source_is_never_the_output() {
    let scratch = scratch!();
    scratch.write("a.asm", " END\n");
    let run = scratch.run(&["s3", "asm", "a.asm", "-o", "./a.asm"]);
    assert_eq!(
        (run.status, scratch.read("a.asm")),
        (Some(2), b" END\n".to_vec())
    );
}

#[test]
fn standard_output_takes_the_deck_alone() {
    let run = scratch!()
        .pipe(&["s360", "asm", "-o", "-"], " BR 14\n END\n")
        .succeeds();
    assert_eq!(run.bytes.len(), 3 * 80);
    scratch!()
        .pipe(&["s360", "asm"], run.bytes)
        .fails(&["binary data"]);
}

#[test]
fn an_image_is_disassembled_at_its_origin() {
    let scratch = scratch!();
    let run = scratch
        .pipe(&["s360", "disasm", "--origin", "2000"], [0x07, 0xFE])
        .succeeds();
    assert_eq!(
        run.stdout.split_whitespace().collect::<Vec<_>>(),
        ["BR", "14", "002000", "07FE"]
    );
    scratch
        .pipe(&["s3", "disasm", "--origin", "FFFF"], [0, 0])
        .fails(&["past the last address"]);
}
