//! Statements, and the rules about which of their operands go together.

use lommon_field::statement::table::{self, Absent, Constraint, Prefix};
use lommon_field::suggest;

use super::operand::Role;
use super::value::Owner;
use super::{Builder, Scope, Spellings, all};
use crate::fault::Place;
use crate::model::grammar::{self as model, type_name, variant_name};
use crate::names;
use crate::syntax::grammar as syntax;

type Checked = (table::Statement, model::Statement);

impl<'a> Builder<'a, '_> {
    pub(super) fn statements(&mut self, place: &Place) -> Vec<Checked> {
        if self.syntax.statements.is_empty() {
            let message = "a grammar needs at least one statement";
            self.checker
                .faults
                .report("bad-value", &place.at("statements"), message);
        }
        let (mut verbs, mut variants) = (Spellings::default(), Scope::default());
        let statements = place.items("statements", &self.syntax.statements);
        statements
            .filter_map(|(place, it)| self.statement(it, &place, &mut verbs, &mut variants))
            .collect()
    }

    fn statement(
        &mut self,
        syntax: &'a syntax::Statement,
        place: &Place,
        verbs: &mut Spellings,
        variants: &mut Scope,
    ) -> Option<Checked> {
        let spellings = [(place.at("verb"), &syntax.verb)].into_iter();
        let spellings = spellings.chain(place.items("aliases", &syntax.aliases));
        let verbs = all(spellings.map(|(place, verb)| {
            let verb = self.word(verb, &place)?;
            verbs.claim("verb", verb, &place, self.checker)
        }));
        let name = verbs.as_ref().and_then(|_| {
            let name = self.name_or_derived(syntax.name.as_deref(), &syntax.verb, place)?;
            let faults = &mut *self.checker.faults;
            let has_struct = !(syntax.operands.is_empty() && syntax.keywords.is_empty());
            let is_new = variants.claim(&name, &[variant_name(&name)], place, faults)
                && (!has_struct || self.scope.claim(&name, &[type_name(&name)], place, faults));
            is_new.then_some(name)
        });
        let prefix = self.prefix(syntax, place);
        // A faulty statement's operands are still checked, under a name that nothing else has.
        let owner = name.clone().unwrap_or_else(|| format!("{place:?}"));
        let operands = self.operands(syntax, &owner, place);
        let rules = self.operand_rules(syntax, operands.as_deref(), place);
        let notes = syntax.operands.iter().chain(&syntax.keywords);
        let row = table::Statement {
            verbs: verbs?.into(),
            prefix,
            operands: operands?.into(),
            constraints: rules?.into(),
        };
        let described = model::Statement {
            name: name?,
            notes: syntax.notes.clone(),
            operands: notes.map(|operand| operand.notes.clone()).collect(),
        };
        Some((row, described))
    }

    fn prefix(&mut self, syntax: &syntax::Statement, place: &Place) -> Prefix {
        match (&self.syntax.prefix, syntax.prefix) {
            (_, Some(syntax::Prefix::None)) | (None, None) => Prefix::None,
            (Some(_), Some(syntax::Prefix::Optional)) => Prefix::Optional,
            (Some(_), _) => Prefix::Required,
            (None, Some(_)) => {
                self.forbid(&[("prefix", true)], "in a grammar without a prefix", place);
                Prefix::None
            }
        }
    }

    fn operands(
        &mut self,
        syntax: &'a syntax::Statement,
        name: &str,
        place: &Place,
    ) -> Option<Vec<table::Operand>> {
        let places = place.items("operands", &syntax.operands).enumerate();
        let places = places.map(|(index, (place, operand))| {
            let last = index + 1 == syntax.operands.len();
            (place, operand, Role::Place { last })
        });
        let keywords = place.items("keywords", &syntax.keywords);
        let keywords = keywords.map(|(place, operand)| (place, operand, Role::Keyword));
        let owner = Owner::new(&self.syntax.name, name);
        let (mut fields, mut spellings) = (Scope::default(), Spellings::default());
        all(places.chain(keywords).map(|(place, operand, role)| {
            let name = &operand.name;
            let is_new = self.checker.name(name, &place)
                && fields.claim(name, &[names::member(name)], &place, self.checker.faults);
            let row = is_new.then(|| self.operand(operand, role, &owner, &place))??;
            if role == Role::Keyword {
                spellings.claim(
                    "keyword",
                    row.keyword.clone(),
                    &place.at("keyword"),
                    self.checker,
                )?;
            }
            Some(row)
        }))
    }

    fn operand_rules(
        &mut self,
        syntax: &syntax::Statement,
        checked: Option<&[table::Operand]>,
        place: &Place,
    ) -> Option<Vec<Constraint>> {
        let operands = place.items("operands", &syntax.operands);
        let operands = operands.chain(place.items("keywords", &syntax.keywords));
        let names: Vec<&str> = operands.clone().map(|(_, it)| it.name.as_str()).collect();
        let mut rules = Vec::new();
        for (place, set) in place.items("exclusive", &syntax.exclusive) {
            let set = self.operand_set(set, &names, &place);
            let required =
                |&&index: &&usize| checked.is_some_and(|it| it[index].absent == Absent::Refused);
            if let Some(&index) = set.iter().flatten().find(required) {
                let message = format_args!(
                    "`{}` is required, so the others could never be given",
                    names[index]
                );
                self.checker.faults.report("unreachable", &place, message);
            }
            rules.push(set.map(|set| Constraint::Exclusive(set.into())));
        }
        for (place, set) in place.items("at_least_one", &syntax.at_least_one) {
            rules.push(
                self.operand_set(set, &names, &place)
                    .map(|set| Constraint::AtLeastOne(set.into())),
            );
        }
        for (index, (place, operand)) in operands.enumerate() {
            for (place, name) in place.items("needs", &operand.needs) {
                let other = self.find("operand", name, &names, &place);
                rules.push(other.map(|other| Constraint::Needs(index, other)));
            }
        }
        all(rules)
    }

    fn operand_set(&mut self, set: &[String], names: &[&str], place: &Place) -> Option<Vec<usize>> {
        self.set("operand", set, names, place)
    }

    /// The indexes in `known` of two or more different things.
    pub(super) fn set(
        &mut self,
        what: &str,
        set: &[String],
        known: &[&str],
        place: &Place,
    ) -> Option<Vec<usize>> {
        let members = set.iter().enumerate();
        let indexes =
            all(members.map(|(at, name)| self.find(what, name, known, &place.index(at))))?;
        let repeats = (1..indexes.len()).any(|at| indexes[..at].contains(&indexes[at]));
        if indexes.len() < 2 || repeats {
            let message = format_args!("a set names two or more {what}s, each once");
            return self.checker.faults.refuse("bad-value", place, message);
        }
        Some(indexes)
    }

    fn find(&mut self, what: &str, name: &str, known: &[&str], place: &Place) -> Option<usize> {
        known.iter().position(|&it| it == name).or_else(|| {
            let hint = suggest::hint(name, known.iter().copied());
            let message = format_args!("there is no {what} `{name}` here{hint}");
            self.checker.faults.refuse("unknown-name", place, message)
        })
    }
}
