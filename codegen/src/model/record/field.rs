//! One field of a record.

use std::ops::Range;
use std::sync::Arc;

use lommon_field::CodePage;
use lommon_field::layout::Endian;

use super::{DecimalForm, Element, End, Enum, Extent, Flags, Limit, Offset, Record, Varying};
use crate::model::Notes;

#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// Empty for a reserved field.
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) usage: Usage,
    pub(crate) kind: Kind,
    pub(crate) offset: Offset,
    pub(crate) extent: Extent,
    pub(crate) list: Option<Element>,
    pub(crate) constant: Option<Literal>,
    pub(crate) default: Option<Literal>,
    /// The bytes that, throughout a decimal, mean that it has no value. The first is written.
    pub(crate) null_if: Vec<u8>,
    /// Whether a formula reads the whole of it, so that writing computes it.
    pub(crate) computed: bool,
    /// The mask of its bits that formulas read.
    pub(crate) computed_bits: u64,
    /// The key under which `decode` keeps a reserved field's unusual bytes.
    pub(crate) extra_key: String,
}

impl Field {
    /// Its bytes, if its place and size are fixed.
    pub(crate) fn range(&self) -> Option<Range<usize>> {
        let start = self.offset.fixed()?;
        Some(start..start + self.extent.fixed()?)
    }

    pub(crate) fn is_reserved(&self) -> bool {
        matches!(self.kind, Kind::Reserved { .. })
    }

    pub(crate) fn may_be_null(&self) -> bool {
        !self.null_if.is_empty()
    }

    /// Whether its value is the writer's to choose.
    pub(crate) fn is_free(&self) -> bool {
        !self.is_reserved() && !self.computed && self.constant.is_none()
    }

    /// Whether it, or each of its elements, can be changed in place.
    pub(crate) fn is_settable(&self) -> bool {
        self.is_free() && self.value_size().is_some()
    }

    /// The byte that fills what its value does not, in a record whose own is `fill`.
    pub(crate) fn padding(&self, fill: u8) -> u8 {
        match self.kind {
            Kind::Text(code_page) => code_page.blank(),
            Kind::Reserved { fill } => fill,
            _ => fill,
        }
    }

    /// The number of a list's elements, if the spec fixes it.
    pub(crate) fn fixed_count(&self) -> Option<usize> {
        match (&self.extent, self.list?) {
            (Extent::Fixed(length), Element::Fixed(size)) => Some(length / size),
            (
                Extent::Varying(Varying {
                    end: End::Times(count),
                    ..
                }),
                _,
            ) => Some(*count),
            _ => None,
        }
    }

    /// Whether it has the bytes up to a fixed limit, however few its value needs.
    pub(crate) fn is_padded(&self) -> bool {
        let is_bounded = |it: &Varying| matches!((&it.end, it.limit), (End::Rest, Limit::At(_)));
        self.value_size().is_some() || self.extent.varying().is_some_and(is_bounded)
    }

    /// Whether it takes all the bytes that are left of those given, however many.
    pub(crate) fn is_open(&self) -> bool {
        let is_open =
            |it: &Varying| matches!((&it.end, it.limit), (End::Rest, Limit::BeforeEnd(_)));
        self.extent.varying().is_some_and(is_open)
    }

    /// The size of the value, or of each in a list, if that is fixed.
    pub(crate) fn value_size(&self) -> Option<usize> {
        match self.list {
            Some(Element::Fixed(size)) => Some(size),
            Some(Element::Varying) => None,
            None => self.extent.fixed(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Uint(Endian, Option<Arc<Enum>>),
    Int(Endian),
    Flags(Endian, Arc<Flags>),
    Decimal(DecimalForm),
    HexFloat,
    Text(CodePage),
    Bytes,
    Record(Arc<Record>),
    Reserved { fill: u8 },
}

/// What fields and bits both say of how they are used.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) label: String,
    pub(crate) set_by: Vec<String>,
    pub(crate) redefines: Option<String>,
    /// The codes of the kinds of record that have it. Empty if all do.
    pub(crate) when: Vec<u64>,
}

impl Usage {
    /// Whether a kind of record has it. `None` stands for any code that no `when` lists.
    pub(crate) fn applies(&self, code: Option<u64>) -> bool {
        self.when.is_empty() || code.is_some_and(|code| self.when.contains(&code))
    }
}

/// A constant or a default.
#[derive(Clone, Debug)]
pub(crate) struct Literal {
    /// As the spec has it.
    pub(crate) text: String,
    /// As one value is stored.
    pub(crate) bytes: Vec<u8>,
}

impl Literal {
    /// As a message shows it: `ESD (X'C5E2C4')`.
    pub(crate) fn shown(&self) -> String {
        match self.text.ends_with("')") {
            true => self.text.clone(),
            false => format!("{} ({})", self.text, lommon_field::hex::quoted(&self.bytes)),
        }
    }
}
