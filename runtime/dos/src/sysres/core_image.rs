//! Phases, and the one-track directories that find them quickly.

use std::borrow::{Borrow, BorrowMut};

use lommon_media::ckd::{Address, Volume};
use lommon_specs::dos::{
    LIBRARY_SHAPES, PHASE_DIRECTORY_TRACK, PHASE_PREFIX_LENGTH, SUBDIRECTORIES,
    TRANSIENT_DIRECTORY_TRACK,
};

use super::{Area, Directory, Entry, Error, Layout, Library, Member, Sysres, entry};

const LIBRARY: Library = Library::CoreImage;
const BLOCK_SIZE: usize = LIBRARY_SHAPES[LIBRARY as usize].block_size as usize;

/// A directory entry counts a phase's blocks in one byte.
pub(crate) const LARGEST_PHASE: usize = BLOCK_SIZE * u8::MAX as usize;

/// A program, or one overlay of it, as it lies in storage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// Up to 8 characters.
    pub name: String,
    /// Of its first byte.
    pub address: u32,
    /// Where it starts to run.
    pub entry: u32,
    /// Its bytes.
    pub text: Vec<u8>,
}

impl Phase {
    /// A phase that is loaded at `address`, and starts at `entry`.
    pub fn new(name: impl Into<String>, address: u32, entry: u32, text: Vec<u8>) -> Self {
        Self {
            name: name.into(),
            address,
            entry,
            text,
        }
    }

    fn to_member(&self) -> Result<Member, Error> {
        if self.text.is_empty() || self.text.len() > LARGEST_PHASE {
            return Err(Error::BadMember {
                name: self.name.clone(),
                cause: format!("a phase has 1 to {LARGEST_PHASE} bytes"),
            });
        }
        let entry = Entry {
            address: self.address,
            entry: self.entry,
            last_block_bytes: ((self.text.len() - 1) % BLOCK_SIZE + 1) as u16,
            ..Entry::named(&self.name)
        };
        Member::new(LIBRARY, entry, self.text.clone())
    }

    fn from_member(Member { entry, mut data }: Member) -> Self {
        let unused = BLOCK_SIZE.saturating_sub(entry.last_block_bytes.into());
        data.truncate(data.len().saturating_sub(unused));
        Self {
            name: entry.name,
            address: entry.address,
            entry: entry.entry,
            text: data,
        }
    }
}

/// Where `phases` would lie if they were added to `directory`, or else to a new SYSRES.
pub(crate) fn disk_addresses(directory: Option<&Directory>, phases: &[Phase]) -> Vec<Address> {
    let empty = Directory::empty(&Layout::default(), LIBRARY);
    let directory = directory.unwrap_or(&empty);
    let mut next = directory.next_block;
    let place = |phase: &Phase| {
        let address = directory.members.address(next);
        next += phase.text.len().div_ceil(BLOCK_SIZE);
        address
    };
    phases.iter().map(place).collect()
}

fn one_track(track: usize) -> Area {
    Area {
        first_track: track,
        tracks: 1,
        ..Layout::default().areas(LIBRARY).0
    }
}

/// The track of the subdirectory that a phase belongs in.
fn subdirectory(name: &str) -> Option<usize> {
    let mut rows = SUBDIRECTORIES.iter();
    Some(rows.find(|row| name.starts_with(row.prefix))?.track.into())
}

fn write_track<'a>(
    volume: &mut Volume,
    track: usize,
    entries: impl Iterator<Item = &'a Entry>,
) -> Result<(), Error> {
    entry::write_all(volume, &one_track(track), LIBRARY, entries.map(Some))
}

/// Rebuilds the subdirectories, and empties the phase directory, whose entries may now be wrong.
pub(super) fn write_subdirectories(volume: &mut Volume, all: &Directory) -> Result<(), Error> {
    for track in SUBDIRECTORIES.iter().map(|row| row.track.into()) {
        let belongs = |entry: &&Entry| subdirectory(&entry.name) == Some(track);
        write_track(volume, track, all.entries().filter(belongs))?;
    }
    write_track(volume, PHASE_DIRECTORY_TRACK, std::iter::empty())
}

impl<V: Borrow<Volume>> Sysres<V> {
    /// A phase, looked for in the phase directory, its subdirectory and the core image directory.
    pub fn phase(&self, name: &str) -> Result<Option<Phase>, Error> {
        let (directory, _) = self.layout()?.areas(LIBRARY);
        let tracks = [Some(PHASE_DIRECTORY_TRACK), subdirectory(name)];
        for area in tracks
            .into_iter()
            .flatten()
            .map(one_track)
            .chain([directory])
        {
            if let Some(entry) = self.listed(&area)?.find(|entry| entry.name == name) {
                return self.read_phase(&entry).map(Some);
            }
        }
        Ok(None)
    }

    /// The first phase of the phase directory. After a link, it is the first that was linked.
    #[doc(hidden)]
    pub fn linked_program(&self) -> Result<Option<Phase>, Error> {
        let first = self.listed(&one_track(PHASE_DIRECTORY_TRACK))?.next();
        first.map(|entry| self.read_phase(&entry)).transpose()
    }

    /// The entries of the transient directory.
    pub(crate) fn transients(&self) -> Result<Vec<Entry>, Error> {
        Ok(self
            .listed(&one_track(TRANSIENT_DIRECTORY_TRACK))?
            .collect())
    }

    fn listed(&self, area: &Area) -> Result<impl Iterator<Item = Entry> + use<V>, Error> {
        Ok(entry::read_all(self.volume(), area, LIBRARY)?
            .into_iter()
            .flatten())
    }

    fn read_phase(&self, entry: &Entry) -> Result<Phase, Error> {
        let (_, members) = self.layout()?.areas(LIBRARY);
        entry.read(self.volume(), &members).map(Phase::from_member)
    }
}

impl<V: BorrowMut<Volume>> Sysres<V> {
    /// Fills the phase directory with the cataloged phases whose names start as `program` does.
    #[doc(hidden)]
    pub fn select_program(&mut self, program: &str) -> Result<(), Error> {
        let directory = self.directory(LIBRARY)?;
        let prefix: String = program.chars().take(PHASE_PREFIX_LENGTH).collect();
        let belongs = |entry: &&Entry| entry.name.starts_with(&prefix) && entry.name != program;
        let first = directory.get(program).into_iter();
        let entries = first.chain(directory.entries().filter(belongs));
        write_track(self.volume_mut(), PHASE_DIRECTORY_TRACK, entries)
    }

    /// Adds all of `phases` or none, each in place of any other of its name.
    pub fn catalog_phases(&mut self, phases: &[Phase]) -> Result<(), Error> {
        self.catalog(LIBRARY, &members(phases)?)
    }

    /// Lists these cataloged phases in the phase directory.
    pub(crate) fn select_phases(&mut self, phases: &[Phase]) -> Result<(), Error> {
        let directory = self.directory(LIBRARY)?;
        let entries = phases.iter().filter_map(|phase| directory.get(&phase.name));
        write_track(self.volume_mut(), PHASE_DIRECTORY_TRACK, entries)
    }

    /// Puts phases in the library's free blocks and in the phase directory alone, for one job.
    pub(crate) fn stage_phases(&mut self, phases: &[Phase]) -> Result<(), Error> {
        let area = one_track(PHASE_DIRECTORY_TRACK);
        let room = area.blocks() * usize::from(LIBRARY.shape().entries_per_block);
        if let Some(phase) = phases.get(room) {
            return Err(Error::BadMember {
                name: phase.name.clone(),
                cause: format!("without OPTION CATAL a program has at most {room} phases"),
            });
        }
        let directory = self.directory(LIBRARY)?;
        let entries = directory.write_past_end(self.volume_mut(), &members(phases)?)?;
        write_track(self.volume_mut(), PHASE_DIRECTORY_TRACK, entries.iter())
    }
}

fn members(phases: &[Phase]) -> Result<Vec<Member>, Error> {
    phases.iter().map(Phase::to_member).collect()
}
