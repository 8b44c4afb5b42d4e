//! The Update section, which also inserts EB phases.

use std::collections::HashMap;

use lommon_specs::s3::{HeaderCard, HeaderKind, UpdateType, audit_trail};

use super::card::{IDS, Kind, Known};
use super::sequence::check_order;
use super::{File, Mfcu, Run, Stacker};
use crate::card_system::Error;

/// What a component's header says of the levels of its modules.
#[derive(Clone, Copy)]
enum Levels {
    New,
    Same,
}

/// Applies each module of the update file.
pub(super) fn apply(mfcu: &mut Mfcu, run: Run) -> Result<(), Error> {
    let mut components = HashMap::new();
    let mut previous: Option<Known> = None;
    while let Some(card) = mfcu.peek(File::Update)? {
        if run == Run::Update && (card.kind == Kind::PtfHeader || card.is_ptf()) {
            mfcu.result.note_ptf(&card, audit_trail::ptf_not_applied);
            mfcu.feed(File::Update, Stacker::Ptfs);
        } else if card.kind != Kind::Header {
            return Err(card.halt(HeaderCard::SEQUENCE, "expected a header card, number 000"));
        } else if card.is_user_phase() {
            insert_user_phase(mfcu, &card)?;
        } else if run == Run::EbInsert {
            return Err(card.halt(
                IDS,
                format_args!("an EB insert run cannot take {}", card.ids()),
            ));
        } else {
            let same_program = |last: &Known| last.header().program() == card.header().program();
            match previous.replace(card.clone()).filter(same_program) {
                Some(previous) => check_order(&previous, &card)?,
                None => components.clear(),
            }
            let levels = levels_for(&card, &mut components)?;
            update_module(mfcu, &card, levels)?;
        }
    }
    Ok(())
}

fn levels_for(card: &Known, components: &mut HashMap<String, Levels>) -> Result<Levels, Error> {
    let header = card.header();
    let id = header.component().to_string();
    let is_component = header.kind() == HeaderKind::COMPONENT;
    let levels = match (header.update_type(), is_component) {
        (UpdateType::CHANGE | UpdateType::REPLACE, true) => Levels::New,
        (UpdateType::CHANGE_AT_LEVEL | UpdateType::REPLACE_AT_LEVEL, true) => Levels::Same,
        (UpdateType::CHANGE | UpdateType::REPLACE, false) => {
            *components.get(&id).ok_or_else(|| {
                let cause = format_args!(
                    "the update file has no header for component {id} before this module"
                );
                card.halt(HeaderCard::COMPONENT, cause)
            })?
        }
        _ => {
            let cause =
                "the update type is 0 to 3 on a component header, and 0 or 1 on a module header";
            return Err(card.halt(HeaderCard::UPDATE_TYPE, cause));
        }
    };
    components.insert(id, levels);
    Ok(levels)
}

fn update_module(mfcu: &mut Mfcu, card: &Known, levels: Levels) -> Result<(), Error> {
    let is_whole = matches!(
        card.header().update_type(),
        UpdateType::REPLACE | UpdateType::REPLACE_AT_LEVEL
    );
    match (find_module(mfcu, card)?, is_whole) {
        (None, true) => add_module(mfcu, card),
        (None, false) => Err(card.halt(
            IDS,
            format_args!("the program deck has no {} to change", card.ids()),
        )),
        (Some(old), true) => {
            check_level(&old, card, levels, true)?;
            let ptfs = remove_module(mfcu, &old)?;
            mfcu.keep(File::Update, card)?;
            mfcu.result.note(audit_trail::module_replaced());
            ptfs.iter()
                .for_each(|ptf| mfcu.result.note_ptf(ptf, audit_trail::ptf_deleted));
            finish_module(mfcu, File::Update)
        }
        (Some(old), false) => change_module(mfcu, &old, card, levels),
    }
}

/// Lets the program deck through up to the place of an update's module, and gives the header of
/// the module that is there now.
fn find_module(mfcu: &mut Mfcu, card: &Known) -> Result<Option<Known>, Error> {
    let program = card.header().program();
    let in_program = |old: &Known| old.header().program() == program;
    if mfcu.check.latest_of(program).is_none() && !mfcu.has_ahead(in_program) {
        let cause = format_args!(
            "this update is for program {program}, which is not in the rest of the program file"
        );
        return Err(card.halt(HeaderCard::PROGRAM, cause));
    }
    while let Some(old) = mfcu.peek(File::Program)? {
        let reached = mfcu.check.latest_of(program).is_some();
        let is_ours = in_program(&old) || reached && old.is_user_phase();
        if old.kind == Kind::Header && is_ours && old.module_id() >= card.module_id() {
            let is_there = old.module_id() == card.module_id();
            if is_there && !old.shares_module_with(card) {
                return Err(card.halt(
                    IDS,
                    format_args!("in the program deck this is {}", old.ids()),
                ));
            }
            return Ok(is_there.then_some(old));
        } else if old.kind == Kind::Header && reached && !is_ours {
            break;
        }
        mfcu.keep(File::Program, &old)?;
        finish_module(mfcu, File::Program)?;
    }
    Ok(None)
}

fn check_level(old: &Known, new: &Known, levels: Levels, changed: bool) -> Result<(), Error> {
    let (was, is) = (old.view().level(), new.view().level());
    let rule = match levels {
        Levels::New if is.as_bytes() > was.as_bytes() || is == was && !changed => return Ok(()),
        Levels::Same if is == was => return Ok(()),
        Levels::New => "update types 0 and 1 need a new, higher one",
        Levels::Same => "update types 2 and 3 must keep it",
    };
    let cause = format_args!("the modification level is {is}; the module has {was}, and {rule}");
    Err(new.halt(HeaderCard::LEVEL, cause))
}

/// Merges the update's cards into a module. An update with no end card keeps the old one.
fn change_module(
    mfcu: &mut Mfcu,
    old: &Known,
    header: &Known,
    levels: Levels,
) -> Result<(), Error> {
    check_level(old, header, levels, false)?;
    mfcu.keep(File::Update, header)?;
    mfcu.feed(File::Program, Stacker::Replaced);
    mfcu.result
        .note(audit_trail::card_replaced(header.view().sequence()));
    while mfcu.check.open_module().is_some()
        && let Some(card) = mfcu.peek(File::Update)?
        && matches!(card.kind, Kind::Numbered | Kind::End)
    {
        if !card.shares_module_with(header) {
            return Err(card.halt(
                IDS,
                format_args!(
                    "a card of {} follows the header of {}",
                    card.ids(),
                    header.ids()
                ),
            ));
        }
        check_level(old, header, levels, card.kind == Kind::Numbered)?;
        mfcu.merge(&card)?;
    }
    finish_module(mfcu, File::Program)
}

/// Takes a module out of the program deck, and gives the PTFs that it had.
fn remove_module(mfcu: &mut Mfcu, header: &Known) -> Result<Vec<Known>, Error> {
    let mut ptfs = Vec::new();
    mfcu.feed(File::Program, Stacker::Replaced);
    while let Some(card) = mfcu.peek(File::Program)?
        && card.kind != Kind::Header
        && card.shares_module_with(header)
    {
        let stacker = if card.is_ptf() {
            Stacker::Ptfs
        } else {
            Stacker::Replaced
        };
        mfcu.feed(File::Program, stacker);
        ptfs.extend(Some(card).filter(Known::is_ptf));
    }
    Ok(ptfs)
}

/// Puts an EB phase after those that the compiler has.
fn insert_user_phase(mfcu: &mut Mfcu, card: &Known) -> Result<(), Error> {
    while let Some(old) = mfcu.peek(File::Program)? {
        let in_compiler = mfcu.check.component_of(card).is_some();
        let same_program = mfcu.check.latest_of(old.header().program()).is_some();
        let precedes = old.is_user_phase() || same_program && old.module_id() <= card.module_id();
        if old.kind == Kind::Header && in_compiler && !precedes {
            break;
        }
        mfcu.keep(File::Program, &old)?;
        finish_module(mfcu, File::Program)?;
    }
    if mfcu.check.component_of(card).is_none() {
        let id = card.view().component();
        let cause = format_args!("the program deck has no component {id}, the RPG II compiler");
        return Err(card.halt(HeaderCard::COMPONENT, cause));
    }
    add_module(mfcu, card)
}

fn add_module(mfcu: &mut Mfcu, header: &Known) -> Result<(), Error> {
    mfcu.keep(File::Update, header)?;
    mfcu.result.note(audit_trail::module_added());
    finish_module(mfcu, File::Update)
}

/// Takes the rest of the module that is going through from one file.
fn finish_module(mfcu: &mut Mfcu, file: File) -> Result<(), Error> {
    while mfcu.check.open_module().is_some() {
        match mfcu.peek(file)? {
            Some(card) => mfcu.keep(file, &card)?,
            None => return mfcu.finish(),
        }
    }
    Ok(())
}
