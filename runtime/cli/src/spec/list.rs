//! `lommon spec list`.

use std::path::PathBuf;

use crate::failure::Outcome;
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List the formats and grammars that decode, encode, explain and parse know
    List {
        /// Spec files or folders [default: the built-in specs]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::List { paths } = self;
        let specs = super::load(None, &paths)?;
        let formats = specs.formats().map(|format| {
            let size = format.size().map(|size| format!("record of {size}"));
            (format.name(), size.unwrap_or("record".into()), format.doc())
        });
        let grammars = specs
            .grammars()
            .map(|it| (it.name(), "grammar".into(), it.doc()));
        let mut rows: Vec<(String, String, &str)> = formats.chain(grammars).collect();
        rows.sort();
        let width = rows.iter().map(|(name, ..)| name.len()).max().unwrap_or(0);
        rows.iter().try_for_each(|(name, kind, doc)| {
            let line = format!("{name:width$}  {kind:14}  {}", first_sentence(doc));
            output::line(line.trim_end())
        })
    }
}

fn first_sentence(doc: &str) -> String {
    let line = doc.split_whitespace().collect::<Vec<_>>().join(" ");
    let sentence = line.split(". ").next().unwrap_or_default();
    sentence.trim_end_matches('.').to_owned()
}
