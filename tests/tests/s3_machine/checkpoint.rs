//! Checkpoint/Restart.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Instant;

use lommon_s3::library::Pack;
use lommon_tests::{Run, Scratch, scratch};

use crate::{dumps, link, lommon, text};

/// Where the volume label and cylinder 100 are in a pack's image.
const LABEL: usize = 2 * 256;
const DATA: usize = 100 * 48 * 256;

/// A program that does `first`, then `each` and a checkpoint over and over, until it branches to
/// DONE. The linkage is that of SY21-0530 Part II. It leaves each completion code at X'3000'.
fn source(first: &str, each: &str, data: &str) -> String {
    format!(
        "MAIN START 0
{first}
LOOP EQU *
{each}
 LA FIND,2
 B 4
 DC XL1'81'
 CLI 0(,2),C'O'
 BE 0
 MVC WHERE,1(,2)
 B 4
 DC XL1'80'
WHERE DC XL2'0000'
 DC XL1'02'
 B GOON
CODE DS XL1
 ALC X'3001'(1),ONE
GOON MVC X'3000'(1),CODE
 B LOOP
DONE B 4
 DC XL1'84'
FIND EQU *
 DC CL12'O$$STKPS'
ONE DC IL2'1'
{data}
 END
"
    )
}

fn with_pack(options: &str, sources: &[&str]) -> Scratch {
    let scratch = scratch!();
    link(&scratch, options, sources);
    scratch.write("system.pack", Pack::new("SYSTEM").unwrap().as_bytes());
    scratch
}

fn exec(scratch: &Scratch, flags: &str) -> Run {
    lommon(
        scratch,
        &format!("s3 exec prog.load --pack F1=system.pack {flags}"),
    )
}

fn label_bytes(scratch: &Scratch) -> [u8; 2] {
    let pack = scratch.read("system.pack");
    [pack[LABEL + 185], pack[LABEL + 186]]
}

/// Copies each card to a blank card and to a tape, and has an overlay print it.
fn copier() -> Scratch {
    let first = " EXTRN SHOW\n EXTRN IDLE\n LIO AREA,X'F5'\n LIO AREA,X'F6'\n LIO AREA,X'E6'\n LIO ONE,X'60'\n SIO 0,X'F8'";
    let each = " TIO DONE,X'F0'\n SIO 0,X'F1'\n SIO 0,X'FA'\n LIO AREA,X'64'\n SIO 0,X'62'\n B SHOW\n B IDLE";
    let main = source(first, each, "AREA DC XL2'2000'");
    let show =
        "SHOW START 0\n CATEGORY 8\n ST BACK+3,8\n SIO 1,X'E2'\nBACK B 0\n DS 5CL250\n END\n";
    let idle =
        "IDLE START 0\n CATEGORY 8\n ST BACK+3,8\n LA 1000,1\nWAIT A DOWN,1\n BNZ WAIT\nBACK B 0
DOWN DC IL2'-1'\n DS 5CL250\n END\n";
    let scratch = with_pack("// OPTIONS ATTR-CPR,CORE-2K", &[&main, show, idle]);
    scratch.write("in.cards", "A\nB\nC\nD\n");
    scratch.write("data.pack", Pack::new("DATA").unwrap().as_bytes());
    scratch
}

const DEVICES: &str = "--hopper1 in.cards --stackers out --tape T1=out.aws --pack R1=data.pack";

/// The copier, stopped after it has copied card C and before its third checkpoint.
fn stopped_copier() -> Scratch {
    let scratch = copier();
    let run = exec(
        &scratch,
        &format!("{DEVICES} --at 4000 --max-instructions 5500"),
    )
    .fails(&["limit"]);
    assert_eq!(
        (printed(&run), label_bytes(&scratch)),
        ("ABC".to_owned(), [0x80, 2])
    );
    scratch
}

fn printed(run: &Run) -> String {
    run.stdout.lines().filter(|line| line.len() == 1).collect()
}

#[test]
fn a_restart_puts_cards_tapes_and_overlays_back_and_ends_as_a_whole_run_does() {
    let whole = copier();
    assert_eq!(printed(&exec(&whole, DEVICES).succeeds()), "ABCD");
    assert_eq!(text(&whole, "out/stacker4.cards"), "A\nB\nC\nD\n");

    let scratch = stopped_copier();
    let run = exec(&scratch, &format!("{DEVICES} --restart --dump 3000-3001")).succeeds();
    assert_eq!(printed(&run), "CD");
    assert!(
        run.stdout.contains("number 04") && run.stdout.ends_with("3000  4001\n"),
        "{}",
        run.stdout
    );
    for file in ["out/stacker1.cards", "out/stacker4.cards", "out.aws"] {
        assert_eq!(scratch.read(file), whole.read(file), "{file}");
    }
    exec(&scratch, "--restart").fails(&["F1 has no active checkpoint"]);
}

#[test]
fn the_table_of_entries_is_that_of_figure_26() {
    let pack = Pack::from_bytes("pack", stopped_copier().read("system.pack")).unwrap();
    let table = pack.checkpoint_area().unwrap()[..80].chunks(8);
    let (kinds, lengths): (Vec<_>, Vec<_>) = table.map(|entry| (entry[0], entry[5])).unzip();
    assert_eq!(
        kinds,
        [0x10, 0x10, 0x10, 0x10, 0xA1, 0x10, 0x40, 0x40, 0x20, 0]
    );
    assert_eq!(lengths[1..8], [0, 0, 1, 5, 119, 9, 15]);
}

#[test]
fn a_restart_refuses_another_pack_deck_tape_or_program_and_keeps_the_checkpoint() {
    let scratch = stopped_copier();
    scratch.write("other.pack", Pack::new("OTHER").unwrap().as_bytes());
    scratch.write("other.cards", "B\nA\nC\nD\n");
    for (right, wrong, words) in [
        ("data.pack", "other.pack", "R1 needs the pack DATA"),
        (
            "in.cards",
            "other.cards",
            "primary hopper needs the whole deck",
        ),
        ("out.aws", "other.aws", "T1 needs the tape"),
    ] {
        exec(
            &scratch,
            &format!("{} --restart", DEVICES.replace(right, wrong)),
        )
        .fails(&[words]);
    }
    link(&scratch, "", &["MAIN START 0\n HPL 0,0\n END\n"]);
    exec(&scratch, &format!("{DEVICES} --restart")).fails(&["needs the load module PROG"]);
    assert_eq!(label_bytes(&scratch), [0x80, 2]);
}

#[test]
fn a_damaged_checkpoint_is_refused_and_a_controlled_cancel_drops_it() {
    let scratch = stopped_copier();
    let mut pack = Pack::from_bytes("pack", scratch.read("system.pack")).unwrap();
    pack.checkpoint_area_mut().unwrap()[0x5000] ^= 1;
    scratch.write("system.pack", pack.as_bytes());
    exec(&scratch, &format!("{DEVICES} --restart")).fails(&["sector", "damaged"]);
    assert!(scratch.read("system.pack") == pack.as_bytes());
    exec(&scratch, "--restart --reply H=2").fails(&["cancelled"]);
    assert_eq!(label_bytes(&scratch)[0], 0);
}

#[test]
fn an_immediate_cancel_keeps_the_checkpoint_and_a_controlled_one_does_not() {
    let main = source("", " CLI X'3000',0\n JE *+6\n HPL X'03',X'3B'", "");
    for (reply, active) in [(3, 0x80), (2, 0)] {
        let scratch = with_pack("// OPTIONS ATTR-CPR", &[&main]);
        exec(&scratch, &format!("--reply H1={reply}")).fails(&["halt H1"]);
        assert_eq!(label_bytes(&scratch)[0], active);
    }
}

#[test]
fn a_checkpoint_is_ignored_without_the_attribute_or_with_an_error_outstanding() {
    let punch_nothing = " SIO 0,X'FA'";
    for (options, first, reason) in [
        ("", "", "ATTR-CPR"),
        ("// OPTIONS ATTR-CPR", punch_nothing, "I/O error"),
    ] {
        let scratch = with_pack(options, &[&source(first, " CLI X'3000',0\n BNE DONE", "")]);
        let run = exec(&scratch, "--dump 3000-3000 --json").succeeds();
        assert!(run.stdout.contains(reason), "{}", run.stdout);
        assert_eq!(
            (dumps(&run), label_bytes(&scratch)),
            (vec!["41".to_owned()], [0, 0])
        );
    }
}

/// The program writes its count of checkpoints to the system pack just before each, and does little
/// else. Each process restarts from what the last one left, which checks the whole checkpoint.
#[test]
fn a_kill_at_any_point_of_a_checkpoint_leaves_the_old_one_or_the_new() {
    const POINTS: u32 = 200;
    let first = " LIO SEEK@,X'A6'\n SIO 0,X'A8'\n LIO FIELD@,X'A6'";
    let each = " ALC X'2001'(2),ONE\n LIO DATA@,X'A4'\n MVI FIELD,0\n SIO 0,X'AA'";
    let data = "SEEK DC XL4'00000164'\nSEEK@ DC AL2(SEEK-3)
FIELD DC XL4'00640000'\nFIELD@ DC AL2(FIELD-3)\nDATA@ DC XL2'2000'";
    let scratch = with_pack("// OPTIONS ATTR-CPR", &[&source(first, each, data)]);
    exec(&scratch, "--max-instructions 20").fails(&["limit"]);

    let (mut count, mut outcomes) = (1, [0; 2]);
    let mut period = None;
    for point in 0..=POINTS {
        let mut command = scratch.command(&[
            "s3",
            "exec",
            "prog.load",
            "--pack",
            "F1=system.pack",
            "--restart",
        ]);
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        assert!(log.next().unwrap().contains("restart"));
        let start = Instant::now();
        // The first pass times a restart and its checkpoint, over which the kills are spread.
        match period {
            None => period = log.next().map(|_| start.elapsed()),
            Some(period) => std::thread::sleep(period * 3 * point / (2 * POINTS)),
        }
        child.kill().unwrap();
        assert_eq!(
            child.wait().unwrap().code(),
            None,
            "point {point}: it ended by itself"
        );

        let (logged, pack) = (
            log.count() as u16 + u16::from(point == 0),
            scratch.read("system.pack"),
        );
        let new = u16::from_be_bytes([pack[DATA], pack[DATA + 1]]);
        assert!(
            (logged..=logged + 1).contains(&(new - count)),
            "point {point}: {count} to {new}"
        );
        assert_eq!(
            pack[LABEL + 185..][..2],
            [0x80, ((new - 1) % 99 + 1) as u8],
            "point {point}"
        );
        outcomes[usize::from(new > count)] += 1;
        count = new;
    }
    let run = exec(
        &scratch,
        "--restart --max-instructions 1 --dump 2000-2001 --json",
    );
    assert_eq!(dumps(&run), [format!("{count:04X}")]);
    assert!(
        outcomes[0] > 0 && outcomes[1] > 0,
        "old and new: {outcomes:?}"
    );
}
