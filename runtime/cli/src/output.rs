//! Standard output and standard error. Text from users' files passes through here, so that it
//! cannot steer a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};

use crate::failure::{Failure, Outcome};

/// Writes bytes to standard output as they are.
pub(crate) fn bytes(bytes: &[u8]) -> Outcome {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::in_file("standard output", error),
    })
}

/// Writes text that brings its own line ends.
pub(crate) fn text(text: impl Display) -> Outcome {
    bytes(harmless(&text.to_string()).as_bytes())
}

/// Writes one line.
pub(crate) fn line(line: impl Display) -> Outcome {
    text(format_args!("{line}\n"))
}

/// Writes one JSON value on a line.
pub(crate) fn json(value: &impl Display) -> Outcome {
    let mut json = String::new();
    for character in value.to_string().chars() {
        // JSON leaves DEL and the C1 controls unescaped, and terminals obey them.
        if character.is_control() {
            json.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            json.push(character);
        }
    }
    line(json)
}

/// Runs a command that has a `--json` flag. When it fails before printing its own value,
/// standard output still gets one: `empty`, with the reason under `error`.
pub(crate) fn json_on_failure(
    wanted: bool,
    mut empty: serde_json::Value,
    outcome: Outcome,
) -> Outcome {
    if let (true, Err(Failure::Failed(reason))) = (wanted, &outcome) {
        empty["error"] = reason.as_str().into();
        // The failure matters more than a pipe that closed on its report.
        let _ = json(&empty);
    }
    outcome
}

pub(crate) fn error(message: impl Display) {
    diagnostic(format_args!("error: {message}"));
}

pub(crate) fn warning(message: impl Display) {
    diagnostic(format_args!("warning: {message}"));
}

/// Writes one line to standard error.
pub(crate) fn diagnostic(line: impl Display) {
    let line = format!("{line}\n");
    // There is nowhere left to report that standard error failed.
    let _ = io::stderr().write_all(harmless(&line).as_bytes());
}

/// Writes a report that the library has made safe, and may have coloured, to standard error.
pub(crate) fn report(report: &str) {
    let _ = writeln!(io::stderr(), "{report}");
}

/// Whether a stream is a terminal that wants colour, by the `NO_COLOR` convention.
pub(crate) fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is = |name, test: fn(&std::ffi::OsStr) -> bool| {
        std::env::var_os(name).is_some_and(|it| test(&it))
    };
    stream.is_terminal() && !is("NO_COLOR", |it| !it.is_empty()) && !is("TERM", |it| it == "dumb")
}

/// Shows each control character but line feed, tab and form feed as a middle dot.
pub(crate) fn harmless(text: &str) -> Cow<'_, str> {
    let steers = |c: char| c.is_control() && !matches!(c, '\n' | '\t' | '\u{C}');
    if text.contains(steers) {
        Cow::Owned(text.replace(steers, "·"))
    } else {
        Cow::Borrowed(text)
    }
}
