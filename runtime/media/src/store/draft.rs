//! The hidden file that takes new content until it is whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{Cause, lock};

/// How much of a file's name its draft repeats, so that the draft's name is never too long.
const NAME_BYTES: usize = 200;

/// A locked file beside its target. Its name follows from the target's, so that it also keeps two
/// commands from making one new file, and the next write clears what a killed command left.
#[derive(Debug)]
pub(super) struct Draft {
    file: File,
    path: PathBuf,
    target: PathBuf,
    published: bool,
}

impl Draft {
    /// Locks `target` if it exists, and starts its draft.
    pub(super) fn lock_and_start(target: &Path) -> Result<(Self, Option<File>), Cause> {
        lock::patiently(|| {
            let old = lock::existing(target)?;
            let draft = Self::start(target, old.as_ref())?;
            let made_meanwhile = old.is_none() && target.exists();
            Ok((!made_meanwhile).then_some((draft, old)))
        })
    }

    /// Starts a draft to replace `old`, which the caller has locked.
    pub(super) fn start(target: &Path, old: Option<&File>) -> Result<Self, Cause> {
        let old = old.map(File::metadata).transpose()?;
        if let Some(old) = &old {
            if old.permissions().readonly() {
                return Err(Cause::ReadOnly);
            }
            // A rename asks only the folder's permission, so ask for the file's too.
            File::options().write(true).open(target)?;
        }
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let name = &name[..name.floor_char_boundary(NAME_BYTES)];
        let path = target.with_file_name(format!(".{name}.lommon-draft"));
        let draft = Self {
            file: lock::patiently(|| Ok(try_create(&path, old.is_some())?))?,
            path,
            target: target.to_owned(),
            published: false,
        };
        if let Some(old) = old {
            keep_owner(&draft.file, &old);
            draft.file.set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    /// A handle to write through.
    pub(super) fn handle(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    /// Puts the draft in the target's place, and gives it back still locked.
    pub(super) fn publish(mut self) -> Result<File, Cause> {
        let file = self.handle()?;
        file.sync_all()?;
        fs::rename(&self.path, &self.target)?;
        self.published = true;
        // The change is made by now; this only hurries the new name to the disk.
        if let Ok(folder) = File::open(self.target.with_file_name(".")) {
            let _ = folder.sync_all();
        }
        Ok(file)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.published {
            // If this fails, the next write removes the draft.
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// Makes and locks a new file, or else removes the one in its way if that is abandoned.
fn try_create(path: &Path, private: bool) -> io::Result<Option<File>> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    if private {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    match options.open(path) {
        Ok(file) => Ok(lock::try_lock(&file, path)?.then_some(file)),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            if let Some(other) = lock::open(path)?
                && lock::try_lock(&other, path)?
            {
                fs::remove_file(path)?;
            }
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// Keeps the owner and the group, as far as this user may give them.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
