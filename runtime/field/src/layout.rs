//! The steps of reading and writing a record. Generated code and a directly run spec both call
//! these, which is why they agree. They are not for other callers.
//!
//! The bytes given to a reader or writer are exactly its field's, so that a constant size is
//! folded into the caller.

pub mod binary;
mod builder;
pub mod decimal;
pub mod formula;
pub mod hex_float;
pub mod list;
pub mod measure;
pub mod text;

pub use binary::Endian;
pub use builder::Builder;
pub use decimal::Signing;

use crate::{Error, Result, hex};

/// The `N` bytes at `offset`, which the record's `new` has shown to be there.
#[inline]
pub fn array<const N: usize>(bytes: &[u8], offset: usize) -> &[u8; N] {
    bytes[offset..].first_chunk().expect("a measured field")
}

/// The same, to write.
#[inline]
pub fn array_mut<const N: usize>(bytes: &mut [u8], offset: usize) -> &mut [u8; N] {
    bytes[offset..].first_chunk_mut().expect("a measured field")
}

/// Checks a constant, which a message shows as `shown`.
#[inline]
pub fn constant(bytes: &[u8], expected: &[u8], shown: &str) -> Result<()> {
    if bytes == expected {
        return Ok(());
    }
    Err(mismatch(shown, bytes))
}

/// The error of finding `bytes` in a field. Errors are made out of line, to keep getters small.
#[cold]
fn mismatch(expected: &str, bytes: &[u8]) -> Error {
    Error::new(expected, hex::quoted(bytes))
}

/// The error of a selecting field whose code is not among those `expected`.
#[cold]
pub fn unknown_kind(expected: &str, code: u64) -> Error {
    Error::new(expected, format_args!("{code} (X'{code:02X}')"))
}

/// Checks that a field with `when` belongs to the kind of record that it is written to.
#[inline]
pub fn applies(applies: bool, code: u64) -> Result<()> {
    if applies {
        return Ok(());
    }
    Err(unknown_kind("a kind of record that has this field", code))
}

/// Writes a nested record, or anything else of exactly the field's size.
pub fn copy(bytes: &mut [u8], value: &[u8]) -> Result<()> {
    if bytes.len() != value.len() {
        let expected = crate::error::counted(bytes.len(), "byte");
        return Err(Error::new(expected, value.len()));
    }
    bytes.copy_from_slice(value);
    Ok(())
}

/// Reads the `view` of a nested record, and places any error in the field `name` of `record`, or in
/// one element of it.
#[inline]
pub fn nested<'a, V: Copy, T>(
    record: &[u8],
    (name, index): (&str, Option<usize>),
    view: V,
    bytes: impl Fn(V) -> &'a [u8],
    read: impl Fn(V) -> Result<T>,
) -> Result<T> {
    let offset = || bytes(view).as_ptr().addr() - record.as_ptr().addr();
    read(view).map_err(|error| match index {
        Some(index) => error.in_element(index, 0).in_field(name, offset()),
        None => error.in_field(name, offset()),
    })
}
