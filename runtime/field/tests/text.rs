//! Code pages, and text as people save it.

use lommon_field::{CodePage, Text, saved};

/// The characters in which the code pages differ, as Python's codecs and iconv encode them.
#[test]
fn code_pages_have_their_own_codes() {
    let known: [(CodePage, &str, &[u8]); 6] = [
        (
            CodePage::Cp037,
            "A1[]|!^¤",
            b"\xC1\xF1\xBA\xBB\x4F\x5A\xB0\x9F",
        ),
        (CodePage::Cp273, "ÄÖÜßä@§", b"\x4A\xE0\x5A\xA1\xC0\xB5\x7C"),
        (CodePage::Cp500, "[]|!^", b"\x4A\x5A\xBB\x4F\x5F"),
        (CodePage::Cp1047, "[]^¬", b"\xAD\xBD\x5F\xB0"),
        (CodePage::Cp1140, "€[", b"\x9F\xBA"),
        (CodePage::Ascii, "A~ ", b"A~ "),
    ];
    for (page, text, codes) in known {
        assert_eq!(page.decode_text(codes), text);
        assert_eq!(page.encode_text(text).as_deref(), Ok(codes));
        assert_eq!(page.name().parse(), Ok(page));
    }
    assert_eq!(CodePage::Cp1140.encode('¤'), None);
    assert_eq!(CodePage::Ascii.encode('é'), None);
}

#[test]
fn every_ebcdic_code_comes_back() {
    for &page in CodePage::ALL
        .iter()
        .filter(|&&page| page != CodePage::Ascii)
    {
        assert!(
            (0..=255).all(|code| page.encode(page.decode(code)) == Some(code)),
            "{page}"
        );
    }
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let clean = "one\n\n“é”\n";
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let saved: [Vec<u8>; _] = [
        clean.trim_end().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        format!("\u{FEFF}{clean}").into(),
        format!("{clean}\u{1A}").into(),
        format!("{clean}\u{1A}\u{1A}\u{1A}").into(),
        clean.replace('é', "e\u{301}").into(),
        b"one\r\n\r\n\x93\xE9\x94".into(),
        wide("\u{FEFF}one\r\n\r\n“é”\r\n", u16::to_le_bytes),
        wide("\u{FEFF}one\n\n“é”", u16::to_be_bytes),
        wide(clean, u16::to_le_bytes),
    ];
    for bytes in saved {
        assert_eq!(saved::decode(&bytes).unwrap(), clean, "{bytes:02X?}");
    }
}

#[test]
fn damaged_text_names_its_line() {
    let damaged: [(&[u8], &str); _] = [
        (b"\xC3\xA9\n\xE9\n", "line 2: the file mixes UTF-8"),
        (b"\xE9\n\xC3\xA9\n", "line 2: the file mixes UTF-8"),
        (b"\xC3\xA9 \xE9\n", "line 1: the file mixes UTF-8"),
        (b"\xFF\xFEa\0\n\0b", "line 2: broken UTF-16"),
        (b"\xFF\xFE\0\xD8\n\0", "line 1: broken UTF-16"),
        (b"\xFF\xFE\0\0a\0\0\0", "the file is UTF-32"),
    ];
    for (bytes, start) in damaged {
        let message = saved::decode(bytes).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn lines_are_drained_unless_a_whole_one_is_waiting() {
    for (text, is_drained) in [
        ("ONE\r\n", true),
        ("ONE\nTW", true),
        ("ONE\r\nTWO\r\n", false),
    ] {
        let text = format!("FIRST {text}");
        let mut lines = lommon_field::saved::Lines::new(text.as_bytes());
        assert_eq!(lines.next().unwrap().unwrap(), "FIRST ONE");
        assert_eq!(lines.is_drained(), is_drained, "{text:?}");
    }
}

#[test]
fn a_short_first_line_is_not_held_back() {
    struct Waiting;
    impl std::io::Read for Waiting {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::ErrorKind::WouldBlock.into())
        }
    }
    let mut lines = saved::Lines::new(std::io::Read::chain(&b"Y\n"[..], Waiting));
    assert_eq!(lines.next().unwrap().unwrap(), "Y");
}

#[test]
fn characters_are_the_same_one_by_one_and_all_at_once() {
    for (width, used) in (0..40).flat_map(|width| (0..=width).map(move |used| (width, used))) {
        let mut bytes = vec![0x40; width];
        bytes[..used].fill(0xC1);
        let mut characters = Text::new(&bytes, CodePage::Cp037).chars();
        for left in (0..=used).rev() {
            assert_eq!(characters.len(), left);
            assert_eq!(String::from_iter(characters.clone()), "A".repeat(left));
            let next = match left % 2 {
                0 => characters.next(),
                _ => characters.next_back(),
            };
            assert_eq!(next, (left > 0).then_some('A'));
        }
    }
}
