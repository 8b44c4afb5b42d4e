use std::sync::LazyLock;

use lommon_codegen::{Source, Specs};
use lommon_field::statement::{Error, ErrorKind::*};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

static SPECS: LazyLock<Specs> = LazyLock::new(|| {
    let source = Source::new("styles.yaml", include_str!("styles.yaml"));
    Specs::load(&[source]).unwrap_or_else(|error| panic!("{error}"))
});

fn all(grammar: &str, text: &str) -> Vec<Result<Value, Error>> {
    let grammar = SPECS.grammar(&format!("styles.{grammar}")).unwrap();
    let statements = grammar.statements(text.lines(), false);
    statements
        .map(|json| Ok(serde_json::from_str(&json?).unwrap()))
        .collect()
}

#[track_caller]
fn operands(grammar: &str, text: &str) -> Value {
    match &all(grammar, text)[..] {
        [Ok(statement)] => statement["operands"].clone(),
        other => panic!("{text}: {other:?}"),
    }
}

/// A card with a mark in column 72, and the start of the next up to column 15.
fn continued(card: &str) -> String {
    format!("{card:71}X\n{:15}", "")
}

#[test]
fn origins_are_told_apart() {
    for (written, origin) in [
        ("ROOT", json!("root")),
        ("S", json!({"supervisor": {"offset": 0}})),
        ("S+X'1003'", json!({"supervisor": {"offset": 0x1003}})),
        ("*-2K", json!({"next": {"offset": -2048}})),
        ("+16384", json!({"absolute": {"address": 16384}})),
        (
            "S4(P2)+16",
            json!({"symbol": {"symbol": "S4", "phase": "P2", "offset": 16}}),
        ),
        (
            "S(P2)",
            json!({"symbol": {"symbol": "S", "phase": "P2", "offset": null}}),
        ),
        (
            "ROOTS",
            json!({"symbol": {"symbol": "ROOTS", "phase": null, "offset": null}}),
        ),
    ] {
        let read = operands("link", &format!(" PHASE P1,{written},NOAUTO  A COMMENT"));
        assert_eq!(
            read,
            json!({"name": "P1", "origin": origin, "noauto": true})
        );
    }
}

#[test]
fn lists_come_in_several_styles() {
    assert_eq!(
        operands("link", " INCLUDE"),
        json!({"module": null, "sections": []})
    );
    assert_eq!(
        operands("link", " INCLUDE ,(A,B)"),
        json!({"module": null, "sections": ["A", "B"]})
    );
    assert_eq!(
        operands("link", " RENAMC A,B,C,D")["pairs"],
        json!([{"old": "A", "new": "B"}, {"old": "C", "new": "D"}])
    );
    assert_eq!(
        operands("link", " LIBRARY X(A,B),Y")["sources"],
        json!([{"file": "X", "members": ["A", "B"]}, {"file": "Y", "members": []}])
    );
    assert_eq!(
        operands("job", "// OPTION NOCALL,48C")["options"],
        json!(["nocall", "48c"])
    );
    assert_eq!(
        operands("macros", " FOPT CHANNELS=1")["channels"],
        json!([1])
    );
}

#[test]
fn an_operand_may_be_left_out_with_its_comma() {
    let expected = json!({
        "unit": {"programmer": {"number": 4}}, "device": {"address": {"address": 0x180}},
        "mode": null, "alternate": false, "temporary": true,
    });
    assert_eq!(operands("job", "// ASSGN SYS004,X'180',TEMP"), expected);
    assert_eq!(operands("job", "ASSGN SYS004,X'180',,,TEMP"), expected);
}

#[test]
fn keywords_follow_places_in_any_order() {
    let expected = json!({
        "level": 31, "oc": false, "channels": [1, 2], "teb": {"drives": {"count": 4}},
        "call": {"how": "nocall", "who": "A"},
    });
    assert_eq!(
        operands("macros", " FOPT 1F,TEB=4,CALL=NOCALL/A,CHANNELS=(1,2)"),
        expected
    );
    assert_eq!(
        operands("macros", "FOPT 1F,CHANNELS=(1,2),CALL=NOCALL/A,TEB=4"),
        expected
    );
}

#[test]
fn labels_comments_and_prefixes_are_reported() {
    let read = all("job", "* note\n\n// WAIT Mount tape 7\nPAUSE\n/&");
    let expected = [
        json!({"line": 3, "statement": "pause", "operands": {}, "prefixed": true, "comment": "Mount tape 7"}),
        json!({"line": 4, "statement": "pause", "operands": {}, "prefixed": false}),
        json!({"line": 5, "statement": "end_of_job", "operands": {}}),
    ];
    assert_eq!(read, expected.map(Ok));
    assert_eq!(
        all("macros", "SYS1 FOPT OC=YES")[0].as_ref().unwrap()["label"],
        "SYS1"
    );
}

#[test]
fn a_mark_continues_after_a_comma_or_within_a_value() {
    let read = operands("macros", &(continued(" FOPT OC=YES,   WHY") + "TEB=NO"));
    assert_eq!((&read["oc"], &read["teb"]), (&json!(true), &json!("no")));

    let read = operands("job", &(continued("// DLAB 'IT''S") + " HERE',0001"));
    let label = format!("IT'S{} HERE", " ".repeat(71 - 14));
    assert_eq!(read, json!({"label": label, "volume": 1}));
}

#[test]
fn typed_cards_read_as_clean_ones() {
    let clean = operands("link", " PHASE P1,S+X'1F'");
    for typed in [
        "\tphase\tp1,s+x'1f'  ",
        " PHASE P1,S+X\u{2019}1F\u{2019}",
        "\u{FEFF}\u{A0}PHASE P1,S+X'1F'\r",
        &format!("{:72}00000010", " PHASE P1,S+X'1F'"),
    ] {
        assert_eq!(operands("link", typed), clean, "{typed:?}");
    }
    assert_eq!(
        operands("link", &format!("{:72}SEQ00020", " INCLUDE"))["module"],
        Value::Null
    );
}

#[test]
fn each_fault_has_its_kind_place_and_cause() {
    let past = format!("{:>72}", "INCLUDE ABCD");
    let deep = format!(" INCLUDE {}", "(".repeat(40));
    let second = continued(" FOPT OC=YES,") + "TEB=MANY";
    for (grammar, text, kind, line, column, words) in [
        (
            "link",
            " PHAZE A,*",
            UnknownVerb,
            1,
            2,
            "did you mean `PHASE`",
        ),
        ("link", " PHASE A", Missing, 1, 9, "needs its origin"),
        (
            "link",
            " PHASE TOOLONGNAME,*",
            TooLong,
            1,
            8,
            "longer than 8",
        ),
        (
            "link",
            " PHASE A,TOOLONGNAME",
            TooLong,
            1,
            10,
            "longer than 8",
        ),
        (
            "link",
            " PHASE A,S+X'1G'",
            BadNumber,
            1,
            11,
            "X'hex digits'",
        ),
        ("link", " PHASE A,*+1O", BadNumber, 1, 11, "`+1O`"),
        (
            "link",
            " PHASE A,*+99999999999999999999",
            OutOfRange,
            1,
            11,
            "outside",
        ),
        (
            "link",
            " PHASE A,*,AUTO",
            BadValue,
            1,
            12,
            "expected NOAUTO",
        ),
        ("link", " PHASE A,*,NOAUTO,B", TooMany, 1, 19, "`B`"),
        ("link", " PHASE A,S+X'10", BadValue, 1, 13, "never closed"),
        ("link", " PHASE A.B,*", BadValue, 1, 9, "may not hold `.`"),
        (
            "link",
            " INCLUDE M,(A,B,C,D,E,F)",
            TooMany,
            1,
            23,
            "1 to 5, not 6",
        ),
        ("link", " INCLUDE M,A", BadValue, 1, 12, "in brackets"),
        ("link", " INCLUDE M,(A,,B)", Missing, 1, 15, "lacks a value"),
        ("link", " RENAMC A,B,C", BadValue, 1, 13, "old,new"),
        ("link", &past, PastLastColumn, 1, 72, "column 71"),
        ("link", &deep, BadValue, 1, 26, "16 deep"),
        ("job", "OPTION LINK", NotAStatement, 1, 1, "needs `//`"),
        ("job", " // OPTION LINK", NotAStatement, 1, 1, "column 1"),
        (
            "job",
            "// ALLOC F2=2K",
            NotAStatement,
            1,
            1,
            "takes no `//`",
        ),
        (
            "job",
            "// OPTION LINK,CATL",
            BadValue,
            1,
            16,
            "did you mean `CATAL`",
        ),
        ("job", "// ASSGN SYS4,UA", BadNumber, 1, 13, "3 digits"),
        (
            "job",
            "// ASSGN SYSLST,X'700'",
            OutOfRange,
            1,
            17,
            "X'0' to X'6FF'",
        ),
        (
            "job",
            "// ASSGN SYSLST,UA,X'90',ALT",
            Exclusive,
            1,
            26,
            "mode and alternate",
        ),
        ("job", "// DLAB ''", TooShort, 1, 9, "shorter"),
        ("job", "ALLOC", Missing, 1, 6, "F1 or F2"),
        ("job", "ALLOC F1=2K", Missing, 1, 7, "needs F2"),
        ("job", "ALLOC F2=3K", OutOfRange, 1, 10, "multiple of 2K"),
        ("job", "ALLOC F2=2K,F2=4K", Duplicate, 1, 13, "twice"),
        ("job", "ALLOC F2-2K", UnknownKeyword, 1, 7, "by `=`"),
        (
            "macros",
            " FOPT TAB=1",
            UnknownKeyword,
            1,
            7,
            "did you mean `TEB`",
        ),
        (
            "macros",
            " FOPT CHANNELS=1,2",
            UnknownKeyword,
            1,
            18,
            "in brackets",
        ),
        ("macros", " FOPT OC=", Missing, 1, 7, "no value"),
        (
            "macros",
            " FOPT OC=YES, TEB=1",
            Missing,
            1,
            14,
            "a blank ends the operands",
        ),
        (
            "macros",
            &continued(" FOPT OC=YES,"),
            Continuation,
            1,
            14,
            "column 16",
        ),
        ("macros", &second, BadValue, 2, 20, "NO or a decimal number"),
    ] {
        let error = all(grammar, text).remove(0).expect_err(text);
        assert_eq!(
            (error.kind, error.line, error.column),
            (kind, line, column),
            "{text}: {error}"
        );
        assert!(error.message.contains(words), "{text}: {error}");
    }
}

#[test]
fn a_card_that_is_no_continuation_is_read_as_a_statement() {
    let read = all("job", &format!("{:71}X\n// PAUSE", "// OPTION LINK,"));
    assert_eq!(read[0].as_ref().unwrap_err().cards.len(), 1);
    assert_eq!(read[1].as_ref().unwrap()["line"], 2);
}

#[test]
fn endless_continuation_is_refused() {
    let text =
        continued("// OPTION LINK,") + &format!("{:56}X\n{:15}", "CATAL,".repeat(9), "").repeat(80);
    assert_eq!(all("job", &text).remove(0).unwrap_err().kind, TooLong);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_cards_give_statements_or_faults_within_them(
        text in "((| PHASE | LIBRARY |// ASSGN |// DLAB |é FOPT )([SX1K(),'=+*é\t ]|TEB=| {28}){0,14}\n){1,3}"
    ) {
        for grammar in ["link", "job", "macros"] {
            for error in all(grammar, &text).into_iter().filter_map(Result::err) {
                prop_assert!((1..=text.lines().count()).contains(&error.line));
                prop_assert!(!error.cards.is_empty() && (1..=72).contains(&error.column));
            }
        }
    }
}
