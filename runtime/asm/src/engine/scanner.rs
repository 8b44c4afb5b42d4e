//! The characters of an operand field.

use lommon_field::CodePage;
use lommon_specs::asm::{LONGEST_SYMBOL, SYMBOL_SIGNS};

use super::{Checked, Dialect};

/// Whether a symbol may hold this character.
pub fn is_symbol_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || SYMBOL_SIGNS.contains(character)
}

fn starts_symbol(character: char) -> bool {
    is_symbol_character(character) && !character.is_ascii_digit()
}

/// Whether a quote between `before` and `after` is that of `L'NAME`, and so opens no string.
pub fn is_attribute_quote(before: &str, after: &str) -> bool {
    let stem = before.strip_suffix(['L', 'l']);
    stem.is_some_and(|stem| !stem.ends_with(is_symbol_character))
        && (after.is_empty() || after.starts_with(|c| starts_symbol(c) || c == '*'))
}

/// Checks a label.
pub(super) fn check_symbol(name: &str) -> Checked {
    if !name.starts_with(starts_symbol) || !name.chars().all(is_symbol_character) {
        return Err(format!(
            "`{}` is no label: a symbol is letters, digits and {SYMBOL_SIGNS}, and starts with no digit",
            brief(name)
        ));
    }
    if name.len() > LONGEST_SYMBOL {
        return Err(format!("a symbol may have {LONGEST_SYMBOL} characters"));
    }
    Ok(())
}

/// The start of some text, for a message.
pub(super) fn brief(text: &str) -> String {
    const MOST: usize = 30;
    let shown = match text.char_indices().nth(MOST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    };
    shown.replace(char::is_control, "\u{B7}")
}

/// A position in an operand field.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    rest: &'a str,
    after_comma: bool,
    dialect: Dialect,
}

impl<'a> Scanner<'a> {
    /// Starts at the front of `operands`. A lone comma stands for none.
    pub fn new(operands: &'a str, dialect: Dialect) -> Self {
        Self {
            rest: if operands == "," { "" } else { operands },
            after_comma: false,
            dialect,
        }
    }

    /// What is still to be read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Whether all is read.
    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    /// The next character, in capitals.
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next().map(|c| c.to_ascii_uppercase())
    }

    /// Passes over the next character if it is `wanted`, in either case.
    pub fn take(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        if found {
            self.rest = &self.rest[wanted.len_utf8()..];
            self.after_comma = wanted == ',';
        }
        found
    }

    /// Passes over the next character, which must be `wanted`.
    pub fn expect(&mut self, wanted: char) -> Checked {
        match self.take(wanted) {
            true => Ok(()),
            false => Err(self.unexpected(&format!("`{wanted}`"))),
        }
    }

    /// Checks that nothing is left.
    pub fn finish(&self) -> Checked {
        match self.is_done() {
            true => Ok(()),
            false => Err(self.unexpected("the end of the operands")),
        }
    }

    /// Says that `wanted` is not what comes next.
    pub fn unexpected(&self, wanted: &str) -> String {
        match (self.rest, self.after_comma) {
            ("", true) => format!("expected {wanted} after the comma; a blank ends the operands"),
            ("", false) => format!("expected {wanted}, but the operands end"),
            (rest, _) => format!("expected {wanted}, found `{}`", brief(rest)),
        }
    }

    /// One or more items with commas between.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A symbol, in capitals.
    pub fn symbol(&mut self) -> Checked<String> {
        if !self.rest.starts_with(starts_symbol) {
            return Err(self.unexpected("a symbol"));
        }
        let name = self.take_while(is_symbol_character);
        check_symbol(name)?;
        Ok(name.to_ascii_uppercase())
    }

    /// A decimal number, if a digit is next.
    pub(super) fn decimal(&mut self) -> Checked<Option<i64>> {
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => Ok(None),
            digits => match digits.parse::<u32>() {
                Ok(number) => Ok(Some(number.into())),
                Err(_) => Err(format!("{} does not fit in 32 bits", brief(digits))),
            },
        }
    }

    /// What stands between quotes, with doubled quotes and ampersands made single.
    pub fn string(&mut self) -> Checked<String> {
        if !self.take('\'') {
            return Err(self.unexpected("a value in single quotes"));
        }
        let mut string = String::new();
        loop {
            string.push_str(self.take_while(|c| c != '\''));
            if !self.take('\'') {
                return Err("the closing quote is missing; write a quote in text as ''".into());
            }
            if !self.take('\'') {
                break;
            }
            string.push('\'');
        }
        Ok(match self.dialect.doubled_ampersands {
            true => string.replace("&&", "&"),
            false => string,
        })
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        self.after_comma &= taken.is_empty();
        taken
    }
}

/// The EBCDIC codes of some text.
pub(super) fn ebcdic(text: &str) -> Checked<Vec<u8>> {
    let code = |character: char| {
        let code = CodePage::Cp037.encode(character);
        code.ok_or_else(|| format!("{character:?} is not in code page 037"))
    };
    text.chars().map(code).collect()
}
