use super::*;

/// The stackers after a run of this kind that has no halt.
#[track_caller]
fn sorted(program: &[String], update: &[String], kind: Run) -> [Vec<String>; 4] {
    let done = run(program, update);
    assert!(done.halts.is_empty(), "{:?}", done.halts);
    assert_eq!(done.run, Some(kind));
    stackers(&done)
}

#[track_caller]
fn assert_halts(program: &[String], update: &[String], place: &str, words: &str) {
    let done = run(program, update);
    let halt = done.halts.first().expect("a halt").to_string();
    assert!(halt.starts_with(place) && halt.contains(words), "{halt}");
}

fn pick(cards: &[String], indexes: &[usize]) -> Vec<String> {
    indexes.iter().map(|&index| cards[index].clone()).collect()
}

/// The program deck with one card changed.
fn with(index: usize, card: String) -> Vec<String> {
    let mut program = program();
    program[index] = card;
    program
}

#[test]
fn a_sequence_check_sends_the_deck_to_stacker_4() {
    let end = ["/*".to_owned()];
    let junk = format!("{:93}186", "W0000");
    let input = [
        &program()[..3],
        std::slice::from_ref(&junk),
        &program()[3..],
        &end,
    ]
    .concat();
    let other = vec![end[0].clone(), junk, end[0].clone()];
    assert_eq!(
        sorted(&input, &end, Run::SequenceCheck),
        [other, vec![], vec![], program()]
    );
}

#[test]
fn the_audit_trail_has_modules_ptfs_and_counts() {
    let expected = "\
PROGRAM MAINTENANCE - SEQUENCE CHECK RUN

PROGRAM 5701-XX1
  COMPONENT A MODULE 10 LEVEL 00
    EXPECTED CARD COUNT 004  ACTUAL CARD COUNT 004
  COMPONENT A MODULE 30 LEVEL 00
    PTF 1 CARD 002 IS IN THE MODULE
    PTF 1 CARD 004 IS IN THE MODULE
    EXPECTED CARD COUNT 005  ACTUAL CARD COUNT 005
  COMPONENT A VERSION 01 LEVEL 00 TOTAL
    EXPECTED CARD COUNT 0009  ACTUAL CARD COUNT 0009";
    assert_eq!(run(&program(), &[]).audit_trail.join("\n"), expected);
}

#[test]
fn a_wrong_count_is_flagged_and_the_run_goes_on() {
    let mut short = program();
    short.remove(2);
    let done = run(&short, &[]);
    assert_eq!(
        done.audit_trail[4],
        "    EXPECTED CARD COUNT 004  ACTUAL CARD COUNT 003  *****"
    );
    assert!(
        done.halts[0]
            .to_string()
            .starts_with("program: line 1, columns 61-63")
    );
    assert!(
        done.halts[1]
            .to_string()
            .starts_with("program: line 1, columns 55-58")
    );
    assert_eq!(stackers(&done)[3], short);
}

#[test]
fn a_deck_out_of_order_halts_at_the_card() {
    for (index, wrong, place, words) in [
        (
            2,
            card("00A10003"),
            "line 3, columns 94-96",
            "expected card 002",
        ),
        (
            2,
            card("00A10001"),
            "line 3, columns 94-96",
            "after card 001",
        ),
        (2, card("00A30002"), "line 3, columns 91-93", "module 30"),
        (
            3,
            card("P1A10003"),
            "line 5, columns 94-96",
            "before the end card",
        ),
        (
            9,
            card("P2A30003"),
            "line 10, columns 94-96",
            "after card 004",
        ),
        (9, card("P2A30005"), "line 10, columns 94-96", "no end card"),
        (
            0,
            card("00A10001"),
            "line 1, columns 94-96",
            "expected a header",
        ),
        (
            0,
            header("00A10", 4, None, '0'),
            "line 1, column 64",
            "component header",
        ),
        (
            4,
            header("00A10", 5, None, '0'),
            "line 5, columns 92-93",
            "out of sequence",
        ),
        (
            4,
            header("00AZZ", 5, None, '0'),
            "line 5, columns 92-93",
            "out of sequence",
        ),
        (
            4,
            header("00B30", 5, None, '0'),
            "line 5, column 91",
            "component B",
        ),
        (
            4,
            header_of("OTHER", "00A30", 5, None, '0'),
            "line 5, columns 20-30",
            "OTHER",
        ),
    ] {
        assert_halts(
            &with(index, wrong),
            &[],
            &format!("program: {place}"),
            words,
        );
    }
}

#[test]
fn types_0_and_2_change_cards() {
    for (kind, level) in [('0', "01"), ('2', "00")] {
        let update = [
            header("00A10", 4, Some(10), kind),
            card("00A10999"),
            header(&format!("{level}A30"), 6, None, '0'),
            checked("NEW", &format!("{level}A30001")),
            checked("NEW", &format!("{level}A30004")),
            checked("NEW", &format!("{level}A30999")),
        ];
        let old = program();
        let new = [
            &update[..1],
            &old[1..3],
            &update[1..4],
            &old[6..8],
            &update[4..],
        ]
        .concat();
        let replaced = pick(&old, &[0, 3, 4, 5, 8, 9]);
        assert_eq!(
            sorted(&old, &update, Run::Update),
            [vec![], vec![], replaced, new]
        );
    }
}

#[test]
fn types_1_and_3_replace_and_add_modules() {
    for (kind, level) in [('1', "01"), ('3', "00")] {
        let update = [
            header(&format!("{level}A10"), 2, Some(8), kind),
            checked("NEW", &format!("{level}A10999")),
            header("00A20", 2, None, '1'),
            card("00A20999"),
            header(&format!("{level}A30"), 2, None, '1'),
            checked("NEW", &format!("{level}A30999")),
            header("00A40", 2, None, '1'),
            card("00A40999"),
        ];
        let old = program();
        let (ptfs, replaced) = (pick(&old, &[6, 8]), pick(&old, &[0, 1, 2, 3, 4, 5, 7, 9]));
        assert_eq!(
            sorted(&old, &update, Run::Update),
            [vec![], ptfs, replaced, update.to_vec()]
        );
    }
}

#[test]
fn an_update_finds_its_program_among_several() {
    let other = |name| [header_of(name, "00A10", 2, Some(2), '0'), card("00A10999")];
    let old = [&other("FIRST")[..], &program(), &other("LAST")].concat();
    let update = [
        header("00A10", 4, Some(11), '0'),
        header("00A40", 2, None, '1'),
        card("00A40999"),
    ];
    let new = [
        &old[..2],
        &update[..1],
        &old[3..12],
        &update[1..],
        &old[12..],
    ]
    .concat();
    assert_eq!(sorted(&old, &update, Run::Update)[3], new);
}

#[test]
fn an_update_that_does_not_fit_halts() {
    let first = |level: &str, kind| header(&format!("{level}A10"), 4, Some(9), kind);
    for (update, place, words) in [
        (
            vec![first("00", '0'), card("00A10001")],
            "line 1, columns 89-90",
            "need a new",
        ),
        (
            vec![first("00", '1')],
            "line 1, columns 89-90",
            "need a new",
        ),
        (vec![first("01", '2')], "line 1, columns 89-90", "must keep"),
        (vec![first("01", '3')], "line 1, columns 89-90", "must keep"),
        (vec![first("01", '4')], "line 1, column 85", "update type"),
        (
            vec![first("01", '1'), card("01A10001")],
            "line 2, columns 94-96",
            "no end card",
        ),
        (
            vec![first("00", '2'), header("00A30", 5, None, '2')],
            "line 2, column 85",
            "0 or 1",
        ),
        (
            vec![first("00", '2'), header("00A20", 5, None, '0')],
            "line 2, columns 91-93",
            "no module 20",
        ),
        (
            vec![first("00", '2'), header("00A05", 2, None, '1')],
            "line 2, columns 92-93",
            "sequence",
        ),
        (
            vec![first("00", '2'), card("00A10002"), card("00A10001")],
            "line 3, columns 94-96",
            "sequence",
        ),
        (
            vec![header_of("OTHER", "01A10", 4, Some(9), '0')],
            "line 1, columns 20-30",
            "OTHER",
        ),
        (
            vec![header("01A30", 5, None, '0')],
            "line 1, columns 1-96",
            "starts with",
        ),
    ] {
        assert_halts(&program(), &update, &format!("update: {place}"), words);
    }
}

#[test]
fn ptfs_replace_cards_or_go_outside_the_body() {
    let ids = ["P2A10002", "P2A10007", "P2A30004", "P2A30005"];
    let (ptfs, old) = (ids.map(card), program());
    let update = [&[ptf_header("0100", 'A')], &ptfs[..]].concat();
    let new = [&old[..2], &ptfs[..2], &old[3..8], &ptfs[2..], &old[9..]].concat();
    let expected = [vec![], pick(&update, &[0]), pick(&old, &[2, 8]), new];
    assert_eq!(sorted(&old, &update, Run::PtfInsert), expected);
    let printed = run(&old, &update).audit_trail.join("\n");
    assert!(
        printed.contains("PTF 1 CARD 004 DELETED\n    CARD 004 REPLACED"),
        "{printed}"
    );
}

#[test]
fn a_ptf_that_does_not_fit_halts() {
    for (level, component, ids, place, words) in [
        ("0101", 'A', "P2A10001", "line 1, columns 13-16", "level 01"),
        (
            "0100",
            'B',
            "P2A10001",
            "line 2, column 91",
            "no PTF header",
        ),
        (
            "0100",
            'A',
            "P2A20001",
            "line 2, columns 91-93",
            "not in the program deck",
        ),
        ("0100", 'A', "01A10001", "line 2, column 89", "P here"),
    ] {
        let update = [ptf_header(level, component), card(ids)];
        assert_halts(&program(), &update, &format!("update: {place}"), words);
    }
}

#[test]
fn eb_phases_share_an_id_and_are_not_in_the_component_count() {
    let phase = |name| {
        [
            header_of(name, "00GEB", 2, None, '1'),
            checked(name, "00GEB999"),
        ]
    };
    let first = [header("00GAA", 2, Some(4), '0'), card("00GAA999")];
    let last = [header("00GFA", 2, None, '0'), card("00GFA999")];
    let old = [first.clone(), phase("5701-XX1"), last.clone()].concat();
    let update = [phase("SUBRA"), phase("SUBRB")].concat();
    let new = [&old[..4], &update, &last].concat();
    assert_eq!(
        sorted(&old, &update, Run::EbInsert),
        [vec![], vec![], vec![], new]
    );
    assert_halts(&program(), &update, "update: line 1", "component G");
    assert_halts(
        &old,
        &[phase("SUBRA"), last].concat(),
        "update: line 3",
        "EB insert",
    );
}

#[test]
fn the_last_columns_of_a_ptf_header_and_an_end_of_file_are_not_looked_at() {
    let header = checked("P5701-XX1   0100A", "PTF00001");
    let end = format!("{:88}00000010", "/*");
    let update = [header.clone(), card("P2A10001"), end.clone()];
    let [other, headers, replaced, _] = sorted(&program(), &update, Run::PtfInsert);
    assert_eq!(
        [other, headers, replaced],
        [[end], [header], [card("00A10001")]]
    );
}

#[test]
fn an_update_file_of_other_cards_halts() {
    let update = ["", "NOT AN UPDATE", "/*"].map(String::from);
    assert_halts(&program(), &update, "update: line 2", "starts with");
}
