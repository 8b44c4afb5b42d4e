//! Libraries, AUTOLINK and faulty statements.

use super::*;

/// Links the statements and then `main.obj`, with the folder `lib`.
fn link(scratch: &Scratch, statements: &str) -> lommon_tests::Run {
    scratch.write("link.txt", statements);
    scratch.run(&[
        "dos",
        "link",
        "link.txt",
        "main.obj",
        "--library",
        "lib",
        "--json",
    ])
}

fn with_library() -> Scratch {
    let scratch = scratch!();
    assemble(&scratch, "main.obj", "MAIN CSECT\n DC V(Z9),V(IJA)\n END\n");
    assemble(&scratch, "lib/1.obj", "Z9 CSECT\n DC V(ZA)\n END\n");
    assemble(&scratch, "lib/2.obj", "IJA CSECT\n DC X'11'\n END\n");
    assemble(
        &scratch,
        "lib/3.obj",
        "ZA CSECT\n DC X'22'\nZB CSECT\n DC X'33'\n END\n",
    );
    scratch.write("lib/notes.txt", "not a deck");
    scratch
}

/// Makes a library module of statements alone.
fn control_module(scratch: &Scratch, name: &str, statements: &str) {
    let cards = lommon_media::cards::Format::COLUMNS_80
        .read("", format!(" CATALR {name}\n{statements}").as_bytes());
    let mut deck: Vec<u8> = cards
        .unwrap()
        .iter()
        .flat_map(|card| card.bytes().to_vec())
        .collect();
    deck.extend(lommon_s360::object::Module::default().to_bytes().unwrap());
    scratch.write(&format!("lib/{name}.deck"), deck);
}

fn texts(result: &Value) -> Vec<&str> {
    let phases = result["phases"].as_array().unwrap().iter();
    phases
        .map(|phase| phase["text"].as_str().unwrap())
        .collect()
}

#[test]
fn autolink_takes_modules_in_ebcdic_order_until_none_is_wanted() {
    let result = link(&with_library(), " PHASE P,S").succeeds().json();
    let text = "0000201000002008 1100000000000000 0000201800000000 2200000000000000 33";
    assert_eq!(texts(&result), [text.replace(' ', "")]);
}

#[test]
fn noauto_leaves_references_unresolved() {
    for statements in [" PHASE P,S,NOAUTO", " action noauto\r\n phase p,s\r\n"] {
        let result = link(&with_library(), statements).succeeds().json();
        assert_eq!(texts(&result), ["0000000000000000"]);
        assert_eq!(result["warnings"][0], "002 UNRESOLVED ADDRESS CONSTANTS");
    }
}

#[test]
fn only_an_ij_module_is_taken_again_for_a_later_phase() {
    let statements = " PHASE P1,S\n INCLUDE IJA\n INCLUDE Z9\n PHASE P2,+X'3000'";
    let result = link(&with_library(), statements).succeeds().json();
    assert_eq!(texts(&result)[1], "000020080000300811");
}

#[test]
fn a_list_of_sections_reaches_into_nested_modules() {
    let scratch = with_library();
    control_module(&scratch, "OUTER", " INCLUDE ZA");
    let result = link(
        &scratch,
        " PHASE P1,S\n INCLUDE OUTER,(ZB)\n PHASE P2,*,NOAUTO",
    )
    .succeeds()
    .json();
    assert_eq!(texts(&result)[0], "33");
}

#[test]
fn faults_in_library_modules_have_their_numbers() {
    let scratch = with_library();
    control_module(&scratch, "SELF", " INCLUDE SELF");
    control_module(&scratch, "LISTED", " INCLUDE ZA,(ZB)");
    assert_eq!(ids(&link(&scratch, " INCLUDE SELF").json()), ["2132I"]);
    assert_eq!(
        ids(&link(&scratch, " INCLUDE LISTED,(ZA)").json()),
        ["2133I"]
    );
    control_module(&scratch, "IJA", " PHASE X,*");
    fs::remove_file(scratch.path("lib/2.obj")).unwrap();
    assert_eq!(ids(&link(&scratch, "").json()), ["2125I"]);
}

/// The numbers are those that IBM's tape editor gives.
#[test]
fn each_faulty_statement_has_ibms_number() {
    let wide = format!("{:64}PHASE P9,*", "");
    let faults = [
        ("PHASE P,*", "2100I"),
        (" PHASE P,+XYZ", "2102I"),
        (" PHASE P,+X'12G'", "2102I"),
        (" PHASE P,A(P1", "2110I"),
        (" INCLUDE ,", "2110I"),
        (" INCLUDE A,B", "2110I"),
        (" INCLUDE A,(B", "2110I"),
        (" INCLUDE A,(TOOLONGNAME)", "2111I"),
        (" PHASE P,TOOLONGNAME", "2111I"),
        (" PHASE", "2112I"),
        (" PHASE ,*", "2112I"),
        (" PHASE P,", "2112I"),
        (" PHASE P,*+", "2112I"),
        (" PHASE P,(A)", "2112I"),
        (" PHASE P,-8", "2112I"),
        (&wide, "2113I"),
        (" PHASE P,*,FOO", "2115I"),
        (" PHASE P,*,", "2115I"),
        (" PHASE P,*,NOAUTO,X", "2115I"),
        (" PHASE P,ROOT+8", "2122I"),
        (" PHASE P,12", "2122I"),
        (" PHASE P,S-20000", "2124I"),
    ];
    let run = link(&with_library(), &faults.map(|(card, _)| card).join("\n"));
    assert_eq!(ids(&run.json()), faults.map(|(_, id)| id));
    run.fails(&["link.txt: line 1: 2100I", "column 1"]);
}

#[test]
fn a_job_that_assembles_is_sent_to_dos_run() {
    let job = "// JOB A\n// OPTION LINK\n// EXEC ASSEMBLY\n END\n/*\n// EXEC LNKEDT\n/&\n";
    let run = scratch!()
        .pipe(&["dos", "link", "--json"], job)
        .fails(&["line 3", "dos run"]);
    assert!(run.json()["error"].is_string());
}

#[test]
fn a_dropped_section_still_rounds_its_phase_up_to_a_doubleword() {
    let statements = " PHASE P1,S\n INCLUDE IJA\n INCLUDE IJA\n PHASE P2,*,NOAUTO";
    let result = link(&with_library(), statements).succeeds().json();
    assert_eq!(texts(&result)[0], "1100000000000000");
}

#[test]
fn an_origin_looks_past_a_reference_that_is_still_unresolved() {
    let scratch = scratch!();
    assemble(&scratch, "a.obj", "IJA CSECT\n DC X'11'\n END\n");
    assemble(&scratch, "b.obj", "B CSECT\n DC V(IJA)\n END\n");
    scratch.write("2.txt", " PHASE P2,*");
    scratch.write("3.txt", " PHASE P3,IJA+32");
    let run = scratch.run(&[
        "dos", "link", "a.obj", "2.txt", "b.obj", "3.txt", "b.obj", "--json",
    ]);
    assert_eq!(run.succeeds().json()["phases"][2]["low"], 0x2020);
}

#[test]
fn an_entry_point_in_private_code_is_refused() {
    let scratch = with_library();
    assemble(&scratch, "main.obj", " ENTRY E\nE DC F'1'\n END\n");
    assert_eq!(ids(&link(&scratch, "").json()), ["2142I"]);
}

#[test]
fn a_module_that_a_list_has_read_ahead_is_not_read_again() {
    let scratch = with_library();
    scratch.write(
        "link.txt",
        " PHASE P1,S\n INCLUDE ,(ZB)\n PHASE P2,*\n INCLUDE IJA",
    );
    let run = scratch.run(&[
        "dos",
        "link",
        "link.txt",
        "lib/3.obj",
        "--library",
        "lib",
        "--json",
    ]);
    assert_eq!(texts(&run.succeeds().json()), ["33", "11"]);
}
