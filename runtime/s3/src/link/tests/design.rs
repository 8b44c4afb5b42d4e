//! The overlay design. Sizes are chosen so that each case has one right answer.

use super::*;

fn main(callees: &[&str]) -> ObjectModule {
    routine("MAIN", 127, 60, callees)
}

fn leaf(name: &str, category: u8) -> ObjectModule {
    routine(name, category, 1000, &[])
}

fn design(statements: &str, modules: &[ObjectModule]) -> String {
    let link = linked(statements, modules);
    assert_eq!(complaints(&link), [""; 0]);
    layout(&link)
}

#[test]
fn modules_come_back_to_the_root_by_priority() {
    let modules = [
        main(&["A", "B", "C", "D"]),
        leaf("A", 30),
        leaf("B", 9),
        leaf("C", 20),
        leaf("D", 40),
    ];
    assert_eq!(
        design("OPTIONS CORE-Q01K", &modules),
        "MAIN | U A | U B | U C | U D"
    );
    assert_eq!(
        design("OPTIONS CORE-Q02K", &modules),
        "MAIN B | U A | U C | U D"
    );
    assert_eq!(
        design("OPTIONS CORE-Q03K", &modules),
        "MAIN B C | U A | U D"
    );
    assert_eq!(design("OPTIONS CORE-004K", &modules), "MAIN A B C D");
    let overridden = "OPTIONS CORE-Q02K;CATEGORY NAME-D,VALUE-8";
    assert_eq!(design(overridden, &modules), "MAIN D | U A | U B | U C");
}

#[test]
fn a_shared_module_is_copied_into_each_substructure() {
    let caller = |name| routine(name, 8, 700, &["H"]);
    let modules = [
        main(&["A", "B"]),
        caller("A"),
        caller("B"),
        routine("H", 8, 300, &[]),
    ];
    assert_eq!(
        design("OPTIONS CORE-Q01K", &modules),
        "MAIN | U A H | U B H"
    );
}

#[test]
fn small_overlays_merge_and_a_lone_one_dissolves() {
    let small = |name| routine(name, 8, 400, &[]);
    let modules = [
        main(&["A", "B", "C", "S"]),
        small("A"),
        leaf("B", 8),
        small("C"),
        routine("S", 2, 40, &[]),
    ];
    assert_eq!(
        design("OPTIONS CORE-H01K", &modules),
        "MAIN S | U A C | U B"
    );
}

#[test]
fn what_category_0_needs_is_in_the_root() {
    let modules = [
        main(&["Z", "B", "C"]),
        routine("Z", 0, 20, &["A"]),
        leaf("A", 8),
        leaf("B", 8),
        leaf("C", 8),
    ];
    assert_eq!(
        design("OPTIONS CORE-Q02K", &modules),
        "MAIN Z A | U B | U C"
    );
}

#[test]
fn a_dispatcher_moves_to_the_root_so_that_its_callees_can_be_overlaid() {
    let modules = [
        main(&["D"]),
        routine("D", 50, 30, &["A", "B", "C"]),
        leaf("A", 8),
        leaf("B", 8),
        leaf("C", 8),
    ];
    assert_eq!(
        design("OPTIONS CORE-H01K", &modules),
        "MAIN D | U A | U B | U C"
    );
}

#[test]
fn modules_without_io_live_beside_the_arithmetic_overlay() {
    let modules = [
        main(&["A", "B"]),
        routine("A", 8, 1000, &["IO", "C"]),
        routine("B", 8, 1000, &["IO"]),
        routine("IO", 2, 1000, &[]),
        routine("C", 8, 700, &["MATH"]),
        routine("MATH", 4, 250, &[]),
    ];
    let link = linked("OPTIONS CORE-H02K", &modules);
    assert_eq!(layout(&link), "MAIN | U A | U B | C C | S IO | S MATH");
    let module = link.load_module().unwrap();
    let table = &module.root().text[module.fetch_table_offset().unwrap().into()..];
    let entries = table.chunks(7).take(5).map(|entry| (entry[3], entry[6]));
    // The root takes two pages, the user area four and the arithmetic overlay one.
    let expected = [
        (0x12, 0x10),
        (0x12, 0x10),
        (0x17, 0x40),
        (0x16, 0x60),
        (0x16, 0x20),
    ];
    assert_eq!(Vec::from_iter(entries), expected);
}

#[test]
fn the_co_resident_area_can_be_a_second_level() {
    let caller = |name| routine(name, 8, 1000, &["X", "Y"]);
    let modules = [
        main(&["A", "B"]),
        caller("A"),
        caller("B"),
        leaf("X", 8),
        leaf("Y", 8),
    ];
    assert_eq!(
        design("OPTIONS CORE-Q02K", &modules),
        "MAIN | U A | U B | C X | C Y"
    );
}

#[test]
fn a_module_that_calls_the_mainline_is_not_overlaid() {
    let modules = [
        main(&["A", "B", "C"]),
        routine("A", 99, 1000, &["MAIN"]),
        leaf("B", 8),
        leaf("C", 8),
    ];
    assert_eq!(design("OPTIONS CORE-Q02K", &modules), "MAIN A | U B | U C");
}

#[test]
fn a_call_across_system_categories_is_made_safe_unless_the_user_set_them() {
    let modules = [
        main(&["A", "C"]),
        routine("A", 2, 1000, &["B"]),
        leaf("B", 3),
        leaf("C", 5),
    ];
    let link = linked("OPTIONS CORE-Q02K", &modules);
    assert_eq!(
        (layout(&link), ids(&link)),
        ("MAIN B | S A | S C".into(), vec!["OL901".into()])
    );
    let link = linked("OPTIONS CORE-Q02K;CATEGORY NAME-B,VALUE-8", &modules);
    assert_eq!(
        (layout(&link), ids(&link)),
        ("MAIN B | S A | S C".into(), vec!["OL029".into()])
    );
    let link = linked("OPTIONS CORE-Q01K;CATEGORY NAME-B,VALUE-6", &modules);
    assert_eq!(
        complaints(&link),
        ["OL036 W THE CALL FROM A TO B OVERLAYS A, WHICH AWAITS ITS RETURN"]
    );
}

#[test]
fn groups_are_obeyed_and_their_unsafe_calls_named() {
    let half = |name, callees| routine(name, 8, 500, callees);
    let modules = [
        main(&["A", "B", "C", "D"]),
        half("A", &[]),
        half("B", &[]),
        half("C", &["A"]),
        half("D", &[]),
    ];
    let safe = "OPTIONS CORE-Q01K;GROUP NAME-'A,C';GROUP NAME-'B,D'";
    assert_eq!(design(safe, &modules), "MAIN | U A C | U B D");
    let link = linked(
        "OPTIONS CORE-Q01K;GROUP NAME-'A,B';GROUP NAME-'C,D'",
        &modules,
    );
    assert_eq!(
        complaints(&link),
        ["OL036 W THE CALL FROM C TO A OVERLAYS C, WHICH AWAITS ITS RETURN"]
    );
}

#[test]
fn area_user_takes_a_module_out_of_the_system_area() {
    let modules = [main(&["A", "B"]), leaf("A", 2), leaf("B", 8)];
    let link = linked("OPTIONS CORE-Q01K;GROUP NAME-A,AREA-USER", &modules);
    assert_eq!(layout(&link), "MAIN | U A | U B");
}

#[test]
fn data_stays_in_the_root_unless_it_is_only_read_and_nothing_else_fits() {
    let user = |operands: &str| {
        assemble(&format!(
            "A:START 0;CATEGORY 8;EXTRN T;ST B+3,8;MVC {operands};B:B 0;X:DS CL1"
        ))
    };
    let table = assemble("T:START 0;CATEGORY 8;DS 990CL1");
    let with = |user| {
        [
            main(&["A", "B", "C"]),
            user,
            table.clone(),
            leaf("B", 8),
            leaf("C", 8),
        ]
    };
    assert_eq!(
        design("OPTIONS CORE-Q02K", &with(user("X(1),T"))),
        "MAIN A T | U B | U C"
    );
    let link = linked("OPTIONS CORE-Q01K", &with(user("X(1),T")));
    assert!(
        layout(&link).contains("A T") && ids(&link) == ["OL903"],
        "{}",
        layout(&link)
    );
    let link = linked("OPTIONS CORE-Q01K", &with(user("T(1),X")));
    assert!(
        layout(&link).starts_with("MAIN T") && ids(&link) == ["OL027"],
        "{}",
        layout(&link)
    );
}

#[test]
fn a_table_of_routines_gets_vectors_only_if_nothing_else_fits() {
    let main = assemble("MAIN:START 0;EXTRN A;EXTRN B;DC AL2(A);DC AL2(B)");
    let link = linked("OPTIONS CORE-Q01K", &[main, leaf("A", 8), leaf("B", 8)]);
    assert_eq!(
        (layout(&link), ids(&link)),
        ("MAIN | U A | U B".into(), vec!["OL902".into(); 2])
    );
}

#[test]
fn the_user_area_grows_until_the_overlays_can_be_numbered() {
    let names: Vec<String> = (0..600).map(|number| format!("M{number}")).collect();
    let callees: Vec<&str> = names.iter().map(String::as_str).collect();
    let leaf = routine("M", 8, 200, &[]);
    let mut modules = vec![routine("MAIN", 0, 3000, &callees)];
    modules.extend(names.iter().map(|name| ObjectModule {
        name: name.clone(),
        ..leaf.clone()
    }));
    let link = linked("OPTIONS CORE-012K", &modules);
    assert_eq!(complaints(&link), [""; 0]);
    assert!((2..=254).contains(&link.load_module().unwrap().overlays().len()));
}
