//! The 5444.

use lommon_s3::library::{Address, Pack};
use lommon_tests::{Scratch, scratch};

use crate::{boot, dumps, lommon, simh};

/// The offset of a sector in a SIMH image.
fn offset(cylinder: usize, head: usize, sector: usize) -> usize {
    (cylinder * 48 + head * 24 + sector) * 256
}

/// A labelled pack on which each sector of cylinder 100 is filled with its number.
fn numbered_pack(scratch: &Scratch) {
    let mut pack = Pack::new("DATA").unwrap();
    for sector in 0..48 {
        pack.sector_mut(Address::from_index(4800 + sector).unwrap())
            .fill(sector as u8);
    }
    scratch.write("data.pack", pack.as_bytes());
}

/// Seeks R1 to cylinder 100, and starts `command` with a control field and data at X'1000'. The
/// control field is left at X'0100', and the status at X'0104'.
fn transfer(before: &str, field: &str, command: &str) -> String {
    format!(
        "{before}
 LIO SEEK@,X'A6'
 SIO 0,X'A0'
 MVC X'103'(4),FIELD
 LIO FIELD@,X'A6'
 LIO DATA@,X'A4'
 SIO {command}
 SNS X'105',X'A2'
 HPL 0,0
SEEK DC XL4'00000164'
SEEK@ DC AL2(SEEK-3)
FIELD DC XL4'{field}'
FIELD@ DC XL2'0100'
DATA@ DC XL2'1000'"
    )
}

fn outcome(scratch: &Scratch, before: &str, field: &str, command: &str) -> Vec<String> {
    let flags = "--pack R1=data.pack --dump 100-105 --dump 10FF-1100 --json";
    dumps(&boot(scratch, &transfer(before, field, command), flags).succeeds())
}

#[test]
fn a_read_crosses_heads_and_stops_at_the_end_of_the_cylinder() {
    let scratch = scratch!();
    numbered_pack(&scratch);
    assert_eq!(
        outcome(&scratch, "", "00645C01", "0,X'A1'"),
        ["006480FF0000", "1718"]
    );
    assert_eq!(
        outcome(&scratch, "", "0064DC02", "0,X'A1'"),
        ["0064DC010020", "2F00"]
    );
    assert_eq!(
        outcome(&scratch, "", "00630000", "0,X'A1'"),
        ["006300000400", "0000"]
    );
}

#[test]
fn a_scan_stops_at_the_first_sector_that_matches() {
    let scratch = scratch!();
    numbered_pack(&scratch);
    let key = " MVI X'10FF',X'FF'\n MVC X'10FE'(255),X'10FF'\n MVI X'1080',5";
    assert_eq!(
        outcome(&scratch, key, "00640017", "0,X'A3'")[0],
        "006414110080"
    );
    assert_eq!(
        outcome(&scratch, key, "00641801", "0,X'A3'")[0],
        "00641CFF0000"
    );
    assert_eq!(
        outcome(&scratch, key, "00641801", "2,X'A3'")[0],
        "006418000000"
    );
    assert_eq!(
        outcome(&scratch, key, "00640401", "1,X'A3'")[0],
        "006404000000"
    );
}

#[test]
fn a_write_changes_its_sectors_and_no_others() {
    let scratch = scratch!();
    numbered_pack(&scratch);
    let mut expected = scratch.read("data.pack");
    outcome(&scratch, " MVI X'1000',X'AB'", "00648400", "0,X'A2'");
    expected[offset(100, 1, 1)..][..256].fill(0);
    expected[offset(100, 1, 1)] = 0xAB;
    assert!(scratch.read("data.pack") == expected);
}

#[test]
fn a_drive_without_a_pack_stops_the_run() {
    boot(&scratch!(), " SIO 0,X'B8'", "").fails(&["no pack is mounted on F2"]);
}

/// Has our machine write a first sector whose program reads the label and four other sectors.
fn bootable_pack(scratch: &Scratch) {
    numbered_pack(scratch);
    let label = " LIO LABEL@,X'A6'\n LIO TO,X'A4'\n SIO 0,X'A1'\n J ON
LABEL DC XL4'00000800'\nLABEL@ DC AL2(LABEL-3)\nTO DC XL2'0F00'\nON EQU *";
    let program = transfer(label, "00645803", "0,X'A1'");
    scratch.write(
        "sector",
        simh::image(&format!("IPL START 0\n{program}\n END\n")),
    );
    let write = " LIO FIELD@,X'A6'\n LIO FROM,X'A4'\n SIO 0,X'A2'\n HPL 0,0
FIELD DC XL4'00000000'\nFIELD@ DC AL2(FIELD-3)\nFROM DC XL2'1000'";
    boot(scratch, write, "--load 1000=sector --pack R1=data.pack").succeeds();
    lommon(
        scratch,
        "s3 boot --ipl R1 --pack R1=data.pack --save-storage storage",
    )
    .succeeds();
}

#[test]
fn a_pack_holds_the_first_program() {
    let scratch = scratch!();
    bootable_pack(&scratch);
    let (storage, pack) = (scratch.read("storage"), scratch.read("data.pack"));
    assert_eq!(
        storage[0xF00..0xF07],
        [0xE5, 0xD6, 0xD3, 0xC4, 0xC1, 0xE3, 0xC1]
    );
    assert_eq!(
        storage[0x1000..0x1400],
        pack[offset(100, 0, 22)..offset(100, 1, 2)]
    );
}

#[test]
#[ignore = "needs SIMH"]
fn simh_boots_our_pack_and_reads_the_same_sectors() {
    let scratch = scratch!();
    bootable_pack(&scratch);
    let theirs = simh::storage_after(&scratch, "attach r1 data.pack\nboot r1", 0..0x1400);
    let ours = scratch.read("storage");
    // SIMH shows a seek as busy for a while, so the status at X'0104' differs.
    assert_eq!(theirs[..0x104], ours[..0x104]);
    assert_eq!(theirs[0xF00..], ours[0xF00..0x1400]);
}
