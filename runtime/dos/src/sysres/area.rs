//! Runs of tracks that hold blocks of one size.

use lommon_media::ckd::{Address, Record, Volume};
use lommon_specs::media::CKD_2311_HEADS;

use super::Error;

pub(super) const HEADS: usize = CKD_2311_HEADS as usize;

/// The address of a record on a track, counted from cylinder 0 head 0.
pub(super) fn address(track: usize, record: u8) -> Address {
    Address {
        cylinder: (track / HEADS) as u16,
        head: (track % HEADS) as u16,
        record,
    }
}

/// Writes a record with no key in place, or else as the last of its track.
pub(super) fn put(volume: &mut Volume, id: Address, data: &[u8]) -> Result<(), Error> {
    if volume.update(id, data).is_err() {
        let (key, data) = (Vec::new(), data.to_vec());
        volume.write(Record { id, key, data })?;
    }
    Ok(())
}

pub(super) fn erase(volume: &mut Volume, tracks: std::ops::Range<usize>) -> Result<(), Error> {
    for track in tracks {
        let Address { cylinder, head, .. } = address(track, 0);
        volume.erase(cylinder, head)?;
    }
    Ok(())
}

/// A directory or a library. Its blocks are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub(super) first_track: usize,
    pub(super) tracks: usize,
    pub(super) blocks_per_track: usize,
    pub(super) block_size: usize,
}

impl Area {
    pub(super) fn blocks(&self) -> usize {
        self.tracks * self.blocks_per_track
    }

    pub(super) fn address(&self, block: usize) -> Address {
        let track = self.first_track + block / self.blocks_per_track;
        address(track, (block % self.blocks_per_track + 1) as u8)
    }

    /// The number of the block at `address`. The place after the last block has one too.
    pub(super) fn block(&self, address: Address) -> Option<usize> {
        let track = usize::from(address.cylinder) * HEADS + usize::from(address.head);
        let record = usize::from(address.record).checked_sub(1)?;
        let block = track.checked_sub(self.first_track)? * self.blocks_per_track + record;
        (record < self.blocks_per_track && block <= self.blocks()).then_some(block)
    }

    pub(super) fn read<'a>(&self, volume: &'a Volume, block: usize) -> Result<&'a [u8], Error> {
        let address = self.address(block);
        let damaged = |what| Error::Damaged(format!("{address} {what}"));
        let record = volume.read(address).map_err(|_| damaged("is missing"))?;
        match record.data.len() == self.block_size {
            true => Ok(&record.data),
            false => Err(damaged("has the wrong length")),
        }
    }

    /// Writes `data` from the block `first` on, and pads the last block with zeros.
    pub(super) fn write(
        &self,
        volume: &mut Volume,
        first: usize,
        data: &[u8],
    ) -> Result<(), Error> {
        for (part, block) in data.chunks(self.block_size).zip(first..) {
            let mut padded = part.to_vec();
            padded.resize(self.block_size, 0);
            put(volume, self.address(block), &padded)?;
        }
        Ok(())
    }

    pub(super) fn erase(&self, volume: &mut Volume) -> Result<(), Error> {
        erase(volume, self.first_track..self.first_track + self.tracks)
    }
}
