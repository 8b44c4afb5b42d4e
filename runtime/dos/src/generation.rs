//! Supervisor generation (Y24-5017, section 3): the macros SUPVR to SEND, read as a configuration.

use std::mem::discriminant;

use lommon_field::statement::Line;
use lommon_media::cards::{Card, Place};
use lommon_media::ckd::Volume;
use lommon_s360::object::CARD_SIZE;
use lommon_specs::dos::generation::{
    Alloc, Assgn, Confg, Dvcgen, Fopt, FoptIt, GRAMMAR, Iotab, Piocs, Statement, Stdjc, Supvr,
};
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{IGNORED_UNIT, SUPERVISOR_PHASE, SYSTEM_UNIT_COUNT};

use crate::job::explain;
use crate::printout::{image, numbered};
use crate::sysres::Sysres;

/// The macros of the default supervisor.
pub const DEFAULT: &str = include_str!("generation/default.sup");

/// What a supervisor can do, and the devices that it knows.
#[derive(Clone, Debug)]
pub struct Generation {
    pub(crate) supvr: Supvr,
    pub(crate) confg: Confg,
    pub(crate) stdjc: Stdjc,
    pub(crate) fopt: Fopt,
    pub(crate) piocs: Piocs,
    pub(crate) alloc: Alloc,
    pub(crate) iotab: Iotab,
    pub(crate) devices: Vec<Dvcgen>,
    pub(crate) assignments: Vec<Assgn>,
    pub(crate) end: Option<u16>,
}

/// A macro is miswritten, or contradicts an earlier one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
#[non_exhaustive]
pub struct Error {
    /// Its card.
    pub place: Place,
    /// What is wrong.
    pub cause: String,
}

impl Default for Generation {
    /// The supervisor of [`DEFAULT`].
    fn default() -> Self {
        let mut generation = Self::assumed();
        for parsed in GRAMMAR.statements(DEFAULT) {
            generation.take(parsed.expect("the default is well formed").statement);
        }
        generation
    }
}

impl Generation {
    /// Reads the macros. Any that is left out has its assumed values.
    pub fn read(cards: &[Card]) -> Result<Self, Error> {
        let mut generation = Self::assumed();
        let mut earlier: Vec<Statement> = Vec::new();
        let mut rest = cards.iter();
        while let Some(card) = rest.next() {
            if is_remark(card) {
                continue;
            }
            let error = |cause| Error {
                place: card.place().clone(),
                cause,
            };
            let texts = std::iter::once(card).chain(&mut rest).map(Card::text);
            let parsed = GRAMMAR.parse(1, texts);
            let statement = parsed.map_err(|it| error(explain(&it)))?.statement;
            if statement == Statement::Assembler {
                continue;
            }
            check_order(&earlier, &statement).map_err(error)?;
            if earlier.last().map(discriminant) != Some(discriminant(&statement)) {
                earlier.push(statement.clone());
            }
            generation.take(statement);
            generation.check().map_err(error)?;
        }
        Ok(generation)
    }

    /// The supervisor that a job has cataloged on this pack, if one has.
    pub fn of_sysres(volume: &Volume) -> Result<Option<Self>, Error> {
        let phase = Sysres::open(volume).and_then(|sysres| sysres.phase(SUPERVISOR_PHASE));
        let text = phase.ok().flatten().unwrap_or_default().text;
        let images: Vec<_> = text.chunks(CARD_SIZE).map(image).collect();
        let cards = numbered(SUPERVISOR_PHASE, &images);
        is_source(&cards).then(|| Self::read(&cards)).transpose()
    }

    /// The partition that starts with the timer.
    pub(crate) fn timer_owner(&self) -> Option<Area> {
        Area::from_word(self.fopt.it.word())
    }

    /// How many programmer units a partition has.
    pub(crate) fn unit_count(&self, area: Area) -> u8 {
        match area {
            Area::Bg => self.iotab.bgpgr,
            Area::F2 if self.supvr.mps => self.iotab.f2pgr,
            Area::F1 if self.supvr.mps => self.iotab.f1pgr,
            _ => 0,
        }
    }

    pub(crate) fn has_protection(&self) -> bool {
        self.confg.sp || self.supvr.mps
    }

    fn assumed() -> Self {
        Self {
            supvr: Supvr::default(),
            confg: Confg::default(),
            stdjc: Stdjc::default(),
            fopt: Fopt::default(),
            piocs: Piocs::default(),
            alloc: Alloc::default(),
            iotab: Iotab::default(),
            devices: Vec::new(),
            assignments: Vec::new(),
            end: None,
        }
    }

    fn take(&mut self, statement: Statement) {
        match statement {
            Statement::Supvr(supvr) => self.supvr = supvr,
            Statement::Confg(confg) => self.confg = confg,
            Statement::Stdjc(stdjc) => self.stdjc = stdjc,
            Statement::Fopt(fopt) => self.fopt = fopt,
            Statement::Piocs(piocs) => self.piocs = piocs,
            Statement::Alloc(alloc) => self.alloc = alloc,
            Statement::Iotab(iotab) => self.iotab = iotab,
            Statement::Dvcgen(device) => self.devices.push(device),
            Statement::Assgn(assignment) => self.assignments.push(assignment),
            Statement::Send(send) => self.end = send.address,
            _ => {}
        }
    }

    /// Checks what the latest macro can have spoilt.
    fn check(&self) -> Result<(), String> {
        let wants_foreground =
            self.alloc != Alloc::default() || matches!(self.fopt.it, FoptIt::F1 | FoptIt::F2);
        if wants_foreground && !self.supvr.mps {
            return Err("a foreground partition needs MPS=YES in SUPVR".into());
        }
        let units = Area::ALL.iter().map(|&area| self.unit_count(area));
        let most = IGNORED_UNIT - SYSTEM_UNIT_COUNT + 1;
        if units.map(usize::from).sum::<usize>() > most.into() {
            return Err(format!("BGPGR, F1PGR and F2PGR come to more than {most}"));
        }
        if self.devices.len() > self.iotab.iodev.into() {
            let most = self.iotab.iodev;
            return Err(format!("there are more DVCGEN macros than IODEV={most}"));
        }
        match self.devices.split_last() {
            Some((last, others)) if others.iter().any(|other| other.chun == last.chun) => {
                Err(format!("X'{:03X}' is defined twice", last.chun))
            }
            _ => Ok(()),
        }
    }
}

/// Whether assembler source describes a supervisor.
pub(crate) fn is_source(cards: &[Card]) -> bool {
    let start = Statement::Supvr(Supvr::default()).verb();
    let verb = |card: &Card| match GRAMMAR.parse_line(&card.text()) {
        Ok(parsed) => Some(parsed.statement.verb().to_owned()),
        Err(error) => error.verb,
    };
    let mut verbs = cards.iter().filter(|card| !is_remark(card)).map(verb);
    let first = verbs.find(|verb| verb.as_deref() != Some(Statement::Assembler.verb()));
    first.flatten().as_deref() == Some(start)
}

fn is_remark(card: &Card) -> bool {
    matches!(GRAMMAR.classify(&card.text()), Line::Blank | Line::Comment)
}

fn check_order(earlier: &[Statement], statement: &Statement) -> Result<(), String> {
    let may_repeat = matches!(statement, Statement::Dvcgen(_) | Statement::Assgn(_));
    let verb = statement.verb();
    match earlier.last() {
        Some(Statement::Send(_)) => Err(format!("{verb} comes after SEND")),
        _ if !may_repeat && earlier.iter().any(|other| other.verb() == verb) => {
            Err(format!("{verb} is given twice"))
        }
        _ => Ok(()),
    }
}
