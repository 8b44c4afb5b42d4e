//! Spec files as text.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use lommon_field::saved;

use crate::Error;

/// The largest spec file, in bytes.
const LARGEST: u64 = 4 << 20;

/// A spec file.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    guess: Option<saved::Guess>,
}

impl Source {
    /// A file that is already in memory. Messages call it `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            guess: None,
        }
    }

    /// Reads a file, or every `.yaml` and `.yml` file under a folder, in order of name.
    pub fn read(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let path = path.as_ref();
        if !path.is_dir() {
            return Ok(vec![Self::read_file(path)?]);
        }
        let mut paths = Vec::new();
        find_specs(path, &mut paths)?;
        if paths.is_empty() {
            return Err(Error::unreadable(path, "no .yaml file in this folder"));
        }
        paths.sort();
        paths.iter().map(|path| Self::read_file(path)).collect()
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The YAML.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first line that was not UTF-8, and was taken for Windows-1252.
    pub fn guess(&self) -> Option<&saved::Guess> {
        self.guess.as_ref()
    }

    fn read_file(path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::unreadable(path, error))?;
        if bytes.len() as u64 > LARGEST {
            let cause = format!("larger than a spec's limit of {} MB", LARGEST >> 20);
            return Err(Error::unreadable(path, cause));
        }
        let text = saved::decode(&bytes).map_err(|error| Error::unreadable(path, error))?;
        Ok(Self {
            guess: saved::guess(&bytes),
            ..Self::new(path.display().to_string(), text)
        })
    }
}

/// Hidden entries are passed over, and so are links to folders, which could make a loop.
fn find_specs(folder: &Path, paths: &mut Vec<PathBuf>) -> Result<(), Error> {
    let unreadable = |error| Error::unreadable(folder, error);
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = entry.path();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if entry.file_type().map_err(unreadable)?.is_dir() {
            find_specs(&path, paths)?;
        } else if extension == "yaml" || extension == "yml" {
            paths.push(path);
        }
    }
    Ok(())
}
