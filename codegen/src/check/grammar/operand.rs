//! The operands of statements and the parts of forms.

use lommon_field::statement::table::{self, Absent, ListStyle, Str, Type};

use super::value::Owner;
use super::{Builder, DEFAULT_ASSIGN, all, pattern};
use crate::fault::Place;
use crate::model::grammar as model;
use crate::syntax::grammar::{self as syntax, List};

/// Where an operand stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Place { last: bool },
    Keyword,
    Part { optional: bool },
}

impl<'a> Builder<'a, '_> {
    pub(super) fn operand(
        &mut self,
        syntax: &'a syntax::Operand,
        role: Role,
        owner: &Owner<'a>,
        place: &Place,
    ) -> Option<table::Operand> {
        let is_flag = syntax.value.kind.as_deref() == Some("flag");
        self.forbid_for_role(syntax, role, is_flag, place);
        let word = (is_flag || role == Role::Keyword).then(|| self.keyword(syntax, place));
        let (keyword, value) = match (word, role) {
            (Some(word), Role::Place { .. }) => {
                (Some(Str::default()), self.flag(syntax, word?, place))
            }
            (word, _) => {
                let element = self.value(
                    &syntax.value,
                    &syntax.notes,
                    &owner.inner(&syntax.name),
                    place,
                );
                (
                    word.unwrap_or(Some(Str::default())),
                    self.list(syntax, element?, role, place),
                )
            }
        };
        let required = syntax.required || role == Role::Part { optional: false };
        let absent = match &syntax.default {
            _ if required => Absent::Refused,
            Some(default) => Absent::Default(default.to_string().to_ascii_uppercase().into()),
            None => Absent::Allowed,
        };
        if required {
            let keys = [
                ("default", syntax.default.is_some()),
                ("may_be_empty", syntax.may_be_empty),
            ];
            self.forbid(&keys, "for what cannot be left out", place);
        }
        let operand = table::Operand {
            name: syntax.name.clone().into(),
            keyword: keyword?,
            value: value?,
            absent,
            may_be_empty: syntax.may_be_empty,
        };
        self.defaults.push((place.at("default"), operand.clone()));
        Some(operand)
    }

    fn forbid_for_role(
        &mut self,
        syntax: &syntax::Operand,
        role: Role,
        is_flag: bool,
        place: &Place,
    ) {
        if role != Role::Keyword {
            let keys = [
                ("keyword", syntax.keyword.is_some() && !is_flag),
                ("may_be_empty", syntax.may_be_empty),
            ];
            self.forbid(&keys, "except under `keywords`", place);
        }
        if let Role::Part { .. } = role {
            let keys = [
                ("required", syntax.required),
                ("needs", !syntax.needs.is_empty()),
            ];
            self.forbid(
                &keys,
                "for a part; `[ ]` in the syntax says what may be left out",
                place,
            );
        }
        if syntax.list.is_none() {
            let keys = [
                ("count", syntax.count.is_some()),
                ("exclusive", !syntax.exclusive.is_empty()),
            ];
            self.forbid(&keys, "without `list`", place);
        }
    }

    fn keyword(&mut self, syntax: &syntax::Operand, place: &Place) -> Option<Str> {
        let place = place.at("keyword");
        let word = self.word(syntax.keyword.as_ref().unwrap_or(&syntax.name), &place)?;
        let assign = self.syntax.assign.as_deref().unwrap_or(DEFAULT_ASSIGN);
        let assign = assign.to_ascii_uppercase();
        if let Some(end) = [&assign, "("]
            .iter()
            .find(|it| !it.is_empty() && word.contains(*it))
        {
            let message = format_args!("the keyword `{word}` would end at its `{end}`");
            return self.checker.faults.refuse("bad-value", &place, message);
        }
        Some(word)
    }

    fn flag(&mut self, syntax: &syntax::Operand, word: Str, place: &Place) -> Option<usize> {
        self.forbid_value_keys(&syntax.value, &["type"], "for a flag", place);
        let keys = [
            ("list", syntax.list.is_some()),
            ("default", syntax.default.is_some()),
        ];
        self.forbid(&keys, "for a flag", place);
        self.add(Type::Flag(word), model::Type::default(), place)
    }

    /// The type of a list of `element`, or `element` itself if the operand is no list.
    fn list(
        &mut self,
        syntax: &syntax::Operand,
        element: usize,
        role: Role,
        place: &Place,
    ) -> Option<usize> {
        let pattern = self.described[element].pattern();
        let width = 1 + pattern.map_or(0, |form| pattern::loose_commas(&form.syntax));
        let Some(list) = syntax.list else {
            if width > 1 {
                let message =
                    "a comma outside brackets ends an operand, so this value needs `list`";
                return self.checker.faults.refuse("bad-syntax", place, message);
            }
            return Some(element);
        };
        let list = Type::List {
            element,
            style: self.list_style(list, role, &place.at("list"))?,
            count: self.bounds(syntax.count.as_ref(), 1..=u64::MAX, &place.at("count"))?,
            width,
            exclusive: self.exclusive_words(syntax, element, place)?.into(),
        };
        self.add(list, model::Type::default(), place)
    }

    fn list_style(&mut self, list: List, role: Role, place: &Place) -> Option<ListStyle> {
        let message = match (list, role) {
            (List::Plain, Role::Place { last: true } | Role::Part { .. }) => {
                return Some(ListStyle::Plain);
            }
            (List::Plain, _) => {
                "a plain list takes all that remains, so it must be the last of `operands`"
            }
            (_, Role::Part { .. }) => "a part's list is `plain`; write its brackets in the syntax",
            (List::Quoted, _) => return Some(ListStyle::Quoted),
            (List::Bracketed, _) => {
                self.rules.use_brackets();
                let lone = role == Role::Keyword;
                return Some(ListStyle::Bracketed { lone });
            }
        };
        self.checker.faults.refuse("bad-value", place, message)
    }

    fn exclusive_words(
        &mut self,
        syntax: &syntax::Operand,
        element: usize,
        place: &Place,
    ) -> Option<Vec<table::List<usize>>> {
        let words = match &self.types[element] {
            Type::Choice { words, .. } => words.to_vec(),
            _ => Vec::new(),
        };
        let words: Vec<&str> = words.iter().map(|word| &**word).collect();
        all(place
            .items("exclusive", &syntax.exclusive)
            .map(|(place, set)| {
                let set: Vec<_> = set
                    .iter()
                    .map(|it| it.to_string().to_ascii_uppercase())
                    .collect();
                Some(self.set("word", &set, &words, &place)?.into())
            }))
    }
}
