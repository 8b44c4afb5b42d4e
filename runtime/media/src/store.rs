//! All-or-nothing file writes.
//!
//! New content goes to a draft beside the file, and takes the file's name only when it is whole
//! and on disk. So a command that fails or is killed leaves the old content. A file is locked
//! while a command may write it; a second command waits a few seconds, then gives up.

mod draft;
mod lock;
mod target;

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use draft::Draft;
use target::Target;
pub use target::is_standard_output;

/// The most that [`Locked::read`] takes into memory.
const MOST_BYTES: u64 = 256 << 20;

/// Why a file was not read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The file, as the caller named it.
    pub path: PathBuf,
    /// What went wrong.
    pub cause: Cause,
}

/// What went wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Someone else holds the file's lock.
    #[error("in use by another command, or named twice in this one")]
    Busy,
    /// [`create`] found a file in its way.
    #[error("already exists")]
    Exists,
    /// The file's permissions forbid a change.
    #[error("is read-only")]
    ReadOnly,
    /// [`Locked::open`] was given a folder, a pipe or a device.
    #[error("is not a regular file")]
    NotAFile,
    /// The file is too large to hold in memory.
    #[error("larger than the limit of {} MB", MOST_BYTES >> 20)]
    TooLarge,
    /// [`inside`] refused this name.
    #[error("{0:?} cannot be the name of a file in this folder")]
    UnsafeName(String),
}

fn in_file<T>(path: &Path, action: impl FnOnce() -> Result<T, Cause>) -> Result<T, Error> {
    action().map_err(|cause| Error {
        path: path.to_owned(),
        cause,
    })
}

/// Gives a file this content, completely or not at all. See [`Writer`].
pub fn write(path: impl AsRef<Path>, content: &[u8]) -> Result<(), Error> {
    Writer::create(path)?.finish_with(content)
}

/// Like [`write()`], but refuses to replace a file that holds anything.
pub fn create(path: impl AsRef<Path>, content: &[u8]) -> Result<(), Error> {
    let writer = Writer::create(&path)?;
    in_file(path.as_ref(), || match &writer.old {
        Some(old) if old.metadata()?.len() > 0 => Err(Cause::Exists),
        _ => Ok(()),
    })?;
    writer.finish_with(content)
}

/// The path of the file `name` in `folder`, where the name comes from a deck or a library and so
/// may be anything. A name that could lead elsewhere is refused.
pub fn inside(folder: impl AsRef<Path>, name: &str) -> Result<PathBuf, Error> {
    let folder = folder.as_ref();
    let leads_away = |c: char| matches!(c, '/' | '\\' | ':') || c.is_control();
    in_file(folder, || {
        if name.contains(leads_away) || name.trim_matches(['.', ' ']).is_empty() {
            return Err(Cause::UnsafeName(name.to_owned()));
        }
        Ok(folder.join(name))
    })
}

/// Writes a file piece by piece. The file changes at [`commit`](Self::commit), or never.
///
/// A symbolic link is followed, and a file keeps its permissions. What is no regular file, such as
/// `/dev/null` or a pipe, is written directly. `-` is standard output.
#[derive(Debug)]
pub struct Writer {
    path: PathBuf,
    output: BufWriter<File>,
    draft: Option<Draft>,
    /// The file to be replaced, kept open for its lock.
    old: Option<File>,
}

impl Writer {
    /// Starts on the new content of `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        in_file(path, || {
            let (output, draft, old) = match Target::of(path)? {
                Target::Stream(stream) => (stream, None, None),
                Target::File(file) => {
                    let (draft, old) = Draft::lock_and_start(&file)?;
                    (draft.handle()?, Some(draft), old)
                }
            };
            Ok(Self {
                path: path.to_owned(),
                output: BufWriter::with_capacity(64 << 10, output),
                draft,
                old,
            })
        })
    }

    /// Makes what was written the file's content.
    pub fn commit(mut self) -> Result<(), Error> {
        in_file(&self.path, || {
            self.output.flush()?;
            self.draft.map(Draft::publish).transpose()?;
            Ok(())
        })
    }

    fn finish_with(mut self, content: &[u8]) -> Result<(), Error> {
        in_file(&self.path, || Ok(self.output.write_all(content)?))?;
        self.commit()
    }
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// A file that no other command can write until this is dropped.
#[derive(Debug)]
pub struct Locked {
    path: PathBuf,
    /// The path with its symbolic links followed.
    real_path: PathBuf,
    /// The file, once it exists.
    file: Option<File>,
    /// Until then, what keeps others from making it.
    reservation: Option<Draft>,
}

impl Locked {
    /// Locks a file. It need not be writable until [`replace`](Self::replace) is called.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        in_file(path, || {
            let real_path = path.canonicalize()?;
            if !real_path.is_file() {
                return Err(Cause::NotAFile);
            }
            let file = lock::existing(&real_path)?;
            Ok(Self {
                path: path.to_owned(),
                file: Some(file.ok_or(io::Error::from(io::ErrorKind::NotFound))?),
                real_path,
                reservation: None,
            })
        })
    }

    /// Locks a file that need not exist. A missing one reads as empty, and is made by the first
    /// [`replace`](Self::replace).
    pub fn open_or_reserve(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path.exists() {
            return Self::open(path);
        }
        in_file(path, || {
            let Target::File(real_path) = Target::of(path)? else {
                return Err(Cause::NotAFile);
            };
            let (draft, file) = Draft::lock_and_start(&real_path)?;
            Ok(Self {
                path: path.to_owned(),
                real_path,
                reservation: file.is_none().then_some(draft),
                file,
            })
        })
    }

    /// The path that was opened.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file's content.
    pub fn read(&self) -> Result<Vec<u8>, Error> {
        in_file(&self.path, || {
            let Some(mut file) = self.file.as_ref() else {
                return Ok(Vec::new());
            };
            if file.metadata()?.len() > MOST_BYTES {
                return Err(Cause::TooLarge);
            }
            let mut content = Vec::new();
            file.rewind()?;
            file.read_to_end(&mut content)?;
            Ok(content)
        })
    }

    /// Gives the file this content, completely or not at all, and keeps it locked.
    pub fn replace(&mut self, content: &[u8]) -> Result<(), Error> {
        let file = in_file(&self.path, || {
            let draft = match self.reservation.take() {
                Some(draft) => draft,
                None => Draft::start(&self.real_path, self.file.as_ref())?,
            };
            draft.handle()?.write_all(content)?;
            draft.publish()
        })?;
        self.file = Some(file);
        Ok(())
    }
}

#[cfg(test)]
mod tests;
