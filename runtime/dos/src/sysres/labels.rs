//! The volume label, the table of contents, and the cylinder where job control keeps labels.

use std::borrow::{Borrow, BorrowMut};

use lommon_field::CodePage;
use lommon_media::ckd::{self, Address, Record, Volume};
use lommon_specs::dos::{
    IPL_KEYS, IPL_RECORD_1, IPL_RECORD_2_SIZE, SYSRES_FILE_NAME, SYSTEM_DIRECTORY_TRACK,
    VOLUME_LABEL_KEY, VOLUME_LABEL_RECORD, VTOC_CYLINDER, VTOC_KEY_SIZE, VolumeLabel,
    VolumeLabelValue, VtocExtentValue, VtocFile, VtocFileValue, VtocFreeSpace, VtocHeaderValue,
};

use super::area::{self, HEADS};
use super::{Error, Layout, Sysres};

const VTOC_TRACK: usize = VTOC_CYLINDER as usize * HEADS;
/// The SYSRES file's label follows the two that describe the pack.
const FILE_LABEL_RECORD: u8 = 3;

fn volume_label(volume: &Volume) -> Option<VolumeLabel<'_>> {
    let record = volume.read(area::address(0, VOLUME_LABEL_RECORD)).ok()?;
    let label = VolumeLabel::new(&record.data).ok()?;
    (label.identifier() == VOLUME_LABEL_KEY).then_some(label)
}

/// The name in the pack's volume label, if it has one.
pub(super) fn serial(volume: &Volume) -> Option<String> {
    Some(volume_label(volume)?.serial().to_string())
}

/// Whether the volume label points beyond cylinder 0, which SYSRES takes whole. Hercules' `dasdinit`
/// points there, at a table that it does not write.
pub(super) fn has_table_of_contents(volume: &Volume) -> bool {
    volume_label(volume).is_some_and(|label| label.vtoc_cylinder() > 0)
}

/// Writes track 0 and a table of contents, as a disk initializer does.
pub(super) fn initialize(volume: &mut Volume, serial: &str) -> Result<(), Error> {
    let label = VolumeLabelValue {
        serial: serial.to_owned(),
        vtoc_cylinder: VTOC_CYLINDER,
        ..VolumeLabelValue::default()
    };
    let keys = CodePage::Cp037.encode_text(&[IPL_KEYS, VOLUME_LABEL_KEY].concat())?;
    let data = [
        IPL_RECORD_1.to_vec(),
        vec![0; IPL_RECORD_2_SIZE],
        label.to_bytes()?,
    ];
    for ((key, data), record) in keys.chunks(VOLUME_LABEL_KEY.len()).zip(data).zip(1..) {
        let (id, key) = (area::address(0, record), key.to_vec());
        volume.write(Record { id, key, data })?;
    }

    let records = ckd::records_per_track(VTOC_KEY_SIZE, VtocFile::SIZE - VTOC_KEY_SIZE);
    let header = VtocHeaderValue {
        last_cylinder: VTOC_CYLINDER,
        last_record: FILE_LABEL_RECORD,
        free_labels: records as u16 - u16::from(FILE_LABEL_RECORD),
        extent: extent(VTOC_TRACK, VTOC_TRACK),
        ..VtocHeaderValue::default()
    };
    let file = VtocFileValue {
        name: SYSRES_FILE_NAME.to_owned(),
        serial: serial.to_owned(),
        ..VtocFileValue::default()
    };
    let mut labels = vec![
        header.to_bytes()?,
        VtocFreeSpace::BLANK.to_vec(),
        file.to_bytes()?,
    ];
    labels.resize(records, vec![0; VtocFile::SIZE]);
    for (mut key, record) in labels.into_iter().zip(1..) {
        let (id, data) = (
            area::address(VTOC_TRACK, record),
            key.split_off(VTOC_KEY_SIZE),
        );
        volume.write(Record { id, key, data })?;
    }
    Ok(())
}

/// Brings the SYSRES file's label up to date, if it is where [`initialize`] puts it.
pub(super) fn record_extent(volume: &mut Volume, layout: &Layout) -> Result<(), Error> {
    let address = area::address(VTOC_TRACK, FILE_LABEL_RECORD);
    let Ok(record) = volume.read(address) else {
        return Ok(());
    };
    let mut label = [&record.key[..], &record.data].concat();
    let is_ours = VtocFile::new(&label).is_ok_and(|file| file.name() == SYSRES_FILE_NAME);
    if is_ours && record.key.len() == VTOC_KEY_SIZE {
        let last = (layout.label_cylinder() + 1) * HEADS - 1;
        label[VtocFile::EXTENT].copy_from_slice(&extent(SYSTEM_DIRECTORY_TRACK, last).to_bytes()?);
        volume.update(address, &label[VTOC_KEY_SIZE..])?;
    }
    Ok(())
}

fn extent(first_track: usize, last_track: usize) -> VtocExtentValue {
    let (first, last) = (area::address(first_track, 0), area::address(last_track, 0));
    VtocExtentValue {
        first_cylinder: first.cylinder,
        first_head: first.head,
        last_cylinder: last.cylinder,
        last_head: last.head,
        ..VtocExtentValue::default()
    }
}

impl<V: Borrow<Volume>> Sysres<V> {
    /// The name in the volume label. Empty if there is none.
    pub fn serial(&self) -> String {
        serial(self.volume()).unwrap_or_default()
    }

    /// The records on one track of the label cylinder. Track 0 has the standard labels.
    #[doc(hidden)]
    pub fn labels(&self, track: u16) -> Result<Vec<Vec<u8>>, Error> {
        let cylinder = self.layout()?.label_cylinder() as u16;
        let records = self.volume().records(cylinder, track)?.iter().skip(1);
        Ok(records.map(|record| record.data.clone()).collect())
    }
}

impl<V: BorrowMut<Volume>> Sysres<V> {
    /// Replaces the records on one track of the label cylinder.
    #[doc(hidden)]
    pub fn set_labels(&mut self, track: u16, labels: &[Vec<u8>]) -> Result<(), Error> {
        let cylinder = self.layout()?.label_cylinder() as u16;
        let stored = self.volume_mut().track_mut(cylinder, track)?;
        let mut draft = stored.clone();
        draft.erase_after(1);
        for (data, number) in labels.iter().zip(1..) {
            let id = Address {
                cylinder,
                head: track,
                record: number as u8,
            };
            let (key, data) = (Vec::new(), data.clone());
            draft.write_after(number, Record { id, key, data })?;
        }
        *stored = draft;
        Ok(())
    }
}
