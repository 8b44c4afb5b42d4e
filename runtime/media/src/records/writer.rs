//! Putting records into a file's framing.

use lommon_field::framing::Framing;
use lommon_field::{Error, Result};
use lommon_specs::media::{DescriptorWord, DescriptorWordValue, LARGEST_BLOCK};

use super::Layout;

const WORD: usize = DescriptorWord::SIZE;

/// Frames records, and appends them to a buffer that the caller empties when it likes.
pub struct Writer {
    layout: Layout,
    block_size: usize,
    /// The records of the block that is not yet full.
    block: Vec<u8>,
}

impl Writer {
    /// A writer whose blocks, if it has any, are as large as can be.
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            block_size: LARGEST_BLOCK,
            block: Vec::new(),
        }
    }

    /// The same with smaller blocks.
    #[must_use]
    pub fn block_size(self, bytes: usize) -> Self {
        let block_size = bytes.clamp(2 * WORD, LARGEST_BLOCK);
        Self { block_size, ..self }
    }

    /// Adds a record.
    pub fn write(&mut self, record: &[u8], out: &mut Vec<u8>) -> Result<()> {
        match self.layout.framing {
            Framing::Rdw => describe(record, u16::MAX.into(), out),
            Framing::Bdw => {
                if 2 * WORD + self.block.len() + record.len() > self.block_size {
                    self.end_block(out)?;
                }
                describe(record, self.block_size - WORD, &mut self.block)
            }
            _ if self.layout.size.is_some_and(|size| size != record.len()) => {
                let size = self.layout.size.unwrap_or_default();
                Err(Error::new(
                    format_args!("a record of {size} bytes"),
                    record.len(),
                ))
            }
            Framing::TextCards => {
                out.extend(self.layout.cards().line(record).bytes().chain(*b"\n"));
                Ok(())
            }
            _ => {
                out.extend_from_slice(record);
                Ok(())
            }
        }
    }

    /// Ends the current block, if there is one. Call it after the last record too.
    pub fn end_block(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if !self.block.is_empty() {
            describe(&self.block, self.block_size, out)?;
            self.block.clear();
        }
        Ok(())
    }
}

/// Appends `content` behind its descriptor word, if both fit in `most` bytes.
fn describe(content: &[u8], most: usize, out: &mut Vec<u8>) -> Result<()> {
    let length = u16::try_from(WORD + content.len()).ok();
    let Some(length) = length.filter(|&length| usize::from(length) <= most) else {
        let expected = format_args!("a record of at most {} bytes", most - WORD);
        return Err(Error::new(expected, content.len()));
    };
    DescriptorWordValue { length, segment: 0 }.append_to(out)?;
    out.extend_from_slice(content);
    Ok(())
}
