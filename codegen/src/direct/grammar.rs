//! Grammars run through pest_vm, giving JSON.

use lommon_field::statement::reader::Reader;
use lommon_field::statement::table::{Operand, Type};
use lommon_field::statement::value::Value;
use lommon_field::statement::{Error, Line, Parsed};
use serde_json::{Value as Json, json};

use crate::{Specs, model};

/// A statement grammar, ready to run.
#[derive(Clone, Copy)]
pub struct Grammar<'a> {
    spec: &'a str,
    model: &'a model::grammar::Grammar,
}

impl Specs {
    /// Every grammar.
    pub fn grammars(&self) -> impl Iterator<Item = Grammar<'_>> {
        self.specs.iter().flat_map(|spec| {
            let models = spec.files.iter().flat_map(|file| &file.grammars);
            let spec = &spec.name;
            models.map(move |model| Grammar { spec, model })
        })
    }

    /// The grammar with a name such as `s3.ocl`.
    pub fn grammar(&self, name: &str) -> Option<Grammar<'_>> {
        self.grammars().find(|grammar| grammar.name() == name)
    }
}

impl<'a> Grammar<'a> {
    /// Its spec's name and its own, such as `s3.ocl`.
    pub fn name(&self) -> String {
        format!("{}.{}", self.spec, self.model.name)
    }

    /// What the spec says of it.
    pub fn doc(&self) -> &'a str {
        &self.model.notes.doc
    }

    /// The column by which a statement ends, if the spec sets one.
    pub fn last_column(&self) -> Option<usize> {
        self.model.table.last_column
    }

    #[doc(hidden)]
    pub fn reader(&self) -> Reader<'a> {
        self.model.reader()
    }

    /// Reads some lines, giving each statement as the JSON object that `lommon parse` prints. Blank
    /// and comment lines are passed over, and with `skip_data` so are those that are no statement.
    pub fn statements(
        self,
        lines: impl IntoIterator<Item: AsRef<str>>,
        skip_data: bool,
    ) -> impl Iterator<Item = Result<String, Error>> {
        let skip = move |line| match line {
            Line::Blank | Line::Comment => true,
            Line::Other => skip_data,
            _ => false,
        };
        let statements = self.reader().statements(lines, skip);
        statements.map(move |parsed| Ok(self.statement(&parsed?).to_string()))
    }

    fn statement(self, parsed: &Parsed<Value>) -> Json {
        let mut json = json!({"line": parsed.line});
        if let Value::Choice(index, values) = &parsed.statement {
            let row = &self.model.table.statements[*index];
            json["statement"] = self.model.statements[*index].name.as_str().into();
            json["operands"] = self.object(&row.operands, values);
            if row.prefix == lommon_field::statement::table::Prefix::Optional {
                json["prefixed"] = parsed.prefixed.into();
            }
        }
        for (key, text) in [("label", &parsed.label), ("comment", &parsed.comment)] {
            if let Some(text) = text {
                json[key] = text.as_str().into();
            }
        }
        json
    }

    fn object(self, operands: &[Operand], values: &[Value]) -> Json {
        let entry = |(operand, value): (&Operand, _)| {
            (operand.name.to_string(), self.value(operand.value, value))
        };
        operands.iter().zip(values).map(entry).collect()
    }

    fn value(self, type_index: usize, value: &Value) -> Json {
        let described = &self.model.types[type_index];
        match (value, &self.model.table.types[type_index]) {
            (Value::Bool(truth), _) => json!(truth),
            (Value::Number(number), _) => json!(number),
            (Value::Text(text), _) => json!(text),
            (Value::List(values), Type::List { element, .. }) => values
                .iter()
                .map(|value| self.value(*element, value))
                .collect(),
            (Value::Choice(index, parts), Type::Choice { words, forms, .. }) => {
                let Some(form) = index.checked_sub(words.len()) else {
                    return json!(described.words[*index].name);
                };
                let parts = self.object(&forms[form].parts, parts);
                match described.forms[form].name.as_str() {
                    "" => parts,
                    name => json!({name: parts}),
                }
            }
            _ => Json::Null,
        }
    }
}
