//! The PTF Insert section.

use std::collections::HashMap;

use lommon_specs::s3::{ProgramCard, PtfHeaderCard};

use super::card::{IDS, Kind, Known};
use super::{File, Mfcu, Stacker};
use crate::card_system::Error;

/// Merges each PTF of the update file into its module.
pub(super) fn insert(mfcu: &mut Mfcu) -> Result<(), Error> {
    // The PTF Header Table.
    let mut headers = HashMap::new();
    while let Some(card) = mfcu.peek(File::Update)? {
        if card.kind == Kind::PtfHeader {
            mfcu.feed(File::Update, Stacker::Ptfs);
            headers.insert(card.ptf_header().component().to_string(), card);
            continue;
        }
        if !card.is_ptf() {
            let cause = "a PTF insert run takes cards with P here and a number from 001";
            return Err(card.halt(ProgramCard::PTF_MARK, cause));
        }
        let id = card.view().component().to_string();
        let header = headers.get(&id).ok_or_else(|| {
            let cause = format_args!("no PTF header for component {id} comes before this card");
            card.halt(ProgramCard::COMPONENT, cause)
        })?;
        enter_module(mfcu, header, &card)?;
        check_level(mfcu, header, &card)?;
        mfcu.merge(&card)?;
    }
    Ok(())
}

/// Lets the program deck through until the module of a PTF has begun.
fn enter_module(mfcu: &mut Mfcu, header: &Known, ptf: &Known) -> Result<(), Error> {
    let program = header.ptf_header().program();
    let in_program = |old: &Known| old.header().program() == program;
    let is_its = |old: &Known| in_program(old) && old.shares_module_with(ptf);
    if mfcu.check.latest_of(program).is_none() && !mfcu.has_ahead(in_program) {
        let cause = format_args!(
            "these PTFs are for program {program}, which is not in the rest of the program file"
        );
        return Err(header.halt(PtfHeaderCard::PROGRAM, cause));
    }
    while !mfcu.check.open_module().is_some_and(is_its) {
        let old = mfcu.peek(File::Program)?.ok_or_else(|| {
            let cause = format_args!(
                "{} is not in the program deck, or this PTF is out of sequence",
                ptf.ids()
            );
            ptf.halt(IDS, cause)
        })?;
        mfcu.keep(File::Program, &old)?;
    }
    Ok(())
}

/// A PTF fits one version and level of its component.
fn check_level(mfcu: &Mfcu, header: &Known, ptf: &Known) -> Result<(), Error> {
    let wanted = header.ptf_header();
    let wanted = (wanted.component_version(), wanted.component_level());
    let found = mfcu.check.component_of(ptf).map(Known::header);
    match found.map(|found| (found.component_version(), found.component_level())) {
        Some(found) if found != wanted => Err(header.halt(
            PtfHeaderCard::COMPONENT_VERSION.start..PtfHeaderCard::COMPONENT_LEVEL.end,
            format_args!(
                "these PTFs are for version {} level {}, and the component is version {} level {}",
                wanted.0, wanted.1, found.0, found.1
            ),
        )),
        _ => Ok(()),
    }
}
