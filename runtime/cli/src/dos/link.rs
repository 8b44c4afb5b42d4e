//! `lommon dos link`.

use std::fs;
use std::path::{Path, PathBuf};

use lommon_dos::link::{self, Linked, Modules, Options};
use lommon_dos::sysres::Phase;
use lommon_field::hex;
use lommon_media::date;
use lommon_s360::object;
use serde_json::{Value, json};

use super::sysres;
use crate::failure::{Failure, Outcome};
use crate::machine::parse_address;
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Link object decks into phases, and print the map
    Link(Link),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Link(link) = self;
        output::json_on_failure(link.json, to_json(&[]), link.run())
    }
}

#[derive(clap::Args)]
pub(crate) struct Link {
    /// Control statements, object decks or a whole job, read in this order [default: standard input]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Where INCLUDE and AUTOLINK look for modules: a folder of decks, one deck, or a SYSRES
    #[arg(long, value_name = "DIR")]
    library: Vec<PathBuf>,
    /// Where the supervisor ends [default: 2000]
    #[arg(long, value_name = "HEX", value_parser = parse_address)]
    origin: Option<u32>,
    /// Where the partition F1 starts, for ACTION F1
    #[arg(long, value_name = "HEX", value_parser = parse_address)]
    f1: Option<u32>,
    /// Where the partition F2 starts, for ACTION F2
    #[arg(long, value_name = "HEX", value_parser = parse_address)]
    f2: Option<u32>,
    /// Print the phases and messages as one JSON value
    #[arg(long)]
    json: bool,
}

impl Link {
    fn run(&self) -> Outcome {
        let mut options = Options::default();
        options.origin = self.origin.unwrap_or(options.origin);
        options.foreground = [self.f1, self.f2];
        options.date = date::now()?.slashed();
        let mut library = Modules::default();
        for path in &self.library {
            add_library(&mut library, path)?;
        }
        let (mut links, mut listing) = (Vec::new(), Vec::new());
        let cards = sysres::read_cards(&self.inputs)?;
        if let ([], Some(path)) = (&cards[..], self.inputs.first()) {
            return Err(Failure::in_file(path.display(), "it holds no cards"));
        }
        for job in link::split_job(cards)? {
            let linked = link::link(&job.syslnk, &library, &options);
            options.job = job.name;
            listing.extend(linked.listing(&options));
            links.push(linked);
        }
        match self.json {
            true => output::json(&to_json(&links))?,
            false => sysres::print(&listing)?,
        }
        report(&links)
    }
}

/// In a folder, files that are no object decks are passed over.
fn add_library(library: &mut Modules, path: &Path) -> Outcome {
    if !path.is_dir() {
        let input = files::read(Some(path))?;
        if object::is_deck(&input.bytes) && !sysres::is_pack(&input.bytes) {
            return Ok(library.add_deck(&input.name, &input.bytes)?);
        }
        let sysres = sysres::parse(&input.name, &input.bytes)?;
        let added = library.add_sysres(&sysres);
        return added.map_err(|error| Failure::in_file(&input.name, error));
    }
    let paths = fs::read_dir(path).and_then(|entries| entries.map(|it| Ok(it?.path())).collect());
    let mut paths: Vec<_> = paths.map_err(|error| Failure::in_file(path.display(), error))?;
    paths.sort();
    for path in paths.iter().filter(|path| path.is_file()) {
        let input = files::read_bytes(path)?;
        if !sysres::is_pack(&input.bytes) && object::is_deck(&input.bytes) {
            library.add_deck(&input.name, &input.bytes)?;
        }
    }
    Ok(())
}

fn report(links: &[Linked]) -> Outcome {
    for linked in links {
        linked.messages.iter().for_each(output::error);
        linked.warnings.iter().for_each(output::warning);
    }
    match links.iter().all(|linked| linked.messages.is_empty()) {
        true => Ok(()),
        false => Err(Failure::Reported),
    }
}

fn to_json(links: &[Linked]) -> Value {
    let phases = links.iter().flat_map(|linked| &linked.phases);
    let messages = links
        .iter()
        .flat_map(|linked| &linked.messages)
        .map(|message| {
            let place = message.place.as_ref().map(ToString::to_string);
            json!({"id": message.id, "text": message.text, "place": place})
        });
    json!({
        "phases": phases.map(phase_json).collect::<Value>(),
        "messages": messages.collect::<Value>(),
        "warnings": links.iter().flat_map(|it| it.warnings.clone()).collect::<Value>(),
        "unresolved": links.iter().flat_map(|it| it.unresolved.clone()).collect::<Value>(),
    })
}

fn phase_json(phase: &Phase) -> Value {
    json!({
        "name": phase.name,
        "low": phase.address,
        "high": phase.address as usize + phase.text.len() - 1,
        "entry": phase.entry,
        "text": hex::encode(&phase.text),
    })
}
