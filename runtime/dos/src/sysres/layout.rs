//! Where the libraries lie (Figure 3), and the making of a new SYSRES.

use lommon_media::ckd::Volume;
use lommon_specs::dos::{
    ALLOCATION_RECORD, DEFAULT_VOLUME_SERIAL, FIRST_LIBRARY_TRACK, LibraryAllocation,
    LibraryAllocationValue, LibrarySizeValue, SYSTEM_DIRECTORY_TRACK, VTOC_CYLINDER,
};

use super::area::{self, HEADS};
use super::{Area, Directory, Error, Library, entry, labels};

/// What `ALLOC` gives one library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    /// Of the library with its directory. 0 leaves it out.
    pub cylinders: u16,
    /// Of its directory.
    pub directory_tracks: u16,
}

/// The sizes of the three libraries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    sizes: [Size; 3],
}

impl Default for Layout {
    fn default() -> Self {
        let size = |library: Library| Size {
            cylinders: library.shape().default_cylinders,
            directory_tracks: library.shape().default_directory_tracks,
        };
        Self {
            sizes: Library::ALL.map(size),
        }
    }
}

impl Layout {
    /// One library's size.
    pub fn size(&self, library: Library) -> Size {
        self.sizes[library as usize]
    }

    /// Changes one library's size.
    pub fn set_size(&mut self, library: Library, size: Size) {
        self.sizes[library as usize] = size;
    }

    /// The cylinder after the last library, where job control keeps label information.
    pub(crate) fn label_cylinder(&self) -> usize {
        self.track_after(&self.sizes) / HEADS
    }

    fn track_after(&self, sizes: &[Size]) -> usize {
        let cylinders = sizes.iter().map(|size| usize::from(size.cylinders));
        FIRST_LIBRARY_TRACK + HEADS * cylinders.sum::<usize>()
    }

    /// The areas of a library's directory and of its members.
    pub(crate) fn areas(&self, library: Library) -> (Area, Area) {
        let (size, shape) = (self.size(library), library.shape());
        let directory = Area {
            first_track: self.track_after(&self.sizes[..library as usize]),
            tracks: size.directory_tracks.into(),
            blocks_per_track: shape.directory_blocks_per_track.into(),
            block_size: entry::size(library) * usize::from(shape.entries_per_block),
        };
        let members = Area {
            first_track: directory.first_track + directory.tracks,
            tracks: (usize::from(size.cylinders) * HEADS).saturating_sub(directory.tracks),
            blocks_per_track: shape.blocks_per_track.into(),
            block_size: shape.block_size.into(),
        };
        (directory, members)
    }

    pub(super) fn check(&self, volume: &Volume) -> Result<(), Error> {
        for library in Library::ALL {
            let (directory, members) = self.areas(library);
            let is_left_out =
                self.size(library) == Size::default() && library != Library::CoreImage;
            if !is_left_out && (directory.tracks == 0 || members.tracks == 0) {
                return Err(Error::BadSize(library));
            }
        }
        let (last, limit) = (self.label_cylinder(), VTOC_CYLINDER.min(volume.cylinders()));
        if last >= limit.into() {
            let cause = format!("SYSRES must end below cylinder {limit}");
            return Err(Error::NoRoom { last, cause });
        }
        Ok(())
    }

    pub(super) fn read(volume: &Volume) -> Result<Self, Error> {
        let record = volume.read(area::address(SYSTEM_DIRECTORY_TRACK, ALLOCATION_RECORD));
        let data = record
            .ok()
            .and_then(|record| record.data[..].try_into().ok());
        let allocation = LibraryAllocation::from_array(data.ok_or(Error::NotSysres)?);
        let mut layout = Self::default();
        for (size, stored) in layout.sizes.iter_mut().zip(allocation.libraries()) {
            size.cylinders = stored.cylinders();
            size.directory_tracks = stored.directory_tracks();
        }
        let checked = layout.check(volume);
        checked.map_err(|error| Error::Damaged(error.to_string()))?;
        Ok(layout)
    }

    /// Empties the tracks that it covers, and writes empty directories. Track 0 is not touched.
    pub(super) fn write(&self, volume: &mut Volume) -> Result<(), Error> {
        self.check(volume)?;
        area::erase(
            volume,
            SYSTEM_DIRECTORY_TRACK..(self.label_cylinder() + 1) * HEADS,
        )?;
        for library in Library::ALL {
            Directory::empty(self, library).write(volume)?;
        }
        let stored = |size: Size| LibrarySizeValue {
            cylinders: size.cylinders,
            directory_tracks: size.directory_tracks,
        };
        let allocation = LibraryAllocationValue {
            libraries: self.sizes.map(stored).into(),
            label_cylinder: self.label_cylinder() as u8,
        };
        let address = area::address(SYSTEM_DIRECTORY_TRACK, ALLOCATION_RECORD);
        area::put(volume, address, &allocation.to_bytes()?)?;
        labels::record_extent(volume, self)
    }
}

/// A new pack with empty libraries.
pub fn format(layout: &Layout) -> Result<Volume, Error> {
    let mut volume = Volume::new();
    labels::initialize(&mut volume, DEFAULT_VOLUME_SERIAL)?;
    layout.write(&mut volume)?;
    Ok(volume)
}
