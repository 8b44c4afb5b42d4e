//! CORGZ: makes the pack on SYS002 a SYSRES with all or some of the members (section 7).

use std::collections::HashSet;

use lommon_media::ckd::Volume;
use lommon_specs::dos::corgz::{GRAMMAR, Statement};
use lommon_specs::dos::{SYSTEM_PHASE_PREFIX, corgz_messages as messages};

use super::allocation::{Refusals, resized};
use super::select::Selection;
use super::{Run, Syntax, status_report};
use crate::sysres::{Error, Library, Sysres};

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
    other: messages::not_copied,
};

/// Of the label cylinder, only the standard labels are copied.
const LABEL_TRACKS: u16 = 1;

pub(super) fn run(
    run: &mut Run<'_>,
    sysres: &Sysres<&mut Volume>,
    target: Option<&mut Volume>,
    date: &str,
) -> Result<(), Error> {
    let Some(target) = target else {
        run.refuse(messages::no_target(), None);
        return Ok(());
    };
    let directories = sysres.directories()?;
    let (mut layout, mut has_copied) = (sysres.layout()?, false);
    let mut wanted = Library::ALL.map(|_| HashSet::new());
    while let Some((statement, card)) = run.statement(&SYNTAX) {
        match &statement {
            Statement::Alloc(_) if has_copied => {
                run.refuse(messages::late_allocation(), Some(card))
            }
            Statement::Alloc(alloc) => layout = resized(layout, &alloc.sizes),
            _ => has_copied = true,
        }
        let selections = selections(&statement).unwrap_or_else(|cause| {
            run.refuse(messages::invalid_operand(cause), Some(card));
            Vec::new()
        });
        for (library, selection) in selections {
            let directory = &directories[library as usize];
            match selection.names(directory) {
                Ok(names) => wanted[library as usize].extend(names),
                Err(name) => {
                    let hint = run.hint(name, directory);
                    run.refuse(messages::not_in_library(name, hint), Some(card));
                }
            }
        }
    }
    if run.printout.failed {
        run.refuse(messages::not_copied("a statement was refused"), None);
        return Ok(());
    }

    let is_wanted = |library: Library, name: &str| {
        wanted[library as usize].contains(name)
            || (library == Library::CoreImage && name.starts_with(SYSTEM_PHASE_PREFIX))
    };
    match sysres.copy_onto(target.clone(), &layout, is_wanted, LABEL_TRACKS) {
        Ok(copy) => {
            *target = copy;
            run.printout
                .printed
                .extend(status_report(&Sysres::open(target)?, date)?);
        }
        Err(error) => run.refuse(REFUSALS.message(error), None),
    }
    Ok(())
}

fn selections(statement: &Statement) -> Result<Vec<(Library, Selection)>, String> {
    use Library::{CoreImage, Relocatable, Source};
    let (library, selections) = match statement {
        Statement::Copy(_) => return Ok(Library::ALL.map(|it| (it, Selection::all())).into()),
        Statement::Copyc(it) => (CoreImage, Selection::members(CoreImage, &it.phases)?),
        Statement::Copyr(it) => (Relocatable, Selection::members(Relocatable, &it.modules)?),
        Statement::Copys(it) => (Source, Selection::books(&it.books)?),
        _ => return Ok(Vec::new()),
    };
    Ok(selections.into_iter().map(|it| (library, it)).collect())
}
