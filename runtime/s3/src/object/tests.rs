use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// A record from its first and last bytes, with zeros between.
fn record(front: &str, back: &str) -> Vec<u8> {
    let hex = |text: &str| lommon_field::hex::decode(&text.replace(' ', "")).unwrap();
    let (mut bytes, back) = (hex(front), hex(back));
    bytes.resize(RECORD_SIZE - back.len(), 0);
    [bytes, back].concat()
}

/// Module A, with entry point B and the weak EXTRN C, and an RLD of each kind.
fn sample() -> Vec<u8> {
    let symbols = "E223 C14040404040 00 0100 0010 08 C24040404040 01 0104 000000 \
                   C34040404040 02 83";
    let text = record("E3 07 0107 C087 0001 0104 FFFE", "0001C7 05 83");
    [record(symbols, ""), text, record("C5 0104", "")].concat()
}

#[test]
fn reads_and_writes_each_kind_of_rld() {
    let module = ObjectModule::read(&sample()).unwrap();
    assert_eq!(
        (module.start, module.length, module.category),
        (0x100, 16, 8)
    );
    assert_eq!(module.start_control, Some(0x104));
    let found = module.text[0]
        .relocations
        .iter()
        .map(|r| (r.offset, r.target));
    let expected = [
        (2, Target::External(0)),
        (4, Target::Local),
        (6, Target::ExternalPlus(0)),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected);
    assert_eq!(module.to_bytes().unwrap(), sample());
}

#[test]
fn names_the_record_and_the_cause() {
    let changed = |at: usize, byte: u8| {
        let mut bytes = sample();
        bytes[at] = byte;
        bytes
    };
    for (bytes, expected) in [
        (sample()[..100].to_vec(), "record 2: the file is truncated"),
        (
            sample()[..128].to_vec(),
            "record 2: module A has no E record",
        ),
        (
            sample()[64..].to_vec(),
            "record 1: a module must start with an S",
        ),
        (changed(64, 0xC1), "record 2: X'C1' is no record type"),
        (changed(66, 0x02), "record 2: the text at 0200 lies outside"),
        (
            changed(71, 0x02),
            "record 2: an RLD names EXTRN 2, but there are 1",
        ),
        (changed(127, 0x88), "record 2: the RLD X'88' points outside"),
        (changed(126, 0x04), "record 2: two RLDs overlap"),
        (
            changed(129, 0x02),
            "record 3: the start address 0204 lies outside",
        ),
    ] {
        let message = read(&bytes).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn later_text_replaces_an_address_and_its_rld() {
    let mut module = ObjectModule::read(&sample()).unwrap();
    module.text.push(Text {
        address: 0x105,
        bytes: vec![0xAA],
        relocations: Vec::new(),
    });
    let (bytes, relocations) = module.image();
    assert_eq!(bytes[4..6], [0x01, 0xAA]);
    assert_eq!(
        relocations.iter().map(|r| r.offset).collect::<Vec<_>>(),
        [2, 6]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    #[test]
    fn any_text_survives_being_cut_into_records(pieces in prop::collection::vec(0..6u8, 1..200)) {
        let mut text = Text { address: 0x100, ..Text::default() };
        for piece in pieces {
            let targets = [Target::Local, Target::External(0), Target::ExternalPlus(0)];
            let offset = text.bytes.len();
            match targets.get(usize::from(piece)) {
                Some(&target) => {
                    text.relocations.push(Relocation { offset, target });
                    text.bytes.extend([0, 0]);
                }
                None => text.bytes.push(piece),
            }
        }
        let module = ObjectModule {
            length: 400,
            text: vec![text],
            ..ObjectModule::read(&sample()).unwrap()
        };
        prop_assert_eq!(read(&module.to_bytes().unwrap()).unwrap(), [module]);
    }

    #[test]
    fn what_is_read_from_a_damaged_module_is_sound(at in 0..192usize, byte: u8) {
        let mut bytes = sample();
        bytes[at] = byte;
        for module in read(&bytes).unwrap_or_default() {
            prop_assert!(module.check().is_ok());
            prop_assert_eq!(module.image().0.len(), usize::from(module.length));
        }
    }
}
