//! `lommon dos sysres`.

mod get;
mod put;

use std::path::{Path, PathBuf};

use lommon_dos::Printout;
use lommon_dos::librarian::{self, Program, Step};
use lommon_dos::sysres::{self, Entry, Layout, Library, Sysres};
use lommon_media::cards::{Card, Format, Place};
use lommon_media::ckd::Volume;
use lommon_media::{date, store};
use lommon_s360::object;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Make, list and change a system residence pack and its libraries
    #[command(subcommand)]
    Sysres(Action),
}

#[derive(clap::Subcommand)]
pub(crate) enum Action {
    /// Make a pack with empty libraries
    Init {
        /// The pack to make: a Hercules image of a 2311
        file: PathBuf,
        /// Other sizes, as on an ALLOC statement [default: CL=60(10),RL=50(10),SL=50(10)]
        #[arg(long, value_name = "SIZES")]
        alloc: Option<String>,
        /// Replace the file if it exists
        #[arg(long)]
        force: bool,
    },
    /// Print the status report and the directories
    List {
        /// The pack
        file: PathBuf,
        /// Print the members as one JSON value
        #[arg(long)]
        json: bool,
    },
    /// Catalog object decks, or a file of source statements
    Put(put::Put),
    /// Copy out a module, a book or a phase
    Get(get::Get),
    /// Carry out MAINT's statements, with no job control around them
    Maintain {
        /// The pack
        file: PathBuf,
        /// Statements and their decks, read in this order [default: standard input]
        #[arg(value_name = "INPUT")]
        inputs: Vec<PathBuf>,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Sysres(action) = self;
        match action {
            Action::Init { file, alloc, force } => init(&file, alloc.as_deref(), force),
            Action::List { file, json } => {
                output::json_on_failure(json, json!({}), list(&file, json))
            }
            Action::Put(put) => put.run(),
            Action::Get(get) => get.run(),
            Action::Maintain { file, inputs } => maintain(&file, &read_cards(&inputs)?),
        }
    }
}

fn init(file: &Path, sizes: Option<&str>, force: bool) -> Outcome {
    let mut volume = sysres::format(&Layout::default())?;
    if let Some(sizes) = sizes {
        let card =
            Format::COLUMNS_80.card(&format!(" ALLOC {sizes}"), Place::line("--alloc", 1))?;
        if let Some(message) = run_maint(&mut volume, &[card])?.messages.first() {
            return Err(Failure::Usage(format!("--alloc: {}", message.text)));
        }
    }
    if force {
        return Ok(store::write(file, &volume.to_bytes())?);
    }
    store::create(file, &volume.to_bytes()).map_err(|error| match error.cause {
        store::Cause::Exists => Failure::new(format_args!(
            "{error}; --force replaces it, and all that it holds"
        )),
        _ => error.into(),
    })
}

fn list(file: &Path, as_json: bool) -> Outcome {
    let input = files::read(Some(file))?;
    let sysres = parse(&input.name, &input.bytes)?;
    let in_file = |error| Failure::in_file(&input.name, error);
    if as_json {
        let mut value = json!({"serial": sysres.serial()});
        for (key, library) in ["phases", "modules", "books"].into_iter().zip(Library::ALL) {
            let entries = sysres.entries(library).map_err(in_file)?;
            value[key] = entries.iter().map(|it| entry_json(library, it)).collect();
        }
        return output::json(&value);
    }
    let mut lines = librarian::status_report(&sysres, &date::now()?.slashed()).map_err(in_file)?;
    for library in Library::ALL {
        lines.extend(librarian::directory_listing(&sysres, library).map_err(in_file)?);
    }
    print(&lines)
}

fn entry_json(library: Library, entry: &Entry) -> Value {
    let mut value = json!({"name": entry.name, "blocks": entry.blocks});
    if library == Library::CoreImage {
        value["low"] = entry.address.into();
        value["entry"] = entry.entry.into();
    }
    value
}

fn maintain(file: &Path, cards: &[Card]) -> Outcome {
    let printout = change(file, |volume| run_maint(volume, cards))?;
    let printed = print(&printout.printed);
    if printout.failed {
        printout.messages.iter().for_each(output::error);
        return Err(Failure::Reported);
    }
    printout.messages.iter().for_each(output::warning);
    printed
}

fn run_maint(sysres: &mut Volume, cards: &[Card]) -> Outcome<Printout> {
    let date = date::now()?.slashed();
    Ok(Program::Maint.run(Step::new(cards, sysres, &date)))
}

/// Holds the pack's file while `change` runs, and then replaces it in one step.
fn change<T>(file: &Path, change: impl FnOnce(&mut Volume) -> Outcome<T>) -> Outcome<T> {
    let mut locked = store::Locked::open(file)?;
    let before = parse(&file.display().to_string(), &locked.read()?)?;
    let mut volume = before.volume().clone();
    let result = change(&mut volume)?;
    if volume != *before.volume() {
        locked.replace(&volume.to_bytes())?;
    }
    Ok(result)
}

/// The cards of these files, or of standard input if there are none.
pub(super) fn read_cards(paths: &[PathBuf]) -> Outcome<Vec<Card>> {
    let mut cards = Vec::new();
    let named = paths.iter().map(|path| Some(path.as_path()));
    for path in named.chain(paths.is_empty().then_some(None)) {
        let input = files::read(path)?;
        cards.extend(object::read_cards(&input.name, &input.bytes)?);
    }
    Ok(cards)
}

pub(super) fn is_pack(bytes: &[u8]) -> bool {
    Volume::parse(bytes).is_ok()
}

pub(super) fn parse(file: &str, bytes: &[u8]) -> Outcome<Sysres<Volume>> {
    let volume = Volume::parse(bytes).map_err(|error| Failure::in_file(file, error))?;
    Sysres::open(volume).map_err(|error| Failure::in_file(file, error))
}

/// A book's sublibrary and name, from `A.NAME`.
fn book_name(full_name: &str) -> Option<(char, &str)> {
    let (sublibrary, name) = full_name.split_once('.')?;
    Some((sublibrary.parse().ok()?, name))
}

/// Prints a program's lines, with an empty line where a later page starts.
pub(super) fn print(lines: &[String]) -> Outcome {
    let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    output::text(text.trim_start_matches('\x0C').replace('\x0C', "\n"))
}
