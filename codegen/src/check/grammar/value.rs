//! Values: which kind each is, the shared ones, and those with words, forms or a syntax.

use lommon_field::statement::table::{self, NO, Str, Type, YES};
use lommon_field::suggest;

use super::operand::Role;
use super::{Builder, Scope, Spellings, all, pattern};
use crate::fault::Place;
use crate::model::grammar::{self as model, Element, type_name, variant_name};
use crate::names;
use crate::syntax::{Notes, grammar as syntax};

const BUILT_IN: [&str; 5] = ["name", "number", "text", "yes_no", "flag"];
/// How many values may stand one inside another.
const DEEPEST: usize = 6;

/// What a value belongs to, which gives its Rust type a module and a name.
pub(super) struct Owner<'a> {
    grammar: &'a str,
    name: String,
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

/// A form, or the `syntax` and `parts` of a value, which have no name.
struct Pattern<'a> {
    name: &'a str,
    notes: Notes,
    syntax: &'a str,
    parts: &'a [syntax::Operand],
    place: Place,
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
        let mut known = BUILT_IN.map(str::to_owned).to_vec();
        for (there, grammar) in self.grammars.clone() {
            for (there, entry) in there.items("types", &grammar.types) {
                let qualified = format!("{}.{}", grammar.name, entry.name);
                let is_own = grammar.name == from;
                if name == qualified || (is_own && name == entry.name) {
                    return self.shared_type(&grammar.name, entry, &there);
                }
                known.push(if is_own {
                    entry.name.clone()
                } else {
                    qualified
                });
            }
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
        let depth = match &row {
            Type::Choice { forms, .. } => {
                let parts = forms.iter().flat_map(|form| form.parts.iter());
                1 + parts.map(|part| self.depths[part.value]).max().unwrap_or(0)
            }
            Type::List { element, .. } => self.depths[*element],
            _ => 1,
        };
        if depth > DEEPEST {
            return self.too_deep(place);
        }
        self.types.push(row);
        self.described.push(described);
        self.depths.push(depth);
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

    /// A value that has `words` and `forms`, or a `syntax`.
    fn choice(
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
            self.operand(part, Role::Part { optional }, owner, place)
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
