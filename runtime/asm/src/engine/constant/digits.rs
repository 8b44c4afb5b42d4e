//! Hex, binary and decimal constants, each at its own length.

use lommon_field::CodePage;
use lommon_specs::asm::ConstantTypesRow;

use crate::engine::Checked;
use crate::engine::scanner::brief;

pub(super) const BLANK: u8 = CodePage::Cp037.blank();
pub(super) const ZERO: u8 = CodePage::Cp037.encode('0').expect("EBCDIC has digits");

/// Hex or binary digits. Blanks among them are ignored.
pub(super) fn of_radix(text: &str, radix: u32) -> Checked<Vec<u8>> {
    let digits = digits(&text.replace(' ', ""), radix);
    let kind = if radix == 2 { "binary" } else { "hex" };
    let digits = digits.ok_or_else(|| format!("'{}' is not {kind} digits", brief(text)))?;
    Ok(pack(&digits, radix.ilog2()))
}

pub(super) fn packed(text: &str, kind: &ConstantTypesRow) -> Checked<Vec<u8>> {
    let (mut digits, sign) = decimal(text, kind)?;
    digits.push(sign);
    Ok(pack(&digits, 4))
}

pub(super) fn zoned(text: &str, kind: &ConstantTypesRow) -> Checked<Vec<u8>> {
    let (digits, sign) = decimal(text, kind)?;
    let zone = |at| {
        if at + 1 == digits.len() {
            sign << 4
        } else {
            ZERO
        }
    };
    let zoned = digits.iter().enumerate();
    Ok(zoned.map(|(at, digit)| zone(at) | digit).collect())
}

/// Whether a number is negative, and the rest of it.
pub(super) fn split_sign(text: &str) -> (bool, &str) {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    (text.starts_with('-'), unsigned)
}

/// The value of each digit, if there are some and nothing else.
pub(super) fn digits(text: &str, radix: u32) -> Option<Vec<u8>> {
    let digit = |c: char| c.to_digit(radix).map(|digit| digit as u8);
    let digits: Option<Vec<u8>> = text.chars().map(digit).collect();
    digits.filter(|digits| !digits.is_empty())
}

/// The digits and the sign code. A decimal point is only for the reader.
fn decimal(text: &str, kind: &ConstantTypesRow) -> Checked<(Vec<u8>, u8)> {
    let (is_negative, unsigned) = split_sign(text.trim());
    let digits = digits(&unsigned.replacen('.', "", 1), 10);
    let digits = digits.ok_or_else(|| format!("'{}' is not a decimal number", brief(text)))?;
    Ok((digits, if is_negative { kind.minus } else { kind.plus }))
}

/// Digits of `width` bits each, filling bytes from the right.
fn pack(digits: &[u8], width: u32) -> Vec<u8> {
    let bytes = digits.rchunks((u8::BITS / width) as usize).rev();
    let join = |byte: u8, digit: &u8| byte << width | digit;
    bytes.map(|digits| digits.iter().fold(0, join)).collect()
}
