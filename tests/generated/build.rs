//! Generates the test specs' Rust, and the probes of those and of the built-in specs.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lommon_codegen::{Source, Specs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let own = load(&["specs", "../../examples/payroll/payroll.yaml"])?;
    fs::write(out.join("specs.rs"), own.rust())?;
    fs::write(out.join("own_probes.rs"), own.probes())?;
    fs::write(
        out.join("built_in_probes.rs"),
        load(&["../../specs"])?.probes(),
    )?;
    Ok(())
}

fn load(paths: &[&str]) -> Result<Specs, String> {
    let mut sources = Vec::new();
    for path in paths {
        println!("cargo::rerun-if-changed={path}");
        sources.extend(Source::read(path).map_err(|error| error.to_string())?);
    }
    Specs::load(&sources).map_err(|error| error.to_string())
}
