//! The librarian's statements and messages.

use lommon_field::hex;
use lommon_media::ckd::{Address, Record};
use lommon_s360::asm::{self, System};
use lommon_s360::object::{self, Item};

use super::*;

const MACRO: &str =
    "         MACRO\n&NAME    TWICE &R\n&NAME    AR    &R,&R\n* MEND FOLLOWS\n         MEND\n";

fn stocked() -> Volume {
    let mut volume = small_pack();
    let phases = ["PROGA", "PROGB", "$JOB", "$$BEOJ"].map(|name| phase(name, vec![1; 9]));
    Sysres::open(&mut volume)
        .unwrap()
        .catalog_phases(&phases)
        .unwrap();
    let book = images(&format!(" CATALS A.TWICE\n{MACRO}"));
    let deck = [catalr("ONE", &[1; 300]), catalr("TWO", &[2]), book].concat();
    assert_eq!(ids(&run_deck(Program::Maint, &mut volume, &deck)), [""; 0]);
    volume
}

#[test]
fn each_refusal_has_its_number_and_changes_nothing() {
    let before = stocked();
    for (statements, id) in [
        (" CATALOG X", "3M10D"),
        (" CATALR TOOLONGNAME\n PHASE A,*", "3M21I"),
        (" CATALS NOPOINT\n BKEND\n DELETR ONE\n BKEND", "3M21I"),
        (" DELETC PRO.ALL", "3M21I"),
        (" DELETC ALL", "3M21I"),
        (" CATALS A.B\nNO HEADER\nNOR HERE", "3M23D"),
        (" CATALS A.B\n BKEND A.C\n BKEND", "3M23D"),
        (" CATALS A.B\n BKEND ,SEQNCE\nA\nB\n BKEND", "3M25D"),
        (" CATALS A.B\n BKEND ,,4\nA\n BKEND", "3M26D"),
        (" CATALS A.B\n BKEND ,,,CMPRSD\nTEXT\n BKEND", "3M22I"),
        (" RENAMR NONE,NEW", "3M33I"),
        (" CATALR X\n INCLUDE ONE", "3M34I"),
        (" CATALS A.B\n MACRO", "3M35D"),
        (" RENAMR ONE,TWO", "3M54I"),
        (" ALLOC CL=1(10)", "3M62I"),
        (" ALLOC RL=0(0)", "3M64I"),
        (" ALLOC CL=196(1)", "3M65I"),
    ] {
        let mut volume = before.clone();
        let printout = run(Program::Maint, &mut volume, statements);
        assert_eq!(
            (ids(&printout), printout.failed),
            (vec![id], true),
            "{statements}"
        );
        assert!(volume == before, "{statements}");
    }
}

#[test]
fn a_full_directory_refuses_until_it_is_condensed() {
    let mut volume = pack([(1, 1), (1, 1), (2, 1)]);
    let book = |n| format!(" CATALS A.B{n}\n BKEND\n BKEND\n");
    let printout = run(
        Program::Maint,
        &mut volume,
        &(0..160).map(book).collect::<String>(),
    );
    assert_eq!(ids(&printout), ["3M52I"]);
    assert_eq!(names(&volume, Library::Source).len(), 159);
    let again = format!(" DELETS A.B0\n CONDS SL\n{}", book(159));
    assert!(!run(Program::Maint, &mut volume, &again).failed);
}

#[test]
fn a_library_at_its_limit_is_condensed() {
    let mut volume = stocked();
    let first_block = |volume: &Volume| {
        let entries = Sysres::open(volume)
            .unwrap()
            .entries(Library::CoreImage)
            .unwrap();
        entries[0].disk_address.record
    };
    run(Program::Maint, &mut volume, " DELETC PROGA\n CONDL CL=13");
    assert_eq!(first_block(&volume), 2);
    run(Program::Maint, &mut volume, " CONDL CL=14");
    assert_eq!(first_block(&volume), 1);
}

#[test]
fn alloc_keeps_the_labels_and_stops_at_other_data() {
    let mut volume = stocked();
    Sysres::open(&mut volume)
        .unwrap()
        .set_labels(0, &[vec![9; 104]])
        .unwrap();
    let id = Address {
        cylinder: 6,
        head: 3,
        record: 1,
    };
    volume
        .write(Record {
            id,
            key: Vec::new(),
            data: vec![1],
        })
        .unwrap();
    assert_eq!(
        ids(&run(Program::Maint, &mut volume, " ALLOC RL=3(1)")),
        ["3M65I"]
    );
    assert!(!run(Program::Maint, &mut volume, " ALLOC RL=2(1)").failed);
    assert_eq!(volume.records(5, 0).unwrap()[1].data, [9; 104]);
    assert!(volume.read(id).is_ok());
}

#[test]
fn what_sserv_punches_maint_catalogs() {
    for statement in [" PUNCH A.TWICE", " DSPCH A.ALL,CMPRSD"] {
        let punched = run(Program::Sserv, &mut stocked(), statement).punched;
        let mut other = small_pack();
        assert_eq!(
            ids(&run_deck(Program::Maint, &mut other, &punched)),
            [""; 0]
        );
        assert_eq!(
            Sysres::open(other).unwrap().book('A', "TWICE").unwrap(),
            Some(images(MACRO))
        );
    }
}

#[test]
fn a_compressed_card_has_the_runs_that_ibm_punches() {
    let punched = run(Program::Sserv, &mut stocked(), " PUNCH A.TWICE,CMPRSD").punched;
    assert!(hex::encode(&punched[2]).starts_with("40095FD4C1C3D9D60F0F0F06"));
}

#[test]
fn a_module_means_the_same_after_the_library_has_joined_its_cards() {
    let entry = |n| format!(" ENTRY E{n}\n EXTRN X{n}\nE{n} DC A(X{n}),A(E{n},E{n}+4),V(V{n})\n");
    let source = format!(
        "MAIN CSECT\n{} END E3\n",
        (0..23).map(entry).collect::<String>()
    );
    let assembly = asm::assemble("test", source.as_bytes(), &System::Dos.into());
    let deck = assembly
        .into_result()
        .unwrap()
        .as_bytes()
        .as_chunks()
        .0
        .to_vec();
    let mut volume = small_pack();
    run_deck(
        Program::Maint,
        &mut volume,
        &[images(" CATALR MAIN"), deck.clone()].concat(),
    );
    let punched = run(Program::Rserv, &mut volume, " PUNCH MAI.ALL").punched;
    let meaning = |deck: &[CardImage]| {
        let items = object::split(&cards(deck)).unwrap().into_iter();
        let mut modules = items.filter_map(|it| {
            if let Item::Module(it) = it {
                Some(it)
            } else {
                None
            }
        });
        let it = modules.next().unwrap();
        let text: Vec<_> = it.text.into_iter().flat_map(|text| text.bytes).collect();
        (it.symbols, text, it.relocations, it.entry)
    };
    assert_eq!(meaning(&punched), meaning(&deck));
}

#[test]
fn corgz_copies_what_is_named_and_every_system_phase() {
    let (mut sysres, mut target) = (stocked(), Volume::new());
    let cards = cards(&images(" ALLOC SL=0(0),RL=3(2)\n COPYC PROGB\n COPYR TWO"));
    let mut step = Step::new(&cards, &mut sysres, "");
    step.target = Some(&mut target);
    assert_eq!(ids(&Program::Corgz.run(step)), [""; 0]);
    let copied = Library::ALL.map(|library| names(&target, library).join(" "));
    assert_eq!(copied, ["PROGB $JOB $$BEOJ", "TWO", ""]);
    assert_eq!(
        ids(&run(Program::Dserv, &mut target, " DSPLY SD")),
        ["3D43I"]
    );
    assert_eq!(
        ids(&run(Program::Corgz, &mut sysres, " COPY ALL")),
        ["3C40I"]
    );
}

#[test]
fn corgz_keeps_the_serial_of_a_pack_whose_label_points_into_cylinder_0() {
    let (mut sysres, mut target) = (stocked(), Volume::new());
    let id = Address {
        cylinder: 0,
        head: 0,
        record: 3,
    };
    let mut data = images("VOL1BACKUP")[0].to_vec();
    data[11..16].copy_from_slice(&[0, 0, 0, 1, 1]);
    target
        .write(Record {
            id,
            key: data[..4].to_vec(),
            data,
        })
        .unwrap();
    let cards = cards(&images(" COPY ALL"));
    let mut step = Step::new(&cards, &mut sysres, "");
    step.target = Some(&mut target);
    assert!(!Program::Corgz.run(step).failed);
    assert_eq!(target.read(id).unwrap().data[11..16], [0, 199, 0, 0, 1]);
    assert_eq!(names(&target, Library::Source), ["A.TWICE"]);
    assert_eq!(Sysres::open(target).unwrap().serial(), "BACKUP");
}

#[test]
fn dserv_prints_only_the_directories_asked_for() {
    let printed = run(Program::Dserv, &mut stocked(), " DSPLY TD,RD")
        .printed
        .join("\n");
    assert!(printed.contains("\n$$BEOJ      001 02 02       1           9     002000      002004"));
    assert!(
        printed.contains("\nTWO ") && !printed.contains("PROGA") && !printed.contains("A.TWICE")
    );
}

#[test]
fn a_missing_member_gets_a_suggestion() {
    let printout = run(Program::Rserv, &mut stocked(), " DSPLY TWA,ONE");
    assert!(
        printout
            .printed
            .contains(&"3R27I TWA NOT FOUND; did you mean `TWO`?".to_owned())
    );
    assert!(
        printout
            .printed
            .iter()
            .any(|line| line.contains("TXT 0001 000000 01010101"))
    );
}
