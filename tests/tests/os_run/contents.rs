//! LINK, XCTL, LOAD, DELETE, IDENTIFY, SYNCH and ATTACH (chapters 2 and 4).

use super::*;

/// Counts its calls in itself, and so shows whether it is a fresh copy.
const COUNTER: (&str, &str, &str) = ("COUNTER", " L 15,N; LA 15,1(15); ST 15,N", "N DC F'0'");

/// Returns nothing but where it lies, in register 0.
const WHERE: &str = " L 1,SAVED+4; MVC 20(4,1),16(1)";

#[test]
fn link_fetches_a_fresh_copy_unless_one_is_loaded() {
    let body = " LINK EP=COUNTER; LINK EP=COUNTER; IS 15,1; LOAD EP=COUNTER; LR 2,0;\
                ; LOAD EPLOC=NAME; SR 2,0; IS 2,0; LINK EP=COUNTER; LINK EPLOC=NAME; IS 15,2;\
                ; DELETE EP=COUNTER; IS 15,0; LINK EP=COUNTER; IS 15,3; DELETE EP=COUNTER;\
                ; DELETE EP=COUNTER; IS 15,4; LINK EP=COUNTER; IS 15,1";
    log(&[("MAIN", body, "NAME DC CL8'COUNTER'"), COUNTER]);
}

#[test]
fn linked_programs_go_low_and_loaded_ones_high() {
    let body = " LINK EP=A; LR 2,0; LINK EP=B; SR 0,2; IS 0,0; S 2,=A(LAST+32); SRL 2,6; IS 2,0;\
                ; LOAD EP=A; SRL 0,12; IS 0,255";
    log(&[
        ("MAIN", body, " LTORG;LAST DS 0D"),
        ("A", WHERE, ""),
        ("B", WHERE, ""),
    ]);
}

#[test]
fn xctl_returns_to_the_caller_of_its_issuer() {
    let routines = [
        (
            "MAIN",
            " LINK EP=A,PARAM=(N),VL=1; IS 15,7; WTL 'BACK'",
            "N DC F'7'",
        ),
        (
            "A",
            " LR 2,1; WTO 'A'; LR 1,2; L 13,SAVED+4; XCTL (2,12),EP=B",
            "",
        ),
        ("B", " L 2,0(1); WTO 'B'; L 15,0(2)", ""),
    ];
    assert_eq!(log(&routines), "A;B;BACK");
}

#[test]
fn the_tcb_heads_the_queue_of_request_blocks() {
    let body = " L 2,16; L 2,0(2); L 2,4(2); L 3,0(2); L 4,0(3); IS 4,C'SUB '; LA 4,32(3); IS 4,SUB;\
                ; L 3,28(3); L 4,0(3); IS 4,C'MAIN'; S 2,28(3); IS 2,0";
    log(&[("MAIN", " LINK EP=SUB", ""), ("SUB", body, "")]);
}

#[test]
fn an_identified_entry_lasts_as_long_as_its_module() {
    let sub = " IDENTIFY EP=INNER,ENTRY=INNER; IS 15,0; IDENTIFY EP=INNER,ENTRY=INNER; IS 15,4;\
               ; IDENTIFY EP=INNER,ENTRY=DONE; IS 15,20; IDENTIFY EP=MAIN,ENTRY=INNER; IS 15,8;\
               ; IDENTIFY EP=LOW,ENTRY=16; IS 15,12; LINK EP=INNER; IS 15,9; WTO 'FOUND'";
    let (end, log) = run(&[
        ("MAIN", " LINK EP=SUB; LINK EP=INNER", ""),
        ("SUB", sub, "INNER LA 15,9; BR 14"),
    ]);
    assert_eq!(log, "FOUND", "{end}");
    assert!(end.to_string().contains("S806"), "{end}");
}

#[test]
fn a_module_that_deletes_itself_is_freed_when_it_exits() {
    let body = " GETMAIN R,LV=8; LR 2,1; LOAD EP=SUB; LINK EP=SUB; GETMAIN R,LV=8; SR 2,1; IS 2,8";
    log(&[("MAIN", body, ""), ("SUB", " DELETE EP=SUB; IS 15,0", "")]);
}

#[test]
fn synch_keeps_the_callers_registers() {
    assert_holds(
        " LA 5,1; SYNCH SUB; IS 15,6; IS 5,1",
        "SUB LA 5,2; LA 15,6; BR 14",
    );
}

#[test]
fn attach_posts_its_ecb_and_then_runs_its_exit() {
    let main = " ATTACH EP=SUB,ECB=E,ETXR=EXIT; WTO 'MAIN'; WAIT ECB=E; L 2,E; IS 2,X'4000000C'";
    let data = "E DC F'0';EXIT WTO 'EXIT'; BR 14";
    let routines = [("MAIN", main, data), ("SUB", " WTO 'SUB'; LA 15,12", "")];
    assert_eq!(log(&routines), "SUB;EXIT;MAIN");
}

#[test]
fn what_cannot_be_fetched_ends_the_task() {
    assert_abends("S806", " LOAD EP=NOTHING", "");
    assert_abends("S806", " XCTL EP=NOTHING", "");
    assert_abends("S80A", " LINK EP=MAIN", " DS 4000F");
    assert_abends("S906", "AGAIN LOAD EP=MAIN; B AGAIN", "");
    assert_abends("S206", " L 0,=X'00F00000'; LOAD EPLOC=(0)", "");
}

#[test]
fn a_module_may_pass_the_size_that_a_halfword_counts() {
    let main = routine("MAIN", " LINK EP=BIG; LINK EP=BIG", "");
    let library = library(&[
        &main,
        " NAME MAIN",
        "BIG CSECT; LA 15,3; BR 14; DS 150000F; END",
        " NAME BIG",
    ]);
    assert_eq!(run_with(&library, Options::default()).0, End::Returned(3));
}
