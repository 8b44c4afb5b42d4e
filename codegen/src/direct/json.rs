//! The sink that writes JSON.

use std::io::Write;

use lommon_field::{CodePage, Text, hex};

use super::sink::{Group, Key, Origin, Sink, Value};

/// What follows a field's name in the key that holds its unusual bytes.
pub(super) const BYTES_SUFFIX: &str = "_bytes";

pub(super) struct Writer<'o> {
    out: &'o mut Vec<u8>,
    /// Whether the next entry needs no comma before it.
    is_first: bool,
}

impl<'o> Writer<'o> {
    pub(super) fn new(out: &'o mut Vec<u8>) -> Self {
        Self {
            out,
            is_first: true,
        }
    }

    /// Goes on with some JSON that another writer began.
    pub(super) fn resume(out: &'o mut Vec<u8>) -> Self {
        let is_first = matches!(out.last(), None | Some(b'[' | b'{'));
        Self { out, is_first }
    }

    /// Adds a key whose value is true.
    pub(super) fn mark(&mut self, key: &str) {
        self.key(Key::Name(key));
        self.out.extend_from_slice(b"true");
    }

    /// A spec's names need no escapes.
    #[inline]
    fn key(&mut self, key: Key<'_>) {
        if !std::mem::replace(&mut self.is_first, false) {
            self.out.push(b',');
        }
        if let Key::Name(name) = key {
            self.out.push(b'"');
            self.out.extend_from_slice(name.as_bytes());
            self.out.extend_from_slice(b"\":");
        }
    }
}

impl<'m> Sink<'m> for Writer<'_> {
    #[inline]
    fn open(&mut self, key: Key<'m>, group: Group) {
        self.key(key);
        self.out
            .push(if group == Group::Object { b'{' } else { b'[' });
        self.is_first = true;
    }

    #[inline]
    fn close(&mut self, group: Group) {
        self.out
            .push(if group == Group::Object { b'}' } else { b']' });
        self.is_first = false;
    }

    #[inline]
    fn value(&mut self, key: Key<'m>, value: Value<'_>, _: Origin<'m>) {
        self.key(key);
        write_value(value, self.out);
    }

    fn unnamed(&mut self, key: &'m str, bytes: &[u8], _: usize, _: &'m str, usual: bool) {
        if !usual {
            self.key(Key::Name(key));
            write_value(Value::Bytes(bytes), self.out);
        }
    }

    fn unusual(&mut self, name: &'m str, bytes: &[u8]) {
        for part in [",\"_", name, BYTES_SUFFIX, "\":"] {
            self.out.extend_from_slice(part.as_bytes());
        }
        write_value(Value::Bytes(bytes), self.out);
    }
}

#[inline]
pub(super) fn write_value(value: Value<'_>, out: &mut Vec<u8>) {
    let is_string = matches!(value, Value::Named(_) | Value::Text(..) | Value::Bytes(_));
    if is_string {
        out.push(b'"');
    }
    match value {
        Value::Null => out.extend_from_slice(b"null"),
        Value::Text(text, page) => write_escaped(text, page, out),
        _ => write_bare(value, out),
    }
    if is_string {
        out.push(b'"');
    }
}

/// A value with no quotes or escapes. Null is nothing.
#[inline]
pub(super) fn write_bare(value: Value<'_>, out: &mut Vec<u8>) {
    match value {
        Value::Null => {}
        Value::Truth(true) => out.extend_from_slice(b"true"),
        Value::Truth(false) => out.extend_from_slice(b"false"),
        Value::Unsigned(number) => {
            out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes())
        }
        Value::Signed(number) => {
            out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes())
        }
        Value::Named(name) => out.extend_from_slice(name.as_bytes()),
        Value::Decimal(number) => number.append_to(out),
        Value::Float(number) => write!(out, "{number:?}").expect("a vector takes all it is given"),
        Value::Text(text, _) => out.extend_from_slice(String::from(text).as_bytes()),
        Value::Bytes(bytes) => {
            let start = out.len();
            out.resize(start + 2 * bytes.len(), 0);
            for (digits, &byte) in out[start..].as_chunks_mut().0.iter_mut().zip(bytes) {
                *digits = hex::digits(byte);
            }
        }
    }
}

/// Every control character is escaped, including those that JSON would let a terminal obey.
#[inline]
fn write_escaped(text: Text<'_>, page: CodePage, out: &mut Vec<u8>) {
    let is_plain = |c: char| matches!(c, ' '..='~') & (c != '"') & (c != '\\');
    let (codes, start) = (text.trimmed_bytes(), out.len());
    // Most text is plain ASCII, so write it as that and start again if it was not.
    let mut all_plain = true;
    out.extend(codes.iter().map(|&code| {
        let character = page.decode(code);
        all_plain &= is_plain(character);
        character as u8
    }));
    if all_plain {
        return;
    }
    out.truncate(start);
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend([b'\\', character as u8]),
            _ if character.is_control() => {
                out.extend_from_slice(b"\\u00");
                out.extend(hex::digits(character as u8));
            }
            _ => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}
