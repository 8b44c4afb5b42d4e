//! The text of a formula to a number, or to a field's name and the steps from its value.

use lommon_field::layout::formula::Step;
use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

const LONGEST: usize = 200;

#[derive(pest_derive::Parser)]
#[grammar = "check/record/formula.pest"]
struct FormulaParser;

#[derive(Debug, PartialEq)]
pub(super) enum Parsed {
    Number(i64),
    Steps { field: String, steps: Vec<Step> },
}

pub(super) fn parse(text: &str) -> Result<Parsed, String> {
    if text.len() > LONGEST {
        return Err(format!("a formula has at most {LONGEST} characters"));
    }
    let mut pairs = FormulaParser::parse(Rule::formula, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match text.get(at..).unwrap_or_default() {
            "" => format!("the formula `{text}` ends too soon"),
            rest => format!("the formula `{text}` makes no sense from `{rest}`"),
        }
    })?;
    evaluate(pairs.next().ok_or("the formula is empty")?)
}

fn evaluate(pair: Pair<'_, Rule>) -> Result<Parsed, String> {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let mut parts = pair.into_inner();
    let Some(first) = parts.next() else {
        return leaf(rule, text);
    };
    let mut left = evaluate(first)?;
    while let Some(next) = parts.next() {
        left = match parts.next() {
            Some(right) => combine(left, next.as_str(), evaluate(right)?)?,
            None => combine(left, "round_up", evaluate(next)?)?,
        };
    }
    Ok(left)
}

fn leaf(rule: Rule, text: &str) -> Result<Parsed, String> {
    if rule == Rule::field {
        let (field, steps) = (text.to_owned(), Vec::new());
        return Ok(Parsed::Steps { field, steps });
    }
    let number = match text.strip_prefix("0x") {
        Some(digits) => i32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    let number = number.map_err(|_| format!("{text} is too large for a formula"))?;
    Ok(Parsed::Number(number.into()))
}

fn combine(left: Parsed, operator: &str, right: Parsed) -> Result<Parsed, String> {
    use Parsed::{Number, Steps};
    let (field, mut steps, step) = match (left, operator, right) {
        (Number(a), _, Number(b)) => return fold(a, operator, b).map(Number),
        (Steps { .. }, _, Steps { .. }) => return Err("a formula names one field, once".into()),
        (Number(n), "-", Steps { field, steps }) => (field, steps, Step::SubtractFrom(n)),
        (Steps { field, steps }, _, Number(n)) | (Number(n), "+" | "*", Steps { field, steps }) => {
            (field, steps, step(operator, n)?)
        }
        (Number(_), ..) => return Err("a formula cannot divide or round by a field".into()),
    };
    steps.push(step);
    Ok(Steps { field, steps })
}

fn step(operator: &str, number: i64) -> Result<Step, String> {
    Ok(match operator {
        "+" => Step::Add(number),
        "-" => Step::Add(-number),
        _ if number < 1 => return Err(format!("`{operator}` needs a number above 0")),
        "*" => Step::Multiply(number),
        "/" => Step::Divide(number),
        _ => Step::RoundUp(number),
    })
}

fn fold(left: i64, operator: &str, right: i64) -> Result<i64, String> {
    let folded = step(operator, right)?.apply(left);
    match i32::try_from(folded) {
        Ok(_) => Ok(folded),
        Err(_) => Err(format!("{folded} is too large for a formula")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_precedence_and_brackets() {
        assert_eq!(parse("2 + 3 * (0x10 - 12) / 2"), Ok(Parsed::Number(8)));
        let steps = vec![Step::Add(1), Step::Divide(12), Step::SubtractFrom(9)];
        let field = "head.length".to_owned();
        let parsed = parse("9 - (1 + head.length) / 12");
        assert_eq!(parsed, Ok(Parsed::Steps { field, steps }));
    }

    #[test]
    fn refuses_what_cannot_be_worked_backwards() {
        for text in ["a + b", "4 / a", "a * 0", "round_up(8, a)", "a +", "a % 2"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
