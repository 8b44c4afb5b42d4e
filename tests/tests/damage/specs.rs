//! Specs, and the records, JSON and statements that they read.

use std::fs;

use lommon_codegen::direct::{Csv, Format};
use lommon_codegen::docs::Templates;
use lommon_codegen::{Source, Specs};
use lommon_tests::project_file;

use crate::dice::Dice;
use crate::{example, survives};

const SMALL_SPECS: [&str; 4] = [
    "tests/generated/specs/features.yaml",
    "codegen/tests/grammar/styles.yaml",
    "examples/payroll/payroll.yaml",
    "examples/own-format/specs/stock.yaml",
];

/// Decks in the built-in grammars.
const DECKS: [&str; 6] = [
    "procedure/procedure.ocl",
    "s3-library/backup.ocl",
    "dos-phases/library.job",
    "dos-foreground/both.job",
    "dos-librarian/maint.txt",
    "os-overlay/report.lnk",
];

fn built_in(wanted: impl Fn(&str) -> bool) -> Vec<Source> {
    let files = lommon_specs::SOURCES.iter().filter(|it| wanted(it.0));
    Vec::from_iter(files.map(|&(_, path, text)| Source::new(path, text)))
}

/// Zeros, blanks or digits, with a few other bytes.
fn plausible_record(format: Format, dice: &mut Dice) -> Vec<u8> {
    let size = format.size().unwrap_or_else(|| dice.below(100));
    let mut bytes = vec![*dice.pick(&[0, 0x40, 0xF1, 1]); size];
    (0..dice.below(4)).for_each(|_| dice.scratch(&mut bytes));
    bytes.truncate(format.measure(&bytes).unwrap_or(size));
    bytes
}

/// Reads a record in every way, and gives its JSON, which must encode to the same bytes.
fn decode(format: Format, bytes: &[u8]) -> Result<String, lommon_field::Error> {
    format.explain(bytes);
    let (mut json, mut copy) = (Vec::new(), Vec::new());
    format.decode(bytes, false, &mut json)?;
    Csv::new(format).row(bytes, &mut Vec::new()).unwrap();
    let json = String::from_utf8(json).unwrap();
    format.encode(&json, &mut copy).unwrap();
    assert_eq!(copy, bytes, "{}: {json}", format.name());
    Ok(json)
}

fn use_in_every_way(specs: &Specs, dice: &mut Dice) {
    assert!(specs.rust().contains("pub mod"));
    let extension = dice.pick(&["md", "html"]);
    Templates::default().render(specs, extension).unwrap();
    for format in specs.formats() {
        decode(format, &plausible_record(format, dice)).ok();
    }
    for grammar in specs.grammars() {
        let path = *dice.pick(&DECKS);
        let deck = example(path);
        grammar.statements(deck.lines(), false).for_each(drop);
    }
}

#[test]
fn small_specs() {
    let texts = SMALL_SPECS.map(|path| fs::read_to_string(project_file(path)).unwrap());
    survives(30, |dice| {
        let good = dice.pick(&texts);
        let specs = Specs::load(&[Source::new("spec", dice.text(good))])?;
        use_in_every_way(&specs, dice);
        Ok(())
    });
}

#[test]
fn built_in_specs() {
    survives(4, |dice| {
        let name = *dice.pick(&["media", "asm", "s360", "s3", "dos", "os"]);
        let mut sources = built_in(|spec| spec == name);
        let at = dice.below(sources.len());
        sources[at] = Source::new("damaged", dice.text(sources[at].text()));
        use_in_every_way(&Specs::load(&sources)?, dice);
        Ok(())
    });
}

#[test]
fn records_and_their_json() {
    let features = Source::read(project_file(SMALL_SPECS[0])).unwrap();
    let payroll = Source::read(project_file(SMALL_SPECS[2])).unwrap();
    let specs = Specs::load(&[built_in(|_| true), features, payroll].concat()).unwrap();
    let mut formats = Vec::from_iter(specs.formats());
    // The undamaged case takes the first, which must be valid as zeros.
    formats.sort_by_key(|format| format.name() != "dos.lub");
    survives(2000, |dice| {
        let format = *dice.pick(&formats);
        let json = decode(format, &plausible_record(format, dice))?;
        format.encode(&dice.text(&json), &mut Vec::new())?;
        Ok(())
    });
}

#[test]
fn statements() {
    let specs = Specs::load(&built_in(|_| true)).unwrap();
    let (grammars, decks) = (Vec::from_iter(specs.grammars()), DECKS.map(example));
    survives(60, |dice| {
        let good = dice.pick(&decks);
        let deck = dice.text(good);
        for grammar in &grammars {
            grammar.statements(deck.lines(), false).for_each(drop);
        }
        let ocl = specs.grammar("s3.ocl").unwrap();
        let first = deck.lines().take_while(|line| !line.starts_with("// RUN"));
        ocl.statements(first, true)
            .try_for_each(|it| it.map(drop))?;
        Ok(())
    });
}
