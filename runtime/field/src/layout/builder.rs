//! Writing a record at the end of a buffer, from left to right.

use crate::error::counted;
use crate::{Error, Result, hex};

/// A record that is being written. Offsets count from its first byte.
pub struct Builder<'a> {
    out: &'a mut Vec<u8>,
    start: usize,
    fill: u8,
}

impl Builder<'_> {
    /// Appends the record that `write` makes. On an error, `out` is left as it was.
    pub fn build(
        out: &mut Vec<u8>,
        fill: u8,
        write: impl FnOnce(&mut Builder<'_>) -> Result<()>,
    ) -> Result<()> {
        let start = out.len();
        let result = write(&mut Builder { out, start, fill });
        result.inspect_err(|_| out.truncate(start))
    }

    /// The offset after the last byte so far.
    pub fn end(&self) -> usize {
        self.out.len() - self.start
    }

    pub fn bytes(&self) -> &[u8] {
        &self.out[self.start..]
    }

    /// The buffer, for a nested record to append itself to.
    pub fn out(&mut self) -> &mut Vec<u8> {
        self.out
    }

    /// Some of the record's bytes. Any that are new hold the fill.
    pub fn slot(&mut self, offset: usize, size: usize) -> &mut [u8] {
        let end = self.start + offset + size;
        if self.out.len() < end {
            self.out.resize(end, self.fill);
        }
        &mut self.out[self.start + offset..end]
    }

    /// `size` new bytes.
    pub fn next(&mut self, size: usize) -> &mut [u8] {
        self.slot(self.end(), size)
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }

    /// Writes the field `name`, which starts at `offset`, and places any error in it.
    pub fn field(
        &mut self,
        name: &str,
        offset: usize,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.slot(offset, 0);
        write(self).map_err(|error| error.in_field(name, offset))
    }

    /// Appends each element, then the terminator, with which no element may start.
    pub fn list<T>(
        &mut self,
        elements: &[T],
        terminator: &[u8],
        mut append: impl FnMut(&mut Self, &T) -> Result<()>,
    ) -> Result<()> {
        let first = self.end();
        let mut starts = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let start = self.end();
            append(self, element).map_err(|error| error.in_element(index, start - first))?;
            if !terminator.is_empty() {
                starts.push(start);
            }
        }
        self.push(terminator);
        let ends_list = |&start: &usize| self.bytes()[start..].starts_with(terminator);
        starts.iter().position(ends_list).map_or(Ok(()), |index| {
            let found = format!("one that starts with {}", hex::quoted(terminator));
            let error = Error::new("an element that differs from the list's end", found);
            Err(error.in_element(index, starts[index] - first))
        })
    }

    /// Checks that the field which starts at `offset` has not grown past `limit`.
    pub fn within(&self, offset: usize, limit: usize) -> Result<()> {
        if self.end() <= limit {
            return Ok(());
        }
        let expected = format!("at most {}", counted(limit - offset, "byte"));
        Err(Error::new(expected, self.end() - offset))
    }

    /// Pads the field which starts at `offset` out to `limit`.
    pub fn pad(&mut self, offset: usize, limit: usize, fill: u8) -> Result<()> {
        self.within(offset, limit)?;
        self.out.resize(self.start + limit, fill);
        Ok(())
    }

    /// Checks that the field which starts at `offset` ends at `limit`.
    pub fn reaches(&self, offset: usize, limit: usize) -> Result<()> {
        if self.end() == limit {
            return Ok(());
        }
        let expected = counted(limit - offset, "byte");
        Err(Error::new(expected, self.end() - offset))
    }
}
