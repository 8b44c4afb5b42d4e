//! `lommon s3 link`.

mod errors;
mod figure18;
mod inputs;
mod work;

use lommon_tests::{Run, Scratch, project_file, scratch};

const MAIN: &str = "MAIN START 0\n EXTRN SUB\n B SUB\n B 4\n DC XL1'84'\n END\n";
const SUB: &str = "SUB START 0\n ENTRY BACK\n ST BACK+3,8\nBACK B 0\n END\n";

/// A folder with main.obj, and sub.obj in lib/.
fn two_modules() -> Scratch {
    let scratch = scratch!();
    scratch.write("lib/notes.txt", "Not a module.\n");
    assemble(&scratch, "main.obj", MAIN);
    assemble(&scratch, "lib/sub.obj", SUB);
    scratch
}

fn assemble(scratch: &Scratch, file: &str, source: &str) {
    scratch
        .pipe(&["s3", "asm", "-", "-o", file], source)
        .succeeds();
}

fn link(scratch: &Scratch, arguments: &str) -> Run {
    let words = ["s3", "link"].into_iter().chain(arguments.split(' '));
    scratch.run(&Vec::from_iter(words))
}

fn link_figure18(scratch: &Scratch, more: &[&str]) -> Run {
    let folder = project_file("tests/tests/s3_link/figure18");
    let statements = format!("{folder}/link.ocl");
    let arguments = [
        "s3",
        "link",
        &statements,
        "--library",
        &folder,
        "--origin",
        "1300",
    ];
    scratch.run(&[&arguments, more].concat()).succeeds()
}
