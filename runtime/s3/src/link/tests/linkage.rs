//! Calls that the RLDs alone do not explain.

use super::*;

/// A mainline that calls A, B and C, and then has a routine of this source with the entry HELP.
fn main_with(helper: &str) -> ObjectModule {
    assemble(&format!(
        "MAIN:START 0;ENTRY HELP;EXTRN A,B,C;NEXT:B A;B B;B C;B 4;DC XL1'84';HELP:{helper}"
    ))
}

/// The link of that mainline, with A calling its routine, in room for two of the three.
fn helped(helper: &str, more: &[ObjectModule]) -> Link {
    let modules = [
        main_with(helper),
        routine("A", 20, 1000, &["HELP"]),
        routine("B", 8, 1000, &[]),
        routine("C", 9, 1000, &[]),
    ];
    linked("OPTIONS CORE-H02K", &[&modules, more].concat())
}

#[test]
fn an_overlay_may_call_a_routine_of_the_mainline_that_calls_no_user_module() {
    for helper in [
        "ST BACK+3,8;BACK:B 0",
        "ST BACK+3,8;B 4;DC XL1'85';BACK:B *",
        "ST SAVE,8;LOOP:CLI SAVE,0;JE OUT;B LOOP;SAVE:DS CL2;OUT:L SAVE,16",
        "ST BACK+3,8;B INNER;BACK:B 0;INNER:ST DONE+3,8;DONE:B 0",
        "B 4;DC XL1'84'",
    ] {
        let link = helped(helper, &[]);
        assert_eq!(layout(&link), "MAIN B | U A | U C", "{helper}");
        assert_eq!(complaints(&link), [""; 0]);
    }
}

#[test]
fn a_caller_stays_in_the_root_if_the_mainlines_routine_may_load_an_overlay() {
    for helper in [
        "ST BACK+3,8;B C;BACK:B 0",
        "ST BACK+3,8;BE NEXT;BACK:B 0",
        "ST BACK+3,8;B INNER;B C;BACK:B 0;INNER:ST DONE+3,8;DONE:B 0",
        "ST BACK+3,8;B 0(,2);BACK:B 0",
        "ST BACK+3,8;L BACK,16;BACK:B 0",
        "B 0",
    ] {
        let link = helped(helper, &[]);
        assert_eq!(layout(&link), "MAIN A | U B | U C", "{helper}");
    }
}

#[test]
fn the_calls_of_the_mainlines_routine_count_as_its_callers() {
    let modules = [
        main_with("ST BACK+3,8;EXTRN IO;B IO;BACK:B 0"),
        routine("A", 2, 1000, &["HELP"]),
        routine("B", 5, 1000, &[]),
        routine("C", 6, 1000, &[]),
        routine("IO", 3, 1000, &[]),
    ];
    let link = linked("OPTIONS CORE-H02K", &modules);
    assert_eq!(layout(&link), "MAIN IO | S A | S B | S C");
    assert_eq!(ids(&link), ["OL901"]);
}

#[test]
fn an_unused_extrn_of_the_mainline_is_no_call() {
    let declaring = |name| {
        let mut module = routine(name, 8, 1000, &[]);
        module.externals = routine(name, 8, 20, &["HELP"]).externals;
        module
    };
    let modules = [
        main_with("B NEXT"),
        declaring("A"),
        declaring("B"),
        declaring("C"),
    ];
    let link = linked("OPTIONS CORE-H01K", &modules);
    assert_eq!(layout(&link), "MAIN | U A | U B | U C");
}

#[test]
fn a_routine_that_returns_through_an_index_register_cannot_overlay_its_caller() {
    let modules = [
        main_with("DS CL1"),
        assemble(
            "A:START 0;CATEGORY 20;EXTRN P;ST BACK+3,8;LA BACK,1;LA P,2;B 0(,2);BACK:B 0;DS 980CL1",
        ),
        assemble("P:START 0;CATEGORY 8;EXTRN Q;B Q;B 0(,1)"),
        routine("Q", 30, 1000, &[]),
        routine("B", 8, 1000, &[]),
        routine("C", 8, 1000, &[]),
    ];
    let link = linked("OPTIONS CORE-H02K", &modules);
    assert_eq!(layout(&link), "MAIN P Q | U A | U B | U C");
    assert_eq!(complaints(&link), [""; 0]);
}

#[test]
fn a_program_that_does_not_fit_is_told_what_fills_its_root() {
    let kernel = ["Y", "Z"].map(|name| routine(name, 0, 1000, &[]));
    let messages = helped("B NEXT", &kernel).messages();
    let found = messages.iter().find(|found| found.message.id == "OL027");
    let hint = found.and_then(|found| found.hint.as_deref()).unwrap();
    assert!(
        hint.ends_with(
            "; Y and 1 more are in category 0 or needed by it; A is on a path to the mainline"
        ),
        "{hint}"
    );
}
