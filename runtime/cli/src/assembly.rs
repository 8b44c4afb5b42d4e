//! What `s3 asm` and `s360 asm` share.

use std::path::{Path, PathBuf};

use lommon_asm::Assembly;
use lommon_media::store;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Input};
use crate::output;

/// The listing has them all.
const MOST_DIAGNOSTICS: usize = 100;

#[derive(clap::Args)]
pub(crate) struct AssemblyFlags {
    /// Assembler source, as text or EBCDIC cards [default: standard input]
    source: Option<PathBuf>,
    /// Write the object module here; `-` is standard output, and leaves out the listing
    #[arg(short, long, value_name = "OUT.obj")]
    output: Option<PathBuf>,
    /// Print no listing
    #[arg(short, long)]
    quiet: bool,
}

impl AssemblyFlags {
    pub(crate) fn source(&self) -> Outcome<Input> {
        let real = |path: &Option<PathBuf>| path.as_ref()?.canonicalize().ok();
        let source = real(&self.source).filter(|path| path.is_file());
        if source.is_some() && source == real(&self.output) {
            return Err(Failure::Usage(
                "-o names the source, which would be lost".into(),
            ));
        }
        files::read(self.source.as_deref())
    }

    /// Writes the object module unless there was an error, then the listing and the diagnostics.
    pub(crate) fn deliver<T>(
        &self,
        assembly: &Assembly<T>,
        bytes: impl FnOnce(&T) -> Outcome<Vec<u8>>,
    ) -> Outcome {
        if let (Some(path), Some(object)) = (&self.output, assembly.output()) {
            store::write(path, &bytes(object)?)?;
        }
        let listed = match self.quiet || self.output.as_deref().is_some_and(is_standard_output) {
            true => Ok(()),
            false => output::text(&assembly.listing),
        };
        for diagnostic in assembly.diagnostics.iter().take(MOST_DIAGNOSTICS) {
            match diagnostic.is_error() {
                true => output::error(diagnostic),
                false => output::warning(diagnostic),
            }
        }
        if let Some(more @ 1..) = assembly.diagnostics.len().checked_sub(MOST_DIAGNOSTICS) {
            output::diagnostic(format_args!("and {more} more, which the listing shows"));
        }
        assembly.output().map_or(Err(Failure::Reported), |_| listed)
    }
}

fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout"].map(Path::new).contains(&path)
}

/// Prints a disassembly, a batch of lines at a time.
pub(crate) fn print_lines(lines: impl Iterator<Item = String>) -> Outcome {
    const BATCH: usize = 1000;
    let mut lines = lines.map(|line| line + "\n").peekable();
    while lines.peek().is_some() {
        output::text(lines.by_ref().take(BATCH).collect::<String>())?;
    }
    Ok(())
}

/// Checks that a storage image fits between `origin` and the last address, and gives the origin.
pub(crate) fn image_origin(input: &Input, origin: Option<u32>, storage: usize) -> Outcome<u32> {
    let origin = origin.unwrap_or(0);
    if origin as usize + input.bytes.len().max(1) > storage {
        let (length, last) = (input.bytes.len(), storage - 1);
        let cause = format!("{length} bytes from {origin:X} go past the last address, {last:X}");
        return Err(Failure::in_file(&input.name, cause));
    }
    Ok(origin)
}

/// Joins text that follows on, since an instruction may be split between two records.
pub(crate) fn runs<'a>(text: impl Iterator<Item = (u32, &'a [u8])>) -> Vec<(u32, Vec<u8>)> {
    let mut runs: Vec<(u32, Vec<u8>)> = Vec::new();
    for (address, bytes) in text {
        match runs.last_mut() {
            Some((start, run)) if *start as usize + run.len() == address as usize => {
                run.extend(bytes)
            }
            _ => runs.push((address, bytes.to_vec())),
        }
    }
    runs
}
