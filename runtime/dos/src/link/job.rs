//! Takes from a job deck the cards that job control would put on SYSLNK.

use lommon_field::statement::Line;
use lommon_media::cards::{Card, Place};
use lommon_specs::dos::LINKAGE_EDITOR_PROGRAM;
use lommon_specs::dos::link_job::{GRAMMAR, Statement};

use super::statement::{self, object_type};

/// The input of one link.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Job {
    /// From the JOB statement, if there is one.
    pub name: String,
    /// The statements and object decks.
    pub syslnk: Vec<Card>,
}

/// A job has another program make what it links.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: this job runs {program} before it links, so it needs `lommon dos run`")]
#[non_exhaustive]
pub struct JobError {
    /// Of the EXEC statement.
    pub place: Place,
    /// The program that it names.
    pub program: String,
}

/// What the cards between two job control statements are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Every card is the linkage editor's.
    Deck,
    /// Job control's own commands and comments may stand here too.
    Statements,
    /// Another program's data.
    Data,
}

/// The links in `cards`: one for each `// EXEC LNKEDT`, and one for any cards after the last.
/// Cards with no job control among them are one link.
pub fn split_job(cards: Vec<Card>) -> Result<Vec<Job>, JobError> {
    let (mut jobs, mut job) = (Vec::new(), Job::default());
    let (mut part, mut between_decks) = (Part::Deck, Part::Deck);
    let mut other_step = None;
    for card in cards {
        let text = object_type(&card).map_or_else(|| card.text(), |_| String::new());
        if !matches!(GRAMMAR.classify(&text), Line::Statement | Line::UnknownVerb) {
            let is_ours = object_type(&card).is_some() || super::is_statement(&text);
            if part == Part::Statements && statement::starts_deck(&text) {
                part = Part::Deck;
            } else if part == Part::Deck || (part == Part::Statements && is_ours) {
                job.syslnk.push(card);
            }
            continue;
        }
        let statement = GRAMMAR
            .parse_line(&text)
            .ok()
            .map(|parsed| parsed.statement);
        if statement != Some(Statement::EndOfData) {
            between_decks = Part::Statements;
        }
        part = between_decks;
        match statement {
            Some(Statement::Job(header)) => {
                job.name = header.name.unwrap_or_default();
                other_step = None;
            }
            Some(Statement::Exec(exec)) => match exec.program {
                Some(program) if program == LINKAGE_EDITOR_PROGRAM => {
                    other_step.take().map_or(Ok(()), Err)?;
                    let name = job.name.clone();
                    jobs.push(std::mem::replace(
                        &mut job,
                        Job {
                            name,
                            syslnk: Vec::new(),
                        },
                    ));
                }
                program => {
                    let place = card.place().clone();
                    other_step = other_step.or(program.map(|program| JobError { place, program }));
                    part = Part::Data;
                }
            },
            _ => {}
        }
    }
    if jobs.is_empty() || job.syslnk.iter().any(|card| !statement::is_filler(card)) {
        other_step.map_or(Ok(()), Err)?;
        jobs.push(job);
    }
    Ok(jobs)
}
