//! Records, with their enums and flags.

mod blank;

use std::ops::Range;
use std::sync::Arc;

use lommon_field::framing::Framing;
use lommon_field::layout::formula::{Formula, Step};
use lommon_field::layout::{Endian, Signing, binary, decimal};
use lommon_field::{CodePage, Decimal};

use super::Notes;

/// The largest record, in bytes.
pub(crate) const LARGEST: usize = lommon_field::framing::LARGEST_RECORD;

/// The largest unsigned number of `size` bytes.
pub(crate) fn largest(size: usize) -> u64 {
    u64::MAX >> (64 - 8 * size.clamp(1, 8))
}

#[derive(Debug)]
pub(crate) struct Enum {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    /// The bytes that hold every value and every field that uses it.
    pub(crate) size: usize,
    pub(crate) values: Vec<EnumValue>,
}

#[derive(Debug)]
pub(crate) struct EnumValue {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) notes: Notes,
    pub(crate) value: u64,
    /// The text whose code the value is, if it was given so.
    pub(crate) text: Option<String>,
}

impl Enum {
    pub(crate) fn by_value(&self, value: u64) -> Option<&EnumValue> {
        self.values.iter().find(|known| known.value == value)
    }

    pub(crate) fn by_name(&self, name: &str) -> Option<&EnumValue> {
        self.values.iter().find(|known| known.name == name)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(|known| known.name.as_str())
    }
}

#[derive(Debug)]
pub(crate) struct Flags {
    /// For a field's own bits, `record_field`.
    pub(crate) name: String,
    pub(crate) notes: Notes,
    /// Whether it is declared under `flags`, not in a field.
    pub(crate) shared: bool,
    pub(crate) size: usize,
    pub(crate) bits: Vec<Bits>,
}

#[derive(Debug)]
pub(crate) struct Bits {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) usage: Usage,
    pub(crate) mask: u64,
    pub(crate) enumeration: Option<Arc<Enum>>,
}

impl Bits {
    /// Whether it is true or false, not a number.
    pub(crate) fn is_flag(&self) -> bool {
        self.mask.count_ones() == 1 && self.enumeration.is_none()
    }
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

#[derive(Debug)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) record: Record,
}

#[derive(Clone, Debug)]
pub(crate) enum Codes {
    Only(Vec<u64>),
    AllBut(Vec<u64>),
}

impl Codes {
    pub(crate) fn contains(&self, code: u64) -> bool {
        match self {
            Self::Only(codes) => codes.contains(&code),
            Self::AllBut(codes) => !codes.contains(&code),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) code: Option<u64>,
    pub(crate) fields: Vec<Field>,
}

/// The number that tells a record's kind.
#[derive(Clone, Debug)]
pub(crate) struct Selector {
    pub(crate) number: Number,
    pub(crate) enumeration: Option<Arc<Enum>>,
}

impl Selector {
    /// The code of a record that has at least the selecting field.
    #[inline]
    pub(crate) fn code(&self, record: &[u8]) -> u64 {
        let bytes = &record[self.number.offset.plus..][..self.number.size];
        self.number.read(bytes).unwrap_or_default() as u64
    }

    /// `module (X'00')`, or the number alone.
    pub(crate) fn describe(&self, code: u64) -> String {
        let known = self.enumeration.as_ref().and_then(|e| e.by_value(code));
        let width = 2 * self.number.size;
        known.map_or(code.to_string(), |known| {
            format!("{} (X'{code:0width$X}')", known.name)
        })
    }

    /// What a message says was expected.
    pub(crate) fn expected(&self, codes: &Codes) -> String {
        let (Codes::Only(listed) | Codes::AllBut(listed)) = codes;
        let listed: Vec<_> = listed.iter().map(|&code| self.describe(code)).collect();
        match codes {
            Codes::Only(_) => listed.join(" or "),
            Codes::AllBut(_) => format!("any code but {}", listed.join(" or ")),
        }
    }
}

/// A field or some bits, as a formula or `select` reads them.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    pub(crate) field: String,
    /// The name and mask of the bits, if it is not the whole field.
    pub(crate) bits: Option<(String, u64)>,
    pub(crate) offset: Offset,
    pub(crate) size: usize,
    pub(crate) kind: Kind,
}

impl Number {
    /// The largest value that it holds, if it is binary and unsigned.
    pub(crate) fn most(&self) -> u64 {
        match self.bits {
            Some((_, mask)) => mask >> mask.trailing_zeros(),
            None => largest(self.size),
        }
    }

    /// `length` or `status.count`.
    pub(crate) fn path(&self) -> String {
        match &self.bits {
            Some((bits, _)) => format!("{}.{bits}", self.field),
            None => self.field.clone(),
        }
    }
}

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

    /// The size of the value, or of each in a list, if that is fixed.
    pub(crate) fn value_size(&self) -> Option<usize> {
        match self.list {
            Some(Element::Fixed(size)) => Some(size),
            Some(Element::Varying) => None,
            None => self.extent.fixed(),
        }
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Offset {
    /// It counts from the end of this field of varying size (the first is 0), not the record's start.
    pub(crate) after: Option<usize>,
    pub(crate) plus: usize,
}

impl Offset {
    /// The offset, given the `ends` of the fields of varying size so far.
    #[inline]
    pub(crate) fn resolve(self, ends: &[usize]) -> usize {
        self.after.map_or(0, |index| ends[index]) + self.plus
    }

    pub(crate) fn at(plus: usize) -> Self {
        Self { after: None, plus }
    }

    pub(crate) fn fixed(self) -> Option<usize> {
        self.after.is_none().then_some(self.plus)
    }
}

/// The elements of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Element {
    Fixed(usize),
    /// Records that measure themselves.
    Varying,
}

/// The bytes of a whole field, list or not.
#[derive(Clone, Debug)]
pub(crate) enum Extent {
    Fixed(usize),
    Varying(Varying),
}

impl Extent {
    pub(crate) fn fixed(&self) -> Option<usize> {
        match self {
            Self::Fixed(size) => Some(*size),
            Self::Varying(_) => None,
        }
    }

    pub(crate) fn varying(&self) -> Option<&Varying> {
        match self {
            Self::Fixed(_) => None,
            Self::Varying(varying) => Some(varying),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Varying {
    /// Which of the record's fields of varying size this is.
    pub(crate) index: usize,
    pub(crate) end: End,
    pub(crate) limit: Limit,
}

/// How a field of varying size ends.
#[derive(Clone, Debug)]
pub(crate) enum End {
    /// After this many bytes.
    Sized(Computed),
    /// After this many elements.
    Counted(Computed),
    /// After this many records that measure themselves: 1 if it is no list.
    Times(usize),
    Until(Vec<u8>),
    Rest,
}

/// How far a field of varying size may reach.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    At(usize),
    /// To this many bytes before the end of those given.
    BeforeEnd(usize),
}

impl End {
    pub(crate) fn computed(&self) -> Option<&Computed> {
        match self {
            Self::Sized(computed) | Self::Counted(computed) => Some(computed),
            _ => None,
        }
    }

    /// The bytes that end a list and are no element. Empty for most.
    pub(crate) fn terminator(&self) -> &[u8] {
        match self {
            Self::Until(terminator) => terminator,
            _ => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Computed {
    pub(crate) text: String,
    pub(crate) steps: Vec<Step>,
    pub(crate) source: Number,
    /// Whether writing sets the source from this field. If not, an earlier field or a constant has.
    pub(crate) sets_source: bool,
}

impl Computed {
    pub(crate) fn formula(&self) -> Formula<'_> {
        Formula {
            text: &self.text,
            steps: &self.steps,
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct DecimalForm {
    /// Packed, or else zoned.
    pub(crate) packed: bool,
    pub(crate) scale: u8,
    pub(crate) signing: Signing,
}

impl DecimalForm {
    #[inline]
    pub(crate) fn read(self, bytes: &[u8]) -> lommon_field::Result<Decimal> {
        match self.packed {
            true => decimal::packed(bytes, self.scale),
            false => decimal::zoned(bytes, self.scale),
        }
    }

    pub(crate) fn write(self, bytes: &mut [u8], value: Decimal) -> lommon_field::Result<()> {
        match self.packed {
            true => decimal::set_packed(bytes, value, self.scale, self.signing),
            false => decimal::set_zoned(bytes, value, self.scale, self.signing),
        }
    }

    /// How far the sign lies from the right of the last byte, in bits.
    pub(crate) fn sign_shift(self) -> u8 {
        if self.packed { 0 } else { 4 }
    }
}

impl Number {
    /// Its value, from its field's bytes.
    #[inline]
    pub(crate) fn read(&self, bytes: &[u8]) -> lommon_field::Result<i128> {
        Ok(match (&self.kind, &self.bits) {
            (Kind::Decimal(form), _) => form.read(bytes)?.units(),
            (Kind::Int(endian), _) => binary::int(bytes, *endian).into(),
            (_, Some((_, mask))) => binary::bits(binary::uint(bytes, self.endian()), *mask).into(),
            _ => binary::uint(bytes, self.endian()).into(),
        })
    }

    pub(crate) fn write(&self, bytes: &mut [u8], value: i128) -> lommon_field::Result<()> {
        match (&self.kind, &self.bits) {
            (Kind::Decimal(form), _) => form.write(bytes, value.into()),
            (Kind::Int(endian), _) => binary::set_int(bytes, value, *endian),
            (_, Some((_, mask))) => binary::set_bits(bytes, *mask, value, self.endian()),
            _ => binary::set_uint(bytes, value, self.endian()),
        }
    }

    pub(crate) fn endian(&self) -> Endian {
        match self.kind {
            Kind::Uint(endian, _) | Kind::Int(endian) | Kind::Flags(endian, _) => endian,
            _ => Endian::Big,
        }
    }
}
