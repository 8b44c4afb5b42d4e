//! The translation and scatter tables (GY28-6612, Appendix A).

use std::collections::HashMap;

use lommon_field::Result;
use lommon_specs::os::{
    DirectoryScatterValue, ScatterEntry, ScatterEntryValue, TranslationEntry, TranslationEntryValue,
};

use super::{LoadModule, Symbol};

/// The translation table, padded to a fullword, and the scatter table.
pub(super) fn tables(module: &LoadModule) -> Result<(Vec<u8>, Vec<u8>)> {
    let mut scatter = ScatterEntry::BLANK.to_vec();
    let mut indexes = HashMap::new();
    for (section, index) in module.sections().zip(1..=u16::MAX) {
        let origin = section.address;
        ScatterEntryValue {
            hierarchy: 0,
            origin,
        }
        .append_to(&mut scatter)?;
        indexes.insert(section.id, index);
    }
    let mut symbols = Vec::from_iter(&module.symbols);
    symbols.sort_by_key(|symbol| symbol.id);
    let mut translation = TranslationEntry::BLANK.to_vec();
    for symbol in symbols {
        let index = indexes.get(&symbol.section).copied().unwrap_or(0);
        TranslationEntryValue { index }.append_to(&mut translation)?;
    }
    translation.resize(translation.len().next_multiple_of(ScatterEntry::SIZE), 0);
    Ok((translation, scatter))
}

/// A section that the tables do not place where the symbol dictionary does.
pub(super) fn misplaced<'a>(
    module: &'a LoadModule,
    lengths: &DirectoryScatterValue,
    tables: &[u8],
) -> Option<&'a Symbol> {
    let start = usize::from(lengths.translation_length).next_multiple_of(ScatterEntry::SIZE);
    let (translation, scatter) = tables.split_at(start.min(tables.len()));
    let origin = |id: u16| {
        let entry = translation.as_chunks().0.get(usize::from(id))?;
        let index = TranslationEntry::from_array(entry).index();
        let entry = scatter.as_chunks().0.get(usize::from(index))?;
        Some(ScatterEntry::from_array(entry).origin())
    };
    let mut sections = module.sections().filter(|section| section.length > 0);
    sections.find(|section| origin(section.id) != Some(section.address))
}
