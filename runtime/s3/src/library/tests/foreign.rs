//! Packs from elsewhere, built here from the fields whose meaning is known.

use super::*;

/// An offset in the image, and the bytes there in hex.
type Patch = (usize, &'static str);

/// Source on track 8, a directory on track 9 and modules on track 10, with one member each.
const PLAIN: [Patch; 8] = [
    (LABEL, "E5D6D3D6D3C440404000240400"),
    (LABEL + 15, "045C"),
    (LABEL + 37, "048004DC0500055C055C"),
    (SOURCE * 256, "E2C8C940404040040404040001"),
    (SOURCE * 256 + 254, "FFFFC8C9403F1E"),
    (SOURCE * 256 + 510, "FFFF"),
    (
        DIRECTORY * 256,
        "D6D6D3C44040400500010000000000018000000001",
    ),
    (MODULES * 256, "F0"),
];

fn image(patches: &[Patch]) -> Vec<u8> {
    let mut image = vec![0; 480 * 256];
    for (offset, bytes) in PLAIN.iter().chain(patches) {
        let bytes = hex::decode(bytes).unwrap();
        image[*offset..][..bytes.len()].copy_from_slice(&bytes);
    }
    image
}

fn foreign(patches: &[Patch]) -> Pack {
    Pack::from_bytes("pack", image(patches)).unwrap()
}

fn resize(pack: &mut Pack, object: u16) -> Result<(), Error> {
    pack.allocate(Allocation {
        object,
        ..pack.allocation()?
    })
}

#[test]
fn no_reading_of_an_inferred_field_is_taken_for_damage() {
    let readings: [(&str, &[Patch]); _] = [
        ("no counts", &[]),
        (
            "counts with directories",
            &[(LABEL + 21, "00020016"), (LABEL + 65, "0019")],
        ),
        ("no temporary entries", &[(LABEL + 51, "FFFFFFFFFFFF")]),
        ("no extension", &[(LABEL + 45, "FFFF")]),
        (
            "ends past their areas",
            &[(LABEL + 15, "0480"), (LABEL + 39, "0500")],
        ),
        ("work areas in sectors", &[(LABEL + 72, "058030068030")]),
        ("an end mark", &[(DIRECTORY * 256 + 21, "615C")]),
        (
            "a deleted source entry",
            &[(SOURCE * 256 + 13, "E2404040404040")],
        ),
    ];
    for (reading, patches) in readings {
        let mut pack = foreign(patches);
        pack.check().expect(reading);
        assert_eq!(place(&mut pack, "NEW", 1, Permanent), 1, "{reading}");
        resize(&mut pack, 3).expect(reading);
        let text = pack.source(Library::Source, "HI").unwrap().unwrap();
        assert_eq!(Member::Source(text), source("HI", "HI"), "{reading}");
        assert_eq!(pack.directory().unwrap().len(), 2, "{reading}");
    }
}

#[test]
fn the_track_after_a_library_is_never_written() {
    let mut pack = foreign(&[(LABEL + 43, "05800580")]);
    refused(&mut pack, load("BIG", 24), Permanent);
    assert_eq!(place(&mut pack, "FITS", 23, Permanent), 1);
}

#[test]
fn a_checkpoint_stays_within_the_libraries_tracks() {
    let mut pack = foreign(&[(LABEL + 72, "058030"), (LABEL + 78, "0400065C")]);
    let error = pack.checkpoint_area_mut().unwrap_err().to_string();
    assert!(error.contains("roll-out area reaches outside"), "{error}");
}

#[test]
fn a_track_map_may_mark_the_free_tracks() {
    // Tracks 11 and 12 are free, and a file has track 13.
    let mut pack = foreign(&[(LABEL + 78, "0400055C"), (LABEL + 118, "001BFF")]);
    let error = resize(&mut pack, 5).unwrap_err().to_string();
    assert!(error.contains("track 13"), "{error}");
    resize(&mut pack, 3).unwrap();
    assert_eq!(bytes_at(&pack, LABEL + 118, 3), "000BFF");
}

#[test]
fn members_are_rescued_from_a_file_that_ends_early() {
    let cut = |sectors: usize| Pack::from_bytes("pack", image(&[])[..sectors * 256].to_vec());
    let module = cut(MODULES + 1).unwrap().module(Library::Load, "OLD");
    assert_eq!(module.unwrap().unwrap().data[0], 0xF0);
    let error = cut(MODULES)
        .unwrap()
        .module(Library::Load, "OLD")
        .unwrap_err();
    assert!(error.to_string().contains("sector 240 "), "{error}");
}

#[test]
fn a_directory_has_no_more_entries_than_the_label_can_count() {
    let sizes = |directory| Allocation {
        directory,
        ..Default::default()
    };
    let pack = Pack::with_libraries("BIG", sizes(227)).unwrap();
    assert_eq!(bytes_at(&pack, LABEL + 47, 2), "FF60");
    assert!(Pack::with_libraries("BIG", sizes(228)).is_err());
}
