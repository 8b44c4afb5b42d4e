//! The elements of a measured list.

use std::ops::Range;

use crate::error::counted;
use crate::{Error, Result};

/// Reads each element of one size, placing any error in it.
#[inline]
pub fn fallible<'a, T>(
    bytes: &'a [u8],
    size: usize,
    read: impl Fn(&'a [u8]) -> Result<T> + Clone,
) -> impl ExactSizeIterator<Item = Result<T>> + Clone {
    let elements = bytes.chunks_exact(size).enumerate();
    elements.map(move |(index, bytes)| read(bytes).map_err(|e| e.in_element(index, index * size)))
}

/// Reads each element of varying size. `read` also gives the size.
#[inline]
pub fn varying<'a, T>(
    bytes: &'a [u8],
    read: impl Fn(&'a [u8]) -> Result<(T, usize)> + Clone,
) -> impl Iterator<Item = Result<T>> + Clone {
    let mut end = 0;
    (0..).map_while(move |index| {
        let start = end;
        let element = read(bytes.get(start..).filter(|rest| !rest.is_empty())?);
        end = element
            .as_ref()
            .map_or(bytes.len(), |(_, size)| start + size);
        let element = element.map_err(|error| error.in_element(index, start));
        Some(element.map(|(element, _)| element))
    })
}

/// Where an element is in a list of `length` bytes.
#[inline]
pub fn place(length: usize, size: usize, index: usize) -> Result<Range<usize>> {
    let count = length / size;
    if index < count {
        return Ok(index * size..(index + 1) * size);
    }
    Err(Error::new(format_args!("an index below {count}"), index))
}

/// Checks the number of elements given for a list of fixed count.
pub fn exactly(count: usize, given: usize) -> Result<()> {
    if count == given {
        return Ok(());
    }
    Err(Error::new(counted(count, "element"), given))
}

/// Writes every element of a list of fixed size.
pub fn set_all<T>(
    bytes: &mut [u8],
    size: usize,
    elements: &[T],
    mut write: impl FnMut(&mut [u8], &T) -> Result<()>,
) -> Result<()> {
    exactly(bytes.len() / size, elements.len())?;
    let mut pairs = bytes.chunks_exact_mut(size).zip(elements).enumerate();
    pairs.try_for_each(|(index, (bytes, element))| {
        write(bytes, element).map_err(|error| error.in_element(index, index * size))
    })
}
