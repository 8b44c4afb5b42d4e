use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use lommon_field::CodePage;
use lommon_tests::scratch;
use serde_json::json;

const JOB: &str = "// DATE 01/30/76\n* STEP ONE\n// LOAD $OLINK,F1\n// FILE NAME-$WORK,\n// TRACKS-10\n// RUN\n/&\n";

#[test]
fn a_job_reads_the_same_however_it_was_saved() {
    let scratch = scratch!();
    let parse = |input: &[u8]| {
        scratch
            .pipe(&["parse", "s3.ocl"], input)
            .succeeds()
            .json_lines()
    };
    let clean = parse(JOB.as_bytes());
    let lines: Vec<_> = clean.iter().map(|it| it["line"].clone()).collect();
    assert_eq!(lines, [1, 3, 4, 6, 7]);
    assert_eq!(
        clean[0]["operands"]["date"],
        json!({"month": 1, "day": 30, "year": 76})
    );
    assert_eq!(clean[2]["operands"]["tracks"], 10);

    let each_line = |change: &dyn Fn(&str) -> String| JOB.lines().map(change).collect::<String>();
    let cards = |width| {
        CodePage::Cp037
            .encode_text(&each_line(&|it| format!("{it:width$}")))
            .unwrap()
    };
    let utf16 = format!("\u{FEFF}{JOB}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for saved in [
        JOB.to_lowercase().replace('\n', " \r\n").into_bytes(),
        each_line(&|it| format!("{it:72}00000010\n")).into_bytes(),
        utf16,
        cards(80),
        cards(96),
    ] {
        assert_eq!(parse(&saved), clean);
    }
}

#[test]
fn a_fault_names_its_place_after_the_statements_before_it() {
    let scratch = scratch!();
    scratch.write(
        "link.ocl",
        "// PHASE NAME-A\n// OPTIONS COER-008K\nDATA\n// END\n",
    );
    let run = scratch.run(&["parse", "s3.olink", "link.ocl"]);
    let run = run.fails(&["link.ocl: line 2, column 12", "did you mean `CORE`"]);
    assert_eq!(run.json_lines().len(), 1);

    let run = scratch.run(&["parse", "s3.olink", "link.ocl", "--keep-going"]);
    assert_eq!(
        run.fails(&["line 2", "line 3", "--skip-data"])
            .json_lines()
            .len(),
        2
    );
    let run = scratch.run(&["parse", "s3.olink", "link.ocl", "-k", "--skip-data"]);
    assert!(!run.fails(&["line 2"]).stderr.contains("line 3"));
}

#[test]
fn a_blank_after_a_comma_is_named() {
    let run = scratch!().pipe(&["parse", "s3.olink"], "// PHASE NAME-A, UNIT-R1\n// END\n");
    run.fails(&["line 1, column 17", "a blank follows this comma"]);
}

#[test]
fn an_unknown_grammar_is_wrong_usage() {
    let run = scratch!().run(&["parse", "s3.olnik"]);
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("`s3.olink`"), "{}", run.stderr);
}

#[test]
fn a_statement_is_printed_before_the_input_ends() {
    let scratch = scratch!();
    let mut command = scratch.command(&["parse", "s3.ocl"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"// RUN\n").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().contains(r#""statement":"run""#));
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn damaged_text_is_named_after_the_statements_before_it() {
    let input = b"// RUN\n* \xC3\xA9\n// FILE NAME-A,\n// TRACKS-10 \xE9\n";
    let run = scratch!().pipe(&["parse", "s3.ocl"], input);
    let run = run.fails(&["line 4: the file mixes UTF-8"]);
    assert_eq!((run.json_lines().len(), run.stderr.lines().count()), (1, 1));
}
