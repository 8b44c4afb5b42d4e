//! An input is told by its content.

use lommon_field::CodePage;

use super::*;

/// MAIN at 0500 and SUB at 0509, assembled by hand.
const TEXT: &str = "C0870509C08700048434080510C0870000";

#[track_caller]
fn assert_links(scratch: &Scratch, arguments: &str) {
    let json = link(scratch, &format!("{arguments} --json"))
        .succeeds()
        .json();
    assert_eq!(json["segments"][0]["text"], TEXT);
}

#[test]
fn modules_come_from_files_from_include_or_from_autolink() {
    let scratch = two_modules();
    scratch.write(
        "both.obj",
        [scratch.read("main.obj"), scratch.read("lib/sub.obj")].concat(),
    );
    scratch.write("link.ocl", "// INCLUDE NAME-MAIN\n// END\n");
    assert_links(&scratch, "main.obj lib/sub.obj");
    assert_links(&scratch, "both.obj");
    assert_links(&scratch, "main.obj --library lib");
    assert_links(&scratch, "link.ocl --library both.obj");
    assert_links(&scratch, "link.ocl lib/sub.obj main.obj");
}

#[test]
fn a_module_included_twice_is_a_duplicate_wherever_it_comes_from() {
    let scratch = two_modules();
    scratch.write("link.ocl", "// INCLUDE NAME-'MAIN,SUB,SUB'\n// END\n");
    for arguments in [
        "link.ocl main.obj --library lib",
        "link.ocl main.obj lib/sub.obj",
        "main.obj lib/sub.obj link.ocl",
    ] {
        let run = link(&scratch, arguments).fails(&["OL035", "DUPLICATE NAME SUB"]);
        assert!(!run.stderr.contains("OL900"), "{}", run.stderr);
    }
}

#[test]
fn the_first_library_has_priority() {
    let scratch = two_modules();
    assemble(&scratch, "a.obj", "SUB START 0\n DC XL1'FF'\n END\n");
    assert_links(&scratch, "main.obj --library lib --library .");
}

#[test]
fn statements_read_the_same_however_they_are_saved() {
    let scratch = two_modules();
    let lines = [
        "// OPTIONS CORE-008K,",
        "//  MAP-XREF",
        "// INCLUDE NAME-'MAIN,SUB'",
        "// END",
    ];
    let cards = lines.map(|line| CodePage::Cp037.encode_text(&format!("{line:96}")).unwrap());
    let typed = format!(
        "\u{FEFF}{}",
        lines.join("\r\n").to_lowercase().replace('\'', "’")
    );
    let wide = format!(
        "// INCLUDE NAME-'MAIN,SUB' {}\n// END\n",
        "A LONG REMARK ".repeat(9)
    );
    for content in [cards.concat(), typed.into_bytes(), wide.into_bytes()] {
        scratch.write("link.ocl", content);
        assert_links(&scratch, "link.ocl --library . --library lib");
    }
}

#[test]
fn a_job_deck_may_hold_the_modules() {
    let scratch = two_modules();
    let punch = format!("// LOAD $ASSEM,F1\n// RUN\n OPTIONS DECK\n{MAIN}/*\n");
    scratch
        .pipe(&["s3", "run", "--stackers", "out"], punch)
        .succeeds();
    let (front, back) = (
        b"// LOAD $OLINK,F1\n// RUN\n".to_vec(),
        b"// END\n/&\n".to_vec(),
    );
    scratch.write(
        "job",
        [
            front,
            scratch.read("out/stacker4.cards"),
            scratch.read("lib/sub.obj"),
            back,
        ]
        .concat(),
    );
    assert_links(&scratch, "job");
    assert_links(&scratch, "out/stacker4.cards --library lib");
}
