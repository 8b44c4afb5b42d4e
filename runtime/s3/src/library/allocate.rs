//! Initializing a pack, and giving its libraries their tracks.

use std::ops::Range;

use lommon_specs::s3::{
    PACK_DATA_TRACKS, ROLLOUT_AREA_TRACKS, SCHEDULER_AREA_TRACKS, SECTOR_SIZE, SECTORS_PER_TRACK,
    VTOC_INDEX_ADDRESS, VolumeLabel, VtocIndex,
};

use super::areas::{FIRST_DATA_SECTOR, label_sector};
use super::catalog::Libraries;
use super::member::check_name;
use super::objects::{ENTRIES_PER_SECTOR, Objects};
use super::pack::label_address;
use super::sources::Sources;
use super::track_map::TrackMap;
use super::{Address, Error, Fault, Library, Pack};

/// The label counts a directory's entries in two bytes.
const MOST_DIRECTORY_TRACKS: usize = u16::MAX as usize / ENTRIES_PER_SECTOR / SECTORS_PER_TRACK;

/// The sizes of a pack's libraries, in tracks of 24 sectors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allocation {
    /// The source library, or 0 for none.
    pub source: u16,
    /// The object library with its directory, or 0 for none.
    pub object: u16,
    /// The object directory, which has 288 entries to a track.
    pub directory: u16,
    /// Whether the pack has a scheduler work area and a checkpoint area.
    pub system: bool,
}

impl Allocation {
    fn tracks_for(self, library: Library) -> u16 {
        if library.is_text() {
            self.source
        } else {
            self.object
        }
    }
}

impl Default for Allocation {
    fn default() -> Self {
        Self {
            source: 80,
            object: 240,
            directory: 4,
            system: true,
        }
    }
}

/// The sectors of each area, in their order on the pack.
struct Layout {
    source: Range<usize>,
    scheduler: Range<usize>,
    rollout: Range<usize>,
    directory: Range<usize>,
    modules: Range<usize>,
}

impl Layout {
    fn of(sizes: Allocation) -> Result<Self, Fault> {
        let (object, directory) = (usize::from(sizes.object), usize::from(sizes.directory));
        if object > 0 && !(1..object).contains(&directory) {
            return Err(Fault::PackFull(format!(
                "an object library of {object} tracks cannot have a directory of {directory}"
            )));
        }
        if directory.min(object) > MOST_DIRECTORY_TRACKS {
            let reason = format!("a directory has {MOST_DIRECTORY_TRACKS} tracks at most");
            return Err(Fault::PackFull(reason));
        }
        let mut next = FIRST_DATA_SECTOR;
        let mut take = |tracks: usize| {
            let start = next;
            next += tracks * SECTORS_PER_TRACK;
            start..next
        };
        let system = usize::from(sizes.system);
        let layout = Self {
            source: take(sizes.source.into()),
            scheduler: take(system * SCHEDULER_AREA_TRACKS),
            rollout: take(system * ROLLOUT_AREA_TRACKS),
            directory: take(directory.min(object)),
            modules: take(object.saturating_sub(directory)),
        };
        match tracks(&layout.all()).len() {
            0..=PACK_DATA_TRACKS => Ok(layout),
            needed => Err(Fault::PackFull(format!(
                "the libraries and work areas need {needed} tracks, and a pack has {PACK_DATA_TRACKS}"
            ))),
        }
    }

    fn all(&self) -> Range<usize> {
        self.source.start..self.modules.end
    }

    fn write_label(&self, pack: &mut Pack) {
        let cs = |area: &Range<usize>, index| {
            if area.is_empty() {
                0
            } else {
                Address(index).cs()
            }
        };
        let first = |area: &Range<usize>| cs(area, area.start);
        let last = |area: &Range<usize>| cs(area, area.end - 1);
        let library_fields = VolumeLabel::SOURCE_DIRECTORY.start..VolumeLabel::VALID_SYSTEM.start;
        pack.sector_mut(label_address())[library_fields].fill(0);
        let mut label = pack.label_mut();
        label.set_source_directory(first(&self.source));
        label.set_source_end(last(&self.source));
        label.set_scheduler_area(first(&self.scheduler));
        label.set_scheduler_tracks(tracks(&self.scheduler).len() as u8);
        label.set_rollout_area(first(&self.rollout));
        label.set_rollout_tracks(tracks(&self.rollout).len() as u8);
        label.set_object_directory(first(&self.directory));
        label.set_object_directory_end(last(&self.directory));
        label.set_object_start(first(&self.modules));
        label.set_object_end(last(&self.modules));
        label.set_object_extended_end(last(&self.modules));
        label.set_libraries_start(first(&self.all()));
        label.set_libraries_end(last(&self.all()));
    }

    fn empty_libraries(self) -> Libraries {
        Libraries {
            sources: (!self.source.is_empty()).then(|| Sources::empty(self.source)),
            objects: (!self.modules.is_empty())
                .then(|| Objects::empty(self.directory, self.modules)),
        }
    }
}

fn tracks(sectors: &Range<usize>) -> Range<usize> {
    sectors.start / SECTORS_PER_TRACK..sectors.end.div_ceil(SECTORS_PER_TRACK)
}

impl Pack {
    /// A new system pack in memory, with both libraries.
    pub fn new(name: &str) -> Result<Self, Error> {
        Self::with_libraries(name, Allocation::default())
    }

    /// A new pack in memory, with libraries of these sizes.
    pub fn with_libraries(name: &str, sizes: Allocation) -> Result<Self, Error> {
        check_name(name)?;
        let mut pack = Self::blank();
        pack.title = format!("pack {name}");
        *pack.sector_mut(label_address()) = VolumeLabel::BLANK;
        pack.label_mut().set_name(name)?;
        pack.label_mut().set_vtoc(VTOC_INDEX_ADDRESS);
        let vtoc = label_sector("VTOC", VTOC_INDEX_ADDRESS)?;
        pack.write(
            vtoc..vtoc + VtocIndex::SIZE / SECTOR_SIZE,
            &VtocIndex::BLANK,
        );
        pack.change(|pack, libraries| pack.lay_out(libraries, sizes))?;
        Ok(pack)
    }

    /// The sizes that the libraries have.
    pub fn allocation(&self) -> Result<Allocation, Error> {
        let Libraries { sources, objects } = self.libraries()?;
        let count = |sectors: Range<usize>| tracks(&sectors).len() as u16;
        let (object, directory) = objects.map_or((0, 0), |objects| {
            (
                count(objects.directory.start..objects.space.end),
                count(objects.directory),
            )
        });
        Ok(Allocation {
            source: sources.map_or(0, |sources| count(sources.space)),
            object,
            directory,
            system: self.label().scheduler_tracks() > 0,
        })
    }

    /// Resizes the libraries and closes their gaps. A library of no tracks loses its members.
    pub fn allocate(&mut self, sizes: Allocation) -> Result<(), Error> {
        self.all_or_nothing(|pack| pack.change(|pack, libraries| pack.lay_out(libraries, sizes)))
    }

    fn lay_out(&mut self, libraries: &mut Libraries, sizes: Allocation) -> Result<(), Fault> {
        let layout = Layout::of(sizes)?;
        let mut members = libraries.members(self, |entry| sizes.tracks_for(entry.library) > 0)?;
        self.claim_tracks(&layout)?;
        layout.write_label(self);
        self.write(layout.all(), &[]);
        *libraries = layout.empty_libraries();
        members.sort_by_key(|(entry, _)| !entry.permanent);
        members
            .iter()
            .try_for_each(|(entry, member)| libraries.add(self, member, entry.retain()))
    }

    /// Frees the tracks of the old libraries and takes those of the new, unless a file has one.
    fn claim_tracks(&mut self, layout: &Layout) -> Result<(), Fault> {
        let mut map = TrackMap::read(self)?;
        if let Some(old) = self.whole_area()? {
            map.mark(tracks(&old), false);
        }
        if let Some(track) = tracks(&layout.all()).find(|&track| map.is_in_use(track)) {
            let reason = format!("the libraries would need track {track}, which a file holds");
            return Err(Fault::PackFull(reason));
        }
        map.mark(tracks(&layout.all()), true);
        map.write(self);
        Ok(())
    }
}
