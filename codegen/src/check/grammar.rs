//! Statement grammars: from the spec to a table and a pest grammar.

mod choice;
mod operand;
mod pattern;
mod pest;
mod scalar;
mod statement;
mod value;

use std::collections::HashMap;

use lommon_field::statement::table::{self, Continuation, Str, Table};

use super::{Checker, Scope};
use crate::fault::Place;
use crate::model::grammar as model;
use crate::names;
use crate::syntax::grammar as syntax;

const DEFAULT_ASSIGN: &str = "=";
const DEFAULT_RESUME_COLUMN: usize = 16;
const LONGEST_WORD: usize = 64;

/// One grammar as it is being checked.
struct Builder<'a, 'b> {
    checker: &'a mut Checker<'b>,
    /// Every grammar of the spec, since one may use another's types.
    grammars: Vec<(Place, &'a syntax::Grammar)>,
    syntax: &'a syntax::Grammar,
    /// The types of the grammar's Rust module.
    scope: Scope,
    types: Vec<table::Type>,
    described: Vec<model::Type>,
    extents: Vec<value::Extent>,
    /// The entries of `types` met so far, by grammar and name: `None` for a faulty one.
    shared: HashMap<(&'a str, &'a str), Option<usize>>,
    /// The entries that are being checked, outermost first.
    open: Vec<(&'a str, &'a str)>,
    rules: pest::Rules,
    /// Defaults can be read only once the parser is whole.
    defaults: Vec<(Place, table::Operand)>,
}

pub(super) fn grammar(
    syntax: &syntax::Grammar,
    place: &Place,
    checker: &mut Checker<'_>,
) -> Option<model::Grammar> {
    let before = checker.faults.count();
    checker.declare(&syntax.name, &[names::module(&syntax.name)], place);
    let grammars = checker
        .files
        .iter()
        .flat_map(|file| file.place.items("grammars", &file.syntax.grammars));
    let mut builder = Builder {
        checker,
        grammars: grammars.collect(),
        syntax,
        scope: Scope::default(),
        types: Vec::new(),
        described: Vec::new(),
        extents: Vec::new(),
        shared: HashMap::new(),
        open: Vec::new(),
        rules: pest::Rules::default(),
        defaults: Vec::new(),
    };
    let table = builder.card_rules(place);
    builder.shared_types(place);
    let statements = builder.statements(place);
    let grammar = builder.finish(table, statements, place)?;
    (checker.faults.count() == before).then_some(grammar)
}

impl Builder<'_, '_> {
    /// A table that as yet has no statements.
    fn card_rules(&mut self, place: &Place) -> Table {
        let syntax = self.syntax;
        let prefix = syntax
            .prefix
            .as_ref()
            .and_then(|it| self.word(it, &place.at("prefix")));
        let assign = syntax
            .assign
            .as_ref()
            .and_then(|it| self.word(it, &place.at("assign")));
        let prefix = prefix.unwrap_or_default();
        let mut comments = Vec::new();
        for (place, start) in place.items("comments", &syntax.comments) {
            let Some(start) = self.word(start, &place) else {
                continue;
            };
            if prefix.starts_with(&*start) {
                let message = format_args!("this makes every statement with `{prefix}` a comment");
                self.checker.faults.report("unreachable", &place, message);
            }
            comments.push(start);
        }
        Table {
            prefix,
            assign: assign.unwrap_or(DEFAULT_ASSIGN.into()),
            comments: comments.into(),
            label: syntax.label,
            last_column: syntax.last_column,
            continuation: self.continuation(place),
            statements: Vec::new().into(),
            types: Vec::new().into(),
        }
    }

    fn continuation(&mut self, place: &Place) -> Continuation {
        let syntax = self.syntax;
        let Some(syntax::Continuation::Column) = syntax.continuation else {
            let keys = [("resume_column", syntax.resume_column.is_some())];
            self.forbid(&keys, "without `continuation: column`", place);
            return syntax
                .continuation
                .map_or(Continuation::None, |_| Continuation::Comma);
        };
        let resume = syntax.resume_column.unwrap_or(DEFAULT_RESUME_COLUMN);
        let faults = &mut self.checker.faults;
        match syntax.last_column {
            None => {
                let message = "`continuation: column` needs `last_column`, which the mark follows";
                faults.report("missing-key", &place.at("continuation"), message);
            }
            Some(last) if last < resume => {
                let message =
                    format_args!("operands cannot resume in column {resume}, past the last");
                faults.report("bad-value", &place.at("last_column"), message);
            }
            Some(_) => {}
        }
        Continuation::Column { resume }
    }

    fn finish(
        self,
        mut table: Table,
        statements: Vec<(table::Statement, model::Statement)>,
        place: &Place,
    ) -> Option<model::Grammar> {
        let (rows, statements): (Vec<_>, _) = statements.into_iter().unzip();
        table.statements = rows.into();
        table.types = self.types.into();
        let faults = &mut *self.checker.faults;
        let (pest, run_rule) = match self.rules.compile(&table) {
            Ok(compiled) => compiled,
            Err(cause) => {
                let message = format_args!("pest cannot make a parser of this grammar: {cause}");
                return faults.refuse("bad-syntax", place, message);
            }
        };
        let grammar = model::Grammar {
            name: self.syntax.name.clone(),
            notes: self.syntax.notes.clone(),
            table,
            statements,
            types: self.described,
            pest,
            run_rule,
        };
        for (place, operand) in &self.defaults {
            if let table::Absent::Default(text) = &operand.absent
                && let Err(cause) = grammar.reader().check(operand, text)
            {
                let message = format_args!("this default could not stand on a card: {cause}");
                faults.report("bad-default", place, message);
            }
        }
        Some(grammar)
    }

    /// A verb, keyword or other fixed text of a statement, in upper case.
    fn word(&mut self, text: &str, place: &Place) -> Option<Str> {
        let allowed = |c: char| c.is_ascii_graphic() && !matches!(c, ',' | '\'');
        if !(1..=LONGEST_WORD).contains(&text.len()) || !text.chars().all(allowed) {
            let message = format_args!(
                "write 1 to {LONGEST_WORD} ASCII characters, with no blank, comma or apostrophe"
            );
            return self.checker.faults.refuse("bad-value", place, message);
        }
        Some(text.to_ascii_uppercase().into())
    }

    /// Reports each of the `keys` that is present.
    fn forbid(&mut self, keys: &[(&str, bool)], context: &str, place: &Place) {
        for (key, _) in keys.iter().filter(|(_, present)| *present) {
            let message = format_args!("`{key}` has no meaning {context}");
            self.checker
                .faults
                .report("misplaced-key", &place.at(key), message);
        }
    }

    /// The `name` of a statement or word, or else one made of how it is `written`.
    fn name_or_derived(
        &mut self,
        name: Option<&str>,
        written: &str,
        place: &Place,
    ) -> Option<String> {
        if let Some(name) = name {
            return self.checker.name(name, place).then(|| name.to_owned());
        }
        let words = written.split(|c: char| !c.is_ascii_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        if words.is_empty() {
            let message = format_args!("`{written}` has no letter or digit, so it needs a `name`");
            return self.checker.faults.refuse("missing-key", place, message);
        }
        Some(words.join("_").to_ascii_lowercase())
    }
}

/// Verbs, keywords or words, of which no two may be spelt alike.
#[derive(Default)]
struct Spellings(HashMap<Str, Place>);

impl Spellings {
    fn claim(
        &mut self,
        what: &str,
        word: Str,
        place: &Place,
        checker: &mut Checker<'_>,
    ) -> Option<Str> {
        if let Some(first) = self.0.get(&word) {
            let message = format_args!("the {what} `{word}` is used twice");
            checker
                .faults
                .clash("duplicate-value", place, message, first, "first used here");
            return None;
        }
        self.0.insert(word.clone(), place.clone());
        Some(word)
    }
}

/// Checks every item, even after a faulty one, and gives them all or nothing.
fn all<T>(items: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let items: Vec<Option<T>> = items.into_iter().collect();
    items.into_iter().collect()
}
