//! The 5424 Multi-Function Card Unit.

use lommon_specs::s3::{
    CARD_PRINT_LINE, DeviceQ, MFCU_COLUMNS, MfcuCommand, MfcuControl, MfcuRegister, MfcuStatus,
    SECOND_PRINT_BUFFER,
};

use super::cards::{Feed, Stacks};
use super::{Hopper, Stacker, Storage, Trouble};
use crate::punched;

const HOPPERS: [Hopper; 2] = [Hopper::Primary, Hopper::Secondary];
const USUAL_STACKERS: [Stacker; 2] = [Stacker::One, Stacker::Four];
const SELECTED_STACKERS: [Stacker; 4] = [Stacker::Four, Stacker::One, Stacker::Two, Stacker::Three];

#[derive(Default)]
pub(super) struct Mfcu {
    pub(super) feeds: [Feed; 2],
    pub(super) print_address: u16,
    pub(super) read_address: u16,
    pub(super) punch_address: u16,
    /// The last command was to punch or print, and no card was waiting.
    pub(super) punch_check: bool,
}

impl Mfcu {
    /// Sends the waiting card through punch and print to a stacker, then feeds the next.
    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        storage: &mut Storage,
        stacks: &mut Stacks,
    ) -> Result<(), Trouble> {
        let (side, command, control) = (usize::from(q.m()), MfcuCommand(q.n()), MfcuControl(r));
        if command.read() && self.feeds[side].is_empty() {
            return Err(Trouble::NotReady(format!("{} is empty", HOPPERS[side])));
        }
        let stacker = match control.select() {
            true => SELECTED_STACKERS[usize::from(control.stacker())],
            false => USUAL_STACKERS[side],
        };
        stacks.check_room(stacker)?;
        let waiting = self.feeds[side].waiting.take();
        self.punch_check = waiting.is_none() && (command.punch() || command.print());
        if let Some(mut card) = waiting {
            if command.punch() {
                punch(&mut card, &storage.read(self.punch_address, MFCU_COLUMNS));
            }
            if command.print() {
                stacks.add(Stacker::Printing, &self.printing(control, storage));
            }
            stacks.add(stacker, &card);
        }
        self.feeds[side].advance(MFCU_COLUMNS);
        if let (true, Some(card)) = (command.read(), &self.feeds[side].waiting) {
            storage.write(self.read_address, card);
            if let (true, Some(card)) = (control.ipl_mode(), card.first_chunk()) {
                storage.write(self.read_address, &punched::ipl_bytes(card));
            }
        }
        Ok(())
    }

    pub(super) fn ipl(
        &mut self,
        hopper: Hopper,
        storage: &mut Storage,
        stacks: &mut Stacks,
    ) -> Result<(), Trouble> {
        self.read_address = 0;
        let q = DeviceQ(MfcuCommand::READ).with_m(hopper == Hopper::Secondary);
        self.start(q, MfcuControl::IPL_MODE, storage, stacks)
    }

    pub(super) fn run_out(&mut self, stacks: &mut Stacks) {
        for (feed, stacker) in self.feeds.iter_mut().zip(USUAL_STACKERS) {
            if let Some(card) = feed.run_out() {
                stacks.add(stacker, &card);
            }
        }
    }

    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Option<()> {
        *match MfcuRegister(q.n()) {
            MfcuRegister::PRINT_ADDRESS => &mut self.print_address,
            MfcuRegister::READ_ADDRESS => &mut self.read_address,
            MfcuRegister::PUNCH_ADDRESS => &mut self.punch_address,
            _ => return None,
        } = value;
        Some(())
    }

    pub(super) fn sense(&self, q: DeviceQ) -> Option<u16> {
        Some(match MfcuRegister(q.n()) {
            MfcuRegister::STATUS => self.status().0,
            MfcuRegister::PRINT_ADDRESS => self.print_address,
            MfcuRegister::READ_ADDRESS => self.read_address,
            MfcuRegister::PUNCH_ADDRESS => self.punch_address,
            // The rest show the state of the mechanism.
            _ => 0,
        })
    }

    pub(super) fn status(&self) -> MfcuStatus {
        MfcuStatus::default()
            .with_primary_waiting(self.feeds[0].waiting.is_some())
            .with_secondary_waiting(self.feeds[1].waiting.is_some())
            .with_punch_check(self.punch_check)
    }

    /// Without a deck, the secondary hopper is ready with blank cards and the primary is not.
    pub(super) fn problem(&self, q: DeviceQ) -> Option<String> {
        let side = usize::from(q.m());
        let feed = &self.feeds[side];
        if self.punch_check {
            Some("the 5424 had no card waiting to be punched or printed".to_owned())
        } else if feed.has_run_out() || (HOPPERS[side] == Hopper::Primary && feed.is_empty()) {
            Some(format!("{} is empty", HOPPERS[side]))
        } else {
            None
        }
    }

    fn printing(&self, control: MfcuControl, storage: &Storage) -> Vec<u8> {
        let buffer = u16::from(control.second_print_buffer()) * SECOND_PRINT_BUFFER;
        let lines = if control.four_lines() { 4 } else { 3 };
        storage.read(
            self.print_address.wrapping_add(buffer),
            lines * CARD_PRINT_LINE,
        )
    }
}

/// Adds holes to those that a card has.
fn punch(card: &mut [u8], data: &[u8]) {
    for (column, &byte) in card.iter_mut().zip(data) {
        *column = punched::character(holes(*column) | holes(byte));
    }
}

/// A byte that is none of the 64 characters is punched as the one with the same low six bits.
fn holes(byte: u8) -> u8 {
    let alike = (0..4).map(|high| byte & 0x3F | high << 6);
    let mut candidates = std::iter::once(byte).chain(alike);
    candidates.find_map(punched::holes).unwrap_or_default()
}
