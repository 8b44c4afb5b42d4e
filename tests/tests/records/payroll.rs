//! Values, odd bytes and errors.

use crate::{ADA, ADA_JSON, bytes, folder, run};

#[test]
fn decode_prints_the_documented_line_and_encode_reads_it() {
    let decoded = run("decode payroll.employee", bytes(ADA)).succeeds();
    assert_eq!(decoded.stdout, format!("{ADA_JSON}\n"));
    assert_eq!(
        run("encode payroll.employee", ADA_JSON).succeeds().bytes,
        bytes(ADA)
    );
}

#[test]
fn odd_bytes_come_back_and_survive_an_edit() {
    let odd = ADA
        .replace("0123450C", "0123450F")
        .replace(" 82 ", " F9 ")
        .replace("00FF 0000", "00FF ABCD");
    let json = run("decode payroll.employee", bytes(&odd))
        .succeeds()
        .stdout;
    for part in [
        r#""_wage_bytes":"0123450F""#,
        r#""shift":9"#,
        r#""_reserved_38":"ABCD""#,
    ] {
        assert!(json.contains(part), "{json}");
    }
    assert_eq!(
        run("encode payroll.employee", &json).succeeds().bytes,
        bytes(&odd)
    );

    let edited = json.replace("1234.50", "1").replace("true", "false");
    let expected = odd.replace("0123450F", "0000100F").replace(" F9 ", " 79 ");
    assert_eq!(
        run("encode payroll.employee", edited).succeeds().bytes,
        bytes(&expected)
    );
}

#[test]
fn a_data_error_names_record_offset_and_field_after_the_good_records() {
    let file = [ADA, &ADA.replace("0123450C", "01234A0C"), ADA, "000008 C1"].concat();
    let words = [
        "record 2, offset 0x37",
        "`wage`",
        "expected packed decimal",
        "found X'01234A0C'",
    ];
    assert_eq!(
        run("decode payroll.employee", bytes(&file))
            .fails(&words)
            .json_lines()
            .len(),
        1
    );

    let words = [
        "record 2",
        "record 4, offset 0x7B: field `name`",
        "found only 4",
        "2 bad records",
    ];
    let carried_on = run("decode payroll.employee --keep-going", bytes(&file)).fails(&words);
    assert_eq!(carried_on.json_lines().len(), 2);
}

#[test]
fn encode_refuses_what_does_not_fit() {
    let refusals = [
        (
            "\"number\":7",
            "\"number\":16777216",
            "`number`: expected a number from 0 to 16777215",
        ),
        (
            "\"number\":7",
            "\"number\":7.5",
            "`number`: expected a whole number",
        ),
        ("\"number\":7,", "", "`number`: expected a value"),
        (
            "\"number\":7",
            "\"number\":7,\"number\":8",
            "`number`: expected one value",
        ),
        ("\"number\"", "\"numbre\"", "did you mean `number`"),
        (
            "ADA",
            "ADA LOVELACE!",
            "`name`: expected at most 12 characters",
        ),
        ("ADA", "Ω", "`name`: expected a character of code page 037"),
        (
            "1234.50",
            "1.005",
            "`wage`: expected at most 2 decimal places",
        ),
        ("1234.50", "100000", "`wage`: expected 7 digits at most"),
        (
            "690730",
            "700730",
            "`hired_year`: expected a value that agrees with `hired`",
        ),
        (
            "night",
            "nihgt",
            "`status.shift`: expected a number or one of day, night",
        ),
        (
            "\"night\"",
            "16",
            "`status.shift`: expected a number from 0 to 15",
        ),
        ("3,4", "3", "`quarters`: expected 4 elements"),
        ("3,4", "3,-1", "`quarters[3]`"),
        ("00FF", "00", "`badge`: expected 2 bytes"),
        ("\"00FF\"}", "\"00FF\"", "bad JSON"),
    ];
    let folder = folder();
    for (from, to, message) in refusals {
        let lines = format!("{ADA_JSON}\n\n{}\n", ADA_JSON.replace(from, to));
        let command = [
            "encode",
            "payroll.employee",
            "--spec",
            "p.yaml",
            "-o",
            "out",
        ];
        folder.pipe(&command, lines).fails(&["line 3", message]);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn encode_computes_lengths_and_fills_constants() {
    let text = r#"{"type":"text","length":50,"last_address":2,"text":"C08704","rlds":""}"#;
    let record = run("encode s3.object", text).succeeds().bytes;
    assert_eq!(record, bytes(&format!("{:0<128}", "E3020002C08704")));
    let marked = run("encode s3.end_of_file_record", "{}").succeeds().bytes;
    assert_eq!(marked[..3], [0x61, 0x5C, 0]);
    run("encode s3.end_of_file_record", r#"{"mark":"/&"}"#).fails(&["`mark`: expected /*"]);
}

#[test]
fn thirty_one_digits_are_not_rounded() {
    let digits = "1234567890123456789012345678901";
    let zoned: String = digits.chars().map(|digit| format!("F{digit}")).collect();
    let record = bytes(&format!(
        "1C {:015}F {:017}C {digits}D C0 {zoned} 001C002C003D",
        0, 0
    ));
    let json = run("decode features.decimals", &record).succeeds().stdout;
    assert!(json.contains(&format!("\"p16\":-0.{digits},")), "{json}");
    assert!(
        json.contains("\"z31\":12345678901234567890123456789.01,"),
        "{json}"
    );
    assert_eq!(
        run("encode features.decimals", json).succeeds().bytes,
        record
    );
}

#[test]
fn explain_shows_each_field() {
    let dump = run("explain payroll.employee", bytes(&ADA.repeat(2)))
        .succeeds()
        .stdout;
    let lines: Vec<String> = dump
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    for line in [
        "Offset Hex Text Field Value Meaning",
        "000003 C1C4C14040404040 ADA name \"ADA\"",
        "000037 0123450C .... wage 1234.50",
        "status.shift night",
        "00004E 0000 .. Reserved",
    ] {
        assert!(lines.iter().any(|it| it == line), "no {line} in\n{dump}");
    }
    assert!(!dump.contains('\x1B'));
    assert!(
        run("explain payroll.employee --color always", bytes(ADA))
            .stdout
            .contains("\x1B[36mwage")
    );
    let bad = run(
        "explain payroll.employee",
        bytes(&ADA.replace("0123450C", "40404040")),
    );
    assert!(bad.fails(&["`wage`"]).stdout.contains("40404040F6F9F0F7"));
}
