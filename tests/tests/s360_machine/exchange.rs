//! Decks, tapes and packs handed between lommon and Hercules.

use std::process::{Command, Stdio};

use lommon_field::CodePage;
use lommon_media::ckd::{Address, Volume};
use lommon_media::tape::{Format, Record, Tape};
use lommon_tests::{Scratch, scratch};

use crate::boot::{boot, make_example_deck, write_channel_program};
use crate::hercules;

/// Runs one of Hercules' utilities, and gives all that it printed.
fn utility(scratch: &Scratch, line: &str) -> String {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap());
    command
        .args(words)
        .current_dir(scratch.path(""))
        .stdin(Stdio::null());
    let output = command.output().expect("Hercules is installed");
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{line}: {text}");
    text
}

#[test]
#[ignore = "needs Hercules"]
fn a_pack_from_dasdinit_is_read_and_written_back_alike() {
    let scratch = scratch!();
    utility(&scratch, "dasdinit -a labelled 2311 WORK01");
    let volume = Volume::parse(&scratch.read("labelled")).unwrap();
    let label = volume
        .read(Address {
            record: 3,
            ..Address::default()
        })
        .unwrap();
    assert!(
        CodePage::Cp037
            .decode_text(&label.data)
            .starts_with("VOL1WORK01")
    );
    assert!(volume.to_bytes() == scratch.read("labelled"));

    utility(&scratch, "dasdinit -a -r raw 2311");
    assert!(Volume::new().to_bytes() == scratch.read("raw"));
    utility(&scratch, "dasdinit -z small 2311 WORK02");
    boot(&scratch, "--attach 190=2311:small").fails(&["small", "dasdcopy -o CKD"]);
    utility(&scratch, "dasdcopy -o CKD small plain");
    assert!(Volume::parse(&scratch.read("plain")).is_ok());
}

#[test]
#[ignore = "needs Hercules"]
fn hercules_reads_a_pack_that_a_program_wrote() {
    let scratch = scratch!();
    let find = "CCW X'31',Z,X'40',5; CCW 8,*-8,0,1";
    let data = "Z: DC XL5'0'; R: DC X'0000000001000005',C'HELLO'";
    write_channel_program(&scratch, &format!("{find}; CCW X'1D',R,0,13; {data}"));
    boot(&scratch, "--load 0=image --attach 00A=2311:pack").succeeds();
    write_channel_program(&scratch, "CCW 7,X'100',X'40',6; CCW 6,X'100',0,5");
    let storage = hercules::storage_after(&scratch, &scratch.read("image"), "000A 2311 pack");
    assert_eq!(CodePage::Cp037.decode_text(&storage[0x100..0x105]), "HELLO");
}

#[test]
#[ignore = "needs Hercules"]
fn tapes_from_hetinit_are_read() {
    let scratch = scratch!();
    utility(&scratch, "hetinit zlib TAPE01");
    utility(&scratch, "hetinit -d plain TAPE01");
    utility(&scratch, "hetupd -b zlib bzip2");
    for name in ["zlib", "plain", "bzip2"] {
        write_channel_program(&scratch, "CCW 2,X'800',0,80");
        let flags = format!("--load 0=image --attach 00A=2400:{name} --json --dump 800-809");
        let report = boot(&scratch, &flags).succeeds().json();
        assert_eq!(
            report["dump"][0]["bytes"], "E5D6D3F1E3C1D7C5F0F1",
            "VOL1TAPE01 on {name}"
        );
    }
}

#[test]
#[ignore = "needs Hercules"]
fn hercules_reads_tapes_that_a_program_wrote() {
    for name in ["out.aws", "out.het"] {
        let scratch = scratch!();
        write_channel_program(
            &scratch,
            "CCW 1,T,X'40',301; CCW X'1F',0,0,1; T: DC 301C'A'",
        );
        boot(
            &scratch,
            &format!("--load 0=image --attach 00A=2400:{name}"),
        )
        .succeeds();
        write_channel_program(&scratch, "CCW 2,X'80',0,301");
        let device = format!("000A 3420 {name}");
        let storage = hercules::storage_after(&scratch, &scratch.read("image"), &device);
        assert_eq!(storage[0x80..][..302], [&[0xC1; 301][..], &[0]].concat());

        utility(&scratch, &format!("hetupd -d {name} copy"));
        let copy = Tape::parse(&scratch.read("copy")).unwrap();
        assert_eq!(copy.format(), Format::Aws);
        assert_eq!(
            copy.records(),
            [Record::Block(vec![0xC1; 301]), Record::Mark]
        );
    }
}

#[test]
#[ignore = "needs Hercules"]
fn hercules_boots_our_ipl_deck() {
    let scratch = scratch!();
    make_example_deck(&scratch);
    scratch.write("deck", [scratch.read("list.deck"), vec![0xC1; 80]].concat());
    let devices = "000C 3505 deck ebcdic eof\n000E 1403 listing\n001F 3215-C /";
    hercules::run(&scratch, "ipl 00C", 8, devices);
    let listing = String::from_utf8(scratch.read("listing")).unwrap();
    assert_eq!(listing.trim_end(), format!("     1  {}", "A".repeat(80)));
}
