//! Locks on files that others may rename over. The operating system drops a lock with its process,
//! so a killed command leaves none behind.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use super::Cause;

/// How long a command waits for another to finish with a file.
const PATIENCE: Duration = Duration::from_millis(if cfg!(test) { 500 } else { 5000 });
const PAUSE: Duration = Duration::from_millis(5);

/// Repeats `attempt` until it gives something or patience runs out.
pub(super) fn patiently<T>(
    mut attempt: impl FnMut() -> Result<Option<T>, Cause>,
) -> Result<T, Cause> {
    let start = Instant::now();
    loop {
        match attempt()? {
            Some(result) => return Ok(result),
            None if start.elapsed() > PATIENCE => return Err(Cause::Busy),
            None => thread::sleep(PAUSE),
        }
    }
}

/// Opens and locks the file at `path`, if there is one.
pub(super) fn existing(path: &Path) -> Result<Option<File>, Cause> {
    patiently(|| match open(path)? {
        None => Ok(Some(None)),
        Some(file) => Ok(try_lock(&file, path)?.then_some(Some(file))),
    })
}

pub(super) fn open(path: &Path) -> io::Result<Option<File>> {
    unless_missing(File::open(path))
}

/// Whether `file` is now locked, and is still the file at `path`.
pub(super) fn try_lock(file: &File, path: &Path) -> io::Result<bool> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => return Ok(false),
        // A file system without locks is still worth writing to.
        Err(TryLockError::Error(error)) if error.kind() != ErrorKind::Unsupported => {
            return Err(error);
        }
        _ => {}
    }
    match unless_missing(fs::metadata(path))? {
        Some(named) => Ok(is_same_file(&file.metadata()?, &named)),
        None => Ok(false),
    }
}

pub(super) fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}

#[cfg(unix)]
fn is_same_file(one: &fs::Metadata, other: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

#[cfg(not(unix))]
fn is_same_file(one: &fs::Metadata, other: &fs::Metadata) -> bool {
    (one.len(), one.modified().ok()) == (other.len(), other.modified().ok())
}
