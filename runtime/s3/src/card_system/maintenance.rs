//! Program Maintenance (SY21-0522 Part II).
//!
//! Cards only ever move from a hopper to a stacker, so none is lost. The run decides which file
//! the next card of the new deck comes from, and the sequence check sees every card of that deck.

pub(super) mod card;
mod mfcu;
mod ptf;
mod sequence;
mod update;

use std::fmt;

use lommon_media::cards::Card;
use lommon_specs::s3::{HeaderKind, MAINTENANCE_RUNS, ProgramCard, audit_trail};

use super::Error;
use card::{Kind, Known};
use mfcu::{File, Mfcu, Stacker};

/// What a run does. The first card of the update file chooses it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Run {
    /// Checks the program deck.
    SequenceCheck,
    /// Changes, replaces and adds modules.
    Update,
    /// Inserts program temporary fixes.
    PtfInsert,
    /// Adds users' subroutines to the RPG II compiler.
    EbInsert,
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(MAINTENANCE_RUNS[*self as usize].title)
    }
}

/// What a run leaves.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Maintained {
    /// The kind of run, unless the first card of the update file was at fault.
    pub run: Option<Run>,
    /// Stackers 1 to 4, which between them hold every card of both files.
    pub stackers: [Vec<Card>; 4],
    /// The printed lines.
    pub audit_trail: Vec<String>,
    /// Each halt. The run goes on after a wrong card count, and stops at anything else.
    pub halts: Vec<Error>,
}

/// Runs Program Maintenance. With no update cards, that is a sequence check.
pub fn maintain(program: Vec<Card>, update: Vec<Card>) -> Maintained {
    let mut mfcu = Mfcu::new(program, update);
    let outcome = carry_out(&mut mfcu);
    mfcu.run_out(outcome.err())
}

fn carry_out(mfcu: &mut Mfcu) -> Result<(), Error> {
    let run = choose_run(mfcu.first_update_card())?;
    mfcu.peek(File::Update)?;
    mfcu.result.run = Some(run);
    mfcu.result
        .audit_trail
        .insert(0, audit_trail::run(run).text);
    mfcu.peek(File::Program)?.ok_or(Error::NoModule)?;
    match run {
        Run::SequenceCheck => {}
        Run::Update | Run::EbInsert => update::apply(mfcu, run)?,
        Run::PtfInsert => ptf::insert(mfcu)?,
    }
    while let Some(card) = mfcu.peek(File::Program)? {
        mfcu.keep(File::Program, &card)?;
    }
    mfcu.finish()
}

fn choose_run(first: Option<Known>) -> Result<Run, Error> {
    let Some(first) = first else {
        return Ok(Run::SequenceCheck);
    };
    if !first.never_had_self_check() {
        first.self_check()?;
    }
    match (first.kind, first.header().kind()) {
        (Kind::EndOfFile, _) => Ok(Run::SequenceCheck),
        (Kind::PtfHeader, _) => Ok(Run::PtfInsert),
        (Kind::Header, HeaderKind::COMPONENT) => Ok(Run::Update),
        (Kind::Header, HeaderKind::MODULE) if first.is_user_phase() => Ok(Run::EbInsert),
        _ => Err(first.halt(
            0..ProgramCard::SIZE,
            "an update file starts with /*, a PTF header (P in column 1), a component header \
             (C in column 64, 000 in 94-96) or an EB header (M in column 64, GEB000 in 91-96)",
        )),
    }
}
