//! The pack's layout, and the phases that a link leaves on it.

use lommon_dos::link::{self, Options};
use lommon_field::hex;
use lommon_media::ckd::Address;

use super::*;

fn record(volume: &Volume, cylinder: u16, head: u16, record: u8) -> &[u8] {
    &volume
        .read(Address {
            cylinder,
            head,
            record,
        })
        .unwrap()
        .data
}

/// The names on one track of cylinder 0.
fn subdirectory(volume: &Volume, head: u16) -> Vec<String> {
    let name = |entry: &[u8]| lommon_field::CodePage::Cp037.decode_text(&entry[..8]);
    let names = record(volume, 0, head, 1)
        .chunks(20)
        .map(|it| name(it).trim().to_owned());
    names.take_while(|name| name != "*").collect()
}

fn edit(volume: &mut Volume, deck: &[CardImage], catalog: bool) -> Printout {
    let mut options = Options::default();
    options.catalog = catalog;
    link::edit(&cards(deck), &mut Sysres::open(volume).unwrap(), &options)
}

#[test]
fn the_status_report_has_the_figures_of_figure_76() {
    let mut volume = pack([(41, 3), (59, 3), (49, 1)]);
    let mut sysres = Sysres::open(&mut volume).unwrap();
    let sized = |name: String, blocks: usize| phase(&name, vec![1; blocks * 1728]);
    let mut phases: Vec<_> = (0..344).map(|n| sized(format!("P{n}"), 2)).collect();
    phases.push(sized("LAST".into(), 28));
    phases.extend((0..3).map(|n| sized(format!("GONE{n}"), 12)));
    sysres.catalog_phases(&phases).unwrap();
    let names: Vec<_> = (0..415).map(|n| format!("M{n}")).collect();
    sysres
        .catalog_modules(names.iter().map(|name| (name.as_str(), module("M", &[1]))))
        .unwrap();

    let printed = run(Program::Maint, &mut volume, " DELETC GONE.ALL").printed;
    let squeeze = |line: &String| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let report = printed.iter().map(squeeze).collect::<Vec<_>>().join("\n");
    for line in [
        "DIRECTORY STARTING ADDRESS 01 00 01 42 00 01 101 00 01",
        "DIRECTORY NEXT ENTRY 01 02 04 06 42 02 01 01 ",
        "DIRECTORY LAST ENTRY 01 02 08 17 42 02 09 22 101 00 16 09",
        "LIBRARY STARTING ADDRESS 01 03 01 42 03 01 101 01 01",
        "LIBRARY NEXT AVAILABLE ENTRY 38 09 01 ",
        "LIBRARY LAST AVAILABLE ENTRY 41 09 02 100 09 09 149 09 16",
        "DIRECTORY ENTRIES ACTIVE 345 415 ",
        "LIBRARY BLOCKS ALLOCATED 814 5283 7824",
        "LIBRARY BLOCKS ACTIVE 716 ",
        "LIBRARY BLOCKS DELETED 36 00 00",
        "LIBRARY BLOCKS AVAILABLE 62 ",
        "LIBRARY ALLOCATED CYLINDERS 41 59 49",
        "DIRECTORY ALLOCATED TRACKS 03 03 01",
    ] {
        assert!(report.contains(line), "no {line:?} in\n{report}");
    }
    assert_eq!(
        hex::encode(&record(&volume, 0, 1, 4)[..13]),
        "00290003003B00030031000196"
    );
}

#[test]
fn a_phase_lies_as_figures_6_and_7_say() {
    let mut volume = small_pack();
    let phases = [
        phase("A", vec![7; 1730]),
        phase("$$BOPEN", vec![1]),
        phase("$$BEOJ", vec![1]),
    ];
    let more = [phase("$JOB", vec![1]), phase("FGP1", vec![1])];
    Sysres::open(&mut volume)
        .unwrap()
        .catalog_phases(&[&phases[..], &more].concat())
        .unwrap();
    let directory = record(&volume, 1, 0, 1);
    assert_eq!(directory.len(), 360);
    assert_eq!(
        hex::encode(&directory[..20]),
        "C140404040404040002000020020040101010002"
    );
    assert_eq!(directory[5 * 20], 0x5C);
    assert_eq!(record(&volume, 1, 1, 2), [&[7, 7][..], &[0; 1726]].concat());
    let listed = [5, 6, 7, 8].map(|head| subdirectory(&volume, head).join(" "));
    assert_eq!(listed, ["$$BEOJ", "$$BOPEN", "$JOB", "FGP1"]);
}

#[test]
fn a_program_that_is_not_cataloged_lasts_until_the_next_is_selected() {
    let mut volume = small_pack();
    let deck = |byte| [images(" PHASE PROG,S"), module("MAIN", &[byte; 4])].concat();
    assert!(!edit(&mut volume, &deck(1), true).failed);
    assert!(!edit(&mut volume, &deck(2), false).failed);
    let mut sysres = Sysres::open(&mut volume).unwrap();
    assert_eq!(sysres.linked_program().unwrap().unwrap().text, [2; 4]);
    assert_eq!(sysres.phase("PROG").unwrap().unwrap().text, [2; 4]);
    sysres.select_program("PROG").unwrap();
    assert_eq!(sysres.phase("PROG").unwrap().unwrap().text, [1; 4]);
    assert_eq!(subdirectory(&volume, 9), ["PROG"]);
}

#[test]
fn a_program_that_does_not_fit_leaves_the_pack_as_it_was() {
    let mut volume = small_pack();
    let before = volume.clone();
    let phase = |name| {
        [
            images(&format!(" PHASE {name},*")),
            module(name, &[1; 17280]),
        ]
        .concat()
    };
    for catalog in [true, false] {
        let printout = edit(&mut volume, &[phase("A"), phase("B")].concat(), catalog);
        assert_eq!((ids(&printout), printout.failed), (vec!["2193I"], true));
        assert!(volume == before);
    }
}

#[test]
fn action_cancel_keeps_a_faulty_program_out_and_nomap_logs_why() {
    let mut volume = small_pack();
    let deck = [
        images(" ACTION CANCEL,NOMAP\n PHASE P,S\n INCLUDE NONE"),
        module("P", &[1]),
    ];
    let printout = edit(&mut volume, &deck.concat(), true);
    assert!(printout.failed && printout.printed.is_empty());
    assert_eq!(printout.logged[0], "2131I  INCLUDE NONE");
    assert!(names(&volume, Library::CoreImage).is_empty());
}

#[test]
fn a_damaged_directory_is_reported_and_never_panics() {
    let mut sound = small_pack();
    Sysres::open(&mut sound)
        .unwrap()
        .catalog_phases(&[phase("P", vec![1; 9])])
        .unwrap();
    let book = images(" CATALS A.B\n MACRO\n MEND");
    assert!(
        !run_deck(
            Program::Maint,
            &mut sound,
            &[catalr("M", &[1; 70]), book].concat()
        )
        .failed
    );
    let records = [
        (0, 1, 1),
        (0, 1, 2),
        (0, 1, 4),
        (1, 0, 1),
        (2, 0, 1),
        (2, 1, 1),
        (3, 0, 1),
        (3, 1, 1),
    ];
    let mut refusals = 0;
    for (cylinder, head, number) in records {
        for at in (0..38)
            .step_by(2)
            .map(|at| at + usize::from(number + cylinder as u8) % 2)
        {
            let mut volume = sound.clone();
            let mut data = record(&volume, cylinder, head, number).to_vec();
            data[at] ^= 0xF7;
            volume
                .update(
                    Address {
                        cylinder,
                        head,
                        record: number,
                    },
                    &data,
                )
                .unwrap();
            let steps = [
                (Program::Rserv, " DSPCH ALL"),
                (Program::Sserv, " DSPCH ALL"),
                (Program::Maint, " CONDS CL,RL,SL"),
            ];
            for (program, statement) in steps {
                refusals += usize::from(run(program, &mut volume, statement).failed);
            }
        }
    }
    assert!(refusals > 20, "{refusals}");
}
