//! Holds a tree against the JSON Schema of the `syntax` types, reports what differs, and patches it.
//!
//! Only the parts of JSON Schema that schemars gives for those types are known here.

use std::collections::HashSet;

use lommon_field::suggest;
use serde_json::{Map, Value};

use crate::fault::{Faults, Place, Step};

/// Gives the parts whose meaning was lost in patching.
pub(super) fn to_schema(
    tree: &mut Value,
    schema: &Value,
    file: &Place,
    faults: &mut Faults,
) -> Vec<Place> {
    let mut pass = Pass {
        root: schema,
        faults,
        patched: Vec::new(),
    };
    if !pass.value(tree, schema, file) {
        *tree = pass.stand_in(schema);
        pass.patched.push(file.clone());
    }
    pass.patched
}

struct Pass<'a> {
    root: &'a Value,
    faults: &'a mut Faults,
    patched: Vec<Place>,
}

impl<'a> Pass<'a> {
    /// Whether the value conforms, or was made to. If not, the fault is reported.
    fn value(&mut self, value: &mut Value, schema: &'a Value, place: &Place) -> bool {
        let choices = self.choices(schema);
        let takes = |choice: &&&Value, value: &Value| accepts(choice, value);
        if !choices.iter().any(|choice| takes(&choice, value)) {
            // YAML reads `label: 1442` and `name: true` as a number and a truth value.
            let is_word = value.is_boolean() || value.is_i64() || value.is_u64();
            let as_text = Value::from(value.to_string());
            if is_word && choices.iter().any(|choice| takes(&choice, &as_text)) {
                *value = as_text;
            }
        }
        match (choices.iter().find(|choice| takes(choice, value)), value) {
            (None, value) => {
                self.mismatch(value, &choices, place);
                return false;
            }
            (Some(schema), Value::Object(mapping)) => self.mapping(mapping, schema, place),
            (Some(schema), Value::Array(list)) => self.list(list, &schema["items"], place),
            _ => {}
        }
        true
    }

    fn list(&mut self, list: &mut [Value], schema: &'a Value, place: &Place) {
        for (index, item) in list.iter_mut().enumerate() {
            if !self.value(item, schema, &place.index(index)) {
                *item = self.stand_in(schema);
                self.patched.push(place.index(index));
            }
        }
    }

    fn mapping(&mut self, mapping: &mut Map<String, Value>, schema: &'a Value, place: &Place) {
        let before = self.faults.count();
        let mut lost = Vec::new();
        let given = std::mem::take(mapping);
        let present: HashSet<String> = given.keys().cloned().collect();
        for (key, mut value) in given {
            let is_optional = || required(schema).all(|name| name != key);
            if value.is_null() && schema["properties"].get(&key).is_some() && is_optional() {
                continue;
            }
            let key_place = place.then(Step::Key(key.clone()));
            let Some((meant, inner)) = self.key(&key, &value, &present, schema, &key_place) else {
                lost.push(key);
                continue;
            };
            if self.value(&mut value, inner, &place.at(&key)) {
                mapping.insert(meant, value);
            } else {
                lost.push(meant);
            }
        }
        for key in required(schema)
            .filter(|key| !mapping.contains_key(*key))
            .collect::<Vec<_>>()
        {
            if !lost.iter().any(|lost| lost == key) {
                let message = format_args!("the key `{key}` is missing");
                self.faults.report("missing-key", place, message);
            }
            mapping.insert(key.to_owned(), self.stand_in(&schema["properties"][key]));
            lost.push(key.to_owned());
        }
        if self.faults.count() > before {
            self.mark_patched(mapping, &lost, place);
        }
    }

    /// A mapping that holds lists, such as a record, is still worth checking inside.
    fn mark_patched(&mut self, mapping: &Map<String, Value>, lost: &[String], place: &Place) {
        let holds_parts = |value: &Value| value.get(0).is_some_and(Value::is_object);
        if mapping.values().any(holds_parts) {
            self.patched.extend(lost.iter().map(|key| place.at(key)));
        } else if !lost.is_empty() {
            self.patched.push(place.clone());
        }
    }

    /// The key that was meant, and the schema of its value.
    fn key(
        &mut self,
        key: &str,
        value: &Value,
        present: &HashSet<String>,
        schema: &'a Value,
        place: &Place,
    ) -> Option<(String, &'a Value)> {
        let Some(known) = schema["properties"].as_object() else {
            return Some((key.to_owned(), &schema["additionalProperties"]));
        };
        if let Some(inner) = known.get(key) {
            return Some((key.to_owned(), inner));
        }
        let names = known.keys().map(String::as_str);
        let absent = names.clone().filter(|name| !present.contains(*name));
        let meant = suggest::closest(key, absent).filter(|_| !value.is_null());
        let hint = match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if value.is_null() => "inside `{ }`, put text that holds a comma in quotes".into(),
            None => format!("the keys here are {}", names.collect::<Vec<_>>().join(", ")),
        };
        let message = format_args!("unknown key `{key}`; {hint}");
        self.faults.report("unknown-key", place, message);
        meant.map(|meant| (meant.to_owned(), &known[meant]))
    }

    fn mismatch(&mut self, value: &Value, choices: &[&Value], place: &Place) {
        let words: Vec<&str> = choices.iter().flat_map(|choice| words(choice)).collect();
        let mut expected: Vec<String> = words.iter().map(|word| format!("`{word}`")).collect();
        let open = choices.iter().filter(|choice| !is_closed(choice));
        expected.extend(open.flat_map(|choice| types(choice).filter_map(|t| describe(t, choice))));
        let (found, hint) = match value {
            Value::String(text) if words.is_empty() && has_leading_zeros(text) => (
                format!("`{text}`"),
                "; write a number without leading zeros".into(),
            ),
            Value::String(text) if words.is_empty() && text.parse::<i64>().is_ok() => (
                format!("`{text}`"),
                "; write a number without quotes".into(),
            ),
            Value::String(text) => (format!("`{text}`"), suggest::hint(text, words)),
            Value::Null => ("nothing".into(), String::new()),
            Value::Array(_) => ("a list".into(), String::new()),
            Value::Object(_) => ("a mapping".into(), String::new()),
            _ if value.is_f64() => (
                "a fraction".into(),
                "; put it in quotes if it is meant".into(),
            ),
            _ => (value.to_string(), String::new()),
        };
        let last = expected.pop().unwrap_or_default();
        let others = expected.join(", ") + if expected.is_empty() { "" } else { " or " };
        let message = format_args!("expected {others}{last}, found {found}{hint}");
        self.faults.report("bad-value", place, message);
    }

    /// The plain schemas that a reference or a union comes down to.
    fn choices(&self, schema: &'a Value) -> Vec<&'a Value> {
        let pointer = schema["$ref"].as_str().and_then(|to| to.strip_prefix('#'));
        if let Some(target) = pointer.and_then(|pointer| self.root.pointer(pointer)) {
            return self.choices(target);
        }
        match schema["anyOf"].as_array().or(schema["oneOf"].as_array()) {
            Some(union) => union.iter().flat_map(|part| self.choices(part)).collect(),
            None => vec![schema],
        }
    }

    /// Some value that conforms, to put in place of one that does not.
    fn stand_in(&self, schema: &'a Value) -> Value {
        let schema = self.choices(schema)[0];
        let entry = |key: &str| (key.to_owned(), self.stand_in(&schema["properties"][key]));
        match (words(schema).next(), types(schema).next()) {
            (Some(word), _) => word.into(),
            (_, Some("string")) => "".into(),
            (_, Some("integer" | "number")) => schema["minimum"].as_u64().unwrap_or(0).into(),
            (_, Some("boolean")) => false.into(),
            (_, Some("array")) => Value::Array(Vec::new()),
            (_, Some("object")) => required(schema).map(entry).collect(),
            _ => Value::Null,
        }
    }
}

fn accepts(schema: &Value, value: &Value) -> bool {
    if is_closed(schema) {
        return words(schema).any(|word| value == word);
    }
    let is = |name| match name {
        "string" => value.is_string(),
        "integer" => whole(value).is_some_and(|number| bounds(schema).contains(&number)),
        "number" => value.is_number(),
        "boolean" => value.is_boolean(),
        "array" => value.is_array(),
        "object" => value.is_object(),
        _ => value.is_null(),
    };
    schema.get("type").is_none() || types(schema).any(is)
}

/// YAML reads `030` as text, since it may be meant as octal.
fn has_leading_zeros(text: &str) -> bool {
    text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn describe(name: &str, schema: &Value) -> Option<String> {
    let range = bounds(schema);
    Some(match name {
        "integer" if *range.end() <= u32::MAX.into() => {
            format!("a whole number from {} to {}", range.start(), range.end())
        }
        "integer" if *range.start() >= 0 => format!("a whole number from {}", range.start()),
        "integer" => "a whole number".into(),
        "number" => "a number".into(),
        "string" => "text".into(),
        "boolean" => "true or false".into(),
        "array" => "a list".into(),
        "object" => "a mapping of keys to values".into(),
        _ => return None,
    })
}

fn bounds(schema: &Value) -> std::ops::RangeInclusive<i128> {
    let most = match schema["format"].as_str() {
        Some("uint32") => u32::MAX.into(),
        Some("int32") => i32::MAX.into(),
        Some("int64") => i64::MAX.into(),
        _ => i128::from(u64::MAX),
    };
    whole(&schema["minimum"]).unwrap_or(-most - 1)..=whole(&schema["maximum"]).unwrap_or(most)
}

fn whole(value: &Value) -> Option<i128> {
    value.as_number()?.as_i128()
}

/// Whether a schema lists its values.
fn is_closed(schema: &Value) -> bool {
    words(schema).next().is_some()
}

fn words(schema: &Value) -> impl Iterator<Item = &str> {
    texts(&schema["enum"]).chain(texts(&schema["const"]))
}

fn types(schema: &Value) -> impl Iterator<Item = &str> {
    texts(&schema["type"])
}

fn required(schema: &Value) -> impl Iterator<Item = &str> {
    texts(&schema["required"])
}

/// The strings of a list, or a string alone.
fn texts(value: &Value) -> impl Iterator<Item = &str> {
    let list = value.as_array().map(Vec::as_slice);
    let items = list.unwrap_or(std::slice::from_ref(value));
    items.iter().filter_map(Value::as_str)
}
