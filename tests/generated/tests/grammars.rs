//! For every grammar: the compiled parser and the one that pest_vm runs read each card alike.

use lommon_codegen::{Source, Specs};
use lommon_field::statement::Grammar;
use lommon_field::statement::table::{Absent, Prefix, Statement, Table, Type};
use lommon_generated_tests::{grammar_names, styles};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const CARDS_PER_STATEMENT: usize = 40;

/// Values in the shapes that control statements use, some of them slightly wrong.
#[rustfmt::skip]
const VALUES: &[&str] = &[
    "A", "$SUB1", "TOOLONGNAME", "1", "12", "0256", "9X", "2K", "Q04K", "X'80'", "X'180'(1)", "X'G'",
    "S+X'10'", "*-8", "+0", "A(B)", "A(B,C)", "S4(P2)+16", "10(5)", "A.B", "A.ALL", "NO/A", "YES",
    "SYS004", "01/30/76", "013076", "10XX0011", "'A,B'", "'IT''S'", "(A,B)", "(1,2)", "R1", "",
];

#[test]
fn built_in_grammars() {
    let sources = lommon_specs::SOURCES.iter();
    let sources: Vec<_> = sources
        .map(|(_, name, text)| Source::new(*name, *text))
        .collect();
    let specs = Specs::load(&sources).unwrap();
    include!(concat!(env!("OUT_DIR"), "/built_in_grammars.rs"));
}

#[test]
fn grammars_with_every_feature_and_awkward_names() {
    let paths = [
        "specs/grammar_names.yaml",
        "../../codegen/tests/grammar/styles.yaml",
    ];
    let specs = Specs::load(&paths.map(|path| Source::read(path).unwrap()).concat()).unwrap();
    check(&specs, "styles.link", &styles::link::GRAMMAR);
    check(&specs, "styles.job", &styles::job::GRAMMAR);
    check(&specs, "styles.macros", &styles::macros::GRAMMAR);
    check(&specs, "grammar_names.self", &grammar_names::self_::GRAMMAR);
    check(
        &specs,
        "grammar_names.value",
        &grammar_names::value::GRAMMAR,
    );
}

fn check<S>(specs: &Specs, name: &str, compiled: &Grammar<S>) {
    let direct = specs.grammar(name).unwrap().reader();
    let table = direct.table();
    assert_eq!(compiled.reader().table(), table, "{name}");
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut accepted = 0;
    for statement in table.statements.iter() {
        for _ in 0..CARDS_PER_STATEMENT {
            let card = card(table, statement, &mut random);
            let expected = direct.parse(1, [&card]);
            assert_eq!(
                compiled.reader().parse(1, [&card]),
                expected,
                "{name}: {card}"
            );
            accepted += usize::from(expected.is_ok());
            // This also builds the typed statement.
            assert_eq!(
                compiled.parse_line(&card).err(),
                expected.err(),
                "{name}: {card}"
            );
        }
    }
    assert!(accepted > 0, "{name}: no card was a statement");
}

/// A statement with its required operands and some others, of which most have fitting values.
fn card(table: &Table, statement: &Statement, random: &mut TestRng) -> String {
    let mut operands = Vec::new();
    for operand in statement.operands.iter() {
        if operand.absent == Absent::Refused || random.next_u32().is_multiple_of(3) {
            let assign = if operand.keyword.is_empty() {
                ""
            } else {
                &table.assign
            };
            let value = value(table, operand.value, random);
            operands.push(format!("{}{assign}{value}", operand.keyword));
        }
    }
    let prefix = if statement.prefix == Prefix::None {
        ""
    } else {
        &table.prefix
    };
    let card = format!("{prefix} {} {}", statement.verbs[0], operands.join(","));
    card.trim_start().to_owned()
}

fn value(table: &Table, index: usize, random: &mut TestRng) -> String {
    let choice = random.next_u32() as usize;
    let fitting = !random.next_u32().is_multiple_of(3);
    match &table.types[index] {
        Type::Name { .. } if fitting => "A".to_owned(),
        Type::YesNo if fitting => "NO".to_owned(),
        Type::Flag(word) if fitting => word.to_string(),
        Type::List { element, .. } if fitting => value(table, *element, random),
        Type::Choice { words, forms, .. }
            if fitting && choice % (words.len() + forms.len()) < words.len() =>
        {
            words[choice % words.len()].to_string()
        }
        _ => VALUES[choice % VALUES.len()].to_owned(),
    }
}
