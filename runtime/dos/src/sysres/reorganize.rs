//! New sizes for the libraries: on the same pack (ALLOC) or on another (CORGZ).

use std::borrow::{Borrow, BorrowMut};

use lommon_media::ckd::Volume;
use lommon_specs::dos::DEFAULT_VOLUME_SERIAL;

use super::area::{self, HEADS};
use super::{Error, Layout, Library, Sysres, labels};

impl<V: Borrow<Volume>> Sysres<V> {
    /// `target` made into a SYSRES that has the wanted members and the first `label_tracks` of the
    /// label cylinder.
    pub(crate) fn copy_onto(
        &self,
        mut target: Volume,
        layout: &Layout,
        is_wanted: impl Fn(Library, &str) -> bool,
        label_tracks: u16,
    ) -> Result<Volume, Error> {
        layout.check(&target)?;
        if !labels::has_table_of_contents(&target) {
            let serial = labels::serial(&target).unwrap_or(DEFAULT_VOLUME_SERIAL.to_owned());
            labels::initialize(&mut target, &serial)?;
        }
        refuse_user_data(&target, layout)?;
        if let Ok(old) = Layout::read(&target) {
            area::erase(&mut target, HEADS..(old.label_cylinder() + 1) * HEADS)?;
        }
        layout.write(&mut target)?;
        let mut copy = Sysres::open(&mut target)?;
        for library in Library::ALL {
            let (from, mut to) = (self.directory(library)?, copy.directory(library)?);
            let mut members = from.all_members(self.volume())?;
            members.retain(|member| is_wanted(library, &member.entry.name));
            to.add(copy.volume_mut(), &members)?;
            to.condense_limit = from.condense_limit;
            to.write(copy.volume_mut())?;
        }
        for track in 0..label_tracks {
            copy.set_labels(track, &self.labels(track)?)?;
        }
        Ok(target)
    }
}

impl<V: BorrowMut<Volume>> Sysres<V> {
    /// Condenses the libraries and gives them new sizes.
    pub fn reallocate(&mut self, layout: &Layout) -> Result<(), Error> {
        let pack = self.volume().clone();
        *self.volume_mut() = self.copy_onto(pack, layout, |_, _| true, HEADS as u16)?;
        Ok(())
    }

    /// Condenses each library that has shrunk to the limit that CONDL set.
    pub(crate) fn condense_as_needed(&mut self) -> Result<(), Error> {
        for library in Library::ALL {
            let mut directory = self.directory(library)?;
            if directory.wants_condensing() {
                directory.condense(self.volume_mut())?;
            }
        }
        Ok(())
    }
}

/// The libraries may grow only over tracks that hold nothing.
fn refuse_user_data(volume: &Volume, layout: &Layout) -> Result<(), Error> {
    let first = Layout::read(volume).map_or(0, |old| old.label_cylinder()) + 1;
    let last = layout.label_cylinder();
    for cylinder in first as u16..=last as u16 {
        for head in 0..volume.heads() {
            if volume.records(cylinder, head)?.len() > 1 {
                let cause = format!("cylinder {cylinder} head {head} holds other data");
                return Err(Error::NoRoom { last, cause });
            }
        }
    }
    Ok(())
}
