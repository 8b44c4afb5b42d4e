//! Hoppers and stackers, which the 5424 and the 1442 have alike.

use std::collections::VecDeque;
use std::fmt;
use std::path::PathBuf;

use lommon_media::cards::{Card, Format};
use lommon_media::store;

use super::{Error, Trouble, blank, printed};

/// The most cards that a program may send to one stacker.
const STACKER_CAPACITY: usize = 1_000_000;

/// Where cards wait to be fed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hopper {
    /// The 5424's primary hopper.
    Primary,
    /// The 5424's secondary hopper.
    Secondary,
    /// The 1442's hopper.
    Reader1442,
}

impl fmt::Display for Hopper {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Primary => "the 5424's primary hopper",
            Self::Secondary => "the 5424's secondary hopper",
            Self::Reader1442 => "the 1442's hopper",
        })
    }
}

/// Where cards end up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stacker {
    /// The 5424's stacker 1.
    One,
    /// The 5424's stacker 2.
    Two,
    /// The 5424's stacker 3.
    Three,
    /// The 5424's stacker 4.
    Four,
    /// The 1442's stacker 1.
    One1442,
    /// The 1442's stacker 2.
    Two1442,
    /// No stacker, but what the 5424 printed on cards, a line for each.
    Printing,
}

impl Stacker {
    pub(super) const ALL: [Self; 7] = [
        Self::One,
        Self::Two,
        Self::Three,
        Self::Four,
        Self::One1442,
        Self::Two1442,
        Self::Printing,
    ];

    fn file_name(self) -> &'static str {
        match self {
            Self::One => "stacker1.cards",
            Self::Two => "stacker2.cards",
            Self::Three => "stacker3.cards",
            Self::Four => "stacker4.cards",
            Self::One1442 => "1442-stacker1.cards",
            Self::Two1442 => "1442-stacker2.cards",
            Self::Printing => "printing.txt",
        }
    }

    fn line(self, card: &[u8]) -> String {
        match self {
            Self::Printing => {
                let text: String = card.iter().copied().map(printed).collect();
                text.trim_end().to_owned()
            }
            Self::One1442 | Self::Two1442 => Format::COLUMNS_80.line(card),
            _ => Format::COLUMNS_96.line(card),
        }
    }
}

/// The cards in a hopper.
#[derive(Default)]
pub struct Deck {
    cards: VecDeque<Card>,
    loaded: bool,
}

impl Deck {
    /// Puts these cards in place of any that are left.
    pub fn load(&mut self, cards: Vec<Card>) {
        (self.cards, self.loaded) = (cards.into(), true);
    }

    /// Takes the next card.
    pub(crate) fn take(&mut self) -> Option<Card> {
        self.cards.pop_front()
    }

    /// The next card.
    pub(crate) fn peek(&self) -> Option<&Card> {
        self.cards.front()
    }
}

/// A hopper, and the place where its last card waits to be punched and stacked.
#[derive(Default)]
pub(super) struct Feed {
    pub(super) deck: Deck,
    pub(super) waiting: Option<Vec<u8>>,
    /// The cards that the running program has fed from the deck, and a checksum of them.
    pub(super) fed: (u32, u32),
}

impl Feed {
    /// Whether a deck was loaded and is used up. A hopper that never had one feeds blank cards.
    pub(super) fn has_run_out(&self) -> bool {
        self.deck.loaded && self.is_empty()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.deck.peek().is_none()
    }

    /// Moves the next card, if there is one, to the waiting place.
    pub(super) fn advance(&mut self, columns: usize) {
        let card = self.deck.take().map(|card| card.bytes().to_vec());
        if let Some(card) = &card {
            self.fed = (
                self.fed.0 + 1,
                crate::supervisor::checksum(self.fed.1, card),
            );
        }
        self.waiting = card.or_else(|| (!self.deck.loaded).then(Vec::new));
        if let Some(card) = &mut self.waiting {
            card.resize(columns, blank());
        }
    }

    /// Takes the waiting card, unless it is only one of the endless blank ones.
    pub(super) fn run_out(&mut self) -> Option<Vec<u8>> {
        let card = self.waiting.take()?;
        (self.deck.loaded || card.iter().any(|&column| column != blank())).then_some(card)
    }
}

#[derive(Default)]
struct Stack {
    lines: Vec<String>,
    changed: bool,
}

/// All the stackers.
#[derive(Default)]
pub(super) struct Stacks {
    stacks: [Stack; Stacker::ALL.len()],
    pub(super) folder: Option<PathBuf>,
}

impl Stacks {
    pub(super) fn lines(&self, stacker: Stacker) -> &[String] {
        &self.stacks[stacker as usize].lines
    }

    pub(super) fn add(&mut self, stacker: Stacker, card: &[u8]) {
        let stack = &mut self.stacks[stacker as usize];
        stack.lines.push(stacker.line(card));
        stack.changed = true;
    }

    pub(super) fn check_room(&self, stacker: Stacker) -> Result<(), Trouble> {
        if self.lines(stacker).len() < STACKER_CAPACITY {
            return Ok(());
        }
        let reason = format!("a stacker is full, with {STACKER_CAPACITY} cards");
        Err(Trouble::NotReady(reason))
    }

    pub(super) fn save(&mut self) -> Result<(), Error> {
        let Some(folder) = &self.folder else {
            return Ok(());
        };
        let stacks = Stacker::ALL.iter().zip(&mut self.stacks);
        for (stacker, stack) in stacks.filter(|(_, stack)| stack.changed) {
            std::fs::create_dir_all(folder).map_err(|error| Error::Content {
                path: folder.clone(),
                cause: error.to_string(),
            })?;
            let text: String = stack.lines.iter().flat_map(|line| [line, "\n"]).collect();
            store::write(folder.join(stacker.file_name()), text.as_bytes())?;
            stack.changed = false;
        }
        Ok(())
    }

    /// Makes a stacker hold the cards that it had at a checkpoint, if its file has them.
    pub(super) fn restore(&mut self, stacker: Stacker, count: usize) {
        let path = (self.folder.as_ref()).map(|folder| folder.join(stacker.file_name()));
        let stack = &mut self.stacks[stacker as usize];
        if let Some(text) = path.and_then(|path| std::fs::read_to_string(path).ok())
            && stack.lines.is_empty()
        {
            stack.lines = text.lines().map(str::to_owned).collect();
        }
        stack.changed |= stack.lines.len() > count;
        stack.lines.truncate(count);
    }
}
