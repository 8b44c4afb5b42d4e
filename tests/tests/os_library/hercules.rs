//! Hercules' dasdload, as an independent reader of what `os link` writes.

use std::process::{Command, Stdio};

use lommon_field::CodePage;
use lommon_media::ckd::{Address, Volume};

use super::command::example;
use super::deck;

#[test]
#[ignore = "needs Hercules"]
fn dasdload_puts_a_library_on_a_2311() {
    let scratch = example();
    // Enough names for several directory blocks, and enough text for several tracks.
    scratch.write("big.obj", deck("BIG CSECT; DC 1500C'BIG TEXT'; END"));
    let aliases = String::from_iter((0..12).map(|n| format!(" ALIAS A{n}\n")));
    scratch
        .pipe(&["os", "link", "big.obj", "-", "-o", "lib.xmi"], aliases)
        .succeeds();
    scratch.write(
        "disk.ctl",
        "TEST01 2311 10\nTEST.LOADLIB XMIT lib.xmi CYL 3\n",
    );
    let mut dasdload = Command::new("dasdload");
    dasdload
        .args(["disk.ctl", "disk.2311", "2"])
        .current_dir(scratch.path(""));
    let output = dasdload
        .stdin(Stdio::null())
        .output()
        .expect("dasdload is installed");
    assert!(output.status.success(), "{output:?}");

    // Read the disk as program fetch would. The library starts at cylinder 1.
    let volume = Volume::parse(&scratch.read("disk.2311")).unwrap();
    let block = |ttr: &[u8]| {
        let track = 10 + u16::from_be_bytes([ttr[0], ttr[1]]);
        let address = Address {
            cylinder: track / 10,
            head: track % 10,
            record: ttr[2],
        };
        volume.read(address).unwrap().data.clone()
    };
    let ebcdic = |text| CodePage::Cp037.encode_text(text).unwrap();
    let directory = Vec::from_iter((1..=3).flat_map(|record| block(&[0, 0, record])));
    let entry = |name| {
        let at = directory.windows(8).rposition(|it| it == ebcdic(name));
        &directory[at.unwrap()..]
    };
    assert!(block(&entry("A11     ")[12..]).starts_with(&ebcdic("BIG TEXTBIG")));
    let report = entry("REPORT  ");
    let notes = block(&report[16..]);
    assert_eq!((report[19], notes.len()), (4, 16));
    assert_eq!(block(&notes), block(&report[12..]));
    assert_eq!(block(&notes)[8..10], [4, 1]);
    for pointer in notes.chunks(4).skip(1) {
        let control = block(pointer);
        assert_eq!((control[0], control[8]), (0x01, 0x06));
    }
}
