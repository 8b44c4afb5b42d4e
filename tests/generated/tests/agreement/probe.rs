//! The generated code of each record, behind one interface.

use std::fmt::Display;

use lommon_field::{Result, Text, layout};

pub struct Probe {
    pub name: &'static str,
    /// A blank record of each variant, from which to search for valid ones.
    pub seeds: Vec<Vec<u8>>,
    /// The JSON of every getter, and the record's length.
    pub read: fn(&[u8]) -> Result<(String, usize)>,
    /// The bytes that the record's owned value writes.
    pub rewrite: fn(&[u8]) -> Result<Vec<u8>>,
    /// Calls every setter of the second record with the first's value, if they have one layout.
    pub copy: fn(&[u8], &mut [u8]) -> Result<bool>,
}

#[allow(unused, clippy::all, reason = "generated")]
pub fn built_in() -> Vec<Probe> {
    use lommon_specs::*;
    include!(concat!(env!("OUT_DIR"), "/built_in_probes.rs"))
}

#[allow(unused, clippy::all, reason = "generated")]
pub fn own() -> Vec<Probe> {
    use lommon_generated_tests::*;
    include!(concat!(env!("OUT_DIR"), "/own_probes.rs"))
}

/// What a setter gives, whether or not it can fail.
trait Done {
    fn done(self) -> Result<()>;
}

impl Done for () {
    fn done(self) -> Result<()> {
        Ok(())
    }
}

impl Done for Result<()> {
    fn done(self) -> Result<()> {
        self
    }
}

fn object(entries: Vec<(&str, String)>) -> String {
    let entries = entries
        .iter()
        .map(|(key, json)| format!("\"{key}\":{json}"));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
}

/// The object of those bits that the kind of record with `code` has.
fn bits(code: u64, bits: Vec<(&str, String, &[u64])>) -> String {
    let applying = bits
        .into_iter()
        .filter(|(.., when)| when.is_empty() || when.contains(&code));
    object(applying.map(|(key, json, _)| (key, json)).collect())
}

fn list(items: impl Iterator<Item = Result<String>>) -> Result<String> {
    Ok(format!(
        "[{}]",
        items.collect::<Result<Vec<_>>>()?.join(",")
    ))
}

fn or_null(read: impl FnOnce() -> Result<String>) -> String {
    read().unwrap_or_else(|_| "null".to_owned())
}

fn named(name: Option<&str>, number: impl Display) -> String {
    name.map_or(number.to_string(), |name| format!("\"{name}\""))
}

fn hex(bytes: &[u8]) -> String {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    format!("\"{digits}\"")
}

fn text(text: Text<'_>) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\u{:04X}", u32::from(character)),
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
