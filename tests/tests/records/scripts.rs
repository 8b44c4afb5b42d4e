//! CSV, pipes and JSON Lines as people save them.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::{ADA, ADA_JSON, bytes, folder, run};

#[test]
fn csv_has_a_column_for_each_value_and_no_formula() {
    // =1,"A"
    let formula = ADA.replace("C1C4C1404040", "7EF16B7FC17F");
    let csv = run(
        "decode payroll.employee --to csv",
        bytes(&[ADA, &formula].concat()),
    )
    .succeeds();
    let expected = "\
number,name,wage,hired,hired_year,balance,status.active,status.shift,quarters[0],quarters[1],quarters[2],quarters[3],badge
7,ADA,1234.50,690730,69,-2,true,night,1,2,3,4,00FF
7,\"'=1,\"\"A\"\"\",1234.50,690730,69,-2,true,night,1,2,3,4,00FF
";
    assert_eq!(csv.stdout, expected);
}

#[test]
fn csv_joins_the_columns_of_variants_and_keeps_a_list_in_one_cell() {
    let tagged = run(
        "decode features.tagged --to csv",
        bytes("01123D00 09ABCD01"),
    )
    .succeeds();
    assert_eq!(
        tagged.stdout,
        "kind,state.done,amount,data\none,false,-123,\n9,true,,ABCD\n"
    );
    let list = run(
        "decode features.open_numbers --to csv",
        bytes("00080000 0001FFFF"),
    )
    .succeeds();
    assert_eq!(list.stdout, "values\n\"[1,-1]\"\n");
}

#[test]
fn control_characters_are_escaped() {
    // ESC and the one-byte CSI.
    let record = bytes(&ADA.replace("C1C4C1", "273BC1"));
    for command in ["decode", "explain"] {
        let text = run(&format!("{command} payroll.employee"), &record)
            .succeeds()
            .stdout;
        assert!(text.contains(r#""\u001B\u009BA""#), "{text}");
        assert!(!text.replace('\n', "").contains(char::is_control));
    }
}

#[test]
fn a_record_is_printed_before_the_input_ends_and_a_closed_pipe_is_quiet() {
    let folder = folder();
    let mut command = folder.command(&["decode", "payroll.employee", "--spec", "p.yaml"]);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&bytes(ADA)).unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), ADA_JSON);
    stdin.write_all(&bytes(ADA)).unwrap();
    drop(stdin);
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn json_lines_read_the_same_however_they_are_saved() {
    let text = format!("\u{FEFF}{ADA_JSON}  \r\n\r\n{ADA_JSON}");
    let wide = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [text.into_bytes(), wide] {
        assert_eq!(
            run("encode payroll.employee", saved).succeeds().bytes,
            bytes(&ADA.repeat(2))
        );
    }
}
