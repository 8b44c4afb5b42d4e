//! The 2540 card reader and punch. All stackers are one, and there is no column binary.

use std::collections::VecDeque;

use lommon_field::CodePage;
use lommon_specs::s360::{
    CardCode, PunchCommand, ReaderCommand, STACKER_DEFERRED, Sense, UnitStatus,
};

use super::{Call, ENDED, EXCEPTION, LastSense, NOT_READY, REJECTED};

const COLUMNS: usize = 80;

/// The punch runs out of cards after this many.
const MOST_PUNCHED: usize = 1_000_000;

/// A reader whose end-of-file key is pressed: after the last card, one read gives a unit
/// exception, and then it is not ready.
#[derive(Debug, Default)]
pub struct CardReader {
    hopper: VecDeque<[u8; COLUMNS]>,
    /// A card that was read and not fed.
    held: Option<[u8; COLUMNS]>,
    told_end: bool,
    sense: LastSense,
}

impl CardReader {
    /// A reader with these cards in its hopper.
    pub fn new(cards: Vec<[u8; COLUMNS]>) -> Self {
        Self {
            hopper: cards.into(),
            ..Self::default()
        }
    }

    /// Puts more cards behind those in the hopper.
    pub fn add(&mut self, cards: impl IntoIterator<Item = [u8; COLUMNS]>) {
        self.hopper.extend(cards);
        self.told_end = false;
    }

    /// Takes the next card out of the hopper.
    #[doc(hidden)]
    pub fn next_card(&mut self) -> Option<[u8; COLUMNS]> {
        self.held = None;
        self.hopper.pop_front()
    }

    /// The next card in the hopper.
    #[doc(hidden)]
    pub fn peek(&self) -> Option<&[u8; COLUMNS]> {
        self.hopper.front()
    }

    /// How many cards the hopper holds.
    pub fn remaining(&self) -> usize {
        self.hopper.len()
    }

    pub(super) fn execute(&mut self, call: &mut Call<'_>) -> UnitStatus {
        self.sense.answer(call, &[]).unwrap_or_else(|| {
            let outcome = self.operate(call);
            self.sense.conclude(outcome)
        })
    }

    fn operate(&mut self, call: &mut Call<'_>) -> Result<UnitStatus, Sense> {
        let code = CardCode(call.command);
        match ReaderCommand(code.command()) {
            ReaderCommand::READ => {
                let Some(card) = self.held.take().or_else(|| self.next_card()) else {
                    let told = std::mem::replace(&mut self.told_end, true);
                    return if told { Err(NOT_READY) } else { Ok(EXCEPTION) };
                };
                call.data.send(&card);
                self.held = (code.stacker() == STACKER_DEFERRED).then_some(card);
            }
            ReaderCommand::FEED => _ = self.held.take().or_else(|| self.next_card()),
            _ => return Err(REJECTED),
        }
        Ok(ENDED)
    }
}

/// A punch, which keeps what it has punched.
#[derive(Debug, Default)]
pub struct CardPunch {
    stacker: Vec<[u8; COLUMNS]>,
    sense: LastSense,
}

impl CardPunch {
    /// The cards punched so far.
    pub fn cards(&self) -> &[[u8; COLUMNS]] {
        &self.stacker
    }

    pub(super) fn execute(&mut self, call: &mut Call<'_>) -> UnitStatus {
        self.sense.answer(call, &[]).unwrap_or_else(|| {
            let outcome = self.operate(call);
            self.sense.conclude(outcome)
        })
    }

    fn operate(&mut self, call: &mut Call<'_>) -> Result<UnitStatus, Sense> {
        let command = PunchCommand(CardCode(call.command).command());
        if !matches!(
            command,
            PunchCommand::PUNCH | PunchCommand::PUNCH_AFTER_READ
        ) {
            return Err(REJECTED);
        }
        if self.stacker.len() == MOST_PUNCHED {
            return Err(NOT_READY);
        }
        let mut card = [CodePage::Cp037.blank(); COLUMNS];
        let columns = call.data.receive(COLUMNS);
        card[..columns.len()].copy_from_slice(&columns);
        self.stacker.push(card);
        Ok(ENDED)
    }
}
