//! Matches the operands that were written with those that the statement takes.

use super::error::{ErrorKind, Fault, quoted};
use super::reader::{Reader, Span};
use super::table::{
    Absent, Constraint, Continuation, ListStyle, OPERANDS_RULE, Operand, Statement, Type,
    alternatives,
};
use super::value::Value;
use crate::suggest;

/// What stands between two commas.
#[derive(Clone, Copy)]
pub(super) struct Written<'t> {
    pub(super) whole: Span<'t>,
    /// Empty if there is none.
    keyword: Span<'t>,
    value: Span<'t>,
}

/// For each operand that was given, where it stands and its value.
type Given = Vec<Option<(usize, Value)>>;

impl Fault {
    /// Names the operand that a fault in a value belongs to.
    fn of(mut self, operand: &Operand) -> Self {
        self.message = format!("{}: {}", operand.title(), self.message);
        self.about(operand)
    }

    fn about(mut self, operand: &Operand) -> Self {
        self.operand = Some(operand.name.to_string());
        self
    }
}

impl Reader<'_> {
    /// Splits text at its commas, up to the first blank.
    pub(super) fn split(self, span: Span<'_>) -> Vec<Written<'_>> {
        let matched = self.run(OPERANDS_RULE, span);
        let operands = matched.into_iter().flat_map(|it| it.children);
        let written = operands.filter_map(|operand| {
            Some(Written {
                whole: operand.span,
                keyword: operand.children.first()?.span,
                value: operand.children.last()?.span,
            })
        });
        written.collect()
    }

    /// A value for each operand of the statement.
    pub(super) fn operands(self, statement: &Statement, span: Span) -> Result<Vec<Value>, Fault> {
        let operands = &statement.operands;
        let places = operands
            .iter()
            .take_while(|it| it.keyword.is_empty())
            .count();
        let written = if span.text.is_empty() {
            Vec::new()
        } else {
            self.split(span)
        };
        let by_place = written.iter().take_while(|it| {
            places == operands.len() || (places > 0 && it.keyword.text.is_empty())
        });
        let by_place: Vec<Span> = by_place.map(|it| it.whole).collect();

        let mut given = vec![None; operands.len()];
        self.take_places(statement, &operands[..places], span, &by_place, &mut given)?;
        for &written in &written[by_place.len()..] {
            self.take_keyword(statement, written, &mut given)?;
        }
        self.check_required(statement, &given, span.end())?;
        for constraint in statement.constraints.iter() {
            check_constraint(statement, constraint, &given, span.end())?;
        }
        let values = given.into_iter().zip(operands.iter());
        let value = |(given, operand)| match given {
            Some((_, value)) => value,
            None => self.absent(operand),
        };
        Ok(values.map(value).collect())
    }

    fn take_places(
        self,
        statement: &Statement,
        places: &[Operand],
        all: Span,
        mut written: &[Span],
        given: &mut Given,
    ) -> Result<(), Fault> {
        let mut place = 0;
        while let Some(&first) = written.first() {
            if place == places.len() {
                return Err(self.one_too_many(statement, first));
            }
            let mut used = 1;
            if !first.text.is_empty() {
                let value;
                (place, used, value) = self.first_that_fits(places, place, all, written)?;
                given[place] = Some((first.at, value));
            }
            place += 1;
            written = &written[used..];
        }
        Ok(())
    }

    /// Reads the operand at `from`, or a later one if those before it may be left out. Returns its
    /// place, how many of `written` it took, and its value.
    fn first_that_fits(
        self,
        places: &[Operand],
        from: usize,
        all: Span,
        written: &[Span],
    ) -> Result<(usize, usize, Value), Fault> {
        let read = |place: usize| {
            let operand = &places[place];
            let used = match self.table.types[operand.value] {
                Type::List {
                    style: ListStyle::Plain,
                    ..
                } => written.len(),
                _ => 1,
            };
            let value = self.value(operand.value, all.covering(written[0], written[used - 1]));
            Ok((place, used, value.map_err(|fault| fault.of(operand))?))
        };
        read(from).or_else(|fault: Fault| {
            let later = from + 1..places.len();
            let later = later.take_while(|&place| places[place - 1].absent != Absent::Refused);
            let fits = later
                .filter(|_| fault.is_mismatch())
                .find_map(|it| read(it).ok());
            fits.ok_or(fault)
        })
    }

    fn one_too_many(self, statement: &Statement, extra: Span) -> Fault {
        if extra.text.is_empty() {
            return self.nothing_after_comma(extra.at);
        }
        let message = format!(
            "{} is one operand too many for {}",
            quoted(extra.text),
            statement.verbs[0]
        );
        Fault::new(ErrorKind::TooMany, extra.at, message)
    }

    fn nothing_after_comma(self, at: usize) -> Fault {
        let mut message =
            "an operand is missing beside this comma; a blank ends the operands".to_owned();
        if let (Continuation::Column { .. }, Some(last)) =
            (self.table.continuation, self.table.last_column)
        {
            message += &format!(", and a mark in column {} continues them", last + 1);
        }
        Fault::new(ErrorKind::Missing, at, message)
    }

    fn take_keyword(
        self,
        statement: &Statement,
        written: Written,
        given: &mut Given,
    ) -> Result<(), Fault> {
        let Written {
            whole,
            keyword,
            value,
        } = written;
        if whole.text.is_empty() {
            return Err(self.nothing_after_comma(whole.at));
        }
        let word = if keyword.text.is_empty() {
            whole.text
        } else {
            keyword.text
        };
        let mut operands = statement.operands.iter();
        let Some(index) = operands.position(|it| it.keyword == word) else {
            return Err(self.unknown_keyword(statement, written));
        };
        let operand = &statement.operands[index];
        let fault = |kind, message| Err(Fault::new(kind, whole.at, message).about(operand));
        if given[index].is_some() {
            return fault(ErrorKind::Duplicate, format!("{word} is given twice"));
        }
        if keyword.text.is_empty() {
            let assign = &self.table.assign;
            return fault(
                ErrorKind::Missing,
                format!("{word} needs `{assign}` and a value after it"),
            );
        }
        match value.text {
            "" if operand.may_be_empty => {}
            "" => return fault(ErrorKind::Missing, format!("{word} has no value")),
            _ => {
                let value = self
                    .value(operand.value, value)
                    .map_err(|it| it.of(operand))?;
                given[index] = Some((whole.at, value));
            }
        }
        Ok(())
    }

    fn unknown_keyword(self, statement: &Statement, written: Written) -> Fault {
        let (verb, assign) = (&statement.verbs[0], &self.table.assign);
        let keywords = statement.operands.iter().map(|it| &*it.keyword);
        let keywords = keywords.filter(|keyword| !keyword.is_empty());
        let whole = written.whole.text;
        let start = whole
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or(whole);
        let word = match written.keyword.text {
            "" => start,
            keyword => keyword,
        };
        let mut message = match suggest::closest(word, keywords.clone()) {
            Some(near) if near == word => format!("{word} is joined to its value by `{assign}`"),
            Some(near) => format!(
                "{verb} has no keyword {}; did you mean `{near}`?",
                quoted(word)
            ),
            None => {
                let found = quoted(if word.is_empty() { whole } else { word });
                format!(
                    "{verb} has no keyword {found}; it takes {}",
                    alternatives(keywords)
                )
            }
        };
        if written.keyword.text.is_empty() && word == whole {
            message += self.list_hint(statement);
        }
        Fault::new(ErrorKind::UnknownKeyword, written.whole.at, message)
    }

    /// A word without a keyword is most likely the second of a list that lacks its marks.
    fn list_hint(self, statement: &Statement) -> &'static str {
        let mut types = statement
            .operands
            .iter()
            .map(|it| &self.table.types[it.value]);
        let hint = types.find_map(|it| match it {
            Type::List {
                style: ListStyle::Quoted,
                ..
            } => Some(" (a list goes between apostrophes)"),
            Type::List {
                style: ListStyle::Bracketed { .. },
                ..
            } => Some(" (a list goes in brackets)"),
            _ => None,
        });
        hint.unwrap_or_default()
    }

    fn check_required(self, statement: &Statement, given: &Given, end: usize) -> Result<(), Fault> {
        let mut operands = statement.operands.iter().zip(given);
        match operands.find(|(it, given)| it.absent == Absent::Refused && given.is_none()) {
            Some((operand, _)) => {
                let article = if operand.keyword.is_empty() {
                    "its "
                } else {
                    ""
                };
                let message = format!("{} needs {article}{}", statement.verbs[0], operand.title());
                Err(Fault::new(ErrorKind::Missing, end, message).about(operand))
            }
            None => Ok(()),
        }
    }
}

fn check_constraint(
    statement: &Statement,
    constraint: &Constraint,
    given: &Given,
    end: usize,
) -> Result<(), Fault> {
    let operands = &statement.operands;
    let title = |index: usize| operands[index].title();
    let place = |index: usize| given[index].as_ref().map(|&(at, _)| (at, index));
    match constraint {
        Constraint::Exclusive(set) => {
            let mut present: Vec<_> = set.iter().filter_map(|&index| place(index)).collect();
            present.sort_unstable();
            if let [(_, first), (at, second), ..] = present[..] {
                let message = format!("{} and {} exclude each other", title(first), title(second));
                return Err(Fault::new(ErrorKind::Exclusive, at, message).about(&operands[second]));
            }
        }
        Constraint::AtLeastOne(set) if set.iter().all(|&index| given[index].is_none()) => {
            let titles: Vec<String> = set.iter().map(|&index| title(index)).collect();
            let wanted = alternatives(titles.iter().map(String::as_str));
            let message = format!("{} needs {wanted}", statement.verbs[0]);
            return Err(Fault::new(ErrorKind::Missing, end, message));
        }
        Constraint::AtLeastOne(_) => {}
        &Constraint::Needs(operand, other) => {
            if let (Some((at, _)), None) = (place(operand), place(other)) {
                let message = format!("{} needs {} too", title(operand), title(other));
                return Err(Fault::new(ErrorKind::Missing, at, message).about(&operands[other]));
            }
        }
    }
    Ok(())
}
