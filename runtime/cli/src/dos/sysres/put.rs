//! `lommon dos sysres put`.

use std::path::PathBuf;

use lommon_dos::CardImage;
use lommon_dos::link::Modules;
use lommon_dos::sysres::{self, Sysres};
use lommon_media::cards::Card;
use lommon_media::ckd::Volume;

use super::{book_name, change, read_cards};
use crate::failure::{Failure, Outcome};
use crate::files;

#[derive(clap::Args)]
pub(crate) struct Put {
    /// The pack
    file: PathBuf,
    /// Object decks. A module has the name on its CATALR card, or else that of its first section
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Catalog the input as this book of the source statement library
    #[arg(long, value_name = "A.NAME")]
    book: Option<String>,
}

impl Put {
    pub(super) fn run(self) -> Outcome {
        let Some(full_name) = self.book.as_ref().map(|name| name.to_uppercase()) else {
            let modules = self.modules()?;
            let decks = modules.decks().map(|(name, cards)| (name, images(cards)));
            return self.change(|sysres| sysres.catalog_modules(decks));
        };
        let (sublibrary, name) = book_name(&full_name).ok_or_else(|| {
            Failure::Usage("--book takes a sublibrary's letter, a point and a name".to_owned())
        })?;
        let cards = images(&read_cards(&self.inputs)?);
        self.change(|sysres| sysres.catalog_book(sublibrary, name, &cards))
    }

    fn change(
        &self,
        catalog: impl FnOnce(&mut Sysres<&mut Volume>) -> Result<(), sysres::Error>,
    ) -> Outcome {
        change(&self.file, |volume| {
            let cataloged = Sysres::open(volume).and_then(|mut sysres| catalog(&mut sysres));
            cataloged.map_err(|error| Failure::in_file(self.file.display(), error))
        })
    }

    fn modules(&self) -> Outcome<Modules> {
        let mut modules = Modules::default();
        for path in &self.inputs {
            let (input, before) = (files::read(Some(path))?, modules.count());
            modules.add_deck(&input.name, &input.bytes)?;
            if modules.count() == before {
                let cause = "it holds no object module; for source statements, give --book";
                return Err(Failure::in_file(input.name, cause));
            }
        }
        match modules.decks().count() == modules.count() {
            true => Ok(modules),
            false => Err(Failure::new(
                "a module has no name, or the name of another; put a CATALR card before it",
            )),
        }
    }
}

fn images(cards: &[Card]) -> Vec<CardImage> {
    cards
        .iter()
        .filter_map(|card| card.bytes().try_into().ok())
        .collect()
}
