//! The model as plain data: a page for each spec file.

use std::collections::HashSet;
use std::path::Path;

use serde_json::{Value, json};

use super::escape::one_line;
use super::{facts, grammar, instruction, record};
use crate::model::{File, Notes, Spec};

/// The pages of one spec, which link to one another.
pub(super) struct Site<'a> {
    pub(super) spec: &'a Spec,
    /// Beside the spec's files.
    page_names: Vec<String>,
}

impl Site<'_> {
    /// A link to the section of the file that `declares` something.
    pub(super) fn link(
        &self,
        name: &str,
        anchor: String,
        declares: impl Fn(&File) -> bool,
    ) -> Value {
        let file = self.spec.files.iter().position(declares);
        file.map_or(
            Value::Null,
            |file| json!({"name": name, "page": self.page_names[file], "anchor": anchor}),
        )
    }

    pub(super) fn enum_link(&self, name: &str) -> Value {
        let declares = |file: &File| file.enums.iter().any(|it| it.name == name);
        self.link(name, format!("enum-{name}"), declares)
    }

    /// `s3.object`.
    pub(super) fn qualified(&self, name: &str) -> String {
        format!("{}.{name}", self.spec.name)
    }

    fn page(&self, file: &File, name: &str) -> Value {
        let notes = Notes {
            doc: file.doc.clone(),
            source: file.source.clone(),
            inferred: String::new(),
        };
        let title = if file.title.trim().is_empty() {
            name
        } else {
            &file.title
        };
        let page = json!({
            "name": name,
            "spec": self.spec.name,
            "file": one_line(&file.name),
            "title": prose(title),
            "records": each(&file.records, |it| record::record(it, self)),
            "flags": each(&file.flags, |it| record::flags(it, self)),
            "enums": each(&file.enums, |it| facts::enumeration(it)),
            "grammars": each(&file.grammars, |it| grammar::grammar(it, self)),
            "instruction_sets": each(&file.instruction_sets, instruction::instruction_set),
            "messages": each(&file.messages, facts::messages),
            "tables": each(&file.tables, facts::table),
            "constants": each(&file.constants, facts::constant),
        });
        noted(page, &notes)
    }
}

pub(super) fn specs(specs: &[Spec]) -> Value {
    let mut taken = HashSet::from(["index".to_owned()]);
    let spec = |spec| {
        let spec: &Spec = spec;
        let names = spec
            .files
            .iter()
            .map(|file| page_name(spec, file, &mut taken));
        let page_names = names.collect();
        let site = Site { spec, page_names };
        let pages = spec.files.iter().zip(&site.page_names);
        let pages: Value = pages.map(|(file, name)| site.page(file, name)).collect();
        json!({"name": spec.name, "pages": pages})
    };
    specs.iter().map(spec).collect()
}

/// `s3-object`, or `payroll` for `payroll.yaml` of that spec. It is safe in a path and in a link.
fn page_name(spec: &Spec, file: &File, taken: &mut HashSet<String>) -> String {
    let stem = Path::new(&file.name).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy().to_ascii_lowercase();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric());
    let stem = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_");
    let plain = match stem.is_empty() || stem == spec.name {
        true => spec.name.clone(),
        false => format!("{}-{stem}", spec.name),
    };
    let (mut name, mut number) = (plain.clone(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{plain}-{number}");
    }
    name
}

pub(super) fn each<T>(
    items: impl IntoIterator<Item = T>,
    convert: impl FnMut(T) -> Value,
) -> Value {
    items.into_iter().map(convert).collect()
}

/// Adds `doc`, `source` and `inferred` to an object.
pub(super) fn noted(mut object: Value, notes: &Notes) -> Value {
    object["doc"] = prose(&notes.doc).into();
    object["source"] = prose(&notes.source).into();
    object["inferred"] = prose(&notes.inferred).into();
    object
}

pub(super) fn prose(text: &str) -> String {
    one_line(text)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// `X'0F'`, with two digits for each of `size` bytes.
pub(super) fn hex(value: u64, size: usize) -> String {
    format!("X'{value:0width$X}'", width = 2 * size)
}

/// `1 byte`, `2 bytes`.
pub(super) fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{plural}")
}
