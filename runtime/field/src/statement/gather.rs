//! Joins the operands of a statement's cards, and traces a fault in them back to its card.

use super::card::Card;
use super::error::{Error, ErrorKind, Fault};
use super::reader::{Reader, Span};
use super::table::{Continuation, OPERANDS_RULE, Table};
use super::{Line, Parsed};

/// The most characters in a statement's operands, and so the most cards that it may take.
const LONGEST: usize = 4096;
const DEEPEST_BRACKETS: usize = 16;

/// A statement, known by its number, whose operands are still text.
pub(super) struct Gathered {
    pub(super) parsed: Parsed<usize>,
    pub(super) operands: String,
    /// For each card, where its operands start: in `operands`, and as a column.
    starts: Vec<(usize, usize)>,
}

impl Gathered {
    pub(super) fn error(self, table: &Table, fault: Fault) -> Error {
        let mut starts = self.starts.iter();
        let card = starts.rposition(|&(at, _)| at <= fault.at).unwrap_or(0);
        let (start, column) = self.starts[card];
        let before = self.operands.get(start..fault.at).unwrap_or_default();
        let verb = &table.statements[self.parsed.statement].verbs[0];
        Error {
            kind: fault.kind,
            line: self.parsed.line.saturating_add(card),
            column: column + before.chars().count(),
            message: fault.message,
            cards: self.parsed.cards,
            verb: Some(verb.to_string()),
            operand: fault.operand,
        }
    }

    fn fault_at_end(&self, kind: ErrorKind, message: impl Into<String>) -> Fault {
        Fault::new(kind, self.operands.len(), message)
    }

    fn add_comment(&mut self, text: &str) {
        let text = text.trim();
        match &mut self.parsed.comment {
            _ if text.is_empty() => {}
            Some(comment) => *comment = format!("{comment} {text}"),
            None => self.parsed.comment = Some(text.to_owned()),
        }
    }

    fn in_quotes(&self) -> bool {
        self.operands.matches('\'').count() % 2 == 1
    }
}

/// Why a statement goes on to another card.
#[derive(Clone, Copy)]
enum Sequel {
    /// The operands end in a comma, and go on after the prefix.
    AfterPrefix,
    /// There is a mark in column `mark`. Unless `mid_word`, the operands may resume further right.
    InColumn {
        mark: usize,
        resume: usize,
        mid_word: bool,
    },
}

/// The blank cards that come next, and the card after them. A long run of them ends the search.
fn next_after_blanks(cards: &mut dyn Iterator<Item = String>) -> (Vec<String>, Option<String>) {
    const MOST_BLANKS: usize = 10;
    let mut blanks = Vec::new();
    loop {
        match cards.next() {
            Some(card) if card.trim().is_empty() && blanks.len() < MOST_BLANKS => blanks.push(card),
            card => return (blanks, card),
        }
    }
}

impl Reader<'_> {
    pub(super) fn gather(
        self,
        line: usize,
        cards: &mut dyn Iterator<Item = String>,
    ) -> Result<Gathered, Error> {
        let source = cards.next().unwrap_or_default();
        let card = self.clean(&source);
        let head = self.head(&card).map_err(|refusal| Error {
            kind: refusal.kind,
            line,
            column: card.column(refusal.at),
            message: refusal.message,
            cards: vec![source.clone()],
            verb: None,
            operand: None,
        })?;
        let mut gathered = Gathered {
            parsed: Parsed {
                statement: head.statement,
                line,
                cards: vec![source],
                prefixed: head.prefixed,
                label: head.label,
                comment: None,
            },
            operands: String::new(),
            starts: Vec::new(),
        };
        let start = card.skip_blanks(head.end);
        if self.table.statements[head.statement].operands.is_empty() {
            gathered.add_comment(&card.as_typed[start..]);
        } else if let Err(fault) = self.join(&mut gathered, card, start, cards) {
            return Err(gathered.error(self.table, fault));
        }
        Ok(gathered)
    }

    fn join(
        self,
        gathered: &mut Gathered,
        mut card: Card,
        mut start: usize,
        cards: &mut dyn Iterator<Item = String>,
    ) -> Result<(), Fault> {
        loop {
            let end = self.append(gathered, &card, start)?;
            let Some(sequel) = self.sequel(gathered, &card, end)? else {
                break;
            };
            let (blanks, source) = next_after_blanks(cards);
            let resumed = source.as_deref().and_then(|next| self.resume(sequel, next));
            (card, start) = resumed.ok_or_else(|| self.not_continued(gathered, sequel))?;
            let nothing = (gathered.operands.len(), 1);
            gathered.starts.extend(blanks.iter().map(|_| nothing));
            gathered
                .parsed
                .cards
                .extend(blanks.into_iter().chain(source));
        }
        if gathered.in_quotes() {
            let at = gathered.operands.rfind('\'').unwrap_or(0);
            let message = "this apostrophe is never closed";
            return Err(Fault::new(ErrorKind::BadValue, at, message));
        }
        Ok(())
    }

    /// Takes a card's operands and comment. Returns the last column of the operands.
    fn append(self, gathered: &mut Gathered, card: &Card, start: usize) -> Result<usize, Fault> {
        let before = gathered.operands.len();
        gathered.starts.push((before, card.column(start)));
        gathered.operands.push_str(&card.text[start..]);
        let shown = gathered.operands.floor_char_boundary(LONGEST + 4);
        gathered.operands.truncate(shown);
        Self::check_nesting(&gathered.operands)?;
        let matched = self.run(OPERANDS_RULE, Span::new(&gathered.operands));
        let length = matched.map_or(0, |it| it.span.end()).max(before);
        if length > LONGEST {
            let message = format!("the operands are longer than the limit of {LONGEST} characters");
            return Err(Fault::new(ErrorKind::TooLong, 0, message));
        }
        gathered.operands.truncate(length);
        let end = start + length - before;
        gathered.add_comment(&card.as_typed[end..]);
        Ok(card.column(end) - 1)
    }

    /// Keeps pest's recursion within the stack.
    pub(super) fn check_nesting(text: &str) -> Result<(), Fault> {
        let (mut depth, mut in_quotes) = (0_usize, false);
        for (at, character) in text.char_indices() {
            match character {
                '\'' => in_quotes = !in_quotes,
                _ if in_quotes => {}
                ' ' => break,
                '(' if depth == DEEPEST_BRACKETS => {
                    let message = format!("brackets nest more than {DEEPEST_BRACKETS} deep");
                    return Err(Fault::new(ErrorKind::BadValue, at, message));
                }
                '(' => depth += 1,
                ')' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Ok(())
    }

    fn sequel(
        self,
        gathered: &mut Gathered,
        card: &Card,
        end: usize,
    ) -> Result<Option<Sequel>, Fault> {
        let last = self.table.last_column.unwrap_or(usize::MAX);
        let open = gathered.operands.ends_with(',');
        if let (Continuation::Column { resume }, true) = (self.table.continuation, card.marked) {
            let in_quotes = gathered.in_quotes();
            if in_quotes {
                // The card's trailing blanks belong to the text.
                gathered
                    .operands
                    .push_str(&" ".repeat(last.saturating_sub(end)));
            }
            let mid_word = in_quotes || (end == last && !open);
            let goes_on = open || mid_word || gathered.operands.is_empty();
            return Ok(goes_on.then_some(Sequel::InColumn {
                mark: last + 1,
                resume,
                mid_word,
            }));
        }
        if card.marked && end == last {
            let message = format!("the operands run past column {last}");
            return Err(gathered.fault_at_end(ErrorKind::PastLastColumn, message));
        }
        let goes_on = open && self.table.continuation == Continuation::Comma;
        Ok(goes_on.then_some(Sequel::AfterPrefix))
    }

    /// The next card and where the operands resume on it, if it is a continuation.
    fn resume(self, sequel: Sequel, source: &str) -> Option<(Card, usize)> {
        let card = self.clean(source);
        let prefix = &*self.table.prefix;
        let prefixed = card.text.starts_with(prefix);
        let first = card.skip_blanks(if prefixed { prefix.len() } else { 0 });
        let start = match sequel {
            Sequel::AfterPrefix => {
                let starts_anew = matches!(self.classify(source), Line::Statement | Line::Comment);
                (prefixed && !starts_anew).then_some(first)?
            }
            Sequel::InColumn { resume, .. } if card.column(first) < resume => return None,
            // Only the prefix and blanks, a byte each, stand before that column.
            Sequel::InColumn {
                resume,
                mid_word: true,
                ..
            } => resume - 1,
            Sequel::InColumn { .. } => first,
        };
        (start < card.text.len()).then_some((card, start))
    }

    fn not_continued(self, gathered: &Gathered, sequel: Sequel) -> Fault {
        let message = match sequel {
            Sequel::AfterPrefix if gathered.parsed.comment.is_some() => {
                "a blank follows this comma, which makes the rest of the line a comment".to_owned()
            }
            Sequel::AfterPrefix => {
                "the operands end in a comma, but the next line does not continue them".to_owned()
            }
            Sequel::InColumn { mark, resume, .. } => format!(
                "column {mark} is not blank, so the operands must go on in column {resume} of the next line"
            ),
        };
        gathered.fault_at_end(ErrorKind::Continuation, message)
    }
}
