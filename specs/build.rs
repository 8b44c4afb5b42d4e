//! Generates a Rust module from each spec in this crate's folders, and a list of the spec files.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use lommon_codegen::{Source, Specs};

fn main() -> ExitCode {
    generate().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn generate() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=.");
    let sources = Source::read(".")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("specs.rs"), Specs::load(&sources)?.rust())?;
    let entries: String = sources.iter().map(entry).collect();
    fs::write(out.join("sources.rs"), format!("&[\n{entries}]\n"))?;
    Ok(())
}

/// A line of the list: the spec's name, which is its folder's, then the file's path and its text.
fn entry(source: &Source) -> String {
    let path = source.name().replace('\\', "/");
    let path = path.trim_start_matches("./");
    let spec = path.split('/').next().unwrap_or_default();
    format!("    ({spec:?}, {path:?}, {:?}),\n", source.text())
}
