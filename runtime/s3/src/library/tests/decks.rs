//! Decks as people keep them.

use super::*;

/// The H, S and E cards of a module, numbered by `step`.
fn cards(step: usize) -> Vec<punched::Image> {
    let mut cards = punched::punch(&object("DECK"), Temporary, None).unwrap()[1..4].to_vec();
    for (card, number) in cards.iter_mut().zip(1..) {
        let number = CodePage::Cp037.encode_text(&format!("{:04}", number * step));
        card[92..].copy_from_slice(&number.unwrap());
        punched::punch_self_check(card);
    }
    cards
}

fn text(cards: &[punched::Image]) -> String {
    let line = |card: &punched::Image| CodePage::Cp037.decode_text(card) + "\n";
    cards.iter().map(line).collect()
}

#[test]
fn a_deck_is_read_however_it_was_kept() {
    let plain = text(&cards(1));
    let mut other_header = cards(1);
    // Columns 2 and 3 start with the byte D6, the O of a load module in our layout.
    other_header[0][1..3].copy_from_slice(&[0xF5, 0x60]);
    punched::punch_self_check(&mut other_header[0]);
    for deck in [
        plain.to_lowercase(),
        text(&cards(10)),
        text(&other_header),
        format!("* A COMMENT\n{plain}/*\n"),
        format!("// COPY LIBRARY-R,\n// FROM-READER,NAME-DECK,TO-F1\n{plain}// CEND\n// END\n"),
    ] {
        let offered = Offered::read("deck", deck.as_bytes(), None).expect(&deck);
        let members = Vec::from_iter(offered.into_iter().map(|offer| offer.member));
        assert_eq!(members, [Member::Module(object("DECK"))], "{deck}");
    }
}

#[test]
fn a_faulty_deck_does_not_pass_for_text() {
    let (mut unchecked, mut mispunched) = (cards(1), cards(1));
    unchecked
        .iter_mut()
        .for_each(|card| card[85..88].fill(0x40));
    mispunched[0][0] = 0xE7;
    for (cards, words) in [
        (&unchecked[..], "no self-check"),
        (&mispunched[..], "expected H or S"),
        (&cards(1)[2..], "expected H or S"),
    ] {
        let read = |library| Offered::read("deck", text(cards).as_bytes(), library);
        let error = read(None).unwrap_err().to_string();
        assert!(
            error.starts_with("deck: line 1") && error.contains(words),
            "{error}"
        );
        assert!(read(Some(Library::Source)).is_ok());
    }
}
