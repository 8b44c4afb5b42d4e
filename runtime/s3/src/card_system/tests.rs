//! Expected cards are built here from the columns that SY21-0522 gives, apart from the spec.

mod initialization;
mod maintenance;
mod properties;

use lommon_field::CodePage;

use super::*;
use crate::punched::read_deck;

fn deck(file: &str, lines: &[impl AsRef<str>]) -> Vec<Card> {
    let text = String::from_iter(lines.iter().map(|line| format!("{}\n", line.as_ref())));
    read_deck(file, text.as_bytes()).unwrap()
}

fn text(card: impl AsRef<[u8]>) -> String {
    CodePage::Cp037
        .decode_text(card.as_ref())
        .trim_end()
        .to_owned()
}

/// A card with `front` in columns 1-85, its self-check, and `ids` in columns 89-96.
fn checked(front: &str, ids: &str) -> String {
    const SIX_BITS: &str = " ABCDEFGHI¢.<(+|&JKLMNOPQR!$*);¬-/STUVWXYZ},%_>?0123456789:#@'=\"";
    let columns = CodePage::Cp037
        .encode_text(&format!("{front:85}\0\0\0{ids:8}"))
        .unwrap();
    let sum = |first: usize| {
        columns[first..]
            .iter()
            .step_by(2)
            .fold(0, |sum, byte| sum ^ byte)
    };
    let bits = usize::from(sum(0)) << 10 | usize::from(sum(1)) << 2;
    let check = [12, 6, 0].map(|shift| SIX_BITS.chars().nth(bits >> shift & 63).unwrap());
    let line = format!("{front:85}{}{ids}", String::from_iter(check));
    line.trim_end().to_owned()
}

/// A header for `ids`, which are the level, the component and the module. With a `total`, it is
/// a component header.
fn header_of(program: &str, ids: &str, count: usize, total: Option<usize>, update: char) -> String {
    let (total, kind) = total.map_or((String::new(), 'M'), |total| (format!("{total:04}"), 'C'));
    let front = format!(
        "{:19}{program:11}00{:22}{total:4}01{count:03}{kind}{:20}{update}",
        "", "", ""
    );
    checked(&front, &format!("{ids}000"))
}

fn header(ids: &str, count: usize, total: Option<usize>, update: char) -> String {
    header_of("5701-XX1", ids, count, total, update)
}

/// A card that shows its own `ids`, which are all of columns 89-96.
fn card(ids: &str) -> String {
    checked(&format!("CARD {ids}"), ids)
}

fn ptf_header(version_and_level: &str, component: char) -> String {
    checked(&format!("P5701-XX1   {version_and_level}{component}"), "")
}

/// One component of two modules. The second has a PTF in its body and one outside it.
fn program() -> Vec<String> {
    vec![
        header("00A10", 4, Some(9), '0'),
        card("00A10001"),
        card("00A10002"),
        card("00A10999"),
        header("00A30", 5, None, '0'),
        card("00A30001"),
        card("P1A30002"),
        card("00A30003"),
        card("P1A30004"),
        card("00A30999"),
    ]
}

fn run(program: &[String], update: &[String]) -> Maintained {
    maintain(deck("program", program), deck("update", update))
}

fn stackers(done: &Maintained) -> [Vec<String>; 4] {
    done.stackers
        .each_ref()
        .map(|cards| cards.iter().map(text).collect())
}

#[test]
fn the_c_card_has_the_counters_in_hex_and_the_listing_in_decimal() {
    let mut storage = vec![0; 0xB1A];
    storage[0x178..0x17E].copy_from_slice(&[0xF1, 0xF2, 0xF2, 0xF5, 0xF7, 0xF1]);
    storage[0xB00..0xB04].copy_from_slice(&[0x01, 0x2C, 0xFF, 0xFF]);
    storage[0xB19] = 13;
    let logout = log_out(&storage, None).unwrap();
    let card = format!("C 012C FFFF {}000D 122571", "0000 ".repeat(10));
    assert_eq!((text(logout.card), card.len()), (card, 73));
    assert_eq!(logout.listing[0], "BSCA DEVICE COUNTERS  12/25/71");
    assert_eq!(logout.listing[2], "TEXT BLOCKS SENT                300");
    assert_eq!(logout.listing[14], "TIMEOUTS DURING RECEIVE DATA     13");
    let error = log_out(&storage[..0xB19], None).unwrap_err().to_string();
    assert!(error.ends_with("the counters at 0B00-0B19"), "{error}");
}

#[test]
fn numbering_fills_ids_counts_and_self_checks() {
    let numbering = Numbering {
        program: "5701-XX1".to_owned(),
        ..Default::default()
    };
    let decks = [deck("one", &["A", "", "END", "/*"]), deck("two", &["END"])];
    let expected = [
        header("00A01", 3, Some(5), '0'),
        checked("A", "00A01001"),
        checked("END", "00A01999"),
        header("00A02", 2, None, '0'),
        checked("END", "00A02999"),
    ];
    let numbered = number(&decks, &numbering).unwrap();
    assert_eq!(Vec::from_iter(numbered.iter().map(text)), expected);
}

#[test]
fn numbering_keeps_a_sound_deck_and_refuses_to_punch_over_text() {
    let renumber = |lines: &[String]| number(&[deck("deck", lines)], &Numbering::default());
    assert_eq!(
        Vec::from_iter(renumber(&program()).unwrap().iter().map(text)),
        program()
    );
    let error = renumber(&["X".repeat(90)]).unwrap_err().to_string();
    assert!(error.starts_with("deck: line 1, columns 86-96"), "{error}");
    assert!(renumber(&vec!["X".to_owned(); 998]).is_ok());
    assert!(renumber(&vec!["X".to_owned(); 999]).is_err());
}

#[test]
fn module_ids_count_on_in_letters_too() {
    let ids = |module: &str| {
        let numbering = Numbering {
            module: module.to_owned(),
            ..Default::default()
        };
        let cards = number(&[deck("one", &["END"]), deck("two", &["END"])], &numbering)?;
        Ok::<_, Error>([0, 2].map(|index| text(&cards[index][91..93])))
    };
    assert_eq!(ids("AZ").unwrap(), ["AZ", "BA"]);
    assert_eq!(ids("09").unwrap(), ["09", "10"]);
    let error = ids("99").unwrap_err().to_string();
    assert!(error.contains("no module ID comes after 99"), "{error}");
}
