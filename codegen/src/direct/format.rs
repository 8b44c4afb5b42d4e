//! A record layout, ready to run.

use lommon_field::framing::Framing;
use lommon_field::{CodePage, Result};

use super::sink::{Group, Key, Sink};
use super::{Encoded, Explanation, encode, explain, json, walk};
use crate::Specs;
use crate::model::record::Record;

/// The key that holds the bytes between a record's end and that of its frame.
pub(super) const TRAILING: &str = "_trailing";
/// The key that marks a record which starts a block.
pub(super) const BLOCK: &str = "_block";

/// A record layout, ready to run.
#[derive(Clone, Copy)]
pub struct Format<'a> {
    spec: &'a str,
    pub(super) record: &'a Record,
}

impl Specs {
    /// Every record.
    pub fn formats(&self) -> impl Iterator<Item = Format<'_>> {
        self.specs.iter().flat_map(|spec| {
            let records = spec.files.iter().flat_map(|file| &file.records);
            let spec = &spec.name;
            records.map(move |record| Format { spec, record })
        })
    }

    /// The record with a name such as `s3.options`.
    pub fn format(&self, name: &str) -> Option<Format<'_>> {
        self.formats().find(|format| format.name() == name)
    }
}

impl<'a> Format<'a> {
    /// Its spec's name and its own, such as `s3.options`.
    pub fn name(self) -> String {
        format!("{}.{}", self.spec, self.record.name)
    }

    /// What the spec says of it.
    pub fn doc(self) -> &'a str {
        &self.record.notes.doc
    }

    /// The length of every such record, if they all have one.
    pub fn size(self) -> Option<usize> {
        self.record.size.fixed()
    }

    /// How the spec says that its records lie in a file.
    pub fn framing(self) -> Framing {
        self.record.framing
    }

    /// Why its records cannot be stored in this way, if they cannot.
    #[doc(hidden)]
    pub fn objection_to(self, framing: Framing) -> Option<&'static str> {
        self.record.size.cannot_be_framed(framing)
    }

    /// The code page of its text.
    pub fn code_page(self) -> CodePage {
        self.record.code_page
    }

    /// The length of the record at the front of `bytes`.
    pub fn measure(self, bytes: &[u8]) -> Result<usize> {
        walk::measure(self.record, bytes)
    }

    /// Appends the record as a JSON object. On an error, `out` is left as it was.
    ///
    /// The object holds all that [`Self::encode`] needs to give back `bytes` and `starts_block`.
    pub fn decode(self, bytes: &[u8], starts_block: bool, out: &mut Vec<u8>) -> Result<()> {
        let before = out.len();
        let mut sink = json::Writer::new(out);
        sink.open(Key::Index(0), Group::Object);
        let walked = self.walk(bytes, &mut sink);
        if starts_block {
            sink.mark(BLOCK);
        }
        sink.close(Group::Object);
        walked.inspect_err(|_| out.truncate(before))
    }

    /// Appends the bytes of the record that a JSON object gives. On an error, `out` is left as it was.
    pub fn encode(self, json: &str, out: &mut Vec<u8>) -> Result<Encoded> {
        encode::top(self.record, json, out)
    }

    /// Each field with its place, value and meaning, as far as the record can be read.
    pub fn explain(self, bytes: &[u8]) -> Explanation<'a> {
        let mut sink = explain::Rows::default();
        let fault = self.walk(bytes, &mut sink).err();
        sink.finish(fault)
    }

    pub(super) fn walk(self, bytes: &[u8], sink: &mut impl Sink<'a>) -> Result<()> {
        let end = walk::record(self.record, bytes, 0, sink)?;
        if end < bytes.len() {
            sink.unnamed(TRAILING, &bytes[end..], end, "Past the record's end", false);
        }
        Ok(())
    }
}
