//! The generated types as a user calls them. The bytes are worked out from the spec by hand.

use lommon_field::{Decimal, hex};
use lommon_generated_tests::features::*;
use lommon_generated_tests::r#match as awkward;
use lommon_generated_tests::payroll::*;

fn ada() -> Vec<u8> {
    let fields =
        "000007 C1C4C1404040404040404040 0123450C F6F9F0F7F3F0 FFFE 82 0001000200030004 00FF 0000";
    hex::decode(fields).unwrap()
}

#[test]
fn a_view_reads_each_field() {
    let bytes = ada();
    let employee = Employee::new(&bytes).unwrap();
    assert_eq!(employee.number(), 7);
    assert_eq!(employee.name(), "ADA");
    assert_eq!(employee.wage().unwrap().to_string(), "1234.50");
    assert_eq!(employee.hired(), Ok(690730.into()));
    assert_eq!(employee.hired_year(), "69");
    assert_eq!(employee.balance(), -2);
    assert!(employee.status().active());
    assert_eq!(employee.status().shift(), Shift::NIGHT);
    assert!(employee.quarters().eq([1, 2, 3, 4]));
    assert_eq!(
        (employee.quarters_at(3), employee.quarters_at(4)),
        (Some(4), None)
    );
    assert_eq!(employee.badge(), &[0x00, 0xFF]);
    assert_eq!(Employee::WAGE, 15..19);
}

#[test]
fn a_setter_changes_only_its_bytes() {
    let mut bytes = [0xEE; Employee::SIZE];
    let mut employee = EmployeeMut::from_array(&mut bytes);
    employee.set_wage(Decimal::new(-15, 1)).unwrap();
    employee.set_quarters_at(1, 0x0102).unwrap();
    employee.set_number_wrapping(0x01_00_00_07);
    let mut expected = [0xEE; 40];
    expected[..3].copy_from_slice(&[0, 0, 7]);
    expected[15..19].copy_from_slice(&[0x00, 0x00, 0x15, 0x0D]);
    expected[30..32].copy_from_slice(&[1, 2]);
    assert_eq!(bytes, expected);
}

#[test]
fn a_value_that_does_not_fit_changes_nothing() {
    let mut bytes = ada();
    let mut employee = EmployeeMut::new(&mut bytes).unwrap();
    let refusals = [
        (employee.set_number(1 << 24), "number", 0),
        (employee.set_name("A THIRTEENTH."), "name", 3),
        (employee.set_name("B€"), "name", 3),
        (employee.set_wage(Decimal::new(1, 3)), "wage", 15),
        (employee.set_wage(100_000.into()), "wage", 15),
        (employee.set_quarters_at(4, 0), "quarters", 28),
    ];
    for (result, field, offset) in refusals {
        let error = result.unwrap_err();
        assert_eq!((error.field(), error.offset()), (field, offset));
    }
    assert_eq!(bytes, ada());
}

#[test]
fn an_owned_value_writes_the_record() {
    let value = EmployeeValue {
        number: 7,
        name: "ADA".into(),
        wage: "1234.5".parse().unwrap(),
        hired: 730.into(),
        hired_year: Some("69".into()),
        balance: -2,
        status: EmployeeStatus::default()
            .with_active(true)
            .with_shift(Shift::NIGHT)
            .unwrap(),
        quarters: vec![1, 2, 3, 4],
        badge: [0x00, 0xFF],
    };
    assert_eq!(value.to_bytes(), Ok(ada()));
}

#[test]
fn writing_computes_lengths_and_fills_constants() {
    let label = |text: &str| LabelValue {
        text: text.into(),
        ..Default::default()
    };
    let value = ListsValue {
        left: vec![0x0102],
        right: vec![(-3).into()],
        points: vec![PointValue {
            x: -1,
            y: Kind::TWO,
        }],
        notes: vec![label("AB")],
        codes: vec![0x0100],
        others: vec![label("")],
        ..Default::default()
    };
    let expected = "F1 0102 3D 02 FF02 01 04 02C1C20C 0100 00 FF 00 000C";
    assert_eq!(value.to_bytes(), hex::decode(expected));

    let unequal = ListsValue {
        right: vec![],
        ..value.clone()
    };
    assert_eq!(unequal.to_bytes().unwrap_err().field(), "right");
    let ends_early = ListsValue {
        codes: vec![1],
        ..value
    };
    assert_eq!(ends_early.to_bytes().unwrap_err().field(), "codes[0]");
}

#[test]
fn a_code_chooses_the_variant() {
    let Ok(Tagged::Amount(amount)) = Tagged::new(&[2, 0x12, 0x3D, 1]) else {
        panic!("code 2 is an amount");
    };
    assert_eq!(amount.amount(), Ok((-123).into()));
    let other = Tagged::new(&[9, 0, 0, 1]).unwrap();
    assert!(matches!(other, Tagged::Other(_)) && other.state().done());
    assert_eq!(Stream::new(&[0xC0]).unwrap_err().field(), "head.kind");
    let sized = StreamSizedValue {
        data: vec![7, 8],
        ..Default::default()
    };
    assert_eq!(StreamValue::from(sized).to_bytes(), Ok(vec![0x42, 7, 8]));
}

#[test]
fn a_field_belongs_to_its_kinds_alone() {
    let mut bytes = hex::decode("02 C1C200 1C2C 0000 0000").unwrap();
    let mut record = ByKindMut::new(&mut bytes).unwrap();
    assert_eq!(record.view().owner().unwrap(), "AB");
    assert_eq!(record.view().address(), None);
    assert_eq!(record.set_address(1).unwrap_err().field(), "address");
}

#[test]
fn an_error_names_the_path_to_its_field() {
    let bytes =
        hex::decode("0000 00000000 00000000 00000000 01123C00 000C 000C 01C1FF FF").unwrap();
    let error = Nesting::new(&bytes).unwrap().to_value().unwrap_err();
    assert_eq!((error.field(), error.offset()), ("pair[1].price", 24));
}

#[test]
fn taken_names_are_escaped() {
    assert_eq!(awkward::Option_::SELF.name(), Some("self"));
    assert_eq!(awkward::CRATE[0].self_, -128);
    let message = awkward::field_::r#fn("T", 2, "F");
    assert_eq!(message.to_string(), "X1 {T} 2 T {type} \"F\"");
}

#[test]
fn a_decimal_that_may_be_null_is_an_option() {
    let mut bytes = UnfilledValue::default().to_bytes().unwrap();
    assert_eq!(bytes, hex::decode("4040 40 40 F7F6").unwrap());
    assert_eq!(bytes, Unfilled::BLANK);
    let mut record = UnfilledMut::new(&mut bytes).unwrap();
    record.set_amount(Some(12.into())).unwrap();
    record.set_year(None).unwrap();
    assert_eq!(record.view().amounts_at(1), Some(Ok(None)));
    assert_eq!(bytes, hex::decode("120C 40 40 FFFF").unwrap());
}
