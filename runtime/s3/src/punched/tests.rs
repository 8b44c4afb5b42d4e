use lommon_specs::s3::{DirectoryEntryValue, LibraryKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::library::{Module, Retain};
use crate::object::{ObjectModule, Text};

fn card(text: &str) -> Image {
    image(&read_deck("deck", format!("{text}\n").as_bytes()).unwrap()[0])
}

fn cards(images: &[Image]) -> Vec<Card> {
    read_deck("deck", Format::COLUMNS_96.to_text(images).as_bytes()).unwrap()
}

fn object(bytes: Vec<u8>) -> Module {
    let module = ObjectModule {
        name: "SAMPLE".to_owned(),
        length: bytes.len() as u16,
        text: vec![Text {
            address: 0,
            bytes,
            relocations: Vec::new(),
        }],
        ..Default::default()
    };
    Module::from_records(&module.to_bytes().unwrap()).unwrap()
}

fn deck() -> Vec<Image> {
    punch(&object(vec![0xAA; 150]), Retain::Temporary, None).unwrap()
}

fn error(images: &[Image]) -> String {
    read_module(&cards(images)).unwrap_err().to_string()
}

#[test]
fn holes_are_those_of_the_96_column_card() {
    // B A 8 4 2 1: A is B-A-1, J is B-1, zero is A alone, and the ampersand is A-8-2.
    let punched = card("AJ0&9 }").map(|character| holes(character).unwrap());
    assert_eq!(punched[..7], [0o61, 0o41, 0o20, 0o32, 0o11, 0, 0o60]);
    assert_eq!((0..=255).filter_map(holes).count(), 64);
}

#[test]
fn four_columns_hold_three_bytes() {
    // 000001 101010 111111 010000: A, the brace that stands for X'2A', a quote and an ampersand.
    let columns = *card("A}\"&").first_chunk().unwrap();
    assert_eq!(code::from_columns(columns), [0x06, 0xAF, 0xD0]);
    assert_eq!(code::to_columns([0x06, 0xAF, 0xD0]), columns);
}

#[test]
fn the_self_check_is_the_exclusive_or_of_odd_and_even_columns() {
    // Odd: C1 and 46 blanks give C1. Even: C2 and 45 blanks give 82. C182 is 110000 011000 001000.
    let mut punched = card("AB");
    punch_self_check(&mut punched);
    assert_eq!(punched, card(&format!("{:85}0QH", "AB")));
    // The last two bits are ignored.
    verify_self_check(&cards(&[card(&format!("{:85}0Q.", "AB"))])[0]).unwrap();
}

#[test]
fn a_deck_has_copy_h_records_and_cend() {
    let lines = Vec::from_iter(cards(&deck()).iter().map(Card::text));
    assert_eq!(
        lines[0],
        "// COPY FROM-READER,LIBRARY-R,RETAIN-T,NAME-SAMPLE,TO-"
    );
    let letters = String::from_iter(lines.iter().map(|line| &line[..1]));
    assert_eq!(letters, "/HSTTTE/");
    assert!(lines[1].ends_with("SAMP0001") && lines[6].ends_with("SAMP0006"));
    assert_eq!(lines[7], "// CEND");
}

#[test]
fn cards_out_of_order_are_refused() {
    let without = |index| [&deck()[..index], &deck()[index + 1..]].concat();
    assert!(error(&without(2)).starts_with("deck: line 3: expected S in column 1"));
    assert!(error(&without(4)).starts_with("deck: line 5: card 5 follows card 3"));
    assert!(error(&without(6)).starts_with("deck: line 7: expected T or E"));
    assert!(error(&deck()[..4]).starts_with("deck: line 4: the deck ends here"));
    assert!(error(&deck()[..1]).starts_with("deck: line 1: the deck ends here"));
    assert_eq!(read_module(&cards(&deck()[2..7])).unwrap().1, 5);
}

#[test]
fn a_character_that_cards_lack_is_an_error() {
    let error = read_deck("deck", b"ok\nAB[").unwrap_err().to_string();
    assert_eq!(
        error,
        "deck: line 2, column 3: '[' (U+005B) has no card code"
    );
}

#[test]
fn an_ipl_card_gives_every_byte() {
    // Column 65 has holes 8 and 1 (a 9), and column 66 has 8, 4 and 2 (an equals sign).
    let bytes = ipl_bytes(&card(&format!("{:32}{:32}9=", "A&", "1}")));
    assert_eq!(
        [bytes[0], bytes[1], bytes[32], bytes[33]],
        [0x41, 0xAA, 0xB1, 0x6A]
    );
    for start in [0, 64, 128, 192] {
        let bytes = std::array::from_fn(|index| start + index as u8);
        assert_eq!(ipl_bytes(&ipl_card(&bytes)), bytes);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn an_object_module_reads_back(text in prop::collection::vec(any::<u8>(), 1..400)) {
        let module = object(text);
        let deck = cards(&punch(&module, Retain::Temporary, None).unwrap());
        prop_assert_eq!(read_module(&deck).unwrap(), (module, deck.len()));
    }

    #[test]
    fn a_load_module_reads_back(data in prop::collection::vec(any::<u8>(), 512), link_address: u16) {
        let entry = DirectoryEntryValue {
            library: LibraryKind::LOAD,
            name: "P".to_owned(),
            link_address,
            total_sectors: 2,
            attributes: lommon_specs::s3::Attributes(0x8040),
            ..Default::default()
        };
        let module = Module { entry, data };
        let deck = cards(&punch(&module, Retain::Permanent, Some("SEQ")).unwrap());
        prop_assert_eq!(read_module(&deck).unwrap().0, module);
    }

    #[test]
    fn a_mispunched_column_is_caught(card in 1..7usize, column in (0..93usize), wrong in 1..64u8) {
        let mut deck = deck();
        let punched = &mut deck[card][if column < 85 { column } else { column + 3 }];
        *punched = character(holes(*punched).unwrap() ^ wrong);
        let place = format!("deck: line {}", card + 1);
        prop_assert!(error(&deck).starts_with(&place));
    }
}
