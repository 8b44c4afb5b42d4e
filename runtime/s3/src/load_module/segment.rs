//! A root or an overlay: a storage image, then its relocation stream (SY21-0530, Figure 19).

use lommon_specs::s3::{self, RldCode, SECTOR_SIZE, SECTORS_PER_TRACK};

use crate::object::{ADDRESS_SIZE, address_at, set_address_at};

/// How far [`RldCode::SKIP`] moves the cursor, and one more than any other byte can.
const SKIP_DISTANCE: usize = RldCode::SKIP.0 as usize;

/// What is loaded in one piece.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The address that its first byte is linked to.
    pub address: u16,
    /// Its bytes, as linked.
    pub text: Vec<u8>,
    /// Where each address in the text ends, in rising order.
    pub relocations: Vec<u16>,
}

/// The length of a segment's text, as a directory entry or a fetch table entry gives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Extent {
    pub(crate) text_sectors: u8,
    pub(crate) rld_offset: u8,
}

impl Extent {
    pub(crate) fn of(length: usize) -> Self {
        Self {
            text_sectors: length.div_ceil(SECTOR_SIZE) as u8,
            rld_offset: (length % SECTOR_SIZE) as u8,
        }
    }

    fn length(self) -> usize {
        let unused = (SECTOR_SIZE - usize::from(self.rld_offset)) % SECTOR_SIZE;
        count(self.text_sectors) * SECTOR_SIZE - unused
    }
}

/// A count of one byte, in which 0 stands for 256.
pub(super) fn count(byte: u8) -> usize {
    usize::from(byte.wrapping_sub(1)) + 1
}

impl Segment {
    /// Its text for a program that is loaded `distance` bytes past its link address.
    pub fn relocated(&self, distance: u16) -> Vec<u8> {
        let mut text = self.text.clone();
        for end in self.relocations.iter().map(|&end| usize::from(end)) {
            if (1..text.len()).contains(&end) {
                let address = address_at(&text, end - 1).wrapping_add(distance);
                set_address_at(&mut text, end - 1, address);
            }
        }
        text
    }

    /// Reads the segment at the front of `sectors`, and gives what follows its stream too.
    pub(super) fn read(
        address: u16,
        extent: Extent,
        sectors: &[u8],
    ) -> Result<(Self, &[u8]), String> {
        let split = sectors.split_at_checked(extent.length());
        let (text, stream) = split.ok_or("its text runs past the module's last sector")?;
        let (mut cursor, mut relocations) = (0, Vec::new());
        for (index, &byte) in stream.iter().enumerate() {
            match RldCode(byte) {
                RldCode::END => {
                    let text = text.to_vec();
                    return Ok((
                        Self {
                            address,
                            text,
                            relocations,
                        },
                        &stream[index + 1..],
                    ));
                }
                RldCode::FILLER => {}
                RldCode::SKIP => cursor += SKIP_DISTANCE,
                _ if usize::from(byte) < SKIP_DISTANCE => {
                    cursor += usize::from(byte);
                    if !(1..text.len()).contains(&cursor) || relocations.len() >= text.len() {
                        return Err(format!("RLD byte {} points outside the text", index + 1));
                    }
                    relocations.push(cursor as u16);
                }
                _ => {
                    return Err(format!(
                        "RLD byte {} is X'{byte:02X}', which means nothing",
                        index + 1
                    ));
                }
            }
        }
        Err("its RLDs have no end".to_owned())
    }

    /// Its sectors. A root with overlays ends with the offset of its fetch table.
    pub(crate) fn to_sectors(&self, fetch_table_offset: Option<u16>) -> Vec<u8> {
        let mut bytes = self.text.clone();
        bytes.reserve(self.relocations.len() + ADDRESS_SIZE + SECTOR_SIZE);
        let mut cursor = 0;
        for &end in &self.relocations {
            let distance = usize::from(end - cursor);
            bytes.extend(std::iter::repeat_n(
                RldCode::SKIP.0,
                distance / SKIP_DISTANCE,
            ));
            bytes.push((distance % SKIP_DISTANCE) as u8);
            cursor = end;
        }
        bytes.push(RldCode::END.0);
        bytes.extend(fetch_table_offset.into_iter().flat_map(u16::to_be_bytes));
        bytes.resize(bytes.len().next_multiple_of(SECTOR_SIZE), 0);
        bytes
    }
}

/// How a fetch table entry names the sector with this number, unless it is too far in.
pub(crate) fn relative_disk_address(sector: usize) -> Option<u16> {
    let track = sector / SECTORS_PER_TRACK;
    let rest = s3::RelativeDiskAddressRest::default()
        .with_second_track(track % 2 == 1)
        .with_sectors_wrapping((sector % SECTORS_PER_TRACK) as u8);
    let cylinders = u8::try_from(track / 2)
        .ok()
        .filter(|&n| n != s3::FETCH_TABLE_END)?;
    let bytes = s3::RelativeDiskAddressValue { cylinders, rest }
        .to_bytes()
        .ok()?;
    Some(address_at(&bytes, 0))
}

pub(super) fn sector_number(disk_address: u16) -> usize {
    let bytes = disk_address.to_be_bytes();
    let address = s3::RelativeDiskAddress::from_array(&bytes);
    let track = usize::from(address.cylinders()) * 2 + usize::from(address.rest().second_track());
    track * SECTORS_PER_TRACK + usize::from(address.rest().sectors())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn disk_addresses_are_those_of_figure_19() {
        let figure = [(20, 0x14), (29, 0x85), (38, 0x8E), (41, 0x91), (43, 0x93)];
        for (sector, address) in figure {
            assert_eq!(relative_disk_address(sector), Some(address));
            assert_eq!(sector_number(address), sector);
        }
    }

    #[test]
    fn a_stream_skips_128_bytes_at_a_time() {
        let segment = Segment {
            address: 0x1300,
            text: vec![0x13; 300],
            relocations: vec![3, 131, 299],
        };
        let sectors = segment.to_sectors(Some(0x12D9));
        assert_eq!(
            sectors[300..308],
            [0x03, 0x80, 0x00, 0x80, 0x28, 0xFF, 0x12, 0xD9]
        );
        let (read, _) = Segment::read(0x1300, Extent::of(300), &sectors).unwrap();
        assert_eq!(read, segment);
        assert_eq!(read.relocated(0x00F0)[1..5], [0x13, 0x14, 0x03, 0x13]);
    }

    #[test]
    fn a_damaged_stream_is_refused() {
        let read = |stream: &[u8]| {
            let sectors = [&[0; 4], stream].concat();
            Segment::read(0, Extent::of(4), &sectors).map(|(segment, _)| segment.relocations)
        };
        assert_eq!(read(&[0xFE, 0x03, 0xFF]), Ok(vec![3]));
        assert_eq!(
            read(&[0x04, 0xFF]).unwrap_err(),
            "RLD byte 1 points outside the text"
        );
        assert_eq!(read(&[0x03]).unwrap_err(), "its RLDs have no end");
        assert!(read(&[0xFD]).unwrap_err().contains("X'FD'"));
    }
}
