//! Decimals that were never filled in.

use crate::{ADA, bytes, run};

const RECORD: &str = "4040 00 5C FFFF";
const JSON: &str =
    r#"{"amount":null,"amounts":[null,0.5],"_amounts_bytes":"005C","year":null,"decade":null}"#;

#[test]
fn fillers_read_as_null_and_are_kept() {
    let json = run("decode features.unfilled", bytes(RECORD)).succeeds();
    assert_eq!(json.stdout.trim_end(), JSON);
    let record = run("encode features.unfilled", JSON).succeeds();
    assert_eq!(record.bytes, bytes(RECORD));
    let csv = run("decode features.unfilled --to csv", bytes(RECORD)).succeeds();
    assert_eq!(csv.stdout.lines().last(), Some(",,0.5,,"));
}

#[test]
fn a_number_and_null_can_take_each_others_place() {
    let edited = JSON.replace("[null,0.5]", "[-0.1,null]");
    let record = run("encode features.unfilled", edited).succeeds();
    assert_eq!(record.bytes, bytes("4040 1D 40 FFFF"));
}

#[test]
fn a_field_that_is_only_partly_blank_is_an_error() {
    run("decode features.unfilled", bytes("4000 00 5C FFFF")).fails(&["`amount`", "X'4000'"]);
}

#[test]
fn without_null_if_the_error_points_to_it() {
    let record = bytes(&ADA.replace("0123450C", "40404040"));
    run("decode payroll.employee", record).fails(&["`wage`", "null_if: blanks"]);
}
