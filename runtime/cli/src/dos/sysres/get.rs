//! `lommon dos sysres get`.

use std::path::PathBuf;

use lommon_dos::sysres::{self, Library, Sysres};
use lommon_field::suggest;
use lommon_media::cards::Format;
use lommon_media::ckd::Volume;
use lommon_media::store;

use super::{book_name, parse};
use crate::failure::{Failure, Outcome};
use crate::files;

#[derive(clap::Args)]
pub(crate) struct Get {
    /// The pack
    file: PathBuf,
    /// A module, written as an object deck; or a book such as A.NAME, written as text
    name: String,
    /// NAME is a phase, written as the bytes that it loads
    #[arg(long)]
    phase: bool,
    /// The file to write; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Get {
    pub(super) fn run(self) -> Outcome {
        let input = files::read(Some(&self.file))?;
        let sysres = parse(&input.name, &input.bytes)?;
        let in_file = |error| Failure::in_file(&input.name, error);
        let name = self.name.to_uppercase();
        let (library, content) = self.read(&sysres, &name).map_err(in_file)?;
        if let Some(content) = content {
            return Ok(store::write(&self.output, &content)?);
        }
        let entries = sysres.entries(library).map_err(in_file)?;
        let hint = suggest::hint(&name, entries.iter().map(|entry| entry.name.as_str()));
        let cause = format!("the {library} library has no `{name}`{hint}");
        Err(Failure::in_file(&input.name, cause))
    }

    fn read(
        &self,
        sysres: &Sysres<Volume>,
        name: &str,
    ) -> Result<(Library, Option<Vec<u8>>), sysres::Error> {
        Ok(match book_name(name) {
            _ if self.phase => (
                Library::CoreImage,
                sysres.phase(name)?.map(|phase| phase.text),
            ),
            Some((sublibrary, name)) => {
                let text = sysres
                    .book(sublibrary, name)?
                    .map(|it| Format::COLUMNS_80.to_text(it));
                (Library::Source, text.map(String::into_bytes))
            }
            None => (
                Library::Relocatable,
                sysres.module(name)?.map(|cards| cards.concat()),
            ),
        })
    }
}
