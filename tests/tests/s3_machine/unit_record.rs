//! The printer, the two card machines and the tapes.

use lommon_media::cards::Format;
use lommon_s3::punched;
use lommon_tests::scratch;

use crate::{boot, dumps, lommon, simh, text};

#[test]
fn the_printer_spaces_skips_and_overprints() {
    let program = "
 LIO FORM,X'E0'
 LIO LINE,X'E6'
 MVI X'200',C'A'
 SIO 0,X'E2'
 MVI X'202',C'B'
 SIO 2,X'E2'
 MVI X'200',C'C'
 SIO 5,X'E6'
 SNS X'101',X'E0'
 SIO 2,X'E4'
 MVI X'283',C'D'
 SIO 0,X'E2'
 HPL 0,0
FORM DC XL2'0A00'
LINE DC XL2'0200'";
    let run = boot(&scratch!(), program, "--dump 100-100 --json").succeeds();
    let last = format!("{:>132}", "D");
    assert_eq!(
        run.json()["output"],
        serde_json::json!(["A B", "", "C", "", "\u{C}", last])
    );
    assert_eq!(dumps(&run), ["05"]);
}

/// Copies each card of the primary hopper to a blank one, and prints on the first of them.
const REPRODUCE: &str = "
 LIO AREA,X'F5'
 LIO AREA,X'F6'
 LIO AREA,X'F4'
 SIO 0,X'F8'
 SIO 0,X'F1'
 SIO 7,X'FE'
NEXT TIO DONE,X'F0'
 SIO 6,X'F1'
 SIO 7,X'FA'
 B NEXT
DONE SNS X'101',X'F3'
 HPL 0,0
AREA DC XL2'0200'";

#[test]
fn the_5424_reads_punches_prints_and_selects_stackers() {
    let scratch = scratch!();
    scratch.write("in.cards", "ONE\nTWO\nTHREE\n");
    let run = boot(
        &scratch,
        REPRODUCE,
        "--hopper1 in.cards --stackers out --dump 100-101 --json",
    );
    assert_eq!(dumps(&run.succeeds()), ["3000"]);
    assert_eq!(text(&scratch, "out/stacker3.cards"), "ONE\nTWO\nTHREE\n");
    assert_eq!(text(&scratch, "out/stacker2.cards"), "ONE\nTWO\n");
    assert_eq!(text(&scratch, "out/stacker1.cards"), "THREE\n");
    assert_eq!(text(&scratch, "out/printing.txt"), "ONE\n");
}

#[test]
fn punching_adds_holes_to_those_a_card_has() {
    let scratch = scratch!();
    scratch.write("in.cards", "1-\n");
    let program =
        " LIO AREA,X'F6'\n SIO 0,X'F8'\n SIO 0,X'FA'\n HPL 0,0\nAREA DC AL2(*+2)\n DC CL96'21'";
    boot(&scratch, program, "--hopper2 in.cards --stackers .").succeeds();
    assert_eq!(text(&scratch, "stacker4.cards"), "3J\n");
}

#[test]
fn waiting_for_an_empty_hopper_stops_the_run() {
    for program in [" SIO 0,X'F1'", " APL 0,X'F0'", "WAIT TIO WAIT,X'F0'"] {
        boot(&scratch!(), program, "").fails(&["at 0000", "primary hopper is empty"]);
    }
}

#[test]
fn the_1442_reads_a_card_and_punches_it() {
    let scratch = scratch!();
    scratch.write("in.cards", "   ONE\n   TWO\n");
    let program = "
NEXT LIO AREA,X'54'
 SIO 0,X'51'
 SNS X'101',X'53'
 LIO FIELD,X'54'
 LIO COUNT,X'50'
 SIO 1,X'54'
 TBN X'101',X'40'
 BF NEXT
 HPL 0,0
AREA DC XL2'0200'
FIELD DC XL2'0204'
COUNT DC IL2'126'";
    boot(&scratch, program, "--reader in.cards --stackers .").succeeds();
    assert_eq!(text(&scratch, "1442-stacker2.cards"), "NE ONE\nWO TWO\n");
}

/// Reads the next card with the device that `q` names, and prints its front.
fn one_card_program(load: u8, start: u8) -> Vec<u8> {
    simh::image(&format!(
        "IPL START 0\n LIO AREA,{load}\n SIO 0,{start}\n LIO AREA,X'E6'\n SIO 1,X'E2'\n HPL 0,0\nAREA DC XL2'0200'\n END\n"
    ))
}

#[test]
fn a_card_in_either_reader_is_the_first_program() {
    let scratch = scratch!();
    let mut program = [0; 64];
    let image = one_card_program(0xF5, 0xF1);
    program[..image.len()].copy_from_slice(&image);
    scratch.write(
        "96.cards",
        Format::COLUMNS_96.to_text([punched::ipl_card(&program)]) + "HELLO\n",
    );
    assert_eq!(
        lommon(&scratch, "s3 boot --ipl MFCU --hopper1 96.cards")
            .succeeds()
            .stdout,
        "HELLO\n"
    );

    let mut card = one_card_program(0x54, 0x51);
    card.resize(80, 0);
    scratch.write("80.cards", Format::COLUMNS_80.to_text([card]) + "AGAIN\n");
    assert_eq!(
        lommon(&scratch, "s3 boot --ipl 1442 --reader 80.cards")
            .succeeds()
            .stdout,
        "AGAIN\n"
    );
    lommon(&scratch, "s3 boot --ipl 1442").fails(&["cannot IPL", "1442's hopper is empty"]);
}

#[test]
fn a_tape_gives_back_what_was_written() {
    let scratch = scratch!();
    let write =
        " LIO FOUR,X'68'\n LIO FROM,X'6C'\n SIO 0,X'6A'\n SIO 0,X'6A'\n SIO X'1F',X'68'\n HPL 0,0
FOUR DC IL2'4'\nFROM DC AL2(*+2)\n DC XL8'0102030405060708'";
    boot(&scratch, write, "--tape T2=data.aws").succeeds();
    let tape = lommon_media::tape::Tape::parse(&scratch.read("data.aws")).unwrap();
    assert_eq!(tape.files()[0], [[1, 2, 3, 4], [5, 6, 7, 8]]);

    let read =
        " LIO THREE,X'60'\n LIO TO,X'64'\nNEXT SIO 0,X'61'\n TIO DONE,X'60'\n B NEXT\nDONE HPL 0,0
THREE DC IL2'3'\nTO DC XL2'0200'";
    let run = boot(&scratch, read, "--tape T1=data.aws --dump 200-206 --json").succeeds();
    assert_eq!(dumps(&run), ["01020305060700"]);
}

#[test]
fn a_new_tape_is_kept_from_a_second_writer() {
    let scratch = scratch!();
    let mut other = lommon_s3::machine::Machine::new();
    let unit = lommon_s3::machine::TapeUnit::T1;
    let path = scratch.path("new.aws");
    other.devices.mount_tape(unit, &path).unwrap();
    boot(&scratch, " HPL 0,0", "--tape T1=new.aws").fails(&["new.aws", "in use"]);
    drop(other);
    boot(&scratch, " HPL 0,0", "--tape T1=new.aws").succeeds();
    assert!(!path.exists());
}
