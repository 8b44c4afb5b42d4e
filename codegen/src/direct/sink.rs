//! What a walk over a record hands its values to.

use std::ops::Range;

use lommon_field::{CodePage, Decimal, Text};

#[derive(Clone, Copy)]
pub(super) enum Key<'m> {
    Name(&'m str),
    Index(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    /// A record, or flags.
    Object,
    /// A list, with the number of its elements if the spec fixes that.
    List(Option<usize>),
}

#[derive(Clone, Copy)]
pub(super) enum Value<'b> {
    /// A decimal that has no value, or a redefinition whose bytes are no value of its type.
    Null,
    Truth(bool),
    Unsigned(u64),
    Signed(i64),
    Named(&'b str),
    Decimal(Decimal),
    Float(f64),
    Text(Text<'b>, CodePage),
    Bytes(&'b [u8]),
}

/// Where a value came from, and what the spec says of it.
#[derive(Clone)]
pub(super) struct Origin<'m> {
    /// In the outermost record. Empty for bits.
    pub(super) range: Range<usize>,
    pub(super) meaning: &'m str,
}

/// What takes the values of a record whose model lives for `'m`.
pub(super) trait Sink<'m> {
    /// Whether it has any use for values. If not, only a record's length is worked out.
    const READS: bool = true;

    fn open(&mut self, _key: Key<'m>, _group: Group) {}
    fn close(&mut self, _group: Group) {}
    fn value(&mut self, _key: Key<'m>, _value: Value<'_>, _origin: Origin<'m>) {}
    /// The bytes of the flags that were just opened.
    fn flags(&mut self, _origin: Origin<'m>) {}
    /// Bytes that have no field's name. They are `usual` if writing would give them anyway.
    fn unnamed(&mut self, _key: &'m str, _bytes: &[u8], _at: usize, _doc: &'m str, _usual: bool) {}
    /// The bytes of the last field, when writing its value would give others.
    fn unusual(&mut self, _name: &'m str, _bytes: &[u8]) {}
}
