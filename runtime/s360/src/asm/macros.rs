//! The built-in macros. Each is a row of the table `macros` in the spec `dos` or `os`.

mod arguments;
mod model;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use lommon_asm::engine::{Checked, Statement};
use lommon_specs::{dos, os};

use super::System;
use arguments::Arguments;
use model::Model;

/// How deep models may call one another.
const DEEPEST: usize = 16;
/// The start of the names of macros that only models call.
const INNER: char = '$';
const SYSTEMS: [System; 2] = [System::Dos, System::Os];

#[derive(Clone, Copy)]
struct Definition {
    name: &'static str,
    operands: &'static str,
    model: &'static str,
}

/// The macros of one system.
pub(super) struct Macros {
    system: System,
    definitions: Vec<Definition>,
    calls: usize,
    /// Macros whose definitions in the source have drawn an error. Their calls draw no more.
    pub(super) refused: HashSet<String>,
}

impl Macros {
    fn of(system: System) -> Self {
        let definition = |(name, operands, model)| Definition {
            name,
            operands,
            model,
        };
        let rows: Vec<_> = match system {
            System::Dos => dos::MACROS
                .iter()
                .map(|row| (row.name, row.operands, row.model))
                .collect(),
            System::Os => os::MACROS
                .iter()
                .map(|row| (row.name, row.operands, row.model))
                .collect(),
        };
        Self {
            system,
            definitions: rows.into_iter().map(definition).collect(),
            calls: 0,
            refused: HashSet::new(),
        }
    }

    /// Those of the `wanted` system, or else of the one that knows most of the source's calls.
    pub(super) fn choose(wanted: Option<System>, statements: &[Statement]) -> Self {
        let misfits = |&system: &System| {
            let mut macros = Self::of(system);
            let misfit = |statement| match macros.expand(statement) {
                Some(Ok(_)) => 0,
                Some(Err(_)) => 1,
                None => 2,
            };
            statements.iter().map(misfit).sum::<usize>()
        };
        let best = || SYSTEMS.into_iter().min_by_key(misfits);
        Self::of(wanted.or_else(best).unwrap_or(System::Dos))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> + Clone {
        let names = self.definitions.iter().map(|definition| definition.name);
        names.filter(|name| !name.starts_with(INNER))
    }

    /// Says so, if `operation` is a macro of another system.
    pub(super) fn elsewhere(&self, operation: &str) -> Option<String> {
        let has_it = |&system: &System| Self::of(system).names().any(|name| name == operation);
        let [other, own] =
            [SYSTEMS.into_iter().find(has_it)?, self.system].map(|system| match system {
                System::Dos => "DOS",
                System::Os => "OS",
            });
        Some(format!(
            "{operation} is a macro of {other}, and this source is assembled for {own}"
        ))
    }

    /// The statements that a call stands for. Gives nothing if `call` is no macro call.
    pub(super) fn expand(&mut self, call: &Statement) -> Option<Checked<Vec<Statement>>> {
        let is_refused = call.generated_by.is_none() && self.refused.contains(&call.operation);
        let definition = self.find(call).filter(|it| !it.name.starts_with(INNER));
        let mut generated = Vec::new();
        let outcome = match definition {
            _ if is_refused => {
                generated.extend(label_alone(call));
                Ok(())
            }
            definition => self.call(definition?, call, 0, &mut generated),
        };
        for statement in &mut generated {
            statement.generated_by = Some(call.operation.clone());
        }
        let named = |cause| format!("{}: {cause}", call.operation);
        Some(outcome.map(|()| generated).map_err(named))
    }

    fn find(&self, call: &Statement) -> Option<Definition> {
        let mut definitions = self.definitions.iter().copied();
        definitions.find(|definition| definition.name == call.operation)
    }

    fn call(
        &mut self,
        definition: Definition,
        call: &Statement,
        depth: usize,
        generated: &mut Vec<Statement>,
    ) -> Checked {
        if depth > DEEPEST {
            return Err(format!("models call one another more than {DEEPEST} deep"));
        }
        self.calls += 1;
        let mut arguments = Arguments::bind(definition.operands, call, self.calls)?;
        if !definition.model.contains("&LABEL") {
            generated.extend(label_alone(call));
        }
        for line in Model::parse(definition.model)?.fill(&mut arguments)? {
            let statement = Statement::new(call.place.clone(), line);
            match self.find(&statement) {
                Some(inner) => self.call(inner, &statement, depth + 1, generated)?,
                None => generated.push(statement),
            }
        }
        Ok(())
    }
}

/// Puts a call's label, if it has one, on the next instruction.
fn label_alone(call: &Statement) -> Option<Statement> {
    let line = || model::line(&call.label, "DS", "0H");
    (!call.label.is_empty()).then(|| Statement::new(call.place.clone(), line()))
}
