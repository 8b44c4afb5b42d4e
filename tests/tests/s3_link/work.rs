//! `--work`, read back through the specs.

use serde_json::Value;

use super::*;

fn decode(scratch: &Scratch, format: &str, file: &str) -> Vec<Value> {
    let arguments = [
        "decode",
        &format!("s3.{format}"),
        &format!("work/{file}.bin"),
    ];
    scratch.run(&arguments).succeeds().json_lines()
}

#[test]
fn lommon_and_the_lists_describe_figure_18() {
    let scratch = scratch!();
    link_figure18(&scratch, &["--work", "work"]);
    let lommon = &decode(&scratch, "lommon", "lommon")[0];
    let fields = ["overlays", "core_used", "fetch_table_offset"];
    assert_eq!(
        fields.map(|key| lommon[key].as_u64().unwrap()),
        [5, 8192, 0x12D9]
    );
    assert_eq!(lommon["errors"]["does_not_fit"], true);

    let lists = ["pre_auto", "autolink", "cross_reference", "sort", "overlay"];
    let source = lists
        .map(|list| decode(&scratch, &format!("{list}_segment"), list))
        .concat();
    let at = |pointer: &Value| &source[pointer.as_u64().unwrap() as usize];
    assert_eq!(at(&lommon["autolink_list"])["name"], "MAIN");
    assert_eq!(at(&lommon["last_delimiter"])["head"]["kind"], "end_of_list");

    let overlay = &source[lommon["overlay_list"].as_u64().unwrap() as usize..];
    let subrtn = overlay
        .iter()
        .rfind(|entry| entry["head"]["kind"] == "module")
        .unwrap();
    assert_eq!(
        ["overlay", "address", "length"].map(|key| subrtn[key].as_u64().unwrap()),
        [5, 0x3000, 250]
    );
    assert_eq!(at(&subrtn["cross_reference"])["name"], "SUBRTN");
    let call = overlay
        .iter()
        .find(|entry| entry["true_address"] == 0x270A)
        .unwrap();
    assert_eq!(
        (call["address"].as_u64(), &call["head"]["by_vector"]),
        (Some(0x2608), &true.into())
    );
    assert_eq!(at(&call["sort_entry"])["length"], 2114);

    let records = decode(&scratch, "object", "work");
    let text = subrtn["work_address"].as_u64().unwrap() as usize;
    assert_eq!(records[text - 1]["fields"][0]["name"], "SUBRTN");
}

#[test]
fn a_work_file_links_to_the_same_program() {
    let scratch = scratch!();
    let first = link_figure18(&scratch, &["--work", "work", "--json"]).json();
    assert_eq!(
        link(&scratch, "work/work.bin --json").succeeds().json()["segments"],
        first["segments"]
    );
}

#[test]
fn a_failed_link_shows_its_switches() {
    let scratch = two_modules();
    scratch.write(
        "link.ocl",
        "// OPTIONS ENTRY-NONE\n// CATEGORY NAME-SUB,VALUE-9\n// END\n",
    );
    link(&scratch, "main.obj link.ocl --library lib --work work").fails(&["OL025"]);
    let errors = &decode(&scratch, "lommon", "lommon")[0]["errors"];
    assert!(errors["terminal"] == true && errors["entry_not_found"] == true);
    let entry = &decode(&scratch, "pre_auto_segment", "pre_auto")[0];
    assert!(entry["name"] == "SUB" && entry["category"] == 9 && entry["original_category"] == 0);
}
