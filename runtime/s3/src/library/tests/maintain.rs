use lommon_media::cards::Format;

use super::*;
use crate::punched::read_deck;

/// F1 has O PAY1, O PAY2, R SUB and S PAY1; R1 is empty.
fn drives() -> Drives {
    let modules = [load("PAY1", 2), load("PAY2", 1), object("SUB")].map(Member::Module);
    let (mut drives, mut pack) = (Drives::default(), small());
    pack.put(modules.iter().map(|module| (module, Permanent)))
        .unwrap();
    pack.put([(&source("PAY1", "ONE\n\n TWO"), Permanent)])
        .unwrap();
    drives.mount(Unit::F1, pack);
    drives.mount(Unit::R1, small());
    drives
}

/// Runs statements, going on after each halt. Gives the output and the halts.
fn run(drives: &mut Drives, statements: &str) -> (Output, Vec<Error>) {
    let mut cards = read_deck("job", statements.as_bytes()).unwrap().into_iter();
    let mut output = Output::default();
    let halts = std::iter::from_fn(|| maintain(&mut cards, drives, &mut output).err());
    let halts = halts.collect();
    (output, halts)
}

fn succeeds(drives: &mut Drives, statements: &str) -> Output {
    let (output, halts) = run(drives, statements);
    assert!(halts.is_empty(), "{halts:?}");
    output
}

fn names_on(drives: &Drives, unit: Unit) -> String {
    names(drives.get(unit).unwrap())
}

#[test]
fn members_are_copied_renamed_and_deleted() {
    let mut drives = drives();
    let statements = "\
// COPY FROM-F1,TO-R1,LIBRARY-O,NAME-PAY.ALL,NEWNAME-OLD,RETAIN-P
// COPY FROM-F1,TO-R1,LIBRARY-ALL,NAME-PAY1
// COPY FROM-READER,TO-R1,LIBRARY-P,NAME-GO
// LOAD PAY1,F1
// END
// CEND
// RENAME FROM-R1,LIBRARY-O,NAME-OLD2,NEWNAME-NEW
// DELETE FROM-F1,LIBRARY-O,NAME-PAY.ALL
// END
// DELETE FROM-F1,LIBRARY-ALL,NAME-ALL";
    succeeds(&mut drives, statements);
    assert_eq!(names_on(&drives, Unit::R1), "PAY1 GO OLD1 NEW PAY1");
    assert_eq!(names_on(&drives, Unit::F1), "PAY1 SUB");
    succeeds(
        &mut drives,
        "// DELETE FROM-R1,LIBRARY-ALL,NAME-ALL,RETAIN-T",
    );
    assert_eq!(names_on(&drives, Unit::R1), "OLD1 NEW");
}

#[test]
fn what_is_punched_reads_back() {
    let mut drives = drives();
    let output = succeeds(
        &mut drives,
        "// COPY FROM-F1,TO-PUNCH,LIBRARY-ALL,NAME-ALL,RETAIN-P",
    );
    let deck = Format::COLUMNS_96.to_text(output.punched);
    assert!(deck.starts_with("// COPY FROM-READER,LIBRARY-S,RETAIN-P,NAME-PAY1,TO-\nONE\n"));
    succeeds(&mut drives, &deck.replace(",TO-\n", ",TO-R1\n"));
    let members = |unit| drives.get(unit).unwrap().members(|_| true).unwrap();
    assert_eq!(members(Unit::R1), members(Unit::F1));
}

#[test]
fn members_and_directories_are_printed() {
    let statements = "// COPY FROM-F1,TO-PRINT,LIBRARY-S,NAME-PAY1\n\
                      // COPY FROM-F1,TO-PRINT,LIBRARY-R,NAME-DIR";
    let printed = succeeds(&mut drives(), statements).printed;
    assert_eq!(printed[1..5], ["S PAY1", "ONE", "", " TWO"]);
    assert_eq!(
        printed.last().unwrap(),
        "R    SUB    P      050C       1        9"
    );
}

#[test]
fn allocate_resizes_and_closes_gaps() {
    let mut drives = drives();
    let statements = "// DELETE FROM-F1,LIBRARY-O,NAME-PAY1\n// ALLOCATE TO-F1,SOURCE-3,SYSTEM-YES";
    succeeds(&mut drives, statements);
    let pack = drives.get(Unit::F1).unwrap();
    let module = pack.module(Library::Load, "PAY2").unwrap().unwrap();
    // 8 tracks, then 3 of source, 2 and 15 of work areas, and 1 of directory: track 29.
    assert_eq!(module.entry.disk_address, 0x0E80);
    assert_eq!(module.data, load("PAY2", 1).data);
    succeeds(&mut drives, "// ALLOCATE TO-F1,OBJECT-0");
    assert_eq!(names_on(&drives, Unit::F1), "PAY1");
}

#[test]
fn each_fault_halts_once_names_its_card_and_changes_nothing() {
    for (statements, halt) in [
        ("// DELETE FROM-F1,LIBRARY-O,NAME-NONE", "63"),
        ("// COPY FROM-F1,TO-F1,LIBRARY-O,NAME-PAY1", "6Y"),
        (
            "// COPY FROM-F1,TO-F1,LIBRARY-ALL,NAME-PAY1,NEWNAME-PAY2",
            "6H",
        ),
        ("// COPY FROM-F2,TO-F1,LIBRARY-O,NAME-PAY1", "6A"),
        (
            "// COPY FROM-READER,LIBRARY-S,NAME-A,TO-\nDATA\n// CEND",
            "6A",
        ),
        (
            "// COPY FROM-READER,LIBRARY-X,NAME-A,TO-F1\nDATA\n// CEND",
            "6A",
        ),
        ("// COPY FROM-READER,LIBRARY-S,NAME-A,TO-F1\n// CEND", "6 "),
        ("// COPY FROM-READER,LIBRARY-S,NAME-A,TO-F1\nDATA", "6'"),
        ("// RENAME FROM-F1,LIBRARY-O,NAME-PAY1,NEWNAME-PAY2", "6H"),
        ("// ALLOCATE TO-F1,SOURCE-200,OBJECT-199", "6C"),
        (
            "// MODIFY NAME-PAY1,FROM-F1,LIBRARY-S\n// REMOVE FROM-1\n// CEND",
            "6A",
        ),
    ] {
        let mut drives = drives();
        let before = drives.get(Unit::F1).unwrap().as_bytes().to_vec();
        let (_, halts) = run(&mut drives, statements);
        assert_eq!(
            Vec::from_iter(halts.iter().map(Error::halt)),
            [halt],
            "{statements}"
        );
        assert!(
            halts[0].to_string().starts_with("job: line 1"),
            "{}",
            halts[0]
        );
        assert!(drives.get(Unit::F1).unwrap().as_bytes() == before);
    }
}
