//! The expected bytes follow from the instruction formats. Those of the constants are what IBM's
//! assembler of 1966 gives, but for bit lengths and type L, which it lacks.

use lommon_field::hex;
use proptest::prelude::*;

use super::*;
use crate::object::{self, Entry, EsdKind, Item};

/// Statements have `;` between them.
pub(super) fn assembly(source: &str, system: Option<System>) -> Assembly<Deck> {
    let source = format!("{source}; END").replace(';', "\n");
    assemble("test.asm", source.as_bytes(), &Options { system })
}

fn deck(source: &str) -> Deck {
    assembly(source, None).into_result().unwrap()
}

/// The text, with a blank for each hole.
pub(super) fn code(source: &str) -> String {
    let deck = deck(source);
    let runs: Vec<_> = deck
        .module()
        .text
        .iter()
        .map(|text| hex::encode(&text.bytes))
        .collect();
    runs.join(" ")
}

#[test]
fn each_format_of_instruction_is_encoded() {
    for (source, bytes) in [
        (" LR 1,2", "1812"),
        (" SPM 3", "0430"),
        (" SVC 255", "0AFF"),
        (" L 1,4095(2,3)", "58123FFF"),
        (" L 1,8(2)", "58120008"),
        (" BNE 4(,15)", "4770F004"),
        (" BR 14", "07FE"),
        (" STM 14,12,12(13)", "90ECD00C"),
        (" SLDA 2,33", "8F200021"),
        (" MVI 3(13),C'Z'", "92E9D003"),
        (" SIO X'00E'", "9C00000E"),
        (" MVC 4(256,13),0(11)", "D2FFD004B000"),
        (" MVC 0(0,1),0(2)", "D20010002000"),
        (" AP 1(16,2),3(1,4)", "FAF020014003"),
    ] {
        assert_eq!(code(source), bytes, "{source}");
    }
}

#[test]
fn each_type_of_constant_is_encoded() {
    for (operands, bytes) in [
        ("CL5'A''&&'", "C17D504040"),
        ("X'123',XL3'FF',B'101'", "01230000FF05"),
        ("H'-2',F'1,-1'", "FFFE000000000001FFFFFFFF"),
        ("FS4'2.5',HS6'-25.93',FL3'1E3'", "00000028F9840003E8"),
        ("E'1',E'-0.1',E'0'", "41100000C019999A00000000"),
        ("D'0.1',D'7.2E75'", "401999999999999A7FFEB0E3AD978760"),
        ("ES2'1',EE2'46.415'", "4300100044122180"),
        ("P'-12.5',PL3'7',Z'+12',ZL3'-5'", "125D00007CF1C2F0F0D5"),
        ("AL1(255),Y(-1),A(2*(3+4)/5)", "FF00FFFF00000002"),
        ("S(4095(15),8)", "FFFF0008"),
        ("3AL1(*-P)", "000102"),
        ("FL.12'-1',BL.3'101',AL.2(1)", "FFFA80"),
    ] {
        assert_eq!(code(&format!("P DC {operands}")), bytes, "{operands}");
    }
}

/// The two halves are as Principles of Operation defines an extended number.
#[test]
fn an_extended_number_has_two_exponents() {
    assert_eq!(code(" DC L'-0.1'"), "C019999999999999B29999999999999A");
}

#[test]
fn alignment_is_filled_for_text_and_skipped_for_storage() {
    assert_eq!(
        code(" DC C'A'; BR 14; DC C'B'; DS H; DC C'C'"),
        "C10007FEC2 C3"
    );
    assert_eq!(
        code(" DC C'A'; CNOP 6,8; CCW 9,*,X'20',80"),
        "C1000700070000000900000820000050"
    );
}

#[test]
fn the_nearest_base_wins_and_then_the_highest_register() {
    let source = "P CSECT; USING P,3,4; USING P,5; L 1,P+8; L 1,P+4096; DROP 5; L 1,P";
    assert_eq!(code(source), "581050085810400058103000");
}

#[test]
fn a_dummy_section_gives_displacements_and_lengths_but_no_text() {
    let source = "D DSECT; DS F;NAME DC CL6'X';P CSECT; USING D,7; MVC NAME,D; LA 1,L'NAME";
    assert_eq!(code(source), "D2057004700041100006");
}

#[test]
fn literals_are_shared_and_sorted_by_alignment() {
    let source = " USING *,15; CLC =C'ABC',=H'1'; L 1,=F'2'; L 2,=F'2'; LD 0,=D'0'";
    assert_eq!(
        code(source),
        "D502F026F0245810F0205820F0206800F018 0000000000000000000000020001C1C2C3"
    );
}

#[test]
fn the_dictionary_has_every_kind_of_symbol_in_order() {
    let deck = deck(
        "A START X'100'; ENTRY E; EXTRN X; WXTRN W;E DC A(B,X+4,C-A),V(S);\
         C COM; DS CL9;B CSECT; DC AL3(W);A CSECT; DS C; END E",
    );
    let module = deck.module();
    let symbols = module
        .symbols
        .iter()
        .map(|it| (&*it.name, it.kind, it.id, it.address, it.length));
    let expected = [
        ("A", EsdKind::SECTION, 1, 0x100, 17),
        ("E", EsdKind::ENTRY, 1, 0x100, 0),
        ("X", EsdKind::EXTERNAL, 2, 0, 0),
        ("W", EsdKind::WEAK_EXTERNAL, 3, 0, 0),
        ("S", EsdKind::EXTERNAL, 4, 0, 0),
        ("C", EsdKind::COMMON, 5, 0, 9),
        ("B", EsdKind::SECTION, 6, 0x118, 3),
    ];
    assert_eq!(symbols.collect::<Vec<_>>(), expected);
    let relocations = module
        .relocations
        .iter()
        .map(|it| (it.target, it.address, it.subtract, it.branch));
    let expected = [
        (1, 0x108, true, false),
        (2, 0x104, false, false),
        (4, 0x10C, false, true),
        (5, 0x108, false, false),
        (6, 0x100, false, false),
        (3, 0x118, false, false),
    ];
    assert_eq!(relocations.collect::<Vec<_>>(), expected);
    assert_eq!(
        hex::encode(&module.text[0].bytes),
        "0000011800000004FFFFFF0000000000"
    );
    assert_eq!(
        module.entry,
        Some(Entry::Address {
            section: 1,
            address: 0x100
        })
    );
    assert_eq!(
        object::read("deck", deck.as_bytes()).unwrap(),
        [Item::Module(module.clone())]
    );
}

#[test]
fn punched_cards_keep_their_place() {
    let deck = deck("ID TITLE 'T'; REPRO; PHASE P,S;P CSECT; DC C'A'; PUNCH ' IT''S'; DC C'B'");
    let cards: Vec<_> = deck.cards("deck").iter().map(Card::text).collect();
    let starts: Vec<String> = cards
        .iter()
        .map(|card| card.chars().skip(1).take(3).collect())
        .collect();
    assert_eq!(starts, ["PHA", "ESD", "TXT", "IT'", "TXT", "END"]);
    assert!(cards[5].ends_with(" ID000004"));
}

#[test]
fn each_error_names_its_cause() {
    for (source, cause) in [
        (
            " MACRO;&L MINE &A; AIF (&A).X; MEND;X MINE 1; DC A(X)",
            "no macro language",
        ),
        ("&A SETA 1", "belongs to the macro language"),
        (" COPY BOOK", "does not have the directive COPY"),
        (" LR 1", "LR takes 2 operands"),
        (" LR 1,16", "must be 0 to 15, not 16"),
        ("A LR 1,A", "must be a number, not an address"),
        ("A B A", "no USING reaches"),
        ("A B A+4096; ORG A; USING A,1", "no USING reaches"),
        (" L 1,4096(2,3)", "the displacement must be 0 to 4095"),
        (
            " USING *,1; PACK A,A;A DS CL17",
            "the implied length must be 0 to 16",
        ),
        (" MR 3,4", "must be even"),
        (" LER 1,2", "0, 2, 4 or 6"),
        (" DC F", "needs a value"),
        (" DC H'65536'", "out of the constant's range"),
        (" DC E'1E99'", "out of the constant's range"),
        (" DC X'1G'", "not hex digits"),
        (" DC C'\u{3A9}'", "not in code page 037"),
        (" DC V(NINELETTER)", "up to 8 characters"),
        ("A DC A(A*2)", "cannot be multiplied"),
        ("A CSECT;A DSECT", "already defined"),
        (" DS F; START", "START must begin"),
        (" DC 9000000AL1(1+1+1+1+1)", "expands past the limit"),
        (" CNOP 1,4", "CNOP takes"),
        (" ENTRY N;N EQU 1", "not an address in a control section"),
        (" DS 300CL65535", "past the last address"),
    ] {
        let errors = assembly(source, None).into_result().unwrap_err();
        let [error] = errors.diagnostics() else {
            panic!("{source}: {errors}");
        };
        assert!(error.cause().contains(cause), "{source}: {error}");
    }
}

#[test]
fn what_may_be_a_slip_draws_a_warning() {
    for (source, cause) in [
        (" DC CL2'ABC'", "is cut to fit"),
        (" DC PL1'12'", "is cut to fit"),
        (" USING *,1; L 1,*+2", "not a multiple of 4"),
        (" END; BR 14", "follow END"),
    ] {
        let assembly = assembly(source, None);
        assert!(
            assembly.output().is_some() && assembly.diagnostics[0].cause().contains(cause),
            "{source}"
        );
    }
}

const WORDS: &str =
    "A|B|*|+|-|/|(|)|,|'|=|.|0|1|8|4095|16777215|4294967295|L'|C'|X'|F|CL|EL|S|E|V(|A(|&|\u{E9}";
const OPERATIONS: &str = "DC DS EQU ORG USING DROP CSECT DSECT COM START CCW CNOP LTORG ENTRY EXTRN L MVC AP CALL WTO CCB SAVE END";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: proptest::test_runner::RngSeed::Fixed(360),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_disassembly_assembles_to_the_same_bytes(bytes in prop::collection::vec(any::<u8>(), 1..200)) {
        let source = disassemble(0, &bytes).collect::<Vec<_>>().join(";");
        prop_assert_eq!(code(&source), hex::encode(&bytes));
    }

    #[test]
    fn any_source_gives_a_deck_or_an_error(statements in prop::collection::vec((
        prop::sample::select(vec!["", "A", "B"]),
        prop::sample::select(OPERATIONS.split(' ').collect::<Vec<_>>()),
        prop::collection::vec(prop::sample::select(WORDS.split('|').collect::<Vec<_>>()), 0..6),
    ), 1..12)) {
        let lines = statements.iter().map(|(label, operation, words)| format!("{label} {operation} {}", words.concat()));
        let assembly = assembly(&lines.collect::<Vec<_>>().join(";"), None);
        prop_assert_eq!(assembly.output().is_none(), assembly.diagnostics.iter().any(|it| it.is_error()));
    }
}
