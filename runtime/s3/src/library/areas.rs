//! Where the volume label says that a pack's areas are.
//!
//! The sources give the label's fields but not always their meaning, so each is read in every way
//! that they allow.

use std::ops::Range;

use lommon_specs::s3::{NO_ADDRESS, PACK_FIRST_DATA_TRACK, SECTORS_PER_TRACK};

use super::address::SECTORS;
use super::pack::label_address;
use super::{Address, Fault, Pack};

/// A run of sectors.
pub(super) type Area = Range<usize>;

pub(super) const FIRST_DATA_SECTOR: usize = PACK_FIRST_DATA_TRACK * SECTORS_PER_TRACK;

impl Pack {
    /// The source library, with its directory.
    pub(super) fn source_area(&self) -> Result<Option<Area>, Fault> {
        let label = self.valid_label()?;
        let (first, end) = (label.source_directory(), label.source_end());
        if is_absent(first) && is_absent(end) {
            return Ok(None);
        }
        area("source library", first, end).map(Some)
    }

    /// The object directory, and the space for modules.
    pub(super) fn object_areas(&self) -> Result<Option<(Area, Area)>, Fault> {
        let label = self.valid_label()?;
        let (first, start) = (label.object_directory(), label.object_start());
        if is_absent(first) && is_absent(start) {
            return Ok(None);
        }
        let directory = inclusive_area("object directory", first, label.object_directory_end())?;
        let end = match label.object_extended_end() {
            NO_ADDRESS => label.object_end(),
            extended => extended.max(label.object_end()),
        };
        let modules = area("object library", start, end)?;
        if directory.start >= modules.start || directory.end > modules.start + 1 {
            return Err(damaged(
                "the object directory does not come before its library",
            ));
        }
        let directory = directory.start..directory.end.min(modules.start);
        Ok(Some((directory, modules)))
    }

    /// The libraries and work areas together.
    pub(super) fn whole_area(&self) -> Result<Option<Area>, Fault> {
        let (first, end) = (self.label().libraries_start(), self.label().libraries_end());
        if is_absent(first) {
            return Ok(None);
        }
        area("libraries", first, end).map(Some)
    }

    /// The roll-out area, if it can be written without harm to the libraries or to a file.
    pub(super) fn rollout_area(&self) -> Result<Option<Area>, Fault> {
        let label = self.valid_label()?;
        let length = usize::from(label.rollout_tracks()) * SECTORS_PER_TRACK;
        if length == 0 {
            return Ok(None);
        }
        let start = label_sector("roll-out area", label.rollout_area())?;
        let rollout = start..start + length;
        let whole = self.whole_area()?.unwrap_or(FIRST_DATA_SECTOR..SECTORS);
        if rollout.start < whole.start || rollout.end > whole.end {
            return Err(damaged(
                "the roll-out area reaches outside the libraries' tracks",
            ));
        }
        self.check_apart_from_libraries(vec![rollout.clone()])?;
        self.check_stored("roll-out area", &rollout)?;
        Ok(Some(rollout))
    }

    /// Checks that the areas are in the file and do not overlap. Of a work area only the first
    /// sector counts, since the unit of its size is inferred.
    pub(super) fn check_areas(&self) -> Result<(), Fault> {
        let label = self.valid_label()?;
        let mut starts = Vec::new();
        for (what, first, size) in [
            (
                "roll-out area",
                label.rollout_area(),
                label.rollout_tracks(),
            ),
            (
                "scheduler work area",
                label.scheduler_area(),
                label.scheduler_tracks(),
            ),
        ] {
            if size > 0 {
                starts.push(inclusive_area(what, first, first)?);
            }
        }
        self.check_apart_from_libraries(starts)?;
        let libraries = self.library_areas()?;
        libraries
            .iter()
            .try_for_each(|area| self.check_stored("libraries", area))
    }

    fn library_areas(&self) -> Result<Vec<Area>, Fault> {
        let objects = self.object_areas()?;
        let objects = objects.map(|(directory, modules)| directory.start..modules.end);
        Ok(self.source_area()?.into_iter().chain(objects).collect())
    }

    fn check_apart_from_libraries(&self, mut areas: Vec<Area>) -> Result<(), Fault> {
        areas.extend(self.library_areas()?);
        areas.sort_by_key(|area| area.start);
        if areas.windows(2).any(|pair| pair[0].end > pair[1].start) {
            return Err(damaged("the label gives the same sectors to two areas"));
        }
        Ok(())
    }
}

/// Whether a C/S in the label points nowhere.
pub(super) fn is_absent(cs: u16) -> bool {
    cs == 0 || cs == NO_ADDRESS
}

/// Whether the label's count of active sectors fits what a directory of this size lists.
pub(super) fn count_agrees(counted: u16, listed: usize, directory: usize) -> bool {
    [listed, listed + directory, 0].contains(&counted.into())
}

/// The index of a sector that the label points to.
pub(super) fn label_sector(what: &str, cs: u16) -> Result<usize, Fault> {
    Address::from_cs(cs).map(Address::index).ok_or_else(|| {
        damaged(&format!(
            "the label has C/S {cs:04X} for the {what}, and no pack has that sector"
        ))
    })
}

/// An area of whole tracks. So an `end` that starts a track is the sector after it, which may be
/// a file's.
fn area(what: &str, first: u16, end: u16) -> Result<Area, Fault> {
    let mut area = inclusive_area(what, first, end)?;
    if area.len() > 1 && area.end % SECTORS_PER_TRACK == 1 {
        area.end -= 1;
    }
    Ok(area)
}

fn inclusive_area(what: &str, first: u16, last: u16) -> Result<Area, Fault> {
    let area = label_sector(what, first)?..label_sector(what, last)? + 1;
    if area.start < FIRST_DATA_SECTOR || area.is_empty() {
        return Err(damaged(&format!(
            "the {what} cannot run from C/S {first:04X} to {last:04X}"
        )));
    }
    Ok(area)
}

fn damaged(reason: &str) -> Fault {
    Fault::damaged(label_address(), reason)
}
