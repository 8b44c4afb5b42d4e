//! The second pass: from the `syntax` types to the `model`, reporting every fault on the way.
//!
//! A part with a fault is left out of the model, and the check goes on. The model is used only if
//! there was none.

mod enums;
mod facts;
mod grammar;
mod instruction;
mod record;
mod scope;

use std::path::Path;

use crate::fault::{Faults, Place};
use crate::load::File;
use crate::{model, names};
use enums::Enums;
use record::Records;
use scope::Scope;

/// What the checks of one spec share.
struct Checker<'a> {
    faults: &'a mut Faults,
    /// Every file of the spec.
    files: &'a [&'a File<'a>],
    /// The types, modules and constants of the spec's Rust module.
    module: Scope,
}

impl Checker<'_> {
    /// Checks the spelling of the `name` of the part at `place`.
    fn name(&mut self, name: &str, place: &Place) -> bool {
        let valid = names::is_valid(name);
        if !valid {
            let words = name.split(|c: char| !c.is_ascii_alphanumeric());
            let tidy = words.filter(|word| !word.is_empty()).collect::<Vec<_>>();
            let tidy = tidy.join("_").to_ascii_lowercase();
            let hint = match names::is_valid(&tidy) {
                true => format!("; write `{tidy}`"),
                false => String::new(),
            };
            let rule = "lower case letters, digits and single underscores, a letter first";
            let message = format_args!("`{name}` is not a name ({rule}){hint}");
            self.faults.report("bad-name", &place.at("name"), message);
        }
        valid
    }

    /// Checks the `name` of the part at `place`, and that the Rust `items` which it gives are new
    /// in the spec's module.
    fn declare(&mut self, name: &str, items: &[proc_macro2::Ident], place: &Place) -> bool {
        self.name(name, place) && self.module.claim(name, items, place, self.faults)
    }
}

pub(crate) fn specs(files: &[File<'_>], faults: &mut Faults) -> Vec<model::Spec> {
    let mut files: Vec<&File<'_>> = files.iter().collect();
    files.sort_by_key(|file| &file.syntax.spec);
    let groups = files.chunk_by(|a, b| a.syntax.spec == b.syntax.spec);
    groups.map(|files| spec(files, faults)).collect()
}

fn spec(files: &[&File<'_>], faults: &mut Faults) -> model::Spec {
    let name = files[0].syntax.spec.clone();
    if !names::is_valid(&name) {
        let message = "a spec's name has lower case letters, digits and single underscores";
        faults.report("bad-name", &files[0].place.at("spec"), message);
    }
    let module = Scope::default();
    let mut checker = Checker {
        faults,
        files,
        module,
    };
    let enums = Enums::check(files, &mut checker);
    let records = Records::check(files, &enums, &mut checker);
    let files = files
        .iter()
        .map(|file| self::file(file, &enums, &records, &mut checker));
    let files = files.collect();
    model::Spec { name, files }
}

fn file(
    file: &File<'_>,
    enums: &Enums,
    records: &Records<'_>,
    checker: &mut Checker<'_>,
) -> model::File {
    let File { place, syntax, .. } = file;
    let name = Path::new(file.source.name()).file_name();
    model::File {
        name: name.unwrap_or_default().to_string_lossy().into_owned(),
        title: syntax.title.clone(),
        source: syntax.source.clone(),
        doc: syntax.doc.clone(),
        enums: (syntax.enums.iter())
            .filter_map(|it| enums.get(&it.name))
            .collect(),
        flags: (syntax.flags.iter())
            .filter_map(|it| records.shared_flags(&it.name))
            .collect(),
        records: (syntax.records.iter())
            .filter_map(|it| records.get(&it.name))
            .collect(),
        constants: (place.items("constants", &syntax.constants))
            .filter_map(|(place, it)| facts::constant(it, &place, checker))
            .collect(),
        tables: (place.items("tables", &syntax.tables))
            .filter_map(|(place, it)| facts::table(it, &place, enums, checker))
            .collect(),
        messages: (place.items("messages", &syntax.messages))
            .filter_map(|(place, it)| facts::messages(it, &place, checker))
            .collect(),
        grammars: (place.items("grammars", &syntax.grammars))
            .filter_map(|(place, it)| grammar::grammar(it, &place, checker))
            .collect(),
        instruction_sets: (place.items("instruction_sets", &syntax.instruction_sets))
            .filter_map(|(place, it)| instruction::instruction_set(it, &place, checker))
            .collect(),
    }
}
