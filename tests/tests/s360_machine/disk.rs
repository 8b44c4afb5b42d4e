//! The 2311's commands (Y24-5017 Figure 37).

use lommon_field::hex;
use lommon_media::ckd::{Address, Record, Volume};
use lommon_s360::machine::{DiskDrive, Machine, Script};
use lommon_tests::scratch;

use crate::hercules::{self, image};
use crate::program::{START, machine, status};

/// What `disk.asm` keeps of each channel program, without the zeros at the end. Hercules gives the
/// same, but for the bits that tell why a command was rejected.
const KEPT: [&str; 23] = [
    "0C",
    "0C0000B2B2222222",
    "0C00000003000201020003A1A1111111",
    "0C00000000030002",
    "0C00000003000200000008",
    "0C00000003000201020003111111",
    "0C0000222222",
    "0C0000222222",
    "0C0000111111",
    "0C",
    "0C0000B2B2C3C3",
    "0C",
    "0C0000C3C3333333",
    "0D",
    "0E0008",
    "0C0000111111",
    "0E0020",
    "0E81",
    "0E8010",
    "0E8004",
    "0E0004",
    "0C",
    "0E0008",
];

fn kept(storage: &[u8]) -> Vec<String> {
    let rows = storage[0x100..].chunks(16).take(KEPT.len());
    rows.map(|row| hex::encode(row).trim_end_matches("00").to_owned())
        .collect()
}

fn run_here() -> (Vec<String>, Vec<u8>) {
    let scratch = scratch!();
    scratch.write("image", image(include_str!("disk.asm")));
    let flags = [
        "--load",
        "0=image",
        "--attach",
        "190=2311:pack",
        "--save-storage",
        "storage",
    ];
    scratch
        .run(&[&["s360", "boot"], &flags[..]].concat())
        .succeeds();
    (kept(&scratch.read("storage")), scratch.read("pack"))
}

#[test]
fn records_are_formatted_searched_read_and_updated() {
    assert_eq!(run_here().0, KEPT);
}

#[test]
#[ignore = "needs Hercules"]
fn hercules_gives_the_same_data_status_and_pack() {
    let scratch = scratch!();
    scratch.write("pack", Volume::new().to_bytes());
    let storage =
        hercules::storage_after(&scratch, &image(include_str!("disk.asm")), "0190 2311 pack");
    let plain_rejects = KEPT.map(|row| if row.starts_with("0E8") { "0E80" } else { row });
    assert_eq!(kept(&storage), plain_rejects);
    assert_eq!(
        Volume::parse(&scratch.read("pack")),
        Volume::parse(&run_here().1)
    );
}

fn with_disk(ccws: &str) -> Machine {
    let mut machine = machine(ccws);
    machine.attach(0, DiskDrive::new(Volume::new()));
    machine
}

fn run(machine: &mut Machine, offset: u32) -> u16 {
    status(
        &machine
            .run_channel_program(0, 0, START + offset, &mut Script::default())
            .unwrap(),
    )
    .0
}

#[test]
fn a_record_too_long_for_its_track_is_an_overrun() {
    let ccws = "CCW X'31',Z,X'40',5; CCW 8,*-8,0,1; CCW X'1D',R,X'20',8";
    let mut machine = with_disk(&format!(
        "{ccws}; Z: DC XL5'0'; R: DC X'000000000100',AL2(3626)"
    ));
    assert_eq!(run(&mut machine, 0), 0x0E00);
    assert_eq!(
        machine
            .command(0, 4, &[], &mut Script::default())
            .unwrap()
            .data[..2],
        [0, 0x40]
    );
}

#[test]
fn a_special_record_goes_on_in_the_next_track() {
    let find = |id| format!("CCW X'31',{id},X'40',5; CCW 8,*-8,0,1");
    let mut machine = with_disk(&format!(
        "{}; CCW 1,A,X'40',10; CCW X'1B',S,X'40',6; {}; CCW X'1D',B,X'40',9
         CCW X'13',0,X'40',1; {}; CCW 6,X'800',0,3
         Z: DC XL5'0'; S: DC X'00000000000100'
         A: DC X'00000000010000020102'; B: DC X'000000010100000103'",
        find("Z"),
        find("S+2"),
        find("A"),
    ));
    assert_eq!(run(&mut machine, 0), 0x0C00);
    assert_eq!(machine.read(0x800, 3).unwrap(), [1, 2, 3]);
}

#[test]
fn a_scan_passes_over_masked_bytes() {
    let mut machine =
        with_disk("CCW X'2D',A,X'40',3; CCW 8,*-8,0,1; CCW X'12',X'800',0,8; A: DC X'02FF09'");
    for record in 1..=3 {
        let id = Address {
            record,
            ..Address::default()
        };
        let record = Record {
            id,
            key: vec![record],
            data: vec![record, 9],
        };
        machine.volume_mut(0).unwrap().write(record).unwrap();
    }
    assert_eq!(run(&mut machine, 0), 0x0C00);
    assert_eq!(
        machine.read(0x804, 1).unwrap(),
        [3],
        "the record after the one found"
    );
}
