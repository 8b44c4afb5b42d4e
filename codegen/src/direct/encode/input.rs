//! JSON read a level at a time, so that numbers keep every digit and repeated keys are seen.

use std::fmt;

use lommon_field::{Decimal, Error, Result, hex, suggest};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

/// The text of one well-formed JSON value.
#[derive(Clone, Copy)]
pub(super) struct Json<'j>(&'j str);

impl<'j> Json<'j> {
    pub(super) fn parse(text: &'j str) -> Result<Self> {
        let raw = serde_json::from_str::<&RawValue>(text).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            let hint = if text.contains(['“', '”']) {
                "; JSON takes straight quotes"
            } else if error.is_eof() || text.starts_with('[') {
                "; `jq -c` puts each object on a line of its own"
            } else {
                ""
            };
            let found = format_args!("bad JSON at column {} ({cause}{hint})", error.column());
            Error::new("one JSON object on the line", found)
        })?;
        Ok(Self(raw.get()))
    }

    /// The error of finding this where something else was `expected`.
    pub(super) fn is_not(self, expected: impl fmt::Display) -> Error {
        const MOST: usize = 60;
        let cut = self.0.floor_char_boundary(MOST);
        let more = if cut < self.0.len() { "..." } else { "" };
        Error::new(expected, format_args!("{}{more}", &self.0[..cut]))
    }

    pub(super) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(super) fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub(super) fn truth(self) -> Result<bool> {
        self.0.parse().map_err(|_| self.is_not("true or false"))
    }

    pub(super) fn text(self) -> Result<String> {
        // An accent may have been written as an escape.
        let text = serde_json::from_str(self.0).map(lommon_field::saved::composed);
        text.map_err(|_| self.is_not("text in quotes"))
    }

    pub(super) fn bytes(self) -> Result<Vec<u8>> {
        hex::decode(
            &self
                .text()
                .map_err(|_| self.is_not("hex digits in quotes"))?,
        )
    }

    /// A number may be in quotes, as some tools round one that is not.
    pub(super) fn decimal(self) -> Result<Decimal> {
        let number = self.0.trim_matches('"').parse();
        number.map_err(|_| self.is_not("a number of up to 38 digits"))
    }

    pub(super) fn whole(self) -> Result<i128> {
        let whole = self.decimal().ok().and_then(|number| number.rescale(0));
        whole
            .map(Decimal::units)
            .ok_or_else(|| self.is_not("a whole number"))
    }

    pub(super) fn float(self) -> Result<f64> {
        let text = self.0.trim_matches('"');
        let digits = text.split(['e', 'E']).next().unwrap_or_default();
        let underflows = |value: &f64| *value == 0.0 && digits.contains(|c| matches!(c, '1'..='9'));
        let value = text
            .parse::<f64>()
            .ok()
            .filter(|it| it.is_finite() && !underflows(it));
        value.ok_or_else(|| self.is_not("a number that a hex float holds"))
    }

    pub(super) fn list(self) -> Result<Vec<Json<'j>>> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.0).map_err(|_| self.is_not("a list"))?;
        Ok(items.into_iter().map(|item| Json(item.get())).collect())
    }

    pub(super) fn object(self) -> Result<Object<'j>> {
        let mut object: Object<'j> =
            serde_json::from_str(self.0).map_err(|_| self.is_not("an object"))?;
        object.0.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        match object.0.array_windows().find(|[a, b]| a.0 == b.0) {
            Some([(key, _), _]) => Err(Error::new("one value", "two").in_field(key, 0)),
            None => Ok(object),
        }
    }
}

/// A JSON object's entries, in order of key.
pub(super) struct Object<'j>(Vec<(String, Json<'j>)>);

impl<'j> Object<'j> {
    pub(super) fn get(&self, key: &str) -> Option<Json<'j>> {
        let index = self
            .0
            .binary_search_by(|(other, _)| other.as_str().cmp(key));
        index.ok().map(|index| self.0[index].1)
    }

    pub(super) fn remove(&mut self, key: &str) -> Option<Json<'j>> {
        let index = self.0.iter().position(|(other, _)| other == key)?;
        Some(self.0.remove(index).1)
    }

    /// Checks that each key is one of `names`, or else `is_extra`.
    pub(super) fn only<'n>(
        &self,
        names: impl Iterator<Item = &'n str> + Clone,
        is_extra: impl Fn(&str) -> bool,
    ) -> Result<()> {
        let mut keys = self.0.iter().map(|(key, _)| key.as_str());
        let is_unknown = |key: &&str| !names.clone().any(|name| name == *key) && !is_extra(key);
        keys.find(is_unknown).map_or(Ok(()), |key| {
            let found = format_args!("the key {key:?}{}", suggest::hint(key, names.clone()));
            Err(Error::new("only the names that the spec has here", found))
        })
    }
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((key, Json(value.get())));
        }
        Ok(self)
    }
}
