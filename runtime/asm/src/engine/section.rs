//! Sections, and the text in them.

use super::Value;

/// A section's place in the order of first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SectionId(pub usize);

/// Something whose address the linkage editor decides.
#[derive(Clone, Debug)]
pub struct Section {
    /// Empty if it has none.
    pub name: String,
    /// What it is.
    pub kind: SectionKind,
    /// Its assembled address.
    pub origin: u32,
    /// The highest offset that its location counter has reached.
    pub size: u32,
    pub(super) counter: u32,
}

/// What a section is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SectionKind {
    /// It has text.
    Control,
    /// It only describes a layout.
    Dummy,
    /// Storage that modules share.
    Common,
    /// A name in another module.
    External,
}

/// A byte of a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The section.
    pub section: SectionId,
    /// From the section's start.
    pub offset: u32,
}

impl Location {
    /// The location `bytes` further on.
    #[must_use]
    pub fn plus(self, bytes: u32) -> Self {
        let offset = self.offset + bytes;
        Self { offset, ..self }
    }
}

/// The text of one statement.
#[derive(Clone, Debug)]
pub struct Piece {
    /// Its first byte.
    pub location: Location,
    /// The text.
    pub bytes: Vec<u8>,
    /// The addresses in it.
    pub relocations: Vec<Relocation>,
}

/// A field to which the linkage editor adds a section's address.
#[derive(Clone, Copy, Debug)]
pub struct Relocation {
    /// Of the field's first byte, in its piece.
    pub offset: usize,
    /// The field's length.
    pub size: usize,
    /// The section.
    pub target: SectionId,
    /// Whether the address is subtracted instead.
    pub subtract: bool,
    /// Whether it is a V-type constant.
    pub branch: bool,
}

impl Relocation {
    /// One for each address that is added or subtracted in a field that holds `value`.
    pub fn of(value: &Value, offset: usize, size: usize) -> impl Iterator<Item = Self> {
        value.terms.iter().flat_map(move |&(target, count)| {
            let relocation = Self {
                offset,
                size,
                target,
                subtract: count < 0,
                branch: false,
            };
            std::iter::repeat_n(relocation, count.unsigned_abs() as usize)
        })
    }
}
