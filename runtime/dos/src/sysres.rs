//! The system residence pack and its libraries (Y24-5017, section 2).
//!
//! A [`Sysres`] is a view of a 2311 [`Volume`] and keeps nothing of its own. Each change is made
//! whole or not at all.

mod area;
pub(crate) mod book;
mod core_image;
mod directory;
mod entry;
mod labels;
mod layout;
pub(crate) mod module;
mod reorganize;

use std::borrow::{Borrow, BorrowMut};
use std::fmt;

use lommon_media::ckd::{self, Volume};
use lommon_specs::dos::{LIBRARY_SHAPES, LibraryShapesRow};

use crate::CardImage;
pub(crate) use area::Area;
pub use core_image::Phase;
pub(crate) use core_image::{LARGEST_PHASE, disk_addresses};
pub(crate) use directory::Directory;
pub use entry::Entry;
pub(crate) use entry::Member;
pub use layout::{Layout, Size, format};

/// One of the three libraries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Library {
    /// Phases, ready to load.
    CoreImage,
    /// Object modules.
    Relocatable,
    /// Books of source statements.
    Source,
}

impl Library {
    /// In their order on the pack.
    pub const ALL: [Self; 3] = [Self::CoreImage, Self::Relocatable, Self::Source];

    /// `CL`, `RL` or `SL`.
    pub fn id(self) -> &'static str {
        self.shape().id
    }

    pub(crate) fn shape(self) -> &'static LibraryShapesRow {
        &LIBRARY_SHAPES[self as usize]
    }
}

impl fmt::Display for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shape().title.to_lowercase())
    }
}

/// Why a SYSRES was not read or changed. The caller names the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pack has no system directory.
    #[error("the pack is no SYSRES: cylinder 0 head 1 holds no system directory")]
    NotSysres,
    /// A directory or a member contradicts itself.
    #[error("the SYSRES is damaged: {0}")]
    Damaged(String),
    /// A record is missing or does not fit.
    #[error(transparent)]
    Disk(#[from] ckd::Error),
    /// A value does not fit its field.
    #[error(transparent)]
    Field(#[from] lommon_field::Error),
    /// The library has no cylinders.
    #[error("no {0} library is allocated")]
    NoLibrary(Library),
    /// The directory has no free entry.
    #[error("the {0} directory has no free entry")]
    DirectoryFull(Library),
    /// The library has too few free blocks.
    #[error(
        "{name} needs {needed} blocks, and the {library} library has {available} \
         ({deleted} more after CONDS)"
    )]
    LibraryFull {
        /// Which library.
        library: Library,
        /// The member that does not fit.
        name: String,
        /// Its blocks.
        needed: usize,
        /// The blocks after the last member.
        available: usize,
        /// The blocks of deleted members.
        deleted: usize,
    },
    /// A member cannot be kept in its library.
    #[error("{name} cannot be cataloged: {cause}")]
    BadMember {
        /// Its name.
        name: String,
        /// Why not.
        cause: String,
    },
    /// A directory leaves its library no track, or has none itself.
    #[error("the {0} directory needs at least one track, and must leave one for the library")]
    BadSize(Library),
    /// The libraries do not fit the pack.
    #[error("the libraries and the label cylinder would end at cylinder {last}, and {cause}")]
    NoRoom {
        /// The label cylinder.
        last: usize,
        /// What is in the way.
        cause: String,
    },
}

/// A view of a system residence pack. `V` is a `Volume`, or a reference to one.
#[derive(Clone, Debug)]
pub struct Sysres<V> {
    volume: V,
}

impl<V: Borrow<Volume>> Sysres<V> {
    /// Checks that the pack has a system directory.
    pub fn open(volume: V) -> Result<Self, Error> {
        let sysres = Self { volume };
        sysres.layout()?;
        Ok(sysres)
    }

    /// The pack.
    pub fn volume(&self) -> &Volume {
        self.volume.borrow()
    }

    /// The sizes of its libraries.
    pub fn layout(&self) -> Result<Layout, Error> {
        Layout::read(self.volume())
    }

    /// A library's members, in the order of its directory.
    pub fn entries(&self, library: Library) -> Result<Vec<Entry>, Error> {
        Ok(self.directory(library)?.entries().cloned().collect())
    }

    /// The cards of a module of the relocatable library.
    pub fn module(&self, name: &str) -> Result<Option<Vec<CardImage>>, Error> {
        self.directory(Library::Relocatable)?
            .cards(self.volume(), name)
    }

    /// The cards of a book of the source statement library.
    pub fn book(&self, sublibrary: char, name: &str) -> Result<Option<Vec<CardImage>>, Error> {
        let name = book::full_name(sublibrary, name);
        self.directory(Library::Source)?.cards(self.volume(), &name)
    }

    pub(crate) fn directory(&self, library: Library) -> Result<Directory, Error> {
        Directory::read(self.volume(), &self.layout()?, library)
    }

    /// In the order of [`Library::ALL`].
    pub(crate) fn directories(&self) -> Result<Vec<Directory>, Error> {
        Library::ALL
            .map(|it| self.directory(it))
            .into_iter()
            .collect()
    }
}

impl<V: BorrowMut<Volume>> Sysres<V> {
    pub(crate) fn volume_mut(&mut self) -> &mut Volume {
        self.volume.borrow_mut()
    }

    /// Adds all of these modules or none, each in place of any other of its name.
    pub fn catalog_modules<'a>(
        &mut self,
        modules: impl IntoIterator<Item = (&'a str, Vec<CardImage>)>,
    ) -> Result<(), Error> {
        let members = modules
            .into_iter()
            .map(|(name, cards)| module::member(name, &cards));
        self.catalog(
            Library::Relocatable,
            &members.collect::<Result<Vec<_>, _>>()?,
        )
    }

    /// Adds a book, in place of any of that name.
    pub fn catalog_book(
        &mut self,
        sublibrary: char,
        name: &str,
        cards: &[CardImage],
    ) -> Result<(), Error> {
        let name = book::full_name(sublibrary, name);
        self.catalog(Library::Source, &[book::member(&name, cards)?])
    }

    fn catalog(&mut self, library: Library, members: &[Member]) -> Result<(), Error> {
        let mut directory = self.directory(library)?;
        directory.add(self.volume_mut(), members)?;
        directory.write(self.volume_mut())
    }
}
