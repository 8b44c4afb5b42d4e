//! $OLINK as a step.

use super::*;

/// MAIN on F1, and a routine that it calls on both F1 and R1.
fn modules(callee: &str) -> String {
    let on = |unit: &str| assembly(&source(callee, &format!("={unit}"), None), unit);
    assembly(&source("MAIN", "=MAIN", Some(callee)), "F1") + &on("F1") + &on("R1")
}

#[test]
fn the_user_pack_is_searched_first_but_not_for_system_names() {
    let scratch = scratch!();
    for (callee, statements, expected) in [
        ("SUB", " INCLUDE NAME-MAIN", "F1"),
        ("SUB", " INCLUDE NAME-MAIN; OPTIONS UPACK-R1", "R1"),
        ("$SUB", " INCLUDE NAME-MAIN; OPTIONS UPACK-R1", "F1"),
        (
            "$SUB",
            " INCLUDE NAME-MAIN; INCLUDE NAME-$SUB,UNIT-R1",
            "R1",
        ),
    ] {
        let job = modules(callee)
            + &ocl(&format!(
                " LOAD $OLINK,F1; RUN;{statements}; END; LOAD MAIN,F1; RUN"
            ));
        assert_eq!(said(&run(&scratch, job, "").succeeds()), [expected, "MAIN"]);
    }
}

#[test]
fn punched_modules_are_linked_and_loaded_from_the_card_stream() {
    let scratch = scratch!();
    let punch =
        assembly(&source("MAIN", "=MAIN", Some("SUB")), "F1").replace("NOLIST", "DECK,NOOBJ");
    assert!(
        run(&scratch, &punch, "")
            .succeeds()
            .stderr
            .contains("--stackers")
    );
    run(&scratch, &punch, "--stackers r").succeeds();
    let deck = |folder: &str| {
        String::from_utf8(scratch.read(&format!("{folder}/stacker4.cards"))).unwrap()
    };
    let link = assembly(&source("SUB", "=SUB", None), "F1")
        + &ocl(" LOAD $OLINK,F1; RUN; PHASE PUNCH-YES");
    let link = |deck: &str| format!("{link}{deck}{}", ocl(" END; LOAD MAIN,F1; RUN"));
    run(&scratch, link(&deck("r")), "--stackers o").fails(&["halt HC"]);
    assert_eq!(
        said(&run(&scratch, ocl(" LOAD *; RUN") + &deck("o"), "").succeeds()),
        ["SUB", "MAIN"]
    );
    run(
        &scratch,
        link(
            &deck("r")
                .replacen("\nT", "\nT9", 1)
                .replace("0003\n", "003\n"),
        ),
        "",
    )
    .fails(&["halt 62"]);
}

#[test]
fn a_permanent_entry_is_replaced_only_on_request() {
    let scratch = scratch!();
    let link = |text: &str, retain: &str| {
        let statements =
            format!(" LOAD $OLINK,F1; RUN; PHASE RETAIN-{retain}; INCLUDE NAME-P; END");
        assembly(&source("P", text, Some("")), "F1") + &ocl(&statements)
    };
    let job = |retain| link("=OLD", "P") + &link("=NEW", retain) + &ocl("/&; LOAD P,F1; RUN");
    assert_eq!(
        said(&run(&scratch, job("T"), "").fails(&["halt 6H"])),
        ["OLD"]
    );
    assert_eq!(
        said(&run(&scratch, job("P"), "").fails(&["halt 6E"])),
        ["OLD"]
    );
    assert_eq!(
        said(&run(&scratch, job("P"), "--reply 6E=0").succeeds()),
        ["NEW"]
    );
    assert_eq!(said(&run(&scratch, job("R"), "").succeeds()), ["NEW"]);
}

#[test]
fn the_operator_may_go_on_without_a_module() {
    let job = modules("SUB")
        + &ocl(" LOAD $OLINK,F1; RUN; INCLUDE NAME-'NONE,MAIN'; END; LOAD MAIN,F1; RUN");
    assert_eq!(
        said(&run(&scratch!(), job, "--reply 63=0").succeeds()),
        ["F1", "MAIN"]
    );
}
