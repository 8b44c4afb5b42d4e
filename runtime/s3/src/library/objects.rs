//! The object library: a directory, then each module in a run of sectors.

use std::ops::Range;

use lommon_specs::s3::{
    DirectoryEntry, DirectoryEntryValue, DirectorySector, SECTOR_SIZE, VACANT_ENTRY_MARKS,
};

use super::areas::{count_agrees, is_absent, label_sector};
use super::member::{is_legible, module_library, object_length};
use super::pack::label_address;
use super::{Address, Entry, Fault, Library, Module, Pack, Space};

pub(super) const ENTRIES_PER_SECTOR: usize = DirectorySector::ENTRIES.end / DirectoryEntry::SIZE;

/// A directory entry, and the sectors that it points to.
pub(super) struct Stored {
    pub(super) entry: DirectoryEntryValue,
    sectors: Range<usize>,
}

impl Stored {
    pub(super) fn is_permanent(&self) -> bool {
        self.entry.attributes.permanent()
    }

    pub(super) fn is(&self, library: Library, name: &str) -> bool {
        module_library(&self.entry) == library && self.entry.name == name
    }

    pub(super) fn listed(&self) -> Entry {
        Entry {
            library: module_library(&self.entry),
            name: self.entry.name.clone(),
            permanent: self.is_permanent(),
            address: Address(self.sectors.start),
            sectors: self.sectors.len(),
            module: Some(self.entry.clone()),
        }
    }

    pub(super) fn read(&self, pack: &Pack) -> Result<Module, Fault> {
        pack.check_stored(&format!("module {}", self.entry.name), &self.sectors)?;
        let mut data = pack.sectors(self.sectors.clone());
        if module_library(&self.entry) == Library::Object {
            let length = object_length(data).map_err(|(offset, reason)| {
                let sector = Address(self.sectors.start + offset / SECTOR_SIZE);
                Fault::damaged(sector, format_args!("in R {}, {reason}", self.entry.name))
            })?;
            data = &data[..length];
        }
        Ok(Module {
            entry: self.entry.clone(),
            data: data.to_vec(),
        })
    }
}

/// A pack's object library. Changes reach the pack through [`Objects::write`].
pub(super) struct Objects {
    pub(super) directory: Range<usize>,
    pub(super) space: Range<usize>,
    pub(super) modules: Vec<Stored>,
    /// Where the directory first has no entry.
    first_vacancy: Option<Address>,
}

impl Objects {
    pub(super) fn empty(directory: Range<usize>, space: Range<usize>) -> Self {
        Self {
            directory,
            space,
            modules: Vec::new(),
            first_vacancy: None,
        }
    }

    /// Reads the directory, if the pack has one, and checks where each entry points.
    pub(super) fn read(pack: &Pack) -> Result<Option<Self>, Fault> {
        let Some((directory, space)) = pack.object_areas()? else {
            return Ok(None);
        };
        pack.check_stored("object directory", &directory)?;
        let mut objects = Self::empty(directory, space);
        let mut taken = vec![false; objects.space.end];
        for sector in objects.directory.clone().map(Address) {
            let entries = &pack.sector(sector)[DirectorySector::ENTRIES];
            for bytes in entries.as_chunks().0 {
                let read = objects.read_entry(bytes, &mut taken);
                match read.map_err(|reason| Fault::damaged(sector, reason))? {
                    Some(module) => objects.modules.push(module),
                    None => _ = objects.first_vacancy.get_or_insert(sector),
                }
            }
        }
        Ok(Some(objects))
    }

    fn read_entry(
        &self,
        bytes: &[u8; DirectoryEntry::SIZE],
        taken: &mut [bool],
    ) -> Result<Option<Stored>, String> {
        let entry = DirectoryEntry::from_array(bytes);
        let code = entry.library().0;
        let has_no_sectors = entry.disk_address() == 0 || entry.total_sectors() == 0;
        if VACANT_ENTRY_MARKS.contains(&code) || has_no_sectors {
            return Ok(None);
        }
        let entry = entry.to_value().map_err(|error| error.to_string())?;
        let (name, cs, count) = (&entry.name, entry.disk_address, entry.total_sectors);
        if entry.library.name().is_none() || !is_legible(name) {
            return Err(format!(
                "a directory entry has type X'{code:02X}' and name {name:?}"
            ));
        }
        let start = Address::from_cs(cs).map_or(0, Address::index);
        let sectors = start..start + usize::from(count);
        let claim = || format!("the entry of {name} claims {count} sectors from C/S {cs:04X}");
        if start < self.space.start || sectors.end > self.space.end {
            return Err(format!(
                "{}, which the object library does not have",
                claim()
            ));
        }
        if taken[sectors.clone()].contains(&true) {
            return Err(format!("{}, and so does another module's", claim()));
        }
        taken[sectors.clone()].fill(true);
        Ok(Some(Stored { entry, sectors }))
    }

    /// Checks the label against the directory, which shows entries that were wiped out.
    pub(super) fn check_label(&self, pack: &Pack) -> Result<(), Fault> {
        let label = pack.label();
        for (what, cs) in [
            ("next permanent module", label.next_permanent_sector()),
            ("next temporary module", label.next_temporary_sector()),
            ("first temporary entry", label.first_temporary_entry()),
            ("next temporary entry", label.next_temporary_entry()),
        ] {
            if !is_absent(cs) {
                label_sector(what, cs)?;
            }
        }
        let (counted, found) = (label.active_object_sectors(), self.sectors_of(|_| true));
        let next_entry = Address::from_cs(label.next_temporary_entry()).map_or(0, Address::index);
        let offset = usize::from(label.next_temporary_offset());
        let lost = (next_entry, offset) > self.place_of(self.modules.len());
        // Lost entries may happen to have had as many sectors as the directory has.
        let directory_sectors = if lost { 0 } else { self.directory.len() };
        if count_agrees(counted, found.into(), directory_sectors) {
            return Ok(());
        }
        let sector = self.first_vacancy.filter(|_| lost);
        let directory = Address(self.directory.start);
        let reason = format!(
            "the label counts {counted} sectors of modules, but the directory at {directory} has {found}"
        );
        Err(Fault::damaged(sector.unwrap_or(label_address()), reason))
    }

    pub(super) fn capacity(&self) -> usize {
        self.directory.len() * ENTRIES_PER_SECTOR
    }

    pub(super) fn usage(&self) -> Space {
        Space {
            sectors: self.space.len(),
            free_sectors: self.space.len() - usize::from(self.sectors_of(|_| true)),
            free_entries: Some(self.capacity() - self.modules.len()),
        }
    }

    /// Finds room for a module and copies it there.
    pub(super) fn add(
        &mut self,
        pack: &mut Pack,
        module: &Module,
        permanent: bool,
    ) -> Result<DirectoryEntryValue, Fault> {
        if self.modules.len() == self.capacity() {
            return Err(Fault::DirectoryFull(self.capacity()));
        }
        let needed = module.data.len().div_ceil(SECTOR_SIZE);
        let start = self
            .room(needed, permanent)
            .map_err(|free| Fault::LibraryFull {
                library: module.library(),
                name: module.entry.name.clone(),
                needed,
                free,
            })?;
        let entry = DirectoryEntryValue {
            disk_address: Address(start).cs(),
            total_sectors: needed as u16,
            attributes: module.entry.attributes.with_permanent(permanent),
            ..module.entry.clone()
        };
        let sectors = start..start + needed;
        pack.write(sectors.clone(), &module.data);
        self.modules.push(Stored {
            entry: entry.clone(),
            sectors,
        });
        Ok(entry)
    }

    /// Where a module goes (Chart AD), or else the longest run that it could have had.
    ///
    /// A permanent module takes the smallest gap that holds it, and failing that goes after the
    /// others. A temporary one goes last, and failing that in a gap among the temporary ones.
    fn room(&self, needed: usize, permanent: bool) -> Result<usize, usize> {
        let mut runs: Vec<_> = self.modules.iter().map(|module| &module.sectors).collect();
        runs.sort_by_key(|run| run.start);
        let ends = std::iter::once(self.space.start).chain(runs.iter().map(|run| run.end));
        let floor = if permanent {
            0
        } else {
            self.end_of(Stored::is_permanent)
        };
        let gaps = ends.zip(&runs).map(|(end, next)| end..next.start);
        let mut choices: Vec<_> = gaps.filter(|gap| gap.start >= floor).collect();
        choices.sort_by_key(Range::len);
        let tail = self.end_of(|_| true)..self.space.end;
        choices.insert(if permanent { choices.len() } else { 0 }, tail);
        match choices.iter().find(|run| run.len() >= needed) {
            Some(run) => Ok(run.start),
            None => Err(choices.iter().map(Range::len).max().unwrap_or(0)),
        }
    }

    /// Writes the directory, and the label's figures about it.
    pub(super) fn write(mut self, pack: &mut Pack) -> Result<(), Fault> {
        self.modules.sort_by_key(|module| !module.is_permanent());
        let mut directory = Vec::new();
        for modules in self.modules.chunks(ENTRIES_PER_SECTOR) {
            for module in modules {
                module.entry.append_to(&mut directory)?;
            }
            directory.resize(directory.len().next_multiple_of(SECTOR_SIZE), 0);
        }
        pack.write(self.directory.clone(), &directory);
        self.write_label(pack);
        Ok(())
    }

    fn write_label(&self, pack: &mut Pack) {
        let mut label = pack.label_mut();
        let permanent = self.modules.partition_point(Stored::is_permanent);
        let (sector, offset) = self.place_of(permanent);
        label.set_free_entries((self.capacity() - permanent) as u16);
        label.set_first_temporary_entry(Address(sector).cs());
        label.set_first_temporary_offset(offset as u8);

        let (sector, offset) = self.place_of(self.modules.len());
        label.set_free_temporary_entries((self.capacity() - self.modules.len()) as u16);
        label.set_next_temporary_entry(Address(sector).cs());
        label.set_next_temporary_offset(offset as u8);

        let (permanent_end, end) = (self.end_of(Stored::is_permanent), self.end_of(|_| true));
        label.set_next_permanent_sector(Address(permanent_end).cs());
        label.set_next_temporary_sector(Address(end).cs());
        label.set_free_permanent_sectors((self.space.end - permanent_end) as u16);
        label.set_free_temporary_sectors((self.space.end - end) as u16);

        let permanent_in = |library| {
            self.sectors_of(|module| {
                module.is_permanent() && module_library(&module.entry) == library
            })
        };
        label.set_active_object_sectors(self.sectors_of(|_| true));
        label.set_permanent_load_sectors(permanent_in(Library::Load));
        label.set_permanent_object_sectors(permanent_in(Library::Object));
    }

    /// The sector and the offset of the directory's entry number `index`.
    fn place_of(&self, index: usize) -> (usize, usize) {
        let sector = self.directory.start + index / ENTRIES_PER_SECTOR;
        (sector, index % ENTRIES_PER_SECTOR * DirectoryEntry::SIZE)
    }

    fn end_of(&self, counts: impl Fn(&Stored) -> bool) -> usize {
        let modules = self.modules.iter().filter(|module| counts(module));
        let ends = modules.map(|module| module.sectors.end);
        ends.max().unwrap_or(self.space.start)
    }

    fn sectors_of(&self, counts: impl Fn(&Stored) -> bool) -> u16 {
        let modules = self.modules.iter().filter(|module| counts(module));
        modules.map(|module| module.entry.total_sectors).sum()
    }
}
