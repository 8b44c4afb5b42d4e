//! What a checkpoint keeps of the devices, and how a restart puts them back.

use lommon_media::tape::Record;
use lommon_specs::s3::{
    CARD_1442_COLUMNS, CheckpointDevicesValue, CheckpointParametersValue, CheckpointPositionValue,
    CheckpointTapeValue, LONGEST_FORM, MFCU_COLUMNS,
};

use super::cards::Feed;
use super::{Devices, Hopper, Stacker, TapeUnit};
use crate::supervisor::checksum;

impl Devices {
    /// Clears away what the last program left. A checkpoint counts cards from here, since a
    /// restart is given the step's cards alone.
    pub(crate) fn begin_program(&mut self) {
        self.run_out();
        self.mfcu.punch_check = false;
        self.drives = Default::default();
        for (_, feed) in self.feeds() {
            feed.fed = Default::default();
        }
    }

    /// The form length of each printer carriage.
    pub(crate) fn page_size(&self) -> u16 {
        self.printer.of_both(|carriage| carriage.form_length)
    }

    pub(crate) fn set_page_size(&mut self, lengths: u16) {
        self.printer.set_form_lengths(lengths);
    }

    /// The 5424's part of the parameter list of SY21-0530 Figure 26.
    pub(crate) fn mfcu_parameters(&self) -> CheckpointParametersValue {
        CheckpointParametersValue {
            mfcu_status: self.mfcu.status(),
            mfcu_print_address: self.mfcu.print_address,
            ..Default::default()
        }
    }

    /// The mounted tapes, as Figure 26 lists them.
    pub(crate) fn tape_list(&self) -> Vec<CheckpointTapeValue> {
        let drives = TapeUnit::ALL.iter().zip(&self.tapes);
        let mounted = drives.filter(|(_, drive)| drive.records().is_some());
        let entries = mounted.map(|(unit, drive)| CheckpointTapeValue {
            drive: unit.q(),
            block: drive.position as u16,
            ..Default::default()
        });
        entries.collect()
    }

    pub(crate) fn state(&mut self) -> CheckpointDevicesValue {
        let position = |(count, checksum)| CheckpointPositionValue { count, checksum };
        let tapes = self.tapes.iter().map(|drive| {
            let passed = &drive.records().unwrap_or_default()[..drive.position];
            position((drive.position as u32, tape_checksum(passed)))
        });
        let stacked = |stacker| self.stacks.lines(stacker).len() as u32;
        CheckpointDevicesValue {
            tapes: tapes.collect(),
            stackers: Stacker::ALL.map(stacked).into(),
            waiting_1442: self.card_1442.feed.waiting.is_some().into(),
            cylinders: self.drives.iter().map(|drive| drive.cylinder).collect(),
            lines: self
                .printer
                .carriages
                .iter()
                .map(|carriage| carriage.line)
                .collect(),
            keyboard: self.console.keyboard,
            typewriter: self.console.typewriter,
            hoppers: self.feeds().map(|(_, feed)| position(feed.fed)).into(),
            registers: self.registers().map(|register| *register).collect(),
        }
    }

    /// Gives the reason if a deck or a tape is not the one that was there.
    pub(crate) fn restore(
        &mut self,
        state: &CheckpointDevicesValue,
        parameters: &CheckpointParametersValue,
    ) -> Result<(), String> {
        let status = parameters.mfcu_status;
        let waiting = [
            status.primary_waiting(),
            status.secondary_waiting(),
            state.waiting_1442 != 0,
        ];
        for (((hopper, feed), position), waiting) in
            self.feeds().into_iter().zip(&state.hoppers).zip(waiting)
        {
            reposition_cards(hopper, feed, position, waiting)?;
        }
        self.reposition_tapes(&state.tapes)?;
        for (stacker, &count) in Stacker::ALL.into_iter().zip(&state.stackers) {
            self.stacks.restore(stacker, count as usize);
        }
        for (register, &value) in self.registers().zip(&state.registers) {
            *register = value;
        }
        for (drive, &cylinder) in self.drives.iter_mut().zip(&state.cylinders) {
            drive.cylinder = cylinder;
        }
        for (carriage, &line) in self.printer.carriages.iter_mut().zip(&state.lines) {
            carriage.line = line.clamp(1, LONGEST_FORM);
        }
        self.mfcu.print_address = parameters.mfcu_print_address;
        (self.console.keyboard, self.console.typewriter) = (state.keyboard, state.typewriter);
        Ok(())
    }

    fn reposition_tapes(&mut self, positions: &[CheckpointPositionValue]) -> Result<(), String> {
        for ((unit, drive), position) in TapeUnit::ALL.iter().zip(&mut self.tapes).zip(positions) {
            let count = position.count as usize;
            let passed = drive.records().unwrap_or_default().get(..count);
            if passed.map(tape_checksum) != Some(position.checksum) {
                return Err(format!(
                    "{unit} needs the tape whose first {count} blocks were passed"
                ));
            }
            drive.position = count;
        }
        Ok(())
    }

    fn feeds(&mut self) -> [(Hopper, &mut Feed); 3] {
        let [primary, secondary] = &mut self.mfcu.feeds;
        [
            (Hopper::Primary, primary),
            (Hopper::Secondary, secondary),
            (Hopper::Reader1442, &mut self.card_1442.feed),
        ]
    }

    /// In the order of `checkpoint_devices.registers`.
    fn registers(&mut self) -> impl Iterator<Item = &mut u16> {
        let single = [
            &mut self.mfcu.read_address,
            &mut self.mfcu.punch_address,
            &mut self.card_1442.count,
            &mut self.card_1442.data_address,
            &mut self.printer.image_address,
            &mut self.printer.data_address,
        ];
        let disks =
            (self.drives.iter_mut()).flat_map(|it| [&mut it.data_address, &mut it.control_address]);
        let tapes = (self.tapes.iter_mut()).flat_map(|it| [&mut it.count, &mut it.data_address]);
        single.into_iter().chain(disks).chain(tapes)
    }
}

/// Passes over the cards that were fed, and leaves the last one waiting if it was.
fn reposition_cards(
    hopper: Hopper,
    feed: &mut Feed,
    position: &CheckpointPositionValue,
    waiting: bool,
) -> Result<(), String> {
    let columns = if hopper == Hopper::Reader1442 {
        CARD_1442_COLUMNS
    } else {
        MFCU_COLUMNS
    };
    (feed.fed, feed.waiting) = Default::default();
    while feed.fed.0 < position.count && !feed.is_empty() {
        feed.advance(columns);
    }
    if feed.fed != (position.count, position.checksum) {
        let count = position.count;
        return Err(format!(
            "{hopper} needs the whole deck again, with the {count} cards that were fed"
        ));
    }
    if !waiting {
        feed.waiting = None;
    } else if feed.waiting.is_none() {
        feed.waiting = Some(vec![super::blank(); columns]);
    }
    Ok(())
}

fn tape_checksum(records: &[Record]) -> u32 {
    records.iter().fold(0, |sum, record| match record {
        Record::Block(block) => checksum(sum, block),
        Record::Mark => checksum(sum, &[]),
    })
}
