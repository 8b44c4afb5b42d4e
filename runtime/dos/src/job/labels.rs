//! Label information: VOL, TPLAB, DLAB, XTENT and LBLTYP.

use lommon_specs::dos::jcl::{Area, Dlab, LbltypKind, Tplab, Vol, Xtent};
use lommon_specs::dos::{
    DISK_LABEL_AREA, EXTENT_LABEL_AREA, LabelBlockValue, LabelExtentValue, TAPE_LABEL_AREA,
    job_messages,
};

use super::Control;
use crate::supervisor::{Extent, Outcome, Trouble};

/// The label cylinder's track for standard labels. The partitions' tracks follow it.
const STANDARD_TRACK: u16 = 0;

/// More than a track can hold.
const MOST_BLOCKS: usize = 64;

/// The labels given for a partition's next program.
#[derive(Default)]
pub struct Labels {
    blocks: Vec<LabelBlockValue>,
    are_standard: bool,
}

fn out_of_sequence(cause: &str) -> Trouble {
    job_messages::out_of_sequence(cause).into()
}

impl Control<'_> {
    pub(super) fn vol(&mut self, area: Area, vol: &Vol) -> Outcome {
        let unit = self
            .system
            .unit_name(self.system.lub_named(area, &vol.unit)?);
        self.check_last_block(area)?;
        let blocks = &mut self.labels[area as usize].blocks;
        if blocks.len() == MOST_BLOCKS {
            return Err(job_messages::label_area_full().into());
        }
        blocks.push(LabelBlockValue {
            file: vol.file.clone(),
            unit,
            ..Default::default()
        });
        Ok(())
    }

    pub(super) fn tplab(&mut self, area: Area, tplab: Tplab) -> Outcome {
        self.unlabelled_block(area)?.label = tplab.label;
        Ok(())
    }

    pub(super) fn dlab(&mut self, area: Area, dlab: Dlab) -> Outcome {
        let block = self.unlabelled_block(area)?;
        block.label = dlab.label;
        block.volume_sequence = dlab.volume_sequence;
        (block.created, block.expires) = (dlab.created, dlab.expires);
        block.system_code = dlab.system_code;
        block.organization = dlab.organization.word().to_owned();
        Ok(())
    }

    pub(super) fn xtent(&mut self, area: Area, xtent: Xtent) -> Outcome {
        let lub = self.system.lub_named(area, &xtent.unit)?;
        let [first, last] =
            [xtent.lower, xtent.upper].map(|it| ((it / 1000) as u16, (it % 1000) as u16));
        let sysres = self.system.sysres()?;
        let exists = |(cylinder, head)| sysres.volume().track(cylinder, head).is_ok();
        if first > last || !exists(first) || !exists(last) {
            let cause = format!(
                "a 2311 has no tracks from {:09} to {:09}",
                xtent.lower, xtent.upper
            );
            return Err(job_messages::invalid_label(cause).into());
        }
        let unit = self.system.unit_name(lub);
        let block = self.labels[area as usize]
            .blocks
            .last_mut()
            .filter(|it| !it.organization.is_empty());
        block
            .ok_or_else(|| out_of_sequence("XTENT needs DLAB before it"))?
            .extents
            .push(LabelExtentValue {
                kind: xtent.kind,
                sequence: xtent.sequence,
                first_cylinder: first.0,
                first_head: first.1,
                last_cylinder: last.0,
                last_head: last.1,
                serial: xtent.serial,
                unit,
            });
        self.system.files.extents.push(Extent { lub, first, last });
        Ok(())
    }

    pub(super) fn lbltyp(&mut self, kind: &LbltypKind) {
        self.system.comreg_mut().set_label_length(match *kind {
            LbltypKind::Disk { extents } => {
                DISK_LABEL_AREA + EXTENT_LABEL_AREA * u16::from(extents)
            }
            _ => TAPE_LABEL_AREA,
        });
    }

    /// The storage that a foreground program needs for the labels it has been given.
    pub(super) fn label_length(&self, area: Area) -> u32 {
        let length = |block: &LabelBlockValue| match block.extents.len() as u32 {
            0 => u32::from(TAPE_LABEL_AREA),
            extents => u32::from(DISK_LABEL_AREA) + u32::from(EXTENT_LABEL_AREA) * extents,
        };
        self.labels[area as usize]
            .blocks
            .iter()
            .map(length)
            .max()
            .unwrap_or(0)
    }

    pub(super) fn choose_label_track(&mut self, is_standard: bool) -> Outcome {
        self.store_labels(Area::Bg)?;
        self.labels[Area::Bg as usize].are_standard = is_standard;
        Ok(())
    }

    /// Writes the labels that have been given, in place of those on their track.
    pub(super) fn store_labels(&mut self, area: Area) -> Outcome {
        let checked = self.check_last_block(area);
        let Labels {
            blocks,
            are_standard,
        } = std::mem::take(&mut self.labels[area as usize]);
        if checked.is_err() || blocks.is_empty() {
            return checked;
        }
        let track = if are_standard {
            STANDARD_TRACK
        } else {
            STANDARD_TRACK + 1 + area as u16
        };
        let records: Result<Vec<_>, _> = blocks.iter().map(LabelBlockValue::to_bytes).collect();
        let stored = self.system.sysres_mut()?.set_labels(track, &records?);
        self.system.sysres_changed |= are_standard;
        stored.map_err(|_| job_messages::label_area_full().into())
    }

    fn unlabelled_block(&mut self, area: Area) -> Outcome<&mut LabelBlockValue> {
        let block = self.labels[area as usize]
            .blocks
            .last_mut()
            .filter(|it| it.label.is_empty());
        block.ok_or_else(|| out_of_sequence("a label needs VOL before it"))
    }

    fn check_last_block(&self, area: Area) -> Outcome {
        match self.labels[area as usize].blocks.last() {
            Some(block) if block.label.is_empty() => {
                Err(out_of_sequence("VOL needs TPLAB or DLAB after it"))
            }
            Some(block) if !block.organization.is_empty() && block.extents.is_empty() => {
                Err(out_of_sequence("DLAB needs XTENT after it"))
            }
            _ => Ok(()),
        }
    }
}
