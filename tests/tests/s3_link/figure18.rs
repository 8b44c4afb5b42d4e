//! The link of SY21-0530 Figure 18, and its dump in Figure 19. The modules in `figure18/` have the
//! figure's names, lengths and categories, and made-up contents.

use serde_json::Value;

use super::*;

fn expected() -> Value {
    serde_json::from_str(include_str!("figure18/expected.json")).unwrap()
}

#[test]
fn the_addresses_and_sizes_are_the_figures() {
    let (found, expected) = (link_figure18(&scratch!(), &["--json"]).json(), expected());
    for key in ["name", "entry", "core_used", "non_overlay_size", "sectors"] {
        assert_eq!(found[key], expected[key], "{key}");
    }
    let modules = |link: &Value| {
        let row = |module: &Value| {
            ["name", "address", "length", "overlay"].map(|key| module[key].clone())
        };
        Vec::from_iter(link["modules"].as_array().unwrap().iter().map(row))
    };
    assert_eq!(modules(&found), modules(&expected));
    let messages = found["messages"].as_array().unwrap().iter();
    let warnings = messages
        .filter(|message| message["severity"] == "W")
        .map(|message| message["id"].clone());
    assert_eq!(Value::from_iter(warnings), expected["warnings"]);
}

#[test]
fn the_fetch_table_and_the_vectors_are_those_of_the_dump() {
    let found = link_figure18(&scratch!(), &["--json"]).json();
    let from_table = &found["segments"][0]["text"].as_str().unwrap()[2 * (0x25D9 - 0x1300)..];
    let expected = expected();
    let entries = expected["fetch_table_first_six_bytes"]
        .as_array()
        .unwrap()
        .iter();
    let flagged = entries.zip(["10", "10", "60", "60", "20"]);
    let table: String = flagged
        .map(|(entry, flags)| format!("{}{flags}", entry.as_str().unwrap()))
        .collect();
    let vectors = ["012700", "02270A", "033000", "043000", "04304F", "053000"];
    let vectors = vectors
        .map(|target| format!("340825D0C0872566{target}"))
        .concat();
    assert_eq!(from_table, format!("{table}FF{vectors}"));
}

#[test]
fn the_load_module_has_its_entry_its_sectors_and_the_tables_offset() {
    let scratch = scratch!();
    link_figure18(&scratch, &["-o", "cb1.load"]);
    let file = scratch.read("cb1.load");
    assert_eq!(file.len(), (1 + 44) * 256);
    let entry = &scratch
        .pipe(&["decode", "s3.directory_entry"], &file[..21])
        .json_lines()[0];
    let fields = [
        "text_sectors",
        "link_address",
        "rld_offset",
        "start_address",
        "core_size",
    ];
    assert_eq!(
        fields.map(|key| entry[key].as_u64().unwrap()),
        [20, 0x1300, 0x3F, 0x149C, 32]
    );
    let stream = &file[256 + 0x263F - 0x1300..];
    let end = stream.iter().position(|&byte| byte == 0xFF).unwrap();
    assert_eq!(stream[end + 1..end + 3], [0x12, 0xD9]);
}

#[test]
fn the_map_has_the_figures_lines() {
    let map = link_figure18(&scratch!(), &[]).stdout;
    let lines: Vec<String> = map
        .lines()
        .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
        .collect();
    for line in [
        "OVERLAY LINKAGE EDITOR CORE USAGE MAP AND CROSS REFERENCE LIST 01/30/76",
        "24FF 0 TRACE 0067 103 MAIN MAIN50 MAIN60",
        "2566 OVLFRTN 00D9 217",
        "301D 3 S 2 $$SRBR 0079 121 $$CSOP",
        "31F0 3 S 2 $$SRBP 002F 47 $$SRUA $$SRSB",
        "304F $CB002 MAIN MAIN50 MAIN60",
        "OL100 I THE TOTAL CORE USED BY CB1 IS 8192 DECIMAL",
        "OL101 I THE START CONTROL ADDRESS OF THIS MODULE IS 149C.",
        "OL102 I THE NON-OVERLAY CORE SIZE IS 10217 DECIMAL",
        "OL027 W PROGRAM WILL NOT FIT IN THE CORE SIZE SPECIFIED",
        "OL104 I TOTAL NUMBER OF LIBRARY SECTORS REQUIRED IS 44",
    ] {
        assert!(
            lines.iter().any(|found| found == line),
            "no {line} in\n{map}"
        );
    }
}
