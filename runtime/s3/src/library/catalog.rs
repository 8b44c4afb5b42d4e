//! Finding, adding, deleting and renaming members (SY21-0530 Chart AD).

use lommon_specs::s3::DirectoryEntryValue;

use super::member::{check_name, is_legible, object_length};
use super::objects::{Objects, Stored};
use super::pack::label_address;
use super::sources::Sources;
use super::{Entry, Error, Fault, Library, Member, Module, Pack, Retain, Source};

/// Both libraries of a sound pack.
pub(super) struct Libraries {
    pub(super) sources: Option<Sources>,
    pub(super) objects: Option<Objects>,
}

impl Libraries {
    /// Reads both directories, and checks them against the label and each other.
    fn read(pack: &Pack) -> Result<Self, Fault> {
        let (sources, objects) = (Sources::read(pack)?, Objects::read(pack)?);
        let name = pack.name();
        if !is_legible(&name) {
            let reason = format!("the pack's name reads {name:?}");
            return Err(Fault::damaged(label_address(), reason));
        }
        pack.check_areas()?;
        if let Some(sources) = &sources {
            sources.check_label(pack)?;
        }
        if let Some(objects) = &objects {
            objects.check_label(pack)?;
        }
        Ok(Self { sources, objects })
    }

    pub(super) fn write(self, pack: &mut Pack) -> Result<(), Fault> {
        self.sources.map_or(Ok(()), |sources| sources.write(pack))?;
        self.objects.map_or(Ok(()), |objects| objects.write(pack))
    }

    /// Every member, in the order of the directories.
    pub(super) fn entries(&self) -> Vec<Entry> {
        let sources = self.sources.iter().flat_map(|sources| &sources.members);
        let modules = self.objects.iter().flat_map(|objects| &objects.modules);
        let sources = sources.map(|member| member.listed());
        sources.chain(modules.map(Stored::listed)).collect()
    }

    pub(super) fn members(
        &self,
        pack: &Pack,
        wanted: impl Fn(&Entry) -> bool,
    ) -> Result<Vec<(Entry, Member)>, Fault> {
        let mut members = Vec::new();
        for member in self.sources.iter().flat_map(|sources| &sources.members) {
            if let Some(entry) = Some(member.listed()).filter(&wanted) {
                let member = Member::text(entry.library, member.read(pack));
                members.push((entry, member));
            }
        }
        for module in self.objects.iter().flat_map(|objects| &objects.modules) {
            if let Some(entry) = Some(module.listed()).filter(&wanted) {
                members.push((entry, Member::Module(module.read(pack)?)));
            }
        }
        Ok(members)
    }

    /// Adds a member. This writes its sectors, which is the last step and cannot fail.
    pub(super) fn add(
        &mut self,
        pack: &mut Pack,
        member: &Member,
        retain: Retain,
    ) -> Result<(), Fault> {
        match member {
            Member::Module(module) => self.add_module(pack, module, retain).map(drop),
            Member::Source(source) | Member::Procedure(source) => {
                self.add_source(pack, member.library(), source, retain)
            }
        }
    }

    fn add_source(
        &mut self,
        pack: &mut Pack,
        library: Library,
        source: &Source,
        retain: Retain,
    ) -> Result<(), Fault> {
        let name = &source.name;
        check_name(name)?;
        let sources = self.sources.as_mut().ok_or(Fault::NoLibrary(library))?;
        let old = sources.members.iter().find(|old| old.is(library, name));
        may_replace(old.is_some_and(|old| old.permanent), retain, library, name)?;
        sources.members.retain(|old| !old.is(library, name));
        sources.add(pack, library, source, retain != Retain::Temporary)
    }

    /// The name in a member's entry, to be changed.
    fn name_mut(&mut self, library: Library, name: &str) -> Option<&mut String> {
        if library.is_text() {
            let mut members = self.sources.as_mut()?.members.iter_mut();
            Some(&mut members.find(|member| member.is(library, name))?.name)
        } else {
            let mut modules = self.objects.as_mut()?.modules.iter_mut();
            Some(&mut modules.find(|module| module.is(library, name))?.entry.name)
        }
    }

    fn add_module(
        &mut self,
        pack: &mut Pack,
        module: &Module,
        retain: Retain,
    ) -> Result<DirectoryEntryValue, Fault> {
        let (library, name) = (module.library(), &module.entry.name);
        let objects = self.objects.as_mut().ok_or(Fault::NoLibrary(library))?;
        check_module(module)?;
        let old = objects.modules.iter().find(|old| old.is(library, name));
        may_replace(old.is_some_and(Stored::is_permanent), retain, library, name)?;
        let permanent = retain != Retain::Temporary;
        let stays = |old: &Stored| !old.is(library, name) && (old.is_permanent() || !permanent);
        objects.modules.retain(stays);
        objects.add(pack, module, permanent)
    }
}

fn may_replace(
    old_is_permanent: bool,
    retain: Retain,
    library: Library,
    name: &str,
) -> Result<(), Fault> {
    match (old_is_permanent, retain) {
        (false, _) | (_, Retain::Replace) => Ok(()),
        (true, Retain::Temporary) => Err(Fault::TemporaryOverPermanent(library, name.to_owned())),
        (true, _) => Err(Fault::Duplicate(library, name.to_owned())),
    }
}

/// Refuses a module that would read back as damage.
fn check_module(module: &Module) -> Result<(), Fault> {
    let name = &module.entry.name;
    check_name(name)?;
    let unfit = |reason: &str| Fault::bad_member(format_args!("module {name}: {reason}"));
    if module.entry.library.name().is_none() || module.data.is_empty() {
        return Err(unfit("it is empty, or neither an O nor an R module"));
    }
    if module.library() == Library::Object {
        object_length(&module.data).map_err(|(_, reason)| unfit(&reason))?;
    }
    Ok(())
}

impl Pack {
    /// Looks for damage in the label, the directories, the source chains and the object modules.
    pub fn check(&self) -> Result<(), Error> {
        let libraries = self.titled(Libraries::read(self))?;
        let objects = libraries.members(self, |entry| entry.library == Library::Object);
        self.titled(objects.map(drop))
    }

    /// The directories as they stand, even if the label disagrees, so that members can be rescued.
    pub(super) fn libraries(&self) -> Result<Libraries, Error> {
        Ok(Libraries {
            sources: self.titled(Sources::read(self))?,
            objects: self.titled(Objects::read(self))?,
        })
    }

    /// Changes the libraries, unless the pack is damaged or holds a checkpoint.
    pub(super) fn change<T>(
        &mut self,
        change: impl FnOnce(&mut Self, &mut Libraries) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        let changed = Libraries::read(self).and_then(|mut libraries| {
            if let Some(number) = self.checkpoint() {
                return Err(Fault::CheckpointActive(number));
            }
            let result = change(self, &mut libraries)?;
            libraries.write(self).map(|()| result)
        });
        self.titled(changed)
    }

    /// The object directory. It is empty if the pack has no object library.
    pub fn directory(&self) -> Result<Vec<DirectoryEntryValue>, Error> {
        let objects = self.titled(Objects::read(self))?;
        let modules = objects.into_iter().flat_map(|objects| objects.modules);
        Ok(modules.map(|module| module.entry).collect())
    }

    /// The O or R member of this name.
    pub fn module(&self, library: Library, name: &str) -> Result<Option<Module>, Error> {
        let objects = self.titled(Objects::read(self))?;
        let mut modules = objects.iter().flat_map(|objects| &objects.modules);
        let found = modules.find(|module| module.is(library, name));
        self.titled(found.map(|module| module.read(self)).transpose())
    }

    /// The S or P member of this name.
    pub fn source(&self, library: Library, name: &str) -> Result<Option<Source>, Error> {
        let sources = self.titled(Sources::read(self))?;
        let mut members = sources.iter().flat_map(|sources| &sources.members);
        let found = members.find(|member| member.is(library, name));
        Ok(found.map(|member| member.read(self)))
    }

    /// The members that are `wanted`, in the order of the directories.
    pub fn members(&self, wanted: impl Fn(&Entry) -> bool) -> Result<Vec<(Entry, Member)>, Error> {
        self.titled(self.libraries()?.members(self, wanted))
    }

    /// Catalogs a module, and gives its new entry. A permanent one deletes all temporary modules.
    pub fn catalog(
        &mut self,
        module: &Module,
        retain: Retain,
    ) -> Result<DirectoryEntryValue, Error> {
        self.change(|pack, libraries| libraries.add_module(pack, module, retain))
    }

    /// Catalogs members of any kind in turn: all of them, or on an error none.
    pub fn put<'a>(
        &mut self,
        members: impl IntoIterator<Item = (&'a Member, Retain)>,
    ) -> Result<(), Error> {
        self.all_or_nothing(|pack| {
            pack.change(|pack, libraries| {
                let mut members = members.into_iter();
                members.try_for_each(|(member, retain)| libraries.add(pack, member, retain))
            })
        })
    }

    /// Deletes the members that are `unwanted`, and gives their entries.
    pub fn delete(&mut self, unwanted: impl Fn(&Entry) -> bool) -> Result<Vec<Entry>, Error> {
        self.change(|_, libraries| {
            let deleted = libraries.entries().into_iter().filter(&unwanted).collect();
            if let Some(sources) = &mut libraries.sources {
                sources.members.retain(|member| !unwanted(&member.listed()));
            }
            if let Some(objects) = &mut libraries.objects {
                objects.modules.retain(|module| !unwanted(&module.listed()));
            }
            Ok(deleted)
        })
    }

    /// Changes a member's name in its directory.
    pub fn rename(&mut self, library: Library, name: &str, new_name: &str) -> Result<(), Error> {
        self.change(|_, libraries| {
            check_name(new_name)?;
            let taken = |entry: &Entry| entry.library == library && entry.name == new_name;
            if libraries.entries().iter().any(taken) {
                return Err(Fault::NameTaken(library, new_name.to_owned()));
            }
            let missing = || Fault::NotFound(format!("{library} {name}"));
            *libraries.name_mut(library, name).ok_or_else(missing)? = new_name.to_owned();
            Ok(())
        })
    }
}
