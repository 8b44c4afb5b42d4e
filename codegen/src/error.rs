//! Faults as a user reads them: with a file, a line, a column and a snippet.

use std::fmt::{self, Display};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::Source;
use crate::fault::{Fault, Faults, Place};
use crate::load::yaml;

/// Finding a fault's line means reading its file again, so this many bytes of that are allowed.
const LOCATING_BUDGET: usize = 8 << 20;

/// Every fault of some spec files.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    /// Whether there were too many to list.
    cut_short: bool,
}

/// One fault of a spec file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// A stable name for the kind of fault, such as `overlap`.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// The file's name.
    pub file: String,
    /// From 1. It is 0 when the file could not be read.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    plain: String,
    coloured: String,
}

impl Error {
    /// The faults, in order of file and line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The report that the error prints as, with a terminal's colours.
    pub fn coloured(&self) -> String {
        self.report(|diagnostic| &diagnostic.coloured)
    }

    fn report(&self, text: impl Fn(&Diagnostic) -> &str) -> String {
        let mut parts: Vec<&str> = self.diagnostics.iter().map(text).collect();
        if self.cut_short {
            parts.push("There are more faults than these.");
        }
        parts.join("\n\n")
    }

    pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Self {
        let file = path.display().to_string();
        let plain = format!("error: {file}: {cause}");
        let diagnostic = Diagnostic {
            code: "unreadable",
            message: cause.to_string(),
            file,
            line: 0,
            column: 0,
            coloured: plain.replace(char::is_control, "·"),
            plain,
        };
        Self {
            diagnostics: vec![diagnostic],
            cut_short: false,
        }
    }

    pub(crate) fn from_faults(faults: Faults, sources: &[Source]) -> Option<Self> {
        let mut spent = 0;
        let affordable = |fault: &&Fault| {
            let before = spent;
            spent += sources[fault.place.file].text().len();
            before < LOCATING_BUDGET
        };
        let listed = faults.found.iter().take_while(affordable);
        let mut diagnostics: Vec<_> = listed.map(|fault| diagnose(fault, sources)).collect();
        diagnostics.sort_by(|a, b| (&a.file, a.line, a.column).cmp(&(&b.file, b.line, b.column)));
        let cut_short = diagnostics.len() < faults.found.len();
        (!diagnostics.is_empty()).then_some(Self {
            diagnostics,
            cut_short,
        })
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(|diagnostic| &diagnostic.plain))
    }
}

impl std::error::Error for Error {}

fn diagnose(fault: &Fault, sources: &[Source]) -> Diagnostic {
    let source = &sources[fault.place.file];
    let locate = |place: &Place| yaml::locate(sources[place.file].text(), &place.path);
    let snippet = |file: usize| Snippet::source(sources[file].text()).path(sources[file].name());
    let span = token(source, fault.offset.unwrap_or_else(|| locate(&fault.place)));
    let before = &source.text()[..span.start];

    let mut snippets =
        vec![snippet(fault.place.file).annotation(AnnotationKind::Primary.span(span))];
    if let Some((other, label)) = &fault.other {
        let span = token(&sources[other.file], locate(other));
        let shared = snippets.pop_if(|_| other.file == fault.place.file);
        let there = shared.unwrap_or_else(|| snippet(other.file));
        snippets.push(there.annotation(AnnotationKind::Context.span(span).label(label)));
    }
    let message = fault.message.replace(char::is_control, "·");
    let title = Level::ERROR.primary_title(&message).id(fault.code);
    let report = [Group::with_title(title).elements(snippets)];
    Diagnostic {
        code: fault.code,
        file: source.name().to_owned(),
        line: before.matches('\n').count() + 1,
        column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        plain: Renderer::plain().render(&report),
        coloured: Renderer::styled().render(&report),
        message: message.clone(),
    }
}

/// What to underline for the YAML that starts at `start`: a scalar, or one line of a collection.
fn token(source: &Source, start: usize) -> Range<usize> {
    let text = source.text();
    let start = text.floor_char_boundary(start);
    let line = text[start..].lines().next().unwrap_or_default();
    let through = |end: Option<usize>| end.map(|end| end + 1);
    let end = match line.chars().next() {
        Some('{') => through(line.rfind('}')),
        Some('[') => through(line.find(']')),
        Some(quote @ ('"' | '\'')) => through(line[1..].find(quote).map(|end| end + 1)),
        _ => [",", "}", "]", ": ", " #"]
            .iter()
            .filter_map(|end| line.find(end))
            .min(),
    };
    start..start + line[..end.unwrap_or(line.len())].trim_end().len()
}
