//! Whole commands, on an example with one file damaged.

use std::fs;

use lommon_tests::{Scratch, project_file, scratch};

use crate::dice::Dice;
use crate::{Outcome, survives};

/// A copy of an example's folder, in which `preparations` have run.
fn prepared(example: &str, preparations: &[&str]) -> Scratch {
    let scratch = scratch!();
    for entry in fs::read_dir(project_file(&format!("examples/{example}"))).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        scratch.write(&name, fs::read(entry.path()).unwrap());
    }
    for command in preparations {
        run(&scratch, command).unwrap();
    }
    scratch
}

fn run(scratch: &Scratch, command: &str) -> Outcome {
    let run = scratch.run_line(command);
    match run.status {
        Some(0) => Ok(()),
        Some(1) => Err(run.stderr.into()),
        _ => panic!("{command}: {:?}: {}", run.status, run.stderr),
    }
}

/// Runs one of `commands`. A `!` marks each file that may be damaged.
fn run_damaged(scratch: &Scratch, commands: &[&str], dice: &mut Dice) -> Outcome {
    let command = dice.pick(commands);
    let marked = command.split('!').skip(1);
    let names = Vec::from_iter(marked.filter_map(|rest| rest.split(' ').next()));
    let name = dice.pick(&names);
    let good = scratch.read(name);
    let bad = match str::from_utf8(&good) {
        Ok(text) if dice.below(8) != 1 => dice.text(text).into_bytes(),
        _ => {
            let size = *dice.pick(&[80, 80, 4096]);
            dice.records(&good, size)
        }
    };
    scratch.write("damaged", bad);
    let command = command.replace(&format!("!{name}"), "damaged");
    run(scratch, &command.replace('!', ""))
}

#[test]
fn dos_jobs() {
    let scratch = prepared("dos-foreground", &[]);
    for path in [
        "dos-assemble/list.job",
        "dos-phases/catalog.job",
        "dos-phases/library.job",
    ] {
        scratch.write(path, crate::example(path));
    }
    scratch.write("macros", scratch.run(&["dos", "supervisor"]).bytes);
    let commands = [
        "dos run !dos-assemble/list.job --max-instructions 99999",
        "dos run dos-assemble/list.job --supervisor !macros --max-instructions 99999",
        "dos run !dos-phases/catalog.job !dos-phases/library.job --max-instructions 99999",
        "dos run !both.job --console !operator.txt --max-instructions 999999",
    ];
    survives(12, |dice| run_damaged(&scratch, &commands, dice));
}

#[test]
fn os_programs_and_checkpoints() {
    let scratch = prepared(
        "os-checkpoint",
        &[
            "s360 asm squares.asm --system os -q -o squares.obj",
            "os link squares.obj -q -o squares.xmi",
            "os run squares.xmi SQUARES --checkpoint squares.ckpt",
        ],
    );
    let commands = [
        "os run !squares.xmi SQUARES --max-instructions 99999",
        "os run squares.xmi SQUARES --restart !squares.ckpt --max-instructions 99999",
    ];
    survives(20, |dice| run_damaged(&scratch, &commands, dice));
}

#[test]
fn os_overlay_programs() {
    let scratch = prepared(
        "os-overlay",
        &[
            "s360 asm report.asm --system os -q -o report.obj",
            "os link report.obj report.lnk -o report.xmi",
        ],
    );
    let commands = [
        "os run !report.xmi REPORT --max-instructions 99999",
        "os list !report.xmi --json",
    ];
    survives(20, |dice| run_damaged(&scratch, &commands, dice));
}

#[test]
fn ipl_decks() {
    let scratch = prepared(
        "s360-ipl",
        &[
            "s360 asm list.asm -q -o list.obj",
            "s360 ipl-deck list.obj -o list.deck",
        ],
    );
    let commands = [
        "s360 boot --ipl 00C --attach 00C=2540R:!list.deck --attach 00C=2540R:!data.cards \
         --attach 00E=1403 --attach 01F=1052 --max-instructions 99999",
        "s360 ipl-deck !list.obj -o new.deck",
    ];
    survives(20, |dice| run_damaged(&scratch, &commands, dice));
}

#[test]
fn card_system_decks() {
    let scratch = prepared("s3-card-system", &[]);
    let commands = [
        "s3 cards init !control.cards -o storage.img",
        "s3 cards maintain !program.cards !update.cards --stackers out",
        "s3 cards maintain !program.cards !ptf.cards --stackers out",
        "s3 cards maintain !compiler.cards !subroutine.cards --stackers out",
    ];
    survives(20, |dice| run_damaged(&scratch, &commands, dice));
}

#[test]
fn record_files() {
    let scratch = prepared("pipeline", &[]);
    scratch.write("spec.yaml", crate::example("payroll/payroll.yaml"));
    let format = "payroll.employee --spec spec.yaml";
    let mut commands = vec![format!("encode {format} !employees.jsonl")];
    for framing in ["fixed", "rdw", "bdw"] {
        let framed = format!("{format} --framing {framing}");
        let encode = format!("encode {framed} employees.jsonl -o {framing}");
        run(&scratch, &encode).unwrap();
        commands.push(format!("decode {framed} !{framing} --keep-going"));
        commands.push(format!("explain {framed} !{framing}"));
    }
    let commands = Vec::from_iter(commands.iter().map(String::as_str));
    survives(20, |dice| run_damaged(&scratch, &commands, dice));
}
