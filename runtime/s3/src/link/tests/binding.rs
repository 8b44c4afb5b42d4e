//! Names, commons and relocation.

use super::*;

fn root(link: &Link) -> (String, Vec<u16>) {
    let root = link.load_module().unwrap().root();
    (
        lommon_field::hex::encode(&root.text),
        root.relocations.clone(),
    )
}

#[test]
fn each_kind_of_rld_gets_its_address() {
    let main = assemble("MAIN:START X'100';EXTRN E;DC AL2(*);DC AL2(E);DC AL2(E-1)");
    let other = assemble("OTHER:START X'40';ENTRY E;DC XL1'AA';E:DC XL1'BB'");
    let link = linked("", &[main, other]);
    assert_eq!(root(&link), ("100010071006AABB".to_owned(), vec![1, 3, 5]));
}

#[test]
fn a_weak_extrn_brings_nothing_in_and_stays_zero() {
    let main = assemble("MAIN:START 0;WXTRN A;WXTRN B;EXTRN C;DC AL2(A);DC AL2(B);DC AL2(A+2)");
    let library = [
        "A:START 0;DC XL1'0A'",
        "B:START 0;DC XL1'0B'",
        "C:START 0;EXTRN B;DC XL1'0C'",
    ];
    let link = link_with("", &[main], &library.map(assemble));
    assert_eq!(root(&link), ("0000100700020C0B".to_owned(), vec![3]));
}

#[test]
fn commons_come_first_and_take_their_greatest_length() {
    let main = assemble("MAIN:START 0;EXTRN A;L:LCOMMON 1;G:COMMON 2;DC AL2(G);DC AL2(L)");
    let other = assemble("A:START 0;G:COMMON 3;L:LCOMMON 2;DC AL2(L+1)");
    let link = linked("", &[main, other]);
    assert_eq!(root(&link).0, "0000000000100010031004");
    let module = link.load_module().unwrap();
    assert_eq!(
        (module.start_address(), module.attributes().common()),
        (0x1005, true)
    );
}

#[test]
fn a_module_can_ask_for_a_boundary() {
    let modules = [
        routine("MAIN", 0, 20, &["A", "B"]),
        routine("A", 128, 10, &[]),
        routine("B", 0, 10, &[]),
    ];
    let addresses = |statements| {
        Vec::from_iter(
            linked(statements, &modules)
                .modules()
                .iter()
                .map(|m| m.address),
        )
    };
    assert_eq!(addresses(""), [0x1000, 0x1100, 0x110A]);
    assert_eq!(
        addresses("CATEGORY NAME-B,VALUE-128"),
        [0x1000, 0x1100, 0x1200]
    );
}

#[test]
fn equate_redirects_references_before_autolink() {
    let library = [
        routine("A", 0, 10, &[]),
        routine("X", 0, 10, &[]),
        routine("Y", 0, 10, &[]),
    ];
    let main = [routine("MAIN", 0, 20, &["A", "B"])];
    let layout = |statement| layout(&link_with(statement, &main, &library));
    assert_eq!(layout("EQUATE OLDNAME-'A,B',NEWNAME-'Y,X'"), "MAIN Y X");
    assert_eq!(layout("EQUATE OLDNAME-'A,B',NEWNAME-X"), "MAIN X");
}

#[test]
fn a_name_on_a_statement_need_not_start_with_a_letter() {
    let module = ObjectModule {
        name: "_EXIT".to_owned(),
        ..routine("X", 0, 10, &[])
    };
    assert_eq!(
        layout(&link_with("INCLUDE NAME-_EXIT", &[], &[module])),
        "_EXIT"
    );
}

#[test]
fn phase_and_options_fill_the_directory_entry() {
    let modules = [routine("MAIN", 0, 20, &["A"]), routine("A", 0, 10, &[])];
    let phase = "PHASE NAME-P,LINKADD-S+X'200',RETAIN-P,RLD-NO";
    let link = linked(
        &format!("{phase};OPTIONS CORE-Q04K,LEVEL-7,ENTRY-A,ATTR-'CPR,DED'"),
        &modules,
    );
    let entry = link.load_module().unwrap().entry();
    assert_eq!(
        (entry.name.as_str(), entry.link_address, entry.start_address),
        ("P", 0x1200, 0x1214)
    );
    assert_eq!(
        (entry.core_size, entry.level, entry.attributes.0),
        (17, 7, 0x9040)
    );
    assert_eq!(root(&link).1, []);
}

#[test]
fn a_program_that_passes_ffff_is_linked_at_zero() {
    let link = linked("PHASE LINKADD-X'FF00'", &[routine("MAIN", 0, 257, &[])]);
    assert_eq!(
        (ids(&link), link.modules()[0].address),
        (vec!["OL904".to_owned()], 0)
    );
}

#[test]
fn each_error_condition_has_its_message() {
    let main = |callees| routine("MAIN", 0, 20, callees);
    let leaf = |name, category| routine(name, category, 10, &[]);
    let common = assemble("MAIN:START 0;ENTRY E;G:COMMON 2;DS CL1;E:DS CL1");
    let large = |name| routine(name, 0, 40_000, &[]);
    let two = vec![main(&["A", "B"]), leaf("A", 2), leaf("B", 8)];
    for (statements, modules, expected) in [
        ("", vec![main(&[]), leaf("A", 0)], "OL016 W MODULE A"),
        (
            "",
            vec![main(&["A"])],
            "OL021 T UNRESOLVED EXTRN A IN MODULE MAIN",
        ),
        ("", vec![], "OL022 T"),
        ("OPTIONS ENTRY-X", vec![main(&[])], "OL025 T ENTRY LABEL X"),
        (
            "",
            vec![main(&["A", "B"]), large("A"), large("B")],
            "OL026 T PROGRAM MAIN NEEDS 80020",
        ),
        ("OPTIONS CORE-001K", vec![large("A")], "OL027 W"),
        ("GROUP NAME-'A,B'", two.clone(), "OL031 W MODULE A"),
        ("GROUP NAME-X", vec![main(&[])], "OL032 W X ON THE GROUP"),
        (
            "CATEGORY NAME-X,VALUE-9",
            vec![main(&[])],
            "OL032 W X ON THE CATEGORY",
        ),
        (
            "EQUATE OLDNAME-X,NEWNAME-Y",
            vec![main(&[])],
            "OL032 W X ON THE EQUATE",
        ),
        ("GROUP NAME-A", two.clone(), "OL033 W"),
        ("GROUP NAME-B;GROUP NAME-B", two, "OL034 W B"),
        (
            "",
            vec![main(&[]), main(&[])],
            "OL035 T DUPLICATE NAME MAIN",
        ),
        ("EQUATE OLDNAME-A,NEWNAME-'X,Y'", vec![main(&[])], "OL038 T"),
        ("OPTIONS ENTRY-E", vec![common], "OL042 T"),
        ("INCLUDE NAME-X", vec![], "OL900 T INCLUDED MODULE X"),
        ("", vec![assemble("MAIN:START 0")], "OL907 T"),
        ("PHASE NAME-A UNIT-R1", vec![main(&[])], "OL910 W UNIT-R1"),
        (
            "PHASE NAME-A ,UNIT-R1 X",
            vec![main(&[])],
            "OL910 W UNIT-R1",
        ),
        ("PHASE NAME-A NAME-B", vec![main(&[])], "OL910 W NAME-B"),
        (
            "OPTIONS ATTR-MRO A RE-RUN",
            vec![main(&[])],
            "OL911 W ATTRIBUTE MRO",
        ),
    ] {
        let link = linked(statements, &modules);
        let found = complaints(&link);
        assert!(
            found.len() == 1 && found[0].starts_with(expected),
            "{expected}: {found:?}"
        );
        assert_eq!(
            link.load_module().is_none(),
            expected[5..].starts_with(" T")
        );
        assert_eq!(link.work_files().unwrap().len(), 7);
    }
}

#[test]
fn an_unresolved_name_is_reported_once_with_those_who_want_it() {
    let modules = ["A", "B", "C", "D", "E", "F", "G", "H"].map(|name| routine(name, 0, 20, &["X"]));
    let messages = linked("", &modules).messages();
    assert_eq!(
        Vec::from_iter(messages.iter().map(ToString::to_string)),
        ["A.obj: OL021 T UNRESOLVED EXTRN X IN MODULE A (also in B, C, D, E, F and 2 more)"]
    );
}
