//! The symbol table, and EQUs that wait for later symbols.

use std::collections::{BTreeMap, HashMap};

use super::scanner::check_symbol;
use super::{Checked, Expression, Mark, Program, Value};

#[derive(Default)]
pub(super) struct Symbols {
    pub(super) table: BTreeMap<String, Symbol>,
    /// By the symbol that each needs next.
    waiting: HashMap<String, Vec<Equate>>,
    /// Whether the first pass is over.
    complete: bool,
}

pub(super) struct Symbol {
    /// Absent while its EQU waits, or if that failed.
    pub(super) value: Option<Value>,
    /// Indexes of statements.
    pub(super) definition: usize,
    pub(super) references: Vec<usize>,
}

struct Equate {
    name: String,
    expression: Expression,
    mark: Mark,
}

impl Program {
    /// Gives the statement's label, if it has one, this value.
    pub fn define_label(&mut self, value: Value) -> Checked {
        match self.statement().label.clone() {
            label if label.is_empty() => Ok(()),
            label => check_symbol(&label).and_then(|()| self.define(label, value)),
        }
    }

    /// Defines a symbol in the current statement.
    pub fn define(&mut self, name: String, value: Value) -> Checked {
        self.declare(&name)?;
        self.settle(name, value);
        Ok(())
    }

    /// Gives the label the value of an expression, as soon as its symbols have theirs.
    pub(super) fn equate(&mut self, expression: Expression) -> Checked {
        let name = self.statement().label.clone();
        if name.is_empty() {
            return Err("EQU needs a label, starting in column 1".into());
        }
        check_symbol(&name)?;
        self.declare(&name)?;
        if expression.uses_location() {
            self.location();
        }
        let mark = self.mark();
        let equate = Equate {
            name,
            expression,
            mark,
        };
        if let Some((name, value)) = self.try_equate(equate) {
            self.settle(name, value);
        }
        Ok(())
    }

    /// The value of a symbol that the current statement uses.
    pub fn look_up(&mut self, name: &str) -> Checked<Value> {
        let statement = self.mark().statement;
        let symbols = &mut self.symbols;
        let value = symbols.table.get_mut(name).map(|symbol| {
            if symbol.references.last() != Some(&statement) {
                symbol.references.push(statement);
            }
            symbol.value.clone()
        });
        match (value, symbols.complete) {
            (Some(Some(value)), _) => Ok(value),
            (_, false) => Err(format!(
                "{name} must be defined above this line, as it decides a size or a place"
            )),
            (Some(None), true) => Err(format!(
                "{name} has no value: its EQU has an error or depends on itself"
            )),
            (None, true) => {
                let known = self.symbols.table.keys().map(String::as_str);
                Err(format!("{name} is not defined{}", self.hint(name, known)))
            }
        }
    }

    /// Ends the first pass: an EQU that still waits is in error.
    pub(super) fn complete_symbols(&mut self) {
        self.symbols.complete = true;
        let waiting = std::mem::take(&mut self.symbols.waiting);
        let mut equates: Vec<_> = waiting.into_values().flatten().collect();
        equates.sort_by_key(|equate| equate.mark.statement);
        for equate in equates {
            self.at(equate.mark, |program| {
                let outcome = equate.expression.evaluate(program);
                program.check(outcome.map(drop));
            });
        }
    }

    fn declare(&mut self, name: &str) -> Checked {
        if let Some(earlier) = self.symbols.table.get(name) {
            let line = self.lines[earlier.definition].statement.place.number();
            return Err(format!("{name} is already defined, in line {line}"));
        }
        let symbol = Symbol {
            value: None,
            definition: self.mark().statement,
            references: Vec::new(),
        };
        self.symbols.table.insert(name.to_owned(), symbol);
        Ok(())
    }

    /// Gives a declared symbol its value, and likewise each that waited only for it.
    fn settle(&mut self, name: String, value: Value) {
        let mut settled = vec![(name, value)];
        while let Some((name, value)) = settled.pop() {
            if let Some(symbol) = self.symbols.table.get_mut(&name) {
                symbol.value = Some(value);
            }
            for equate in self.symbols.waiting.remove(&name).unwrap_or_default() {
                settled.extend(self.try_equate(equate));
            }
        }
    }

    fn try_equate(&mut self, equate: Equate) -> Option<(String, Value)> {
        let table = &self.symbols.table;
        let lacks_value = |name: &&str| table.get(*name).is_none_or(|known| known.value.is_none());
        let needed = equate.expression.symbols().find(lacks_value);
        if let Some(needed) = needed.map(str::to_owned) {
            self.symbols.waiting.entry(needed).or_default().push(equate);
            return None;
        }
        self.at(equate.mark, |program| {
            let value = equate.expression.evaluate(program);
            let value = value.map_err(|cause| program.check(Err(cause))).ok()?;
            program.show(value.clone());
            Some((equate.name, value))
        })
    }
}
