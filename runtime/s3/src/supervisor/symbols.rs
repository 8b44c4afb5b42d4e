//! The names of a program's modules, which its load module does not keep.

use super::dump::overlays_in_storage;
use super::{PROGRAM_START, Program};
use crate::load_module::LoadModule;

/// A module, where the linkage editor put it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// Its first byte.
    pub address: u16,
    /// Its length.
    pub length: usize,
    /// Its overlay, or 0 for the root.
    pub overlay: u8,
}

impl Symbol {
    fn offset_of(&self, address: u16) -> Option<u16> {
        (address.checked_sub(self.address)).filter(|&offset| usize::from(offset) < self.length)
    }
}

/// The modules of a program.
#[derive(Clone, Debug, Default)]
pub struct Symbols(Vec<Symbol>);

impl Symbols {
    /// Adds a module as the core usage map shows it. Overlay 0 is the root.
    pub fn add(&mut self, name: &str, address: u16, length: usize, overlay: u8) {
        let name = name.to_owned();
        self.0.push(Symbol {
            name,
            address,
            length,
            overlay,
        });
    }

    /// Takes the modules from a printed core usage map (SY21-0530 Figure 18).
    pub fn from_map(map: &str) -> Self {
        Self(map.lines().filter_map(map_line).collect())
    }

    /// The first module that lies outside its segment of a program, if these are another's.
    #[doc(hidden)]
    pub fn stranger(&self, module: &LoadModule) -> Option<&Symbol> {
        self.0.iter().find(|symbol| {
            let mut segments = std::iter::once(module.root()).chain(module.overlays());
            segments.nth(symbol.overlay.into()).is_none_or(|segment| {
                let offset = symbol.address.wrapping_sub(segment.address);
                usize::from(offset) + symbol.length > segment.text.len()
            })
        })
    }

    /// Whether no module is known.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The modules of an overlay, or for 0 of the root.
    pub(crate) fn in_overlay(&self, overlay: u8) -> impl Iterator<Item = &Symbol> {
        self.0
            .iter()
            .filter(move |symbol| symbol.overlay == overlay)
    }

    /// The module that holds a linked address while these overlays are in storage, and the offset.
    pub(super) fn find(&self, address: u16, overlays: &[u8]) -> Option<(&Symbol, u16)> {
        let present = |symbol: &&Symbol| symbol.overlay == 0 || overlays.contains(&symbol.overlay);
        let mut symbols = self.0.iter().filter(present);
        symbols.find_map(|symbol| Some((symbol, symbol.offset_of(address)?)))
    }

    /// What the trace calls an address. Without a map, that is its overlay or the program.
    pub(super) fn name(&self, program: &Program, storage: &[u8], address: u16) -> Option<String> {
        if address < PROGRAM_START {
            return Some("supervisor".to_owned());
        }
        let module = program.module.as_ref()?;
        let linked = address.wrapping_sub(program.relocation);
        let overlays = overlays_in_storage(module, storage, program.relocation);
        if let Some((symbol, offset)) = self.find(linked, &overlays) {
            return Some(format!("{}+{offset:04X}", symbol.name));
        }
        Some(match super::dump::segment_at(module, linked, &overlays) {
            Some((0, offset)) => format!("{}+{offset:04X}", module.name()),
            Some((overlay, offset)) => format!("ovl{overlay}+{offset:04X}"),
            None => String::new(),
        })
    }
}

/// A module's line has its address, any overlay number and area, any category, its name, and its
/// length in hex and in decimal.
fn map_line(line: &str) -> Option<Symbol> {
    let words: Vec<_> = line.split_whitespace().collect();
    let hex = |word: &str| {
        u16::from_str_radix(word, 16)
            .ok()
            .filter(|_| word.len() == 4)
    };
    let address = hex(words.first()?)?;
    let is_length = |pair: &[&str]| hex(pair[0]).is_some_and(|it| pair[1].parse() == Ok(it));
    let name = 1 + words.get(2..)?.windows(2).position(is_length)?;
    let overlay = if name >= 3 { words[1].parse().ok()? } else { 0 };
    Some(Symbol {
        name: words[name].to_owned(),
        address,
        length: hex(words[name + 1])?.into(),
        overlay,
    })
}
