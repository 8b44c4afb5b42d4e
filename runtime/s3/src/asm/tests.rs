//! The expected bytes are worked out from the op code table of the System/3's emulators.

use lommon_field::hex;
use proptest::prelude::*;

use super::*;
use crate::object::{Entry, Relocation, Target};

/// Statements have `;` between them.
fn assembly(source: &str) -> Assembly<ObjectModule> {
    assemble(
        "test.asm",
        format!("{source}; END").replace(';', "\n").as_bytes(),
    )
}

fn module(source: &str) -> ObjectModule {
    assembly(source).into_result().unwrap()
}

fn code(source: &str) -> String {
    let text = module(source).text;
    text.iter().map(|text| hex::encode(&text.bytes)).collect()
}

#[test]
fn each_kind_of_instruction_is_encoded() {
    for (source, bytes) in [
        (" MVC X'1234'(3),X'5678'", "0C0212345678"),
        (" MVC 5(3,1),6(,2)", "6C020506"),
        (" CLC X'1234'(256),6(,1)", "1DFF123406"),
        (" ALC 5(,2),X'5678'", "8E00055678"),
        (" MVC 7(,2),X'10'(8)", "8C07070010"),
        (" ZAZ 9(5,1),3(2,1)", "54310903"),
        (" MNZ 30(,1),78(,1)", "58021E4E"),
        (" MVX X'10'(3),X'20'", "080300100020"),
        (" MVI X'17F',C'A'", "3CC1017F"),
        (" TBN 0(,2),B'10000000'", "B88000"),
        (" ST X'100',8", "34080100"),
        (" LA 1(,1),1", "D20101"),
        (" B 4", "C0870004"),
        (" BNE 0(,2)", "E00100"),
        (" JE *+5", "F28102"),
        (" SIO 3,X'E2'", "F3E203"),
    ] {
        assert_eq!(code(source), bytes, "{source}");
    }
}

#[test]
fn each_type_of_constant_is_encoded() {
    for (operands, bytes) in [
        ("CL4'A''&'", "C17D5040"),
        ("XL3'1FF'", "0001FF"),
        ("BL1'101'", "05"),
        ("DL4'-12',DL2'7'", "F0F0F1D2F0F7"),
        ("IL2'-2',IL1'200'", "FFFEC8"),
        ("3XL1'40'", "404040"),
        ("AL2(256-1),AL1(2*3)", "00FF06"),
    ] {
        assert_eq!(code(&format!(" DC {operands}")), bytes, "{operands}");
    }
}

#[test]
fn a_fields_label_is_its_rightmost_byte_and_has_its_length() {
    let source = "P START X'100'; MVC TO,FROM;TO DS CL3;FROM DC 2CL2'A';ALL DS 0CL9; DC AL2(ALL)";
    assert_eq!(code(source), "0C020108010CC140C1400115");
}

#[test]
fn using_gives_the_displacement_only_where_a_register_is_written() {
    let source = " USING BASE,1; CLI FLAG(,1),0; CLI FLAG,0;BASE DS CL2;FLAG DS CL1";
    assert_eq!(code(source), "7D00013D000009");
}

#[test]
fn an_equ_may_use_later_symbols() {
    assert_eq!(code("A EQU B+1;B EQU E-S;S DC AL1(A);E EQU *"), "02");
}

#[test]
fn org_aligns_and_goes_back() {
    let module = module(" DS CL3; ORG *,8,2;A DC XL1'01'; ORG A-9; DC XL1'02'; ORG; DC XL1'03'");
    let addresses: Vec<_> = module.text.iter().map(|text| text.address).collect();
    assert_eq!((addresses, module.length), (vec![10, 1, 11], 12));
}

#[test]
fn a_module_declares_what_the_linkage_editor_needs() {
    let module = module(
        "SUB START X'200'; CATEGORY 9; BOUNDARY; ENTRY GO; EXTRN A,B(131); WXTRN C;\
         G COMMON 10;H COMMON 4;L LCOMMON 2;GO B A; MVC B+1(2),H; DC AL3(GO),AL2(L); END GO",
    );
    let name = |name: &str, weak, entry_point| External::Name {
        name: name.into(),
        weak,
        entry_point,
    };
    let externals = [
        name("A", false, false),
        name("B", true, true),
        name("C", true, false),
        External::GlobalCommon { length: 14 },
        External::LocalCommon { length: 2 },
    ];
    let relocations = [
        (2, Target::External(0)),
        (6, Target::ExternalPlus(1)),
        (8, Target::ExternalPlus(3)),
        (11, Target::Local),
        (13, Target::External(4)),
    ];
    let (name, address) = ("GO".into(), 0x200);
    assert_eq!(
        (&*module.name, module.start, module.category),
        ("SUB", 0x200, 137)
    );
    assert_eq!(module.entries, [Entry { name, address }]);
    assert_eq!(module.externals, externals);
    assert_eq!(module.start_control, Some(0x200));
    assert_eq!(
        hex::encode(&module.text[0].bytes),
        "C08700000C010001000A0002000000"
    );
    let relocations = relocations.map(|(offset, target)| Relocation { offset, target });
    assert_eq!(module.text[0].relocations, relocations);
}

#[test]
fn each_error_names_its_cause() {
    for (source, cause) in [
        (" MCV A,B", "did you mean `MVC`?"),
        ("MVC A,B", "starts in column 1"),
        (" B NOWHERE", "NOWHERE is not defined"),
        ("A DS CL1;A DS CL1", "already defined, in line 1"),
        ("A EQU A", "depends on itself"),
        (" DS CL(N);N EQU 1", "must be defined above"),
        (" MVC 1, 2", "a blank ends the operands"),
        (" MVC 1(257),2", "the length must be 0 to 256"),
        (" MVC 1(2),2(2)", "takes no length"),
        (" AZ 1(2),2(3)", "the first length must be 0 to 15 more"),
        (" MVI 1,256", "must be 0 to 255"),
        (" MVI 1(,3),0", "an index register is 1 or 2"),
        ("A MVI A(,1),0", "no USING"),
        (" L 256(,1),1", "the displacement must be 0 to 255"),
        ("A J A", "cannot go back"),
        (" J A; DS CL256;A EQU *", "reaches 255 bytes, not 256"),
        ("A DC AL1(A)", "needs 2 bytes"),
        (" EXTRN A,B; DC AL2(A-B)", "only one address"),
        (" EXTRN TOOLONG", "up to 6 characters"),
        (" EXTRN A(7)", "the subtype must be"),
        (" ENTRY N;N EQU 1", "not an address in this module"),
        (" DC IL1'256'", "out of the constant's range"),
        (" DC C'OPEN", "closing quote"),
        (" DC F'1'", "A B C D I X"),
        (" L =X'01',1", "literal"),
        (" CSECT", "does not have the directive CSECT"),
        (" MACRO", "macro language"),
        (" DS 2CL40000", "past the last address"),
    ] {
        let errors = assembly(source).into_result().unwrap_err();
        let [error] = errors.diagnostics() else {
            panic!("{source}: {errors}");
        };
        assert!(error.cause().contains(cause), "{source}: {error}");
    }
}

#[test]
fn one_run_finds_every_error_and_no_echo() {
    let errors = assembly(" B LATE;BAD MVC; B BAD; DC Q'1'")
        .into_result()
        .unwrap_err();
    let lines: Vec<_> = errors.diagnostics().iter().map(|it| it.line()).collect();
    assert_eq!(lines, [Some(1), Some(2), Some(4)]);
    assert!(errors.to_string().starts_with("test.asm: line 1: "));
}

#[test]
fn cards_with_sequence_numbers_give_the_same_module() {
    let lines = ["P      START 0", "       DC    CL2'a'", "", "       END"];
    let expected = module("p start;\tdc\tcl2'a'");
    for width in [72, 88] {
        let cards = lines.map(|line| format!("{line:width$}PROG0010"));
        let punched = lommon_field::CodePage::Cp037
            .encode_text(&cards.concat())
            .unwrap();
        for source in [cards.join("\r\n").into_bytes(), punched] {
            assert_eq!(assemble("p", &source).into_result().unwrap(), expected);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(3),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_disassembly_assembles_to_the_same_bytes(bytes in prop::collection::vec(any::<u8>(), 1..200)) {
        let source = disassemble(0x100, &bytes).collect::<Vec<_>>().join(";");
        prop_assert_eq!(code(&source), hex::encode(&bytes));
    }
}
