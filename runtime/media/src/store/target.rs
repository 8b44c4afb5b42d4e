//! What an output path leads to.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::lock::unless_missing;

pub(super) enum Target {
    /// A regular file, which may not exist yet, with its symbolic links followed.
    File(PathBuf),
    /// A device, a pipe or an inherited descriptor, which cannot be replaced.
    Stream(File),
}

impl Target {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let stream = || File::options().append(true).open(path).map(Self::Stream);
        if is_standard_output(path) {
            return standard_output().map(Self::Stream);
        }
        // This also refuses a loop of links, which the walk below would follow for ever.
        if unless_missing(fs::metadata(path))?.is_some_and(|found| !found.is_file()) {
            return stream();
        }
        let mut real_path = path.to_owned();
        while !is_descriptor(&real_path) {
            match fs::read_link(&real_path) {
                Ok(link) => real_path.set_file_name(link),
                Err(_) => return Ok(Self::File(real_path)),
            }
        }
        stream()
    }
}

/// Whether a [`Writer`](super::Writer) takes this path for standard output.
#[doc(hidden)]
pub fn is_standard_output(path: &Path) -> bool {
    let names = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    names.iter().any(|name| path == Path::new(name))
}

/// Whether the path stands for a file that the shell opened, and may be appending to.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.is_some_and(|folder| folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
}

/// Shares the position of standard output, so that what is printed later follows on.
fn standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let copy = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let copy = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    copy.map(File::from)
}
