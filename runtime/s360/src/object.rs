//! Object decks.
