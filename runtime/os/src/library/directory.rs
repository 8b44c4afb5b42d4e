//! A library's directory blocks.

use lommon_field::Result;
use lommon_specs::os::{
    DIRECTORY_END, DirectoryBlock, DirectoryBlockValue, DirectoryEntry, DirectoryEntryValue,
};

use super::Record;

/// Adds the entries of a block to `entries`, and gives whether the block ends the directory.
pub(super) fn read_block(block: &[u8], entries: &mut Vec<DirectoryEntryValue>) -> Result<bool> {
    let mut rest = DirectoryBlock::new(block)?.entries();
    while !rest.is_empty() {
        if rest.starts_with(DIRECTORY_END) {
            return Ok(true);
        }
        let entry = DirectoryEntry::new(rest)?;
        rest = &rest[entry.as_bytes().len()..];
        entries.push(entry.to_value()?);
    }
    Ok(false)
}

/// The blocks of a directory that holds these entries.
pub(super) fn write(entries: &[DirectoryEntryValue]) -> Result<Vec<Record>> {
    let entries = entries.iter().map(DirectoryEntryValue::to_bytes);
    let mut entries = entries.collect::<Result<Vec<_>>>()?;
    entries.sort();
    let mut end = DirectoryEntryValue::default().to_bytes()?;
    end[DirectoryEntry::NAME].copy_from_slice(DIRECTORY_END);
    entries.push(end);

    let room = DirectoryBlock::SIZE - DirectoryBlock::USED.len();
    let mut blocks: Vec<Record> = Vec::new();
    for entry in entries {
        let fits = |block: &mut Record| block.data.len() + entry.len() <= room;
        let mut block = blocks.pop_if(fits).unwrap_or_default();
        block.key = entry[DirectoryEntry::NAME].to_vec();
        block.data.extend(entry);
        blocks.push(block);
    }
    for block in &mut blocks {
        let entries = std::mem::take(&mut block.data);
        block.data = DirectoryBlockValue { entries }.to_bytes()?;
    }
    Ok(blocks)
}
