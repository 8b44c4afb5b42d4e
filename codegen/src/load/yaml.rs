//! YAML text to a tree, and a path in that tree back to a place in the text.
//!
//! serde_yaml is no longer maintained, so no other module names it.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::depth::{DEEPEST, too_deep};
use super::locate::Seeker;
use crate::fault::{Faults, Place, Step};

/// The most that a file may come to once its aliases are expanded: a value counts 16, and text
/// its length.
const MOST_WEIGHT: usize = 16 << 20;

/// The key whose value, a mapping or a list of them, gives the entries that a mapping lacks.
const MERGE: &str = "<<";

pub(crate) fn parse(text: &str, file: &Place, faults: &mut Faults) -> Option<Value> {
    let read = match too_deep(text) {
        Some(offset) => Err((format!("brackets nest over {DEEPEST} deep"), offset)),
        None => read(text, file, faults).map_err(|error| {
            let offset = error.location().map_or(0, |location| location.index());
            (explain(&error, text, offset), offset)
        }),
    };
    read.map_err(|(message, offset)| faults.report_at_offset("yaml", file, offset, message))
        .ok()
}

fn read(text: &str, file: &Place, faults: &mut Faults) -> serde_yaml::Result<Value> {
    let reader = Reader {
        place: RefCell::new(file.clone()),
        weight: Cell::new(0),
        faults: RefCell::new(faults),
    };
    reader.deserialize(serde_yaml::Deserializer::from_str(text))
}

fn explain(error: &serde_yaml::Error, text: &str, offset: usize) -> String {
    let rest = text.get(offset..).unwrap_or_default();
    let hint = match rest.chars().next() {
        Some('\t') => "; YAML is indented with blanks, not tabs",
        Some(':') => "; put text that holds `: ` in quotes",
        _ => "",
    };
    let spaces = match text.contains('\u{A0}') {
        true => "; the file has no-break spaces, which YAML does not take for blanks",
        false => "",
    };
    format!("this is not YAML that can be read: {error}{hint}{spaces}")
}

/// Builds the tree. Unlike serde_yaml's own, it reports every repeated key and has a size limit.
struct Reader<'a> {
    place: RefCell<Place>,
    weight: Cell<usize>,
    faults: RefCell<&'a mut Faults>,
}

impl Reader<'_> {
    fn weigh<E: de::Error>(&self, weight: usize) -> Result<(), E> {
        self.weight.set(self.weight.get() + weight);
        if self.weight.get() > MOST_WEIGHT {
            let limit = MOST_WEIGHT >> 20;
            return Err(E::custom(format_args!("it expands to over {limit} MB")));
        }
        Ok(())
    }

    fn inside<T>(&self, step: Step, read: impl FnOnce() -> T) -> T {
        self.place.borrow_mut().path.push(step);
        let value = read();
        self.place.borrow_mut().path.pop();
        value
    }

    fn merge(&self, entries: &mut Map<String, Value>, shared: Value) {
        let sources = match shared {
            Value::Array(sources) => sources,
            one => vec![one],
        };
        for source in sources {
            let Value::Object(source) = source else {
                let place = self.place.borrow().at(MERGE);
                let message = "`<<` takes a mapping, such as `*name`, or a list of them";
                return self
                    .faults
                    .borrow_mut()
                    .report("bad-value", &place, message);
            };
            for (key, value) in source {
                entries.entry(key).or_insert(value);
            }
        }
    }

    fn repeated(&self, key: &str, index: usize) {
        let place = self.place.borrow();
        self.faults.borrow_mut().clash(
            "duplicate-key",
            &place.then(Step::Entry(index)),
            format_args!("the key `{key}` is given twice"),
            &place.at(key),
            "its first value",
        );
    }
}

impl<'de> DeserializeSeed<'de> for &Reader<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.weigh(16)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &Reader<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a number, a list or a mapping, with no `!` tag")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i128<E>(self, value: i128) -> Result<Value, E> {
        Ok(value.to_string().into())
    }

    fn visit_u128<E>(self, value: u128) -> Result<Value, E> {
        Ok(value.to_string().into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Value, E> {
        self.weigh(value.len())?;
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        let mut next = |index| self.inside(Step::Index(index), || list.next_element_seed(self));
        while let Some(item) = next(items.len())? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut mapping: A) -> Result<Value, A::Error> {
        let mut entries = Map::new();
        for index in 0.. {
            let Some(key) = mapping.next_key::<String>()? else {
                break;
            };
            self.weigh(key.len())?;
            let step = Step::Value(key.clone());
            let value = self.inside(step, || mapping.next_value_seed(self))?;
            if entries.contains_key(&key) {
                self.repeated(&key, index);
            } else {
                entries.insert(key, value);
            }
        }
        if let Some(shared) = entries.shift_remove(MERGE) {
            self.merge(&mut entries, shared);
        }
        Ok(entries.into())
    }
}

/// The offset of the value at `path`, or of as much of the path as there is.
pub(crate) fn locate(text: &str, path: &[Step]) -> usize {
    let error = Seeker(path).deserialize(serde_yaml::Deserializer::from_str(text));
    let location = error.err().and_then(|error| error.location());
    location.map_or(0, |location| location.index())
}
