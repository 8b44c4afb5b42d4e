//! `lommon s3 pack get`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use lommon_media::cards::Format;
use lommon_media::store;
use lommon_s3::library::{Entry, Library, Member};
use lommon_s3::punched;

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Get {
    /// The pack
    file: PathBuf,
    /// The members. With --dir or --cards, none means all
    #[arg(value_name = "NAME", required_unless_present_any = ["dir", "cards"])]
    names: Vec<String>,
    /// Their library, if a name is in several: S, P, O or R
    #[arg(long, value_name = "LETTER")]
    library: Option<Library>,
    /// Punch each as a deck of 96-column cards, from COPY to CEND
    #[arg(long)]
    cards: bool,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A folder for a file each: NAME.src, NAME.proc, NAME.load or NAME.obj
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    dir: Option<PathBuf>,
}

impl Get {
    pub(super) fn run(self) -> Outcome {
        let pack = super::read(&self.file)?;
        let chosen = match self.names[..] {
            [] => super::entries(&pack, self.library)?,
            _ => super::choose(&pack, &self.file, &self.names, self.library)?,
        };
        let mut members = pack.members(|entry| chosen.contains(entry))?;
        members.sort_by_cached_key(|(entry, _)| chosen.iter().position(|asked| asked == entry));
        let contents = members
            .iter()
            .map(|(entry, member)| self.content(entry, member));
        let contents: Vec<_> = contents.collect::<Outcome<_>>()?;
        if let Err(damage) = pack.check() {
            output::warning(damage);
        }
        let entries: Vec<_> = members.into_iter().map(|(entry, _)| entry).collect();
        match &self.dir {
            Some(folder) => self.write_each(folder, &entries, &contents),
            None => self.write_joined(&entries, &contents.concat()),
        }
    }

    fn content(&self, entry: &Entry, member: &Member) -> Outcome<Vec<u8>> {
        let file = self.file.display();
        if !self.cards {
            return member
                .to_file()
                .map_err(|error| Failure::in_file(file, error));
        }
        let deck = punched::punch_member(member, entry.retain());
        let deck = deck.map_err(|error| Failure::in_file(file, error))?;
        Ok(Format::COLUMNS_96.to_text(deck).into_bytes())
    }

    fn write_each(&self, folder: &Path, entries: &[Entry], contents: &[Vec<u8>]) -> Outcome {
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::in_file(folder.display(), error))?;
        for (entry, content) in entries.iter().zip(contents) {
            store::write(store::inside(folder, &self.file_name(entry))?, content)?;
        }
        Ok(())
    }

    fn file_name(&self, entry: &Entry) -> String {
        let kind = match entry.library {
            Library::Source => "src",
            Library::Procedure => "proc",
            Library::Load => "load",
            Library::Object => "obj",
        };
        let name = entry
            .name
            .replace('%', "%25")
            .replace('/', "%2F")
            .replace(':', "%3A");
        format!("{name}.{kind}{}", if self.cards { ".cards" } else { "" })
    }

    fn write_joined(&self, entries: &[Entry], content: &[u8]) -> Outcome {
        let all_objects = entries.iter().all(|entry| entry.library == Library::Object);
        if entries.len() > 1 && !self.cards && !all_objects {
            let reason = "only object modules and decks can share a file; use --dir or --cards";
            return Err(Failure::Usage(reason.to_owned()));
        }
        let is_text = self.cards || entries.iter().all(|entry| entry.library.is_text());
        match &self.output {
            Some(file) if is_same_file(file, &self.file) => Err(Failure::Usage(format!(
                "{} is the pack itself",
                file.display()
            ))),
            Some(file) => Ok(store::write(file, content)?),
            None if !is_text && io::stdout().is_terminal() => Err(Failure::Usage(
                "a module is not text; name a file with -o".to_owned(),
            )),
            None => output::bytes(content),
        }
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
