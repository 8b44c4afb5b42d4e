//! The entry phases: a link's input, whatever form it has (SY21-0530, Charts AA to AC, AG, AO).

mod comment;
mod deck;
mod options;
mod statements;

use lommon_media::cards::Card;
use lommon_specs::s3::{link_messages as messages, ocl, olink};

pub(crate) use comment::lost_operand;
pub(crate) use deck::{Unreadable, modules_of, read_deck, statement_at};
pub(crate) use options::{is_work_file, work_modules};
pub(crate) use statements::Taken;

use super::{Error, Request};
use crate::object;

impl Request {
    /// Reads one input, which tells by its content what it is: object modules, control statements,
    /// a job deck that holds both, or a compiler's $WORK file.
    pub fn read_file(&mut self, file: &str, bytes: &[u8]) -> Result<(), Error> {
        if is_work_file(bytes) {
            return self.read_work(file, bytes);
        }
        if object::is_object(bytes) && !deck::is_mixed(bytes) {
            modules_of(file, bytes)?
                .into_iter()
                .for_each(|input| self.add_module(input));
            return Ok(());
        }
        if crate::load_module::is_load_module(bytes) {
            return Err(Error::at(
                file,
                "this is a load module, which is linked already",
            ));
        }
        let cards = read_deck(file, bytes)?;
        if cards.iter().all(Card::is_blank) {
            return Err(Error::at(
                file,
                "it holds no statement and no object module",
            ));
        }
        self.read_cards(&cards)
    }

    /// Takes the link's own cards out of a deck, and passes over the OCL around them.
    fn read_cards(&mut self, mut cards: &[Card]) -> Result<(), Error> {
        let (mut in_other_step, mut ended, mut last_statement) = (false, false, None);
        while let Some(card) = cards.first() {
            let used = if is_ocl(card) {
                let parsed = statement_at(&ocl::GRAMMAR, cards).map_err(|bad| bad.error)?;
                if let ocl::Statement::Load(load) = &parsed.statement {
                    in_other_step = !loads_linkage_editor(load);
                }
                parsed.cards.len()
            } else if in_other_step {
                1
            } else {
                let (used, taken) = self.take(cards).map_err(|bad| bad.error)?;
                if ended && taken != Taken::Comment {
                    let cause = "this follows // END; for several links, use `lommon s3 run`";
                    return Err(Error::at(card.place(), cause));
                }
                ended |= taken == Taken::End;
                if taken == Taken::Statement {
                    last_statement = Some(card.place());
                }
                used
            };
            cards = &cards[used..];
        }
        if let Some(place) = last_statement.filter(|_| !ended) {
            self.diagnostics.add(messages::no_end()).at(place);
        }
        Ok(())
    }
}

/// Whether a card starts an OCL statement, not one of the linkage editor's.
pub(crate) fn is_ocl(card: &Card) -> bool {
    use lommon_field::statement::Line;
    let text = card.text();
    ocl::GRAMMAR.classify(&text) == Line::Statement
        && olink::GRAMMAR.classify(&text) != Line::Statement
}

fn loads_linkage_editor(load: &ocl::Load) -> bool {
    let editor = lommon_specs::s3::LINKAGE_EDITOR_NAME;
    matches!(&load.program, ocl::LoadProgram::Member { name } if name == editor)
}
