//! The 2311's writes. An area is filled out with zeros when the channel gives too little.

use lommon_media::ckd::{Record, Track};
use lommon_specs::media::CkdCount;
use lommon_specs::s360::{OVERFLOW_RECORD, WritePermission};

use super::{
    BAD_SEEK, BAD_SEQUENCE, DiskDrive, Found, NO_RECORD, Outcome, Passed, TRACK_OVERRUN,
    WRITE_FORBIDDEN,
};
use crate::machine::device::{Call, ENDED, EXCEPTION};

impl DiskDrive {
    pub(super) fn write_home_address(&mut self, call: &mut Call<'_>) -> Outcome {
        self.permit_write(WritePermission::EVERYTHING)?;
        self.track_mut()?.write_home_address(receive_array(call));
        (self.chain.passed, self.chain.found) = (Passed::HomeAddress, Found::HomeAddress);
        Ok(ENDED)
    }

    pub(super) fn write_record_zero(&mut self, found: Found, call: &mut Call<'_>) -> Outcome {
        self.permit_write(WritePermission::EVERYTHING)?;
        if found != Found::HomeAddress {
            return Err(BAD_SEQUENCE);
        }
        self.format(0, receive_record(call))
    }

    pub(super) fn write_record(
        &mut self,
        found: Found,
        overflows: bool,
        call: &mut Call<'_>,
    ) -> Outcome {
        let index = self.place_after(found)?;
        let mut record = receive_record(call);
        if overflows {
            record.id.cylinder |= OVERFLOW_RECORD;
        }
        self.format(index, record)
    }

    pub(super) fn erase(&mut self, found: Found, call: &mut Call<'_>) -> Outcome {
        let kept = self.place_after(found)?;
        receive_record(call);
        self.track_mut()?.erase_after(kept);
        self.chain.passed = Passed::Index;
        Ok(ENDED)
    }

    pub(super) fn write_key_data(&mut self, found: Found, call: &mut Call<'_>) -> Outcome {
        self.permit_write(WritePermission::UPDATES)?;
        let Found::Identifier(index) = found else {
            return Err(BAD_SEQUENCE);
        };
        fill(self.areas_mut(index)?.0, call);
        self.write_data(found, call)
    }

    pub(super) fn write_data(&mut self, found: Found, call: &mut Call<'_>) -> Outcome {
        self.permit_write(WritePermission::UPDATES)?;
        let (Found::Identifier(mut index) | Found::Key(mut index)) = found else {
            return Err(BAD_SEQUENCE);
        };
        if self.record(index)?.data.is_empty() {
            return Ok(EXCEPTION);
        }
        fill(self.areas_mut(index)?.1, call);
        while let Some(next) = self.continuation(index)? {
            index = next;
            fill(self.areas_mut(index)?.1, call);
        }
        self.pass_data(index);
        Ok(ENDED)
    }

    /// Where a new record goes, if one may be written now.
    fn place_after(&self, found: Found) -> Outcome<usize> {
        self.permit_write(WritePermission::RECORDS)?;
        match found {
            Found::Identifier(index) | Found::Key(index) | Found::Whole(index) => Ok(index + 1),
            Found::Nothing | Found::HomeAddress => Err(BAD_SEQUENCE),
        }
    }

    fn format(&mut self, index: usize, record: Record) -> Outcome {
        self.track_mut()?
            .write_after(index, record)
            .map_err(|_| TRACK_OVERRUN)?;
        self.pass_data(index);
        self.chain.found = Found::Whole(index);
        Ok(ENDED)
    }

    fn permit_write(&self, needed: WritePermission) -> Outcome<()> {
        let permitted = match self.mask().writes() {
            WritePermission::EVERYTHING => true,
            WritePermission::RECORDS => needed != WritePermission::EVERYTHING,
            given => given == needed,
        };
        (permitted && !self.protected)
            .then_some(())
            .ok_or(WRITE_FORBIDDEN)
    }

    fn track_mut(&mut self) -> Outcome<&mut Track> {
        self.changed = true;
        self.volume
            .track_mut(self.cylinder, self.head)
            .map_err(|_| BAD_SEEK)
    }

    fn areas_mut(&mut self, index: usize) -> Outcome<(&mut [u8], &mut [u8])> {
        self.track_mut()?.areas_mut(index).ok_or(NO_RECORD)
    }
}

fn fill(area: &mut [u8], call: &mut Call<'_>) {
    let given = call.data.receive(area.len());
    area[..given.len()].copy_from_slice(&given);
    area[given.len()..].fill(0);
}

fn receive_array<const N: usize>(call: &mut Call<'_>) -> [u8; N] {
    let mut area = [0; N];
    fill(&mut area, call);
    area
}

fn receive_record(call: &mut Call<'_>) -> Record {
    let count = receive_array(call);
    let count = CkdCount::from_array(&count);
    let mut record = Record {
        id: count.into(),
        key: vec![0; count.key_length().into()],
        data: vec![0; count.data_length().into()],
    };
    fill(&mut record.key, call);
    fill(&mut record.data, call);
    record
}
