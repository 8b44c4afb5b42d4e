//! `lommon spec`.

use crate::{folder, run};

#[test]
fn list_has_the_names_that_scripts_depend_on() {
    let list = folder().run(&["spec", "list"]).succeeds().stdout;
    let names: Vec<_> = list
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    for name in [
        "s3.options",
        "s3.object",
        "s3.lommon",
        "s3.fetch_table_entry",
        "s360.object",
        "s3.ocl",
        "s3.olink",
    ] {
        assert!(names.contains(&name), "{name}");
    }
}

#[test]
fn check_reports_the_faults_of_every_file() {
    let folder = folder();
    folder
        .run(&["spec", "check", "p.yaml", "./p.yaml"])
        .succeeds();
    let spec = String::from_utf8(folder.read("p.yaml")).unwrap();
    folder.write(
        "bad/a.yaml",
        spec.replace("scale", "scael").replace("at: 25", "at: 24"),
    );
    folder.write("bad/b.yml", "spec: [\n");
    let words = [
        "a.yaml:16:",
        "did you mean `scale`",
        "`balance` overlaps `hired`",
        "byte 26",
        "b.yml:",
    ];
    folder.run(&["spec", "check", "bad"]).fails(&words);
    folder
        .run(&["spec", "check", "absent.yaml"])
        .fails(&["absent.yaml"]);
}

#[test]
fn an_unknown_format_is_wrong_usage_with_a_suggestion() {
    for (wanted, meant) in [
        ("s3.optoins", "s3.options"),
        ("employee", "payroll.employee"),
    ] {
        let run = run(&format!("decode {wanted}"), []);
        assert_eq!(run.status, Some(2));
        assert!(
            run.stderr.contains(&format!("did you mean `{meant}`")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn exported_specs_can_be_edited_and_used() {
    let folder = folder();
    folder.run(&["spec", "export", "mine"]).succeeds();
    let spec = String::from_utf8(folder.read("mine/s3/object.yaml")).unwrap();
    folder.write(
        "mine/s3/object.yaml",
        spec.replace("name: start_address", "name: begin"),
    );
    let decode = ["decode", "s3.object", "--spec", "mine/s3"];
    assert_eq!(
        folder.pipe(&decode, [0xC5; 64]).succeeds().json()["begin"],
        0xC5C5
    );
    folder
        .run(&["spec", "export", "mine"])
        .fails(&["object.yaml", "nothing was written"]);
}

#[test]
fn the_examples_are_written_out() {
    let folder = folder();
    folder.run(&["examples", "here"]).succeeds();
    assert_eq!(
        folder.read("here/payroll/payroll.yaml"),
        folder.read("p.yaml")
    );
    folder
        .run(&["s3", "run", "here/report/report.ocl"])
        .succeeds();
}

#[test]
fn rust_and_schema_are_printed() {
    let folder = folder();
    let rust = folder.run(&["spec", "rust", "p.yaml"]).succeeds().stdout;
    assert!(rust.contains("pub fn wage(self) -> field::Result<field::Decimal>"));
    let schema = folder.run(&["spec", "schema"]).succeeds().json();
    assert_eq!(schema["required"], serde_json::json!(["spec"]));
    assert_eq!(schema["$defs"]["Field"]["additionalProperties"], false);
}
