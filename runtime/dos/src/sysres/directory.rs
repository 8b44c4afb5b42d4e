//! A library's directory and status, held in memory while it is searched or changed.

use std::collections::BTreeMap;

use lommon_field::{CodePage, suggest};
use lommon_media::ckd::{Address, Volume};
use lommon_specs::dos::{
    LibraryAddress, LibraryAddressValue, LibraryStatus, LibraryStatusValue, SYSTEM_DIRECTORY_TRACK,
};

use super::{Area, Entry, Error, Layout, Library, Member, area, book, core_image, entry, module};
use crate::CardImage;

/// Members are written past the library's end, so a change counts only from [`Directory::write`].
#[derive(Debug)]
pub(crate) struct Directory {
    pub(crate) library: Library,
    area: Area,
    pub(super) members: Area,
    /// A deleted entry keeps its place until a condense.
    slots: Vec<Option<Entry>>,
    by_name: BTreeMap<String, usize>,
    pub(super) next_block: usize,
    pub(crate) condense_limit: u16,
}

impl Directory {
    pub(super) fn empty(layout: &Layout, library: Library) -> Self {
        let (area, members) = layout.areas(library);
        Self {
            library,
            area,
            members,
            slots: Vec::new(),
            by_name: BTreeMap::new(),
            next_block: 0,
            condense_limit: 0,
        }
    }

    pub(super) fn read(volume: &Volume, layout: &Layout, library: Library) -> Result<Self, Error> {
        let mut directory = Self::empty(layout, library);
        if !directory.is_allocated() {
            return Ok(directory);
        }
        let damaged = |what: &str| Error::Damaged(format!("in the {library} library, {what}"));
        let status = LibraryStatus::new(&volume.read(status_address(library))?.data)?;
        let next = directory.members.block(disk_address(status.library_next()));
        directory.next_block = next.ok_or_else(|| damaged("the next free block is outside"))?;
        directory.condense_limit = status.condense_limit();
        for slot in entry::read_all(volume, &directory.area, library)? {
            if let Some(entry) = &slot {
                let first = directory.members.block(entry.disk_address);
                if first.is_none_or(|first| first + entry.blocks > directory.next_block) {
                    return Err(damaged(&format!(
                        "{} lies outside the blocks in use",
                        entry.name
                    )));
                }
                if directory.contains(&entry.name) {
                    return Err(damaged(&format!("{} has two entries", entry.name)));
                }
                directory
                    .by_name
                    .insert(entry.name.clone(), directory.slots.len());
            }
            directory.slots.push(slot);
        }
        if directory.active_blocks() > directory.next_block {
            return Err(damaged("members overlap"));
        }
        Ok(directory)
    }

    /// Writes the directory, its record of the system directory and any subdirectories.
    pub(crate) fn write(&self, volume: &mut Volume) -> Result<(), Error> {
        let mut status = self.status().to_bytes()?;
        if !self.is_allocated() {
            status[0] = CodePage::Cp037.blank();
        }
        area::put(volume, status_address(self.library), &status)?;
        let slots = self.slots.iter().map(Option::as_ref);
        entry::write_all(volume, &self.area, self.library, slots)?;
        match self.library {
            Library::CoreImage => core_image::write_subdirectories(volume, self),
            _ => Ok(()),
        }
    }

    pub(crate) fn is_allocated(&self) -> bool {
        self.area.tracks > 0
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.slots.iter().flatten()
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Entry> {
        self.slots[*self.by_name.get(name)?].as_ref()
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Words that suggest a name like `name`, or none.
    pub(crate) fn hint(&self, name: &str) -> String {
        suggest::hint(name, self.by_name.keys().map(String::as_str))
    }

    /// The names that start with `prefix`, in the directory's order.
    pub(crate) fn names_with(&self, prefix: &str) -> Vec<String> {
        let from_prefix = self.by_name.range(prefix.to_owned()..);
        let mut found: Vec<_> = from_prefix
            .take_while(|(name, _)| name.starts_with(prefix))
            .collect();
        found.sort_by_key(|&(_, slot)| slot);
        found.into_iter().map(|(name, _)| name.clone()).collect()
    }

    pub(crate) fn member(&self, volume: &Volume, name: &str) -> Result<Option<Member>, Error> {
        let read = |entry: &Entry| entry.read(volume, &self.members);
        self.get(name).map(read).transpose()
    }

    /// The cards of a module or a book.
    pub(crate) fn cards(
        &self,
        volume: &Volume,
        name: &str,
    ) -> Result<Option<Vec<CardImage>>, Error> {
        let cards = |member: Member| {
            let cards = match self.library {
                Library::Source => book::expand(&member.data),
                _ => module::cards(&member.data),
            };
            cards.ok_or_else(|| Error::Damaged(format!("the blocks of {name} make no cards")))
        };
        self.member(volume, name)?.map(cards).transpose()
    }

    /// Adds all of `members` or none. Each takes the place of any other of its name.
    pub(crate) fn add(&mut self, volume: &mut Volume, members: &[Member]) -> Result<(), Error> {
        if members.is_empty() {
            return Ok(());
        }
        if !self.is_allocated() {
            return Err(Error::NoLibrary(self.library));
        }
        // The last entry is kept for the mark that ends the directory.
        if self.slots.len() + members.len() >= self.area.blocks() * self.entries_per_block() {
            return Err(Error::DirectoryFull(self.library));
        }
        for entry in self.write_past_end(volume, members)? {
            self.remove(&entry.name);
            self.next_block += entry.blocks;
            self.by_name.insert(entry.name.clone(), self.slots.len());
            self.slots.push(Some(entry));
        }
        Ok(())
    }

    /// Writes all of `members` or none in the free blocks, which stay free.
    pub(super) fn write_past_end(
        &self,
        volume: &mut Volume,
        members: &[Member],
    ) -> Result<Vec<Entry>, Error> {
        let (mut entries, mut next) = (Vec::new(), self.next_block);
        for Member { entry, .. } in members {
            let available = self.members.blocks() - next;
            if entry.blocks > available {
                return Err(Error::LibraryFull {
                    library: self.library,
                    name: entry.name.clone(),
                    needed: entry.blocks,
                    available,
                    deleted: self.next_block - self.active_blocks(),
                });
            }
            entries.push(Entry {
                disk_address: self.members.address(next),
                ..entry.clone()
            });
            next += entry.blocks;
        }
        next = self.next_block;
        for member in members {
            self.members.write(volume, next, &member.data)?;
            next += member.entry.blocks;
        }
        Ok(entries)
    }

    pub(crate) fn remove(&mut self, name: &str) {
        if let Some(slot) = self.by_name.remove(name) {
            self.slots[slot] = None;
        }
    }

    /// `new` must not be in the directory yet.
    pub(crate) fn rename(&mut self, old: &str, new: &str) {
        if let Some(slot) = self.by_name.remove(old) {
            self.by_name.insert(new.to_owned(), slot);
            if let Some(entry) = &mut self.slots[slot] {
                new.clone_into(&mut entry.name);
            }
        }
    }

    /// Every member, in the directory's order.
    pub(super) fn all_members(&self, volume: &Volume) -> Result<Vec<Member>, Error> {
        let read = |entry: &Entry| entry.read(volume, &self.members);
        self.entries().map(read).collect()
    }

    /// Closes the gaps that deleted members left, and writes the directory.
    pub(crate) fn condense(&mut self, volume: &mut Volume) -> Result<(), Error> {
        let members = self.all_members(volume)?;
        self.slots.clear();
        self.by_name.clear();
        self.next_block = 0;
        self.members.erase(volume)?;
        self.add(volume, &members)?;
        self.write(volume)
    }

    /// Whether the library has shrunk to its condense limit, and a condense would help.
    pub(crate) fn wants_condensing(&self) -> bool {
        let status = self.status();
        let limit = self.condense_limit;
        limit > 0 && status.available_blocks <= limit && status.deleted_blocks > 0
    }

    /// Its record of the system directory (Figure 4).
    pub(crate) fn status(&self) -> LibraryStatusValue {
        if !self.is_allocated() {
            return LibraryStatusValue::default();
        }
        let (per_block, active) = (self.entries_per_block(), self.active_blocks());
        let (area, members) = (&self.area, &self.members);
        LibraryStatusValue {
            directory_start: stored(area.address(0)),
            directory_next: stored(area.address(self.slots.len() / per_block)),
            next_entry: (self.slots.len() % per_block) as u8,
            directory_last: stored(area.address(area.blocks() - 1)),
            last_entry: (per_block - 1) as u8,
            library_start: stored(members.address(0)),
            library_next: stored(members.address(self.next_block)),
            library_last: stored(members.address(members.blocks() - 1)),
            active_entries: self.by_name.len() as u16,
            allocated_blocks: members.blocks() as u16,
            active_blocks: active as u16,
            deleted_blocks: (self.next_block - active) as u16,
            available_blocks: (members.blocks() - self.next_block) as u16,
            condense_limit: self.condense_limit,
        }
    }

    fn active_blocks(&self) -> usize {
        self.entries().map(|entry| entry.blocks).sum()
    }

    fn entries_per_block(&self) -> usize {
        self.library.shape().entries_per_block.into()
    }
}

fn status_address(library: Library) -> Address {
    area::address(SYSTEM_DIRECTORY_TRACK, library as u8 + 1)
}

fn disk_address(stored: LibraryAddress<'_>) -> Address {
    Address {
        cylinder: stored.cylinder(),
        head: stored.head(),
        record: stored.record(),
    }
}

fn stored(address: Address) -> LibraryAddressValue {
    LibraryAddressValue {
        cylinder: address.cylinder,
        head: address.head,
        record: address.record,
    }
}
