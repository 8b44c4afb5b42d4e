use super::*;

fn record(number: u8, length: usize) -> Record {
    Record {
        id: Address {
            cylinder: 1,
            head: 2,
            record: number,
        },
        key: Vec::new(),
        data: vec![number; length],
    }
}

#[test]
fn tracks_hold_what_the_dos_libraries_put_on_them() {
    for (length, count) in [
        (360, 8),
        (1728, 2),
        (320, 9),
        (322, 9),
        (160, 16),
        (3625, 1),
    ] {
        assert_eq!(records_per_track(0, length), usize::from(count));
        let mut volume = Volume::new();
        for number in 1..=count {
            volume.write(record(number, length)).unwrap();
        }
        let extra = record(count + 1, length);
        assert_eq!(volume.write(extra.clone()), Err(Error::TrackFull(extra.id)));
    }
    assert_eq!(records_per_track(44, 96), 16, "labels in a VTOC");
    assert_eq!(records_per_track(0, 3626), 0);
}

#[test]
fn writing_a_record_erases_those_after_it() {
    let mut volume = Volume::new();
    for number in [1, 2, 3, 2] {
        volume.write(record(number, 4)).unwrap();
    }
    let third = record(3, 4).id;
    assert_eq!(volume.read(third), Err(Error::NoRecord(third)));
    let first = record(1, 4).id;
    assert_eq!(
        volume.update(first, b"long one"),
        Err(Error::WrongLength(first))
    );
    volume.update(first, b"data").unwrap();
    assert_eq!(volume.read(first).unwrap().data, b"data");
}

#[test]
fn an_image_has_hercules_layout() {
    let mut volume = Volume::new();
    volume.write(record(1, 2)).unwrap();
    let image = volume.to_bytes();
    assert_eq!(image.len(), 8_315_392);
    assert_eq!(image[..17], *b"CKD_P370\x0A\0\0\0\0\x10\0\0\x11");
    let track: &[&[u8]] = &[
        &[0, 0, 1, 0, 2],
        &[0, 1, 0, 2, 0, 0, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0],
        &[0, 1, 0, 2, 1, 0, 0, 2, 1, 1],
        &[0xFF; 8],
    ];
    assert!(image[512 + 12 * 4096..].starts_with(&track.concat()));
    assert_eq!(Volume::parse(&image), Ok(volume));
}

#[test]
fn a_bad_image_is_refused_with_the_cause() {
    let good = Volume::new().to_bytes()[..512 + 40960].to_vec();
    let cause = |offset: usize, byte: u8| {
        let mut image = good.clone();
        image[offset] = byte;
        Volume::parse(&image).unwrap_err().to_string()
    };
    assert!(cause(0, b'X').contains("not a Hercules"));
    assert!(cause(4, b'C').contains("dasdcopy"));
    assert!(cause(16, 0x14).contains("not a 2311"));
    assert!(cause(512 + 4096 + 11, 0x20).contains("cylinder 0 head 1 is damaged"));
    let cut = Volume::parse(&good[..9000]).unwrap_err();
    assert!(cut.to_string().contains("cut short"));
}
