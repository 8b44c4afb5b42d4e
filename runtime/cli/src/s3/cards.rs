//! `lommon s3 cards`.

mod init;
mod logout;
mod maintain;
mod number;

use std::io::Write;
use std::path::{Path, PathBuf};

use lommon_media::cards::{Card, Format};
use lommon_media::store::Writer;
use lommon_s3::punched;

use crate::failure::{Failure, Outcome};
use crate::files;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run the card system's programs
    #[command(subcommand)]
    Cards(Program),
}

#[derive(clap::Subcommand)]
pub(crate) enum Program {
    /// System Initialization: make a storage image from control cards, and punch the W card
    Init(init::Init),
    /// Program Maintenance: check a program deck, or apply updates or PTFs to it
    Maintain(maintain::Maintain),
    /// Device Counter Logout: list the counters in a storage image, and punch the C card
    Logout(logout::Logout),
    /// Give a deck the headers, numbers and self-checks that Program Maintenance needs
    Number(number::Number),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Cards(program) = self;
        match program {
            Program::Init(init) => init.run(),
            Program::Maintain(maintain) => maintain.run(),
            Program::Logout(logout) => logout.run(),
            Program::Number(number) => number.run(),
        }
    }
}

fn read_deck(file: Option<&Path>) -> Outcome<Vec<Card>> {
    let input = files::read(file)?;
    Ok(punched::read_deck(&input.name, &input.bytes)?)
}

fn line(card: impl AsRef<[u8]>) -> String {
    Format::COLUMNS_96.line(card.as_ref())
}

fn stacker_file(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("{number}.cards"))
}

/// Whether writing the stackers would replace this file.
fn is_stacker_file(folder: &Path, file: &Path) -> bool {
    let Ok(file) = file.canonicalize() else {
        return false;
    };
    let mut stackers = (1..=4).flat_map(|number| stacker_file(folder, number).canonicalize());
    stackers.any(|stacker| stacker == file)
}

/// Writes `1.cards` to `4.cards`. None changes until all four are ready.
fn write_stackers(folder: &Path, stackers: [&[impl AsRef<[u8]>]; 4]) -> Outcome {
    std::fs::create_dir_all(folder).map_err(|error| Failure::in_file(folder.display(), error))?;
    let mut writers = Vec::new();
    for (cards, number) in stackers.into_iter().zip(1..) {
        let path = stacker_file(folder, number);
        let mut writer = Writer::create(&path)?;
        let text = Format::COLUMNS_96.to_text(cards);
        let written = writer
            .write_all(text.as_bytes())
            .and_then(|()| writer.flush());
        written.map_err(|error| Failure::in_file(path.display(), error))?;
        writers.push(writer);
    }
    Ok(writers.into_iter().try_for_each(Writer::commit)?)
}
