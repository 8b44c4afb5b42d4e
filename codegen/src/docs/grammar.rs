//! Statement grammars as plain data.

use lommon_field::statement::table::{
    self, Absent, Bounds, Characters, Constraint, Continuation, ListStyle, NO, Operand, Prefix,
    Table, Type, YES, describe,
};
use serde_json::{Value, json};

use super::context::{Site, counted, each, noted};
use super::escape::one_line;
use crate::model::grammar::{Grammar, Word, show_form, show_scalar};
use crate::model::{File, Notes};

/// A statement's syntax that is longer than this gets a line for each operand.
const LONGEST_LINE: usize = 72;
/// Choices that are longer than this are named in a syntax, not spelt out.
const LONGEST_CHOICES: usize = 44;

struct Writer<'a> {
    model: &'a Grammar,
    site: &'a Site<'a>,
}

pub(super) fn grammar(model: &Grammar, site: &Site) -> Value {
    let writer = Writer { model, site };
    let shared = model.types.iter().enumerate();
    let shared = shared.filter(|(_, it)| it.shared && it.home == model.name);
    let types = each(shared, |(index, it)| {
        let value = json!({"name": it.name, "holds": writer.holds(index), "choices": writer.choices(index)});
        noted(value, &it.notes)
    });
    let grammar = json!({
        "name": model.name,
        "format": site.qualified(&model.name),
        "rules": card_rules(&model.table),
        "statements": each(0..model.statements.len(), |index| writer.statement(index)),
        "types": types,
    });
    noted(grammar, &model.notes)
}

fn card_rules(table: &Table) -> Vec<String> {
    let mut rules = Vec::new();
    if !table.comments.is_empty() {
        let starts = table::alternatives(table.comments.iter().map(|it| &**it));
        rules.push(format!("A card that starts with {starts} is a comment."));
    }
    if table.label {
        rules.push("A name may stand in column 1, before the verb.".to_owned());
    }
    rules.extend(
        table
            .last_column
            .map(|last| format!("A statement ends by column {last}.")),
    );
    match table.continuation {
        Continuation::None => {}
        Continuation::Comma => {
            rules.push("Operands that end in a comma continue on the next card.".to_owned())
        }
        Continuation::Column { resume } => {
            rules.push(format!(
                "A mark in the next column continues it in column {resume} of the next card."
            ));
        }
    }
    rules
}

impl Writer<'_> {
    fn statement(&self, index: usize) -> Value {
        let (described, row) = (
            &self.model.statements[index],
            &self.model.table.statements[index],
        );
        let operands = row.operands.iter().zip(&described.operands);
        let statement = json!({
            "name": described.name,
            "verb": row.verbs[0],
            "syntax": self.syntax(row),
            "operands": each(operands, |(operand, notes)| self.operand(operand, notes)),
            "rules": self.rules(row),
        });
        noted(statement, &described.notes)
    }

    fn syntax(&self, row: &table::Statement) -> String {
        let Table { prefix, assign, .. } = &self.model.table;
        let head = match row.prefix {
            Prefix::Required => format!("{prefix} {} ", row.verbs[0]),
            Prefix::Optional => format!("[{prefix}] {} ", row.verbs[0]),
            Prefix::None => format!("{} ", row.verbs[0]),
        };
        let operands = row.operands.iter().enumerate().map(|(index, operand)| {
            let comma = if index > 0 { "," } else { "" };
            let assign = if operand.keyword.is_empty() {
                ""
            } else {
                assign
            };
            let value = self.pattern(operand.value, &operand.name);
            let written = format!("{comma}{}{assign}{value}", operand.keyword);
            if operand.absent == Absent::Refused {
                written
            } else {
                format!("[{written}]")
            }
        });
        let operands: Vec<String> = operands.collect();
        let fits = head.len() + operands.concat().len() <= LONGEST_LINE;
        let gap = if fits {
            String::new()
        } else {
            format!("\n{:1$}", "", head.len())
        };
        (head + &operands.join(&gap)).trim_end().to_owned()
    }

    /// A value as a syntax shows it. `name` stands for what cannot be spelt out.
    fn pattern(&self, index: usize, name: &str) -> String {
        let types = &self.model.table.types;
        match &types[index] {
            scalar @ (Type::Name { .. } | Type::Number(_) | Type::Text { .. }) => {
                show_scalar(name, scalar).unwrap_or_default()
            }
            Type::YesNo => format!("{{{YES}|{NO}}}"),
            Type::Flag(word) => word.to_string(),
            Type::Choice { words, forms, .. } => {
                let forms = forms.iter().zip(&self.model.types[index].forms);
                let forms = forms.map(|(row, form)| show_form(&form.syntax, row, types));
                let choices: Vec<_> = words.iter().map(|it| it.to_string()).chain(forms).collect();
                match choices.join("|") {
                    all if all.len() > LONGEST_CHOICES => name.to_owned(),
                    one if choices.len() == 1 => one,
                    all => format!("{{{all}}}"),
                }
            }
            Type::List { element, style, .. } => {
                let elements = format!("{},...", self.pattern(*element, name));
                match style {
                    ListStyle::Quoted => format!("'{elements}'"),
                    ListStyle::Bracketed { .. } => format!("({elements})"),
                    ListStyle::Plain => elements,
                }
            }
        }
    }

    fn rules(&self, row: &table::Statement) -> Vec<String> {
        let title = |index: usize| row.operands[index].title();
        let titles = |set: &[usize]| {
            set.iter()
                .map(|&it| title(it))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let aliases = row.verbs[1..]
            .iter()
            .map(|it| format!("It may also be spelt {it}."));
        let constraints = row.constraints.iter().map(|constraint| match constraint {
            Constraint::Exclusive(set) => format!("At most one of: {}.", titles(set)),
            Constraint::AtLeastOne(set) => format!("At least one of: {}.", titles(set)),
            &Constraint::Needs(one, other) => {
                format!("With {}, give {} too.", title(one), title(other))
            }
        });
        let mut rules: Vec<String> = aliases.chain(constraints).collect();
        for operand in row.operands.iter() {
            let types = &self.model.table.types;
            if let Type::List {
                element, exclusive, ..
            } = &types[operand.value]
                && let Type::Choice { words, .. } = &types[*element]
            {
                rules.extend(exclusive.iter().map(|set| {
                    let set: Vec<&str> = set.iter().map(|&it| &*words[it]).collect();
                    format!(
                        "In {}, at most one of: {}.",
                        operand.title(),
                        set.join(", ")
                    )
                }));
            }
        }
        rules
    }

    /// An operand, or a part of a form.
    fn operand(&self, operand: &Operand, notes: &Notes) -> Value {
        let (element, list) = match &self.model.table.types[operand.value] {
            Type::List {
                element,
                count: (1, u64::MAX),
                ..
            } => (*element, "a list: ".to_owned()),
            Type::List { element, count, .. } => {
                (*element, format!("a list of {}: ", describe(*count)))
            }
            _ => (operand.value, String::new()),
        };
        let described = &self.model.types[element];
        let is_bare = |it: &Word| {
            it.value.is_none() && it.notes.doc.is_empty() && it.notes.inferred.is_empty()
        };
        let is_plain = described.forms.is_empty() && described.words.iter().all(is_bare);
        let link = described.shared.then(|| {
            let declares = |file: &File| file.grammars.iter().any(|it| it.name == described.home);
            let anchor = format!("value-{}-of-{}", described.name, described.home);
            self.site.link(&described.name, anchor, declares)
        });
        let operand = json!({
            "name": operand.name,
            "keyword": operand.keyword,
            "required": operand.absent == Absent::Refused,
            "default": match &operand.absent {
                Absent::Default(default) => one_line(default),
                _ => String::new(),
            },
            "holds": list + &self.holds(element),
            "link": link,
            "choices": if described.shared || is_plain { json!([]) } else { self.choices(element) },
        });
        noted(operand, notes)
    }

    /// A value in words.
    fn holds(&self, index: usize) -> String {
        match &self.model.table.types[index] {
            Type::Name {
                length,
                characters,
                first,
            } => {
                let first = first
                    .as_ref()
                    .map(|it| format!("; the first {}", class(it)));
                let (length, first) = (characters_in(*length), first.unwrap_or_default());
                format!("{length} ({}{first})", class(characters))
            }
            Type::Number(number) => {
                let mut words = vec![number.description()];
                words.extend(number.digits.map(|it| counted(describe(it), "digit")));
                words.extend(
                    (number.range != (0, u32::MAX.into())).then(|| number.range_description()),
                );
                words.extend(
                    (number.multiple_of > 1)
                        .then(|| format!("a multiple of {}", number.multiple_of)),
                );
                words.join(", ")
            }
            Type::Text { length } => format!("{} between apostrophes", characters_in(*length)),
            Type::YesNo => format!("{YES} or {NO}"),
            Type::Flag(word) => word.to_string(),
            Type::Choice { expected, .. } => expected.to_string(),
            Type::List { element, .. } => self.holds(*element),
        }
    }

    /// The words and forms of a value.
    fn choices(&self, index: usize) -> Value {
        let Type::Choice { words, forms, .. } = &self.model.table.types[index] else {
            return json!([]);
        };
        let described = &self.model.types[index];
        let words = words.iter().zip(&described.words).map(|(written, word)| {
            let choice =
                json!({"written": written, "name": word.name, "value": word.value, "parts": []});
            noted(choice, &word.notes)
        });
        let forms = forms.iter().zip(&described.forms).map(|(row, form)| {
            let parts = each(row.parts.iter().zip(&form.parts), |(it, notes)| {
                self.operand(it, notes)
            });
            let written = show_form(&form.syntax, row, &self.model.table.types);
            noted(
                json!({"written": written, "name": form.name, "value": null, "parts": parts}),
                &form.notes,
            )
        });
        words.chain(forms).collect()
    }
}

fn characters_in(length: Bounds) -> String {
    match length {
        (0 | 1, u64::MAX) => "characters".to_owned(),
        (least, u64::MAX) => format!("{least} or more characters"),
        _ => counted(describe(length), "character"),
    }
}

fn class(characters: &Characters) -> String {
    let ranges = characters
        .ranges
        .iter()
        .map(|&(low, high)| match low == high {
            true => low.to_string(),
            false => format!("{low}-{high}"),
        });
    let ranges = one_line(&ranges.collect::<Vec<_>>().join(" "));
    match characters.negated {
        true if ranges.is_empty() => "any".to_owned(),
        true => format!("any but \"{ranges}\""),
        false => ranges,
    }
}
