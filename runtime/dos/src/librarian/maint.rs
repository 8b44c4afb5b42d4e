//! MAINT: catalogs, deletes, renames, condenses and reallocates (section 6).

use lommon_field::Message;
use lommon_field::statement::Line;
use lommon_media::cards::Card;
use lommon_media::ckd::Volume;
use lommon_specs::dos::maint::{Allotment, GRAMMAR, Members, Renaming, Statement};
use lommon_specs::dos::maint_messages as messages;
use lommon_specs::s360::ObjectCardType;

use super::allocation::{Refusals, resized};
use super::select::{self, Selection, book_name};
use super::{Run, Syntax, book_deck, ends_deck, status_report, title};
use crate::CardImage;
use crate::link::{self, object_type};
use crate::printout::image;
use crate::sysres::{Directory, Error, Library, Member, Sysres, book, module};

static SYNTAX: Syntax<Statement> = Syntax {
    grammar: &GRAMMAR,
    invalid_operation: messages::invalid_operation,
    invalid_operand: messages::invalid_operand,
};

static REFUSALS: Refusals = Refusals {
    directory_too_large: messages::directory_too_large,
    directory_too_small: messages::directory_too_small,
    library_too_small: messages::library_too_small,
    exceeds_extent: messages::exceeds_extent,
    other: messages::damaged,
};

/// The directories stay in memory from one statement to the next.
struct Maint<'a, 'r, 'v> {
    run: &'a mut Run<'r>,
    sysres: &'a mut Sysres<&'v mut Volume>,
    directories: Vec<Directory>,
}

pub(super) fn run(
    run: &mut Run<'_>,
    sysres: &mut Sysres<&mut Volume>,
    date: &str,
) -> Result<(), Error> {
    let mut maint = Maint {
        directories: sysres.directories()?,
        run,
        sysres,
    };
    while let Some((statement, card)) = maint.run.statement(&SYNTAX) {
        if let Err(message) = maint.obey(statement, card) {
            maint.run.refuse(message, Some(card));
        }
    }
    maint.write_directories()?;
    sysres.condense_as_needed()?;
    run.printout.printed.extend(status_report(sysres, date)?);
    Ok(())
}

impl Maint<'_, '_, '_> {
    fn obey(&mut self, statement: Statement, card: &Card) -> Result<(), Message> {
        use Library::{CoreImage, Relocatable, Source};
        let members = |library, operands: &[Members]| Selection::members(library, operands);
        let pair = |it: Renaming| (it.old, it.new);
        match statement {
            Statement::Catalr(it) => {
                let cards = module_deck(&mut self.run.cards)?;
                self.catalog(Relocatable, module::member(&it.name, &cards))
            }
            Statement::Catals(it) => {
                let cards = book_deck::read(&mut self.run.cards, &it.book)?;
                self.catalog(Source, book::member(&book_name(&it.book), &cards))
            }
            Statement::Deletc(it) if it.phases.contains(&Members::All) => Err(
                messages::invalid_operand("the core image library cannot be deleted whole"),
            ),
            Statement::Deletc(it) => self.delete(CoreImage, members(CoreImage, &it.phases), card),
            Statement::Deletr(it) => {
                self.delete(Relocatable, members(Relocatable, &it.modules), card)
            }
            Statement::Delets(it) => self.delete(Source, Selection::books(&it.books), card),
            Statement::Renamc(it) => self.rename(CoreImage, it.names.into_iter().map(pair), card),
            Statement::Renamr(it) => self.rename(Relocatable, it.names.into_iter().map(pair), card),
            Statement::Renams(it) => {
                let names = it
                    .names
                    .iter()
                    .map(|it| (book_name(&it.old), book_name(&it.new)));
                self.rename(Source, names, card)
            }
            Statement::Conds(it) => it.libraries.into_iter().try_for_each(|id| {
                let directory = allocated(&mut self.directories, select::library(id))?;
                directory
                    .condense(self.sysres.volume_mut())
                    .map_err(message)
            }),
            Statement::Condl(it) => it.limits.iter().try_for_each(|limit| {
                let directory = allocated(&mut self.directories, select::library(limit.library))?;
                directory.condense_limit = limit.blocks;
                Ok(())
            }),
            Statement::Alloc(it) => self
                .reallocate(&it.sizes)
                .map_err(|error| REFUSALS.message(error)),
            other => Err(messages::invalid_operation(other.verb())),
        }
    }

    fn catalog(&mut self, library: Library, member: Result<Member, Error>) -> Result<(), Message> {
        let directory = &mut self.directories[library as usize];
        let added = member.and_then(|member| directory.add(self.sysres.volume_mut(), &[member]));
        added.map_err(message)
    }

    /// Jobs often delete what they are about to catalog, so a missing member spoils nothing.
    fn delete(
        &mut self,
        library: Library,
        selections: Result<Vec<Selection>, String>,
        card: &Card,
    ) -> Result<(), Message> {
        let directory = allocated(&mut self.directories, library)?;
        for selection in selections.map_err(messages::invalid_operand)? {
            match selection.names(directory) {
                Ok(names) => names.iter().for_each(|name| directory.remove(name)),
                Err(name) => {
                    let hint = self.run.hint(name, directory);
                    self.run
                        .note(messages::not_in_library(name, hint), Some(card));
                }
            }
        }
        Ok(())
    }

    fn rename(
        &mut self,
        library: Library,
        names: impl Iterator<Item = (String, String)>,
        card: &Card,
    ) -> Result<(), Message> {
        let directory = allocated(&mut self.directories, library)?;
        for (old, new) in names {
            if !directory.contains(&old) {
                let hint = self.run.hint(&old, directory);
                self.run
                    .refuse(messages::not_in_library(old, hint), Some(card));
            } else if directory.contains(&new) {
                self.run
                    .refuse(messages::already_in_library(new), Some(card));
            } else {
                directory.rename(&old, &new);
            }
        }
        Ok(())
    }

    fn reallocate(&mut self, sizes: &[Allotment]) -> Result<(), Error> {
        self.write_directories()?;
        let layout = resized(self.sysres.layout()?, sizes);
        self.sysres.reallocate(&layout)?;
        self.directories = self.sysres.directories()?;
        Ok(())
    }

    fn write_directories(&mut self) -> Result<(), Error> {
        let volume = self.sysres.volume_mut();
        self.directories
            .iter()
            .try_for_each(|directory| directory.write(volume))
    }
}

fn allocated(directories: &mut [Directory], library: Library) -> Result<&mut Directory, Message> {
    let directory = Some(&mut directories[library as usize]).filter(|it| it.is_allocated());
    directory.ok_or_else(|| messages::no_library(title(library)))
}

/// Takes a module's statements and object cards, up to its END card.
fn module_deck(cards: &mut &[Card]) -> Result<Vec<CardImage>, Message> {
    let (mut deck, mut stray) = (Vec::new(), None);
    loop {
        let ends_early = |card: &&Card| {
            let is_ours = |text: &str| ends_deck(text) || GRAMMAR.classify(text) == Line::Statement;
            object_type(card).is_none() && is_ours(&card.text())
        };
        let card = cards
            .first()
            .filter(|card| !ends_early(card))
            .ok_or_else(messages::no_end)?;
        *cards = &cards[1..];
        match object_type(card) {
            Some(kind) if kind.name().is_some() => deck.push(image(card.bytes())),
            None if link::is_statement(&card.text()) => deck.push(image(card.bytes())),
            None if GRAMMAR.classify(&card.text()) == Line::Blank => {}
            _ => stray = stray.or(Some(card.place())),
        }
        if object_type(card) == Some(ObjectCardType::END) {
            let cause = |place| format!("{place} is no object card or linkage editor statement");
            return stray.map_or(Ok(deck), |place| Err(messages::invalid_card(cause(place))));
        }
    }
}

fn message(error: Error) -> Message {
    match error {
        Error::NoLibrary(library) => messages::no_library(title(library)),
        Error::DirectoryFull(library) => {
            let cause = "CONDS frees the entries of deleted members, and ALLOC makes it larger";
            messages::directory_full(title(library), cause)
        }
        Error::LibraryFull { library, .. } => messages::library_full(title(library), error),
        Error::BadMember { .. } => messages::invalid_member(error),
        _ => messages::damaged(error),
    }
}
