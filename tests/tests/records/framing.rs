//! Descriptor words, blocks and cards.

use crate::{ADA, bytes, run};

const FIRST: &str = "00080000 0001 C8C9";
const SECOND: &str = "00060000 0002";
const BOTH: &str = "{\"key\":1,\"text\":\"HI\"}\n{\"key\":2,\"text\":\"\"}\n";

/// Decodes, checks that encoding gives the file back, and gives the JSON.
fn round_trip(format: &str, file: &[u8]) -> String {
    let json = run(&format!("decode {format}"), file).succeeds().stdout;
    assert_eq!(
        run(&format!("encode {format}"), &json).succeeds().bytes,
        file
    );
    json
}

#[test]
fn records_behind_descriptor_words() {
    assert_eq!(
        round_trip("features.open_text", &bytes(&[FIRST, SECOND].concat())),
        BOTH
    );
    let longer = round_trip(
        "payroll.employee --framing rdw",
        &bytes(&format!("002D0000 {ADA} 99")),
    );
    assert!(longer.ends_with(",\"_trailing\":\"99\"}\n"), "{longer}");
    run("encode payroll.employee", longer).fails(&["line 1", "_trailing"]);
}

#[test]
fn filler_of_any_length_is_kept() {
    let file = bytes("00070000 01 4040  00050000 02");
    assert_eq!(
        round_trip("features.open_filler", &file),
        "{\"key\":1,\"_reserved_1\":\"4040\"}\n{\"key\":2}\n"
    );
}

#[test]
fn blocks_are_kept() {
    let format = "features.open_text --framing bdw";
    assert_eq!(
        round_trip(format, &bytes(&format!("00120000 {FIRST} {SECOND}"))),
        BOTH
    );
    let two_blocks = bytes(&format!("000C0000 {FIRST} 000A0000 {SECOND}"));
    assert_eq!(
        round_trip(format, &two_blocks)
            .matches("\"_block\":true")
            .count(),
        1
    );
    assert_eq!(
        run(&format!("encode {format} --block-size 17"), BOTH)
            .succeeds()
            .bytes,
        two_blocks
    );
    run(&format!("encode {format} --block-size 11"), BOTH).fails(&["line 1", "at most 3 bytes"]);
}

#[test]
fn a_bad_descriptor_word_is_placed() {
    let cases = [
        (
            "rdw",
            format!("{FIRST} 00030000"),
            "record 2, offset 0x8",
            "X'00030000'",
        ),
        (
            "rdw",
            format!("{FIRST} 00060100 0002"),
            "record 2, offset 0x8",
            "spanned",
        ),
        (
            "rdw",
            format!("{FIRST} 00090000 0002"),
            "record 2, offset 0x8",
            "only 6",
        ),
        (
            "rdw",
            format!("{FIRST} 00"),
            "record 2, offset 0x8",
            "only X'00'",
        ),
        (
            "bdw",
            format!("00100000 {FIRST} {SECOND}"),
            "record 2, offset 0xC",
            "last 4 bytes",
        ),
        (
            "bdw",
            format!("00120000 {FIRST}"),
            "record 2, offset 0xC",
            "the file's end",
        ),
    ];
    for (framing, file, place, cause) in cases {
        let decoded = run(
            &format!("decode features.open_text -k --framing {framing}"),
            bytes(&file),
        );
        assert_eq!(decoded.fails(&[place, cause]).json_lines().len(), 1);
    }
}

#[test]
fn records_that_measure_themselves_need_no_frame() {
    let file = bytes(&"00 420708 80FFFE".repeat(50_000));
    let json = run("decode features.stream", &file).succeeds().stdout;
    assert_eq!(
        json.lines()
            .filter(|line| line.contains("\"value\":-2"))
            .count(),
        50_000
    );
    run("decode features.stream", bytes("00 4207")).fails(&["record 2, offset 0x2", "`data`"]);
}

#[test]
fn cards_read_the_same_as_text_and_as_ebcdic() {
    let ebcdic = bytes(&format!("5CC1C4C1{}", "40".repeat(76)));
    let json = round_trip("features.texts", &ebcdic);
    for text in ["*ADA", "*ADA   \r\n", "\u{FEFF}*ADA\n"] {
        assert_eq!(run("decode features.texts", text).succeeds().stdout, json);
    }
    assert_eq!(
        run("encode features.texts --framing text-cards", json)
            .succeeds()
            .stdout,
        "*ADA\n"
    );
    let lines = format!("*Ω\n{}\n-\n*ADA\n", "*".repeat(81));
    let words = [
        "line 1, column 2",
        "line 2, column 81",
        "(line 3), column 1: field `mark`",
    ];
    assert_eq!(
        run("decode features.texts -k", lines)
            .fails(&words)
            .json_lines()
            .len(),
        1
    );
}
