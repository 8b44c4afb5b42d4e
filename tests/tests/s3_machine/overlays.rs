//! Finding overlays in a dump and in the trace.

use lommon_tests::{Scratch, scratch};
use serde_json::json;

use crate::{link, lommon};

/// MAIN calls FIRST and then SECOND, which share an area. SECOND fails at its fifth byte.
fn failing_program() -> Scratch {
    let scratch = scratch!();
    let main = "MAIN START 0\n EXTRN FIRST\n EXTRN SECOND\n B FIRST\n B SECOND\n END\n";
    let first = "FIRST START 0\n CATEGORY 8\n ST BACK+3,8\nBACK B 0\n DS 6CL250\n END\n";
    let second = "SECOND START 0\n CATEGORY 8\n LA 0,1\n DC XL1'FF'\n DS 6CL250\n END\n";
    link(&scratch, "// OPTIONS CORE-2K", &[main, first, second]);
    scratch
}

#[test]
fn a_dump_shows_the_overlay_and_the_module_in_which_the_program_stopped() {
    let scratch = failing_program();
    lommon(&scratch, "s3 exec prog.load --at 4000 --save-storage dump").fails(&["at 4104"]);
    let found = lommon(&scratch, "s3 overlays dump prog.load --map prog.map --json")
        .succeeds()
        .json();
    let present = [0, 1, 2].map(|number| found["segments"][number]["in_storage"].clone());
    assert_eq!(present, [true, false, true]);
    assert_eq!(found["fetch_table"], 0x4000 + 8 + 0x73);
    assert_eq!(
        found["stopped"],
        json!({"address": 0x4104, "overlay": 2, "module": "SECOND", "offset": 4})
    );

    let run = lommon(&scratch, "s3 overlays dump prog.load").succeeds();
    assert!(
        run.stdout
            .contains("stopped at 4104, 0004 bytes into overlay 2"),
        "{}",
        run.stdout
    );
}

#[test]
fn the_map_may_be_the_links_json() {
    let scratch = failing_program();
    let json = lommon(
        &scratch,
        "s3 link link.ocl 0.obj 1.obj 2.obj --origin 1000 --json",
    );
    scratch.write("prog.json", json.succeeds().stdout);
    lommon(&scratch, "s3 exec prog.load --save-storage dump").fails(&[]);
    let listing = |map| {
        lommon(&scratch, &format!("s3 overlays dump prog.load --map {map}"))
            .succeeds()
            .stdout
    };
    assert!(listing("prog.json").contains("SECOND+0004 in overlay 2"));
    assert_eq!(listing("prog.json"), listing("prog.map"));
}

#[test]
fn the_trace_names_modules_and_overlay_loads() {
    let run = lommon(
        &failing_program(),
        "s3 exec prog.load --trace --map prog.map",
    );
    run.fails(&[
        "1000 MAIN+0000",
        "OVLFRTN+",
        "overlay 1 loaded at 1100",
        "1104 FIRST+0004",
        "1104 SECOND+0004",
    ]);
}

#[test]
fn a_dump_or_a_map_of_something_else_is_refused() {
    let scratch = failing_program();
    scratch.write("zeros", [0; 0x8000]);
    scratch.write("short", [0; 0x100]);
    scratch.write("other.map", "9000 0 OTHER 0010 16\n");
    lommon(&scratch, "s3 overlays zeros prog.load").fails(&["zeros", "fetch table is not at 107B"]);
    lommon(&scratch, "s3 overlays short prog.load").fails(&["short", "256 bytes", "ends at 109F"]);
    lommon(&scratch, "s3 overlays zeros prog.load --map link.ocl")
        .fails(&["link.ocl", "no core usage map"]);
    lommon(&scratch, "s3 overlays zeros prog.load --map other.map").fails(&["not the map of PROG"]);
}
