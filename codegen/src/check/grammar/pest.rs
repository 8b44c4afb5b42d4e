//! Writes a grammar in pest's language.
//!
//! The rules find the shape of a statement, and are lenient within it: a name of any length, a
//! number with a wrong digit. The reader then judges each piece, and so can name the cause.

use lommon_field::statement::reader::Node;
use lommon_field::statement::table::{self, Characters, NO, Notation, Number, Table, Type, YES};

use super::pattern;
use crate::model::grammar::{Element, RunRule};

/// The rules that every grammar starts with. The first two are `HEAD_RULE` and `OPERANDS_RULE`.
const COMMON: [&str; 11] = [
    "head",
    "operands",
    "prefix",
    "word",
    "operand",
    "keyword",
    "value",
    "quoted",
    "bracketed",
    "absent",
    "end",
];

/// The rules of a grammar's forms and their parts.
#[derive(Default)]
pub(super) struct Rules {
    /// Each rule's name and body.
    rules: Vec<(String, String)>,
    /// Whether a comma between brackets belongs to its operand.
    brackets: bool,
}

/// What may come after a part, and so must end it.
#[derive(Clone, Default)]
struct Follow {
    /// Expressions at which a name stops.
    stops: Vec<String>,
    /// Whether it may be a letter or digit, so that a number must stop at its last true digit.
    alphanumeric: bool,
}

/// A form's parts, and the types that they refer to.
#[derive(Clone, Copy)]
struct Parts<'a> {
    parts: &'a [table::Operand],
    types: &'a [Type],
}

impl Parts<'_> {
    fn type_of(&self, name: &str) -> &Type {
        let part = self.parts.iter().find(|part| part.name == name);
        &self.types[part
            .expect("the check has matched a syntax with its parts")
            .value]
    }

    /// What may start `rest`, which is followed by `outer`.
    fn follow(&self, rest: &[Element], outer: &Follow) -> Follow {
        let Some((first, others)) = rest.split_first() else {
            return outer.clone();
        };
        let (stops, alphanumeric) = match first {
            Element::Optional(inner) => {
                let mut follow = self.follow(others, outer);
                let inner = self.follow(inner, &Follow::default());
                follow.stops.extend(inner.stops);
                (follow.stops, follow.alphanumeric || inner.alphanumeric)
            }
            Element::Literal(text) if text.starts_with(char::is_alphanumeric) => {
                (vec![format!("{} ~ end", string(text))], true)
            }
            Element::Literal(text) => (vec![string(text)], false),
            Element::Part(name) => match self.type_of(name) {
                Type::Number(Number { signed: true, .. }) => {
                    (vec![string("+"), string("-")], false)
                }
                _ => (Vec::new(), true),
            },
        };
        Follow {
            stops,
            alphanumeric,
        }
    }
}

impl Rules {
    pub(super) fn use_brackets(&mut self) {
        self.brackets = true;
    }

    /// Adds the rule of a form, and gives its number.
    pub(super) fn form(
        &mut self,
        name: &str,
        syntax: &[Element],
        parts: &[table::Operand],
        types: &[Type],
    ) -> usize {
        let body = self.sequence(syntax, &Follow::default(), Parts { parts, types });
        COMMON.len() + self.add(name, format!("{{ {body} }}"))
    }

    /// Rules that are alike are made once, since each costs time to compile.
    fn add(&mut self, name: &str, body: String) -> usize {
        let known = self.rules.iter().position(|(_, other)| *other == body);
        known.unwrap_or_else(|| {
            let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            self.rules
                .push((format!("rule{}_{name}", self.rules.len()), body));
            self.rules.len() - 1
        })
    }

    fn sequence(&mut self, syntax: &[Element], outer: &Follow, parts: Parts<'_>) -> String {
        let mut terms = Vec::new();
        for (index, element) in syntax.iter().enumerate() {
            let follow = parts.follow(&syntax[index + 1..], outer);
            terms.push(match element {
                Element::Literal(text) => {
                    self.brackets |= text.contains('(');
                    string(text)
                }
                Element::Part(name) => {
                    let body = self.part(parts.type_of(name), &follow, parts.types);
                    let rule = self.add(name, format!("@{{ {body} }}"));
                    self.rules[rule].0.clone()
                }
                Element::Optional(inner) => {
                    let present = self.sequence(inner, &follow, parts);
                    match pattern::parts(inner).len() {
                        0 => format!("({present})?"),
                        count => format!("({present} | {})", vec!["absent"; count].join(" ~ ")),
                    }
                }
            });
        }
        terms.join(" ~ ")
    }

    /// An expression for the extent of a part.
    fn part(&self, of: &Type, follow: &Follow, types: &[Type]) -> String {
        match of {
            Type::Name {
                characters, first, ..
            } => {
                let mut stops = vec!["end".to_owned(), string(" ")];
                stops.extend(follow.stops.iter().cloned());
                let allowed: Vec<_> = [characters].into_iter().chain(first).map(class).collect();
                format!("(!({}) ~ ({}))+", stops.join(" | "), allowed.join(" | "))
            }
            Type::Number(of) => number(of, follow.alphanumeric),
            Type::Text { .. } => "quoted+".to_owned(),
            Type::YesNo => format!("{} | {}", string(YES), string(NO)),
            Type::Flag(word) => string(word),
            Type::Choice { words, forms, .. } => {
                let mut words: Vec<_> = words.iter().map(|word| string(word)).collect();
                // pest takes the first that matches, so `NO` must not come before `NOCALL`.
                words.sort_by_key(|word| std::cmp::Reverse(word.len()));
                let rules = forms
                    .iter()
                    .map(|form| self.rules[form.rule - COMMON.len()].0.clone());
                let choices: Vec<_> = words.into_iter().chain(rules).collect();
                let ended = choices.iter().filter(|_| !forms.is_empty());
                let ended: Vec<_> = ended.map(|choice| format!("{choice} ~ &end")).collect();
                [ended, choices].concat().join(" | ")
            }
            Type::List { element, .. } => {
                let element = self.part(&types[*element], follow, types);
                format!("({element}) ~ (\",\" ~ ({element}))*")
            }
        }
    }

    /// The whole grammar, and the same made ready to run.
    pub(super) fn compile(self, table: &Table) -> Result<(String, Box<RunRule>), String> {
        let common = COMMON
            .map(str::to_owned)
            .into_iter()
            .zip(self.common_bodies(table));
        let rules: Vec<_> = common.chain(self.rules).collect();
        let lines = rules
            .iter()
            .map(|(name, body)| format!("{name} = {body}\n"));
        let source: String = lines.collect();
        let (_, optimized) = pest_meta::parse_and_optimize(&source).map_err(|errors| {
            let causes = errors.iter().map(|error| error.variant.message());
            causes.collect::<Vec<_>>().join("; ")
        })?;
        let machine = pest_vm::Vm::new(optimized);
        let run_rule = move |rule: usize, text: &str| {
            machine
                .parse(&rules[rule].0, text)
                .ok()?
                .next()
                .map(Node::new)
        };
        Ok((source, Box::new(run_rule)))
    }

    fn common_bodies(&self, table: &Table) -> [String; COMMON.len()] {
        let (prefix, assign) = (string(&table.prefix), string(&table.assign));
        let enclosed = if self.brackets {
            "quoted | bracketed"
        } else {
            "quoted"
        };
        [
            r#"{ prefix ~ " "* ~ word ~ " "* ~ word }"#.to_owned(),
            r#"{ operand ~ ("," ~ operand)* }"#.to_owned(),
            format!("{{ {prefix}? }}"),
            r#"@{ (!" " ~ ANY)* }"#.to_owned(),
            format!("{{ (keyword ~ {assign} | absent) ~ value }}"),
            format!(r#"@{{ (!({assign} | " " | "," | "'" | "(") ~ ANY)+ }}"#),
            format!(r#"@{{ ({enclosed} | !(" " | ",") ~ ANY)* }}"#),
            r#"@{ "'" ~ (!"'" ~ ANY)* ~ "'"? }"#.to_owned(),
            r#"@{ "(" ~ (quoted | bracketed | !(" " | ")") ~ ANY)* ~ ")"? }"#.to_owned(),
            r#"{ "" }"#.to_owned(),
            r#"@{ "," | ")" | "'" | !ANY }"#.to_owned(),
        ]
    }
}

/// An expression for a number. An `exact` one takes no letter or digit that is not its own.
fn number(number: &Number, exact: bool) -> String {
    let has = |notation| number.notations.contains(&notation);
    let run = |digit: &str| match number.digits {
        _ if !exact => format!("{digit} ~ ASCII_ALPHANUMERIC*"),
        Some((_, most)) => format!("{digit}{{1,{most}}}"),
        None => format!("{digit}+"),
    };
    let choices = [
        (has(Notation::QuotedHex), r#""X" ~ quoted"#.to_owned()),
        (number.signed && !exact, "ASCII_ALPHANUMERIC+".to_owned()),
        (
            has(Notation::K),
            format!(
                "{}{}",
                run("ASCII_DIGIT"),
                if exact { r#" ~ "K""# } else { "" }
            ),
        ),
        (has(Notation::Hex), run("ASCII_HEX_DIGIT")),
        (has(Notation::Decimal), run("ASCII_DIGIT")),
    ];
    let mut choices: Vec<_> = choices
        .into_iter()
        .filter_map(|(wanted, it)| wanted.then_some(it))
        .collect();
    choices.dedup();
    match number.signed {
        true => format!(r#"("+" | "-") ~ ({})"#, choices.join(" | ")),
        false => choices.join(" | "),
    }
}

fn class(characters: &Characters) -> String {
    let ranges = characters
        .ranges
        .iter()
        .map(|&(low, high)| match low == high {
            true => string(&low.to_string()),
            false => format!("'{}'..'{}'", escape(low), escape(high)),
        });
    let ranges = ranges.collect::<Vec<_>>().join(" | ");
    match characters.negated {
        true if ranges.is_empty() => "ANY".to_owned(),
        true => format!("!({ranges}) ~ ANY"),
        false => ranges,
    }
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn escape(character: char) -> String {
    match character {
        '\'' | '\\' => format!("\\{character}"),
        ' '..='~' if character != '"' => character.to_string(),
        _ => format!("\\u{{{:02X}}}", u32::from(character)),
    }
}
