//! Records. Each field is first checked alone (`field`), then placed among the others (`place`),
//! and then the record is searched for gaps and overlaps (`coverage`).

mod coverage;
mod field;
mod flags;
mod formula;
mod kinds;
mod literal;
mod place;
mod rust_names;
mod shape;
mod types;

use std::collections::HashMap;
use std::sync::Arc;

use lommon_field::framing::Framing;
use lommon_field::layout::Endian;
use lommon_field::{CodePage, suggest};

use super::Checker;
use super::enums::{self, Enums};
use crate::fault::{Faults, Place};
use crate::load::File;
use crate::model::record::{Enum, Flags, Record, Size};
use crate::names;
use crate::syntax::record as syntax;

/// How deep records may nest.
const DEEPEST: usize = 16;

/// The most values in a record, which bounds the work of reading one.
const MOST_VALUES: usize = 2 << 20;

/// The most fields in one list of them.
const MOST_FIELDS: usize = 4096;

/// The records and shared flags of a spec, by name.
pub(super) struct Records<'a> {
    enums: &'a Enums,
    /// `None` for those with a fault, about which no more is said.
    flags: HashMap<&'a str, Option<Arc<Flags>>>,
    checked: HashMap<&'a str, Option<Arc<Record>>>,
    declared: HashMap<&'a str, Declared<'a>>,
    /// The records being checked, each of which holds the next.
    open: Vec<&'a str>,
}

#[derive(Clone)]
struct Declared<'a> {
    syntax: &'a syntax::Record,
    place: Place,
    defaults: Defaults,
}

/// What a field takes from its record and its file.
#[derive(Clone, Copy, Default)]
struct Defaults {
    code_page: CodePage,
    endian: Endian,
    fill: u8,
}

impl Defaults {
    fn with(self, encoding: &syntax::Encoding, place: &Place, faults: &mut Faults) -> Self {
        Self {
            code_page: enums::code_page(encoding, place, faults).unwrap_or(self.code_page),
            endian: match encoding.endian {
                Some(syntax::Endian::Big) => Endian::Big,
                Some(syntax::Endian::Little) => Endian::Little,
                None => self.endian,
            },
            ..self
        }
    }
}

/// What the fields of one record are checked against.
struct Owner<'a> {
    name: &'a str,
    defaults: Defaults,
    /// Whether `when` may be used.
    selects: bool,
    /// The names that `when` may use.
    kinds: Option<Arc<Enum>>,
}

impl<'a> Records<'a> {
    pub(super) fn check(
        files: &[&'a File<'_>],
        enums: &'a Enums,
        checker: &mut Checker<'_>,
    ) -> Self {
        let mut records = Self {
            enums,
            flags: HashMap::new(),
            checked: HashMap::new(),
            declared: HashMap::new(),
            open: Vec::new(),
        };
        let mut all = Vec::new();
        for file in files {
            for (place, syntax) in file.place.items("flags", &file.syntax.flags) {
                let flags = flags::shared(syntax, &place, enums, checker);
                records.flags.entry(&syntax.name).or_insert(flags);
            }
            let defaults = Defaults::default();
            let defaults = defaults.with(&file.syntax.encoding, &file.place, checker.faults);
            for (place, syntax) in file.place.items("records", &file.syntax.records) {
                checker.declare(&syntax.name, &names::record_types(&syntax.name), &place);
                let declared = Declared {
                    syntax,
                    place,
                    defaults,
                };
                all.push(declared.clone());
                records.declared.entry(&syntax.name).or_insert(declared);
            }
        }
        for declared in all {
            records.resolve(&declared, checker);
        }
        records
    }

    pub(super) fn get(&self, name: &str) -> Option<Arc<Record>> {
        self.checked.get(name)?.clone()
    }

    pub(super) fn shared_flags(&self, name: &str) -> Option<Arc<Flags>> {
        self.flags.get(name)?.clone()
    }

    fn resolve(
        &mut self,
        declared: &Declared<'a>,
        checker: &mut Checker<'_>,
    ) -> Option<Arc<Record>> {
        let name = declared.syntax.name.as_str();
        if let Some(checked) = self.checked.get(name) {
            return checked.clone();
        }
        self.open.push(name);
        let record = self.record(declared, checker).map(Arc::new);
        self.open.pop();
        self.checked.insert(name, record.clone());
        record
    }

    /// The record that the `record` key at `place` names.
    fn nested(
        &mut self,
        name: &str,
        place: &Place,
        checker: &mut Checker<'_>,
    ) -> Option<Arc<Record>> {
        let place = &place.at("record");
        let Some(declared) = self.declared.get(name).cloned() else {
            let message = unknown("record", name, self.declared.keys().copied());
            return checker.faults.refuse("unknown-name", place, message);
        };
        let too_deep = format!("records nest more than {DEEPEST} deep");
        if self.open.contains(&name) {
            let message = format!("`{name}` would hold itself");
            return checker.faults.refuse("nesting", place, message);
        } else if self.open.len() > DEEPEST {
            return checker.faults.refuse("nesting", place, too_deep);
        }
        let record = self.resolve(&declared, checker)?;
        if record.depth >= DEEPEST {
            return checker.faults.refuse("nesting", place, too_deep);
        } else if matches!(record.size, Size::Open(_)) {
            let message = format!("`{name}` ends in `rest`, so nothing tells where it ends here");
            return checker.faults.refuse("nesting", place, message);
        }
        Some(record)
    }

    fn record(&mut self, declared: &Declared<'a>, checker: &mut Checker<'_>) -> Option<Record> {
        let Declared { syntax, place, .. } = declared;
        let mut defaults = declared
            .defaults
            .with(&syntax.encoding, place, checker.faults);
        defaults.fill = syntax.fill.unwrap_or_default();
        let owner = Owner {
            name: &syntax.name,
            defaults,
            selects: syntax.select.is_some() && syntax.variants.is_empty(),
            kinds: kinds::enumeration(syntax, self),
        };
        let fields = self.drafts(&syntax.fields, place, &owner, checker);
        let mut record = match syntax.variants.is_empty() {
            true => kinds::single(syntax, place, fields, &owner, checker.faults)?,
            false => kinds::with_variants(syntax, place, &fields, &owner, self, checker)?,
        };
        if record.weight > MOST_VALUES {
            let message = format!("the record has more than {MOST_VALUES} values");
            return checker.faults.refuse("size", place, message);
        }
        record.framing = framing(syntax, record.size, place, checker.faults);
        Some(record)
    }

    /// Each field checked alone, or `None` in its place if it has a fault.
    fn drafts(
        &mut self,
        fields: &[syntax::Field],
        place: &Place,
        owner: &Owner<'_>,
        checker: &mut Checker<'_>,
    ) -> Vec<Option<field::Draft>> {
        if fields.len() > MOST_FIELDS {
            let message = format!("a record has at most {MOST_FIELDS} fields");
            return vec![checker.faults.refuse("size", &place.at("fields"), message)];
        }
        let fields = place.items("fields", fields);
        let drafts = fields.map(|(place, it)| field::draft(it, place, owner, self, checker));
        drafts.collect()
    }
}

fn framing(syntax: &syntax::Record, size: Size, place: &Place, faults: &mut Faults) -> Framing {
    let framing = match (syntax.framing, size) {
        (None, Size::Open(_)) | (Some(syntax::Framing::Rdw), _) => Framing::Rdw,
        (None | Some(syntax::Framing::Fixed), _) => Framing::Fixed,
        (Some(syntax::Framing::Bdw), _) => Framing::Bdw,
        (Some(syntax::Framing::Cards), _) => Framing::Cards,
        (Some(syntax::Framing::TextCards), _) => Framing::TextCards,
    };
    if let Some(cause) = size.cannot_be_framed(framing) {
        faults.report("size", &place.at("framing"), cause);
    }
    framing
}

/// The message for a name that nothing has.
fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let mut known: Vec<&str> = known.collect();
    known.sort_unstable();
    format!("there is no {what} `{name}`{}", suggest::hint(name, known))
}
