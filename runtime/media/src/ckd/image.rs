//! Hercules' uncompressed CKD file: a header, then a slot for each track.

use lommon_specs::media::{
    CKD_2311_DEVICE, CKD_2311_HEADS, CKD_2311_TRACK_SIZE, CKD_END_OF_TRACK, CKD_FAMILY_MAGIC,
    CKD_PLAIN_MAGIC, CkdCount, CkdHeader, CkdHeaderMut,
};

use super::{Error, Record, Track};

const HEADS: usize = CKD_2311_HEADS as usize;
const CYLINDER_SIZE: usize = HEADS * CKD_2311_TRACK_SIZE;

pub(super) fn read(image: &[u8]) -> Result<Vec<Track>, Error> {
    check_header(image).map_err(Error::BadImage)?;
    let slots = &image[CkdHeader::SIZE..];
    let cylinders = u16::try_from(slots.len() / CYLINDER_SIZE).unwrap_or(0);
    if cylinders == 0 || !slots.len().is_multiple_of(CYLINDER_SIZE) {
        let length = image.len();
        let cause = format!("{length} bytes make no whole number of cylinders: is it cut short?");
        return Err(Error::BadImage(cause));
    }
    let track = |(index, slot)| {
        read_track(slot).ok_or(Error::DamagedTrack {
            cylinder: (index / HEADS) as u16,
            head: (index % HEADS) as u16,
        })
    };
    slots
        .chunks(CKD_2311_TRACK_SIZE)
        .enumerate()
        .map(track)
        .collect()
}

fn check_header(image: &[u8]) -> Result<(), String> {
    if !image.starts_with(CKD_FAMILY_MAGIC.as_bytes()) {
        return Err("not a Hercules CKD disk image".into());
    }
    let header = CkdHeader::new(image).map_err(|_| "the file ends inside its header")?;
    if header.magic() != CKD_PLAIN_MAGIC {
        return Err(
            "a compressed or 64-bit CKD image: make it plain with `dasdcopy -o CKD`".into(),
        );
    }
    let shape = (header.heads() as usize, header.track_size() as usize);
    if header.device() != CKD_2311_DEVICE || shape != (HEADS, CKD_2311_TRACK_SIZE) {
        let (device, heads) = (header.device(), header.heads());
        return Err(format!(
            "not a 2311, but a device xx{device:02X} with {heads} heads"
        ));
    }
    Ok(())
}

fn read_track(slot: &[u8]) -> Option<Track> {
    let (&home_address, mut rest) = slot.split_first_chunk()?;
    let mut records = Vec::new();
    while !rest.starts_with(CKD_END_OF_TRACK) {
        let count = CkdCount::new(rest.split_off(..CkdCount::SIZE)?).ok()?;
        records.push(Record {
            id: count.into(),
            key: rest.split_off(..count.key_length().into())?.to_vec(),
            data: rest.split_off(..count.data_length().into())?.to_vec(),
        });
    }
    Some(Track {
        home_address,
        records,
    })
}

/// A track fits its slot: it came from one, or its gaps cost more than its counts do here.
pub(super) fn write(tracks: &[Track]) -> Vec<u8> {
    let mut image = Vec::with_capacity(CkdHeader::SIZE + tracks.len() * CKD_2311_TRACK_SIZE);
    image.extend(header());
    for track in tracks {
        let end = image.len() + CKD_2311_TRACK_SIZE;
        image.extend(track.home_address);
        for record in &track.records {
            image.extend(record.count());
            image.extend_from_slice(&record.key);
            image.extend_from_slice(&record.data);
        }
        image.extend_from_slice(CKD_END_OF_TRACK);
        image.extend_from_slice(&[0; CKD_2311_TRACK_SIZE][..end - image.len()]);
    }
    image
}

fn header() -> [u8; CkdHeader::SIZE] {
    let mut bytes = CkdHeader::BLANK;
    let mut header = CkdHeaderMut::from_array(&mut bytes);
    header.set_heads(CKD_2311_HEADS.into());
    header.set_track_size(CKD_2311_TRACK_SIZE as u32);
    header.set_device(CKD_2311_DEVICE);
    bytes
}
