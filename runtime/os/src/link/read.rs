//! From files to object modules and statements.

use lommon_field::statement::Line;
use lommon_media::cards::{Card, Place};
use lommon_s360::object::{self, Item};
use lommon_specs::os::link::{GRAMMAR, Statement};

use super::unit::Unit;
use super::{Error, Fault, Input};
use crate::library;

pub(super) enum Step {
    Module(Unit),
    Statement(Statement, Place),
}

pub(super) fn read(inputs: &[Input]) -> Result<Vec<Step>, Error> {
    let mut steps = Vec::new();
    for Input { name, bytes } in inputs {
        if library::recognises(bytes) {
            return Err(Fault::LibraryAsInput.at(name));
        }
        steps.extend(read_deck(name, bytes)?);
    }
    Ok(steps)
}

pub(super) fn read_deck(file: &str, content: &[u8]) -> Result<Vec<Step>, Error> {
    let mut steps = Vec::new();
    let mut items = object::read(file, content)?.into_iter();
    if items.len() == 0 {
        return Err(Fault::Empty.at(file));
    }
    let mut modules = 0;
    while let Some(item) = items.next() {
        match item {
            Item::Module(module) => {
                modules += 1;
                let place = format!("{file}: module {modules}");
                steps.push(Step::Module(Unit { module, place }));
            }
            Item::Control(card) => steps.extend(statement(&card, &mut items)?),
        }
    }
    Ok(steps)
}

/// The statement that starts on `card`, and may go on in the cards of `rest`.
fn statement(card: &Card, rest: &mut impl Iterator<Item = Item>) -> Result<Option<Step>, Error> {
    let (text, place) = (card.text(), card.place());
    if matches!(GRAMMAR.classify(&text), Line::Blank | Line::Comment) {
        return Ok(None);
    }
    let mut last = place.clone();
    let continuations = rest.map_while(|item| match item {
        Item::Control(card) => {
            last = card.place().clone();
            Some(card.text())
        }
        Item::Module(_) => None,
    });
    match GRAMMAR.parse(place.number(), [text].into_iter().chain(continuations)) {
        Ok(parsed) if matches!(parsed.statement, Statement::EndOfData) => Ok(None),
        Ok(parsed) => Ok(Some(Step::Statement(parsed.statement, place.clone()))),
        Err(error) => {
            let place = if error.line == place.number() {
                place
            } else {
                &last
            };
            Err(Fault::Statement(error.message).at(format!("{place}, column {}", error.column)))
        }
    }
}
