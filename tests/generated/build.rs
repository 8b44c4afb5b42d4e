//! Generates the test specs' Rust, and the probes of those and of the built-in specs.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use lommon_codegen::{Source, Specs};

/// Absent when this crate is built from its package, where the tests are not run.
const BUILT_IN: &str = "../../specs";

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let own = load("specs")?;
    fs::write(out.join("specs.rs"), own.rust())?;
    fs::write(out.join("own_probes.rs"), own.probes())?;
    if Path::new(BUILT_IN).exists() {
        let built_in = load(BUILT_IN)?;
        fs::write(out.join("built_in_probes.rs"), built_in.probes())?;
        fs::write(out.join("built_in_grammars.rs"), grammar_checks(&built_in))?;
    }
    Ok(())
}

/// A block that calls `check` with each built-in grammar, so that a new one is tested unasked.
fn grammar_checks(specs: &Specs) -> String {
    let mut block = String::from("{\n");
    for name in specs.grammars().map(|grammar| grammar.name()) {
        let module = name.replace('.', "::r#");
        block += &format!("check(&specs, {name:?}, &lommon_specs::{module}::GRAMMAR);\n");
    }
    block + "}\n"
}

fn load(path: &str) -> Result<Specs, String> {
    println!("cargo::rerun-if-changed={path}");
    let specs = Source::read(path).and_then(|sources| Specs::load(&sources));
    specs.map_err(|error| error.to_string())
}
