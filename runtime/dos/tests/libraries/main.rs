//! SYSRES and the librarian programs, through the library's interface.

mod model;
mod programs;
mod residence;

use lommon_dos::librarian::{Program, Step};
use lommon_dos::sysres::{self, Layout, Library, Phase, Size, Sysres};
use lommon_dos::{CardImage, Printout};
use lommon_media::cards::{Card, Format, Place};
use lommon_media::ckd::Volume;
use lommon_s360::object::{EsdKind, Module, Symbol, Text};

/// A pack whose libraries have these cylinders and directory tracks.
fn pack(sizes: [(u16, u16); 3]) -> Volume {
    let mut layout = Layout::default();
    for (library, (cylinders, directory_tracks)) in Library::ALL.into_iter().zip(sizes) {
        layout.set_size(
            library,
            Size {
                cylinders,
                directory_tracks,
            },
        );
    }
    sysres::format(&layout).unwrap()
}

fn small_pack() -> Volume {
    pack([(1, 1); 3])
}

fn images(text: &str) -> Vec<CardImage> {
    let cards = Format::COLUMNS_80.read("test", text.as_bytes()).unwrap();
    cards
        .iter()
        .map(|card| card.bytes().try_into().unwrap())
        .collect()
}

fn cards(images: &[CardImage]) -> Vec<Card> {
    let card =
        |(image, number): (&CardImage, _)| Card::new(image.to_vec(), Place::line("test", number));
    images.iter().zip(1..).map(card).collect()
}

fn run_deck(program: Program, sysres: &mut Volume, deck: &[CardImage]) -> Printout {
    program.run(Step::new(&cards(deck), sysres, "11/23/66"))
}

fn run(program: Program, sysres: &mut Volume, text: &str) -> Printout {
    run_deck(program, sysres, &images(text))
}

fn ids(printout: &Printout) -> Vec<&str> {
    printout.messages.iter().map(|message| message.id).collect()
}

fn names(volume: &Volume, library: Library) -> Vec<String> {
    let entries = Sysres::open(volume).unwrap().entries(library).unwrap();
    entries.into_iter().map(|entry| entry.name).collect()
}

fn phase(name: &str, text: Vec<u8>) -> Phase {
    Phase::new(name, 0x2000, 0x2004, text)
}

/// A module of one section that holds `bytes`.
fn module(name: &str, bytes: &[u8]) -> Vec<CardImage> {
    let mut module = Module::default();
    let mut section = Symbol::new(name, EsdKind::SECTION, 1);
    section.length = bytes.len() as u32;
    module.symbols.push(section);
    module.text.push(Text::new(1, 0, bytes.to_vec()));
    module.to_bytes().unwrap().as_chunks().0.to_vec()
}

fn catalr(name: &str, bytes: &[u8]) -> Vec<CardImage> {
    [images(&format!(" CATALR {name}")), module(name, bytes)].concat()
}
