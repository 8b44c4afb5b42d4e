//! The operands of a macro call, and their substitution into a model's text.

use std::collections::HashMap;

use lommon_asm::engine::{Checked, Statement, is_attribute_quote};
use lommon_field::suggest;

/// Generated statements grow with the square of a list's length.
const LONGEST_OPERANDS: usize = 4096;

/// The text of each `&NAME`.
pub(super) struct Arguments(HashMap<String, String>);

impl Arguments {
    /// Matches a call to `parameters` such as `LIST,ENTRY,ID=,LV=0`. `number` makes `&SYSNDX`.
    pub(super) fn bind(parameters: &'static str, call: &Statement, number: usize) -> Checked<Self> {
        let mut arguments = Self(HashMap::new());
        arguments.set("LABEL", &call.label);
        arguments.set("SYSNDX", &format!("{number:04}"));
        // The operand field of a macro that has no operands holds remarks.
        if parameters.is_empty() {
            return Ok(arguments);
        }
        if call.operands.len() > LONGEST_OPERANDS {
            return Err(format!(
                "the operands may have {LONGEST_OPERANDS} characters"
            ));
        }
        let declared: Vec<_> = parameters.split(',').map(str::trim).collect();
        let keywords: Vec<_> = declared
            .iter()
            .filter_map(|it| it.split_once('='))
            .collect();
        let mut positions = declared.iter().filter(|it| !it.contains('='));
        for operand in split(&call.operands)? {
            match keyword(&operand) {
                Some((name, value)) => arguments.set_keyword(name, value, &keywords)?,
                None => match positions.next() {
                    Some(name) => arguments.set(name, &operand),
                    None if operand.is_empty() => {}
                    None => {
                        return Err(format!(
                            "`{operand}` is not expected; the operands are {parameters}"
                        ));
                    }
                },
            }
        }
        for (name, default) in positions.map(|&name| (name, "")).chain(keywords) {
            arguments
                .0
                .entry(name.to_owned())
                .or_insert(default.to_owned());
        }
        Ok(arguments)
    }

    fn set_keyword(&mut self, name: &str, value: &str, keywords: &[(&str, &str)]) -> Checked {
        let names = keywords.iter().map(|&(name, _)| name);
        if !names.clone().any(|known| known == name) {
            return Err(format!(
                "there is no keyword {name}{}",
                suggest::hint(name, names)
            ));
        }
        match self.0.insert(name.to_owned(), value.to_owned()) {
            Some(_) => Err(format!("{name} is given twice")),
            None => Ok(()),
        }
    }

    pub(super) fn set(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_owned(), value.to_owned());
    }

    /// `text` with each `&NAME`, `&NAME(2)`, `&NAME[4-6]` and `N'&NAME` replaced.
    pub(super) fn substitute(&self, mut text: &str) -> Checked<String> {
        let mut filled = String::new();
        while let Some((before, after)) = text.split_once('&') {
            let end = after.find(|c: char| !c.is_ascii_alphanumeric());
            let (name, after) = after.split_at(end.unwrap_or(after.len()));
            let value = self.0.get(name);
            let value =
                value.ok_or_else(|| format!("its model uses &{name}, which is no operand"))?;
            let (value, after) = select(value, after)?;
            match before.strip_suffix("N'") {
                Some(before) => filled += &format!("{before}{}", elements(&value)?.len()),
                None => filled += &format!("{before}{value}"),
            }
            text = after.strip_prefix('.').unwrap_or(after);
        }
        Ok(filled + text)
    }
}

/// The part of `value` that a subscript at the front of `text` picks, and the rest of `text`.
fn select<'a>(value: &str, text: &'a str) -> Checked<(String, &'a str)> {
    let enclosed = |open, close| text.strip_prefix(open)?.split_once(close);
    let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    if let Some((inside, rest)) = enclosed('(', ')')
        && let Some(index) = index(inside)
    {
        return Ok((
            elements(value)?.into_iter().nth(index).unwrap_or_default(),
            rest,
        ));
    }
    if let Some((inside, rest)) = enclosed('[', ']')
        && let Some((first, last)) = inside.split_once('-')
        && let Some(first) = index(first)
    {
        let characters = value.chars().take(last.parse().unwrap_or(usize::MAX));
        return Ok((characters.skip(first).collect(), rest));
    }
    Ok((value.to_owned(), text))
}

fn keyword(operand: &str) -> Option<(&str, &str)> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric());
    operand.split_once('=').filter(|&(name, _)| is_name(name))
}

/// What is inside a value's brackets, if one pair holds all of it.
pub(super) fn inside_brackets(value: &str) -> Option<Vec<String>> {
    split(value.strip_prefix('(')?.strip_suffix(')')?).ok()
}

/// The elements of a list in brackets. Any other value is its own only element, unless it is empty.
pub(super) fn elements(value: &str) -> Checked<Vec<String>> {
    inside_brackets(value).map_or_else(|| split(value), Ok)
}

/// Splits at the commas outside quotes and brackets. What is outside quotes becomes capitals.
fn split(text: &str) -> Checked<Vec<String>> {
    let (mut parts, mut part) = (Vec::new(), String::new());
    let (mut depth, mut in_string) = (0_usize, false);
    for (at, character) in text.char_indices() {
        match character {
            '\'' if in_string || !is_attribute_quote(&text[..at], &text[at + 1..]) => {
                in_string ^= true
            }
            _ if in_string => {}
            '(' => depth += 1,
            ')' => {
                depth = depth
                    .checked_sub(1)
                    .ok_or("a bracket is closed that was not opened")?
            }
            ',' if depth == 0 => {
                parts.push(std::mem::take(&mut part));
                continue;
            }
            _ => {}
        }
        part.push(if in_string {
            character
        } else {
            character.to_ascii_uppercase()
        });
    }
    if in_string || depth > 0 {
        return Err("a quote or a bracket is not closed; a blank ends the operands".into());
    }
    parts.extend((!text.is_empty()).then_some(part));
    Ok(parts)
}
