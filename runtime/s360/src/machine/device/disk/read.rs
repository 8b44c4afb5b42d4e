//! The 2311's reads and searches.

use std::cmp::Ordering;

use lommon_specs::media::{CkdCount, CkdCountMut, CkdHomeAddress};
use lommon_specs::s360::{DiskCode, DiskCommand, OVERFLOW_RECORD, SCAN_MASK};

use super::{BAD_COMMAND, DiskDrive, Found, Outcome, Passed};
use crate::machine::device::{Call, ENDED, EXCEPTION};

impl DiskDrive {
    pub(super) fn read_or_search(
        &mut self,
        code: DiskCode,
        found: Found,
        call: &mut Call<'_>,
    ) -> Outcome {
        let multiple_track = code.multiple_track();
        match DiskCommand(code.with_multiple_track(false).0) {
            DiskCommand::READ_HOME_ADDRESS => {
                self.chain.seen_index = false;
                self.pass_home_address(multiple_track)?;
                call.data.send(self.track()?.home_address());
                Ok(ENDED)
            }
            DiskCommand::READ_RECORD_ZERO => {
                if self.chain.passed != Passed::HomeAddress {
                    self.chain.seen_index = false;
                    self.pass_home_address(multiple_track)?;
                }
                let index = self.next_count(multiple_track)?;
                call.data.send(&self.count(index)?);
                self.read_key_data(Found::Nothing, multiple_track, call)
            }
            DiskCommand::READ_COUNT => {
                let index = self.next_record(multiple_track)?;
                call.data.send(&self.count(index)?);
                Ok(ENDED)
            }
            DiskCommand::READ_COUNT_KEY_DATA => {
                let index = self.next_record(multiple_track)?;
                call.data.send(&self.count(index)?);
                self.read_key_data(Found::Nothing, multiple_track, call)
            }
            DiskCommand::READ_KEY_DATA => self.read_key_data(found, multiple_track, call),
            DiskCommand::READ_DATA => self.read_data(found, multiple_track, call),
            DiskCommand::SEARCH_HOME_ADDRESS_EQUAL => self.search_home_address(code, call),
            DiskCommand::SEARCH_ID_EQUAL
            | DiskCommand::SEARCH_ID_HIGH
            | DiskCommand::SEARCH_ID_EQUAL_OR_HIGH => self.search_identifier(code, call),
            DiskCommand::SEARCH_KEY_EQUAL
            | DiskCommand::SEARCH_KEY_HIGH
            | DiskCommand::SEARCH_KEY_EQUAL_OR_HIGH => self.search_key(code, call),
            DiskCommand::SEARCH_KEY_DATA_EQUAL
            | DiskCommand::SEARCH_KEY_DATA_HIGH
            | DiskCommand::SEARCH_KEY_DATA_EQUAL_OR_HIGH => self.search_key_data(code, call),
            _ => Err(BAD_COMMAND),
        }
    }

    fn pass_home_address(&mut self, multiple_track: bool) -> Outcome<()> {
        self.pass_index(multiple_track)?;
        self.chain.passed = Passed::HomeAddress;
        Ok(())
    }

    /// A count area as a program sees it, without the image's mark for an overflow.
    fn count(&self, index: usize) -> Outcome<[u8; CkdCount::SIZE]> {
        let record = self.record(index)?;
        let mut count = record.count();
        CkdCountMut::from_array(&mut count).set_cylinder(record.id.cylinder & !OVERFLOW_RECORD);
        Ok(count)
    }

    /// Passes the key of the record whose count has just passed, or else of the next.
    fn next_key(&mut self, multiple_track: bool) -> Outcome<usize> {
        let index = match self.chain.passed {
            Passed::Count(index) => index,
            _ => self.next_record(multiple_track)?,
        };
        self.chain.passed = Passed::Key(index);
        Ok(index)
    }

    fn read_key_data(
        &mut self,
        found: Found,
        multiple_track: bool,
        call: &mut Call<'_>,
    ) -> Outcome {
        let index = self.next_key(multiple_track)?;
        call.data.send(&self.record(index)?.key);
        self.read_data(found, multiple_track, call)
    }

    /// A record with no data ends a file.
    pub(super) fn read_data(
        &mut self,
        found: Found,
        multiple_track: bool,
        call: &mut Call<'_>,
    ) -> Outcome {
        let mut index = match self.chain.passed {
            Passed::Count(index) | Passed::Key(index) => index,
            _ => self.next_record(multiple_track)?,
        };
        let ends_file = self.record(index)?.data.is_empty();
        call.data.send(&self.record(index)?.data);
        while let Some(next) = self.continuation(index)? {
            index = next;
            call.data.send(&self.record(index)?.data);
        }
        self.pass_data(index);
        if found == Found::Identifier(index) || found == Found::Key(index) {
            self.chain.found = Found::Whole(index);
        }
        Ok(if ends_file { EXCEPTION } else { ENDED })
    }

    fn search_home_address(&mut self, code: DiskCode, call: &mut Call<'_>) -> Outcome {
        self.pass_home_address(code.multiple_track())?;
        let track = &self.track()?.home_address()[CkdHomeAddress::CYLINDER.start..];
        self.conclude_search(code, compare(track, call), Found::HomeAddress)
    }

    fn search_identifier(&mut self, code: DiskCode, call: &mut Call<'_>) -> Outcome {
        let index = self.next_count(code.multiple_track())?;
        let order = compare(&self.count(index)?[CkdCount::IDENTIFIER], call);
        self.conclude_search(code, order, Found::Identifier(index))
    }

    fn search_key(&mut self, code: DiskCode, call: &mut Call<'_>) -> Outcome {
        let index = self.next_key(code.multiple_track())?;
        match &self.record(index)?.key[..] {
            [] => Ok(ENDED),
            key => self.conclude_search(code, compare(key, call), Found::Key(index)),
        }
    }

    fn search_key_data(&mut self, code: DiskCode, call: &mut Call<'_>) -> Outcome {
        let index = self.next_key(code.multiple_track())?;
        self.chain.passed = Passed::Data(index);
        let record = self.record(index)?;
        if record.data.is_empty() {
            return Ok(EXCEPTION);
        }
        let argument = call.data.receive(record.key.len() + record.data.len());
        let pairs = record.key.iter().chain(&record.data).zip(&argument);
        let mut compared = pairs.filter(|(_, wanted)| **wanted != SCAN_MASK);
        let difference = compared.find(|(byte, wanted)| byte != wanted);
        let order = difference.map_or(Ordering::Equal, |(byte, wanted)| byte.cmp(wanted));
        self.conclude_search(code, order, Found::Nothing)
    }

    /// Only a search for an equal lets a write follow.
    fn conclude_search(&mut self, code: DiskCode, order: Ordering, found: Found) -> Outcome {
        let satisfied = code.equal() && order.is_eq() || code.high() && order.is_gt();
        if satisfied && !code.high() {
            self.chain.found = found;
        }
        Ok(ENDED.with_status_modifier(satisfied))
    }
}

/// Compares an area of the disk with as much of an argument as the channel gives.
fn compare(area: &[u8], call: &mut Call<'_>) -> Ordering {
    let argument = call.data.receive(area.len());
    area[..argument.len()].cmp(&argument)
}
