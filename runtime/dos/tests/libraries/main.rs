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
    program.run(Step {
        cards: &cards(deck),
        sysres,
        target: None,
        date: "11/23/66",
    })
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
    Phase {
        name: name.to_owned(),
        address: 0x2000,
        entry: 0x2004,
        text,
    }
}

/// A module of one section that holds `bytes`.
fn module(name: &str, bytes: &[u8]) -> Vec<CardImage> {
    let mut module = Module::default();
    module.symbols.push(Symbol {
        name: name.to_owned(),
        kind: EsdKind::SECTION,
        id: 1,
        address: 0,
        length: bytes.len() as u32,
    });
    module.text.push(Text {
        section: 1,
        address: 0,
        bytes: bytes.to_vec(),
    });
    module.to_bytes().unwrap().as_chunks().0.to_vec()
}

fn catalr(name: &str, bytes: &[u8]) -> Vec<CardImage> {
    [images(&format!(" CATALR {name}")), module(name, bytes)].concat()
}
