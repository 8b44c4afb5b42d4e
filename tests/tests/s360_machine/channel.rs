//! Channel programs and the I/O instructions (Y24-5017 Figures 37, 39 and 40).

use lommon_media::ckd::Volume;
use lommon_media::tape::{Format, Tape};
use lommon_s360::machine::{
    CardPunch, CardReader, Console, Device, DiskDrive, Event, Machine, Printer, Script, Stop,
    TapeDrive,
};
use lommon_specs::s360::{CcwFlags, CcwValue, CswValue, DiskCommand};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::program::{START, machine, status};

const READER: u16 = 0x00C;
const DATA: u32 = 0x1000;

/// The reader has three cards, whose columns count up from 0, 80 and 160.
fn with_reader(statements: &str) -> Machine {
    let mut machine = machine(&format!("D: EQU X'1000'; {statements}"));
    let cards = [0, 80, 160].map(|first| std::array::from_fn(|column| first + column as u8));
    machine.attach(READER, CardReader::new(cards.to_vec()));
    machine
}

fn read(ccws: &str) -> (Machine, CswValue) {
    let mut machine = with_reader(ccws);
    let csw = machine.run_channel_program(READER, 0, START, &mut Script::default());
    (machine, csw.unwrap())
}

#[test]
fn a_wrong_length_is_reported_and_ends_the_chain_unless_suppressed() {
    for (ccw, expected, address) in [
        ("X'00',80", (0x0C00, 0), 8),
        ("X'00',90", (0x0C40, 10), 8),
        ("X'40',70", (0x0C40, 0), 8),
        ("X'20',90", (0x0C00, 10), 8),
        ("X'60',70", (0x0C00, 1), 16),
        ("X'A0',90", (0x0C40, 10), 8),
    ] {
        let (_, csw) = read(&format!("CCW 2,D,{ccw}; CCW 3,0,0,1"));
        assert_eq!(
            (status(&csw), csw.address),
            (expected, START + address),
            "{ccw}"
        );
    }
}

#[test]
fn data_chaining_scatters_and_skips_through_a_tic() {
    let ccws = "CCW 2,D,X'80',2; CCW 0,D+2,X'90',75; CCW 8,N,0,0; DS D; N: CCW 0,D+4,0,3";
    let (machine, csw) = read(ccws);
    assert_eq!(status(&csw), (0x0C00, 0));
    assert_eq!(machine.read(DATA, 8).unwrap(), [0, 1, 0, 0, 77, 78, 79, 0]);
}

#[test]
fn a_loop_of_reads_ends_with_the_deck() {
    let (mut machine, csw) = read("L: CCW 2,D,X'60',1; CCW 8,L,0,1");
    assert_eq!(
        (status(&csw), machine.read(DATA, 1).unwrap()),
        ((0x0D00, 1), &[160][..])
    );
    let mut command = |code| {
        machine
            .command(READER, code, &[], &mut Script::default())
            .unwrap()
    };
    assert!(command(0x02).status.unit_check());
    assert_eq!(command(0x04).data, [0x40], "intervention required");
    assert!(command(0x01).status.unit_check());
    assert_eq!(command(0x04).data, [0x80], "command reject");
}

#[test]
fn a_faulty_ccw_is_a_program_check() {
    for ccws in [
        "CCW 0,D,0,1",
        "CCW 2,D,0,0",
        "DC X'0200100001000050'",
        "CCW 8,*+8,0,1; CCW 2,D,0,80",
        "CCW 3,0,X'40',1; CCW 8,*+8,0,1; CCW 8,*+8,0,1; CCW 2,D,0,80",
        "CCW 3,0,X'40',1; CCW 8,*+4,0,1",
        "CCW 3,0,X'40',1; CCW 8,X'10000',0,1",
        "CCW 2,X'FFF0',0,80",
    ] {
        assert_eq!(read(ccws).1.channel_status.0, 0x20, "{ccws}");
    }
}

#[test]
fn a_read_stops_at_a_block_with_another_key() {
    let mut machine = with_reader("CCW 2,D-2,0,80");
    machine.set_key(DATA - 1, 1, 5);
    let csw = machine
        .run_channel_program(READER, 5, START, &mut Script::default())
        .unwrap();
    assert_eq!((status(&csw), csw.protection.key()), ((0x0C10, 78), 5));
    assert_eq!(machine.read(DATA - 2, 3).unwrap(), [0, 1, 0]);
}

#[test]
fn a_program_controlled_interruption_comes_before_the_end() {
    let start = "LA 1,C; ST 1,72; SIO X'C'; LPSW W; DS 0D; W: DC X'80020000',A(0)";
    let mut machine = with_reader(&format!("{start}; C: CCW 2,D,X'48',80; CCW 2,D,0,80"));
    let events = [(); 2].map(|()| match machine.run(&mut Script::default()) {
        Event::Io {
            device: READER,
            csw,
        } => status(&csw).0,
        other => panic!("{other:?}"),
    });
    assert_eq!(events, [0x0080, 0x0C00]);
    assert_eq!(machine.run(&mut Script::default()), Event::Wait);
}

#[test]
fn io_instructions_set_the_condition_code() {
    const PAUSE: &str = "LA 2,500; BCT 2,*";
    for (statements, code) in [
        ("SIO X'C'", 0),
        ("SIO X'D'", 3),
        ("SIO X'C'; SIO X'C'", 2),
        ("MVI 75,1; SIO X'C'", 1),
        ("TIO X'C'", 0),
        ("TIO X'D'", 3),
        ("SIO X'C'; TIO X'C'", 2),
        (&format!("SIO X'C'; {PAUSE}; TIO X'C'"), 1),
        (&format!("SIO X'C'; {PAUSE}; TIO X'C'; TIO X'C'"), 0),
        ("TCH 0", 0),
        ("TCH X'100'", 3),
        (&format!("SIO X'C'; {PAUSE}; TCH 0"), 1),
        ("HIO X'D'", 3),
        ("SIO X'C'; HIO X'C'", 1),
        ("SIO X'C'; HIO X'C'; TIO X'C'", 1),
        (&format!("SIO X'C'; {PAUSE}; HIO X'C'"), 0),
    ] {
        let mut machine = with_reader(&format!(
            "LA 1,C; ST 1,72; {statements}; SVC 0; C: CCW 2,D,0,80"
        ));
        assert_eq!(
            machine.run(&mut Script::default()),
            Event::SupervisorCall(0)
        );
        assert_eq!(machine.psw().condition_code(), code, "{statements}");
    }
}

#[test]
fn the_request_key_is_pressed_while_lines_remain() {
    let mut machine = machine(
        "WAIT: LPSW W; IO: TM 68,X'80'; BNO WAIT; LA 1,C; ST 1,72; SIO X'1F'; B WAIT
         DS 0D; W: DC X'80020000',A(0); C: CCW X'0A',T,X'60',2; CCW 9,T,0,2; T: DS CL2
         ORG LOW+120; DC A(0,IO)",
    );
    machine.attach(0x1F, Console::default());
    let mut script = Script::new(["HI", "HO HO"]);
    assert_eq!(machine.run_to_stop(&mut script), Stop::Idle);
    assert_eq!(script.lines, [(0x1F, "HI".into()), (0x1F, "HO".into())]);
}

#[test]
fn a_request_that_is_ignored_ends_the_run() {
    let mut machine = machine("LPSW 120; ORG LOW+120; DC X'80020000',A(0)");
    machine.attach(0x1F, Console::default());
    let mut script = Script::new(["HI"]);
    assert_eq!(machine.run_to_stop(&mut script), Stop::Idle);
}

/// Mostly a command that some device has, chained, on data that is mostly zeros or at an edge.
fn any_ccw() -> impl Strategy<Value = CcwValue> {
    let known = select(DiskCommand::ALL).prop_map(|command| command.0);
    let command = prop_oneof![6 => known, 1 => Just(0x0C), 1 => any::<u8>()];
    let address = prop_oneof![4 => 0x100..0x140u32, 1 => select(&[0, 0x7FE, 0xFFF, 0xFF_FFFF][..])];
    let flags = prop_oneof![6 => Just(0x60), 1 => any::<u8>()].prop_map(CcwFlags);
    let count = prop_oneof![4 => 1..12u16, 1 => any::<u16>()];
    (command, address, flags, count).prop_map(|(command, address, flags, count)| CcwValue {
        command,
        address,
        flags,
        count,
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(2841),
        ..ProptestConfig::default()
    })]

    /// Each CCW in turn is the first, so that a fault does not hide those after it.
    #[test]
    fn a_random_channel_program_ends_with_some_status(ccws in prop::collection::vec(any_ccw(), 100)) {
        let mut machine = Machine::new(4096);
        let devices: [Device; _] = [
            CardReader::new(vec![[0; 80]; 9]).into(),
            CardPunch::default().into(),
            Printer::default().into(),
            TapeDrive::new(Tape::new(Format::Aws)).into(),
            DiskDrive::new(Volume::new()).into(),
        ];
        let program: Vec<_> = ccws.iter().flat_map(|ccw| ccw.to_bytes().unwrap()).collect();
        for device in devices {
            machine.attach(0, device);
            for first in (START..).step_by(8).take(ccws.len()) {
                machine.write(START, &program).unwrap();
                let csw = machine.run_channel_program(0, 0, first, &mut Script::default()).unwrap();
                prop_assert!(csw.unit_status.device_end() || csw.channel_status.program_check());
            }
        }
    }
}
