//! `s360 boot` and `s360 ipl-deck`, as users run them.

use lommon_media::ckd::{self, Address, Volume};
use lommon_media::tape::{Format, Record, Tape};
use lommon_tests::{Run, Scratch, project_file, scratch};

use crate::hercules::image;
use crate::program::source;

/// Runs `s360 boot` with flags that are split at blanks.
pub fn boot(scratch: &Scratch, flags: &str) -> Run {
    scratch.run(
        &["s360", "boot"]
            .into_iter()
            .chain(flags.split(' '))
            .collect::<Vec<_>>(),
    )
}

/// Writes the file `image`: a program that runs CCWs on device 00A and then stops.
pub fn write_channel_program(scratch: &Scratch, ccws: &str) {
    let start = "LA 1,C; ST 1,72; SIO X'A'; LPSW W; DS 0D; W: DC X'80020000',A(0)";
    let low = "ORG LOW+120; DC X'00020000',A(0)";
    scratch.write(
        "image",
        image(&source(&format!("{start}; C: {ccws}; {low}"))),
    );
}

/// Makes `list.deck` of the example.
pub fn make_example_deck(scratch: &Scratch) {
    let source = project_file("examples/s360-ipl/list.asm");
    scratch
        .run(&["s360", "asm", &source, "-o", "list.obj"])
        .succeeds();
    scratch
        .run(&["s360", "ipl-deck", "list.obj", "-o", "list.deck"])
        .succeeds();
}

#[test]
fn the_example_prints_what_its_readme_says() {
    let scratch = scratch!();
    let read =
        |name: &str| std::fs::read_to_string(project_file(&format!("examples/s360-ipl/{name}")));
    for name in ["list.asm", "data.cards"] {
        scratch.write(name, read(name).unwrap());
    }
    let readme = read("README.md").unwrap();
    let commands = readme
        .lines()
        .filter_map(|line| line.strip_prefix("lommon "));
    let runs: Vec<_> = commands
        .map(|line| scratch.run(&line.split(' ').collect::<Vec<_>>()).succeeds())
        .collect();
    assert!(
        readme.contains(&format!("```text\n{}```", runs[2].stdout)),
        "{}",
        runs[2].stdout
    );
}

#[test]
fn a_long_program_without_a_psw_loads_and_starts_at_its_entry() {
    let scratch = scratch!();
    let source = " START X'800'\n USING *,1\n DC 999F'7'\nGO LA 1,X'800'\n LPSW W\n DS 0D\nW DC X'00020000',A(0)\n END GO\n";
    scratch.write("a.asm", source);
    scratch
        .run(&["s360", "asm", "a.asm", "-o", "a.obj"])
        .succeeds();
    scratch
        .run(&["s360", "ipl-deck", "a.obj", "-o", "a.deck"])
        .succeeds();
    let run = boot(
        &scratch,
        "--ipl C --attach C=2540R:a.deck --json --dump 800-179B",
    )
    .succeeds();
    assert_eq!(run.json()["dump"][0]["bytes"], "00000007".repeat(999));
    assert_eq!(run.json()["instructions"], 2);

    scratch.write("a.asm", " DC V(OTHER)\n END\n");
    scratch
        .run(&["s360", "asm", "a.asm", "-o", "a.obj"])
        .succeeds();
    scratch
        .run(&["s360", "ipl-deck", "a.obj", "-o", "a.deck"])
        .fails(&["a.obj", "OTHER"]);
}

/// A disabled wait at X'123456', then a CCW that does nothing.
const IPL_RECORD: &[u8] = b"\0\x02\0\0\0\x12\x34\x56\x03\0\0\0\x20\0\0\x01\0\0\0\0\0\0\0\0";

#[test]
fn a_tape_or_a_disk_is_loaded_and_left_unchanged() {
    let mut volume = Volume::new();
    let id = Address {
        record: 1,
        ..Address::default()
    };
    volume
        .write(ckd::Record {
            id,
            key: b"IPL1".to_vec(),
            data: IPL_RECORD.to_vec(),
        })
        .unwrap();
    let mut tape = Tape::new(Format::Tap);
    tape.push(Record::Block(IPL_RECORD.to_vec())).unwrap();
    tape.push(Record::Mark).unwrap();
    let stale_tape = [&tape.to_bytes().unwrap()[..], b"stale"].concat();
    for (kind, medium) in [("2400", stale_tape), ("2311", volume.to_bytes())] {
        let scratch = scratch!();
        scratch.write("medium", &medium);
        let run = boot(
            &scratch,
            &format!("--ipl 181 --attach 181={kind}:medium --json --dump 2-3"),
        );
        let report = run.succeeds().json();
        assert_eq!(report["psw"], "0002018100123456");
        assert_eq!(
            (&report["stop"], &report["dump"][0]["bytes"]),
            (&"wait".into(), &"0181".into())
        );
        assert!(scratch.read("medium") == medium);
    }
}

#[test]
fn a_failed_ipl_says_why() {
    let scratch = scratch!();
    boot(&scratch, "--ipl 190 --attach 190=2311:new").fails(&["IPL from 190", "unit check"]);
    scratch.write("text", "// JOB ONE\n");
    boot(&scratch, "--ipl 180 --attach 180=2400:text").fails(&["text", "not an AWS"]);
    boot(&scratch, "--ipl 00C --attach 00C=2540R:absent").fails(&["absent"]);
}

#[test]
fn flags_that_make_no_sense_are_usage_errors() {
    for flags in [
        "--ipl 00C",
        "--attach 700=1052",
        "--attach 00C=3505:a",
        "--attach 00C=2540R",
        "--attach 01F=1052:a",
        "--attach 180=2400:a --attach 181=2400:./a",
        "--attach 00E=1403 --attach E=1052",
        "--storage 3K",
        "--storage 8K --start 2000",
    ] {
        assert_eq!(boot(&scratch!(), flags).status, Some(2), "{flags}");
    }
}

#[test]
fn each_output_device_makes_its_file() {
    let card = [&[0xC8, 0xC9][..], &[0x40; 78]].concat();
    for (device, content) in [
        ("1403:out", &b"HI\n"[..]),
        ("2540P:out.cards", b"HI\n"),
        ("2540P:out", &card),
        ("2400:out", b"\x02\0\0\0\xA0\0\xC8\xC9"),
        ("2400:out.tap", b"\x02\0\0\0\xC8\xC9\x02\0\0\0"),
    ] {
        let scratch = scratch!();
        write_channel_program(&scratch, "CCW 1,T,X'20',2; T: DC C'HI'");
        boot(&scratch, &format!("--load 0=image --attach 00A={device}")).succeeds();
        assert_eq!(
            scratch.read(device.split_once(':').unwrap().1),
            content,
            "{device}"
        );
    }
}

#[test]
fn the_console_reads_a_file_or_standard_input() {
    let scratch = scratch!();
    write_channel_program(
        &scratch,
        "CCW 1,Q,X'40',1; CCW 10,Q,X'60',2; CCW 9,Q,0,2; Q: DC C'? '",
    );
    scratch.write("lines", "\u{FEFF}OK\r\n");
    let flags = ["s360", "boot", "--load", "0=image", "--attach", "00A=1052"];
    assert_eq!(scratch.pipe(&flags, "OK").succeeds().stdout, "?\nOK\nOK\n");
    let with_file = [&flags[..], &["--console", "lines", "--json"]].concat();
    assert_eq!(
        scratch.run(&with_file).succeeds().json()["output"],
        serde_json::json!(["?", "OK", "OK"])
    );
    scratch.write("lines", "");
    assert_eq!(scratch.run(&with_file).succeeds().json()["stop"], "idle");
    scratch.write("lines", "OK\n\u{3A9}\n");
    scratch.run(&with_file).fails(&["lines", "line 2"]);
}

#[test]
fn a_runaway_program_stops_with_its_psw() {
    let scratch = scratch!();
    scratch.write("image", image(&source("L: B L")));
    let run = boot(&scratch, "--load 0=image --max-instructions 1000 --json");
    let report = run
        .fails(&["limit of 1000 instructions", "PSW 00000000 00000200"])
        .json();
    assert_eq!(
        (&report["stop"], &report["instructions"]),
        (&"limit".into(), &1000.into())
    );
}

#[test]
fn a_looping_channel_program_stops_with_the_psw() {
    let scratch = scratch!();
    write_channel_program(&scratch, "CCW 3,0,X'40',1; CCW 8,C,0,1");
    let run = boot(&scratch, "--load 0=image --attach 00A=1403");
    run.fails(&["device 00A", "limit of 1000000 CCWs", "PSW 80020000"]);
}

#[test]
fn the_trace_shows_instructions_commands_and_interruptions() {
    let scratch = scratch!();
    write_channel_program(&scratch, "CCW 3,0,0,1");
    let trace = boot(&scratch, "--load 0=image --attach 00A=1403 --trace")
        .succeeds()
        .stderr;
    for part in [
        "000200  41100218      LA",
        "R1=00000218",
        "CCW X'03'",
        "I/O interruption: 00A",
    ] {
        assert!(trace.contains(part), "{part} in {trace}");
    }
}

#[test]
fn an_ipl_deck_does_not_replace_its_module() {
    let scratch = scratch!();
    make_example_deck(&scratch);
    let module = scratch.read("list.obj");
    let run = scratch.run(&["s360", "ipl-deck", "list.obj", "-o", "./list.obj"]);
    assert_eq!((run.status, scratch.read("list.obj")), (Some(2), module));
}
