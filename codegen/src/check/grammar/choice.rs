//! Values that have words, forms or a syntax.

use lommon_field::statement::table::{self, NO, Str, Type, YES};
use lommon_field::suggest;

use super::operand::Role;
use super::value::Owner;
use super::{Builder, Scope, Spellings, all, pattern};
use crate::fault::Place;
use crate::model::grammar::{self as model, Element, type_name, variant_name};
use crate::names;
use crate::syntax::{Notes, grammar as syntax};

/// pest and rustc recurse over a rule's choices, and parsing tries each.
const MOST_CHOICES: usize = 100;

/// A form, or the `syntax` and `parts` of a value, which have no name.
struct Pattern<'a> {
    name: &'a str,
    notes: Notes,
    syntax: &'a str,
    parts: &'a [syntax::Operand],
    place: Place,
}

impl<'a> Builder<'a, '_> {
    /// A value that has `words` and `forms`, or a `syntax`.
    pub(super) fn choice(
        &mut self,
        value: &'a syntax::Value,
        described: &mut model::Type,
        owner: &Owner<'a>,
        place: &Place,
    ) -> Option<Type> {
        let (words, patterns) = self.choices(value, place)?;
        let is_own = owner.grammar == self.syntax.name;
        let items = [type_name(&owner.name)];
        if is_own
            && !self
                .scope
                .claim(&owner.name, &items, place, self.checker.faults)
        {
            return None;
        }
        let (mut variants, mut spellings) = (Scope::default(), Spellings::default());
        let words = place.items("words", words);
        let words =
            all(words
                .map(|(place, it)| self.choice_word(it, &mut variants, &mut spellings, &place)));
        let forms = all(patterns.iter().map(|it| {
            let (name, place) = (it.name, &it.place);
            let is_named = value.syntax.is_some()
                || (self.checker.name(name, place)
                    && variants.claim(name, &[variant_name(name)], place, self.checker.faults));
            is_named.then(|| self.form(it, &owner.inner(name)))?
        }));
        let (words, described_words): (Vec<_>, _) = words?.into_iter().unzip();
        let (forms, described_forms): (Vec<_>, _) = forms?.into_iter().unzip();
        (described.words, described.forms) = (described_words, described_forms);
        self.check_word_values(&described.words, place);
        self.check_forms_differ(&forms, &patterns);
        Some(Type::Choice {
            expected: self.expected(&words, &forms, &described.forms).into(),
            words: words.into(),
            forms: forms.into(),
        })
    }

    fn choices(
        &mut self,
        value: &'a syntax::Value,
        place: &Place,
    ) -> Option<(&'a [syntax::Word], Vec<Pattern<'a>>)> {
        if let Some(syntax) = &value.syntax {
            self.forbid_value_keys(value, &["syntax", "parts"], "beside `syntax`", place);
            let pattern = Pattern {
                name: "",
                notes: Notes::default(),
                syntax,
                parts: value.parts.as_deref().unwrap_or_default(),
                place: place.clone(),
            };
            return Some((&[], vec![pattern]));
        }
        let words = value.words.as_deref().unwrap_or_default();
        let forms = value.forms.as_deref().unwrap_or_default();
        if words.is_empty() && forms.is_empty() {
            let message = "a value needs `type`, `words`, `forms` or `syntax`";
            return self.checker.faults.refuse("missing-key", place, message);
        }
        self.forbid_value_keys(
            value,
            &["words", "forms"],
            "beside `words` or `forms`",
            place,
        );
        let patterns = place.items("forms", forms).map(|(place, form)| Pattern {
            name: &form.name,
            notes: form.notes.clone(),
            syntax: &form.syntax,
            parts: &form.parts,
            place,
        });
        Some((words, patterns.collect()))
    }

    fn choice_word(
        &mut self,
        word: &syntax::Word,
        variants: &mut Scope,
        spellings: &mut Spellings,
        place: &Place,
    ) -> Option<(Str, model::Word)> {
        let (written, name, value, notes) = match word {
            syntax::Word::Plain(word) => (word, None, None, Notes::default()),
            syntax::Word::Described(it) => {
                (&it.word, it.name.as_deref(), it.value, it.notes.clone())
            }
        };
        let word = self.word(&written.to_string(), place)?;
        let word = spellings.claim("word", word, place, self.checker)?;
        let name = self.name_or_derived(name, &word, place)?;
        let is_new = variants.claim(&name, &[variant_name(&name)], place, self.checker.faults);
        is_new.then_some((word, model::Word { name, notes, value }))
    }

    fn check_word_values(&mut self, words: &[model::Word], place: &Place) {
        let without = words.iter().position(|word| word.value.is_none());
        if let Some(index) = without.filter(|_| words.iter().any(|word| word.value.is_some())) {
            let message = "other words here have a `value`, so this needs one too";
            self.checker
                .faults
                .report("missing-key", &place.at("words").index(index), message);
        }
    }

    fn form(
        &mut self,
        pattern: &Pattern<'a>,
        owner: &Owner<'a>,
    ) -> Option<(table::Form, model::Form)> {
        let at_syntax = pattern.place.at("syntax");
        let may_have_commas = pattern.name.is_empty();
        let syntax = match pattern::parse(pattern.syntax, may_have_commas) {
            Ok(syntax) => syntax,
            Err(cause) => return self.checker.faults.refuse("bad-syntax", &at_syntax, cause),
        };
        let declared = self.parts(pattern, &syntax)?;
        let parts = all(declared.iter().map(|&(ref place, part, optional)| {
            let part = self.operand(part, Role::Part { optional }, owner, place)?;
            if self.extents[part.value].choices > MOST_CHOICES {
                let message =
                    format_args!("a part has at most {MOST_CHOICES} words and forms in all");
                return self.checker.faults.refuse("limit", place, message);
            }
            Some(part)
        }))?;
        let row = table::Form {
            rule: self.rules.form(&owner.name, &syntax, &parts, &self.types),
            parts: parts.into(),
        };
        let described = model::Form {
            name: pattern.name.to_owned(),
            notes: pattern.notes.clone(),
            syntax,
            parts: declared
                .iter()
                .map(|(_, part, _)| part.notes.clone())
                .collect(),
        };
        Some((row, described))
    }

    /// The parts in the order of the syntax, and whether each may be left out.
    fn parts(
        &mut self,
        pattern: &Pattern<'a>,
        syntax: &[Element],
    ) -> Option<Vec<(Place, &'a syntax::Operand, bool)>> {
        let used = pattern::parts(syntax);
        let declared = pattern.place.items("parts", pattern.parts);
        let (mut fields, before) = (Scope::default(), self.checker.faults.count());
        let found = all(used.iter().map(|&(name, optional)| {
            let Some((place, part)) = declared.clone().find(|(_, part)| part.name == name) else {
                let hint = suggest::hint(name, pattern.parts.iter().map(|it| it.name.as_str()));
                let message = format_args!("there is no part `{name}`{hint}");
                return self.checker.faults.refuse(
                    "unknown-name",
                    &pattern.place.at("syntax"),
                    message,
                );
            };
            Some((place, part, optional))
        }))?;
        for (place, part) in declared {
            let name = &part.name;
            if self.checker.name(name, &place)
                && fields.claim(name, &[names::member(name)], &place, self.checker.faults)
                && used.iter().filter(|(used, _)| used == name).count() != 1
            {
                let message = format_args!("the syntax must hold `{{{name}}}` exactly once");
                self.checker
                    .faults
                    .report("bad-syntax", &place.at("name"), message);
            }
        }
        (self.checker.faults.count() == before).then_some(found)
    }

    fn check_forms_differ(&mut self, forms: &[table::Form], patterns: &[Pattern<'_>]) {
        let same_type =
            |(a, b): (&table::Operand, &table::Operand)| self.types[a.value] == self.types[b.value];
        let same = |a: &table::Form, b: &table::Form| {
            a.rule == b.rule && a.parts.iter().zip(b.parts.iter()).all(same_type)
        };
        for (index, form) in forms.iter().enumerate() {
            if let Some(first) = forms[..index]
                .iter()
                .position(|earlier| same(earlier, form))
            {
                let (here, there) = (
                    patterns[index].place.at("syntax"),
                    patterns[first].place.at("syntax"),
                );
                let message = "this form can never be reached";
                self.checker.faults.clash(
                    "unreachable",
                    &here,
                    message,
                    &there,
                    "this one takes the same text",
                );
            }
        }
    }

    /// The choices as a message lists them.
    fn expected(&self, words: &[Str], forms: &[table::Form], described: &[model::Form]) -> String {
        let forms =
            forms
                .iter()
                .zip(described)
                .map(|(form, described)| match &described.syntax[..] {
                    [Element::Part(_)] => match &self.types[form.parts[0].value] {
                        Type::Number(number) => number.description(),
                        Type::Choice { expected, .. } => expected.to_string(),
                        Type::YesNo => format!("{YES} or {NO}"),
                        Type::Text { .. } => "text between apostrophes".to_owned(),
                        _ => "a name".to_owned(),
                    },
                    syntax => model::show_form(syntax, form, &self.types),
                });
        let choices: Vec<String> = words.iter().map(Str::to_string).chain(forms).collect();
        // A nested choice brings its own `or`.
        let choices = choices.iter().flat_map(|choice| choice.split(" or "));
        table::alternatives(choices)
    }
}
