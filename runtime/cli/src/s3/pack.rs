//! `lommon s3 pack`.

mod get;
mod init;
mod list;
mod put;

use std::path::{Path, PathBuf};

use lommon_s3::library::{Entry, Library, Pack};

use crate::failure::{Failure, Outcome};
use crate::files;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Make 5444 packs, and put members in their libraries or get them out
    #[command(subcommand)]
    Pack(Action),
}

#[derive(clap::Subcommand)]
pub(crate) enum Action {
    /// Make a new pack with empty libraries
    Init(init::Init),
    /// Catalog modules, punched decks, source programs and procedures
    Put(put::Put),
    /// Copy members out of a pack
    Get(get::Get),
    /// Show what a pack holds, and check it for damage
    List(list::List),
    /// Delete members
    Delete {
        /// The pack
        file: PathBuf,
        /// The members
        #[arg(value_name = "NAME", required = true)]
        names: Vec<String>,
        /// Their library, if a name is in several: S, P, O or R
        #[arg(long, value_name = "LETTER")]
        library: Option<Library>,
    },
    /// Give up a pack's active checkpoint, so that its libraries can change again
    DropCheckpoint {
        /// The pack
        file: PathBuf,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Pack(action) = self;
        match action {
            Action::Init(init) => init.run(),
            Action::Put(put) => put.run(),
            Action::Get(get) => get.run(),
            Action::List(list) => list.run(),
            Action::Delete {
                file,
                names,
                library,
            } => change(&file, |pack| {
                let chosen = choose(pack, &file, &names, library)?;
                Ok(pack.delete(|entry| chosen.contains(entry)).map(drop)?)
            }),
            Action::DropCheckpoint { file } => change(&file, |pack| {
                pack.set_checkpoint(None);
                Ok(())
            }),
        }
    }
}

/// A pack to look at. That needs no lock, since a pack's file is only ever replaced whole.
fn read(file: &Path) -> Outcome<Pack> {
    let input = files::read(Some(file))?;
    Ok(Pack::from_bytes(&input.name, input.bytes)?)
}

/// Changes a sound pack, completely or not at all.
fn change(file: &Path, change: impl FnOnce(&mut Pack) -> Outcome) -> Outcome {
    let mut pack = Pack::open(file)?;
    pack.check()?;
    change(&mut pack)?;
    Ok(pack.save()?)
}

/// The entries that a library has, or that all four have.
fn entries(pack: &Pack, library: Option<Library>) -> Outcome<Vec<Entry>> {
    let mut entries = pack.listing()?.entries;
    entries.retain(|entry| library.is_none_or(|library| entry.library == library));
    Ok(entries)
}

/// The one entry that each name means.
fn choose(
    pack: &Pack,
    file: &Path,
    names: &[String],
    library: Option<Library>,
) -> Outcome<Vec<Entry>> {
    let entries = entries(pack, library)?;
    let find = |name: &String| {
        let name = name.to_uppercase();
        let found: Vec<_> = entries.iter().filter(|entry| entry.name == name).collect();
        let cause = match found[..] {
            [entry] => return Ok(entry.clone()),
            [] => {
                let kind = library.map_or(String::new(), |library| format!("{library} "));
                format!("there is no member {kind}{name}")
            }
            _ => {
                let letters: Vec<_> = found
                    .iter()
                    .map(|entry| entry.library.to_string())
                    .collect();
                format!(
                    "{name} is in libraries {}; choose one with --library",
                    letters.join(" and ")
                )
            }
        };
        Err(Failure::in_file(file.display(), cause))
    };
    names.iter().map(find).collect()
}
