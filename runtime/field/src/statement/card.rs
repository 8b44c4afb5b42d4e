//! One card: how it is cleaned, and what its first words say.

use super::Line;
use super::error::{ErrorKind, quoted};
use super::reader::{Reader, Span};
use super::table::{HEAD_RULE, Prefix};
use crate::{saved, suggest};

/// A card's identification field starts after this column.
const BEFORE_SEQUENCE: usize = 72;

/// A card as the grammar sees it.
pub(super) struct Card {
    /// In upper case, without trailing blanks or what follows the last column.
    pub(super) text: String,
    /// The same bytes but for case, for comments.
    pub(super) as_typed: String,
    /// Whether the column after the last is not blank.
    pub(super) marked: bool,
}

/// The start of a statement.
pub(super) struct Head {
    pub(super) statement: usize,
    pub(super) prefixed: bool,
    pub(super) label: Option<String>,
    /// Where the verb ends.
    pub(super) end: usize,
}

/// Why a card starts no statement.
pub(super) struct Refusal {
    pub(super) line: Line,
    pub(super) kind: ErrorKind,
    pub(super) at: usize,
    pub(super) message: String,
}

impl Refusal {
    fn not_a_statement(line: Line, message: impl Into<String>) -> Self {
        Self {
            line,
            kind: ErrorKind::NotAStatement,
            at: 0,
            message: message.into(),
        }
    }
}

impl Card {
    /// The column, from 1, of the byte at this offset.
    pub(super) fn column(&self, at: usize) -> usize {
        self.text[..at].chars().count() + 1
    }

    /// The offset of the first character at or after `from` that is not blank.
    pub(super) fn skip_blanks(&self, from: usize) -> usize {
        self.text.len() - self.text[from..].trim_start_matches(' ').len()
    }
}

fn ends_in_sequence_number(columns: &[char]) -> bool {
    let Some([' ', rest @ ..]) = columns.get(BEFORE_SEQUENCE - 1..) else {
        return false;
    };
    let is_plain = |c: &char| !matches!(c, '\'' | ',');
    rest.last().is_some_and(char::is_ascii_digit) && rest.iter().all(is_plain)
}

impl Reader<'_> {
    pub(super) fn clean(self, card: &str) -> Card {
        let mut columns = Vec::from_iter(saved::keyed(card).chars());
        let mut marked = false;
        if let Some(last) = self.table.last_column {
            marked = columns.get(last).is_some_and(|&mark| mark != ' ');
            columns.truncate(last);
        }
        if ends_in_sequence_number(&columns) {
            columns.truncate(BEFORE_SEQUENCE);
        }
        let mut as_typed = String::from_iter(columns);
        as_typed.truncate(as_typed.trim_end().len());
        Card {
            text: as_typed.to_ascii_uppercase(),
            as_typed,
            marked,
        }
    }

    fn verbs(&self) -> impl Iterator<Item = (usize, &str)> {
        let statements = self.table.statements.iter().enumerate();
        statements.flat_map(|(index, it)| it.verbs.iter().map(move |verb| (index, &**verb)))
    }

    fn statement_of(self, word: &str) -> Option<usize> {
        let found = self.verbs().find(|&(_, verb)| verb == word);
        found.map(|(index, _)| index)
    }

    /// A verb such as `/*`, which stands in column 1 and needs no blank after it.
    fn delimiter(self, card: &Card) -> Option<Head> {
        let matches = self.verbs().filter(|&(index, verb)| {
            let unprefixed = self.table.statements[index].prefix != Prefix::Required;
            unprefixed && is_delimiter(verb) && card.text.starts_with(verb)
        });
        let (statement, verb) = matches.max_by_key(|(_, verb)| verb.len())?;
        Some(Head {
            statement,
            prefixed: false,
            label: None,
            end: verb.len(),
        })
    }

    pub(super) fn head(self, card: &Card) -> Result<Head, Refusal> {
        let refuse = |line, message: &str| Err(Refusal::not_a_statement(line, message));
        if card.text.is_empty() {
            return refuse(Line::Blank, "expected a statement, found a blank line");
        }
        if let Some(head) = self.delimiter(card) {
            return Ok(head);
        }
        let mut comments = self.table.comments.iter();
        if comments.any(|start| card.text.starts_with(&**start)) {
            return refuse(Line::Comment, "expected a statement, found a comment");
        }
        let words = self.run(HEAD_RULE, Span::new(&card.text));
        let Some([prefix, first, second]) = words.as_ref().map(|words| &words.children[..]) else {
            return refuse(Line::Other, "expected a statement");
        };
        let (prefix, first, second) = (prefix.span, first.span, second.span);
        let is_verb = |word: Span| self.statement_of(word.text).is_some();
        let labelled = self.table.label
            && first.at == prefix.end()
            && !second.text.is_empty()
            && (is_verb(second) || !is_verb(first));
        let verb = if labelled { second } else { first };
        let prefixed = !prefix.text.is_empty();
        Ok(Head {
            statement: self.look_up(verb, prefixed)?,
            prefixed,
            label: labelled.then(|| first.text.to_owned()),
            end: verb.end(),
        })
    }

    fn look_up(self, verb: Span, prefixed: bool) -> Result<usize, Refusal> {
        let Some(index) = self.statement_of(verb.text) else {
            return Err(self.unknown_verb(verb, prefixed));
        };
        let (prefix, verb) = (&self.table.prefix, verb.text);
        let (line, message) = match (self.table.statements[index].prefix, prefixed) {
            (Prefix::Required, false) => {
                (Line::Other, format!("{verb} needs `{prefix}` before it"))
            }
            (Prefix::None, true) => (
                Line::UnknownVerb,
                format!("{verb} takes no `{prefix}` before it"),
            ),
            (_, false) if is_delimiter(verb) => {
                (Line::Other, format!("`{verb}` must start in column 1"))
            }
            _ => return Ok(index),
        };
        Err(Refusal::not_a_statement(line, message))
    }

    fn unknown_verb(self, verb: Span, prefixed: bool) -> Refusal {
        let prefix = &*self.table.prefix;
        let may_lack_prefix = |(index, verb): (usize, &str)| {
            self.table.statements[index].prefix != Prefix::Required && !is_delimiter(verb)
        };
        if !prefixed && !prefix.is_empty() {
            if verb.text.starts_with(prefix) {
                let message = format!("`{prefix}` must start in column 1");
                return Refusal::not_a_statement(Line::Other, message);
            }
            if !self.verbs().any(may_lack_prefix) {
                let found = quoted(verb.text);
                let message = format!("a statement starts with `{prefix}`, not with {found}");
                return Refusal::not_a_statement(Line::Other, message);
            }
        }
        let hint = suggest::hint(verb.text, self.verbs().map(|(_, verb)| verb));
        Refusal {
            line: if prefixed {
                Line::UnknownVerb
            } else {
                Line::Other
            },
            kind: ErrorKind::UnknownVerb,
            at: verb.at,
            message: match verb.text {
                "" => format!("no verb follows `{prefix}`"),
                word => format!("unknown statement {}{hint}", quoted(word)),
            },
        }
    }
}

fn is_delimiter(verb: &str) -> bool {
    !verb.contains(char::is_alphanumeric)
}
