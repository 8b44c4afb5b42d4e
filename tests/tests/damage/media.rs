//! Tape and disk images.

use lommon_media::ckd::{self, Address, Volume};
use lommon_media::tape::{Format, Record, Tape};
use lommon_specs::media::{CKD_2311_HEADS, CKD_2311_TRACK_SIZE, CkdHeader};

use crate::survives;

#[test]
fn tapes() {
    let formats = [Format::Aws, Format::Het, Format::Tap, Format::UnpaddedTap];
    let images = formats.map(|format| {
        let mut tape = Tape::new(format);
        for length in [80, 3, 1, 121] {
            tape.push(Record::Block(vec![0xC1; length])).unwrap();
            tape.push(Record::Mark).unwrap();
        }
        tape.to_bytes().unwrap()
    });
    survives(300, |dice| {
        let good = dice.pick(&images);
        let tape = Tape::parse(&dice.records(good, 43))?;
        let copy = Tape::parse(&tape.to_bytes()?)?;
        assert_eq!(copy.files(), tape.files());
        Ok(())
    });
}

#[test]
fn disks() {
    let record = |record| ckd::Record {
        id: Address {
            cylinder: 0,
            head: 0,
            record,
        },
        key: vec![1; 4],
        data: vec![2; 20],
    };
    let mut volume = Volume::new();
    (1..4).for_each(|number| volume.write(record(number)).unwrap());
    let mut cylinder = volume.to_bytes();
    cylinder.truncate(CkdHeader::SIZE + usize::from(CKD_2311_HEADS) * CKD_2311_TRACK_SIZE);
    survives(200, |dice| {
        let mut image = cylinder.clone();
        dice.scratch(&mut image[..CkdHeader::SIZE + 130]);
        let mut volume = Volume::parse(&image)?;
        volume.write(record(1 + dice.below(4) as u8))?;
        Volume::parse(&volume.to_bytes()).unwrap();
        Ok(())
    });
}
