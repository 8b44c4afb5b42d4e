//! The generator as a build script calls it.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use crate::{Source, Specs};

/// Generates `$OUT_DIR/specs.rs` from a spec file, or from every spec file under a folder.
///
/// Cargo runs the build script again when a spec changes. A faulty spec ends the script, with every
/// fault on standard error.
pub fn build(path: impl AsRef<Path>) {
    if let Err(message) = generate(path.as_ref()) {
        eprintln!("{message}");
        process::exit(1);
    }
}

fn generate(path: &Path) -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={}", path.display());
    let folder = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set: call this from build.rs")?;
    let specs = Specs::load(&Source::read(path)?)?;
    fs::write(PathBuf::from(folder).join("specs.rs"), specs.rust())?;
    Ok(())
}
