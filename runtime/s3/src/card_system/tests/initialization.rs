use super::*;

fn storage_after(cards: &[&str], earlier: Option<&[u8]>) -> Vec<u8> {
    initialize(&deck("control", cards), earlier, "013076")
        .unwrap()
        .storage
}

/// The W card for storage that has these bytes at an address.
fn w_card(address: usize, bytes: &[u8]) -> String {
    let mut storage = vec![0; 0x200];
    storage[address..][..bytes.len()].copy_from_slice(bytes);
    format!(
        "{:96}",
        text(initialize(&[], Some(&storage), "013076").unwrap().card)
    )
}

#[test]
fn control_cards_fill_the_communication_area() {
    let chain = "A3".repeat(48);
    let cards = [
        "// IMAGE HEX,48",
        &chain,
        "// DATE 07/04/71",
        "// CORE 12",
        "// SWITCH 10000011",
    ];
    let storage = storage_after(&cards, None);
    assert_eq!(storage.len(), 0x3000);
    assert_eq!(storage[0x100..0x130], [0xA3; 48]);
    assert_eq!(storage[0x130..0x178], [0x40; 72]);
    assert_eq!(
        storage[0x178..0x180],
        [0xF0, 0xF7, 0xF0, 0xF4, 0xF7, 0xF1, 0x2F, 0x83]
    );
    assert_eq!(storage[0x180..0x1AA], [0; 42]);
    assert!(storage[0x1B2..].iter().all(|&byte| byte == 0x40));
}

#[test]
fn each_storage_size_has_its_code() {
    for (size, code) in [(8, 0x1F), (12, 0x2F), (16, 0x3F), (24, 0x5F), (32, 0x7F)] {
        let storage = storage_after(&[&format!("// CORE {size:02}")], None);
        assert_eq!((storage.len(), storage[0x17E]), (size * 1024, code));
    }
}

#[test]
fn earlier_settings_stay_and_the_history_is_cleared() {
    let (full, half) = ("C1".repeat(48), "C2".repeat(24));
    let cards = [
        "// IMAGE HEX,120",
        &full,
        &full,
        &half,
        "// SWITCH 11110000",
        "// CORE 8",
    ];
    let mut earlier = storage_after(&cards, None);
    let clean = earlier.clone();
    earlier[0x180..0x1AA].fill(0x94);
    earlier[0x1B2..].fill(0xC1);
    let storage = storage_after(&["// SWITCH 0XXXXXX1"], Some(&earlier));
    assert_eq!(
        (storage[0x15F], storage[0x177], storage[0x17F]),
        (0xC1, 0xC2, 0x71)
    );
    assert_eq!(
        (&storage[..0x17F], &storage[0x180..]),
        (&clean[..0x17F], &clean[0x180..])
    );
}

#[test]
fn the_w_card_has_the_errors_in_hex() {
    let card = w_card(
        0x19C,
        &[0xF1, 0x40, 0x00, 0x8A, 0x94, 0, 0, 0, 0, 0x7C, 0x95],
    );
    assert_eq!(
        card,
        format!("W{}F140008A010000000075{:19}", "0".repeat(56), "")
    );
}

#[test]
fn hammer_echoes_become_print_positions() {
    assert_eq!(
        &w_card(0x1A0, &[0x01, 0x7B, 0x94, 0xFF, 0x80, 0x87])[65..77],
        "FFFF016C6D74"
    );
    assert_eq!(
        &w_card(0x1A0, &[0x7C, 0x7F, 0x8C, 0x93, 0x88, 0x8B])[65..77],
        "757879808184"
    );
}

#[test]
fn the_date_is_coded_in_three_columns() {
    for (date, code) in [
        ("010171", "1A1"),
        ("090970", "9I0"),
        ("101079", "0}9"),
        ("111172", "-J2"),
        ("121973", "}R3"),
        ("022074", "284"),
        ("032174", "394"),
        ("042274", "4S4"),
        ("052974", "5Z4"),
        ("063074", "614"),
        ("07317D", "724"),
        ("083274", "8 4"),
        ("080074", "8 4"),
        ("01017J", "   "),
        ("JAN 71", "   "),
    ] {
        let card = w_card(0x178, &CodePage::Cp037.encode_text(date).unwrap());
        assert_eq!(&card[93..], code, "{date}");
    }
}

#[test]
fn a_faulty_card_is_named() {
    let (short, long) = ("F1".repeat(47), "A".repeat(49));
    for (cards, start) in [
        (&["// CORE 20"][..], "control: line 1, column 9"),
        (&["", "// DATE 130171"], "control: line 2, column"),
        (&["// SWITCH 102"], "control: line 1, column"),
        (&["// IMAGE HEX,48"], "control: line 1, columns 1-15"),
        (&["// IMAGE HEX,48", &short], "control: line 2, column 95"),
        (&["// IMAGE CHAR,48", &long], "control: line 2, column 49"),
    ] {
        let error = initialize(&deck("control", cards), None, "013076").unwrap_err();
        assert!(error.to_string().starts_with(start), "{error}");
    }
}
