//! Load libraries as people have them: XMIT files, IEBCOPY unloads, and tapes that hold either.
//!
//! A damaged library is read as far as it goes. Its whole members can be used, and each of the
//! others gives an error that names it.

mod directory;
mod error;
mod open;
mod unload;
mod update;
mod xmit;

use std::collections::HashMap;

use lommon_field::suggest;
use lommon_specs::os::{DirectoryEntryValue, UnloadHeaderValue};

use crate::module::LoadModule;
pub(crate) use error::Fault;
pub use error::{Cause, Error};
pub use open::recognises;
pub use update::Update;

/// The load libraries of one file, which are searched in order.
#[derive(Clone, Debug, Default)]
pub struct Library {
    file: String,
    data_sets: Vec<DataSet>,
    /// The first data set, member and directory entry of each name.
    names: HashMap<String, (usize, usize, usize)>,
    damage: Vec<Error>,
}

/// One partitioned data set of load modules.
#[derive(Clone, Debug, Default)]
pub struct DataSet {
    name: String,
    place: String,
    header: UnloadHeaderValue,
    members: Vec<Member>,
}

/// The records of a member, and the directory entries that lead to them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Member {
    /// Its own name first, if it still has one, then its aliases.
    pub(crate) entries: Vec<DirectoryEntryValue>,
    pub(crate) records: Vec<Record>,
    /// Why the records are not all there.
    pub(crate) fault: Option<Fault>,
}

/// A block of a member.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// What directory entries and note lists call it.
    pub(crate) ttr: u32,
    pub(crate) key: Vec<u8>,
    pub(crate) data: Vec<u8>,
}

impl Library {
    /// Finds the load libraries in the content of `file`.
    pub fn read(file: &str, content: &[u8]) -> Result<Self, Error> {
        let found = open::open(file, content)?;
        let mut library = Self::new(file, found.data_sets);
        library.damage = found.damage;
        Ok(library)
    }

    fn new(file: &str, data_sets: Vec<DataSet>) -> Self {
        let mut names = HashMap::new();
        for (set_index, data_set) in data_sets.iter().enumerate() {
            for (member_index, member) in data_set.members.iter().enumerate() {
                for (entry_index, entry) in member.entries.iter().enumerate() {
                    let place = (set_index, member_index, entry_index);
                    names.entry(entry.name.clone()).or_insert(place);
                }
            }
        }
        Self {
            file: file.to_owned(),
            data_sets,
            names,
            damage: Vec::new(),
        }
    }

    /// A library in memory that holds these members.
    pub(crate) fn of(file: &str, members: Vec<Member>) -> Self {
        let data_set = DataSet {
            place: file.to_owned(),
            members,
            ..DataSet::default()
        };
        Self::new(file, vec![data_set])
    }

    /// Its data sets, in the order in which they are searched.
    pub fn data_sets(&self) -> &[DataSet] {
        &self.data_sets
    }

    /// Where reading the file had to stop. The members that it cut short say so themselves, too.
    pub fn damage(&self) -> &[Error] {
        &self.damage
    }

    /// The module that has this name or alias. A damaged library cannot tell that it has none.
    pub fn module(&self, name: &str) -> Result<Option<LoadModule>, Error> {
        let found = self.names.get(name);
        let found = found.or_else(|| self.names.get(&name.to_uppercase()));
        let Some(&(data_set, member, entry)) = found else {
            return self
                .damage
                .first()
                .map_or(Ok(None), |it| Err(it.hiding(name)));
        };
        let data_set = &self.data_sets[data_set];
        data_set.load(&data_set.members[member], entry).map(Some)
    }

    /// The same, when its absence is an error.
    pub fn require(&self, name: &str) -> Result<LoadModule, Error> {
        self.module(name)?.ok_or_else(|| {
            let names = self.data_sets.iter().flat_map(DataSet::names);
            let nearest = suggest::closest(name, names).map(str::to_owned);
            let name = name.to_owned();
            Error::new(&self.file, Cause::NoMember { name, nearest })
        })
    }
}

impl DataSet {
    /// Its name, if its container gave one.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file, and the way to this data set inside it.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// The names of its members and their aliases.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let entries = self.members.iter().flat_map(|member| &member.entries);
        entries.map(|entry| entry.name.as_str())
    }

    /// Each member once, by its own name.
    pub fn modules(&self) -> impl Iterator<Item = Result<LoadModule, Error>> {
        self.members.iter().map(|member| self.load(member, 0))
    }

    fn load(&self, member: &Member, entry: usize) -> Result<LoadModule, Error> {
        let module = match &member.fault {
            Some(fault) => Err(fault.clone()),
            None => LoadModule::read(member, entry),
        };
        module.map_err(|fault| fault.in_member(&self.place, &member.entries[entry].name))
    }
}
