//! Writes one value of fixed size.
//!
//! A field may come with the `old` bytes that `decode` saw. What they hold beyond the value (an
//! unusual sign, reserved bits) is kept as far as it still suits the value.

use lommon_field::layout::{self, Endian, Signing, binary, decimal, hex_float};
use lommon_field::{CodePage, Result, Text, suggest};

use super::input::Json;
use crate::model::record::{DecimalForm, Enum, Field, Flags, Kind};

/// `code` tells the kind of the record, which decides the bits that it has.
pub(super) fn write(
    field: &Field,
    json: Json<'_>,
    old: Option<&[u8]>,
    code: Option<u64>,
    bytes: &mut [u8],
) -> Result<()> {
    let old = old.filter(|old| old.len() == bytes.len());
    match &field.kind {
        Kind::Uint(endian, names) => {
            binary::set_uint(bytes, number(json, names.as_deref())?, *endian)
        }
        Kind::Int(endian) => binary::set_int(bytes, json.whole()?, *endian),
        Kind::Flags(endian, flags) => {
            let default = field.constant.as_ref().or(field.default.as_ref());
            write_flags(
                flags,
                *endian,
                json,
                old.or(default.map(|it| &it.bytes[..])),
                code,
                bytes,
            )
        }
        Kind::Decimal(_) if json.is_null() && field.may_be_null() => {
            let old = old.filter(|old| decimal::is_null(old, &field.null_if));
            bytes.fill(old.unwrap_or(&field.null_if)[0]);
            Ok(())
        }
        Kind::Decimal(form) => write_decimal(*form, json, old, bytes),
        Kind::HexFloat => match (json.float()?, old) {
            (value, Some(old)) if hex_float::read(old) == value => layout::copy(bytes, old),
            (value, _) => hex_float::write(bytes, value),
        },
        Kind::Text(page) => match (json.text()?, old) {
            (text, Some(old)) if Text::new(old, *page) == text => layout::copy(bytes, old),
            (text, _) => layout::text::set(bytes, &text, *page),
        },
        Kind::Record(record) => {
            let mut nested = Vec::new();
            super::record(record, &json.object()?, &mut nested)?;
            layout::copy(bytes, &nested)
        }
        Kind::Bytes | Kind::Reserved { .. } => layout::copy(bytes, &json.bytes()?),
    }
}

/// The bytes of text whose size varies.
pub(super) fn text(json: Json<'_>, old: Option<&[u8]>, page: CodePage) -> Result<Vec<u8>> {
    match (json.text()?, old) {
        (text, Some(old)) if Text::new(old, page) == text => Ok(old.to_vec()),
        (text, _) => page.encode_text(&text),
    }
}

/// A number, or one of its `names`.
pub(super) fn number(json: Json<'_>, names: Option<&Enum>) -> Result<i128> {
    let Some(names) = names.filter(|_| json.is_string() && json.whole().is_err()) else {
        return json.whole();
    };
    let name = json.text()?;
    names
        .by_name(&name)
        .map(|it| it.value.into())
        .ok_or_else(|| {
            let known: Vec<_> = names.names().collect();
            let found = format_args!("{name:?}{}", suggest::hint(&name, names.names()));
            lommon_field::Error::new(
                format_args!("a number or one of {}", known.join(", ")),
                found,
            )
        })
}

/// Bits that the object leaves out are as in `start`, or else off.
fn write_flags(
    flags: &Flags,
    endian: Endian,
    json: Json<'_>,
    start: Option<&[u8]>,
    code: Option<u64>,
    bytes: &mut [u8],
) -> Result<()> {
    let object = json.object()?;
    let all = flags.bits.iter().filter(|bits| bits.usage.applies(code));
    object.only(all.clone().map(|bits| bits.name.as_str()), |_| false)?;
    let (mut word, mut given) = (start.map_or(0, |start| binary::uint(start, endian)), 0);
    for (bits, json) in all.filter_map(|bits| Some((bits, object.get(&bits.name)?))) {
        let value = match bits.is_flag() {
            true => json.truth().map(i128::from),
            false => number(json, bits.enumeration.as_deref()),
        };
        let changed = value.and_then(|value| binary::with_bits(word, bits.mask, value));
        let agreed = changed.and_then(|changed| match (changed ^ word) & given {
            0 => Ok(changed),
            _ => Err(super::disagreement(json, bits.usage.redefines.as_deref())),
        });
        word = agreed.map_err(|error| error.in_field(&bits.name, 0))?;
        given |= bits.mask;
    }
    binary::put(bytes, word, endian);
    Ok(())
}

fn write_decimal(
    form: DecimalForm,
    json: Json<'_>,
    old: Option<&[u8]>,
    bytes: &mut [u8],
) -> Result<()> {
    let value = json.decimal()?;
    let Some((old, was)) = old.and_then(|old| Some((old, form.read(old).ok()?))) else {
        return form.write(bytes, value);
    };
    if was == value {
        return layout::copy(bytes, old);
    }
    let (last, shift) = (bytes.len() - 1, form.sign_shift());
    let sign = old[last] >> shift & 0xF;
    if decimal::is_minus(sign) != (value.units() < 0) {
        return form.write(bytes, value);
    }
    let signing = Signing::Signed;
    DecimalForm { signing, ..form }.write(bytes, value)?;
    bytes[last] = bytes[last] & !(0xF << shift) | sign << shift;
    Ok(())
}
