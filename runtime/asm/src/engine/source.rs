//! Lines and cards to statements.
//!
//! One reader serves card images and free-form text. Column 72 and the sequence field mean what
//! they do on a card only where the line cannot be read as free-form.

mod fields;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use lommon_field::{CodePage, saved};
use lommon_media::cards::{self, Card, Place};
use lommon_specs::asm::{CONTINUATION_COLUMN, CONTINUED_COLUMN, Directive, LAST_COLUMN};

use super::{Checked, Dialect, directive};
use fields::{Ending, Fields};

const MOST_LINES: usize = 1_000_000;
/// A line indented this far holds remarks, not an operation.
const REMARKS_INDENT: usize = 26;

/// One statement, with its continuations joined and its remarks dropped.
#[derive(Clone, Debug)]
pub struct Statement {
    /// Its first line.
    pub place: Place,
    /// What the listing shows.
    pub lines: Vec<String>,
    /// In capitals, or empty.
    pub label: String,
    /// In capitals. Empty in a comment.
    pub operation: String,
    /// As written.
    pub operands: String,
    /// The macro that made it.
    pub generated_by: Option<String>,
}

impl Statement {
    /// The statement that one free-form line holds.
    pub fn new(place: Place, line: String) -> Self {
        let fields = Fields::of(&line);
        Self::from_fields(place, vec![line], fields)
    }

    /// Whether it is a comment or a blank line.
    pub fn is_comment(&self) -> bool {
        self.label.is_empty() && self.operation.is_empty()
    }

    fn from_fields(place: Place, lines: Vec<String>, fields: Fields) -> Self {
        Self {
            place,
            lines,
            label: fields.label.to_ascii_uppercase(),
            operation: fields.operation.to_ascii_uppercase(),
            operands: fields.operands,
            generated_by: None,
        }
    }
}

/// The statements of a file or a deck.
pub struct Source {
    lines: VecDeque<(Place, String)>,
    continuation: bool,
}

impl Source {
    /// Reads text in any usual encoding, or EBCDIC cards. An error names the file.
    pub fn read(file: &str, content: &[u8], dialect: Dialect) -> Checked<Self> {
        if !cards::is_lines(content) {
            let deck = dialect.cards.read(file, content);
            let is_binary = match &deck {
                Ok(deck) => is_binary(deck.iter().flat_map(Card::bytes)),
                Err(_) => is_binary(content.iter()),
            };
            if is_binary {
                return Err(format!(
                    "{file}: this is binary data, such as object code, and not source"
                ));
            }
            return Ok(Self::of_cards(&deck.map_err(|e| e.to_string())?, dialect));
        }
        let text = saved::decode(content).map_err(|error| format!("{file}: {error}"))?;
        if text.lines().nth(MOST_LINES).is_some() {
            return Err(format!("{file}: a source may have {MOST_LINES} lines"));
        }
        let file = std::sync::Arc::<str>::from(file);
        let lines = text.lines().zip(1..);
        let lines = lines
            .map(|(line, number)| (Place::line(file.clone(), number), saved::keyed(line).into()));
        Ok(Self {
            lines: lines.collect(),
            continuation: dialect.continuation,
        })
    }

    /// Takes cards that are already read.
    pub fn of_cards(deck: &[Card], dialect: Dialect) -> Self {
        let lines = deck.iter().map(|card| (card.place().clone(), card.text()));
        Self {
            lines: lines.collect(),
            continuation: dialect.continuation,
        }
    }

    /// The fields of a statement whose first line is in `lines`, and to which the rest are added.
    fn join(&mut self, lines: &mut Vec<String>) -> Fields {
        let mut fields = Fields::default();
        let mut skipped = 0;
        loop {
            let line = &lines[lines.len() - 1];
            let (front, back) = split_at_column(line, CONTINUATION_COLUMN);
            fields.read(split_at_column(front, skipped + 1).1);
            let Some(next) = self.continuation_of(front, back, fields.ending()) else {
                // Only a field that runs through column 72 makes what follows it count.
                if fields.ending() == Ending::InString || !back.starts_with(' ') {
                    fields.read(back);
                }
                return fields;
            };
            skipped = match fields.ending() {
                Ending::AfterComma => indent(&next),
                _ => CONTINUED_COLUMN - 1,
            };
            fields.resume();
            lines.push(next);
        }
    }

    /// Takes the next line that is not blank, if it continues one that has `back` from column 72 on.
    fn continuation_of(&mut self, front: &str, back: &str, ending: Ending) -> Option<String> {
        let marked = self.continuation && back.starts_with(|c| c != ' ');
        let mut later = self.lines.iter().map(|(_, line)| line).enumerate();
        let (blanks, next) = marked.then(|| later.find(|(_, line)| !line.is_empty()))??;
        let width = back.chars().count();
        let card_width = LAST_COLUMN + 1 - CONTINUATION_COLUMN;
        if width > card_width || back.contains(['\'', ')']) {
            return None;
        }
        let (margin, indent) = (CONTINUED_COLUMN - 1, indent(next));
        let continues = match ending {
            Ending::InString | Ending::AfterComma => indent >= margin,
            Ending::InField => indent == margin || (indent >= REMARKS_INDENT && width == 1),
            Ending::Complete => {
                let stands_apart = front.ends_with(' ') && [1, card_width].contains(&width);
                stands_apart && (indent == margin || indent >= REMARKS_INDENT)
            }
        };
        let next = continues.then(|| self.lines.drain(..=blanks).next_back());
        next.flatten().map(|(_, line)| line)
    }
}

impl Iterator for Source {
    type Item = Statement;

    fn next(&mut self) -> Option<Statement> {
        let (place, line) = self.lines.pop_front()?;
        let mut lines = vec![line];
        let fields = self.join(&mut lines);
        let mut statement = Statement::from_fields(place, lines, fields);
        if directive(&statement.operation) == Some(Directive::REPRO) {
            let card = self.lines.pop_front().map(|(_, line)| line);
            statement.operands = card.clone().unwrap_or_default();
            statement.lines.extend(card);
        }
        Some(statement)
    }
}

/// Source cards may have a few multiple punches, but not this many.
fn is_binary<'a>(columns: impl Iterator<Item = &'a u8> + Clone) -> bool {
    const ONE_IN: usize = 50;
    let is_control = |&&code: &&u8| code < CodePage::Cp037.blank();
    columns.clone().filter(is_control).count() * ONE_IN > columns.count()
}

/// What comes before a column, and the rest.
fn split_at_column(line: &str, column: usize) -> (&str, &str) {
    let start = line.char_indices().nth(column - 1);
    line.split_at(start.map_or(line.len(), |(at, _)| at))
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}
