//! Expressions: numbers, symbols, `*`, `L'`, the four operators and brackets.

use super::scanner::{brief, ebcdic};
use super::{Checked, Program, Scanner, Value};

const DEEPEST: usize = 50;

/// An expression in postfix order, so that a long one needs no recursion.
#[derive(Clone, Debug)]
pub struct Expression(Vec<Step>);

#[derive(Clone, Debug)]
enum Step {
    Number(i64),
    Symbol(String),
    Here,
    /// Replaces the last value by its length attribute.
    Length,
    /// Gives the last value another length attribute.
    SetLength(u32),
    Negate,
    Operator(char),
}

impl Expression {
    /// Reads as much as belongs to an expression.
    pub fn parse(scanner: &mut Scanner) -> Checked<Self> {
        let mut expression = Self(Vec::new());
        expression.sum(scanner, 0)?;
        Ok(expression)
    }

    /// Reads what is added to or subtracted from a symbol that is already read.
    pub fn parse_after(symbol: String, scanner: &mut Scanner) -> Checked<Self> {
        let mut expression = Self(vec![Step::Symbol(symbol)]);
        expression.addends(scanner, 0)?;
        Ok(expression)
    }

    /// Whether it uses the location counter.
    pub fn uses_location(&self) -> bool {
        self.0.iter().any(|step| matches!(step, Step::Here))
    }

    pub(super) fn steps(&self) -> usize {
        self.0.len()
    }

    pub(super) fn set_length(&mut self, length: u32) {
        self.0.push(Step::SetLength(length));
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|step| match step {
            Step::Symbol(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// Its value in the program's current statement.
    pub fn evaluate(&self, program: &mut Program) -> Checked<Value> {
        fn pop(stack: &mut Vec<Value>) -> Value {
            stack.pop().expect("parsing put operands before operators")
        }
        let stack = &mut Vec::new();
        for step in &self.0 {
            let value = match step {
                Step::Number(number) => Value::number(*number),
                Step::Symbol(name) => program.look_up(name)?,
                Step::Here => program.here(),
                Step::Length => Value::number(pop(stack).length.into()),
                &Step::SetLength(length) => Value {
                    length,
                    ..pop(stack)
                },
                Step::Negate => Value::number(0).add(&pop(stack), -1)?,
                Step::Operator(operator) => {
                    let (right, left) = (pop(stack), pop(stack));
                    match operator {
                        '+' => left.add(&right, 1)?,
                        '-' => left.add(&right, -1)?,
                        '*' => left.multiply(&right)?,
                        _ => left.divide(&right)?,
                    }
                }
            };
            stack.push(value);
        }
        Ok(pop(stack))
    }

    fn sum(&mut self, scanner: &mut Scanner, depth: usize) -> Checked {
        self.product(scanner, depth)?;
        self.addends(scanner, depth)
    }

    fn addends(&mut self, scanner: &mut Scanner, depth: usize) -> Checked {
        while let Some(operator) = ['+', '-'].into_iter().find(|&sign| scanner.take(sign)) {
            self.product(scanner, depth)?;
            self.0.push(Step::Operator(operator));
        }
        Ok(())
    }

    fn product(&mut self, scanner: &mut Scanner, depth: usize) -> Checked {
        self.factor(scanner, depth)?;
        while let Some(operator) = ['*', '/'].into_iter().find(|&sign| scanner.take(sign)) {
            self.factor(scanner, depth)?;
            self.0.push(Step::Operator(operator));
        }
        Ok(())
    }

    fn factor(&mut self, scanner: &mut Scanner, depth: usize) -> Checked {
        if depth > DEEPEST {
            return Err(format!("an expression may nest {DEEPEST} deep"));
        }
        if scanner.take('(') {
            self.sum(scanner, depth + 1)?;
            scanner.expect(')')
        } else if scanner.take('-') {
            self.factor(scanner, depth + 1)?;
            self.0.push(Step::Negate);
            Ok(())
        } else if scanner.take('+') {
            self.factor(scanner, depth + 1)
        } else {
            self.term(scanner)
        }
    }

    fn term(&mut self, scanner: &mut Scanner) -> Checked {
        if let Some(number) = scanner.decimal()? {
            self.0.push(Step::Number(number));
            return Ok(());
        }
        match name_or_here(scanner)? {
            Step::Symbol(letter) if letter == "L" && scanner.take('\'') => {
                self.0.extend([name_or_here(scanner)?, Step::Length]);
            }
            Step::Symbol(letter) if scanner.peek() == Some('\'') => {
                let number = self_defining(&letter, &scanner.string()?)?;
                self.0.push(Step::Number(number));
            }
            step => self.0.push(step),
        }
        Ok(())
    }
}

fn name_or_here(scanner: &mut Scanner) -> Checked<Step> {
    if scanner.take('*') {
        Ok(Step::Here)
    } else if scanner.peek().is_some_and(super::is_symbol_character) {
        scanner.symbol().map(Step::Symbol)
    } else if scanner.peek() == Some('=') {
        Err("a literal cannot stand here; define it with DC".into())
    } else {
        Err(scanner.unexpected("a symbol or a number"))
    }
}

/// The value of `X'1F'`, `B'101'` or `C'A'`. Four bytes are a signed word.
fn self_defining(letter: &str, text: &str) -> Checked<i64> {
    let digits = |radix| u32::from_str_radix(text, radix).ok();
    let (word, wanted) = match letter {
        "X" => (digits(16), "1 to 8 hex digits"),
        "B" => (digits(2), "1 to 32 binary digits"),
        "C" => {
            let codes = ebcdic(text)?;
            let join = |word: u32, &code| word << 8 | u32::from(code);
            let fits = (1..=4).contains(&codes.len());
            (
                fits.then(|| codes.iter().fold(0, join)),
                "1 to 4 characters",
            )
        }
        _ => (None, "X, B or C before the quote"),
    };
    let word = word.ok_or_else(|| format!("the term {letter}'{}' needs {wanted}", brief(text)))?;
    Ok(word.cast_signed().into())
}
