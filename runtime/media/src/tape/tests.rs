use std::io::Read;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const FORMATS: [Format; 4] = [Format::Aws, Format::Het, Format::Tap, Format::UnpaddedTap];

fn tape_of(format: Format, records: &[Record]) -> Tape {
    let mut tape = Tape::new(format);
    for record in records {
        tape.push(record.clone()).unwrap();
    }
    tape
}

fn block(data: &[u8]) -> Record {
    Record::Block(data.to_vec())
}

fn het_chunk(flags: u8, mut encoder: impl Read) -> Vec<u8> {
    let mut packed = Vec::new();
    encoder.read_to_end(&mut packed).unwrap();
    let [low, high] = u16::try_from(packed.len()).unwrap().to_le_bytes();
    [&[low, high, 0, 0, flags, 0], &packed[..]].concat()
}

#[test]
fn each_format_has_its_published_bytes() {
    let records = [block(b"abc"), Record::Mark];
    let images: [(Format, &[u8]); 3] = [
        (Format::Aws, b"\x03\0\0\0\xA0\0abc\0\0\x03\0\x40\0"),
        (Format::Tap, b"\x03\0\0\0abc\0\x03\0\0\0\0\0\0\0"),
        (Format::UnpaddedTap, b"\x03\0\0\0abc\x03\0\0\0\0\0\0\0"),
    ];
    for (format, image) in images {
        assert_eq!(Tape::parse(image), Ok(tape_of(format, &records)));
        assert_eq!(tape_of(format, &records).to_bytes().unwrap(), image);
    }
}

#[test]
fn a_long_block_spans_chunks() {
    let tape = tape_of(Format::Aws, &[block(&[7; 70_000])]);
    let image = tape.to_bytes().unwrap();
    assert_eq!(image[..6], [0xFF, 0xFF, 0, 0, 0x80, 0]);
    assert_eq!(Tape::parse(&image), Ok(tape));
}

#[test]
fn a_tap_file_may_start_like_an_aws_file() {
    let tape = tape_of(Format::Tap, &[Record::Mark, block(&[1; 0x40])]);
    assert_eq!(Tape::parse(&tape.to_bytes().unwrap()), Ok(tape));
}

#[test]
fn stale_bytes_end_a_tap_file_only_after_a_mark() {
    let tape = Tape::parse(b"\x02\0\0\0ab\x02\0\0\0\0\0\0\0\x09\0\0\0x").unwrap();
    assert_eq!(tape.files(), [[b"ab"]]);
    let cut = "tape record 3, at byte 14: the file ends inside it";
    assert_eq!(tape.unread().unwrap().to_string(), cut);

    let error = Tape::parse(b"\x02\0\0\0ab\x02\0\0\0\x09\0\0\0x").unwrap_err();
    assert!(matches!(error, Error::Damaged { record: 2, .. }));
}

#[test]
fn bzip2_blocks_are_read() {
    let encoder = bzip2::bufread::BzEncoder::new(&[5; 300][..], bzip2::Compression::fast());
    let tape = Tape::parse(&het_chunk(0xA2, encoder)).unwrap();
    assert_eq!(tape, tape_of(Format::Het, &[block(&[5; 300])]));
}

#[test]
fn a_compression_bomb_is_refused() {
    let zeros = vec![0; MOST_BLOCK_BYTES + 9];
    let encoder = flate2::bufread::ZlibEncoder::new(&zeros[..], flate2::Compression::fast());
    assert_eq!(
        Tape::parse(&het_chunk(0xA1, encoder)),
        Err(Error::BlockLength(1))
    );
}

#[test]
fn text_is_no_tape() {
    assert_eq!(Tape::parse(b"// JOB ONE\n"), Err(Error::NotATape));
}

fn records() -> impl Strategy<Value = Vec<Record>> {
    let block = prop::collection::vec(0u8..3, 1..90).prop_map(Record::Block);
    prop::collection::vec(prop_oneof![block, Just(Record::Mark)], 0..8)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(2400),
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_is_read(records in records()) {
        for format in FORMATS {
            let tape = Tape::parse(&tape_of(format, &records).to_bytes().unwrap()).unwrap();
            prop_assert_eq!(tape.records(), &records);
        }
    }

    #[test]
    fn a_cut_file_gives_an_error_or_its_first_records(records in records(), cut in 0usize..300) {
        for format in FORMATS {
            let mut image = tape_of(format, &records).to_bytes().unwrap();
            image.truncate(cut);
            if let Ok(tape) = Tape::parse(&image) {
                prop_assert!(records.starts_with(tape.records()));
            }
        }
    }
}
