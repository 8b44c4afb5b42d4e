//! A stream of cards in pass 1.

use lommon_media::cards::Card;

use super::statement::object_type;

/// The cards that remain of SYSLNK or of a library module.
pub(super) struct Input<'a> {
    pub(super) cards: &'a [&'a Card],
    /// How many cards the next module has, once `INCLUDE ,(list)` has read it.
    pub(super) shared: Option<usize>,
}

impl<'a> Input<'a> {
    pub(super) fn new(cards: &'a [&'a Card]) -> Self {
        Self {
            cards,
            shared: None,
        }
    }

    /// The next card, passing over a module that has been read ahead.
    pub(super) fn next(&mut self) -> Option<&'a Card> {
        let is_module = object_type(self.cards.first()?).is_some();
        if let Some(length) = self.shared.take_if(|_| is_module) {
            self.cards = &self.cards[length..];
        }
        self.cards.split_off_first().copied()
    }
}
