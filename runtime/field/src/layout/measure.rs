//! How many bytes a field of varying size takes from the `room` that it has.
//!
//! A `step` measures the element at the front of some bytes. It gives at least 1.

use crate::error::counted;
use crate::{Error, Result, hex};

/// Checks that a record has its `size` bytes.
#[inline(always)]
pub fn record(bytes: &[u8], size: usize) -> Result<()> {
    if size <= bytes.len() {
        return Ok(());
    }
    Err(short(size, bytes.len()))
}

#[cold]
fn short(wanted: usize, present: usize) -> Error {
    Error::new(counted(wanted, "byte"), format_args!("only {present}"))
}

/// `size` bytes, as a formula gave.
#[inline(always)]
pub fn bytes(room: &[u8], size: usize, formula: &str) -> Result<usize> {
    if size <= room.len() {
        return Ok(size);
    }
    Err(too_many(room.len(), "byte", size, formula))
}

/// `count` elements of one size, as a formula gave.
#[inline(always)]
pub fn elements(room: &[u8], count: usize, size: usize, formula: &str) -> Result<usize> {
    if count <= room.len() / size {
        return Ok(count * size);
    }
    Err(too_many(room.len() / size, "element", count, formula))
}

#[cold]
fn too_many(most: usize, noun: &str, found: usize, formula: &str) -> Error {
    let expected = format_args!("at most {}", counted(most, noun));
    Error::new(expected, format_args!("{found}, by `{formula}`"))
}

/// One record that measures itself.
#[inline(always)]
pub fn one(room: &[u8], step: impl Fn(&[u8]) -> Result<usize>) -> Result<usize> {
    step(room)
}

/// The step of elements that all have one size.
#[inline(always)]
pub fn fixed(size: usize) -> impl Fn(&[u8]) -> Result<usize> {
    move |bytes| record(bytes, size).map(|()| size)
}

/// Checks that `length` bytes are whole elements of one size.
#[inline(always)]
pub fn whole(length: usize, element: usize) -> Result<usize> {
    if length.is_multiple_of(element) {
        return Ok(length);
    }
    Err(ragged(length, element))
}

#[cold]
fn ragged(length: usize, element: usize) -> Error {
    Error::new(format_args!("a multiple of {element} bytes"), length)
}

/// `count` elements.
#[inline(always)]
pub fn times(room: &[u8], count: usize, step: impl Fn(&[u8]) -> Result<usize>) -> Result<usize> {
    (0..count).try_fold(0, |end, index| advance(room, end, index, &step))
}

/// As many elements as fill the room.
#[inline(always)]
pub fn filling(room: &[u8], step: impl Fn(&[u8]) -> Result<usize>) -> Result<usize> {
    let (mut end, mut index) = (0, 0);
    while end < room.len() {
        end = advance(room, end, index, &step)?;
        index += 1;
    }
    Ok(end)
}

/// Elements up to and including a terminator.
#[inline(always)]
pub fn until(
    room: &[u8],
    terminator: &[u8],
    step: impl Fn(&[u8]) -> Result<usize>,
) -> Result<usize> {
    let (mut end, mut index) = (0, 0);
    while !room[end..].starts_with(terminator) {
        if end == room.len() {
            let expected = format!("{} to end the list", hex::quoted(terminator));
            return Err(Error::new(expected, "none").moved(end));
        }
        end = advance(room, end, index, &step)?;
        index += 1;
    }
    Ok(end + terminator.len())
}

#[inline(always)]
fn advance(
    room: &[u8],
    start: usize,
    index: usize,
    step: impl Fn(&[u8]) -> Result<usize>,
) -> Result<usize> {
    let size = step(&room[start..]).map_err(|error| error.in_element(index, start))?;
    Ok(start + size)
}
