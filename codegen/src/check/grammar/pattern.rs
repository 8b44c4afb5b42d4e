//! The `syntax` of a form, such as `{symbol}[({phase})]`.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

use crate::model::grammar::{Element, show};

const LONGEST: usize = 200;
/// Each level of `[ ]` nests closures in the compiled parser, and rustc has a limit.
const DEEPEST: usize = 6;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
syntax   = _{ SOI ~ element* ~ EOI }
element  = _{ "{" ~ part ~ "}" | optional | literal }
part     =  { (!("{" | "}") ~ ANY)+ }
optional =  { "[" ~ element* ~ "]" }
literal  =  { (!("{" | "}" | "[" | "]") ~ ANY)+ }
"#]
struct SyntaxParser;

/// Reads a syntax, or says what is wrong with it.
pub(super) fn parse(text: &str, may_have_commas: bool) -> Result<Vec<Element>, String> {
    if text.len() > LONGEST {
        return Err(format!("a syntax has at most {LONGEST} characters"));
    }
    if !text.chars().all(|c| c.is_ascii_graphic()) {
        return Err("a syntax has ASCII characters only, and no blank".to_owned());
    }
    let pairs = SyntaxParser::parse(Rule::syntax, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        format!(
            "`{{ }}` or `[ ]` is unmatched or empty, near character {}",
            (at + 1).min(text.len())
        )
    })?;
    let syntax: Vec<Element> = pairs.filter_map(element).collect();
    if depth(&syntax) > DEEPEST {
        return Err(format!("`[ ]` nests at most {DEEPEST} deep"));
    }
    if can_be_empty(&syntax) {
        return Err(
            "a syntax, and each `[ ]` in it, needs something that cannot be left out".to_owned(),
        );
    }
    let commas = loose_commas(&syntax);
    if commas > 0 && (!may_have_commas || commas > loose_commas(&required(&syntax))) {
        return Err("a comma outside brackets would end the operand".to_owned());
    }
    Ok(syntax)
}

fn element(pair: Pair<'_, Rule>) -> Option<Element> {
    match pair.as_rule() {
        Rule::part => Some(Element::Part(pair.as_str().to_owned())),
        Rule::literal => Some(Element::Literal(pair.as_str().to_ascii_uppercase())),
        Rule::optional => Some(Element::Optional(
            pair.into_inner().filter_map(element).collect(),
        )),
        _ => None,
    }
}

fn depth(syntax: &[Element]) -> usize {
    let depths = syntax.iter().map(|element| match element {
        Element::Optional(inner) => 1 + depth(inner),
        _ => 0,
    });
    depths.max().unwrap_or(0)
}

fn required(syntax: &[Element]) -> Vec<Element> {
    let is_required = |element: &&Element| !matches!(element, Element::Optional(_));
    syntax.iter().filter(is_required).cloned().collect()
}

/// Whether the syntax or any `[ ]` in it could match nothing.
fn can_be_empty(syntax: &[Element]) -> bool {
    let inner = |element: &Element| matches!(element, Element::Optional(it) if can_be_empty(it));
    required(syntax).is_empty() || syntax.iter().any(inner)
}

/// How many commas stand outside brackets and apostrophes.
pub(super) fn loose_commas(syntax: &[Element]) -> usize {
    let (mut depth, mut quoted, mut commas) = (0, false, 0);
    for character in show(syntax).chars() {
        match character {
            '\'' => quoted = !quoted,
            _ if quoted => {}
            '(' => depth += 1,
            ')' => depth -= 1,
            ',' if depth <= 0 => commas += 1,
            _ => {}
        }
    }
    commas
}

/// The names of the parts in order, and whether each may be left out.
pub(super) fn parts(syntax: &[Element]) -> Vec<(&str, bool)> {
    let of_element = |element| match element {
        &Element::Literal(_) => Vec::new(),
        Element::Part(name) => vec![(name.as_str(), false)],
        Element::Optional(inner) => parts(inner)
            .into_iter()
            .map(|(name, _)| (name, true))
            .collect(),
    };
    syntax.iter().flat_map(of_element).collect()
}
