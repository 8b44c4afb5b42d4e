//! Decimals and hex float, against worked examples and against plain digit-by-digit code.

use lommon_field::layout::{Signing, decimal, hex_float};
use lommon_field::{Decimal, hex};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn bytes(text: &str) -> Vec<u8> {
    hex::decode(text).unwrap()
}

#[test]
fn every_sign_reads_as_the_principles_of_operation_say() {
    for (sign, expected) in [
        ('A', 12),
        ('B', -12),
        ('C', 12),
        ('D', -12),
        ('E', 12),
        ('F', 12),
    ] {
        assert_eq!(
            decimal::packed(&bytes(&format!("012{sign}")), 0),
            Ok(expected.into())
        );
        assert_eq!(
            decimal::zoned(&bytes(&format!("F1{sign}2")), 0),
            Ok(expected.into())
        );
    }
}

#[test]
fn a_bad_digit_zone_or_sign_is_an_error() {
    for packed in ["0129", "0A2C", "01FC", "A00000000000000000001C", "4040"] {
        assert!(decimal::packed(&bytes(packed), 0).is_err(), "{packed}");
    }
    for zoned in ["F192", "40F1", "C1F2", "F1FA", "FAF1"] {
        assert!(decimal::zoned(&bytes(zoned), 0).is_err(), "{zoned}");
    }
}

#[test]
fn decimals_print_and_parse_exactly() {
    for text in ["0", "-0.05", "1234.50", "9999999999999999999999999999.999"] {
        assert_eq!(text.parse::<Decimal>().unwrap().to_string(), text);
    }
    assert_eq!("1.25e3".parse(), Ok(Decimal::from(1250)));
    assert_eq!(format!("{:>7}", Decimal::new(-5, 1)), "   -0.5");
    assert!(Decimal::new(i128::MAX, 0) > Decimal::new(1, 9));
    for text in ["", ".", "1,5", "--1", "1e400", &"9".repeat(40)] {
        assert!(text.parse::<Decimal>().is_err(), "{text}");
    }
}

#[test]
fn hex_floats_have_their_known_values() {
    let known = [
        ("41100000", 1.0),
        ("C276A000", -118.625),
        ("40080000", 0.03125),
        ("00000000", 0.0),
        ("00100000", 16f64.powi(-65)),
        ("401999999999999A", 0.1),
    ];
    for (text, value) in known {
        assert_eq!(hex_float::read(&bytes(text)), value, "{text}");
        let mut written = bytes(text);
        hex_float::write(&mut written, value).unwrap();
        // The third is not normalised, and is written with its digits moved left.
        assert_eq!(hex::encode(&written), text.replace("4008", "3F80"));
    }
    let mut short = [0; 4];
    hex_float::write(&mut short, 0.999_999_999).unwrap();
    assert_eq!(short, [0x41, 0x10, 0, 0]);
    for value in [7.3e75, 1e-90, f64::NAN, f64::INFINITY] {
        assert!(hex_float::write(&mut short, value).is_err(), "{value}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn decimals_are_their_digits(digits in prop::collection::vec(0..10u8, 1..=31), negative: bool) {
        let text: String = digits.iter().map(u8::to_string).collect();
        let size: i128 = text.parse().unwrap();
        let value = Decimal::new(if negative { -size } else { size }, 2);
        let sign = if value.units() < 0 { 'D' } else { 'C' };
        let packed = bytes(&format!("{text:0>width$}{sign}", width = digits.len() | 1));
        let mut zoned: Vec<u8> = digits.iter().map(|digit| 0xF0 | digit).collect();
        *zoned.last_mut().unwrap() &= if sign == 'D' { 0xDF } else { 0xCF };
        prop_assert_eq!(decimal::packed(&packed, 2), Ok(value));
        prop_assert_eq!(decimal::zoned(&zoned, 2), Ok(value));

        let (mut new_packed, mut new_zoned) = (vec![0; packed.len()], vec![0; zoned.len()]);
        decimal::set_packed(&mut new_packed, value, 2, Signing::Signed).unwrap();
        decimal::set_zoned(&mut new_zoned, value, 2, Signing::Signed).unwrap();
        prop_assert_eq!((new_packed, new_zoned), (packed, zoned));
    }

    #[test]
    fn a_hex_float_is_written_as_the_value_it_read(bits: [u8; 8], short: bool) {
        let bytes = &bits[..if short { 4 } else { 8 }];
        let mut written = bytes.to_vec();
        hex_float::write(&mut written, hex_float::read(bytes)).unwrap();
        prop_assert_eq!(hex_float::read(&written), hex_float::read(bytes));
    }
}
