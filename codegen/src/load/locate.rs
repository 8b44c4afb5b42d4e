//! A path in the tree back to a place in the text.
//!
//! The YAML reader gives no position for a value that it could read, but it does for an error. So
//! these visitors follow the path and fail on purpose at its end.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::fault::Step;

/// Fails at the end of this path, or of as much of it as there is.
pub(super) struct Seeker<'a>(pub(super) &'a [Step]);

impl<'de> DeserializeSeed<'de> for Seeker<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Every scalar fails, by the trait's defaults.
impl<'de> Visitor<'de> for Seeker<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let [Step::Index(index), rest @ ..] = self.0 {
            for _ in 0..*index {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Seeker(rest))?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut mapping: A) -> Result<(), A::Error> {
        match self.0 {
            [Step::Key(wanted), ..] => {
                while mapping.next_key_seed(KeySeeker(wanted))?.is_some() {
                    mapping.next_value::<IgnoredAny>()?;
                }
            }
            [Step::Entry(index), ..] => {
                for _ in 0..*index {
                    mapping.next_entry::<IgnoredAny, IgnoredAny>()?;
                }
                mapping.next_key_seed(Seeker(&[]))?;
            }
            [Step::Value(wanted), rest @ ..] => {
                while let Some(key) = mapping.next_key::<String>()? {
                    if key == *wanted {
                        mapping.next_value_seed(Seeker(rest))?;
                    }
                    mapping.next_value::<IgnoredAny>()?;
                }
            }
            _ => {}
        }
        Err(de::Error::custom("here"))
    }
}

/// Fails at the key with this name.
struct KeySeeker<'a>(&'a str);

impl<'de> DeserializeSeed<'de> for KeySeeker<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for KeySeeker<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        match key == self.0 {
            true => Err(E::custom("here")),
            false => Ok(()),
        }
    }
}
