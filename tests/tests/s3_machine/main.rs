//! `s3 boot`, `s3 exec` and `s3 overlays`: the machine, its devices and the supervisor.

mod boot;
mod checkpoint;
mod console;
mod disk;
mod example;
mod exec;
mod overlays;
mod random;
mod simh;
mod unit_record;

use lommon_tests::{Run, Scratch};

/// Runs `lommon` with arguments that are split at blanks.
fn lommon(scratch: &Scratch, arguments: &str) -> Run {
    scratch.run(&arguments.split_whitespace().collect::<Vec<_>>())
}

/// Runs statements on the bare machine, from address 0.
fn boot(scratch: &Scratch, statements: &str, flags: &str) -> Run {
    scratch.write(
        "image",
        simh::image(&format!("BARE START 0\n{statements}\n END\n")),
    );
    lommon(scratch, &format!("s3 boot --load 0=image {flags}"))
}

/// Assembles modules and links them to `prog.load`, with the map in `prog.map`.
fn link(scratch: &Scratch, statements: &str, sources: &[&str]) {
    let mut inputs = String::new();
    for (index, source) in sources.iter().enumerate() {
        let module = lommon_s3::asm::assemble("source", source.as_bytes()).into_result();
        let module = module.unwrap_or_else(|errors| panic!("{errors}"));
        scratch.write(&format!("{index}.obj"), module.to_bytes().unwrap());
        inputs += &format!(" {index}.obj");
    }
    scratch.write("link.ocl", format!("// PHASE NAME-PROG\n{statements}\n"));
    let link = lommon(
        scratch,
        &format!("s3 link link.ocl{inputs} --origin 1000 -o prog.load"),
    );
    scratch.write("prog.map", link.succeeds().stdout);
}

/// The bytes of each `--dump` of a run with `--json`.
fn dumps(run: &Run) -> Vec<String> {
    let report = run.json();
    let bytes = |dump: &serde_json::Value| dump["bytes"].as_str().unwrap().to_owned();
    report["dump"]
        .as_array()
        .unwrap()
        .iter()
        .map(bytes)
        .collect()
}

fn text(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(name)).unwrap()
}
