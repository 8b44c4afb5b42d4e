//! The DOS linkage editor's input, SYSRES and the librarian's statements.

use std::fs;

use lommon_dos::Printout;
use lommon_dos::librarian::{Program, Step};
use lommon_dos::link::{self, Modules, Options};
use lommon_dos::sysres::{self, Layout, Library, Size, Sysres};
use lommon_media::cards::{Card, Format};
use lommon_media::ckd::Volume;
use lommon_s360::object;

use crate::{Outcome, example, fixtures, s360, survives};

const LINK: &str = " PHASE PROG,S\n INCLUDE MAIN\n PHASE PROG2,*+8\n INCLUDE DOUBLE\n ENTRY\n";

const STEPS: [(Program, &str); 6] = [
    (Program::Dserv, " DSPLY TD,CD,RD,SD"),
    (Program::Rserv, " DSPCH ALL\n PUNCH MAIN,DOU.ALL"),
    (Program::Sserv, " DSPCH A.ALL\n PUNCH A.TWICE,CMPRSD"),
    (Program::Corgz, " ALLOC CL=2(1),RL=1(1),SL=1(1)\n COPY ALL"),
    (
        Program::Maint,
        " DELETR MAIN\n RENAMC PROG,NEW\n DELETC PROG.ALL\n CONDS CL,RL,SL\n CONDL RL=5",
    ),
    (Program::Maint, " ALLOC CL=3(2),RL=2(1),SL=2(1)"),
];

fn cards(text: &str) -> Result<Vec<Card>, lommon_media::cards::Error> {
    Format::COLUMNS_80.read("statements", text.as_bytes())
}

fn outcome(printout: &Printout) -> Outcome {
    let messages = printout.messages.iter().map(ToString::to_string);
    match printout.failed {
        true => Err(String::from_iter(messages).into()),
        false => Ok(()),
    }
}

fn run(program: Program, sysres: &mut Volume, cards: &[Card]) -> Outcome {
    let mut target = (program == Program::Corgz).then(Volume::new);
    let mut step = Step::new(cards, sysres, "11/23/66");
    step.target = target.as_mut();
    let printout = program.run(step);
    outcome(&printout)
}

fn catalog(cards: &[Card], volume: &mut Volume) -> Outcome {
    let mut options = Options::default();
    options.catalog = true;
    let printout = link::edit(cards, &mut Sysres::open(volume)?, &options);
    outcome(&printout)
}

/// A pack with a cylinder for each library, and members in all three.
fn residence() -> Volume {
    let mut layout = Layout::default();
    for library in Library::ALL {
        let size = Size {
            cylinders: 1,
            directory_tracks: 1,
        };
        layout.set_size(library, size);
    }
    let mut volume = sysres::format(&layout).unwrap();
    let books = example("dos-librarian/maint.txt");
    let mut deck = cards(books.split(" CONDS").next().unwrap()).unwrap();
    for name in ["main", "double"] {
        let module = s360::deck(&example(&format!("dos-librarian/{name}.asm")));
        deck.extend(cards(&format!(" CATALR {}", name.to_uppercase())).unwrap());
        deck.extend(object::read_cards(name, &module).unwrap());
    }
    run(Program::Maint, &mut volume, &deck).unwrap();
    catalog(&cards(LINK).unwrap(), &mut volume).unwrap();
    volume
}

fn job_decks() -> Vec<Vec<u8>> {
    fixtures("dos_link/cases", |case| {
        fs::read(case.join("job.deck")).ok()
    })
}

#[test]
fn link_jobs() {
    let (decks, options) = (job_decks(), Options::default());
    survives(150, |dice| {
        let good = dice.pick(&decks);
        let mut deck = object::read_cards("job", &dice.records(good, 80))?;
        for card in &mut deck {
            if link::is_statement(&card.text()) && dice.below(6) == 1 {
                let line = dice.line(card.text().trim_end(), LINK);
                *card = Format::COLUMNS_80.card(&line, card.place().clone())?;
            }
        }
        for job in link::split_job(deck)? {
            let linked = link::link(&job.syslnk, &Modules::default(), &options);
            linked.listing(&options);
        }
        Ok(())
    });
}

#[test]
fn modules_that_are_cataloged() {
    let good = residence();
    let module = s360::deck(&example("os-overlay/report.asm"));
    survives(20, |dice| {
        let mut deck = cards(" CATALR MAIN")?;
        deck.extend(object::read_cards("module", &dice.records(&module, 80))?);
        let mut volume = good.clone();
        run(Program::Maint, &mut volume, &deck)?;
        run(Program::Rserv, &mut volume, &cards(" DSPCH MAIN")?)?;
        catalog(&cards(LINK)?, &mut volume)
    });
}

#[test]
fn librarian_statements() {
    let (good, books) = (residence(), example("dos-librarian/maint.txt"));
    let mut steps = STEPS.to_vec();
    steps.push((Program::Maint, &books));
    survives(30, |dice| {
        let &(program, text) = dice.pick(&steps);
        run(program, &mut good.clone(), &cards(&dice.text(text))?)
    });
}

#[test]
fn residences() {
    let good = residence();
    let tracks = (0..4).flat_map(|cylinder| (0..10).map(move |head| (cylinder, head)));
    let records = tracks.flat_map(|(cylinder, head)| good.records(cylinder, head).unwrap());
    let used = Vec::from_iter(records.filter(|it| it.data.iter().any(|&byte| byte != 0)));
    survives(60, |dice| {
        let mut record = (*dice.pick(&used)).clone();
        dice.scratch(&mut record.data);
        let mut volume = good.clone();
        volume.update(record.id, &record.data)?;
        if dice.below(4) == 0 {
            return catalog(&cards(LINK)?, &mut volume);
        }
        let &(program, text) = dice.pick(&STEPS);
        run(program, &mut volume, &cards(text)?)?;
        Sysres::open(&volume)?.phase("PROG")?;
        Ok(())
    });
}
