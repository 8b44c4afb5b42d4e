//! The system status report (Figure 76).

use std::borrow::Borrow;

use lommon_media::ckd::Volume;
use lommon_specs::dos::{LibraryAddressValue, LibraryStatusValue as Status};

use crate::printout::NEW_PAGE;
use crate::sysres::{Error, Library, Size, Sysres};

const TITLE_WIDTH: usize = 36;
const COLUMN_WIDTH: usize = 25;
const RULE_WIDTH: usize = 76;

/// The report that DSERV prints, and that ends each run which changes a library.
pub fn status_report<V: Borrow<Volume>>(
    sysres: &Sysres<V>,
    date: &str,
) -> Result<Vec<String>, Error> {
    let layout = sysres.layout()?;
    let mut libraries = Vec::new();
    for library in Library::ALL {
        libraries.push((sysres.directory(library)?.status(), layout.size(library)));
    }
    let row = |title: &str, cell: fn(&Status, Size) -> String| {
        columns(
            title,
            libraries.iter().map(|(status, size)| cell(status, *size)),
        )
    };
    let titles =
        Library::ALL.map(|library| format!(" {}", library.shape().title.replace(' ', "-")));
    let rule = |left: &str, words| format!("{left:TITLE_WIDTH$}{words:-^RULE_WIDTH$}");
    Ok(vec![
        format!("{NEW_PAGE}{}", columns("SYSTEM DIRECTORY--SYSRES", titles)),
        String::new(),
        rule(date, "DECIMAL"),
        String::new(),
        row("", |_, _| "   C  H  R  E".to_owned()),
        row("DIRECTORY STARTING ADDRESS", |it, _| {
            address(&it.directory_start)
        }),
        row("DIRECTORY NEXT ENTRY", |it, _| {
            entry(&it.directory_next, it.next_entry)
        }),
        row("DIRECTORY LAST ENTRY", |it, _| {
            entry(&it.directory_last, it.last_entry)
        }),
        String::new(),
        row("LIBRARY   STARTING ADDRESS", |it, _| {
            address(&it.library_start)
        }),
        row("LIBRARY   NEXT AVAILABLE ENTRY", |it, _| {
            address(&it.library_next)
        }),
        row("LIBRARY   LAST AVAILABLE ENTRY", |it, _| {
            address(&it.library_last)
        }),
        String::new(),
        rule("", "STATUS  INFORMATION"),
        String::new(),
        row("DIRECTORY ENTRIES ACTIVE", |it, _| count(it.active_entries)),
        String::new(),
        row("LIBRARY   BLOCKS ALLOCATED", |it, _| {
            count(it.allocated_blocks)
        }),
        row("LIBRARY   BLOCKS ACTIVE", |it, _| count(it.active_blocks)),
        row("LIBRARY   BLOCKS DELETED", |it, _| count(it.deleted_blocks)),
        row("LIBRARY   BLOCKS AVAILABLE", |it, _| {
            count(it.available_blocks)
        }),
        String::new(),
        row("AUTOMATIC CONDENSE LIMIT", |it, _| count(it.condense_limit)),
        String::new(),
        row("LIBRARY   ALLOCATED CYLINDERS", |_, size| {
            count(size.cylinders)
        }),
        row("DIRECTORY ALLOCATED TRACKS", |_, size| {
            count(size.directory_tracks)
        }),
    ])
}

fn columns(title: &str, cells: impl IntoIterator<Item = String>) -> String {
    let cells: String = cells
        .into_iter()
        .map(|cell| format!("{cell:COLUMN_WIDTH$}"))
        .collect();
    let line = format!("{title:width$}{cells}", width = TITLE_WIDTH - 1);
    line.trim_end().to_owned()
}

fn count(number: u16) -> String {
    format!("{:>5}", format!("{number:02}"))
}

fn address(address: &LibraryAddressValue) -> String {
    format!(
        "{} {:02} {:02}",
        count(address.cylinder),
        address.head,
        address.record
    )
}

fn entry(block: &LibraryAddressValue, entry: u8) -> String {
    format!("{} {entry:02}", address(block))
}
