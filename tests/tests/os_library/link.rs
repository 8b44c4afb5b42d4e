//! Block and scatter modules. Every expected address is worked out from the source beside it.

use lommon_os::fetch;
use lommon_os::link::Options;

use super::*;

const MAIN: &str =
    "MAIN START 256; EXTRN DATA; DC V(SUB),A(DATA+2),A(GO);GO DC AL3(MAIN),X'FF'; END GO";
const SUB: &str = "SUB CSECT; ENTRY DATA; EXTRN MAIN; DC A(SUB-MAIN);DATA DC F'7',A(DATA); END";
const BOTH_AT_20000: &str =
    "00020010 00020016 0002000C 020000FF 00000010 00000007 00020014 00000000";

fn with_library(label: Option<&str>, content: &[u8]) -> Options {
    let mut options = Options::default();
    options.libraries.add(label, "library", content).unwrap();
    options
}

#[test]
fn constants_of_every_kind_are_relocated() {
    let module = link(&[MAIN, SUB]);
    let mut area = [0xEE; 32];
    assert_eq!(fetch::block(&module, 0x20000, &mut area), Ok(0x2000C));
    assert_eq!(words(&area), BOTH_AT_20000);
    assert_eq!(module.name(), "MAIN");
}

#[test]
fn a_module_must_fit_its_storage() {
    let module = link(&[MAIN, SUB]);
    for (address, room) in [(0, 31), (0xFF_FFE8, 32), (u32::MAX, 32)] {
        let error = fetch::block(&module, address, &mut vec![0; room]).unwrap_err();
        assert!(matches!(error, fetch::Error::NoRoom { .. }));
    }
}

#[test]
fn long_text_keeps_constants_that_lie_across_records() {
    let module = link(&["BIG CSECT; DC X'EE'; DC 6000AL4(BIG+5); END"]);
    let area = storage(&module, 0xFFFE, &[1]);
    assert_eq!(area[1..24001], [0, 1, 0, 3].repeat(6000));
}

#[test]
fn many_small_sections_keep_their_text() {
    let sections = (0..200).map(|n| format!("S{n} CSECT; DC F'{n}',A(S{n});"));
    let module = link(&[&(String::from_iter(sections) + " END")]);
    let area = storage(&module, 0x1000, &[1]);
    for n in 0..200 {
        assert_eq!(
            (word(&area, 8 * n), word(&area, 8 * n + 4)),
            (n, 0x1000 + 8 * n)
        );
    }
}

#[test]
fn entry_and_alias_choose_where_to_start() {
    let statements = " ENTRY SUB; ENTRY MAIN; ALIAS DATA,OTHER; NAME PROG";
    let content = xmit(&[MAIN, SUB, statements]);
    let library = lommon_os::library::Library::read("a.xmi", &content).unwrap();
    for (name, entry) in [("PROG", 0x10), ("data", 0x14), ("OTHER", 0x10)] {
        let module = library.require(name).unwrap();
        assert_eq!(
            (module.entry(), module.member_name(), module.member_entry()),
            (entry, "PROG", 0x10)
        );
    }
    assert_refused(
        &[MAIN, SUB, " ENTRY NOWHERE"],
        "input3: line 1: the entry point NOWHERE",
    );
}

#[test]
fn the_first_section_of_a_name_counts() {
    let again = "SUB CSECT; ENTRY LOST;LOST DC 9F'1';MORE CSECT; DC A(SUB+4); END";
    let module = link(&[MAIN, SUB, again]);
    assert_eq!(places(&module), "MAIN/1@0 SUB/1@10 MORE/1@20");
    assert_eq!(word(&storage(&module, 0, &[1]), 0x20), 0x14);
    let twice = "X CSECT; ENTRY DATA;DATA DC F'1'; END";
    assert_eq!(
        messages(&[MAIN, SUB, twice], &Options::default()),
        ["IEW0241"]
    );
}

#[test]
fn common_takes_its_greatest_length_or_a_section_of_its_name() {
    let first = "A CSECT; DC A(X,Y); COM;X DS F;BLOCK COM; DS F;Y DS F; END";
    let second = "B CSECT; DC A(X); COM;X DS 5F; END";
    let module = link(&[first, second]);
    assert_eq!(places(&module), "A/1@0 B/1@8 $BLANKCOM/1@10 BLOCK/1@28");
    assert_eq!(
        words(&storage(&module, 0, &[1])[..12]),
        "00000010 0000002C 00000010"
    );
    let preset = link(&[first, "BLOCK CSECT; DC 2F'9'; END"]);
    assert_eq!(places(&preset), "A/1@0 BLOCK/1@8 $BLANKCOM/1@10");
    assert_eq!(
        messages(&[first, "BLOCK CSECT; DC F'9'; END"], &Options::default()),
        ["IEW0552"]
    );
}

#[test]
fn unresolved_constants_stay_as_assembled() {
    let source = "A CSECT; WXTRN WEAK; EXTRN GONE; DC A(WEAK,GONE+3); END";
    let mut options = Options::default();
    assert_eq!(messages(&[source], &options), ["IEW0132"]);
    assert!(!link(&[source]).attributes().executable());
    assert_eq!(
        messages(&[source, " LIBRARY (GONE)"], &options),
        ["IEW0461"]
    );
    options.no_call = true;
    let module = link_with(&[source], &options);
    assert!(module.attributes().executable());
    assert_eq!(words(&storage(&module, 0x8000, &[1])), "00000000 00000003");
}

#[test]
fn libraries_are_called_for_what_is_missing() {
    let unused = "UNUSED CSECT; DC F'0'; END";
    let decks = [deck(unused), deck(SUB)].concat();
    for content in [decks, xmit(&[unused, " NAME UNUSED", SUB, " NAME SUB"])] {
        let module = link_with(&[MAIN], &with_library(None, &content));
        assert_eq!(words(&storage(&module, 0x20000, &[1])), BOTH_AT_20000);
    }
}

#[test]
fn the_library_statement_chooses_among_libraries() {
    let mut options = with_library(None, &deck("SUB CSECT; DC F'1'; END"));
    options
        .libraries
        .add(Some("new"), "new.obj", &deck("SUB CSECT; DC F'2'; END"))
        .unwrap();
    for (statement, value) in [("*", 1), (" LIBRARY NEW(SUB)", 2), (" INCLUDE NEW", 2)] {
        let module = link_with(&["A CSECT; DC V(SUB); END", statement], &options);
        assert_eq!(word(&storage(&module, 0, &[1]), 8), value);
    }
    assert_refused(&[" INCLUDE NEW"], "no library is called NEW");
    assert_refused(&[" INCLUDE NEW(SUB)"], "no library holds SUB");
}

#[test]
fn a_load_module_links_again_with_a_new_section() {
    let options = with_library(Some("OLD"), &xmit(&[MAIN, SUB]));
    let same = link_with(&[" INCLUDE OLD(MAIN)"], &options);
    assert_eq!(words(&storage(&same, 0x20000, &[1])), BOTH_AT_20000);
    assert_eq!(same.entry(), 0xC);
    let newer = "SUB CSECT; ENTRY DATA;DATA DC F'8'; END";
    let module = link_with(&[newer, " INCLUDE OLD(MAIN)"], &options);
    let expected = "00000008 00000000 00001000 00001002 00001014 001008FF";
    assert_eq!(words(&storage(&module, 0x1000, &[1])), expected);
}

#[test]
fn change_and_replace_edit_the_next_module() {
    let two = "A CSECT; DC A(B+1),V(C);B CSECT; DC F'1'; END";
    let rest = "D CSECT; DC F'2';E CSECT; DC F'3'; END";
    let module = link(&[" REPLACE B(D); CHANGE C(E),A(Z)", two, rest]);
    assert_eq!(places(&module), "Z/1@0 D/1@8 E/1@10");
    assert_eq!(words(&storage(&module, 0, &[1])[..8]), "00000009 00000010");
    assert_refused(&[" CHANGE Q(R)", two], "the next module has no symbol Q");
}

#[test]
fn scatter_sections_are_relocated_each_by_its_own_factor() {
    let mut options = Options::default();
    options.attributes = options.attributes.with_scatter(true);
    let module = link_with(&[MAIN, SUB], &options);
    let mut storage = vec![0; 0x200];
    assert_eq!(
        fetch::scatter(&module, &[0x100, 0x40], &mut storage),
        Ok(0x10C)
    );
    assert_eq!(
        words(&storage[0x100..0x110]),
        "00000040 00000046 0000010C 000100FF"
    );
    assert_eq!(words(&storage[0x40..0x4C]), "FFFFFF40 00000007 00000044");
    let overlap = fetch::scatter(&module, &[0x100, 0x108], &mut storage);
    assert_eq!(
        overlap,
        Err(fetch::Error::Overlap("MAIN".into(), "SUB".into()))
    );
    let block = fetch::scatter(&link(&[MAIN, SUB]), &[0x100, 0x40], &mut storage);
    assert_eq!(block, Err(fetch::Error::NotScatter("MAIN".into())));
}

#[test]
fn statements_are_continued_and_their_faults_placed() {
    let continued = format!("{:71}X;{:15}TWO", " alias one,", "");
    assert_eq!(link(&[MAIN, SUB, &continued]).aliases().len(), 2);
    assert_refused(&[MAIN, "* fine; OVERLAI A"], "input2: line 2, column 2");
    assert_refused(&[" NAME A"], "no object module");
    assert_refused(&["* nothing"], "no object module");
    assert_refused(&[MAIN, SUB, ""], "input3: the file is empty");
}

#[test]
fn sizes_beyond_the_limits_are_refused() {
    let big = |name| format!("{name} CSECT; DC X'01'; ORG *+9000000; END");
    assert_refused(&[&big("A"), &big("B")], "16 MB");
    let many = ["A", "B", "C", "D", "E", "F", "G", "H"].map(big);
    assert_refused(&many.each_ref().map(String::as_str), "at most 64 MB");
}
