//! `lommon s3 pack init`.

use std::path::PathBuf;

use lommon_media::store;
use lommon_s3::library::{Allocation, Pack};

use crate::failure::{Failure, Outcome};
use crate::files;

#[derive(clap::Args)]
pub(crate) struct Init {
    /// The pack to make: a SIMH image
    file: PathBuf,
    /// The name in its volume label
    #[arg(long, default_value = "LOMMON")]
    name: String,
    /// The size of the source library; 0 for none
    #[arg(long, value_name = "TRACKS", default_value_t = Allocation::default().source)]
    source: u16,
    /// The size of the object library, with its directory; 0 for none
    #[arg(long, value_name = "TRACKS", default_value_t = Allocation::default().object)]
    object: u16,
    /// The size of the object directory, at 288 entries a track [default: 1 for each 60 of the library]
    #[arg(long, value_name = "TRACKS")]
    directory: Option<u16>,
    /// Leave out the scheduler work area and the checkpoint area
    #[arg(long)]
    no_system: bool,
    /// A program of up to 512 bytes for the first two sectors; IPL loads the first at address 0
    #[arg(long, value_name = "FILE")]
    ipl: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

impl Init {
    pub(super) fn run(self) -> Outcome {
        let usual = Allocation::default();
        let mut sizes = usual;
        sizes.source = self.source;
        sizes.object = self.object;
        sizes.directory =
            (self.directory).unwrap_or(self.object.div_ceil(usual.object / usual.directory));
        sizes.system = !self.no_system;
        let mut pack = Pack::with_libraries(&self.name.to_uppercase(), sizes)?;
        if let Some(file) = &self.ipl {
            pack.set_ipl_program(&files::read(Some(file))?.bytes)?;
        }
        if self.force {
            return Ok(store::write(&self.file, pack.as_bytes())?);
        }
        store::create(&self.file, pack.as_bytes()).map_err(|error| match error.cause {
            store::Cause::Exists => Failure::new(format_args!(
                "{error}; --force replaces it, and all that it holds"
            )),
            _ => error.into(),
        })
    }
}
