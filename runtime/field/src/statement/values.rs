//! Reads one value as its type.

use super::error::{ErrorKind, Fault, quoted};
use super::number;
use super::reader::{Reader, Span};
use super::table::{
    Absent, Bounds, Characters, Form, ListStyle, NO, Operand, Str, Type, YES, describe,
};
use super::value::Value;
use crate::suggest;

impl Reader<'_> {
    pub(super) fn value(self, type_index: usize, span: Span) -> Result<Value, Fault> {
        match &self.table.types[type_index] {
            Type::Name {
                length,
                characters,
                first,
            } => name(span, *length, characters, first.as_ref()),
            Type::Number(number) => number::read(number, span).map(Value::Number),
            Type::Text { length } => text(span, *length),
            Type::YesNo if [YES, NO].contains(&span.text) => Ok(Value::Bool(span.text == YES)),
            Type::YesNo => Err(expected(&format!("{YES} or {NO}"), span)),
            Type::Flag(word) if word == span.text => Ok(Value::Bool(true)),
            Type::Flag(word) => Err(expected(word, span)),
            Type::Choice {
                words,
                forms,
                expected,
            } => self.choice(words, forms, expected, span),
            Type::List {
                element,
                style,
                count,
                width,
                exclusive,
            } => {
                let pieces = self.pieces(*style, *width, span)?;
                check_count(&pieces, *count, span)?;
                let values = pieces.iter().map(|&piece| self.value(*element, piece));
                let values = values.collect::<Result<Vec<_>, _>>()?;
                for set in exclusive.iter() {
                    check_exclusive(set, &pieces, &values)?;
                }
                Ok(Value::List(values))
            }
        }
    }

    /// The value of an operand or part that is left out.
    pub(super) fn absent(self, operand: &Operand) -> Value {
        match (&operand.absent, &self.table.types[operand.value]) {
            // The spec check has read every default.
            (Absent::Default(text), _) => self
                .value(operand.value, Span::new(text))
                .unwrap_or_default(),
            (_, Type::Flag(_)) => Value::Bool(false),
            (_, Type::List { .. }) => Value::List(Vec::new()),
            _ => Value::Absent,
        }
    }

    fn choice(
        self,
        words: &[Str],
        forms: &[Form],
        wanted: &str,
        span: Span,
    ) -> Result<Value, Fault> {
        if let Some(index) = words.iter().position(|word| word == span.text) {
            return Ok(Value::Choice(index, Vec::new()));
        }
        let mut first_fault = None;
        for (index, form) in forms.iter().enumerate() {
            match self.form(form, span) {
                Some(Ok(parts)) => return Ok(Value::Choice(words.len() + index, parts)),
                Some(Err(fault)) => first_fault = first_fault.or(Some(fault)),
                None => {}
            }
        }
        Err(first_fault.unwrap_or_else(|| {
            let mut fault = expected(wanted, span);
            // Between words of two letters, every wrong one is a slip.
            if span.text.len() > 2 {
                fault.message += &suggest::hint(span.text, words.iter().map(|word| &**word));
            }
            fault
        }))
    }

    /// The parts of a form, or `None` if the text has another shape.
    fn form(self, form: &Form, span: Span) -> Option<Result<Vec<Value>, Fault>> {
        let matched = self.run(form.rule, span)?;
        let parts = form.parts.iter().zip(&matched.children);
        let values = parts.map(|(part, written)| match written.span.text {
            "" => Ok(self.absent(part)),
            _ => self.value(part.value, written.span),
        });
        (matched.span.end() == span.end()).then(|| values.collect())
    }

    /// The elements of a list.
    fn pieces(
        self,
        style: ListStyle,
        width: usize,
        span: Span<'_>,
    ) -> Result<Vec<Span<'_>>, Fault> {
        let inside = match style {
            ListStyle::Plain => span,
            ListStyle::Quoted => span.between('\'', '\'').unwrap_or(span),
            ListStyle::Bracketed { lone } => match span.between('(', ')') {
                Some(inside) => inside,
                None if lone && !span.text.starts_with('(') => span,
                None => return Err(expected("a list in brackets", span)),
            },
        };
        let pieces: Vec<Span> = self.split(inside).iter().map(|it| it.whole).collect();
        let end = pieces.last().map_or(inside.at, |last| last.end());
        if end < inside.end() {
            return Err(Fault::new(
                ErrorKind::BadValue,
                end,
                "a list may not hold a blank",
            ));
        }
        if let Some(empty) = pieces.iter().find(|piece| piece.text.is_empty()) {
            return Err(Fault::new(
                ErrorKind::Missing,
                empty.at,
                "the list lacks a value here",
            ));
        }
        let elements = pieces.chunks(width);
        Ok(elements
            .map(|it| inside.covering(it[0], it[it.len() - 1]))
            .collect())
    }
}

fn expected(wanted: &str, found: Span) -> Fault {
    let message = format!("expected {wanted}, found {}", quoted(found.text));
    Fault::new(ErrorKind::BadValue, found.at, message)
}

fn name(
    span: Span,
    length: Bounds,
    characters: &Characters,
    first: Option<&Characters>,
) -> Result<Value, Fault> {
    for (at, character) in span.text.char_indices() {
        let (allowed, verb) = match first {
            Some(first) if at == 0 => (first, "start with"),
            _ => (characters, "hold"),
        };
        if !allowed.allows(character) {
            let message = format!("{} may not {verb} `{character}`", quoted(span.text));
            return Err(Fault::new(ErrorKind::BadValue, span.at + at, message));
        }
    }
    check_length(span.text, length, span.at)?;
    Ok(Value::Text(span.text.to_owned()))
}

fn text(span: Span, length: Bounds) -> Result<Value, Fault> {
    let inside = span.between('\'', '\'');
    let Some(inside) = inside.filter(|it| !it.text.replace("''", "").contains('\'')) else {
        return Err(expected("text between apostrophes", span));
    };
    let text = inside.text.replace("''", "'");
    check_length(&text, length, span.at)?;
    Ok(Value::Text(text))
}

fn check_length(text: &str, (low, high): Bounds, at: usize) -> Result<(), Fault> {
    let length = text.chars().count() as u64;
    let (kind, comparison, limit) = match length {
        _ if length > high => (ErrorKind::TooLong, "longer", high),
        _ if length < low => (ErrorKind::TooShort, "shorter", low),
        _ => return Ok(()),
    };
    let message = format!("{} is {comparison} than {limit} characters", quoted(text));
    Err(Fault::new(kind, at, message))
}

fn check_count(pieces: &[Span], (low, high): Bounds, list: Span) -> Result<(), Fault> {
    let (kind, at) = match pieces.len() as u64 {
        count if count > high => (ErrorKind::TooMany, pieces[high as usize].at),
        count if count < low => (ErrorKind::Missing, list.end()),
        _ => return Ok(()),
    };
    let message = format!(
        "the list takes {}, not {}",
        describe((low, high)),
        pieces.len()
    );
    Err(Fault::new(kind, at, message))
}

fn check_exclusive(set: &[usize], pieces: &[Span], values: &[Value]) -> Result<(), Fault> {
    let in_set = |value: &Value| matches!(value, Value::Choice(index, _) if set.contains(index));
    let mut present = pieces.iter().zip(values).filter(|(_, value)| in_set(value));
    let Some((first, _)) = present.next() else {
        return Ok(());
    };
    match present.find(|(other, _)| other.text != first.text) {
        Some((second, _)) => {
            let message = format!("{} and {} exclude each other", first.text, second.text);
            Err(Fault::new(ErrorKind::Exclusive, second.at, message))
        }
        None => Ok(()),
    }
}
