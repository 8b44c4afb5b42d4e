//! A module's map.

use std::fmt::{self, Display, Formatter};

use super::{LoadModule, SymbolKind};

/// Prints a module's attributes, overlay tree, sections and entries. Numbers are in hex.
#[derive(Clone, Copy, Debug)]
pub struct Map<'a>(pub(super) &'a LoadModule);

impl Display for Map<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let module = self.0;
        let (name, size, entry) = (module.name(), module.size(), module.entry());
        write!(f, "{name:8}  size {size:06X}  entry {entry:06X}")?;
        for attribute in module.attribute_names() {
            write!(f, "  {}", attribute.replace('_', " "))?;
        }
        writeln!(f)?;
        if module.member_name() != name {
            writeln!(f, "  an alias of {}", module.member_name())?;
        }
        for alias in module.aliases().iter().filter(|it| it.name != name) {
            writeln!(f, "  alias {:8}  entry {:06X}", alias.name, alias.entry)?;
        }
        if module.attributes().overlay() {
            writeln!(f, "\n  ORIGIN  LENGTH  REGION  OVERLAY TREE")?;
            self.branches(f, 0, "")?;
        }
        self.sections(f)?;
        for symbol in module.unresolved() {
            let weak = if symbol.kind == SymbolKind::EXTERNAL {
                ""
            } else {
                " (weak)"
            };
            writeln!(f, "  unresolved: {}{weak}", symbol.name)?;
        }
        Ok(())
    }
}

impl Map<'_> {
    /// Draws the segments under `parent`.
    fn branches(&self, f: &mut Formatter<'_>, parent: u8, indent: &str) -> fmt::Result {
        let segments = self.0.segments().iter().zip(1..=u8::MAX);
        let mut children = segments.filter(|(it, _)| it.parent == parent).peekable();
        while let Some((segment, number)) = children.next() {
            let (branch, trunk) = match (parent, children.peek()) {
                (0, _) => ("", ""),
                (_, Some(_)) => ("+- ", "|  "),
                (_, None) => ("+- ", "   "),
            };
            let (origin, length, region) = (segment.address, segment.length, segment.region);
            write!(f, "  {origin:06X}  {length:06X}  {region:6}  ")?;
            writeln!(f, "{indent}{branch}segment {number}")?;
            self.branches(f, number, &format!("{indent}{trunk}"))?;
        }
        Ok(())
    }

    fn sections(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_overlay = self.0.attributes().overlay();
        let heading = if is_overlay { "  SEGMENT" } else { "" };
        writeln!(f, "\n  SECTION     ORIGIN  LENGTH{heading}")?;
        for (section, entries) in self.0.sections_with_entries() {
            let (label, origin, length) = (section.label(), section.address, section.length);
            write!(f, "  {label:10}  {origin:06X}  {length:06X}")?;
            if is_overlay {
                write!(f, "  {:7}", section.segment)?;
            }
            let is_common = section.kind == SymbolKind::COMMON;
            writeln!(f, "{}", if is_common { "  common" } else { "" })?;
            for entry in entries {
                writeln!(f, "    {:8}  {:06X}", entry.name, entry.address)?;
            }
        }
        Ok(())
    }
}
