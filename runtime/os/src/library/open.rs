//! Finds the load libraries in a file, through whatever containers hold them.

use lommon_media::tape::{self, Tape};
use lommon_specs::os::{RecordKind, SpannedWord};

use super::{Cause, DataSet, Error, unload, xmit};

/// How deep containers may lie in one another.
pub(crate) const MOST_NESTING: usize = 8;

/// The records of a sequential data set, as far as they could be read.
#[derive(Debug, Default)]
pub(super) struct Records {
    pub(super) records: Vec<Vec<u8>>,
    /// Why there are no more. The last record may then be short.
    pub(super) cut: Option<String>,
}

/// What a file holds.
#[derive(Default)]
pub(super) struct Found {
    pub(super) data_sets: Vec<DataSet>,
    pub(super) damage: Vec<Error>,
}

/// Whether a file starts as an XMIT file, an unload or a tape image does.
pub fn recognises(content: &[u8]) -> bool {
    is_data_set(content) || Tape::recognises(content)
}

fn is_data_set(content: &[u8]) -> bool {
    xmit::recognises(content) || descriptor_words(content).is_some()
}

/// How many descriptor words stand before an unload's first record: none, one, or a block's as well.
fn descriptor_words(content: &[u8]) -> Option<usize> {
    let starts_at = |offset| content.get(offset..).is_some_and(unload::recognises);
    (0..=2).find(|words| starts_at(words * SpannedWord::SIZE))
}

pub(super) fn open(file: &str, content: &[u8]) -> Result<Found, Error> {
    let mut found = Found::default();
    if is_data_set(content) {
        found.data_set(Way::new(file), content, None)?;
    } else if Tape::recognises(content) {
        found.tape(file, content)?;
    } else {
        return Err(Error::new(file, Cause::Unrecognised));
    }
    if !found.data_sets.is_empty() {
        return Ok(found);
    }
    let damage = found.damage.into_iter().next();
    Err(damage.unwrap_or_else(|| Error::new(file, Cause::NoLoadLibrary)))
}

/// The way to something inside a file.
#[derive(Clone)]
struct Way {
    place: String,
    /// The name of the data set that it leads to.
    name: String,
    depth: usize,
}

impl Way {
    fn new(place: &str) -> Self {
        Self {
            place: place.to_owned(),
            name: String::new(),
            depth: 0,
        }
    }

    fn inside(&self, step: &str, name: &str) -> Result<Self, Error> {
        if self.depth == MOST_NESTING {
            return Err(Error::new(&self.place, Cause::TooDeep));
        }
        Ok(Self {
            place: match step {
                "" => self.place.clone(),
                step => format!("{}: {step}", self.place),
            },
            name: name.to_owned(),
            depth: self.depth + 1,
        })
    }
}

impl Found {
    fn tape(&mut self, file: &str, image: &[u8]) -> Result<(), Error> {
        let (tape, cut) = match Tape::parse(image) {
            Ok(tape) => {
                let cut = tape.unread().map(ToString::to_string);
                (tape, cut)
            }
            Err(error) => {
                let tape = match &error {
                    tape::Error::Damaged { offset, .. } => image.get(..*offset),
                    _ => None,
                };
                let tape = tape.and_then(|image| Tape::parse(image).ok());
                let tape = tape.ok_or_else(|| Error::damaged(file, &error))?;
                (tape, Some(error.to_string()))
            }
        };
        let files = tape.files();
        let (count, damage) = (files.len(), self.damage.len());
        let is_open = matches!(tape.records().last(), Some(tape::Record::Block(_)));
        for (blocks, number) in files.into_iter().zip(1..) {
            let way = Way::new(&format!("{file}: tape file {number}"));
            let cut = cut.clone().filter(|_| is_open && number == count);
            self.data_set(way, &blocks.concat(), cut)?;
        }
        // Stale bytes after the end of a .tap file are usual, and no damage.
        if let (Some(cut), None, true) = (cut, tape.unread(), self.damage.len() == damage) {
            self.damage.push(Error::damaged(file, cut));
        }
        Ok(())
    }

    /// Looks into the bytes of a data set, which `cut` may have ended early.
    fn data_set(&mut self, way: Way, content: &[u8], cut: Option<String>) -> Result<(), Error> {
        if xmit::recognises(content) {
            return self.transmission(&way, content, cut);
        }
        let mut records = match descriptor_words(content) {
            None => return Ok(()),
            Some(0) => unload::split_bare(content),
            Some(words) => unload::split_spanned(content, words > 1),
        };
        records.cut = cut.or(records.cut);
        self.unload(way, &records)
    }

    fn transmission(
        &mut self,
        way: &Way,
        content: &[u8],
        cut: Option<String>,
    ) -> Result<(), Error> {
        let transmission = xmit::read(content);
        let cut = transmission.cut.map(|own| cut.unwrap_or(own));
        let (count, damage) = (transmission.files.len(), self.damage.len());
        for (file, number) in transmission.files.into_iter().zip(1..) {
            let way = way.inside(&file.name, &file.name)?;
            let cut = cut.clone().filter(|_| number == count);
            let records = file.records;
            if records.first().is_some_and(|it| unload::recognises(it)) {
                self.unload(way, &Records { records, cut })?;
            } else {
                let content = records.concat();
                drop(records);
                self.data_set(way, &content, cut)?;
            }
        }
        if let Some(cut) = cut.filter(|_| self.damage.len() == damage) {
            self.damage.push(Error::damaged(&way.place, cut));
        }
        Ok(())
    }

    /// Takes a load library, and looks into the members of any other.
    fn unload(&mut self, way: Way, records: &Records) -> Result<(), Error> {
        let (data_set, damage) = unload::read(&way.place, records);
        self.damage.extend(damage);
        let Some(mut data_set) = data_set else {
            return Ok(());
        };
        if data_set.header.record_format.kind() == RecordKind::UNDEFINED {
            data_set.name = way.name;
            self.data_sets.push(data_set);
            return Ok(());
        }
        for member in data_set.members {
            let way = way.inside(&format!("member {}", member.entries[0].name), "")?;
            let content = Vec::from_iter(member.records.into_iter().flat_map(|it| it.data));
            self.data_set(way, &content, None)?;
        }
        Ok(())
    }
}
