//! A macro's model: statements, with `.IF`, `.FOR` and `.ERROR` lines among them.

use lommon_asm::engine::Checked;

use super::arguments::{Arguments, elements, inside_brackets};

pub(super) struct Model(Vec<Step>);

enum Step {
    Statement(&'static str),
    Error(&'static str),
    /// A condition, what to do if it holds, and what if not.
    If(&'static str, Model, Model),
    /// The names that take a list's elements, the list, and what to do each time.
    For(&'static str, &'static str, Model),
}

/// A line, as its first word and the rest.
type Line = (&'static str, &'static str);

/// A statement laid out in the usual columns.
pub(super) fn line(label: &str, operation: &str, operands: &str) -> String {
    format!("{label:8} {operation:5} {operands}")
        .trim_end()
        .to_owned()
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    (word, rest.trim_start())
}

impl Model {
    pub(super) fn parse(text: &'static str) -> Checked<Self> {
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        match Self::block(&mut lines)? {
            (model, None) => Ok(model),
            (_, Some((word, _))) => Err(format!("its model has {word} where nothing is open")),
        }
    }

    /// The steps up to a line that ends a block, and that line.
    fn block(lines: &mut impl Iterator<Item = &'static str>) -> Checked<(Self, Option<Line>)> {
        let mut steps = Vec::new();
        while let Some(line) = lines.next() {
            steps.push(match first_word(line) {
                ending @ (".END" | ".ELSE" | ".ELIF", _) => return Ok((Self(steps), Some(ending))),
                (".IF", condition) => Self::choice(condition, lines)?,
                (".FOR", rest) => {
                    let (names, list) = rest
                        .split_once(" IN ")
                        .ok_or("its model has .FOR without IN")?;
                    Step::For(names, list, Self::closed_block(lines)?)
                }
                (".ERROR", message) => Step::Error(message),
                (word, _) if word.starts_with('.') => {
                    return Err(format!("its model has the unknown word {word}"));
                }
                _ => Step::Statement(line),
            });
        }
        Ok((Self(steps), None))
    }

    fn closed_block(lines: &mut impl Iterator<Item = &'static str>) -> Checked<Self> {
        match Self::block(lines)? {
            (model, Some((".END", _))) => Ok(model),
            _ => Err("its model lacks an .END".into()),
        }
    }

    fn choice(
        condition: &'static str,
        lines: &mut impl Iterator<Item = &'static str>,
    ) -> Checked<Step> {
        let (then, ending) = Self::block(lines)?;
        let otherwise = match ending.ok_or("its model lacks an .END")? {
            (".ELIF", condition) => Self(vec![Self::choice(condition, lines)?]),
            (".ELSE", _) => Self::closed_block(lines)?,
            _ => Self(Vec::new()),
        };
        Ok(Step::If(condition, then, otherwise))
    }

    /// The lines of source for one call.
    pub(super) fn fill(&self, arguments: &mut Arguments) -> Checked<Vec<String>> {
        let mut lines = Vec::new();
        for step in &self.0 {
            match step {
                Step::Statement(text) => lines.push(statement(text, arguments)?),
                Step::Error(message) => return Err(arguments.substitute(message)?),
                Step::If(condition, then, otherwise) => {
                    let chosen = if holds(condition, arguments)? {
                        then
                    } else {
                        otherwise
                    };
                    lines.extend(chosen.fill(arguments)?);
                }
                Step::For(names, list, body) => lines.extend(body.repeat(names, list, arguments)?),
            }
        }
        Ok(lines)
    }

    fn repeat(&self, names: &str, list: &str, arguments: &mut Arguments) -> Checked<Vec<String>> {
        let names: Vec<_> = names
            .split(',')
            .map(|name| name.trim_matches(['&', ' ']))
            .collect();
        let list = elements(&arguments.substitute(list)?)?;
        let mut lines = Vec::new();
        for (values, number) in list.chunks(names.len()).zip(1_usize..) {
            arguments.set("SYSINDEX", &number.to_string());
            for (index, name) in names.iter().enumerate() {
                arguments.set(name, values.get(index).map_or("", String::as_str));
            }
            lines.extend(self.fill(arguments)?);
        }
        Ok(lines)
    }
}

/// `LABEL: OPERATION OPERANDS`, in which the label and the operands may be left out.
fn statement(text: &str, arguments: &Arguments) -> Checked<String> {
    let (first, rest) = first_word(text);
    let (label, text) = first
        .strip_suffix(':')
        .map_or(("", text), |label| (label, rest));
    let (operation, operands) = first_word(text);
    let fill = |part| arguments.substitute(part);
    Ok(line(&fill(label)?, &fill(operation)?, &fill(operands)?))
}

/// Tests joined by `and`, which binds tighter, and `or`.
fn holds(condition: &str, arguments: &Arguments) -> Checked<bool> {
    let mut any = false;
    for alternative in condition.split(" or ") {
        let mut all = true;
        for test in alternative.split(" and ") {
            all &= passes(&test.split_whitespace().collect::<Vec<_>>(), arguments)?;
        }
        any |= all;
    }
    Ok(any)
}

fn passes(words: &[&str], arguments: &Arguments) -> Checked<bool> {
    let text = |word| arguments.substitute(word);
    Ok(match *words {
        ["not", ref test @ ..] => !passes(test, arguments)?,
        [value] => !text(value)?.is_empty(),
        [value, "=", choices] => {
            let choices = choices.split('|').map(text).collect::<Checked<Vec<_>>>()?;
            choices.contains(&text(value)?)
        }
        [value, "is", "register"] => inside_brackets(&text(value)?).is_some_and(|it| it.len() == 1),
        [value, "is", "list"] => inside_brackets(&text(value)?).is_some(),
        [value, "is", "quoted"] => text(value)?.starts_with('\''),
        [value, "is", "number"] => text(value)?.parse::<u32>().is_ok(),
        _ => {
            return Err(format!(
                "its model has the unknown test `{}`",
                words.join(" ")
            ));
        }
    })
}
