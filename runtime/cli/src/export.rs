//! `lommon examples` and `lommon spec export`: the files that the binary carries.

use std::path::{Path, PathBuf};
use std::{fs, io};

use lommon_media::store;

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Where to put them. A file there that differs is never replaced
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Arguments {
    pub(crate) fn examples(self) -> Outcome {
        self.write(lommon_examples::FILES)
    }

    pub(crate) fn specs(self) -> Outcome {
        let files = lommon_specs::SOURCES.iter();
        let files: Vec<_> = files
            .map(|(_, path, text)| (*path, text.as_bytes()))
            .collect();
        self.write(&files)
    }

    fn write(&self, files: &[(&str, &[u8])]) -> Outcome {
        let mut missing = Vec::new();
        for (name, content) in files {
            let path = self.folder.join(name);
            match fs::read(&path) {
                Ok(present) if present == *content => {}
                Ok(_) => {
                    let cause = "differs from lommon's own, so nothing was written";
                    return Err(Failure::in_file(path.display(), cause));
                }
                Err(_) => missing.push((path, content)),
            }
        }
        for (path, content) in missing {
            let folder = path.parent().unwrap_or(Path::new("."));
            fs::create_dir_all(folder)
                .map_err(|error| Failure::in_file(folder.display(), error))?;
            store::create(&path, content)?;
            if content.starts_with(b"#!") {
                let_run(&path).map_err(|error| Failure::in_file(path.display(), error))?;
            }
        }
        output::line(format_args!(
            "{} files are in {}",
            files.len(),
            self.folder.display()
        ))
    }
}

/// Lets whoever may read a script run it.
#[cfg(unix)]
fn let_run(script: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;

    let mode = fs::metadata(script)?.permissions().mode();
    let readers = mode & 0o444;
    fs::set_permissions(script, fs::Permissions::from_mode(mode | readers >> 2))
}

#[cfg(not(unix))]
fn let_run(_: &Path) -> io::Result<()> {
    Ok(())
}
