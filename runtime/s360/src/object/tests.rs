//! The cards here are laid out column by column as IBM's programs punch them.

use lommon_field::{CodePage, hex};
use proptest::prelude::*;

use super::*;

/// An object card of a type, with columns 5 to 16 and what follows them in hex.
fn card(kind: &str, head: &str, data: &str) -> Vec<u8> {
    let mut card = text(&format!("\u{2}{kind}"));
    let bytes = hex::decode(&format!("{head}{data}")).unwrap();
    card[4..][..bytes.len()].copy_from_slice(&bytes);
    card
}

fn text(columns: &str) -> Vec<u8> {
    CodePage::Cp037
        .encode_text(&format!("{columns:80}"))
        .unwrap()
}

/// The section A at X'100', 256 long, and the external name B. `zone` is 0 or F.
fn symbols(zone: char) -> Vec<u8> {
    let items = format!("C140404040404040 {zone}0 000100 40 000100 C240404040404040 {zone}2");
    card("ESD", "404040404040 001D 4040 0001", &items)
}

fn rld(data: &str) -> Vec<u8> {
    let count = hex::decode(data).unwrap().len();
    card("RLD", &format!("404040404040 {count:04X} 40404040"), data)
}

fn end() -> Vec<u8> {
    card("END", "", "")
}

fn module(cards: &[Vec<u8>]) -> Module {
    match read("deck", &cards.concat()).unwrap().pop() {
        Some(Item::Module(module)) => module,
        other => panic!("{other:?}"),
    }
}

/// The target and the address of each constant.
fn targets(module: &Module) -> Vec<(u16, u32)> {
    module
        .relocations
        .iter()
        .map(|it| (it.target, it.address))
        .collect()
}

#[test]
fn zoned_types_and_a_short_count_read_as_plain_ones() {
    let plain = module(&[symbols('0'), end()]);
    assert_eq!(module(&[symbols('F'), end()]), plain);
    let facts = |it: &Symbol| (it.name.clone(), it.kind, it.id, it.address, it.length);
    let found: Vec<_> = plain.symbols.iter().map(facts).collect();
    let expected = [
        ("A".to_owned(), EsdKind::SECTION, 1, 0x100, 0x100),
        ("B".to_owned(), EsdKind::EXTERNAL, 2, 0, 0),
    ];
    assert_eq!(found, expected);
}

#[test]
fn an_entry_takes_no_number() {
    let items = "C540404040404040 01 000104 40 000001 C340404040404040 05 000000 40 000020";
    let mixed = card("ESD", "404040404040 0020 4040 0003", items);
    let module = module(&[symbols('0'), mixed, end()]);
    let ids: Vec<_> = module.symbols.iter().map(|symbol| symbol.id).collect();
    assert_eq!(ids, [1, 2, 1, 3]);
    assert_eq!(module.symbol(3).unwrap().kind, EsdKind::COMMON);
}

#[test]
fn a_rep_card_is_later_text() {
    let patch = text("\u{2}REP  000102 001ABCD,0123 A REMARK");
    let first = card("TXT", "40 000100 4040 0002 4040 0001", "07FE");
    let module = module(&[symbols('0'), first, patch, end()]);
    let text: Vec<_> = module
        .text
        .iter()
        .map(|it| (it.address, hex::encode(&it.bytes)))
        .collect();
    assert_eq!(text, [(0x100, "07FE".into()), (0x102, "ABCD0123".into())]);
}

#[test]
fn the_end_card_gives_the_entry_and_a_late_length() {
    let address = |address| {
        Some(Entry::Address {
            section: 1,
            address,
        })
    };
    let entry = |head, data| module(&[symbols('0'), card("END", head, data)]).entry;
    assert_eq!(entry("40 000104 404040404040 0001", ""), address(0x104));
    assert_eq!(entry("40 000108 404040404040 0000", ""), address(0x108));
    assert_eq!(
        entry("404040404040404040404040", "C2"),
        Some(Entry::Name("B".into()))
    );
    assert_eq!(entry("", ""), None);
    let unsized_section = card(
        "ESD",
        "404040404040 0010 4040 0001",
        "C140404040404040 00 000000 40 000000",
    );
    let late = card("END", &"40".repeat(24), "00000123");
    assert_eq!(module(&[unsized_section, late]).symbols[0].length, 0x123);
}

#[test]
fn control_cards_symbol_cards_and_stacker_codes_are_passed() {
    let cards = [text(" PHASE P,S"), card("SYM", "", ""), text(""), end()];
    let stacked: Vec<u8> = cards
        .iter()
        .flat_map(|card| [&[0xE5], &card[..]].concat())
        .collect();
    for deck in [cards.concat(), stacked] {
        let [Item::Control(phase), Item::Module(bare)] = &read("deck", &deck).unwrap()[..] else {
            panic!("a control card and a module");
        };
        assert_eq!(
            (phase.text().as_str(), bare),
            (" PHASE P,S", &Module::default())
        );
    }
}

#[test]
fn a_run_of_rld_items_may_go_on_in_the_next_card() {
    for (first, second) in [
        ("00010001 0D000100", "0C000104"),
        ("00010001 0D000100", "00010001 0C000104"),
        ("00010001 0C000100 00010001", "0C000104"),
    ] {
        let module = module(&[symbols('0'), rld(first), rld(second), end()]);
        assert_eq!(
            targets(&module),
            [(1, 0x100), (1, 0x104)],
            "{first}, {second}"
        );
    }
}

#[test]
fn wrong_esids_after_a_full_card_are_mended_only_in_a_library_deck() {
    let start = format!("00020001 1C000100 00010001 {}", "0D000104".repeat(9));
    let last = |zone, tail: &str, next| {
        let module = module(&[
            symbols(zone),
            rld(&format!("{start}{tail}")),
            rld(next),
            end(),
        ]);
        (targets(&module)[11..].to_vec(), module.repairs.len())
    };
    let mended = (vec![(1, 0x10C), (1, 0x110)], 1);
    for next in [
        "00020001 0C000110",
        "1C000100 0C000110",
        "00020001 00010001 0C000110",
        "00010001 00010001 0C000110",
    ] {
        assert_eq!(last('F', "0D000108 0C00010C", next), mended, "{next}");
    }
    assert_eq!(
        last('F', "0C000108 00010001", "00020001 0C000110"),
        (vec![(1, 0x110)], 1)
    );
    let as_punched = (vec![(1, 0x10C), (2, 0x110)], 0);
    assert_eq!(
        last('0', "0D000108 0C00010C", "00020001 0C000110"),
        as_punched
    );
    assert_eq!(
        last('F', "0D000108 0C00010C", "00020001 1C000110"),
        as_punched
    );
}

#[test]
fn a_bad_card_is_named_with_its_fault() {
    for (bad, cause) in [
        (card("XYZ", "", ""), "not ESD, TXT"),
        (symbols('0'), "ESID 1 is given twice"),
        (
            card("ESD", "404040404040 0010 4040 0003", "C340404040404040 09"),
            "unknown type X'09'",
        ),
        (
            card("ESD", "404040404040 0010 4040 4040", "C340404040404040 02"),
            "has no ESID",
        ),
        (
            card("TXT", "40 000100 4040 0039 4040 0001", ""),
            "record 2: ",
        ),
        (
            card("TXT", "40 000100 4040 0001 4040 0002", ""),
            "ESID 2 is not a control section",
        ),
        (rld("00090001 0C000100"), "has given ESID 9"),
        (rld("00010001 0C0001"), "ends inside an item"),
        (
            text("\u{2}REP  0001G0 001ABCD"),
            "address must be hex digits",
        ),
        (text("\u{2}REP  000100 001ABC"), "groups of four"),
        (card("END", "40 000900", ""), "lies in no control section"),
        (card("SYM", "", ""), "has no END card"),
    ] {
        let error = read("deck", &[symbols('0'), bad].concat())
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("deck: record 2: ") && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_constant_is_relocated_within_its_length() {
    let relocated = |subtract, mut constant: Vec<u8>, amount| {
        let relocation = Relocation {
            subtract,
            ..Relocation::default()
        };
        relocation.apply(&mut constant, amount);
        hex::encode(&constant)
    };
    assert_eq!(relocated(false, vec![0x80, 0, 1, 0xFF], 0x2001), "80002200");
    assert_eq!(
        relocated(false, vec![0, 0x30, 0], 0x1000_u32.wrapping_neg()),
        "002000"
    );
    assert_eq!(relocated(true, vec![0, 1], 2), "FFFF");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: proptest::test_runner::RngSeed::Fixed(360),
        ..ProptestConfig::default()
    })]

    #[test]
    fn written_relocations_read_back(
        items in prop::collection::vec((1..3_u16, 0..1_u32 << 24, 1..5_u8, any::<(bool, bool)>()), 0..60),
    ) {
        let mut written = module(&[symbols('0'), end()]);
        written.relocations.extend(items.into_iter().map(|(target, address, length, (branch, subtract))| {
            Relocation { target, section: 1, address, length, branch, subtract }
        }));
        prop_assert_eq!(module(&[written.to_bytes().unwrap()]), written);
    }

    #[test]
    fn a_damaged_deck_is_read_or_refused_by_its_name(damage in prop::collection::vec((0..320_usize, any::<u8>()), 1..20)) {
        let text = card("TXT", "40 000100 4040 0004 4040 0001", "00000104");
        let mut deck = [symbols('F'), text, rld("00010001 0C000100"), end()].concat();
        damage.into_iter().for_each(|(at, byte)| deck[at] = byte);
        if let Err(error) = read("deck", &deck) {
            prop_assert!(error.to_string().starts_with("deck: "));
        }
    }
}
