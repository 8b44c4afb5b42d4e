//! Adding members to an XMIT library.

use std::collections::HashSet;

use lommon_media::date::Moment;
use lommon_specs::os::RecordKind;

use super::open::Records;
use super::{Cause, DataSet, Error, Member, unload, xmit};
use crate::link::LinkedModule;

/// What a new library is called in its XMIT file.
const DEFAULT_NAME: &str = "LOMMON.LOADLIB";

/// An XMIT library in memory that members are being added to.
#[derive(Clone, Debug)]
pub struct Update(DataSet);

impl Update {
    /// Starts from the content of `file`, which is empty for a new library.
    pub fn open(file: &str, content: &[u8]) -> Result<Self, Error> {
        if content.is_empty() {
            return Ok(Self(DataSet {
                place: file.to_owned(),
                ..DataSet::default()
            }));
        }
        let refusal = || Error::new(file, Cause::NotWritable);
        if !xmit::recognises(content) {
            return Err(refusal());
        }
        let xmit::Transmission { files, cut, .. } = xmit::read(content);
        let Ok([xmit::File { name, records }]) = <[_; 1]>::try_from(files) else {
            return Err(cut.map_or_else(refusal, |cut| Error::damaged(file, cut)));
        };
        if cut.is_none() && !records.first().is_some_and(|it| unload::recognises(it)) {
            return Err(refusal());
        }
        match unload::read(file, &Records { records, cut }) {
            (_, Some(damage)) => Err(damage),
            (Some(data_set), _) if is_load_library(&data_set) => {
                Ok(Self(DataSet { name, ..data_set }))
            }
            _ => Err(refusal()),
        }
    }

    /// Sets the data set name that the XMIT file gives the library.
    pub fn set_name(&mut self, name: &str) {
        name.clone_into(&mut self.0.name);
    }

    /// Adds a module with its aliases, and gives whether it replaced a member. That member's
    /// aliases go with it.
    pub fn add(&mut self, module: &LinkedModule) -> Result<bool, Error> {
        let new = module.member();
        let name = &new.entries[0].name;
        let names: HashSet<_> = new.entries.iter().map(|entry| &entry.name).collect();
        let entries = self.0.members.iter().flat_map(|member| &member.entries);
        for taken in entries.filter(|entry| names.contains(&entry.name)) {
            let cause = match taken.name.clone() {
                other if other != *name && !taken.indicators.alias() => Cause::AliasIsMember(other),
                other if !module.replaces() => Cause::NameTaken(other),
                _ => continue,
            };
            return Err(Error::new(&self.0.place, cause));
        }
        let mut has_replaced = false;
        for member in &mut self.0.members {
            if own_names(member).eq([name]) {
                member.entries.clear();
                has_replaced = true;
            }
            member.entries.retain(|entry| !names.contains(&entry.name));
        }
        self.0.members.retain(|member| !member.entries.is_empty());
        self.0.members.push(new.clone());
        Ok(has_replaced)
    }

    /// The XMIT file, as sent at this moment.
    pub fn to_bytes(&self, sent: Moment) -> Result<Vec<u8>, Error> {
        let DataSet {
            name,
            place,
            members,
            ..
        } = &self.0;
        for member in members {
            if let Some(fault) = member.fault.clone() {
                return Err(fault.in_member(place, &member.entries[0].name));
            }
        }
        let name = if name.is_empty() { DEFAULT_NAME } else { name };
        let file = xmit::write(name, &unload::write(&self.0)?, sent);
        file.map_err(|error| Error::damaged(place, error))
    }
}

/// An extended library holds more than its blocks, which rewriting would lose.
fn is_load_library(data_set: &DataSet) -> bool {
    data_set.header.record_format.kind() == RecordKind::UNDEFINED && data_set.header.format == 0
}

fn own_names(member: &Member) -> impl Iterator<Item = &String> {
    let entries = member.entries.iter().filter(|it| !it.indicators.alias());
    entries.map(|entry| &entry.name)
}
