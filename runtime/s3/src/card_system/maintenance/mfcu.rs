//! The two hoppers and the four stackers.

use std::collections::{HashSet, VecDeque};

use lommon_field::Message;
use lommon_media::cards::Card;
use lommon_specs::s3::audit_trail;

use super::Maintained;
use super::card::{Kind, Known};
use super::sequence::SequenceCheck;
use crate::card_system::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum File {
    Program,
    Update,
}

/// Stackers 1 to 4.
#[derive(Clone, Copy)]
pub(super) enum Stacker {
    /// The original's own deck goes here. So do cards that the manual sends nowhere.
    Other,
    /// PTF headers, and PTFs that were not applied.
    Ptfs,
    Replaced,
    Deck,
}

pub(super) struct Mfcu {
    hoppers: [VecDeque<Card>; 2],
    /// The program numbers on the headers of the program file.
    programs: HashSet<String>,
    pub(super) check: SequenceCheck,
    pub(super) result: Maintained,
}

impl Mfcu {
    pub(super) fn new(program: Vec<Card>, update: Vec<Card>) -> Self {
        let headers = program
            .iter()
            .map(Known::new)
            .filter(|card| card.kind == Kind::Header);
        Self {
            programs: headers
                .map(|card| card.header().program().to_string())
                .collect(),
            hoppers: [program.into(), update.into()],
            check: SequenceCheck::default(),
            result: Maintained::default(),
        }
    }

    /// The next card of a file that can be identified, self-checked and still in its hopper.
    pub(super) fn peek(&mut self, file: File) -> Result<Option<Known>, Error> {
        while let Some(next) = self.hoppers[file as usize].front() {
            let card = self.identify(file, next);
            let wanted = !card.is_loose() || (card.kind, file) == (Kind::PtfHeader, File::Update);
            if wanted || !card.never_had_self_check() {
                card.self_check()?;
            }
            if wanted {
                return Ok(Some(card));
            } else if card.kind == Kind::EndOfFile {
                self.end_file(file);
            } else {
                if !next.is_blank() {
                    self.result.note(audit_trail::unidentified(next.text()));
                }
                self.feed(file, Stacker::Other);
            }
        }
        Ok(None)
    }

    /// The first card of the update file that is not blank, whatever it is.
    pub(super) fn first_update_card(&self) -> Option<Known> {
        let mut cards = self.hoppers[File::Update as usize].iter();
        Some(self.identify(File::Update, cards.find(|card| !card.is_blank())?))
    }

    /// Columns 89-96 of a PTF header may hold anything, even what looks like a card's number.
    fn identify(&self, file: File, card: &Card) -> Known {
        let mut card = Known::new(card);
        if file == File::Update
            && matches!(card.kind, Kind::Numbered | Kind::End)
            && card.announces_ptfs_for(&self.programs)
        {
            card.kind = Kind::PtfHeader;
        }
        card
    }

    fn end_file(&mut self, file: File) {
        let hopper = &mut self.hoppers[file as usize];
        let unread = hopper
            .iter()
            .skip(1)
            .filter(|card| !card.is_blank())
            .count();
        self.result.stackers[Stacker::Other as usize].extend(hopper.drain(..));
        if unread > 0 {
            self.result.note(audit_trail::unread(unread));
        }
    }

    /// Whether a header card that `matches` is still to come in the program file.
    pub(super) fn has_ahead(&self, matches: impl Fn(&Known) -> bool) -> bool {
        let cards = self.hoppers[File::Program as usize].iter().map(Known::new);
        let mut cards = cards.take_while(|card| card.kind != Kind::EndOfFile);
        cards.any(|card| card.kind == Kind::Header && matches(&card))
    }

    /// Moves the next card of a file to a stacker.
    pub(super) fn feed(&mut self, file: File, stacker: Stacker) {
        self.result.stackers[stacker as usize].extend(self.hoppers[file as usize].pop_front());
    }

    /// Puts `card`, the next of its file, in the new deck if it passes the sequence check.
    pub(super) fn keep(&mut self, file: File, card: &Known) -> Result<(), Error> {
        self.check.accept(card, &mut self.result)?;
        self.feed(file, Stacker::Deck);
        Ok(())
    }

    /// Puts `card`, the next of the update file, in the module that is going through. It takes
    /// the place of any card with its number.
    pub(super) fn merge(&mut self, card: &Known) -> Result<(), Error> {
        let mut replaces = false;
        while let Some(old) = self.peek(File::Program)? {
            if old.sequence > card.sequence || self.check.open_module().is_none() {
                break;
            } else if old.sequence < card.sequence || !old.shares_module_with(card) {
                self.keep(File::Program, &old)?;
            } else {
                self.result.note_ptf(&old, audit_trail::ptf_deleted);
                self.feed(File::Program, Stacker::Replaced);
                replaces = true;
                break;
            }
        }
        let sequence = card.view().sequence();
        self.result.note(match replaces {
            true => audit_trail::card_replaced(sequence),
            false => audit_trail::card_added(sequence),
        });
        self.keep(File::Update, card)
    }

    /// Ends the last program deck.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        self.check.end_program(&mut self.result)
    }

    /// Empties the hoppers, as an operator would after a halt.
    pub(super) fn run_out(mut self, halt: Option<Error>) -> Maintained {
        if let Some(halt) = halt {
            self.result.halts.push(halt);
            self.result.audit_trail.push(audit_trail::halt().text);
        }
        self.result.stackers[Stacker::Other as usize].extend(self.hoppers.into_iter().flatten());
        self.result
    }
}

impl Maintained {
    /// Prints a line under a module's heading.
    pub(super) fn note(&mut self, message: Message) {
        self.audit_trail
            .push(format!("    {}", message.text.trim_end()));
    }

    /// Prints a line about a card, if it is a PTF.
    pub(super) fn note_ptf(&mut self, card: &Known, line: fn(String, String) -> Message) {
        if card.is_ptf() {
            let view = card.view();
            self.note(line(
                view.ptf_number().to_string(),
                view.sequence().to_string(),
            ));
        }
    }
}
