//! What a run leaves on its tapes and its paper.

use std::process::Stdio;
use std::time::Duration;

use lommon_tests::{Scratch, scratch};

const RUN_WITH_TAPE: [&str; 5] = ["dos", "run", "job", "--attach", "180=2400:tape.aws"];

/// Takes two checkpoints, and then waits for an operator. A restart cancels itself.
const CHECKPOINTS: &str = "// JOB TAKE\n// ASSGN SYS004,X'180'\n// OPTION LINK\n// EXEC ASSEMBLY
P START 0\n BALR 12,0\n USING *,12\n CHKPT SYS004,AGAIN,LAST\n CHKPT SYS004,AGAIN,LAST\n EOJ
AGAIN SVC 6\nLAST DS F\n END\n/*\n// EXEC LNKEDT\n// EXEC\n// PAUSE\n/&\n";

fn restart(scratch: &Scratch, number: u16) {
    let deck = format!("// JOB TAKE\n// ASSGN SYS004,X'180'\n// RSTRT SYS004,{number:04}\n/&\n");
    scratch.write("job", deck);
    scratch.run(&RUN_WITH_TAPE).fails(&["PROGRAM REQUEST"]);
}

#[test]
fn a_checkpoint_outlives_a_run_that_is_killed() {
    let scratch = scratch!();
    scratch.write("job", CHECKPOINTS);
    let mut command = scratch.command(&RUN_WITH_TAPE);
    command.stdin(Stdio::piped()).stdout(Stdio::null());
    let mut run = command.spawn().unwrap();
    for _ in 0..1000 {
        if scratch.path("tape.aws").exists() {
            break;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(run.try_wait().unwrap().is_none());
    run.kill().unwrap();
    run.wait().unwrap();
    restart(&scratch, 1);
}

#[test]
fn a_new_tape_keeps_its_later_checkpoints_too() {
    let scratch = scratch!();
    scratch.write("job", CHECKPOINTS);
    scratch.run(&RUN_WITH_TAPE).succeeds();
    restart(&scratch, 2);
}

#[test]
fn close_ends_a_tape_with_a_trailer() {
    let scratch = scratch!();
    scratch.write("job", "ASSGN SYSPCH,X'180'\nCLOSE SYSPCH,X'00D'\n");
    scratch.run(&RUN_WITH_TAPE).succeeds();
    // An AWS header has the block's length, that of the one before, and its flags.
    let expected = [
        &[0, 0, 0, 0, 0x40, 0][..],
        &[80, 0, 0, 0, 0xA0, 0, 0xC5, 0xD6, 0xE5, 0xF1],
        &[0x40; 76],
        &[0, 0, 80, 0, 0x40, 0],
        &[0, 0, 0, 0, 0x40, 0],
    ];
    assert_eq!(scratch.read("tape.aws"), expected.concat());
}

#[test]
fn the_line_count_sets_the_length_of_a_page() {
    for (command, length) in [("", 56), ("SET LINECT=30\n", 30)] {
        let deck = format!("{command}// JOB LONG\n{}/&\n", "* REMARK\n".repeat(120));
        let printed = scratch!().pipe(&["dos", "run"], deck).succeeds().stdout;
        let pages: Vec<_> = printed.split('\x0C').map(|it| it.lines().count()).collect();
        assert_eq!(pages[pages.len() - 3..][..2], [length; 2], "{printed}");
    }
}
