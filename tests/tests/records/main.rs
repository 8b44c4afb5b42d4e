//! `decode`, `encode`, `explain` and the `spec` commands. The bytes are worked out by hand.

mod framing;
mod nulls;
mod payroll;
mod scripts;
mod specs;

use lommon_tests::{Scratch, project_file, scratch};

const ADA: &str =
    "000007 C1C4C1404040404040404040 0123450C F6F9F0F7F3F0 FFFE 82 0001000200030004 00FF 0000";
const ADA_JSON: &str = r#"{"number":7,"name":"ADA","wage":1234.50,"hired":690730,"hired_year":"69","balance":-2,"status":{"active":true,"shift":"night"},"quarters":[1,2,3,4],"badge":"00FF"}"#;

fn bytes(hex: &str) -> Vec<u8> {
    lommon_field::hex::decode(hex).unwrap()
}

/// A folder with the payroll spec as `p.yaml`, and the spec of every feature as `f.yaml`.
fn folder() -> Scratch {
    let folder = scratch!();
    let copy = |from| std::fs::read(project_file(from)).unwrap();
    folder.write("p.yaml", copy("examples/payroll/payroll.yaml"));
    folder.write("f.yaml", copy("tests/generated/specs/features.yaml"));
    folder
}

/// Runs `lommon` with these words, both specs and this input.
fn run(words: &str, input: impl AsRef<[u8]>) -> lommon_tests::Run {
    let words = format!("{words} --spec p.yaml --spec f.yaml");
    folder().pipe(&words.split(' ').collect::<Vec<_>>(), input)
}
