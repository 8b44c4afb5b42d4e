//! Card decks.
