//! The 2311 disk pack as count-key-data records, and its Hercules image.

mod image;

use std::fmt;

use lommon_specs::media::{
    CKD_2311_CAPACITY, CKD_2311_CYLINDERS, CKD_2311_HEADS, CKD_2311_KEY_GAP, CKD_2311_RECORD_GAP,
    CKD_2311_TOLERANCE, CKD_RECORD_ZERO_LENGTH, CkdCount, CkdCountMut, CkdHomeAddress,
    CkdHomeAddressMut,
};

/// A record's identifier: CCHHR.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    /// From 0.
    pub cylinder: u16,
    /// From 0.
    pub head: u16,
    /// Data starts at record 1.
    pub record: u8,
}

impl From<CkdCount<'_>> for Address {
    fn from(count: CkdCount<'_>) -> Self {
        Self {
            cylinder: count.cylinder(),
            head: count.head(),
            record: count.record(),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cylinder, head) = (self.cylinder, self.head);
        write!(f, "cylinder {cylinder} head {head} record {}", self.record)
    }
}

/// One record of a track.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// What its count area says. This need not be where it is.
    pub id: Address,
    /// Up to 255 bytes, or none.
    pub key: Vec<u8>,
    /// None marks the end of a file.
    pub data: Vec<u8>,
}

impl Record {
    /// Its count area.
    pub fn count(&self) -> [u8; CkdCount::SIZE] {
        let mut bytes = CkdCount::BLANK;
        let mut count = CkdCountMut::from_array(&mut bytes);
        count.set_cylinder(self.id.cylinder);
        count.set_head(self.id.head);
        count.set_record(self.id.record);
        count.set_key_length(self.key.len() as u8);
        count.set_data_length(self.data.len() as u16);
        bytes
    }

    fn cost(&self, is_last: bool) -> usize {
        cost(self.key.len(), self.data.len(), is_last)
    }
}

/// How much of a track a record takes, with its gaps.
fn cost(key_length: usize, data_length: usize, is_last: bool) -> usize {
    let key_gap = if key_length == 0 { 0 } else { CKD_2311_KEY_GAP };
    let length = key_length + data_length;
    if is_last {
        key_gap + length
    } else {
        CKD_2311_RECORD_GAP + key_gap + length * CKD_2311_TOLERANCE / 512
    }
}

/// How many records of one size a track holds.
pub fn records_per_track(key_length: usize, data_length: usize) -> usize {
    let room = CKD_2311_CAPACITY.checked_sub(cost(key_length, data_length, true));
    room.map_or(0, |room| 1 + room / cost(key_length, data_length, false))
}

/// Why a pack was not read or changed. The caller names the file.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is no image of a whole 2311.
    #[error("{0}")]
    BadImage(String),
    /// A track's records run past its end.
    #[error("cylinder {cylinder} head {head} is damaged: its records run past the track's end")]
    DamagedTrack {
        /// The track's cylinder.
        cylinder: u16,
        /// The track's head.
        head: u16,
    },
    /// The pack has no such track.
    #[error("the pack has no cylinder {cylinder} head {head}")]
    NoTrack {
        /// The cylinder asked for.
        cylinder: u16,
        /// The head asked for.
        head: u16,
    },
    /// The track has no such record.
    #[error("the pack has no {0}")]
    NoRecord(Address),
    /// A record in place cannot change its length.
    #[error("{0} has another length than the data for it")]
    WrongLength(Address),
    /// The record is too long for what is left of its track.
    #[error("{0} does not fit on its track")]
    TrackFull(Address),
}

/// A home address and the records after it, as a drive sees them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Track {
    home_address: [u8; CkdHomeAddress::SIZE],
    records: Vec<Record>,
}

impl Track {
    /// A track with a standard record 0 and nothing more.
    fn new(cylinder: u16, head: u16) -> Self {
        let mut home_address = CkdHomeAddress::BLANK;
        let mut home = CkdHomeAddressMut::from_array(&mut home_address);
        home.set_cylinder(cylinder);
        home.set_head(head);
        let record_zero = Record {
            id: Address {
                cylinder,
                head,
                record: 0,
            },
            key: Vec::new(),
            data: vec![0; CKD_RECORD_ZERO_LENGTH],
        };
        Self {
            home_address,
            records: vec![record_zero],
        }
    }

    /// A flag byte, the cylinder and the head.
    pub fn home_address(&self) -> &[u8; CkdHomeAddress::SIZE] {
        &self.home_address
    }

    /// Writes the home address, which erases every record.
    #[doc(hidden)]
    pub fn write_home_address(&mut self, home_address: [u8; CkdHomeAddress::SIZE]) {
        self.home_address = home_address;
        self.records.clear();
    }

    /// Its records, record 0 first.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// The key and the data of the record at `index`, to rewrite in place.
    #[doc(hidden)]
    pub fn areas_mut(&mut self, index: usize) -> Option<(&mut [u8], &mut [u8])> {
        let record = self.records.get_mut(index)?;
        Some((&mut record.key, &mut record.data))
    }

    /// Erases all but the first `kept` records.
    #[doc(hidden)]
    pub fn erase_after(&mut self, kept: usize) {
        self.records.truncate(kept);
    }

    /// Writes a record after the first `kept`, and erases the rest. On failure nothing changes.
    #[doc(hidden)]
    pub fn write_after(&mut self, kept: usize, record: Record) -> Result<(), Error> {
        let used: usize = self
            .records
            .iter()
            .take(kept)
            .map(|kept| kept.cost(false))
            .sum();
        let room = CKD_2311_CAPACITY + cost(0, CKD_RECORD_ZERO_LENGTH, false);
        if used + record.cost(true) > room || record.key.len() > u8::MAX.into() {
            return Err(Error::TrackFull(record.id));
        }
        self.erase_after(kept);
        self.records.push(record);
        Ok(())
    }
}

/// A 2311 pack, held in memory.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Volume {
    tracks: Vec<Track>,
}

impl Default for Volume {
    fn default() -> Self {
        Self::new()
    }
}

impl Volume {
    /// A pack with no label, whose tracks hold only record 0.
    pub fn new() -> Self {
        let cylinder = |cylinder| (0..CKD_2311_HEADS).map(move |head| Track::new(cylinder, head));
        Self {
            tracks: (0..CKD_2311_CYLINDERS).flat_map(cylinder).collect(),
        }
    }

    /// Reads an uncompressed Hercules image.
    pub fn parse(image: &[u8]) -> Result<Self, Error> {
        image::read(image).map(|tracks| Self { tracks })
    }

    /// Its uncompressed Hercules image.
    pub fn to_bytes(&self) -> Vec<u8> {
        image::write(&self.tracks)
    }

    /// How many cylinders it has.
    pub fn cylinders(&self) -> u16 {
        (self.tracks.len() / usize::from(self.heads())) as u16
    }

    /// How many tracks a cylinder has.
    pub fn heads(&self) -> u16 {
        CKD_2311_HEADS
    }

    /// One track.
    pub fn track(&self, cylinder: u16, head: u16) -> Result<&Track, Error> {
        Ok(&self.tracks[self.index(cylinder, head)?])
    }

    /// One track, to write on.
    pub fn track_mut(&mut self, cylinder: u16, head: u16) -> Result<&mut Track, Error> {
        let index = self.index(cylinder, head)?;
        Ok(&mut self.tracks[index])
    }

    /// A track's records, record 0 first.
    pub fn records(&self, cylinder: u16, head: u16) -> Result<&[Record], Error> {
        Ok(self.track(cylinder, head)?.records())
    }

    /// The record with this identifier, on the track that it names.
    pub fn read(&self, id: Address) -> Result<&Record, Error> {
        let mut records = self.records(id.cylinder, id.head)?.iter();
        records
            .find(|record| record.id == id)
            .ok_or(Error::NoRecord(id))
    }

    /// Replaces a record's data with data of the same length.
    pub fn update(&mut self, id: Address, data: &[u8]) -> Result<(), Error> {
        let mut records = self.track_mut(id.cylinder, id.head)?.records.iter_mut();
        let record = records
            .find(|record| record.id == id)
            .ok_or(Error::NoRecord(id))?;
        if record.data.len() != data.len() {
            return Err(Error::WrongLength(id));
        }
        record.data.copy_from_slice(data);
        Ok(())
    }

    /// Writes a record after those of its track with lower numbers, and erases the others.
    pub fn write(&mut self, record: Record) -> Result<(), Error> {
        let track = self.track_mut(record.id.cylinder, record.id.head)?;
        let is_before = |other: &&Record| other.id.record < record.id.record;
        let kept = track.records.iter().take_while(is_before).count();
        track.write_after(kept, record)
    }

    /// Erases a track's records but record 0.
    pub fn erase(&mut self, cylinder: u16, head: u16) -> Result<(), Error> {
        self.track_mut(cylinder, head)?.erase_after(1);
        Ok(())
    }

    fn index(&self, cylinder: u16, head: u16) -> Result<usize, Error> {
        if cylinder >= self.cylinders() || head >= self.heads() {
            return Err(Error::NoTrack { cylinder, head });
        }
        Ok(usize::from(cylinder) * usize::from(self.heads()) + usize::from(head))
    }
}

#[cfg(test)]
mod tests;
