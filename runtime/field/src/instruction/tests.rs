use super::*;

const fn field(name: &'static str, first: u32, last: u32) -> Field {
    Field { name, first, last }
}

const LAYOUTS: &[Layout] = &[
    Layout {
        size: 4,
        modes: &[0x00],
        fields: &[field("b", 0, 1), field("r", 8, 11), field("d", 16, 31)],
    },
    Layout {
        size: 3,
        modes: &[0x40, 0x80],
        fields: &[field("b", 0, 1), field("r", 8, 11), field("d", 16, 23)],
    },
];
const PLACE: Operand = Operand::Address(Address::new("d", Inner::Comma, "b"));
static TABLE: Table = Table::new(&[
    Mnemonic::new("B", 7, LAYOUTS, &[PLACE], &[("r", 15)]),
    Mnemonic::new("BC", 7, LAYOUTS, &[Operand::Value("r"), PLACE], &[]),
]);

fn source(bytes: &[u8]) -> Option<String> {
    TABLE.disassemble(bytes).map(|found| found.to_string())
}

#[test]
fn the_base_picks_the_op_code_and_the_size() {
    let branch = TABLE.find("B").unwrap();
    let encode = |base, displacement| branch.encode(&[("b", base), ("d", displacement)]);
    assert_eq!(encode(0, 0x1234), Ok(vec![0x07, 0xF0, 0x12, 0x34]));
    assert_eq!(encode(2, 0x12), Ok(vec![0x87, 0xF0, 0x12]));
    assert_eq!(encode(3, 0), Err(Misfit::Mode));
    let misfit = encode(1, 256).unwrap_err();
    assert_eq!(misfit.to_string(), "the field d holds 0 to 255, not 256");
}

#[test]
fn an_extended_mnemonic_is_preferred() {
    assert_eq!(source(&[0x47, 0xF0, 9]).unwrap(), "B     9(,1)");
    assert_eq!(source(&[0x07, 0x80, 1, 0]).unwrap(), "BC    8,X'0100'");
}

#[test]
fn unknown_and_short_bytes_are_no_instruction() {
    assert_eq!(source(&[]), None);
    assert_eq!(source(&[0x07, 0, 0]), None);
    assert_eq!(source(&[0xC7, 0, 0, 0]), None);
}

#[test]
fn ignored_bits_make_the_source_inexact() {
    assert!(TABLE.disassemble(&[0x47, 0xF0, 9]).unwrap().is_exact());
    assert!(!TABLE.disassemble(&[0x47, 0xF1, 9]).unwrap().is_exact());
}
