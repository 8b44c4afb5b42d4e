//! `lommon s3 pack put`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use lommon_s3::library::{Error, Fault, Library, Offered, Pack, Retain};

use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Args)]
pub(crate) struct Put {
    /// The pack
    file: PathBuf,
    /// Load modules, object modules, punched decks, or text that is named after its file
    #[arg(value_name = "MEMBER", required = true)]
    members: Vec<PathBuf>,
    /// T temporary, P permanent, or R to replace a permanent member [default: what a deck's COPY card says, or P]
    #[arg(long, value_name = "CODE", value_parser = parse_retain)]
    retain: Option<Retain>,
    /// The library for text: S source or P procedure [default: P if it starts with OCL, or S]
    #[arg(long, value_name = "LETTER")]
    library: Option<Library>,
    /// Another name for the member, if there is only one
    #[arg(long)]
    name: Option<String>,
}

impl Put {
    pub(super) fn run(self) -> Outcome {
        let mut offered = Vec::new();
        for file in &self.members {
            offered.extend(self.read(file)?);
        }
        match (&self.name, &mut offered[..]) {
            (None, _) => {}
            (Some(name), [only]) => only.member = only.member.clone().named(&name.to_uppercase()),
            (Some(_), _) => {
                let count = offered.len();
                return Err(Failure::Usage(format!(
                    "--name is for one member, and there are {count}"
                )));
            }
        }
        let retain = |offer: &Offered| self.retain.or(offer.retain).unwrap_or(Retain::Permanent);
        let mut dropped = Vec::new();
        super::change(&self.file, |pack| {
            let mut names = member_names(pack)?;
            let members = offered.iter().map(|offer| &offer.member);
            names.extend(members.map(|member| (member.library(), member.name().to_owned())));
            pack.put(offered.iter().map(|offer| (&offer.member, retain(offer))))
                .map_err(with_hint)?;
            dropped.extend(names.difference(&member_names(pack)?).cloned());
            Ok(())
        })?;
        for (library, name) in dropped {
            output::warning(format_args!(
                "the temporary {library} {name} was deleted, as a permanent module came after it"
            ));
        }
        Ok(())
    }

    fn read(&self, file: &Path) -> Outcome<Vec<Offered>> {
        let input = files::read(Some(file))?;
        let offered = Offered::read(&input.name, &input.bytes, self.library)?;
        let mut libraries = offered.iter().map(|offer| offer.member.library());
        if let Some(asked) = self.library
            && let Some(found) = libraries.find(|&found| found != asked)
        {
            let cause = format!("holds a member for library {found}, not {asked}");
            return Err(Failure::in_file(input.name, cause));
        }
        Ok(offered)
    }
}

fn member_names(pack: &Pack) -> Outcome<BTreeSet<(Library, String)>> {
    let entries = pack.listing()?.entries.into_iter();
    Ok(entries.map(|entry| (entry.library, entry.name)).collect())
}

fn with_hint(error: Error) -> Failure {
    let hint = match error.fault() {
        Fault::Duplicate(..) => " (--retain R)",
        Fault::BadName(_) => "; give another with --name",
        _ => "",
    };
    Failure::new(format_args!(
        "{error}{hint} [halt {}]",
        error.halt().trim_end()
    ))
}

fn parse_retain(code: &str) -> Result<Retain, &'static str> {
    Retain::from_word(&code.to_uppercase()).ok_or("expected T, P or R")
}
