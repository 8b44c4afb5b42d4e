//! The forms that a library comes in, whole and damaged. They are built here byte by byte.

use lommon_field::CodePage;
use lommon_media::tape::{Format, Record, Tape};
use lommon_os::library::{Cause, Library};
use proptest::prelude::*;

use super::*;

fn ebcdic(text: &str) -> Vec<u8> {
    CodePage::Cp037.encode_text(text).unwrap()
}

fn bytes(words: &str) -> Vec<u8> {
    hex::decode(&words.replace(' ', "")).unwrap()
}

/// The data records of an XMIT file.
fn records(mut file: &[u8]) -> Vec<Vec<u8>> {
    let mut records: Vec<Vec<u8>> = Vec::new();
    while !file[2..].starts_with(&ebcdic("INMR06")) {
        let (segment, rest) = file.split_at(file[0].into());
        match segment[1] & 0xA0 {
            0x80 => records.push(segment[2..].to_vec()),
            0x00 => records.last_mut().unwrap().extend(&segment[2..]),
            _ => {}
        }
        file = rest;
    }
    records
}

/// An XMIT file of these data records.
fn transmitted(records: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<u8> {
    let control = |name| [vec![8, 0xE0], ebcdic(name)].concat();
    let mut file = [control("INMR01"), control("INMR03")].concat();
    for record in records {
        let last = record.as_ref().len().div_ceil(200) - 1;
        for (index, data) in record.as_ref().chunks(200).enumerate() {
            let flags = u8::from(index == 0) << 7 | u8::from(index == last) << 6;
            file.extend([data.len() as u8 + 2, flags].iter().chain(data));
        }
    }
    [file, control("INMR06")].concat()
}

/// The unload of a library that has one member, on a disk of two extents.
fn unload(format: u8, name: &str, user_data: &str, blocks: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let padded = |mut bytes: Vec<u8>, length| {
        bytes.resize(length, 0);
        bytes
    };
    let header =
        format!("00CA6D0F 02000C00 0000{format:02X}00 00000000 00000000 00000000 0000000A");
    let extents = "02000000 00000000 00000000 00000000 000000000000 00090000 00090001 0002 000000000000 00030008 00040001 0004";
    let user_data = bytes(user_data);
    let indicators = (user_data.len() / 2) as u8;
    let entries = [
        ebcdic(&format!("{name:8}")),
        vec![0, 4, 1, indicators],
        user_data,
        vec![0xFF; 8],
        vec![0; 4],
    ]
    .concat();
    let directory = padded([vec![0, entries.len() as u8 + 2], entries].concat(), 256);
    let directory = [
        bytes("00000000 00000000 00080100"),
        vec![0xFF; 8],
        directory,
        vec![0; 12],
    ]
    .concat();
    let end = Vec::new();
    let member = blocks.iter().chain([&end]).zip(1..).map(|(data, record)| {
        let length = (data.len() as u16).to_be_bytes();
        [&[0, 1, 0, 0, 0, 4, 0, 0, record, 0][..], &length, data].concat()
    });
    let start = [
        padded(bytes(&header), 52),
        padded(bytes(extents), 276),
        directory,
    ];
    start.into_iter().chain(member).collect()
}

/// The records of a module of 12 bytes, of which the second word is `A(*+4)`.
fn module_records(value: u8) -> Vec<Vec<u8>> {
    let cesd = [
        bytes("20000000 00010010"),
        ebcdic("SECT    "),
        bytes("00000000 0100000C"),
    ];
    vec![
        cesd.concat(),
        bytes("01000000 00040000 06000000 40000010 00010010"),
        bytes(&format!("07FE0000 00000008 000000{value:02X} 00000000")),
        bytes("0E000000 00000008 00000000 00000000 00010001 0C000004"),
    ]
}

fn load_library(name: &str, value: u8) -> Vec<Vec<u8>> {
    let user_data = "00040300 00000000 02E2 000010 0010 000000 880000 00";
    unload(0xC0, name, user_data, &module_records(value))
}

/// Blocks of variable spanned records.
fn spanned(records: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let word = |length: usize, flags| [(length >> 8) as u8, length as u8, flags, 0];
    let pieces = records.iter().flat_map(|record| {
        let last = record.len().div_ceil(100) - 1;
        record.chunks(100).enumerate().map(move |(index, data)| {
            let flags = u8::from(index > 0) << 1 | u8::from(index < last);
            [&word(data.len() + 8, 0), &word(data.len() + 4, flags), data].concat()
        })
    });
    pieces.collect()
}

fn tape(format: Format, files: &[Vec<Vec<u8>>]) -> Vec<u8> {
    let mut tape = Tape::new(format);
    for blocks in files {
        let blocks = blocks.iter().cloned().map(Record::Block);
        blocks
            .chain([Record::Mark])
            .for_each(|it| tape.push(it).unwrap());
    }
    tape.to_bytes().unwrap()
}

fn fetched(content: &[u8], name: &str) -> Result<String, lommon_os::library::Error> {
    let module = Library::read("lib", content)?.require(name)?;
    Ok(words(&storage(&module, 0x100, &[1])))
}

fn forms() -> Vec<Vec<u8>> {
    let records = load_library("PROG", 7);
    let (blocks, xmit) = (spanned(&records), transmitted(&records));
    let mut longer_header = records.clone();
    longer_header[0].extend([0; 4]);
    let cards = Vec::from_iter(xmit.chunks(80).map(<[u8]>::to_vec));
    vec![
        records.concat(),
        longer_header.concat(),
        blocks.concat(),
        blocks
            .iter()
            .flat_map(|block| &block[4..])
            .copied()
            .collect(),
        transmitted(&cards),
        transmitted(unload(0x90, "INNER", "", &cards)),
        tape(Format::Aws, &[vec![ebcdic("VOL1")], blocks.clone()]),
        tape(Format::Het, &[cards]),
        tape(Format::Tap, &[blocks]),
        xmit,
    ]
}

#[test]
fn every_form_gives_the_same_module() {
    for content in forms() {
        assert_eq!(
            fetched(&content, "PROG").unwrap(),
            "07FE0000 00000108 00000007 00000000"
        );
    }
}

#[test]
fn the_linkage_editor_writes_the_same_records() {
    let written = records(&xmit(&["SECT CSECT; BR 14; DC A(*+4),F'7'; END"]));
    let mut rest = written.last().unwrap().as_slice();
    for expected in module_records(7) {
        let length = usize::from(u16::from_be_bytes([rest[10], rest[11]]));
        assert_eq!(words(&rest[12..][..length]), words(&expected));
        rest = &rest[12 + length..];
    }
}

#[test]
fn the_libraries_of_a_tape_are_searched_in_order() {
    let files = [("ONE", 1), ("TWO", 2), ("ONE", 3)]
        .map(|(name, value)| spanned(&load_library(name, value)));
    let content = tape(Format::Aws, &files);
    assert!(fetched(&content, "ONE").unwrap().contains("00000001"));
    assert!(fetched(&content, "TWO").unwrap().contains("00000002"));
    let error = fetched(&content, "TWOO").unwrap_err();
    assert_eq!(
        error.to_string(),
        "lib: no member is named TWOO; did you mean TWO?"
    );
}

#[test]
fn other_files_are_refused() {
    let cause = |content: &[u8]| Library::read("lib", content).unwrap_err().cause;
    assert_eq!(cause(b""), Cause::Unrecognised);
    assert_eq!(cause(&deck("A CSECT; DC F'1'; END")), Cause::Unrecognised);
    assert_eq!(
        cause(&transmitted(unload(0x90, "TEXT", "", &[vec![0x40; 80]]))),
        Cause::NoLoadLibrary
    );
    let nested =
        |depth| (1..depth).fold(transmitted(load_library("A", 1)), |it, _| transmitted([it]));
    assert!(fetched(&nested(8), "A").is_ok());
    assert_eq!(cause(&nested(9)), Cause::TooDeep);
}

#[test]
fn a_cut_names_the_member_and_the_record() {
    let text = bytes("07FE0000 00000008");
    let mut tried = 0;
    for content in forms() {
        // A compressed tape does not show the text.
        let Some(at) = content.windows(text.len()).position(|it| it == text) else {
            continue;
        };
        let error = fetched(&content[..at + 4], "PROG").unwrap_err();
        assert_eq!(
            (error.member.as_deref(), error.record),
            (Some("PROG"), Some(3)),
            "{error}"
        );
        tried += 1;
    }
    assert!(tried >= 8);
}

#[test]
fn no_cut_goes_unnoticed() {
    let content = transmitted(load_library("PROG", 7));
    for length in 0..content.len() {
        let library = Library::read("lib", &content[..length]);
        assert!(
            library.is_err() || !library.unwrap().damage().is_empty(),
            "{length}"
        );
    }
}

#[test]
fn a_damaged_record_is_named() {
    for (record, offset, byte, words) in [
        (1, 0, 0x77, "record 1: X'77' starts no record"),
        (1, 7, 0x20, "record 1: field `items`"),
        (2, 0, 0x0D, "record 4: the member goes on"),
        (2, 10, 0x01, "record 2: text at X'000100' runs past"),
        (2, 15, 0x08, "record 3: expected 8 bytes of text, found 16"),
        (4, 0, 0x02, "record 5: the member ends before"),
        (
            4,
            23,
            0x0E,
            "record 4: an address constant at X'00000E' runs past",
        ),
    ] {
        let mut records = load_library("PROG", 7);
        records[2 + record][12 + offset] = byte;
        let error = fetched(&transmitted(records), "PROG")
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with(&format!("lib: member PROG, {words}")),
            "{error}"
        );
    }
}

#[test]
fn no_damage_causes_a_panic() {
    let program = "ROOT CSECT; DC V(A);A CSECT; DC A(ROOT); END";
    let mut contents = forms();
    contents.push(xmit(&[program, " OVERLAY X; INSERT A; ALIAS B"]));
    let changes = proptest::collection::vec(any::<(prop::sample::Index, u8)>(), 1..6);
    let outcome = seeded(3000).run(&(0..contents.len() * 2, changes), |(form, changes)| {
        let mut content = contents[form.min(contents.len() - 1)].clone();
        changes
            .iter()
            .for_each(|(at, byte)| *at.get_mut(&mut content) = *byte);
        let library = Library::read("lib", &content).unwrap_or_default();
        for module in library
            .data_sets()
            .iter()
            .flat_map(|it| it.modules())
            .flatten()
        {
            let segments = Vec::from_iter(1..=module.segments().len() as u8);
            prop_assert_eq!(storage(&module, 0, &segments).len(), module.size() as usize);
            prop_assert!(module.map().to_string().contains("SECTION"));
        }
        if let Ok(update) = Update::open("lib", &content) {
            let rewritten = update.to_bytes(Moment::from_unix_time(0).unwrap());
            prop_assert!(rewritten.iter().all(|it| Library::read("lib", it).is_ok()));
        }
        Ok(())
    });
    outcome.unwrap();
}
