//! The 1442 Card Read Punch. Its one card path leads from the reader through the punch.

use lommon_specs::s3::{
    CARD_1442_COLUMNS, Card1442Command, Card1442Control, Card1442Register, Card1442Status, DeviceQ,
    PUNCH_COUNT_BASE,
};

use super::cards::{Feed, Stacks};
use super::{Hopper, Stacker, Storage, Trouble, blank};

#[derive(Default)]
pub(super) struct Card1442 {
    pub(super) feed: Feed,
    pub(super) count: u16,
    pub(super) data_address: u16,
    /// The column that the punch has reached in the waiting card.
    column: usize,
    /// Whether the waiting card is bound for stacker 2.
    selected: bool,
}

impl Card1442 {
    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        storage: &mut Storage,
        stacks: &mut Stacks,
    ) -> Result<(), Trouble> {
        self.selected |= Card1442Control(r).second_stacker();
        stacks.check_room(self.stacker())?;
        match Card1442Command(q.n()) {
            Card1442Command::FEED => self.advance(stacks),
            Card1442Command::READ | Card1442Command::READ_BINARY => self.read(storage, stacks)?,
            Card1442Command::PUNCH => self.punch(storage)?,
            Card1442Command::PUNCH_AND_FEED => {
                self.punch(storage)?;
                self.advance(stacks);
            }
            _ => return Err(Trouble::NoSuchFunction),
        }
        Ok(())
    }

    pub(super) fn ipl(
        &mut self,
        storage: &mut Storage,
        stacks: &mut Stacks,
    ) -> Result<(), Trouble> {
        self.data_address = 0;
        self.read(storage, stacks)
    }

    pub(super) fn run_out(&mut self, stacks: &mut Stacks) {
        if let Some(card) = self.feed.run_out() {
            stacks.add(self.stacker(), &card);
        }
        (self.column, self.selected) = (0, false);
    }

    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Option<()> {
        match Card1442Register(q.n()) {
            Card1442Register::COUNT => self.count = value,
            Card1442Register::DATA_ADDRESS => self.data_address = value,
            _ => return None,
        }
        Some(())
    }

    pub(super) fn sense(&self, q: DeviceQ) -> Option<u16> {
        let status = Card1442Status::default()
            .with_last_card(self.feed.has_run_out() && self.feed.waiting.is_some())
            .with_not_ready(self.problem().is_some());
        Some(match Card1442Register(q.n()) {
            Card1442Register::STATUS => status.0,
            Card1442Register::DATA_ADDRESS => self.data_address,
            // The rest show the state of the mechanism.
            _ => 0,
        })
    }

    /// It stays ready while its last card waits, which can still be punched.
    pub(super) fn problem(&self) -> Option<String> {
        (self.feed.has_run_out() && self.feed.waiting.is_none()).then(empty)
    }

    fn read(&mut self, storage: &mut Storage, stacks: &mut Stacks) -> Result<(), Trouble> {
        if self.feed.is_empty() {
            return Err(Trouble::NotReady(empty()));
        }
        self.advance(stacks);
        let card = self.feed.waiting.as_deref().unwrap_or_default();
        self.data_address = storage.write(self.data_address, card);
        Ok(())
    }

    fn punch(&mut self, storage: &Storage) -> Result<(), Trouble> {
        if self.feed.waiting.is_none() {
            self.feed.advance(CARD_1442_COLUMNS);
        }
        let card = (self.feed.waiting.as_mut()).ok_or_else(|| Trouble::NotReady(empty()))?;
        let wanted = PUNCH_COUNT_BASE.saturating_sub(usize::from(self.count as u8));
        let data = storage.read(self.data_address, wanted.min(card.len() - self.column));
        for (column, &byte) in card[self.column..].iter_mut().zip(&data) {
            if byte != blank() {
                *column = byte;
            }
        }
        self.column += data.len();
        self.data_address = self.data_address.wrapping_add(data.len() as u16);
        Ok(())
    }

    fn advance(&mut self, stacks: &mut Stacks) {
        if let Some(card) = self.feed.waiting.take() {
            stacks.add(self.stacker(), &card);
        }
        (self.column, self.selected) = (0, false);
        self.feed.advance(CARD_1442_COLUMNS);
    }

    fn stacker(&self) -> Stacker {
        if self.selected {
            Stacker::Two1442
        } else {
            Stacker::One1442
        }
    }
}

fn empty() -> String {
    format!("{} is empty", Hopper::Reader1442)
}
