//! A compiled grammar and the same one run through pest_vm read every card alike.

use lommon_codegen::{Source, Specs};
use lommon_field::statement::Grammar;
use lommon_specs::{SOURCES, s3};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Tries the `samples`, and random splices of them, on both parsers.
fn assert_agree<S>(name: &str, compiled: &Grammar<S>, samples: &[&str]) {
    let files = SOURCES
        .iter()
        .filter(|(spec, ..)| name.starts_with(&format!("{spec}.")));
    let sources: Vec<_> = files
        .map(|(_, path, text)| Source::new(*path, *text))
        .collect();
    let specs = Specs::load(&sources).unwrap_or_else(|error| panic!("{error}"));
    let direct = specs.grammar(name).unwrap().reader();
    let compare = |text: &str| {
        let expected = direct.parse(1, text.lines());
        assert_eq!(compiled.reader().parse(1, text.lines()), expected, "{text}");
        assert_eq!(
            compiled.parse(1, text.lines()).err(),
            expected.clone().err(),
            "{text}"
        );
        expected
    };
    for sample in samples {
        compare(sample).unwrap_or_else(|error| panic!("{sample}: {error}"));
    }

    let config = Config {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..Config::with_cases(400)
    };
    let splice = (
        0..samples.len(),
        any::<prop::sample::Index>(),
        0..3_usize,
        "[-+,.'()=*/ 019AKSX]{0,2}",
    );
    let outcome = TestRunner::new(config).run(&splice, |(sample, at, cut, new)| {
        let sample = samples[sample];
        let (before, after) = sample.split_at(at.index(sample.len()));
        compare(&format!(
            "{before}{new}{}",
            after.get(cut..).unwrap_or_default()
        ))
        .ok();
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn ocl() {
    let samples = [
        "// LOAD $OLINK,F1",
        "// LOAD *",
        "// DATE 013076",
        "// SWITCH 10XX0011",
        "// FILE NAME-$WORK,UNIT-R1,\n// TRACKS-10,RETAIN-S,DATE-1/30/76",
        "/&",
    ];
    assert_agree("s3.ocl", &s3::ocl::GRAMMAR, &samples);
}

#[test]
fn olink() {
    let samples = [
        "// PHASE NAME-A,PUNCH-YES,RETAIN-R,LINKADD-S+X'0100',RLD-NO",
        "// PHASE LINKADD-X'4000'",
        "// OPTIONS UPACK-R2,CORE-Q04K,LEVEL-255,ENTRY-GO,ATTR-'INQ,CPR',MAP-MSG",
        "// GROUP NAME-'A,\n// B',AREA-USER",
        "// EQUATE OLDNAME-'A,B',NEWNAME-C",
    ];
    assert_agree("s3.olink", &s3::olink::GRAMMAR, &samples);
}

#[test]
fn maint() {
    let samples = [
        "// COPY FROM-READER,LIBRARY-R,RETAIN-P,NAME-SUB,TO-",
        "// COPY FROM-F1,TO-PRINT,LIBRARY-ALL,NAME-DIR",
        "// DELETE FROM-R1,LIBRARY-O,NAME-$O.ALL",
        "// MODIFY NAME-A,FROM-R1,LIBRARY-S,SEQFLD-9296",
    ];
    assert_agree("s3.maint", &s3::maint::GRAMMAR, &samples);
}

#[test]
fn os_link() {
    let samples = [
        " OVERLAY A(REGION)",
        " INSERT A,B",
        " INCLUDE SYSLIB(A,B),DECKS",
        " LIBRARY MATHS(SIN),(A),*(B,C)",
        " REPLACE A,B(C)",
        " NAME A(R)",
    ];
    assert_agree("os.link", &lommon_specs::os::link::GRAMMAR, &samples);
}

#[test]
fn dos_jcl() {
    let samples = [
        "// ASSGN SYS004,X'180',X'C0',ALT",
        "// OPTION LINK,LISTX,48C",
        "// XTENT 1,0,000010000,000019009,'111111',SYS004",
        "SET DATE=05/01/67,CLOCK=12/00/00",
        "ALLOC F1=16K,F2=0K",
    ];
    assert_agree("dos.jcl", &lommon_specs::dos::jcl::GRAMMAR, &samples);
}
