//! The printer, the punch and the tape drive, a command at a time (Y24-5017 Figure 37).

use lommon_field::CodePage;
use lommon_media::tape::{Format, Record, Tape};
use lommon_s360::machine::{CardReader, Device, Machine, Printer, Script, TapeDrive};

use crate::program::{START, machine, status};

fn with(device: impl Into<Device>) -> Machine {
    let mut machine = Machine::new(2048);
    machine.attach(0, device);
    machine
}

/// The unit status of each command.
fn give(machine: &mut Machine, commands: &[(u8, &str)], script: &mut Script) -> Vec<u8> {
    let status = |&(code, text): &(u8, &str)| {
        let data = CodePage::Cp037.encode_text(text).unwrap();
        machine.command(0, code, &data, script).unwrap().status.0
    };
    commands.iter().map(status).collect()
}

fn printed(commands: &[(u8, &str)]) -> Vec<String> {
    let (mut machine, mut script) = (with(Printer::default()), Script::default());
    give(&mut machine, commands, &mut script);
    machine.finish_output(&mut script);
    script.lines.into_iter().map(|(_, line)| line).collect()
}

#[test]
fn the_carriage_spaces_and_skips() {
    let commands = [
        (0x8B, ""),
        (0x11, "A"),
        (0x0B, ""),
        (0x89, "B"),
        (0x8B, ""),
        (0x91, "C"),
        (0x01, "D"),
    ];
    assert_eq!(
        printed(&commands),
        ["A", "", "", "B", "\u{C}C", "", "", "", "", "", "D"]
    );
}

#[test]
fn overprinting_merges_unless_characters_clash() {
    assert_eq!(printed(&[(0x01, "A  D"), (0x09, " B")]), ["AB D"]);
    assert_eq!(printed(&[(0x01, "WORD"), (0x09, "____")]), ["WORD", "____"]);
    assert_eq!(printed(&[(0x09, "A\u{1B}B")]), ["A B"]);
}

#[test]
fn the_overflow_line_gives_a_unit_exception() {
    let statuses = give(
        &mut with(Printer::default()),
        &[(0x09, "A"); 66],
        &mut Script::default(),
    );
    let exceptions: Vec<_> = (1..)
        .zip(statuses)
        .filter(|(_, status)| *status != 0x0C)
        .collect();
    assert_eq!(exceptions, [(60, 0x0D)]);
}

#[test]
fn a_card_that_is_not_fed_is_read_again() {
    let mut machine = with(CardReader::new(vec![[1; 80], [2; 80], [3; 80]]));
    let first_column = |code| {
        machine
            .command(0, code, &[], &mut Script::default())
            .unwrap()
            .data
            .pop()
    };
    let read = [0xC2, 0xC2, 0x63, 0x42, 0x02].map(first_column);
    assert_eq!(read, [Some(1), Some(1), None, Some(2), Some(3)]);
}

#[test]
fn a_tape_is_spaced_and_ends_where_it_was_last_written() {
    let mut machine = with(TapeDrive::new(Tape::new(Format::Aws)));
    let mut give = |commands: &[(u8, &str)]| give(&mut machine, commands, &mut Script::default());
    assert_eq!(
        give(&[
            (0xCB, ""),
            (0x01, "A"),
            (0x1F, ""),
            (0x01, "B"),
            (0x01, "C")
        ]),
        [0x0C; 5]
    );
    let motions = [0x02, 0x2F, 0x37, 0x27, 0x27, 0x27, 0x3F].map(|code| (code, ""));
    assert_eq!(give(&motions), [0x0E, 0x0C, 0x0D, 0x0D, 0x0C, 0x0E, 0x0C]);
    assert_eq!(
        give(&[(0x01, "D"), (0x0F, ""), (0x02, "")]),
        [0x0C, 0x0C, 0x0E]
    );
    let Some(Device::Tape(drive)) = machine.device(0) else {
        panic!("no drive")
    };
    let records = [
        Record::Block(vec![0xC1]),
        Record::Mark,
        Record::Block(vec![0xC4]),
    ];
    assert_eq!(drive.tape().records(), records);
}

#[test]
fn a_tape_read_backward_fills_storage_from_the_top() {
    let mut machine =
        machine("CCW 1,T,X'40',5; CCW 12,X'801',X'80',3; CCW 0,X'7FC',0,4; T: DC X'0102030405'");
    machine.attach(0, TapeDrive::new(Tape::new(Format::Aws)));
    let csw = machine
        .run_channel_program(0, 0, START, &mut Script::default())
        .unwrap();
    assert_eq!(status(&csw), (0x0C40, 2));
    assert_eq!(machine.read(0x7FA, 9).unwrap(), [0, 1, 2, 0, 0, 3, 4, 5, 0]);
}
