//! A pack's sectors, its volume label and its file.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use lommon_media::store::Locked;
use lommon_specs::s3::{
    PACK_IPL_SECTORS, SECTOR_SIZE, VOLUME_LABEL_ADDRESS, VOLUME_LABEL_ID, VolumeLabel,
    VolumeLabelMut,
};

use super::address::SECTORS;
use super::{Address, Error, Fault};

/// A 5444 pack, as SIMH stores it: its sectors in order.
pub struct Pack {
    bytes: Vec<u8>,
    /// The whole sectors that its file has. SIMH lets a file end at the last one written.
    stored_sectors: usize,
    changed: bool,
    /// What messages call it.
    pub(super) title: String,
    file: Option<Locked>,
}

impl Pack {
    /// A pack of zeros in memory, with no label.
    pub fn blank() -> Self {
        Self {
            bytes: vec![0; SECTORS * SECTOR_SIZE],
            stored_sectors: SECTORS,
            changed: false,
            title: "a blank pack".to_owned(),
            file: None,
        }
    }

    /// The pack in a file, which no other command can write while this lives. It need not have a
    /// label; see [`check`](Self::check).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let file = Locked::open(&path)?;
        let pack = Self::from_bytes(&path.as_ref().display().to_string(), file.read()?)?;
        let file = Some(file);
        Ok(Self { file, ..pack })
    }

    /// A pack in memory, which messages call `title`.
    pub fn from_bytes(title: &str, mut bytes: Vec<u8>) -> Result<Self, Error> {
        if bytes.len() > SECTORS * SECTOR_SIZE {
            return Err(Fault::TooLarge(bytes.len()).at(title));
        }
        let stored_sectors = bytes.len() / SECTOR_SIZE;
        bytes.resize(SECTORS * SECTOR_SIZE, 0);
        Ok(Self {
            bytes,
            stored_sectors,
            changed: false,
            title: title.to_owned(),
            file: None,
        })
    }

    /// Writes any changes to the pack's file, if it has one: all of them or none.
    pub fn save(&mut self) -> Result<(), Error> {
        if let (true, Some(file)) = (self.changed, &mut self.file) {
            file.replace(&self.bytes)?;
            self.changed = false;
        }
        Ok(())
    }

    /// The whole image.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// One sector.
    pub fn sector(&self, address: Address) -> &[u8; SECTOR_SIZE] {
        &self.bytes.as_chunks().0[address.index()]
    }

    /// One sector, to be changed.
    pub fn sector_mut(&mut self, address: Address) -> &mut [u8; SECTOR_SIZE] {
        self.changed = true;
        &mut self.bytes.as_chunks_mut().0[address.index()]
    }

    /// Puts a program in the sectors before the label. IPL loads the first at address 0.
    pub fn set_ipl_program(&mut self, program: &[u8]) -> Result<(), Error> {
        let (length, room) = (program.len(), PACK_IPL_SECTORS * SECTOR_SIZE);
        if length > room {
            let reason =
                format!("the IPL program has {length} bytes, and there is room for {room}");
            return Err(Fault::PackFull(reason).at(&self.title));
        }
        self.write(0..PACK_IPL_SECTORS, program);
        Ok(())
    }

    /// The name in the volume label.
    pub fn name(&self) -> String {
        self.label().name().to_string()
    }

    /// The sector of the volume label, whatever it holds.
    pub fn label(&self) -> VolumeLabel<'_> {
        VolumeLabel::from_array(self.sector(label_address()))
    }

    /// The number of the active checkpoint, if there is one.
    pub fn checkpoint(&self) -> Option<u8> {
        let label = self.label();
        (label.checkpoint().active()).then(|| label.checkpoint_number())
    }

    /// Marks a checkpoint as active, or none.
    pub fn set_checkpoint(&mut self, number: Option<u8>) {
        if number != self.checkpoint() {
            let state = self.label().checkpoint().with_active(number.is_some());
            let mut label = self.label_mut();
            label.set_checkpoint(state);
            label.set_checkpoint_number(number.unwrap_or(0));
        }
    }

    /// The tracks that a system pack keeps for a checkpoint.
    #[doc(hidden)]
    pub fn checkpoint_area(&self) -> Result<&[u8], Error> {
        Ok(self.sectors(self.checkpoint_sectors()?))
    }

    /// The same, to be changed.
    #[doc(hidden)]
    pub fn checkpoint_area_mut(&mut self) -> Result<&mut [u8], Error> {
        Ok(self.sectors_mut(self.checkpoint_sectors()?))
    }

    fn checkpoint_sectors(&self) -> Result<Range<usize>, Error> {
        self.titled(self.rollout_area())?
            .ok_or_else(|| Fault::NoCheckpointArea.at(&self.title))
    }

    pub(super) fn valid_label(&self) -> Result<VolumeLabel<'_>, Fault> {
        let label = self.label();
        if label.id() != VOLUME_LABEL_ID {
            return Err(Fault::NoLabel(label_address()));
        }
        Ok(label)
    }

    pub(super) fn label_mut(&mut self) -> VolumeLabelMut<'_> {
        VolumeLabelMut::from_array(self.sector_mut(label_address()))
    }

    /// Checks that the pack's file does not end before these sectors do.
    pub(super) fn check_stored(&self, what: &str, sectors: &Range<usize>) -> Result<(), Fault> {
        if sectors.end > self.stored_sectors {
            let reason = format!("the file ends there, short of the end of the {what}");
            return Err(Fault::damaged(Address(self.stored_sectors), reason));
        }
        Ok(())
    }

    pub(super) fn sectors(&self, sectors: Range<usize>) -> &[u8] {
        &self.bytes[sectors.start * SECTOR_SIZE..sectors.end * SECTOR_SIZE]
    }

    fn sectors_mut(&mut self, sectors: Range<usize>) -> &mut [u8] {
        self.changed = true;
        &mut self.bytes[sectors.start * SECTOR_SIZE..sectors.end * SECTOR_SIZE]
    }

    /// Fills some sectors with `content` and then zeros.
    pub(super) fn write(&mut self, sectors: Range<usize>, content: &[u8]) {
        self.stored_sectors = self.stored_sectors.max(sectors.end);
        let (front, rest) = self.sectors_mut(sectors).split_at_mut(content.len());
        front.copy_from_slice(content);
        rest.fill(0);
    }

    /// Makes several changes as one: if `changes` fails, the pack in memory is as it was.
    pub(super) fn all_or_nothing<T>(
        &mut self,
        changes: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let before = (self.bytes.clone(), self.stored_sectors, self.changed);
        changes(self).inspect_err(|_| (self.bytes, self.stored_sectors, self.changed) = before)
    }

    /// Names this pack in a fault.
    pub(super) fn titled<T>(&self, result: Result<T, Fault>) -> Result<T, Error> {
        result.map_err(|fault| fault.at(&self.title))
    }
}

impl fmt::Debug for Pack {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Pack").field(&self.title).finish()
    }
}

pub(super) fn label_address() -> Address {
    Address::from_cs(VOLUME_LABEL_ADDRESS).expect("the spec gives a sector of the pack")
}
