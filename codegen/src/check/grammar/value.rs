//! Values: which kind each is, and the shared ones.

use lommon_field::statement::table::Type;
use lommon_field::suggest;

use super::{Builder, Scope};
use crate::fault::Place;
use crate::model::grammar as model;
use crate::names;
use crate::syntax::{Notes, grammar as syntax};

const BUILT_IN: [&str; 5] = ["name", "number", "text", "yes_no", "flag"];
/// How many values may stand one inside another.
const DEEPEST: usize = 6;

/// How intricate a type is.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// How many values deep it goes.
    depth: usize,
    /// Its words and forms, with those of its parts.
    pub(super) choices: usize,
}

/// What a value belongs to, which gives its Rust type a module and a name.
pub(super) struct Owner<'a> {
    pub(super) grammar: &'a str,
    pub(super) name: String,
}

impl<'a> Owner<'a> {
    pub(super) fn new(grammar: &'a str, name: &str) -> Self {
        let name = name.to_owned();
        Self { grammar, name }
    }

    pub(super) fn inner(&self, name: &str) -> Self {
        match name {
            "" => Self::new(self.grammar, &self.name),
            _ => Self::new(self.grammar, &format!("{}_{name}", self.name)),
        }
    }
}

impl<'a> Builder<'a, '_> {
    /// Checks the grammar's `types`, whether they are used or not.
    pub(super) fn shared_types(&mut self, place: &Place) {
        let mut declared = Scope::default();
        for (place, entry) in place.items("types", &self.syntax.types) {
            let name = &entry.name;
            if BUILT_IN.contains(&name.as_str()) {
                let message = format_args!("`{name}` is a built-in type");
                self.checker
                    .faults
                    .report("duplicate-name", &place.at("name"), message);
            } else if self.checker.name(name, &place)
                && declared.claim(name, &[names::member(name)], &place, self.checker.faults)
            {
                self.shared_type(&self.syntax.name, entry, &place);
            }
        }
    }

    fn shared_type(
        &mut self,
        grammar: &'a str,
        entry: &'a syntax::NamedValue,
        place: &Place,
    ) -> Option<usize> {
        let key = (grammar, entry.name.as_str());
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        if self.open.contains(&key) {
            let message = format_args!("the type `{}` holds itself", entry.name);
            return self
                .checker
                .faults
                .refuse("cycle", &place.at("name"), message);
        }
        if self.open.len() > DEEPEST {
            return self.too_deep(place);
        }
        self.open.push(key);
        let before = self.types.len();
        let index = self.value(
            &entry.value,
            &entry.notes,
            &Owner::new(grammar, &entry.name),
            place,
        );
        if let Some(index) = index.filter(|&index| index >= before) {
            self.described[index].shared = true;
        }
        self.open.pop();
        self.shared.insert(key, index);
        index
    }

    fn reference(&mut self, name: &str, from: &'a str, place: &Place) -> Option<usize> {
        let (home, own_name) = name.split_once('.').unwrap_or((from, name));
        if let Some(&(ref there, grammar)) = self.grammars.iter().find(|(_, it)| it.name == home)
            && let Some(index) = grammar.types.iter().position(|it| it.name == own_name)
        {
            let there = there.at("types").index(index);
            return self.shared_type(&grammar.name, &grammar.types[index], &there);
        }
        let mut known = BUILT_IN.map(str::to_owned).to_vec();
        for (_, grammar) in &self.grammars {
            known.extend(grammar.types.iter().map(|it| match grammar.name == from {
                true => it.name.clone(),
                false => format!("{}.{}", grammar.name, it.name),
            }));
        }
        let hint = match known.iter().find(|it| it.ends_with(&format!(".{name}"))) {
            Some(qualified) => format!("; did you mean `{qualified}`?"),
            None => suggest::hint(name, known.iter().map(String::as_str)),
        };
        let message = format_args!("there is no type `{name}`{hint}");
        self.checker
            .faults
            .refuse("unknown-name", &place.at("type"), message)
    }

    /// Checks a value, and gives the index of its type.
    pub(super) fn value(
        &mut self,
        value: &'a syntax::Value,
        notes: &Notes,
        owner: &Owner<'a>,
        place: &Place,
    ) -> Option<usize> {
        let mut described = model::Type {
            name: owner.name.clone(),
            home: owner.grammar.to_owned(),
            notes: notes.clone(),
            ..model::Type::default()
        };
        let row = match value.kind.as_deref() {
            Some("name") => self.name_type(value, place)?,
            Some("number") => self.number_type(value, place)?,
            Some("text") => self.text_type(value, place)?,
            Some("yes_no") => {
                self.forbid_value_keys(value, &["type"], "for a yes or no", place);
                Type::YesNo
            }
            Some("flag") => {
                let message =
                    "a flag stands directly under `operands`; elsewhere use `yes_no` or `words`";
                return self
                    .checker
                    .faults
                    .refuse("bad-value", &place.at("type"), message);
            }
            Some(name) => {
                self.forbid_value_keys(
                    value,
                    &["type"],
                    "beside a type that is declared elsewhere",
                    place,
                );
                return self.reference(name, owner.grammar, place);
            }
            None => self.choice(value, &mut described, owner, place)?,
        };
        self.add(row, described, place)
    }

    pub(super) fn add(
        &mut self,
        row: Type,
        described: model::Type,
        place: &Place,
    ) -> Option<usize> {
        let extent = match &row {
            Type::Choice { words, forms, .. } => {
                let parts = forms.iter().flat_map(|form| form.parts.iter());
                let parts = parts.map(|part| self.extents[part.value]);
                Extent {
                    depth: 1 + parts.clone().map(|it| it.depth).max().unwrap_or(0),
                    choices: words.len() + forms.len() + parts.map(|it| it.choices).sum::<usize>(),
                }
            }
            Type::List { element, .. } => self.extents[*element],
            _ => Extent::default(),
        };
        if extent.depth > DEEPEST {
            return self.too_deep(place);
        }
        self.types.push(row);
        self.described.push(described);
        self.extents.push(extent);
        Some(self.types.len() - 1)
    }

    fn too_deep(&mut self, place: &Place) -> Option<usize> {
        let message = format_args!("values stand more than {DEEPEST} deep here");
        self.checker.faults.refuse("limit", place, message)
    }

    pub(super) fn forbid_value_keys(
        &mut self,
        value: &syntax::Value,
        allowed: &[&str],
        context: &str,
        place: &Place,
    ) {
        let keys = [
            ("length", value.length.is_some()),
            ("characters", value.characters.is_some()),
            ("first", value.first.is_some()),
            ("range", value.range.is_some()),
            ("notation", value.notation.is_some()),
            ("digits", value.digits.is_some()),
            ("signed", value.signed.is_some()),
            ("multiple_of", value.multiple_of.is_some()),
            ("words", value.words.is_some()),
            ("forms", value.forms.is_some()),
            ("syntax", value.syntax.is_some()),
            ("parts", value.parts.is_some()),
        ];
        let keys = keys.map(|(key, present)| (key, present && !allowed.contains(&key)));
        self.forbid(&keys, context, place);
    }
}
