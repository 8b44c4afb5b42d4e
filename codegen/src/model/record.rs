//! Records, with their enums and flags.

mod blank;
mod extent;
mod field;
mod kinds;
mod named;
mod number;

use lommon_field::CodePage;
use lommon_field::framing::Framing;

pub(crate) use extent::{Computed, Element, End, Extent, Limit, Offset, Varying};
pub(crate) use field::{Field, Kind, Literal, Usage};
pub(crate) use kinds::{Case, Codes, Selector, Variant};
pub(crate) use named::{Bits, Enum, EnumValue, Flags};
pub(crate) use number::{DecimalForm, Number, largest};

use super::Notes;

/// The largest record, in bytes.
pub(crate) const LARGEST: usize = lommon_field::framing::LARGEST_RECORD;

/// A record, or one variant of one.
#[derive(Debug)]
pub(crate) struct Record {
    /// For a variant, `record_variant`.
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) size: Size,
    pub(crate) fill: u8,
    pub(crate) framing: Framing,
    /// That of its text, unless a field has its own.
    pub(crate) code_page: CodePage,
    /// In order of place. A variant's include those of its record, and a record with variants has
    /// just those.
    pub(crate) fields: Vec<Field>,
    pub(crate) selector: Option<Selector>,
    pub(crate) variants: Vec<Variant>,
    /// For a variant, the codes that it takes.
    pub(crate) codes: Option<Codes>,
    /// For a record with `when`, each kind's fields, with reserved ones in the gaps. The last is
    /// for all other codes.
    pub(crate) cases: Vec<Case>,
    /// How many records deep its nesting goes: 1 if it holds none.
    pub(crate) depth: usize,
    /// How many values it has once nested records and lists of fixed size are spread out.
    pub(crate) weight: usize,
}

impl Record {
    /// Whether every field has a fixed place and size.
    pub(crate) fn is_rigid(&self) -> bool {
        self.variants.is_empty() && self.fields.iter().all(|field| field.range().is_some())
    }

    /// Whether any bytes of the right length are such a record.
    pub(crate) fn is_plain(&self) -> bool {
        let is_free = |field: &Field| field.constant.is_none();
        self.is_rigid() && self.codes.is_none() && self.fields.iter().all(is_free)
    }

    /// Its variants, or itself if it has none.
    pub(crate) fn layouts(&self) -> impl Iterator<Item = &Record> + Clone {
        let variants = self.variants.iter().map(|variant| &variant.record);
        variants.chain(self.variants.is_empty().then_some(self))
    }

    /// The codes of all its variants, unless one takes every other code.
    pub(crate) fn known_codes(&self) -> Option<Codes> {
        let listed = self.layouts().map(|layout| match &layout.codes {
            Some(Codes::Only(codes)) => Some(&codes[..]),
            _ => None,
        });
        Some(Codes::Only(listed.collect::<Option<Vec<_>>>()?.concat()))
    }

    /// How many of its fields vary in size.
    pub(crate) fn varying_count(&self) -> usize {
        self.fields
            .iter()
            .filter_map(|it| it.extent.varying())
            .count()
    }

    pub(crate) fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    Fixed(usize),
    /// Its own fields tell where it ends. It has at least this many bytes.
    Measured(usize),
    /// It ends in `rest`, and so takes all the bytes given. It has at least this many.
    Open(usize),
}

impl Size {
    pub(crate) fn fixed(self) -> Option<usize> {
        match self {
            Self::Fixed(size) => Some(size),
            _ => None,
        }
    }

    /// Why records of this size cannot be stored so, if they cannot.
    pub(crate) fn cannot_be_framed(self, framing: Framing) -> Option<&'static str> {
        match (framing, self) {
            (Framing::Rdw | Framing::Bdw, _) | (_, Self::Fixed(_)) => None,
            (Framing::Fixed, Self::Measured(_)) => None,
            (Framing::Fixed, _) => Some("a record that ends in `rest` needs rdw or bdw framing"),
            _ => Some("cards need a record of fixed size"),
        }
    }

    pub(crate) fn least(self) -> usize {
        let (Self::Fixed(size) | Self::Measured(size) | Self::Open(size)) = self;
        size
    }
}
