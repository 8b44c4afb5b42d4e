//! Statement grammars: the table and pest parser that read them, and the names and notes that only
//! the Rust, the JSON and the documentation need.

use lommon_field::statement::reader::{Node, Reader};
use lommon_field::statement::table::{self, Table};
use proc_macro2::Ident;

use super::Notes;
use crate::names;

pub(crate) struct Grammar {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) table: Table,
    /// Beside the table's statements.
    pub(crate) statements: Vec<Statement>,
    /// Beside the table's types.
    pub(crate) types: Vec<Type>,
    /// The grammar in pest's language.
    pub(crate) pest: String,
    /// That grammar in pest_vm.
    pub(crate) run_rule: Box<RunRule>,
}

pub(crate) type RunRule = dyn Fn(usize, &str) -> Option<Node> + Send + Sync;

impl Grammar {
    pub(crate) fn reader(&self) -> Reader<'_> {
        Reader::new(&self.table, &*self.run_rule)
    }
}

pub(crate) struct Statement {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    /// Beside the table's operands.
    pub(crate) operands: Vec<Notes>,
}

#[derive(Default)]
pub(crate) struct Type {
    /// Its name under `types`, or the names of what holds it: `phase_origin`.
    pub(crate) name: String,
    /// The grammar that declares it.
    pub(crate) home: String,
    /// Whether it is declared under `types`.
    pub(crate) shared: bool,
    pub(crate) notes: Notes,
    pub(crate) words: Vec<Word>,
    /// A value with a `syntax` of its own has one form, which has no name.
    pub(crate) forms: Vec<Form>,
}

impl Type {
    /// Its form, if it has a `syntax` of its own.
    pub(crate) fn pattern(&self) -> Option<&Form> {
        self.forms.first().filter(|form| form.name.is_empty())
    }
}

pub(crate) struct Word {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) value: Option<u32>,
}

pub(crate) struct Form {
    pub(crate) name: String,
    pub(crate) notes: Notes,
    pub(crate) syntax: Vec<Element>,
    /// Beside the table's parts, which are in the order of the syntax.
    pub(crate) parts: Vec<Notes>,
}

/// A piece of a `syntax`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Element {
    Literal(String),
    Part(String),
    Optional(Vec<Element>),
}

/// A syntax as the manuals print one: `S[+offset]`.
pub(crate) fn show(syntax: &[Element]) -> String {
    let mut shown = String::new();
    for element in syntax {
        match element {
            Element::Literal(text) => shown += text,
            Element::Part(name) if shown.ends_with(|c: char| c.is_ascii_lowercase()) => {
                shown += &format!("·{name}");
            }
            Element::Part(name) => shown += name,
            Element::Optional(inner) => shown += &format!("[{}]", show(inner)),
        }
    }
    shown
}

/// The same, with how its numbers are written: `S[+X'offset']`.
pub(crate) fn show_form(syntax: &[Element], form: &table::Form, types: &[table::Type]) -> String {
    fn spell(element: &Element, of_part: &dyn Fn(&str) -> Option<String>) -> Element {
        match element {
            Element::Part(name) => of_part(name).map_or(element.clone(), Element::Literal),
            Element::Optional(inner) => {
                Element::Optional(inner.iter().map(|it| spell(it, of_part)).collect())
            }
            Element::Literal(_) => element.clone(),
        }
    }
    let of_part = |name: &str| {
        let part = form.parts.iter().find(|part| part.name == name)?;
        show_scalar(name, &types[part.value]).filter(|shown| shown != name)
    };
    show(
        &syntax
            .iter()
            .map(|it| spell(it, &of_part))
            .collect::<Vec<_>>(),
    )
}

/// `name` with the marks that a name, number or text is written with: `X'name'`, `±name`.
pub(crate) fn show_scalar(name: &str, of: &table::Type) -> Option<String> {
    match of {
        table::Type::Name { .. } => Some(name.to_owned()),
        table::Type::Text { .. } => Some(format!("'{name}'")),
        table::Type::Number(number) => {
            let sign = if number.signed { "±" } else { "" };
            Some(match *number.notations {
                [table::Notation::QuotedHex] => format!("{sign}X'{name}'"),
                [table::Notation::K] => format!("{sign}{name}K"),
                _ => format!("{sign}{name}"),
            })
        }
        _ => None,
    }
}

/// Whether a statement may be its verb alone.
pub(crate) fn needs_nothing(statement: &table::Statement) -> bool {
    let (mut operands, mut rules) = (statement.operands.iter(), statement.constraints.iter());
    operands.all(|operand| operand.absent != table::Absent::Refused)
        && !rules.any(|rule| matches!(rule, table::Constraint::AtLeastOne(_)))
}

/// The Rust name of a statement's struct or a value's type. Unlike a record, it may be `Copy`.
pub(crate) fn type_name(name: &str) -> Ident {
    names::avoiding(&camel_case(name), &["Option", "Statement", "String", "Vec"])
}

/// The Rust name of the enum variant for a statement, word or form.
pub(crate) fn variant_name(name: &str) -> Ident {
    names::avoiding(&camel_case(name), &["ALL"])
}

fn camel_case(name: &str) -> String {
    let starts_with_digit = name.starts_with(|c: char| c.is_ascii_digit());
    let camel = names::type_name(&format!(
        "n{}{name}",
        if starts_with_digit { "" } else { "_" }
    ));
    let camel = camel.to_string();
    camel[usize::from(!starts_with_digit)..].to_owned()
}
