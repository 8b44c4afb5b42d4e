//! The OS linkage editor's input, and load libraries.

use lommon_media::date::Moment;
use lommon_os::fetch;
use lommon_os::library::{Library, Update};
use lommon_os::link::{self, Input, Options};

use crate::{Outcome, example, s360, survives};

const EDITS: &str = " CHANGE SUM(TOTAL)\n REPLACE PRINT\n INCLUDE OLD(REPORT)
 LIBRARY OLD(PRINT),(SQUARE)\n OVERLAY ONE\n INSERT TOTAL\n OVERLAY TWO(REGION)
 INSERT SQUARE\n ALIAS OTHER\n ENTRY MAIN\n NAME NEW(R)\n";

fn xmit(files: &[&[u8]], options: &Options) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let input = |bytes: &&[u8]| Input::new("input", bytes.to_vec());
    let mut library = Update::open("new", &[])?;
    for module in link::link(&Vec::from_iter(files.iter().map(input)), options)?.modules {
        library.add(&module)?;
    }
    Ok(library.to_bytes(Moment::from_unix_time(0).unwrap())?)
}

fn fetch_all(content: &[u8]) -> Outcome {
    let library = Library::read("library", content)?;
    for module in library.data_sets().iter().flat_map(|set| set.modules()) {
        let module = module?;
        assert!(module.map().to_string().contains("SECTION"));
        let mut area = vec![0; module.size() as usize];
        fetch::block(&module, 0x8000, &mut area)?;
        for number in 1..=module.segments().len() as u8 {
            fetch::segment(&module, number, 0x8000, &mut area)?;
        }
    }
    Ok(())
}

fn report() -> (Vec<u8>, String) {
    let deck = s360::deck(&example("os-overlay/report.asm"));
    (deck, example("os-overlay/report.lnk"))
}

fn lenient() -> Options {
    let mut options = Options::default();
    options.allow_errors = true;
    options
}

#[test]
fn object_decks() {
    let (deck, overlays) = report();
    survives(60, |dice| {
        let statements = *dice.pick(&[overlays.as_str(), " NAME FLAT"]);
        let files = [&dice.records(&deck, 80), statements.as_bytes()];
        fetch_all(&xmit(&files, &lenient())?)
    });
}

#[test]
fn statements() {
    let (deck, overlays) = report();
    let mut options = lenient();
    let old = xmit(&[&deck, overlays.as_bytes()], &options).unwrap();
    options.libraries.add(Some("OLD"), "old", &old).unwrap();
    survives(60, |dice| {
        fetch_all(&match dice.below(2) {
            0 => xmit(&[&deck, dice.text(&overlays).as_bytes()], &options)?,
            _ => xmit(&[dice.text(EDITS).as_bytes()], &options)?,
        })
    });
}

#[test]
fn libraries_that_are_linked_again() {
    let (deck, overlays) = report();
    let good = xmit(&[&deck, overlays.as_bytes()], &lenient()).unwrap();
    survives(60, |dice| {
        let mut bad = good.clone();
        dice.scratch(&mut bad);
        fetch_all(&bad)?;
        let mut options = lenient();
        options.libraries.add(Some("OLD"), "old", &bad)?;
        fetch_all(&xmit(&[EDITS.as_bytes()], &options)?)
    });
}
