//! Lists the files of every example that is not a crate of its own.

use std::error::Error;
use std::path::Path;
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut paths = vec!["README.md".to_owned()];
    for name in names(Path::new("."))? {
        let folder = Path::new(&name);
        if folder.is_dir() && name != "target" && !folder.join("Cargo.toml").exists() {
            add_files(name, &mut paths)?;
        }
    }
    let root = env::var("CARGO_MANIFEST_DIR")?;
    let entry = |path| {
        format!(
            "({path:?}, include_bytes!({:?})),\n",
            format!("{root}/{path}")
        )
    };
    let entries: String = paths.iter().map(entry).collect();
    let list = Path::new(&env::var("OUT_DIR")?).join("files.rs");
    Ok(fs::write(list, format!("&[\n{entries}]\n"))?)
}

fn add_files(path: String, paths: &mut Vec<String>) -> io::Result<()> {
    if !Path::new(&path).is_dir() {
        paths.push(path);
        return Ok(());
    }
    let mut names = names(Path::new(&path))?.into_iter();
    names.try_for_each(|name| add_files(format!("{path}/{name}"), paths))
}

/// The names in a folder that are not hidden, in order.
fn names(folder: &Path) -> io::Result<Vec<String>> {
    let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
    let mut names = fs::read_dir(folder)?
        .map(|entry| entry.map(name))
        .collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    Ok(names)
}
