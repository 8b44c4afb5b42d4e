//! The label's map of the tracks that are in use.

use std::ops::Range;

use lommon_field::CodePage;
use lommon_specs::s3::{PACK_FIRST_DATA_TRACK, SECTOR_SIZE, VolumeLabel, VtocIndex};

use super::areas::label_sector;
use super::pack::label_address;
use super::{Fault, Pack};

const SYSTEM_TRACKS: Range<usize> = 0..PACK_FIRST_DATA_TRACK;

pub(super) struct TrackMap {
    bits: [u8; VolumeLabel::TRACK_MAP.end - VolumeLabel::TRACK_MAP.start],
}

impl TrackMap {
    /// The map of a pack. One of all zeros is started anew, unless the pack has files.
    pub(super) fn read(pack: &Pack) -> Result<Self, Fault> {
        let mut map = Self {
            bits: *pack.label().track_map(),
        };
        if map.bits.iter().all(|&byte| byte == 0) && !has_files(pack)? {
            SYSTEM_TRACKS.for_each(|track| map.flip(track));
        }
        if SYSTEM_TRACKS.into_iter().any(|track| !map.is_in_use(track)) {
            let reason = "the track map shows some of the system's own tracks as free";
            return Err(Fault::damaged(label_address(), reason));
        }
        Ok(map)
    }

    pub(super) fn write(&self, pack: &mut Pack) {
        pack.label_mut().set_track_map(&self.bits);
    }

    /// Track 0 is always in use, so its bit tells what a 1 means on this pack.
    pub(super) fn is_in_use(&self, track: usize) -> bool {
        self.bit(track) == self.bit(0)
    }

    pub(super) fn mark(&mut self, tracks: Range<usize>, in_use: bool) {
        for track in tracks {
            if self.is_in_use(track) != in_use {
                self.flip(track);
            }
        }
    }

    fn bit(&self, track: usize) -> bool {
        self.bits[track / 8] & mask(track) != 0
    }

    fn flip(&mut self, track: usize) {
        self.bits[track / 8] ^= mask(track);
    }
}

fn mask(track: usize) -> u8 {
    0x80 >> (track % 8)
}

fn has_files(pack: &Pack) -> Result<bool, Fault> {
    let start = label_sector("VTOC", pack.label().vtoc())? * SECTOR_SIZE;
    let tags = pack.as_bytes()[start..].get(VtocIndex::TAGS);
    let unused = [0, CodePage::Cp037.blank()];
    Ok(tags.is_none_or(|tags| tags.iter().any(|byte| !unused.contains(byte))))
}
