use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const JOB: &str = "// JOB 'A'\n\n COST 5¢\n/*\n";

fn texts(format: Format, content: &[u8]) -> Vec<String> {
    let cards = format.read("deck", content).unwrap();
    assert!(cards.iter().all(|card| card.bytes.len() == format.columns));
    cards.iter().map(Card::text).collect()
}

fn records(text: &str, columns: usize) -> Vec<u8> {
    let padded = text.lines().map(|line| format!("{line:columns$}"));
    let text: String = padded.collect();
    CodePage::Cp037.encode_text(&text).unwrap()
}

fn error(content: impl AsRef<[u8]>) -> String {
    let read = Format::COLUMNS_80.read("deck", content.as_ref());
    read.unwrap_err().to_string()
}

#[test]
fn every_saved_form_reads_the_same() {
    let utf16 = format!("\u{FEFF}{JOB}");
    let forms: [Vec<u8>; _] = [
        JOB.into(),
        JOB.trim_end().into(),
        JOB.replace('\n', "\r\n").into(),
        JOB.replace('\n', "\r").into(),
        JOB.replace('\n', &format!("{:99}\n", "")).into(),
        JOB.replace('\'', "’").replace(' ', "\u{A0}").into(),
        format!("\u{FEFF}{JOB}\u{1A}").into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        JOB.chars().map(|c| c as u8).collect(),
        records(JOB, 80),
    ];
    for format in [Format::COLUMNS_80, Format::COLUMNS_96] {
        for form in &forms {
            assert_eq!(texts(format, form), Vec::from_iter(JOB.lines()), "{form:?}");
        }
    }
}

#[test]
fn records_that_are_also_ascii_are_records() {
    for text in ["/*", " ", &"*".repeat(80)] {
        let read = texts(Format::COLUMNS_80, &records(text, 80));
        assert_eq!(read, [text.trim()]);
    }
}

#[test]
fn the_width_is_found_when_both_would_divide_the_file() {
    for (count, columns) in [(6, 80), (5, 96)] {
        let content = records(&"// RUN\n".repeat(count), columns);
        assert_eq!(texts(Format::COLUMNS_96, &content), vec!["// RUN"; count]);
    }
}

#[test]
fn case_and_code_page_are_the_callers_choice() {
    assert_eq!(texts(Format::COLUMNS_80, b"a\tb"), ["a       b"]);
    assert_eq!(texts(Format::COLUMNS_80.upper_case(), b"run"), ["RUN"]);
    let cp500 = Format::COLUMNS_80.code_page(CodePage::Cp500);
    assert_eq!(cp500.read("deck", b"[").unwrap()[0].bytes()[0], 0x4A);
}

#[test]
fn errors_name_the_place() {
    assert_eq!(
        error("A\nB ✓\n"),
        "deck: line 2, column 3: '✓' (U+2713) has no card code"
    );
    assert_eq!(
        error("A".repeat(83) + "\n"),
        "deck: line 1, column 81: the line is 83 columns long, and a card has 80"
    );
    assert!(error(&records(JOB, 80)[..100]).starts_with("deck: record 2: "));
    assert!(error("\n".repeat(MOST_CARDS + 1)).contains("at most"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn text_carries_any_byte(deck in vec(vec(prop_oneof![1 => 0..=255u8, 40 => 0x40..=0xF9u8], 80), 0..4)) {
        let format = Format::COLUMNS_80;
        let read = format.read("deck", format.to_text(&deck).as_bytes()).unwrap();
        prop_assert_eq!(Vec::from_iter(read.iter().map(Card::bytes)), deck);
    }

    #[test]
    fn binary_cards_are_records(card in vec(any::<u8>(), 80)) {
        prop_assert!(!is_text(&card));
    }

    #[test]
    fn any_file_is_read_or_refused(content in vec(any::<u8>(), 0..400)) {
        if let Err(error) = Format::COLUMNS_96.read("deck", &content) {
            prop_assert!(error.to_string().starts_with("deck: "));
        }
    }
}

#[test]
fn numbered_records_keep_their_width() {
    for (width, count) in [(80, 5), (80, 6), (80, 57), (80, 60), (96, 5), (96, 60)] {
        let line = |number| format!("{:1$}{number:08}", "         DC    CL2'AB'", width - 8);
        let lines = Vec::from_iter((0..count).map(line));
        let records = CodePage::Cp037.encode_text(&lines.concat()).unwrap();
        let cards = Format::COLUMNS_96.read("deck", &records).unwrap();
        let texts = cards.iter().map(|card| card.text().trim_end().to_owned());
        assert_eq!(Vec::from_iter(texts), lines);
    }
}
