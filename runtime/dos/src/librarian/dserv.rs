//! DSERV: prints the directories and the status report (section 8).

use std::borrow::Borrow;

use lommon_media::ckd::Volume;
use lommon_specs::dos::dserv::{DsplyDirectories as Which, GRAMMAR, Statement};
use lommon_specs::dos::dserv_messages as messages;

use super::{Run, Syntax, status_report, title};
use crate::printout::NEW_PAGE;
use crate::sysres::{Entry, Error, Library, Sysres};

static SYNTAX: Syntax<Statement> = Syntax {
    grammar: &GRAMMAR,
    invalid_operation: messages::invalid_operation,
    invalid_operand: messages::invalid_operand,
};

pub(super) fn run(
    run: &mut Run<'_>,
    sysres: &Sysres<&mut Volume>,
    date: &str,
) -> Result<(), Error> {
    let mut asked = Vec::new();
    while let Some((Statement::Dsply(dsply), _)) = run.statement(&SYNTAX) {
        asked.extend(dsply.directories);
    }
    let is_asked = |which| asked.contains(&which) || asked.contains(&Which::All);
    run.printout.printed.extend(status_report(sysres, date)?);
    if is_asked(Which::Td) {
        let lines = page("TRANSIENT", Library::CoreImage, &sysres.transients()?);
        run.printout.printed.extend(lines);
    }
    for (which, library) in [Which::Cd, Which::Rd, Which::Sd]
        .into_iter()
        .zip(Library::ALL)
    {
        match sysres.layout()?.size(library).cylinders {
            _ if !is_asked(which) => {}
            0 => run.note(messages::no_library(title(library)), None),
            _ => run
                .printout
                .printed
                .extend(directory_listing(sysres, library)?),
        }
    }
    Ok(())
}

/// A library's directory as DSERV prints it.
pub fn directory_listing<V: Borrow<Volume>>(
    sysres: &Sysres<V>,
    library: Library,
) -> Result<Vec<String>, Error> {
    Ok(page(title(library), library, &sysres.entries(library)?))
}

fn page(title: &str, library: Library, entries: &[Entry]) -> Vec<String> {
    let more = match library {
        Library::CoreImage => "  LAST BLOCK  LOAD ADDR  ENTRY ADDR",
        _ => "",
    };
    let mut lines = vec![
        format!("{NEW_PAGE}{title} DIRECTORY"),
        String::new(),
        format!("NAME          C  H  R  BLOCKS{more}"),
    ];
    lines.extend(entries.iter().map(|entry| line(library, entry)));
    lines
}

fn line(library: Library, entry: &Entry) -> String {
    let (name, at, blocks) = (&entry.name, entry.disk_address, entry.blocks);
    let line = format!(
        "{name:<10}  {:03} {:02} {:02}  {blocks:>6}",
        at.cylinder, at.head, at.record
    );
    match library {
        Library::CoreImage => format!(
            "{line}  {:>10}     {:06X}      {:06X}",
            entry.last_block_bytes, entry.address, entry.entry
        ),
        _ => line,
    }
}
