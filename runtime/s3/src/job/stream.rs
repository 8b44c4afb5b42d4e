//! The cards that are yet to be read: the job deck, and above it the procedures that are running.

use lommon_media::cards::Card;
use lommon_specs::s3::ocl::{GRAMMAR, Statement};

use crate::link::read::is_ocl;

#[derive(Default)]
struct Deck {
    cards: Vec<Card>,
    next: usize,
}

impl Deck {
    fn rest(&self) -> &[Card] {
        &self.cards[self.next..]
    }

    fn take(&mut self, count: usize) -> Vec<Card> {
        let taken: Vec<Card> = self.rest().iter().take(count).cloned().collect();
        self.next += taken.len();
        taken
    }
}

pub(super) struct Stream {
    job: Deck,
    procedures: Vec<Deck>,
}

/// The OCL statement on one card.
pub(super) fn statement(card: &Card) -> Option<Statement> {
    is_ocl(card)
        .then(|| GRAMMAR.parse_line(&card.text()).ok())?
        .map(|parsed| parsed.statement)
}

pub(super) fn ends_job(card: &Card) -> bool {
    statement(card) == Some(Statement::EndOfJob)
}

pub(super) fn ends_data(card: &Card) -> bool {
    statement(card) == Some(Statement::EndOfData)
}

/// Whether this card belongs to another step, whatever came before it.
pub(super) fn ends_step(card: &Card) -> bool {
    matches!(
        statement(card),
        Some(Statement::Load(_) | Statement::Call(_) | Statement::EndOfJob)
    )
}

pub(super) fn is_remark(card: &Card) -> bool {
    use lommon_field::statement::Line;
    matches!(GRAMMAR.classify(&card.text()), Line::Blank | Line::Comment)
}

impl Stream {
    pub(super) fn new(cards: Vec<Card>) -> Self {
        Self {
            job: Deck { cards, next: 0 },
            procedures: Vec::new(),
        }
    }

    /// How many procedures are running.
    pub(super) fn level(&self) -> usize {
        self.procedures.len()
    }

    pub(super) fn enter(&mut self, cards: Vec<Card>) {
        self.procedures.push(Deck { cards, next: 0 });
    }

    pub(super) fn leave(&mut self) {
        self.procedures.pop();
    }

    /// The rest of the innermost deck.
    pub(super) fn cards(&self) -> &[Card] {
        self.procedures.last().unwrap_or(&self.job).rest()
    }

    pub(super) fn take(&mut self, count: usize) -> Vec<Card> {
        self.procedures
            .last_mut()
            .unwrap_or(&mut self.job)
            .take(count)
    }

    /// Puts cards ahead of the rest of the job deck.
    pub(super) fn insert(&mut self, cards: Vec<Card>) {
        self.job.cards.splice(self.job.next..self.job.next, cards);
    }

    /// Leaves every procedure, and goes on to the next `/&`.
    pub(super) fn skip_job(&mut self) {
        self.procedures.clear();
        self.job.next += self
            .job
            .rest()
            .iter()
            .take_while(|card| !ends_job(card))
            .count();
    }

    /// A program reads its procedure's cards for as long as they are no OCL, and then the job's.
    fn input_deck(&mut self) -> &mut Deck {
        let has_input = |deck: &&mut Deck| {
            let next = deck.rest().iter().find(|card| !is_remark(card));
            next.is_some_and(|card| !is_ocl(card) || ends_data(card))
        };
        self.procedures
            .last_mut()
            .filter(has_input)
            .unwrap_or(&mut self.job)
    }

    /// The cards that the running program may read next.
    pub(super) fn input(&mut self) -> &[Card] {
        self.input_deck().rest()
    }

    pub(super) fn take_input(&mut self, count: usize) -> Vec<Card> {
        self.input_deck().take(count)
    }

    /// The data cards of a step, with their `/*`. Without one they end before the next `//` card.
    pub(super) fn take_data(&mut self) -> Vec<Card> {
        let cards = self.input();
        let step = &cards[..cards.iter().position(ends_step).unwrap_or(cards.len())];
        let unended = || {
            let count = step
                .iter()
                .take_while(|card| !card.text().starts_with("//"))
                .count();
            if step[..count].iter().all(is_remark) {
                0
            } else {
                count
            }
        };
        let count = step
            .iter()
            .rposition(ends_data)
            .map_or_else(unended, |end| end + 1);
        self.take_input(count)
    }
}
