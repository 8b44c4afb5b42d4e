//! The built-in grammars, compiled and through `lommon parse`.

mod agreement;
mod command;
mod typed;
