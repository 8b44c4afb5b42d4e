//! Expected values are from GC21-7561's Parameter Summary.

use lommon_field::statement::{ErrorKind, Line};
use lommon_specs::s3::ocl::{self, Retain, Unit};
use lommon_specs::s3::olink::{
    Attribute, GRAMMAR, LinkAddress, Options, OptionsMap, Phase, Statement,
};

fn options(operands: &str) -> Options {
    match GRAMMAR
        .parse_line(&format!("// OPTIONS {operands}"))
        .unwrap()
        .statement
    {
        Statement::Options(options) => options,
        other => panic!("{other:?}"),
    }
}

#[test]
fn what_is_left_out_has_the_manuals_default() {
    let phase = Phase::default();
    assert_eq!(
        (phase.punch, phase.retain, phase.rld),
        (false, Retain::Temporary, true)
    );
    assert_eq!(phase.link_address, LinkAddress::Supervisor { offset: 0 });
    assert_eq!(options(""), Options::default());
    assert_eq!((options("").level, options("").map), (1, OptionsMap::Yes));
}

#[test]
fn core_counts_quarters_and_kilobytes() {
    for (written, bytes) in [
        ("Q04K", 4352),
        ("H10K", 10752),
        ("T00K", 768),
        ("007K", 7168),
        ("16K", 16384),
    ] {
        let core = options(&format!("CORE-{written}")).core.unwrap();
        assert_eq!(
            core.quarter.value() + 1024 * u32::from(core.kilobytes),
            bytes
        );
    }
}

#[test]
fn some_attributes_exclude_each_other() {
    assert_eq!(
        options("ATTR-'INQ,CPR'").attributes,
        [Attribute::Inq, Attribute::Cpr]
    );
    for list in ["CPR,IEV", "INQ,IEV", "MRO,DED,MOV"] {
        let error = GRAMMAR
            .parse_line(&format!("// OPTIONS ATTR-'{list}'"))
            .unwrap_err();
        assert_eq!(
            (error.kind, error.operand.as_deref()),
            (ErrorKind::Exclusive, Some("attributes"))
        );
    }
}

#[test]
fn a_statement_takes_only_its_own_cards() {
    let mut cards = ["// PHASE LINKADD-S+X'0100',  WHERE", "//  UNIT-R2", "DATA"].into_iter();
    let parsed = GRAMMAR.parse(7, &mut cards).unwrap();
    assert_eq!(
        (parsed.line, parsed.cards.len(), cards.next()),
        (7, 2, Some("DATA"))
    );
    let Statement::Phase(phase) = parsed.statement else {
        panic!("{parsed:?}")
    };
    assert_eq!(phase.unit, Some(Unit::R2));
    assert_eq!(phase.link_address, LinkAddress::Supervisor { offset: 256 });
}

#[test]
fn cards_are_told_apart() {
    for (card, line) in [
        (format!("{:88}JOB00010", ""), Line::Blank),
        ("* LOAD".into(), Line::Comment),
        ("// load $olink,f1".into(), Line::Statement),
        ("/*END".into(), Line::Statement),
        ("// PHASE".into(), Line::UnknownVerb),
        ("LOAD A,F1".into(), Line::Other),
        (" /*".into(), Line::Other),
    ] {
        assert_eq!(ocl::GRAMMAR.classify(&card), line, "{card}");
    }
}
