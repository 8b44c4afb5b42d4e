//! The bytes of a `const` or a `default`.

use lommon_field::layout::{self, binary, hex_float};
use lommon_field::{Decimal, Error};

use crate::check::{enums, facts};
use crate::fault::{Faults, Place};
use crate::model::record::{Kind, Literal};
use crate::syntax::Scalar;

/// `size` is that of the field, if it is one value of fixed size.
pub(super) fn literal(
    scalar: &Scalar,
    kind: &Kind,
    size: Option<usize>,
    place: &Place,
    faults: &mut Faults,
) -> Option<Literal> {
    let Some(size) = size else {
        return faults.refuse("keys", place, "this is for one value of fixed size");
    };
    let mut bytes = vec![0; size];
    match write(&mut bytes, scalar, kind) {
        Ok(()) => Some(Literal {
            text: scalar.to_string(),
            bytes,
        }),
        Err(cause) => faults.refuse("bad-value", place, cause),
    }
}

fn write(bytes: &mut [u8], scalar: &Scalar, kind: &Kind) -> Result<(), Box<dyn std::error::Error>> {
    let text = scalar.to_string();
    let not_a = |what| Error::new(what, format_args!("`{text}`"));
    match kind {
        Kind::Uint(endian, names) => {
            binary::set_uint(
                bytes,
                enums::code(scalar, names.as_deref())?.into(),
                *endian,
            )?;
        }
        Kind::Flags(endian, _) => {
            binary::set_uint(bytes, enums::code(scalar, None)?.into(), *endian)?
        }
        Kind::Int(endian) => {
            let number = text.parse().map_err(|_| not_a("a whole number"))?;
            binary::set_int(bytes, number, *endian)?;
        }
        Kind::Decimal(form) => form.write(bytes, text.parse::<Decimal>()?)?,
        Kind::HexFloat => hex_float::write(bytes, text.parse().map_err(|_| not_a("a number"))?)?,
        Kind::Text(code_page) => layout::text::set(bytes, &text, *code_page)?,
        Kind::Bytes => layout::copy(bytes, &facts::bytes(scalar)?)?,
        Kind::Record(_) => return Err("give this to the fields of the nested record".into()),
        Kind::Reserved { .. } => return Err("a reserved field takes `fill`".into()),
    }
    Ok(())
}
