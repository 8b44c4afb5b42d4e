//! Load modules: what the linkage editor makes and program fetch loads (GY28-6612, Appendix D).
//!
//! All addresses are those that the linkage editor assigned, which count from 0.

mod directory;
mod map;
mod read;
mod relocations;
mod scatter;
mod segments;
mod write;

use lommon_s360::object::Relocation;
pub use lommon_specs::os::{Attributes, SymbolKind};
use lommon_specs::os::{
    ENTAB_NAME, NoteListValue, RecordPointerValue, SEGTAB_NAME, TextPieceValue,
};

pub use map::Map;

/// A whole load module, checked, under one of its names.
#[derive(Clone, Debug, Default)]
pub struct LoadModule {
    pub(crate) name: Name,
    pub(crate) member: Name,
    pub(crate) aliases: Vec<Name>,
    pub(crate) attributes: Attributes,
    pub(crate) size: u32,
    /// In the order of their addresses within each segment.
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) notes: Vec<RecordPointerValue>,
}

/// A name in a library's directory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// Up to eight characters.
    pub name: String,
    /// Where the module starts when it is called by this name.
    pub entry: u32,
}

/// An item of the composite external symbol dictionary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its number (ESDID).
    pub id: u16,
    /// Empty for private code and blank common.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// Whether it is the SEGTAB or an ENTAB.
    pub is_table: bool,
    /// Its address.
    pub address: u32,
    /// Of a section or a common area.
    pub length: u32,
    /// From 1.
    pub segment: u8,
    /// The number of an entry's section. Any other symbol has its own.
    pub section: u16,
}

/// What is loaded at one time. A module with no overlay structure is one segment.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Segment {
    /// Its origin.
    pub address: u32,
    /// The storage that it takes.
    pub length: u32,
    /// The segment above it in its path. 0 for the root, and at the origin of a later region.
    pub parent: u8,
    /// From 1.
    pub region: u8,
    pub(crate) text: Vec<Text>,
    pub(crate) constants: Vec<Constant>,
}

/// A text record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub(crate) address: u32,
    pub(crate) bytes: Vec<u8>,
    pub(crate) pieces: Vec<TextPieceValue>,
}

/// An RLD item.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constant {
    pub(crate) relocation: Relocation,
    /// Whether it holds an address in the module, and so moves with it.
    pub(crate) is_resolved: bool,
}

impl LoadModule {
    /// The name that it was found by, which may be an alias.
    pub fn name(&self) -> &str {
        &self.name.name
    }

    /// The entry point of that name.
    pub fn entry(&self) -> u32 {
        self.name.entry
    }

    /// The member's own name.
    pub fn member_name(&self) -> &str {
        &self.member.name
    }

    /// The entry point of the member's own name.
    pub fn member_entry(&self) -> u32 {
        self.member.entry
    }

    /// The member's other names.
    pub fn aliases(&self) -> &[Name] {
        &self.aliases
    }

    /// How it may be used.
    pub fn attributes(&self) -> Attributes {
        self.attributes
    }

    /// The storage that it needs, with room for the longest path of each region.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// Its segments, the root first. There is at least one.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The segment that has this number, from 1.
    pub fn segment(&self, number: u8) -> Option<&Segment> {
        self.segments.get(usize::from(number.checked_sub(1)?))
    }

    /// Its external symbols, by segment and address.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The symbols that take storage, by segment and address.
    pub fn sections(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| symbol.is_section())
    }

    /// Each section with its entries.
    pub fn sections_with_entries(&self) -> Vec<(&Symbol, Vec<&Symbol>)> {
        let mut entries = std::collections::HashMap::<_, Vec<_>>::new();
        for entry in self
            .symbols
            .iter()
            .filter(|it| it.kind == SymbolKind::ENTRY)
        {
            entries.entry(entry.section).or_default().push(entry);
        }
        self.sections()
            .map(|section| (section, entries.remove(&section.id).unwrap_or_default()))
            .collect()
    }

    /// The names that it refers to and that nothing defined.
    pub fn unresolved(&self) -> impl Iterator<Item = &Symbol> {
        let kinds = [SymbolKind::EXTERNAL, SymbolKind::WEAK_EXTERNAL];
        let symbols = self.symbols.iter();
        symbols.filter(move |symbol| kinds.contains(&symbol.kind))
    }

    /// The note list as program fetch keeps it in storage (Figure 12).
    pub(crate) fn note_list(&self, relocation: u32) -> Vec<u8> {
        let list = NoteListValue {
            relocation,
            concatenation: 0,
            segments: self.notes.clone(),
        };
        // The pointers were read from fields of the same size.
        list.to_bytes().unwrap_or_default()
    }

    /// Its segments, sections and entries, to print.
    pub fn map(&self) -> Map<'_> {
        Map(self)
    }

    /// The names of the attributes that its users care about, such as `reenterable`.
    pub fn attribute_names(&self) -> Vec<&'static str> {
        let attributes = self.attributes;
        let names = [
            ("reenterable", attributes.reenterable()),
            ("reusable", attributes.reusable()),
            ("refreshable", attributes.refreshable()),
            ("overlay", attributes.overlay()),
            ("scatter", attributes.scatter()),
            ("test", attributes.test()),
            ("only_loadable", attributes.only_loadable()),
            ("not_editable", attributes.not_editable()),
            ("not_executable", !attributes.executable()),
        ];
        let set = names.into_iter().filter(|(_, is_set)| *is_set);
        set.map(|(name, _)| name).collect()
    }
}

impl Symbol {
    /// Whether it takes storage: a control section, named or private, or a common area.
    pub fn is_section(&self) -> bool {
        use SymbolKind as Kind;
        matches!(self.kind, Kind::SECTION | Kind::PRIVATE | Kind::COMMON)
    }

    /// Its name, or what a map calls it if it has none.
    pub fn label(&self) -> &str {
        match (self.name.as_str(), self.kind) {
            _ if self.is_table && self.address == 0 => SEGTAB_NAME,
            _ if self.is_table => ENTAB_NAME,
            ("", SymbolKind::COMMON) => "$BLANKCOM",
            ("", _) => "$PRIVATE",
            (name, _) => name,
        }
    }
}

impl Text {
    pub(crate) fn end(&self) -> u32 {
        self.address + self.bytes.len() as u32
    }

    /// Each piece's section, address and bytes.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = (u16, u32, &[u8])> {
        let mut rest = self.bytes.as_slice();
        self.pieces.iter().map(move |piece| {
            let address = self.end() - rest.len() as u32;
            let bytes;
            (bytes, rest) = rest.split_at(rest.len().min(piece.length.into()));
            (piece.section, address, bytes)
        })
    }
}

impl Constant {
    pub(crate) fn end(&self) -> u32 {
        self.relocation.address + u32::from(self.relocation.length)
    }
}
