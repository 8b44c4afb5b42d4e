//! The specs that a command works with: the user's, or the built-in ones.

use std::io;
use std::path::PathBuf;

use lommon_codegen::{Source, Specs};
use lommon_field::suggest;

use crate::failure::{Failure, Outcome};
use crate::{files, output};

/// The specs in `paths` or, with none, the built-in spec `name`, or else all that are built in.
pub(crate) fn load(name: Option<&str>, paths: &[PathBuf]) -> Outcome<Specs> {
    let sources = match paths {
        [] => Ok(built_in(name)),
        _ => read(paths),
    };
    sources
        .and_then(|sources| Specs::load(&sources))
        .map_err(|error| {
            match output::wants_colour(&io::stderr()) {
                true => output::report(&error.coloured()),
                false => output::diagnostic(error),
            }
            Failure::Reported
        })
}

/// The specs in which to look for a format or a grammar, such as `s3.options`. A user's spec stands
/// in place of the built-in one of the same name.
pub(crate) fn load_for(wanted: &str, paths: &[PathBuf]) -> Outcome<Specs> {
    let name = wanted.split('.').next().unwrap_or_default();
    let is_built_in = lommon_specs::SOURCES.iter().any(|(spec, ..)| *spec == name);
    let specs = load(Some(name).filter(|_| is_built_in), paths)?;
    match is_built_in && !specs.names().any(|own| own == name) {
        true => load(Some(name), &[]),
        false => Ok(specs),
    }
}

/// The failure of asking for a format or a grammar that is not `known`.
pub(crate) fn unknown(what: &str, wanted: &str, known: impl Iterator<Item = String>) -> Failure {
    let known: Vec<String> = known.collect();
    let known = known.iter().map(String::as_str);
    let qualified = known
        .clone()
        .find(|name| name.rsplit('.').next() == Some(wanted));
    let hint = match qualified.or_else(|| suggest::closest(wanted, known)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => {
            "`lommon spec list` shows those that are built in, and --spec adds yours".to_owned()
        }
    };
    Failure::Usage(format!("there is no {what} `{wanted}`; {hint}"))
}

fn built_in(name: Option<&str>) -> Vec<Source> {
    let files = lommon_specs::SOURCES.iter();
    let files = files.filter(|(spec, ..)| name.is_none_or(|name| name == *spec));
    files
        .map(|(_, path, text)| Source::new(*path, *text))
        .collect()
}

/// A file that is named twice, or by its folder too, is read once.
fn read(paths: &[PathBuf]) -> Result<Vec<Source>, lommon_codegen::Error> {
    let mut sources = Vec::new();
    for path in paths {
        sources.extend(Source::read(path)?);
    }
    let mut seen = std::collections::HashSet::new();
    sources.retain(|it| seen.insert(std::fs::canonicalize(it.name()).unwrap_or(it.name().into())));
    for source in &sources {
        files::warn_of_guess(source.name(), source.guess().cloned());
    }
    Ok(sources)
}
