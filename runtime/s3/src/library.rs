//! Packs and their libraries.
