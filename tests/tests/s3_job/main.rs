//! `lommon s3 run`.

mod compiler_entry;
mod examples;
mod linking;
mod statements;

use lommon_tests::{Run, Scratch, project_file, scratch};

/// Source that logs `text` when called, or if it is a mainline, calls `callee` first and then ends.
fn source(name: &str, text: &str, callee: Option<&str>) -> String {
    let (first, last) = match callee {
        Some("") => (String::new(), "B 4\n DC XL1'84'"),
        Some(callee) => (
            format!(" EXTRN {callee}\n B {callee}\n"),
            "B 4\n DC XL1'84'",
        ),
        None => (" ST BACK+3,8\n".to_owned(), "B 0"),
    };
    format!(
        "{name} START 0\n{first} LA LIST,2\n B 4\n DC XL1'85'\nBACK {last}\n\
         LIST EQU *\n DC XL2'0',IL1'{}',AL2(TEXT)\nTEXT EQU *\n DC C'{text}'\n END\n",
        text.len()
    )
}

/// A step that assembles onto a unit.
fn assembly(source: &str, unit: &str) -> String {
    format!("// LOAD $ASSEM,F1\n// COMPILE OBJECT-{unit}\n// RUN\n OPTIONS NOLIST\n{source}/*\n")
}

/// Lines, from text in which `;` parts them. `//` is put before each that starts with a blank.
fn ocl(text: &str) -> String {
    let line = |line: &str| format!("{}{line}\n", if line.starts_with(' ') { "//" } else { "" });
    text.split(';').map(line).collect()
}

fn run(scratch: &Scratch, job: impl AsRef<[u8]>, flags: &str) -> Run {
    scratch.write("job.ocl", job);
    let words = ["s3", "run", "job.ocl"]
        .into_iter()
        .chain(flags.split_whitespace());
    scratch.run(&Vec::from_iter(words))
}

/// The lines that the programs of `source` logged.
fn said(run: &Run) -> Vec<&str> {
    run.stdout
        .lines()
        .filter_map(|line| line.strip_prefix('='))
        .collect()
}
