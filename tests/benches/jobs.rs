//! Times whole commands at a usual size and at ten times that, with their peak memory.
//! It needs GNU time as /usr/bin/time.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lommon_tests::{Scratch, project_file, scratch};

const USUAL_MODULES: usize = 300;
/// The mainline calls the first module of each group, and that calls the others.
const GROUP: usize = 30;
const RUNS: usize = 9;

fn main() {
    let folder = scratch!();
    println!("command                            ms      MB");
    for modules in [USUAL_MODULES, 10 * USUAL_MODULES] {
        folder.write("s3.obj", s3_modules(modules));
        folder.write("dos.obj", dos_deck(&folder, modules));
        let link = folder
            .run(&["s3", "link", "s3.obj", "--json"])
            .succeeds()
            .json();
        assert!(link["segments"][2].is_object(), "the program has overlays");
        let init = "s3 pack init empty.pack --force --object 370 --source 2 --directory 20";
        folder.run(&words(init)).succeeds();
        let commands = [
            ("s3 link", "s3 link s3.obj -o out.load"),
            ("s3 pack put", "s3 pack put work.pack s3.obj"),
            ("decode", "decode s3.object s3.obj"),
            ("dos link", "dos link dos.obj"),
        ];
        for (title, command) in commands {
            let prepare = || folder.write("work.pack", folder.read("empty.pack"));
            report(
                &format!("{title}, {modules} modules"),
                &folder,
                &words(command),
                prepare,
            );
        }
    }
    let job = project_file("tests/tests/dos_link/cases/hello/job.deck");
    report(
        "dos run, link and go",
        &folder,
        &["dos", "run", &job],
        || {},
    );
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

/// Prints the best time by the clock, and the peak memory of one more run.
fn report(title: &str, folder: &Scratch, arguments: &[&str], prepare: impl Fn()) {
    let timed = |_| {
        prepare();
        let mut command = folder.command(arguments);
        let start = Instant::now();
        let status = command
            .stdout(Stdio::null())
            .status()
            .expect("lommon starts");
        assert!(status.success(), "{title}");
        start.elapsed()
    };
    let best = (0..RUNS).map(timed).min().unwrap_or(Duration::ZERO);

    prepare();
    let mut time = Command::new("/usr/bin/time");
    time.args(["-f", "%M"])
        .arg(folder.command(&[]).get_program())
        .args(arguments);
    let output = time
        .current_dir(folder.path("."))
        .output()
        .expect("GNU time");
    let report = String::from_utf8_lossy(&output.stderr);
    let kilobytes: f64 = report
        .lines()
        .last()
        .and_then(|it| it.parse().ok())
        .expect("a size");
    println!(
        "{title:28} {:8.1} {:7.1}",
        best.as_secs_f64() * 1e3,
        kilobytes / 1024.0
    );
}

/// The modules that module `number` calls. 0 is the mainline.
fn callees(number: usize, modules: usize) -> Vec<usize> {
    match number {
        0 => (1..modules).step_by(GROUP).collect(),
        _ if number % GROUP == 1 => (number + 1..modules.min(number + GROUP)).collect(),
        _ => Vec::new(),
    }
}

/// Modules of over 300 bytes each, so that 300 of them do not fit in 64K.
fn s3_modules(modules: usize) -> Vec<u8> {
    let module = |number| {
        let callees = callees(number, modules);
        let calls: String = callees
            .iter()
            .map(|it| format!(" EXTRN M{it}\n B M{it}\n"))
            .collect();
        let body = format!(" ST BACK+3,8\n{calls}BACK B 0\n DC 3CL100' '\n");
        let source = format!("M{number} START 0\n CATEGORY 8\n{body} END\n");
        let module = lommon_s3::asm::assemble("module", source.as_bytes()).into_result();
        module
            .expect("it assembles")
            .to_bytes()
            .expect("it is a module")
    };
    (0..modules).flat_map(module).collect()
}

/// One deck with a control section of about 100 bytes for each module.
fn dos_deck(folder: &Scratch, modules: usize) -> Vec<u8> {
    let section = |number| {
        let callees = callees(number, modules);
        let addresses: String = callees.iter().map(|it| format!(" DC A(M{it})\n")).collect();
        format!("M{number} CSECT\n{addresses} DC CL96' '\n")
    };
    let sections: String = (0..modules).map(section).collect();
    folder.write("dos.asm", sections + " END\n");
    folder
        .run(&words("s360 asm dos.asm -o deck.obj"))
        .succeeds();
    folder.read("deck.obj")
}
